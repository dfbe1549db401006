//! How warnings reach a host: their places, their number, and strict engines.

use calcscript::{Engine, ErrorKind, Limits, Warning, WarningKind};
use miette::{Diagnostic, Severity};

use crate::support::{BACKENDS, Console};

fn quoted(warning: &Warning) -> String {
    warning.source_text().unwrap()[warning.span().unwrap().range()].to_owned()
}

/// The text that each warning points at, which every back end must agree on.
fn places(source: &str) -> Vec<String> {
    let found = BACKENDS.iter().map(|backend| {
        let mut console = Console::new(Engine::builder().backend(*backend));
        console.show(source).unwrap();
        console.warnings().iter().map(quoted).collect::<Vec<_>>()
    });
    let found: Vec<_> = found.collect();
    assert!(found.iter().all(|places| *places == found[0]), "{source}: {found:?}");
    found[0].clone()
}

#[test]
fn a_warning_is_a_diagnostic_and_changes_no_value() {
    let mut console = Console::new(Engine::builder());
    let value = console.session.eval_named("bits.calc", "a = [1, 4]\nsize(a)").unwrap();
    assert_eq!((value.to_string().as_str(), value.is_proved()), ("[1, 3]", true));
    let [warning] = &console.warnings()[..] else { panic!("one warning is due") };
    assert_eq!(warning.kind(), WarningKind::Argument);
    assert_eq!(warning.code().unwrap().to_string(), "calcscript::argument");
    assert_eq!(warning.severity(), Some(Severity::Warning));
    assert_eq!((warning.source_name(), warning.position()), (Some("bits.calc"), Some((2, 6))));
    assert!(warning.help_text().unwrap().to_string().contains("len"));
}

#[test]
fn each_place_warns_once_a_run() {
    assert_eq!(places("for k in 0..99 { size([k]); size([k, k]) }"), ["[k]", "[k, k]"]);
    assert_eq!(places("f(a) = size(a); f([1]); f([2])"), ["a"]);
    assert_eq!(places(&"size([1]);".repeat(50)).len(), 20);
}

#[test]
fn a_warning_points_at_the_operation_that_raised_it() {
    assert_eq!(places("bits = size; bits([1]); 2^100"), ["[1]"]);
    assert_eq!(places("map([[1], [2]], size); 2^100"), ["map([[1], [2]], size)"]);
    assert_eq!(places("map([[1]], f(a) = size(a) + 2^100)"), ["a"]);
}

#[test]
fn each_run_of_a_program_warns_anew() {
    let console = Console::new(Engine::builder());
    let program = console.engine.compile_with("size(a)", ["a"]).unwrap();
    for _ in 0..2 {
        program.run([vec![1].into()]).unwrap();
        assert_eq!(console.warnings().len(), 1);
    }
}

#[test]
fn a_preview_gives_no_warning() {
    let mut console = Console::new(Engine::builder());
    console.session.preview("size([1])", Limits::default()).unwrap();
    assert!(console.warnings().is_empty());
}

#[test]
fn a_strict_engine_fails_at_the_first_and_keeps_its_session() {
    for backend in BACKENDS {
        let mut console = Console::new(Engine::builder().backend(*backend).strict(true));
        console.show("a = [1]; f(b) = size(b)").unwrap();
        let error = console.show("push(a, 2); f(a); print(1)").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Strict(WarningKind::Argument));
        assert_eq!(error.code().unwrap().to_string(), "calcscript::argument");
        assert_eq!((error.position(), error.calls().len()), (Some((1, 22)), 1));
        assert_eq!(console.show("a").unwrap(), "[1]");
        assert!(console.warnings().is_empty());
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_draws_drops_or_enforces_them() {
    let run = |flags: &[&str]| {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_calcscript"));
        let output = command.args(flags).write_stdin("size([4])\n").output().unwrap();
        let warned = String::from_utf8(output.stderr).unwrap().contains("calcscript::argument");
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap(), warned)
    };
    assert_eq!(run(&[]), (0, "[3]\n".to_owned(), true));
    assert_eq!(run(&["-i"]), (0, "[3]\n".to_owned(), true));
    assert_eq!(run(&["--no-warnings"]), (0, "[3]\n".to_owned(), false));
    assert_eq!(run(&["--strict"]), (1, String::new(), true));
}
