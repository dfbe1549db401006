//! What a host can take out of the language.

use calcscript::{Engine, ErrorKind, Language};
use miette::Diagnostic;

fn shown(engine: &Engine, source: &str) -> String {
    engine.eval(source).unwrap_or_else(|error| panic!("{source}: {error}")).to_string()
}

/// The kind of the error that compiling gives, and the source that it points at.
fn refusal<'a>(engine: &Engine, source: &'a str) -> (ErrorKind, &'a str) {
    let error = engine.compile(source).expect_err(source);
    assert!(Diagnostic::help(&error).is_some(), "{source}");
    (error.kind(), &source[error.span().expect(source).range()])
}

#[test]
fn a_rule_is_one_expression() {
    let engine =
        Engine::builder().rules_only(true).units(true).constant("a", vec![1, 2, 3]).build();
    for (source, result) in [
        ("if 2 in a { 10 } else { 20 }", "10"),
        ("sum([x * y for x in a for y in a if x < y])", "11"),
        ("map(a, x => x^2)", "[1, 4, 9]"),
        ("{n: 1}.m ?? (15% of 200)", "30"),
        ("2 * 5 ft 3 in -> in", "126 in"),
        ("1 < 2 // a comment\n  and 2 < 3\n", "true"),
    ] {
        assert_eq!(shown(&engine, source), result);
    }
    for (source, place) in [
        ("1; 2", "2"),
        ("1 > 0\n2 > 0", "2 > 0"),
        ("if true { 1; 2 }", "2"),
        ("1 + 1;", "1 + 1"),
        ("", ""),
        ("x = 1; x", "x = 1"),
        ("map(a, x => a[0] += x)", "a[0] += x"),
        ("f(x) = x", "f(x) = x"),
        ("1 + sum k in a of k", "sum k in a of k"),
        ("[while false {} for x in a]", "while false {}"),
        ("push(a, 1)", "push"),
        ("POP(a)", "POP"),
        ("map([a], pop)", "pop"),
        ("remove(key: 1, m: {1: 2})", "remove"),
        ("a[0] 100", "100"),
        ("1 / 2pi", "pi"),
        ("2 (3 + 4)", "3 + 4"),
    ] {
        assert_eq!(refusal(&engine, source), (ErrorKind::Unsupported, place), "{source}");
    }
    let plain = Engine::builder().expressions_only(true).build();
    assert_eq!(shown(&plain, "1; 2 (3 + 4)"), "14");
    assert_eq!(refusal(&plain, "[x for x in 1..3]").0, ErrorKind::Unsupported);
}

#[test]
fn no_spelling_reaches_a_builtin_that_is_left_out() {
    let engine = Engine::builder()
        .without(["rand", "gcd", "sqrt"])
        .without(["pi", "factorial", "push"])
        .build();
    for source in [
        "rand",
        "RAND()",
        "Rand()",
        "gcf(4, 6)",
        "GCF(4, 6)",
        "√4",
        "sqrt'(4)",
        "π",
        "PI",
        "PI()",
        "3!",
    ] {
        assert_eq!(refusal(&engine, source).0, ErrorKind::UnknownName, "{source}");
    }
    assert!(!format!("{:?}", engine.eval("rnad()").unwrap_err()).contains("`rand`"));
    assert!(
        engine.formula("sqrt(x)", ["x"]).is_err() && engine.session().call("rand", []).is_err()
    );
    assert_eq!(shown(&engine, "rand = 2; [rand k for k in 1..3]"), "[2, 4]");

    let mfnic = Engine::builder()
        .language(Language::Mfnic)
        .without(["sin", "print"])
        .on_print(|_| {})
        .build();
    assert!(mfnic.eval("sin(1)").is_err() && mfnic.eval("cos(1)").is_ok());
    let slip = Engine::builder().without(["prnt"]).build().eval("1").unwrap_err();
    assert_eq!(Diagnostic::help(&slip).unwrap().to_string(), "did you mean `print`?");
}

#[test]
fn every_builtin_can_be_left_out_alone_or_with_its_other_name() {
    let is_known = |engine: &Engine, name| engine.compile(name).is_ok();
    for builtin in calcscript::builtins() {
        let engine = Engine::builder().without([builtin.name()]).build();
        let (_, other) = builtin.help().split_once("nother name for `").unwrap_or_default();
        for name in [builtin.name(), other.trim_end_matches("`.")] {
            assert!(name.is_empty() || !is_known(&engine, name), "{name}");
        }
        assert_eq!(is_known(&engine, "cos"), builtin.name() != "cos");
    }
}

#[test]
fn no_spelling_leads_past_what_the_host_has_replaced() {
    let engine = Engine::builder()
        .function("gcd", |_: i64, _: i64| -1)
        .function("sqrt", |_: i64| -2)
        .build();
    let engine = engine.with_library("sign(x) = -3; max(a, b) = -4").unwrap();
    let source = "[gcf(4, 6), GCF(4, 6), √4, sgn(1), SIGN(1), MAX(1, 2), { sign = 5; sgn(1) }]";
    assert_eq!(shown(&engine, source), "[-1, -1, -2, -3, -3, -4, -3]");
    // A value of that name replaces no function.
    let engine = Engine::builder().constant("deg", 5).constant("max", vec![1]).build();
    assert_eq!(shown(&engine, "[rtd(pi), MAX(1, 2)]"), "[180, 2]");
}

#[test]
fn a_library_is_free_of_the_restrictions() {
    let engine = Engine::builder().rules_only(true).without(["sqrt"]).build();
    let library = "roots_to(n) = { a = []; for k in 1..=n then push(a, 2 sqrt(k^2)); a }";
    let engine = engine.with_library(library).unwrap();
    assert_eq!(shown(&engine, "roots_to(2)"), "[2, 4]");
    assert!(engine.compile("sqrt(4)").is_err() && engine.compile("2 roots_to(1)").is_err());
}

#[test]
fn a_name_that_no_script_could_write_is_refused() {
    for name in ["", "net price", "a.b", "2x", "if", "π", "f#function"] {
        let builders =
            [Engine::builder().constant(name, 1), Engine::builder().function(name, || 1)];
        for engine in builders.map(|builder| builder.build()) {
            let error = engine.compile("1").expect_err(name);
            assert!(error.to_string().contains(&format!("`{name}`")), "{error}");
        }
    }
    let engine = Engine::builder().function("sum", |_: Vec<i64>| 0).constant("größe", 2).build();
    assert_eq!(shown(&engine, "sum([1]) + größe"), "2");
    let msd = Engine::builder().language(Language::MsdScript).constant("loop", 2).build();
    assert_eq!(shown(&msd, "loop + 1"), "3");
}
