//! What a `Formula` takes, what it refuses, and its limits.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use calcscript::{Arithmetic, Engine, Error, ErrorKind, Formula, InterruptHandle, Limit, Limits};

fn value(source: &str, x: f64) -> f64 {
    Formula::new(source, ["x"]).unwrap().eval(&[x]).unwrap()
}

fn refusal(source: &str) -> Error {
    let engine =
        Engine::builder().constant("table", vec![1, 2]).function("count", |n: i64| n + 1).build();
    engine.formula(source, ["x"]).unwrap_err()
}

#[test]
fn it_takes_the_numeric_language() {
    for (source, expected) in [
        ("2x^2 - x / 4", 17.25),
        ("{ a = x + 1; a *= 2; a - x }", 5.0),
        ("f(t, k = 2) = k t; f(x) + f(1, x)", 9.0),
        ("scale(k) = g(t) = k t; h = scale(x); h(5)", 15.0),
        ("twice(f, t) = f(f(t)); twice(sqrt, 27x)", 3.0),
        ("twice(f, t) = f(f(t)); g(t) = twice(abs, t) + 1; twice(g, x)", 5.0),
        ("f(t) = { if t > 2 then return 1; t }; f(x) + f(x - 1.5)", 2.5),
        ("n = 4; sum k in 1..=n of k x", 30.0),
        ("product k in 1..10 of { if k > x then break; k }", 6.0),
        ("t = 0; for k in 0..5 { if k == x then continue; t += k }; t", 7.0),
        ("1 < x <= 3 && not x == 2", 1.0),
        ("x! + (x << 2)", 18.0),
        ("7", 7.0),
        ("x", 3.0),
    ] {
        assert_eq!(value(source, 3.0), expected, "{source}");
    }
}

#[test]
fn integers_stay_exact() {
    assert_eq!(value("1 / -(if x > 0 then 0 else x)", 1.0), f64::INFINITY);
    assert_eq!(value("1 / -(if x > 0 then 0 else x)", 0.0), f64::NEG_INFINITY);
    assert_eq!(value("n = if x > 0 then 2^53 else 0; n + 1 - n", 1.0), 1.0);
    assert_eq!(value("x < 2^53 + 1", 9007199254740992.0), 1.0);
    assert_eq!(value("x == 2^53 + 1", 9007199254740992.0), 0.0);
}

#[test]
fn it_follows_its_engine() {
    let engine = Engine::builder().arithmetic(Arithmetic::Exact).degrees(true).constant("g", 0.1);
    let formula = engine.build().formula("sin(x) + (g + 0.2)", ["x"]).unwrap();
    assert_eq!(formula.eval(&[30.0]).unwrap(), 0.5 + (0.1 + 0.2));

    let plain = Engine::builder().expressions_only(true).build();
    assert_eq!(plain.formula("a = x; a", ["x"]).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_host_function_is_called_once_for_each_call_that_is_reached() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let next = move |_: f64| counter.fetch_add(1, Ordering::Relaxed) as f64;
    let engine = Engine::builder().function("next", next).build();
    let formula = engine.formula("if x > 0 then next(1) + next(1) else -1", ["x"]).unwrap();
    assert_eq!(calls.load(Ordering::Relaxed), 0);

    let mut out = [0.0; 12];
    formula.eval_columns(&[&[1.0, -1.0, -1.0].repeat(4)], &mut out).unwrap();
    assert_eq!(out, [1.0, -1.0, -1.0, 5.0, -1.0, -1.0, 9.0, -1.0, -1.0, 13.0, -1.0, -1.0]);
}

#[test]
fn only_the_rows_that_reach_a_failure_fail() {
    for (source, kind, place) in [
        ("if x > 0 then x else 0.5 | 1", ErrorKind::Domain, "0.5 | 1"),
        ("if x > 0 then y = x; y", ErrorKind::UnknownName, "y"),
        ("x | 1", ErrorKind::Domain, "x | 1"),
    ] {
        let formula = Formula::new(source, ["x"]).unwrap();
        assert_eq!(formula.eval(&[3.0]).unwrap(), 3.0);
        let error = formula.eval(&[-0.5]).unwrap_err();
        assert_eq!((error.kind(), &source[error.span().unwrap().range()]), (kind, place));
    }
    assert_eq!(refusal("x + (0.5 | 1)").kind(), ErrorKind::Domain);
}

#[test]
fn a_refusal_has_a_place_and_points_to_program() {
    for (source, place) in [
        ("1 + [x, 2][0]", "[x, 2][0]"),
        ("x + 2i", "i"),
        ("1 + rand()", "rand()"),
        ("print(x); x", "print(x)"),
        ("p = print; p(x); x", "p(x)"),
        ("while x > 1 { x /= 2 }; x", "while x > 1"),
        ("sum k in 1..x of k", "1..x"),
        ("f(n) = if n < 1 then 1 else n f(n - 1); f(x)", "f(n - 1)"),
        ("w(f) = f(f); w(w)", "f(f)"),
        ("f(t) = t^2; f'(x)", "f'(x)"),
        ("2 + count(x)", "count(x)"),
        ("x * table", "table"),
        ("max(x, \"y\")", "\"y\""),
        ("y = if x > 0 then 1; 1 + y", "y"),
        ("\"text\"", "\"text\""),
        ("f(t) = t", "f(t) = t"),
    ] {
        let error = refusal(source);
        assert_eq!(&source[error.span().unwrap().range()], place, "{source}: {error}");
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{source}: {error}");
        assert!(error.help_text().unwrap().to_string().contains("`Program`"), "{source}");
    }
}

#[test]
fn mistakes_get_the_languages_own_errors() {
    let engine = Engine::builder().arithmetic(Arithmetic::Float).build();
    for source in ["x + (x > 1)", "if x then 1 else 2", "x(3)", "sin(x, 2)", "f(a) = a; f(x, x)"] {
        let expected = engine.compile_with(source, ["x"]).unwrap().run([0.5.into()]).unwrap_err();
        let found = refusal(source);
        assert_eq!((found.to_string(), found.span()), (expected.to_string(), expected.span()));
    }
    assert_eq!(refusal("x + y").kind(), ErrorKind::UnknownName);
}

#[test]
fn inputs_must_match() {
    let formula = Formula::new("a + b", ["a", "b"]).unwrap();
    let kind = |result: calcscript::Result<()>| result.unwrap_err().kind();
    assert_eq!(kind(formula.eval(&[1.0]).map(drop)), ErrorKind::ArgumentCount);
    assert_eq!(kind(formula.eval_columns(&[&[1.0]], &mut [0.0])), ErrorKind::ArgumentCount);
    assert_eq!(kind(formula.eval_columns(&[&[1.0], &[]], &mut [0.0])), ErrorKind::ArgumentCount);
    formula.eval_columns(&[&[], &[]], &mut []).unwrap();
    assert_eq!(kind(Formula::new("a", ["a", "a"]).map(drop)), ErrorKind::Redefinition);

    let mut out = [0.0; 200];
    Formula::new("1.5", [""; 0]).unwrap().eval_columns(&[], &mut out).unwrap();
    assert_eq!(out, [1.5; 200]);
}

#[test]
fn any_number_of_constants_and_live_values_works() {
    for terms in [10, 25, 40, 41, 42, 100, 400, 3000, 5000] {
        let source =
            format!("(sum k in 1..={terms} of x + k) + (sum k in 1..={terms} of 2(x + k))");
        let formula = Formula::new(&source, ["x"]).unwrap();
        let expected = f64::from(3 * (terms + terms * (terms + 1) / 2));
        let mut out = [0.0; 9];
        formula.eval_columns(&[&[1.0; 9]], &mut out).unwrap();
        assert_eq!((formula.eval(&[1.0]).unwrap(), out), (expected, [expected; 9]));
    }
}

#[test]
fn what_would_expand_without_bound_hits_a_limit() {
    let doubling: String = (1..60).map(|n| format!("f{n}(t) = f{0}(f{0}(t)); ", n - 1)).collect();
    for source in [
        "sum k in 1..10^15 of x / k".to_owned(),
        "sum k in 1..10^15 of (10^6)! % 7".to_owned(),
        format!("f0(t) = t x; {doubling} f59(x)"),
        format!("f0(t) = t; {doubling} f59(x)"),
    ] {
        let kind = Formula::new(&source, ["x"]).unwrap_err().kind();
        assert!(matches!(kind, ErrorKind::Limit(_)), "{source}: {kind:?}");
    }
    let strict = Engine::builder().limits(Limits::default().steps(100)).build();
    let error = strict.formula("sum k in 0..200 of x", ["x"]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Steps));
}

#[test]
fn long_and_deep_sources_need_little_stack() {
    assert_eq!(value(&("x + ".repeat(20_000) + "x"), 1.0), 20_001.0);
    assert_eq!(value(&("(1 + ".repeat(400) + "x" + &")".repeat(400)), 1.0), 401.0);
    let branches: String = (0..3000).map(|n| format!("if x < {n} then {n} else ")).collect();
    assert_eq!(value(&(branches + "x"), 2500.5), 2501.0);
    let helpers: String = (1..=3000).map(|n| format!("f{n}(t) = f{}(t) + 1; ", n - 1)).collect();
    assert_eq!(value(&format!("f0(t) = t; {helpers} f3000(x)"), 1.0), 3001.0);
}

#[test]
fn an_interrupt_stops_the_columns() {
    let handle = Arc::new(OnceLock::<InterruptHandle>::new());
    let shared = Arc::clone(&handle);
    let stop = move |x: f64| shared.get().map(InterruptHandle::interrupt).map_or(0.0, |()| x);
    let engine = Engine::builder().function("stop", stop).build();
    handle.set(engine.interrupt_handle()).unwrap();
    let result =
        engine.formula("stop(x)", ["x"]).unwrap().eval_columns(&[&[1.0; 9]], &mut [0.0; 9]);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn formulas_that_take_turns_keep_their_constants() {
    let [a, b] = ["x + 10", "x + 20"].map(|source| Formula::new(source, ["x"]).unwrap());
    assert_eq!([&a, &b, &b, &a].map(|f| f.eval(&[1.0]).unwrap()), [11.0, 21.0, 21.0, 11.0]);
}

#[test]
fn threads_share_it() {
    let formula = Formula::new("2x", ["x"]).unwrap();
    assert_eq!(format!("{formula:?}"), r#"Formula { inputs: ["x"], .. }"#);
    let copy = formula.clone();
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(formula.eval(&[1.0]).unwrap(), 2.0));
        scope.spawn(move || assert_eq!(copy.eval(&[2.0]).unwrap(), 4.0));
    });
}

#[test]
fn everyday_notation_compiles() {
    let source = "cost(n, fee = 0, price = 10) = n price + fee; twice = v => 2v
        round(cost(twice(√x), price: 2.5) + 10%, places: 1) + sin(90°) + 50% of x";
    let formula = calcscript::Formula::new(source, ["x"]).unwrap();
    assert_eq!(formula.eval(&[4.0]).unwrap(), 11.0 + 1.0 + 2.0);
}

#[test]
fn a_formula_has_the_words_of_a_rule() {
    let source = "if x in 1..5 and x not in [2, 3] or x ?? (1 / 0) > 9 then () ?? x else -1";
    let formula = Formula::new(source, ["x"]).unwrap();
    let results = [1.0, 2.0, 4.5, 5.0, 10.0].map(|x| formula.eval(&[x]).unwrap());
    assert_eq!(results, [1.0, -1.0, 4.5, -1.0, 10.0]);
    for source in ["{a: x}.a", "x in x", "[k for k in 1..3]"] {
        assert_eq!(Formula::new(source, ["x"]).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}
