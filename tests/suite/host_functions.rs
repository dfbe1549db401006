//! Signatures, callbacks, inputs on demand, and limits for one run.

use calcscript::{CallContext, Engine, EngineBuilder, ErrorKind, Limit, Limits, Result, Value};

use crate::support::EAGER_BACKENDS;

fn shop() -> EngineBuilder {
    Engine::builder()
        .function_with_help(
            "fee(amount, rate = 0.5, least = 1)",
            "What a payment costs.",
            |amount: f64, rate: f64, least: f64| (amount * rate).max(least),
        )
        .function(r#"glue(a, b?, with = ", ")"#, |a: String, b: Option<String>, with: String| {
            [a, b.unwrap_or_default()].join(&with)
        })
        .function("scaled(by, more...)", |by: i64, more: Vec<i64>| by * more.iter().sum::<i64>())
        .function("twice(f, x)", |context: &CallContext, f: Value, x: Value| {
            context.call(&f, [context.call(&f, [x])?])
        })
        .function("attempt", |context: &CallContext, f: Value| context.call(&f, []).ok())
}

#[test]
fn parameters_have_names_and_defaults() {
    for backend in EAGER_BACKENDS {
        let engine = shop().backend(*backend).build();
        for (source, expected) in [
            ("[fee(8), fee(8, 0.25), fee(8, least: 7), fee(rate: 2, amount: 3)]", "[4, 2, 7, 6]"),
            (r#"glue("a", "b") + glue("c", with: "!")"#, "a, bc!"),
            ("[scaled(2), scaled(2, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)]", "[0, 110]"),
            ("f = fee; map([2, 6], f) + f(amount: 4)", "[3, 5]"),
            ("k = 2; twice(x => twice(y => k y, x), 1)", "16"),
            ("twice(sqrt, 81)", "3"),
            ("[attempt(() => 1 / 0), attempt(() => 2)]", "[(), 2]"),
        ] {
            assert_eq!(engine.eval(source).unwrap().to_string(), expected, "{source}");
        }
    }
    let formula = shop().build().formula("fee(x) + fee(x, least: 7)", ["x"]).unwrap();
    assert_eq!(formula.eval(&[8.0]).unwrap(), 11.0);
}

#[test]
fn a_wrong_call_shows_the_signature_and_the_help() {
    let engine = shop().build();
    for source in ["fee()", "fee(1, ratio: 2)", "fee(rate: 2)", "fee(true)"] {
        assert_eq!(
            engine.eval(source).unwrap_err().help_text(),
            Some("its signature is `fee(amount, rate = 0.5, least = 1)`. What a payment costs."),
        );
    }
    let listed = engine.functions();
    assert_eq!([&listed[0].signature, &listed[1].help], ["attempt(a)", "What a payment costs."]);
}

#[test]
fn a_signature_that_does_not_fit_is_an_error_when_compiling() {
    for signature in
        ["f(a)", "f(a, a)", "f(a?, b)", "f(a..., b)", "f(a, 2b)", "f(a, b = c)", "f(a, b"]
    {
        let engine = Engine::builder().function(signature, |a: i64, b: i64| a + b).build();
        assert!(engine.compile("1").unwrap_err().to_string().contains(signature));
    }
}

#[test]
fn a_callback_spends_the_budget_of_its_run() {
    for backend in EAGER_BACKENDS {
        let limits = Limits::default().steps(5_000).call_depth(300);
        let engine = shop().backend(*backend).limits(limits).build();
        let kind = |source| engine.eval(source).unwrap_err().kind();
        assert!(engine.eval("f(x) = { for k in 1..3000 {}; x }; f(1)").is_ok());
        let steps = ErrorKind::Limit(Limit::Steps);
        assert_eq!(kind("f(x) = { for k in 1..3000 {}; x }; twice(f, 1)"), steps);
        assert_eq!(kind("attempt(() => loop {})"), steps);
        assert_eq!(kind("f(x) = twice(f, x); f(1)"), ErrorKind::Limit(Limit::CallDepth));
        assert_eq!(kind("twice(1, 2)"), ErrorKind::Type);
        let error = engine.eval("twice(x => 1 / x, 0)").unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::DivisionByZero, Some((1, 16))));
    }
}

#[test]
fn an_input_is_asked_for_once_and_only_if_it_is_read() {
    for backend in EAGER_BACKENDS {
        let engine = Engine::builder().backend(*backend).build();
        for (source, expected, reads) in [
            ("if a > 0 then c + c else b", "6", "ac"),
            ("f(x) = x + b; g() = c; f(1) + f(2)", "7", "b"),
            ("a = 5; for k in 1..4 { b += a }; b", "17", "b"),
            ("map([1, 2], a => a + c)", "[4, 5]", "c"),
            ("if b > 5 { a = 9 }; a", "1", "ba"),
        ] {
            let mut asked = String::new();
            let program = engine.compile_with(source, ["a", "b", "c"]).unwrap();
            let value = program.run_on_demand(|name| -> Result<Value> {
                asked += name;
                Ok("_abc".find(name).into())
            });
            assert_eq!((&*value.unwrap().to_string(), &*asked), (expected, reads), "{source}");
        }
        let program = engine.compile_with("1 + a", ["a"]).unwrap();
        let error = program.run_on_demand(|_| Err("a circle")).unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::Host, Some((1, 5))));
        assert_eq!(error.to_string(), "input `a`: a circle");
    }
}

#[test]
fn one_run_and_one_input_can_have_their_own_limits() {
    let (engine, source) = (Engine::new(), "for k in 1..1000 {}");
    let (program, few) = (engine.compile(source).unwrap(), Limits::default().steps(100));
    assert_eq!(
        program.with_limits(few).run([]).unwrap_err().kind(),
        ErrorKind::Limit(Limit::Steps)
    );
    assert!(program.run([]).is_ok());
    let mut session = engine.session();
    session.set_limits(few);
    assert_eq!(session.eval(source).unwrap_err().kind(), ErrorKind::Limit(Limit::Steps));
    session.set_limits(Limits::default());
    assert!(session.eval(source).is_ok());
}

#[test]
fn a_formula_can_give_nan_for_a_row_that_fails() {
    let checked = |x: f64| if x == 3.0 { Err("three") } else { Ok(x) };
    let engine = Engine::builder().function("checked", checked).build();
    let column: Vec<f64> = (0..100).map(f64::from).collect();
    for source in ["checked(x)", "if x != 3 then y = x; y"] {
        let (formula, mut out) = (engine.formula(source, ["x"]).unwrap(), [0.0; 100]);
        assert!(formula.eval_columns(&[&column], &mut out).is_err());
        formula.nan_on_error().eval_columns(&[&column], &mut out).unwrap();
        assert!(out[3].is_nan() && out[..3] == column[..3] && out[4..] == column[4..]);
        assert!(formula.nan_on_error().eval(&[3.0]).unwrap().is_nan());
    }
}

#[test]
fn a_result_has_the_warnings_of_its_script_and_its_run() {
    let program = Engine::new().compile_with("a / 2 a + len(size(b))", ["a", "b"]).unwrap();
    let compiling = Engine::new().eval("a = 1; a / 2 a").unwrap().warnings().len();
    for _ in 0..2 {
        let result = program.run([1.into(), vec![1, 2].into()]).unwrap();
        assert_eq!(result.warnings().len(), compiling + 1);
        assert!(result.warnings()[compiling].help_text().unwrap().contains("len"));
    }
    assert!(calcscript::eval("[1]").unwrap().warnings().is_empty());
}
