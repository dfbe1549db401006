//! Runs every file in tests/data/cases on every back end.
//!
//! A line is `source ==> expected`, with `⏎` for a newline; `@ flags` holds for the lines below.
//! Expected is the exact output, `~number` (equal to 28 digits), or `error: phrase`, with
//! a phrase from its report. ` ⚠ phrase` after it asks for a warning that contains the
//! phrase. Below a line `! silent`, no other case may warn.

use calcscript::{Backend, Language, Result, Warning};

use crate::support::{Console, builder_for, files, report};

fn output(console: &mut Console, flags: &str, source: &str) -> Result<String> {
    let shown = match flags.split_whitespace().last() {
        Some("--print") => console.engine.print(source)?,
        Some("--pretty-print") => console.engine.pretty_print(source)?,
        _ => console.show(source)?,
    };
    Ok(if console.engine.language() == Language::MsdScript {
        format!("Result: {shown}")
    } else {
        shown
    })
}

/// The sign, the first 30 significant digits and the power of ten.
fn digits(number: &str) -> Option<(bool, u128, i64)> {
    let number = number.replace(" × 10 ^ ", "e");
    let (mantissa, exponent) = number.split_once('e').unwrap_or((&number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{}{fraction}", whole.trim_start_matches('-'));
    let significant = all.trim_start_matches('0');
    let power = exponent.parse::<i64>().ok()? + significant.len() as i64 - fraction.len() as i64;
    Some((whole.starts_with('-'), format!("{significant:0<30.30}").parse().ok()?, power))
}

fn is_close(shown: &str, wanted: &str) -> bool {
    let (Some(shown), Some(wanted)) = (digits(shown), digits(wanted)) else { return false };
    (shown.0, shown.2) == (wanted.0, wanted.2)
        && shown.1.abs_diff(wanted.1) <= wanted.1 / 10u128.pow(28)
}

fn is_as_expected(outcome: &Result<String>, expected: &str) -> bool {
    match (outcome, expected.strip_prefix("error: "), expected.strip_prefix('~')) {
        (Err(error), Some(phrase), _) => {
            error.span().is_some() && report(error).to_lowercase().contains(&phrase.to_lowercase())
        }
        (Ok(shown), None, Some(number)) => is_close(shown, number),
        (Ok(shown), None, None) => shown == expected,
        _ => false,
    }
}

fn says(warning: &Warning, phrase: &str) -> bool {
    warning.span().is_some() && report(warning).to_lowercase().contains(&phrase.to_lowercase())
}

fn check_every_case(backend: Backend) {
    let mut failures = Vec::new();
    for path in files("tests/data/cases", "txt") {
        let text = std::fs::read_to_string(&path).unwrap();
        let (mut flags, mut is_silent) = ("", false);
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            if let Some(new_flags) = line.strip_prefix('@') {
                flags = new_flags;
                continue;
            }
            if line == "! silent" {
                is_silent = true;
                continue;
            }
            let case = line.replace('⏎', "\n");
            let (source, expected) =
                case.split_once(" ==>").unwrap_or_else(|| panic!("no ==> in {line}"));
            let mut console = Console::new(builder_for(flags).backend(backend));
            let outcome = output(&mut console, flags, source);
            let warnings = console.warnings();
            let (expected, warns_rightly) = match expected.split_once(" ⚠") {
                Some((value, phrase)) => (value, warnings.iter().any(|it| says(it, phrase.trim()))),
                None => (expected, !is_silent || outcome.is_err() || warnings.is_empty()),
            };
            if !warns_rightly
                || !is_as_expected(&outcome, expected.strip_prefix(' ').unwrap_or(expected))
            {
                let file = path.file_name().unwrap();
                failures.push(format!("{file:?}{flags}: {line}\n    got {outcome:?} {warnings:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_case_holds_on_the_tree_walker() {
    check_every_case(Backend::Tree);
}

#[cfg(feature = "bytecode")]
#[test]
fn every_case_holds_on_the_machine() {
    check_every_case(Backend::Vm);
}

#[cfg(feature = "jit")]
#[test]
fn every_case_holds_in_native_code() {
    check_every_case(Backend::JitAtOnce);
}
