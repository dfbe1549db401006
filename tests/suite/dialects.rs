//! MSDScript and mfnic through the API. What their scripts give is in tests/data/cases.

use calcscript::{Engine, EngineBuilder, ErrorKind, Language};

use crate::support::{BACKENDS, Console, on_small_stack};

fn builders(language: Language) -> impl Iterator<Item = EngineBuilder> {
    BACKENDS.iter().map(move |&backend| Engine::builder().language(language).backend(backend))
}

#[test]
fn the_host_can_supply_what_msdscript_leaves_unbound() {
    for builder in builders(Language::MsdScript) {
        let engine = builder.function("double", |n: i64| 2 * n).build();
        let source = "_if n == 0 _then missing _else double(n) + _let n = 1 _in n";
        assert_eq!(engine.free_variables(source).unwrap(), ["n", "missing"]);
        let program = engine.compile_with(source, ["n"]).unwrap();
        assert_eq!(program.run([20.into()]).unwrap().to_string(), "41");
        assert_eq!(program.run([0.into()]).unwrap_err().kind(), ErrorKind::UnknownName);
    }
}

#[test]
fn a_mfnic_session_keeps_definitions_and_the_last_value() {
    for builder in builders(Language::Mfnic) {
        let mut console = Console::new(builder);
        let inputs =
            [("k = 3", ""), ("k : x = k * x", ""), ("k = 0", ""), ("k(5)", "15"), ("_ + k", "15")];
        for (input, shown) in inputs {
            assert_eq!(console.show(input).unwrap(), shown, "{input}");
        }
        assert_eq!(console.show("k(1, 2)").unwrap_err().kind(), ErrorKind::ArgumentCount);
        assert!(console.show("_ + ...").unwrap_err().is_incomplete());
        assert_eq!(console.show("_ + ...\n1").unwrap(), "16");
    }
}

#[test]
fn expressions_only_refuses_just_the_assignments_that_are_written() {
    let cases = [
        (Language::MsdScript, "1 + 1 == _true == _false", "_false", "_let a = 1 _in a"),
        (Language::Mfnic, "1 <=> 2 < 3", "1", "a = 1"),
    ];
    for (language, plain, shown, assignment) in cases {
        let mut console = Console::new(Engine::builder().language(language).expressions_only(true));
        assert_eq!(console.show(plain).unwrap(), shown);
        assert_eq!(console.show(assignment).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn long_and_deep_sources_run_on_a_small_stack() {
    on_small_stack(|| {
        let cases = [
            (Language::MsdScript, "1 + ".repeat(5_000) + "1", "5001"),
            (Language::MsdScript, "_true == ".repeat(5_000) + "_true", "_true"),
            (
                Language::MsdScript,
                format!("_let a = 0 _in {}a", "_let a = a + 1 _in ".repeat(5_000)),
                "5000",
            ),
            (Language::MsdScript, "(_fun (a) a + ".repeat(300) + "1" + &")(1)".repeat(300), "301"),
            (Language::Mfnic, "0 ? 1 : ".repeat(5_000) + "2", "2"),
            (Language::Mfnic, "1 == ".repeat(5_000) + "1", "1"),
            (Language::Mfnic, "!".repeat(999) + "1", "0"),
        ];
        for (language, source, shown) in cases {
            for builder in builders(language) {
                assert_eq!(Console::new(builder).show(&source).unwrap(), shown, "{source:.30}");
            }
        }
    });
}

#[test]
fn mfnic_functions_meet_the_host() {
    let engine =
        Engine::builder().language(Language::Mfnic).function("half", |x: f64| x / 2.0).build();
    let mut session = engine.session();
    session.eval("f : x = half(x) + 1").unwrap();
    assert_eq!(session.call("f", [5.0.into()]).unwrap().to_string(), "3.5");
    assert_eq!(session.eval("f(1, 2)").unwrap_err().to_string(), "Inconsistent Variables Count: f");
}
