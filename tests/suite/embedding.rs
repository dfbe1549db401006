//! The API as a host uses it.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use calcscript::{
    Arithmetic, BigInt, BigRational, Data, Engine, Error, ErrorKind, Formula, Limit, Limits,
    Number, Program, Value, ValueKind, eval,
};

use crate::support::BACKENDS;

fn shown(result: calcscript::Result<Value>) -> String {
    result.unwrap().to_string()
}

#[test]
fn what_crosses_threads_is_send_and_sync() {
    fn crosses<T: Send + Sync + 'static>(thing: T) -> T {
        std::thread::spawn(move || thing).join().unwrap()
    }
    let engine: Engine = crosses(Engine::new());
    let program: Program = crosses(engine.compile("6 * 7").unwrap());
    let number: Number = crosses(program.run([]).unwrap().as_number().unwrap());
    let error: Error = crosses(eval("1 / 0").unwrap_err());
    let formula: Formula = crosses(Formula::new("2x", ["x"]).unwrap());
    assert_eq!(
        (number, error.kind(), formula.eval(&[4.0]).unwrap()),
        (42.into(), ErrorKind::DivisionByZero, 8.0)
    );
}

#[test]
fn one_program_runs_on_many_threads() {
    for backend in BACKENDS {
        let engine = Engine::builder().backend(*backend).build();
        let program = &engine.compile_with("f(k) = k n; sum k in 1..=100 of f(k)", ["n"]).unwrap();
        std::thread::scope(|scope| {
            for n in 0..8_i64 {
                scope.spawn(move || {
                    assert_eq!(i64::try_from(program.run([n.into()]).unwrap()).unwrap(), 5050 * n)
                });
            }
        });
    }
}

#[test]
fn inputs_are_checked() {
    let engine = Engine::new();
    let program = engine.compile_with("e + i", ["e", "unused", "i"]).unwrap();
    assert_eq!(shown(program.run([1.into(), ().into(), 2.into()])), "3");
    assert_eq!(program.run([1.into()]).unwrap_err().kind(), ErrorKind::ArgumentCount);
    assert!(
        program
            .run([f64::NAN.into(), 0.into(), 0.into()])
            .unwrap_err()
            .to_string()
            .starts_with("input `e`")
    );
    assert_eq!(engine.compile_with("1", ["a", "a"]).unwrap_err().kind(), ErrorKind::Redefinition);
    assert_eq!(engine.compile_with("1", ["unit price"]).unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(engine.compile_with("1", ["if"]).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_host_float_is_its_shortest_decimal_unless_floats_are_asked_for() {
    let sum = |arithmetic| {
        let program = Engine::builder()
            .arithmetic(arithmetic)
            .build()
            .compile_with("sum(a) + b", ["a", "b"])
            .unwrap();
        shown(program.run([vec![0.1, 0.2].into(), 0.0.into()]))
    };
    assert_eq!([sum(Arithmetic::Bounded), sum(Arithmetic::Float)], ["0.3", "0.30000000000000004"]);
}

#[test]
fn conversions_never_lose_an_integers_digits() {
    let value = |source| eval(source).unwrap();
    assert_eq!(u8::try_from(value("255")).unwrap(), 255);
    assert_eq!(u64::try_from(value("2^64 - 1")).unwrap(), u64::MAX);
    assert_eq!(i128::try_from(value("-2^127")).unwrap(), i128::MIN);
    assert_eq!(i64::try_from(value("sqrt(2)^2")).unwrap(), 2);
    assert_eq!(BigInt::try_from(value("2^100")).unwrap(), BigInt::from(1) << 100);
    assert_eq!(
        BigRational::try_from(value("-2 / 6")).unwrap(),
        BigRational::new((-1).into(), 3.into())
    );
    assert_eq!(f64::try_from(value("1 / 3")).unwrap(), 1.0 / 3.0);
    assert_eq!(f64::try_from(value("2^100")).unwrap(), 2f64.powi(100));
    assert_eq!(f64::try_from(value("1e300")).unwrap(), 1e300);
    assert_eq!(Vec::<Vec<bool>>::try_from(value("[[true], []]")).unwrap(), [vec![true], vec![]]);
    assert_eq!(String::try_from(value(r#""é" + "a""#)).unwrap(), "éa");
    let failures = [
        u8::try_from(value("256")).err(),
        u64::try_from(value("-1")).err(),
        i64::try_from(value("2^63")).err(),
        i64::try_from(value("1.5")).err(),
        f64::try_from(value("2^53 + 1")).err(),
        f64::try_from(value("10^400")).err(),
        f64::try_from(value("i")).err(),
        BigRational::try_from(value("sqrt(2)")).err(),
        bool::try_from(value("1")).err(),
        Vec::<i64>::try_from(value("[1, true]")).err(),
    ];
    assert_eq!(
        failures.map(|error| error.map(|error| error.kind())),
        [Some(ErrorKind::Conversion); 10]
    );
    assert_eq!(Value::from(u128::MAX).to_string(), u128::MAX.to_string());
}

#[test]
fn host_functions_capture_state_and_fail() {
    for backend in BACKENDS {
        let calls = Arc::new(AtomicI64::new(0));
        let counter = Arc::clone(&calls);
        let engine = Engine::builder()
            .backend(*backend)
            .function("tick", move || counter.fetch_add(1, Ordering::Relaxed))
            .function("dot", |a: Vec<f64>, b: Vec<f64>| {
                a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()
            })
            .function("byte", |text: String| text.parse::<u8>())
            .function("find", |key: i64| (key == 1).then_some("one"))
            .function("same", |value: Value| value)
            .build();
        assert_eq!(shown(engine.eval("[tick(), tick(), dot([1, 2], [0.5, 4])]")), "[0, 1, 8.5]");
        assert_eq!(shown(engine.eval("map([1, 2], find)")), r#"["one", ()]"#);
        assert_eq!(shown(engine.eval("a = [1]; push(same(a), 2); a")), "[1, 2]");
        assert_eq!(calls.load(Ordering::Relaxed), 2);

        let failed = engine.eval(r#"1 + byte("300")"#).unwrap_err();
        assert_eq!((failed.kind(), failed.span().unwrap().range()), (ErrorKind::Host, 4..15));
        assert!(std::error::Error::source(&failed).unwrap().is::<std::num::ParseIntError>());
        let mistyped = engine.eval("dot([1], 2)").unwrap_err();
        assert_eq!(mistyped.to_string(), "argument 2 of `dot`: expected a list, found 2");
        assert_eq!(mistyped.span().unwrap().range(), 9..10);
        assert_eq!(engine.eval("tick(1)").unwrap_err().kind(), ErrorKind::ArgumentCount);
    }
}

#[test]
fn a_list_that_would_expand_past_the_limit_is_not_handed_to_the_host() {
    let engine = Engine::builder()
        .limits(Limits::untrusted().time(None))
        .function("rows", |a: Vec<Vec<f64>>| a.len())
        .build();
    let source = "row = [0; 100000]; a = map(0..100000, f(k) = row)";
    assert_eq!(
        engine.eval(&format!("{source}; rows(a)")).unwrap_err().kind(),
        ErrorKind::Limit(Limit::Memory)
    );
    assert_eq!(
        engine.eval(source).unwrap().to_data().unwrap_err().kind(),
        ErrorKind::Limit(Limit::Memory)
    );
}

#[test]
fn host_constants_hide_builtins_and_are_never_changed() {
    let engine = Engine::builder()
        .constant("vat", 0.19)
        .constant("mean", 7)
        .constant("tiers", vec![1, 2])
        .build();
    assert_eq!(shown(engine.eval("[100 vat, mean, { vat = 0; vat }, vat]")), "[19, 7, 0, 0.19]");
    let program = engine.compile("grow() = push(tiers, 3); grow(); { tiers = 0 }; tiers").unwrap();
    assert_eq!([shown(program.run([])), shown(program.run([]))], ["[1, 2, 3]", "[1, 2, 3]"]);
}

#[test]
fn free_variables_are_those_that_nothing_defines() {
    let engine = Engine::builder().constant("g", 9.81).constant("table", vec![1]).build();
    let free = |source| engine.free_variables(source).unwrap();
    assert_eq!(free("a x^2 + b + x"), ["a", "x", "b"]);
    assert_eq!(
        free("t = g h; f(y) = y + z; sum k in 0..n of f(t) pi sin(k) table[0]"),
        ["h", "z", "n"]
    );
    assert_eq!(engine.free_variables("1 +").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn expressions_only_refuses_the_rest() {
    let engine = Engine::builder().expressions_only(true).build();
    assert_eq!(shown(engine.eval("if 1 < 2 then max([3, 4]) else 0")), "4");
    for source in [
        "x = 1",
        "f(x) = x",
        "loop {}",
        "while false {}",
        "for k in 0..1 {}",
        "1 + sum k in 0..2 of k",
        "[1][0] += 1",
    ] {
        assert_eq!(engine.compile(source).unwrap_err().kind(), ErrorKind::Unsupported, "{source}");
    }
}

#[test]
fn data_is_a_faithful_copy() {
    let value = eval(r#"[(), true, "a", 2^70, 1 / 3, sqrt(2), 1 + i, 1..3, [0.5..=2]]"#).unwrap();
    let data = value.to_data().unwrap();
    assert_eq!(Value::from(&data).to_string(), value.to_string());
    assert_eq!(Data::from(vec![1, 2]), eval("[1, 2]").unwrap().to_data().unwrap());
    for source in ["[sqrt]", "a = [0]; a[0] = a; a", "a = []; for k in 0..200 then a = [a]; a"] {
        assert_eq!(
            eval(source).unwrap().to_data().unwrap_err().kind(),
            ErrorKind::Conversion,
            "{source}"
        );
    }
}

#[test]
fn a_value_describes_itself() {
    let function = eval("f(x, step = 1 / 2) = x; f").unwrap();
    assert_eq!(
        (function.kind(), function.signature().unwrap().as_str()),
        (ValueKind::Function, "f(x, step = 1 / 2)")
    );
    let approximate = ["1 / 4", "[1, [1 / 3]]", "sqrt(2)", "f(x) = x; f"]
        .map(|source| eval(source).unwrap().is_approximate());
    assert_eq!(approximate, [false, true, true, false]);
    assert_eq!(format!("{0:>7}|{0:.2}", eval("123.5").unwrap()), "  123.5|123.5");
}

#[test]
fn a_seed_fixes_the_sequence_for_good() {
    // SplitMix64's first outputs from the state 0 are e220a8397b1dcdaf and 6e789e6aa1b965f4.
    let expected = [0xe220_a839_7b1d_cdaf_u64, 0x6e78_9e6a_a1b9_65f4]
        .map(|bits| (bits >> 11) as f64 / 2f64.powi(53));
    let engine = Engine::builder().seed(0).build();
    assert_eq!(Vec::<f64>::try_from(engine.eval("[rand(), rand()]").unwrap()).unwrap(), expected);
    let mut session = engine.session();
    assert_eq!([(); 2].map(|()| f64::try_from(session.eval("rand()").unwrap()).unwrap()), expected);
    assert_ne!(shown(eval("rand()")), shown(eval("rand()")));
}

#[test]
fn capitals_reach_what_the_host_has_put_in_a_builtins_place() {
    let builder = Engine::builder().function("rand", || 4).function("round", |x: i64| 10 * x);
    let engine = builder.constant("pi", 3).constant("max", 7).build();
    let source = "[RAND(), ROUND(2), PI, PI(), MAX(1, 2), Sqrt(9)]";
    assert_eq!(shown(engine.eval(source)), "[4, 20, 3, 3, 2, 3]");
    let mut session = engine.session();
    session.eval("rand = 1").unwrap();
    assert_eq!(shown(session.eval("RAND()")), "4");
}

#[test]
fn a_formula_warns_of_a_step_as_it_is_written() {
    let strict = Engine::builder().strict(true).build();
    assert!(strict.formula("floor(x, 2)", ["x"]).is_err());
    let formula = strict.formula("floor(x, step: 2) + FLOOR(x, 2) + round(17, 5)", ["x"]).unwrap();
    assert_eq!(formula.eval(&[3.5]).unwrap(), 19.0);
}

#[test]
fn a_later_builtin_is_free_where_a_formula_reads_it() {
    let free = |source| Engine::new().free_variables(source).unwrap();
    assert_eq!(free("range * digits + PI + sqrt(len)"), ["range", "digits", "PI"]);
    assert_eq!(free("sum(range(n)) + SQRT(x)"), ["n", "x"]);
}
