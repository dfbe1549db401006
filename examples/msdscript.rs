//! An MSDScript interpreter on the library alone: `cargo run --example msdscript -- --help`.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use calcscript::{Engine, Language, eval_msdscript};

const USAGE: &str = "\
Usage: msdscript MODE < FILE

Modes:
  --interp        evaluate the expression on standard input
  --print         print it with every operation in parentheses
  --pretty-print  print it formatted
  --test          check the three modes against known answers
  --help          show this list";

type Mode = fn(&str) -> calcscript::Result<String>;

fn print(source: &str) -> calcscript::Result<String> {
    Engine::builder().language(Language::MsdScript).build().print(source)
}

fn pretty_print(source: &str) -> calcscript::Result<String> {
    Engine::builder().language(Language::MsdScript).build().pretty_print(source)
}

/// A mode, its input, and its result or the start of its error.
const CHECKS: [(Mode, &str, Result<&str, &str>); 10] = [
    (eval_msdscript, "2 + 3 * -4", Ok("-10")),
    (eval_msdscript, "4294967296 * 4294967296", Ok("18446744073709551616")),
    (eval_msdscript, "0 == _false", Ok("_false")),
    (eval_msdscript, "_let a = 2 _in (_let a = 5 _in a) * a", Ok("10")),
    (eval_msdscript, "(_fun (a) _fun (b) a + b)(30)(12)", Ok("42")),
    (eval_msdscript, "_if 1 == 1 _then 7 _else nowhere", Ok("7")),
    (eval_msdscript, "nowhere", Err("unknown variable")),
    (eval_msdscript, "(1 + 2", Err("missing close parenthesis")),
    (print, "1 + 2 + 3", Ok("(1+(2+3))")),
    (pretty_print, "_let a=(1*2) _in (a+3)", Ok("_let a = 1 * 2\n_in a + 3")),
];

fn self_check() -> Result<String, Box<dyn Error>> {
    for (mode, source, expected) in CHECKS {
        match (mode(source), expected) {
            (Ok(result), Ok(wanted)) if result == wanted => {}
            (Err(error), Err(wanted)) if error.to_string().starts_with(wanted) => {}
            (found, _) => return Err(format!("`{source}` gave {found:?}, not {expected:?}").into()),
        }
    }
    Ok(format!("All {} checks passed", CHECKS.len()))
}

fn run(mode: Mode) -> Result<String, Box<dyn Error>> {
    match mode(&io::read_to_string(io::stdin())?) {
        Ok(result) => Ok(format!("Result: {result}")),
        Err(error) => {
            let place =
                error.position().map(|(line, column)| format!(" (line {line}, column {column})"));
            let help = miette::Diagnostic::help(&error).map(|help| format!("\nHelp: {help}"));
            Err(format!("{error}{}{}", place.unwrap_or_default(), help.unwrap_or_default()).into())
        }
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let mode = if let [only] = &arguments[..] { only.to_str() } else { None };
    let outcome = match mode {
        Some("--interp") => run(eval_msdscript),
        Some("--print") => run(print),
        Some("--pretty-print") => run(pretty_print),
        Some("--test") => self_check(),
        Some("--help") => Ok(USAGE.to_owned()),
        _ => {
            eprintln!("Error: give exactly one mode\n\n{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome.and_then(|text| Ok(writeln!(io::stdout(), "{text}")?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("Error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_self_check_passes() {
    self_check().unwrap();
}
