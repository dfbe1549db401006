//! Libraries, and the constants that runs share.

use calcscript::{Arithmetic, Data, Engine, ErrorKind, Limit, Limits, Value};

use crate::support::EAGER_BACKENDS;

const LIBRARY: &str = "
vat = 0.19
// The price with tax.
// It is not rounded.
gross(net) = net + vat * net
total(prices, extra = 0) = { t = extra; for p in prices { t += gross(p) }; t }
root2 = sqrt(2)
seen = []
note(x) = { push(seen, x); len(seen) }
half = x => x / 2
per(x) = 1 / x
";

fn shown(result: calcscript::Result<Value>) -> String {
    result.unwrap().to_string()
}

#[test]
fn scripts_use_a_library_that_the_restrictions_do_not_reach() {
    for backend in EAGER_BACKENDS {
        let engine = Engine::builder().backend(*backend).expressions_only(true).build();
        let engine = engine.with_library(LIBRARY).unwrap();
        let program = engine.compile_with("total(prices, extra: 1)", ["prices"]).unwrap();
        let on_thread = || shown(program.run([vec![100, 200].into()]));
        assert_eq!(std::thread::scope(|scope| scope.spawn(on_thread).join().unwrap()), "358");
        assert_eq!(shown(engine.eval("map([2, 4], half)")), "[1, 2]");
        for _ in 0..2 {
            assert_eq!(shown(engine.eval("[note(7), note(8), seen]")), "[1, 2, [7, 8]]");
        }
        assert!(engine.eval("x = 1").is_err());
        assert_eq!(engine.free_variables("gross(net) * vat").unwrap(), ["net"]);
        let error = engine.eval("1 + per(0)").unwrap_err();
        assert_eq!((error.source_name(), error.position()), (Some("library"), Some((11, 14))));
        assert_eq!(error.calls().len(), 1);
    }
}

#[test]
fn a_later_name_hides_an_earlier_one_but_changes_no_definition() {
    let engine = Engine::new().with_library(LIBRARY).unwrap().with_library("vat = 2vat").unwrap();
    let mut session = engine.session();
    assert_eq!(shown(session.eval("[vat, gross(100)]")), "[0.38, 119]");
    assert_eq!(shown(session.call("gross", [200.into()])), "238");
    assert_eq!(shown(session.eval("gross(x) = 0; total([100])")), "119");
    session.set_digits(40);
    assert_eq!(shown(session.eval("root2")), "1.41421356237309504880168872420969807857");
    let gross = &engine.functions()[0];
    assert_eq!(
        [&gross.signature, &gross.help],
        ["gross(net)", "The price with tax. It is not rounded."]
    );
}

#[test]
fn a_script_pays_only_for_what_it_uses() {
    let chain: String = (1..3000).map(|k| format!("f{k}(x) = f{}(x) + 1\n", k - 1)).collect();
    let engine = Engine::new().with_library(&format!("f0(x) = x\n{chain}")).unwrap();
    let run = |source| {
        engine.compile(source).unwrap().with_limits(Limits::default().memory_bytes(50_000)).run([])
    };
    assert_eq!(shown(run("f2(1)")), "3");
    assert_eq!(run("f2999(1)").unwrap_err().kind(), ErrorKind::Limit(Limit::Memory));
    assert_eq!(shown(engine.eval("f2999(1)")), "3000");
}

#[test]
fn a_formula_inlines_a_library_in_floats() {
    let source = format!("{LIBRARY}odd(x) = x + (0.1 + 0.2)");
    let engine = Engine::new().with_library(&source).unwrap();
    let formula = engine.formula("gross(net: x) + half(root2) * odd(0)", ["x"]).unwrap();
    let expected = 3.0 + 0.19 * 3.0 + 2f64.sqrt() / 2.0 * (0.1 + 0.2);
    assert_eq!(formula.eval(&[3.0]).unwrap(), expected);
    assert_eq!(engine.formula("note(x)", ["x"]).unwrap_err().source_name(), Some("library"));
}

#[test]
fn a_library_holds_only_definitions_that_work() {
    for (source, kind) in [
        ("print(1)", ErrorKind::Unsupported),
        ("f(x) = y", ErrorKind::UnknownName),
        ("x = 1 / 0", ErrorKind::DivisionByZero),
        ("f(x) = ", ErrorKind::Syntax),
    ] {
        let error = Engine::new().with_library(source).unwrap_err();
        assert_eq!((error.kind(), error.source_name()), (kind, Some("library")), "{source}");
    }
}

fn rows(count: i64) -> Data {
    (0..count).map(|k| vec![k, k * k]).collect::<Vec<_>>().into()
}

#[test]
fn a_constant_costs_a_run_neither_steps_nor_memory() {
    let limits = Limits::default().steps(20).memory_bytes(20_000);
    let engine = Engine::builder().limits(limits).constant("table", rows(10_000)).build();
    let mut session = engine.session();
    for _ in 0..3 {
        assert_eq!(shown(engine.eval("table[9000]")), "[9000, 81000000]");
        assert_eq!(shown(session.eval("x = table[3][1]")), "9");
    }
    // A copy that a session keeps is its own.
    assert!(["a = table", "b = [1]"].iter().any(|input| session.eval(input).is_err()));
}

#[test]
fn no_run_changes_a_constant_for_another() {
    for (backend, arithmetic) in
        EAGER_BACKENDS.iter().zip([Arithmetic::Float, Arithmetic::Exact, Arithmetic::Bounded])
    {
        let builder = Engine::builder().backend(*backend).arithmetic(arithmetic);
        let engine = builder.constant("table", rows(2)).function("same", |x: Value| x).build();
        let spoil = engine.compile_with("push(row, 9)", ["row"]).unwrap();
        let is_intact = || assert_eq!(shown(engine.eval("str(table)")), "[[0, 0], [1, 1]]");
        for source in
            ["table[0][0] = 5", "pop(table); 1 / \"a\"", "table += 1", "push(same(table[1]), 3)"]
        {
            _ = engine.eval(source);
            is_intact();
        }
        let row = engine.eval("table[1]").unwrap();
        spoil.run([row.clone()]).unwrap();
        is_intact();
        let getter = engine.eval("() => table").unwrap();
        engine.compile_with("pop(f())", ["f"]).unwrap().run([getter]).unwrap();
        is_intact();
        engine.compile_with("push(out, table[0])", ["out"]).unwrap().run([row.clone()]).unwrap();
        engine.eval("table[0][0] = 5").unwrap();
        assert_eq!(row.to_string(), "[1, 1, 9, [0, 0]]");

        let (mut first, mut second) = (engine.session(), engine.session());
        first.eval("a = [table[1]]; kept = []").unwrap();
        first.eval("push(kept, table[0])").unwrap();
        second.eval("a = table; 0").unwrap();
        second.eval("a[1][0] = 7; a[0][0] = 7").unwrap();
        assert!(first.eval("a[0][0] = 8; 1 / \"a\"").is_err());
        assert_eq!(shown(first.eval("[a, kept]")), "[[[1, 1]], [[0, 0]]]");
        is_intact();
    }
}
