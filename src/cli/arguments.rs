//! Reading the command line.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, ColorChoice, Command, value_parser};

use super::options::{
    BASES, DIGITS, Definition, FORMATS, LANGUAGES, Mode, Options, PLACES, Settings,
};
use super::script::Input;
use super::table::MARKS;
use crate::{Arithmetic, Backend, Language, Limits};

const EXAMPLES: &str = "\
Examples:
  calcscript                            Open the calculator
  calcscript -e '2^100 / 3!'            Work out one expression
  calcscript --digits 100 -e pi         The same, to 100 digits
  calcscript -D rate=0.05 loan.calc     Run a script with a variable set
  calcscript --data a.csv -e 'sum(x)'   Add up a column of a table
  calcscript -i library.calc            Run a script, then go on in the REPL
  echo '1/3 + 1/6' | calcscript --format fraction

Exit status: 0; 1 for an error in the script or its file; 2 for wrong usage.";

/// Reads the command line, and exits on wrong usage, `--help` or `--version`. The `language`
/// holds unless the command line implies another.
pub(super) fn parse(language: Language) -> Options {
    let matches = command().color(color_for_usage()).get_matches();
    let input = match (matches.get_one::<String>("eval"), matches.get_one::<PathBuf>("file")) {
        (Some(source), _) => Some(Input::Source(source.clone())),
        (_, Some(path)) if path == Path::new("-") => Some(Input::Stdin),
        (_, path) => path.cloned().map(Input::File),
    };
    let reads_table = matches.get_one::<PathBuf>("data").is_some_and(|path| path == Path::new("-"));
    if reads_table && matches!(input, None | Some(Input::Stdin)) {
        let message =
            "with `--data -` the table is standard input, so give the script as a file or with -e";
        command().error(clap::error::ErrorKind::ArgumentConflict, message).exit();
    }
    let mode = mode(&matches);
    let interactive = matches.get_flag("interactive")
        || (input.is_none() && mode == Mode::Run && io::stdin().is_terminal());
    Options {
        language: matches
            .get_one("lang")
            .copied()
            .or_else(|| language_of(input.as_ref()?))
            .unwrap_or(language),
        interactive,
        runs_script: input.is_some() || !interactive || matches.contains_id("load"),
        input,
        mode,
        definitions: definitions(&matches),
        data: matches.get_one("data").cloned(),
        table: None,
        decimal_mark: matches.get_one("decimal").copied(),
        settings: choose(&matches, Settings::default(), |_| false),
        backend: backend(&matches),
        limits: limits(&matches),
        shows_warnings: !matches.get_flag("no-warnings"),
        units: !matches.get_flag("no-units"),
        strict: matches.get_flag("strict"),
        color: matches.get_one("color").copied().unwrap_or_default(),
        command_line: matches,
    }
}

/// The settings of `options` after the flags in `text`, where the command line has not had its say.
pub(super) fn settings_after(text: &str, options: &Options) -> Result<Settings, String> {
    let command = Command::new("calcscript").no_binary_name(true).disable_help_flag(true);
    let matches = with_settings(command.args_override_self(true))
        .try_get_matches_from(text.split_whitespace())
        .map_err(|error| {
            let text = error.to_string();
            text.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
        })?;
    Ok(choose(&matches, options.settings, |flag| is_given(&options.command_line, flag)))
}

/// Takes each setting that `matches` gives, unless one of that setting's flags `is_settled`.
fn choose(matches: &ArgMatches, old: Settings, is_settled: impl Fn(&str) -> bool) -> Settings {
    let takes = |flags: &[&str]| {
        flags.iter().any(|flag| is_given(matches, flag)) && !flags.iter().copied().any(&is_settled)
    };
    let open = |flag| takes(&[flag]).then_some(flag);
    Settings {
        digits: value(matches, open("digits")).unwrap_or(old.digits),
        arithmetic: match takes(&["float", "exact"]) {
            true if matches.get_flag("float") => Arithmetic::Float,
            true => Arithmetic::Exact,
            false => old.arithmetic,
        },
        degrees: if takes(&["degrees", "radians"]) {
            matches.get_flag("degrees")
        } else {
            old.degrees
        },
        seed: value(matches, open("seed")).or(old.seed),
        format: value(matches, open("format")).unwrap_or(old.format),
        base: value(matches, open("base")).unwrap_or(old.base),
        places: value(matches, open("places")).or(old.places),
        separators: old.separators || takes(&["separators"]),
    }
}

fn value<T: Copy + Send + Sync + 'static>(matches: &ArgMatches, flag: Option<&str>) -> Option<T> {
    matches.get_one(flag?).copied()
}

fn is_given(matches: &ArgMatches, flag: &str) -> bool {
    matches.value_source(flag) == Some(ValueSource::CommandLine)
}

fn command() -> Command {
    let command = Command::new("calcscript")
        .bin_name("calcscript")
        .version(env!("CARGO_PKG_VERSION"))
        .about("A calculator, and a scripting language that reads like mathematics")
        .after_help(EXAMPLES)
        .args_override_self(true)
        .args([
            Arg::new("file").value_name("FILE").value_parser(value_parser!(PathBuf)).help(
                "The script, or - for standard input. Without one: what is piped in, or the REPL",
            ),
            option("eval", "SOURCE", "Run SOURCE instead of a file")
                .short('e')
                .allow_hyphen_values(true)
                .conflicts_with("file"),
            flag("interactive", "Open the REPL afterwards").short('i').conflicts_with_all([
                "print",
                "pretty-print",
                "bytecode",
            ]),
            option("define", "NAME=EXPR", "Set a variable first; may be repeated")
                .short('D')
                .action(ArgAction::Append)
                .value_parser(definition),
            option("load", "FILE", "Run a file of definitions first; may be repeated")
                .action(ArgAction::Append)
                .conflicts_with("bytecode")
                .value_parser(PathBufValueParser::new().map(|path| Definition {
                    name: path.display().to_string(),
                    source: String::new(),
                    file: Some(path),
                })),
            option(
                "data",
                "FILE",
                "Make a list of each column of a CSV file, or of standard input for -",
            )
            .value_parser(value_parser!(PathBuf)),
            option("decimal", "MARK", "The table's decimal mark, if its numbers leave that open")
                .value_parser(one_of(&MARKS)),
            option("color", "WHEN", "When to use colour").value_parser(value_parser!(ColorChoice)),
        ]);
    with_settings(command)
        .next_help_heading("Language and mode")
        .args([
            option("lang", "LANG", "The language, if not by the extension .msd or .mfn")
                .value_parser(one_of(&LANGUAGES)),
            option("backend", "BACKEND", "What runs the script").value_parser([
                PossibleValue::new("tree"),
                PossibleValue::new("vm"),
                PossibleValue::new("jit"),
                PossibleValue::new("jit-at-once").hide(true),
                PossibleValue::new("jit-after-once").hide(true),
            ]),
            flag("interp", "Run the script (the default)"),
            flag("print", "Show how it is read, with every operation in parentheses"),
            flag("pretty-print", "Show it formatted"),
            flag("bytecode", "Show it compiled for the virtual machine"),
        ])
        .group(ArgGroup::new("mode").args(["interp", "print", "pretty-print", "bytecode"]))
        .next_help_heading("Warnings")
        .args([
            flag("strict", "Make the first warning an error"),
            flag("no-warnings", "Show no warnings"),
        ])
        .next_help_heading("Limits")
        .args([
            flag("untrusted", "Apply tight limits, for a script that a stranger wrote"),
            option("max-steps", "N", "Stop after N calls and rounds of loops")
                .value_parser(value_parser!(u64)),
            option("timeout", "SECONDS", "Stop after this long").value_parser(seconds),
        ])
}

/// Adds the flags that a script may also give itself: none sets a limit or names a file.
fn with_settings(command: Command) -> Command {
    command
        .next_help_heading("Numbers")
        .args([
            option("digits", "N", "Significant digits, from 1 to 100000 [default: 30]")
                .value_parser(value_parser!(u32).range(DIGITS)),
            flag("float", "Use hardware floats for all but integers").conflicts_with("exact"),
            flag("exact", "Never round a fraction, however long it grows"),
            flag("degrees", "Measure angles in degrees"),
            flag("radians", "Measure angles in radians (the default)").overrides_with("degrees"),
            flag("no-units", "Read no name as a unit of measure"),
            option("seed", "N", "Make rand() repeatable").value_parser(value_parser!(u64)),
        ])
        .next_help_heading("Printing")
        .args([
            option("format", "FORMAT", "The notation").value_parser(one_of(&FORMATS)),
            option("base", "N", "Print numbers in a base from 2 to 64")
                .value_parser(value_parser!(u8).range(BASES)),
            option("places", "N", "Show exactly N decimal places")
                .value_parser(value_parser!(u32).range(PLACES)),
            flag("separators", "Group digits in thousands"),
        ])
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help).allow_negative_numbers(true)
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(|given| {
        let found = choices.iter().find(|(name, _)| *name == given);
        found.map(|(_, value)| *value).ok_or("it is not one of the choices")
    })
}

/// Each `-D` and `--load`, in the order in which they were typed.
fn definitions(matches: &ArgMatches) -> Vec<Definition> {
    let typed = |flag| {
        matches
            .indices_of(flag)
            .into_iter()
            .flatten()
            .zip(matches.get_many::<Definition>(flag).into_iter().flatten())
    };
    let mut all: Vec<_> = typed("define").chain(typed("load")).collect();
    all.sort_by_key(|(index, _)| *index);
    all.into_iter().map(|(_, definition)| definition.clone()).collect()
}

fn definition(text: &str) -> Result<Definition, &'static str> {
    match text.split_once('=').map(|(name, source)| (name.trim(), source.trim())) {
        Some((name, source)) if !name.is_empty() && !source.is_empty() => {
            Ok(Definition { name: name.to_owned(), source: source.to_owned(), file: None })
        }
        _ => Err("write a name, `=` and a value, as in -D rate=0.05"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of seconds above zero, such as 2.5")
}

fn language_of(input: &Input) -> Option<Language> {
    let Input::File(path) = input else { return None };
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "msd" => Some(Language::MsdScript),
        "mfn" => Some(Language::Mfnic),
        _ => None,
    }
}

/// Help and usage errors are written before `--color` has been parsed.
fn color_for_usage() -> ColorChoice {
    let words: Vec<_> = std::env::args_os().collect();
    let choices = words.iter().enumerate().filter_map(|(at, word)| {
        match word.to_str()?.strip_prefix("--color")? {
            "" => words.get(at + 1)?.to_str(),
            rest => rest.strip_prefix('='),
        }
    });
    choices.filter_map(|choice| choice.parse().ok()).next_back().unwrap_or_default()
}

fn mode(matches: &ArgMatches) -> Mode {
    match matches.get_one::<clap::Id>("mode").map(clap::Id::as_str) {
        Some("print") => Mode::Print,
        Some("pretty-print") => Mode::PrettyPrint,
        #[cfg(feature = "bytecode")]
        Some("bytecode") => Mode::Bytecode,
        #[cfg(not(feature = "bytecode"))]
        Some("bytecode") => needs_feature("--bytecode", "bytecode"),
        _ => Mode::Run,
    }
}

fn backend(matches: &ArgMatches) -> Backend {
    match matches.get_one::<String>("backend").map(String::as_str) {
        Some("tree") => Backend::Tree,
        #[cfg(feature = "bytecode")]
        Some("vm") => Backend::Vm,
        #[cfg(not(feature = "bytecode"))]
        Some("vm") => needs_feature("--backend vm", "bytecode"),
        #[cfg(feature = "jit")]
        Some("jit-at-once") => Backend::JitAtOnce,
        #[cfg(feature = "jit")]
        Some("jit-after-once") => Backend::JitAfterOnce,
        #[cfg(feature = "jit")]
        Some(_) => Backend::Jit,
        #[cfg(not(feature = "jit"))]
        Some(_) => needs_feature("--backend jit", "jit"),
        // A stranger's script gets no native code unless it is asked for.
        #[cfg(feature = "jit")]
        None if !matches.get_flag("untrusted") => Backend::Jit,
        None => Backend::default(),
    }
}

fn limits(matches: &ArgMatches) -> Limits {
    let mut limits =
        if matches.get_flag("untrusted") { Limits::untrusted() } else { Limits::default() };
    if let Some(steps) = matches.get_one::<u64>("max-steps") {
        limits = limits.steps(*steps);
    }
    if let Some(time) = matches.get_one::<Duration>("timeout") {
        limits = limits.time(*time);
    }
    limits
}

#[cfg(not(feature = "jit"))]
fn needs_feature(flag: &str, feature: &str) -> ! {
    let message = format!(
        "{flag} needs the `{feature}` feature, which this build lacks: \
         build or install with `--features {feature}`"
    );
    command().error(clap::error::ErrorKind::InvalidValue, message).exit()
}
