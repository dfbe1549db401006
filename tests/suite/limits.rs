//! Each limit ends in its error, and nothing deep or long overflows a small stack.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use calcscript::{Engine, ErrorKind, InterruptHandle, Limit, Limits};

use crate::support::{BACKENDS, on_small_stack};

fn engines(limits: Limits) -> impl Iterator<Item = Engine> {
    BACKENDS.iter().map(move |backend| {
        Engine::builder().backend(*backend).limits(limits).on_print(|_| {}).build()
    })
}

fn outcome(engine: &Engine, source: &str) -> Result<String, ErrorKind> {
    engine.eval(source).and_then(|value| engine.format(&value)).map_err(|error| {
        assert!(
            !matches!(error.kind(), ErrorKind::Limit(_)) || error.to_string().contains("limit")
        );
        error.kind()
    })
}

#[test]
fn each_limit_admits_what_fits_and_refuses_what_does_not() {
    let default = Limits::default();
    let countdown = |n| format!("d(n) = if n == 1 then 1 else d(n - 1); d({n})");
    let table = [
        (Limit::Source, default.source_bytes(5), "1 + 1".into(), "1 + 10".into()),
        (Limit::Nesting, default.nesting(5), "((1))".into(), "((((((1))))))".into()),
        (Limit::CallDepth, default.call_depth(20), countdown(20), countdown(21)),
        (Limit::IntegerBits, default.integer_bits(1000), "2^990".into(), "2^1010".into()),
        (
            Limit::Memory,
            default.memory_bytes(100_000),
            "len([0; 5000])".into(),
            "len([0; 7000])".into(),
        ),
        (Limit::Output, default.printed_bytes(6), "[1, 2]".into(), "[1, 23]".into()),
        (
            Limit::Output,
            default.output_bytes(8),
            "print(123); print(456)".into(),
            "print(123); print(456); print()".into(),
        ),
        (
            Limit::Steps,
            default.steps(3000),
            "for k in 0..3000 {}".into(),
            "for k in 0..3001 {}".into(),
        ),
        (Limit::Steps, default.steps(20), countdown(20), countdown(21)),
    ];
    for (limit, limits, fits, too_much) in table {
        for engine in engines(limits) {
            assert!(outcome(&engine, &fits).is_ok(), "{fits}");
            assert_eq!(outcome(&engine, &too_much), Err(ErrorKind::Limit(limit)), "{too_much}");
        }
    }
}

#[test]
fn every_way_of_growing_meets_the_memory_limit() {
    let sources = [
        "a = []; loop push(a, 0)",
        "a = []; loop a = [a]",
        "f() = 0; loop { g = f; f() = g() }",
        r#"s = "ab"; loop s += s"#,
        "a = []; for k in 0..10^6 then push(a, 2^9000 + k)",
        "a = [1]; loop a = concat(a, a)",
        "[[0; 1000]; 1000]",
        "list(0..10^30)",
        "a = [1]; for k in 0..60 then a = [a, a]; a + 1",
        r#"s = "ab"; loop s = replace(s, "", s)"#,
        r#"a = [join(["x"; 999])]; for k in 0..60 then a = [a, a]; json(a)"#,
        r#"s = "["; for k in 0..19 then s += s; from_json(s)"#,
        r#"s = "{},"; for k in 0..16 then s += s; from_json("[" + s + "0]")"#,
        "f(n) = 1 + f(n + 1); f(0)",
        "f() = f(); f()",
        "f(n) = map([n], f); f(0)",
    ];
    for engine in engines(Limits::default().memory_bytes(3 << 20).call_depth(usize::MAX)) {
        for source in sources {
            assert_eq!(outcome(&engine, source), Err(ErrorKind::Limit(Limit::Memory)), "{source}");
        }
    }
}

const ENDLESS: [&str; 5] = [
    "loop {}",
    "sum(1..10^15)",
    "f(n) = if n == 0 then 0 else f(n - 1) + f(n - 1); f(99)",
    "factor((2^127 - 1)(2^107 - 1))",
    "a = [1]; for k in 0..80 then a = [a, a]; a",
];

#[test]
fn the_time_limit_reaches_into_builtins_and_printing() {
    for engine in
        engines(Limits::default().time(Duration::from_millis(20)).printed_bytes(usize::MAX))
    {
        for source in ENDLESS {
            assert_eq!(outcome(&engine, source), Err(ErrorKind::Limit(Limit::Time)), "{source}");
        }
    }
}

#[test]
fn an_interrupt_stops_a_run_and_not_the_next() {
    for engine in engines(Limits::default().printed_bytes(usize::MAX)) {
        let mut session = engine.session();
        session.eval("kept = 5").unwrap();
        for (source, handle) in ENDLESS
            .into_iter()
            .zip([engine.interrupt_handle(), session.interrupt_handle()].iter().cycle())
        {
            let stopped = AtomicBool::new(false);
            let error = std::thread::scope(|scope| {
                scope.spawn(|| {
                    while !stopped.load(Ordering::Relaxed) {
                        std::thread::sleep(Duration::from_millis(5));
                        handle.interrupt();
                    }
                });
                let result = session.eval(source).and_then(|value| session.format(&value));
                stopped.store(true, Ordering::Relaxed);
                result.unwrap_err()
            });
            assert_eq!(error.kind(), ErrorKind::Interrupted, "{source}");
            assert_eq!(session.eval("sum k in 0..2000 of kept").unwrap().to_string(), "10000");
        }
    }
}

#[test]
fn long_code_is_stopped_though_it_takes_no_step() {
    let shapes = [
        "x; ".repeat(2000),
        format!("x{}", " * 1".repeat(2000)),
        ["x"; 2000].join(" <= "),
        ["x > 0"; 1000].join(" && "),
        ["if x == 0 then x"; 1000].join(" else "),
        format!("if x == 0 {{ {} }}; ", "x; ".repeat(50)).repeat(50),
    ];
    for backend in BACKENDS {
        let handle = Arc::new(OnceLock::<InterruptHandle>::new());
        let shared = Arc::clone(&handle);
        let builder = Engine::builder().backend(*backend);
        let engine = builder.function("stop", move || shared.get().unwrap().interrupt()).build();
        handle.get_or_init(|| engine.interrupt_handle());
        for shape in &shapes {
            let source = format!("x = 1; stop(); {shape}");
            assert_eq!(outcome(&engine, &source), Err(ErrorKind::Interrupted), "{shape:.40}");
        }
    }
}

#[test]
fn polls_change_neither_values_nor_steps() {
    let terms = ["x"; 3000].join(" + ");
    for mut session in engines(Limits::default()).map(|engine| engine.session()) {
        let value = session.eval(&format!("sum x in 1..=4 of {terms}")).unwrap();
        assert_eq!((value.to_string().as_str(), session.steps()), ("30000", 4));
    }
    assert_eq!(calcscript::Formula::new(&terms, ["x"]).unwrap().eval(&[0.5]).unwrap(), 1500.0);
}

#[test]
fn a_long_comparison_does_not_search_for_cycles_at_every_pair() {
    let source = "ballast = [[]; 5000]; suspect = [0]; suspect[0] = ballast
        ring(n) = { first = [0]; a = first; for k in 1..n then a = [a]; first[0] = a; a }
        ring(401) == ring(409)";
    let engine = Engine::builder().limits(Limits::default().time(Duration::from_secs(30))).build();
    assert_eq!(outcome(&engine, source).unwrap(), "true");
}

#[test]
fn a_captured_name_counts_by_its_length() {
    let name = "n".repeat(20_000);
    let source = format!("{name} = 1; {}{name}", "f() = ".repeat(100));
    let engine = Engine::builder().limits(Limits::default().memory_bytes(1 << 20)).build();
    assert_eq!(outcome(&engine, &source), Err(ErrorKind::Limit(Limit::Memory)));
}

#[test]
fn display_cuts_off_at_the_limit() {
    let engine = Engine::builder().limits(Limits::default().printed_bytes(8)).build();
    assert_eq!(engine.eval("list(1..100)").unwrap().to_string(), "[1, 2, 3…");
    assert_eq!(engine.eval(r#""aéééééé""#).unwrap().to_string(), "aééé…");
}

fn gives(source: String, expected: impl Into<String>) {
    let expected = expected.into();
    on_small_stack(move || {
        for engine in engines(Limits::default()) {
            assert!(outcome(&engine, &source) == Ok(expected.clone()), "{:.80}", source);
        }
    });
}

#[test]
fn deep_source_runs() {
    let nest = |open: &str, core: &str, close: &str, levels| {
        [open.repeat(levels), core.into(), close.repeat(levels)].concat()
    };
    gives(format!("x = 1; {}", nest("x + x * (", "x", ")", 900)), "901");
    gives(format!("x = 1; {}", nest("(", "x", " + x + x + x + x + x + x + x + x)", 900)), "7201");
    gives(format!("x = true; {}", nest("x && (false || ", "x", ")", 900)), "true");
    gives(format!("f(x) = x + 1; {}", nest("f(", "0", ")", 900)), "900");
    gives(nest("[", "", "]", 900), nest("[", "", "]", 900));
    gives(nest("for k in 0..1 { ", "k", " }", 450), "()");
    gives(format!("x = 7; {}; f", nest("f() = ", "x", "", 450)), "<function: f>");
    gives(
        format!("d(n) = if n == 0 then 0 else {}; d(300)", nest("0 + (", "1 + d(n - 1)", ")", 400)),
        "300",
    );
}

#[test]
fn long_source_runs() {
    gives(format!("x = 1; {}", ["x"; 30_000].join(" + ")), "30000");
    gives(format!("x = true; {}", ["x"; 10_000].join(" && ")), "true");
    gives(format!("x = 1; {}", ["x"; 10_000].join(" <= ")), "true");
    let branches: Vec<_> = (0..2000).map(|k| format!("if x == {k} then {k}")).collect();
    gives(format!("x = 1999; {}", branches.join(" else ")), "1999");
}

#[test]
fn frames_of_any_size_run() {
    for count in [250, 300, 70_000] {
        let items = ["x"; 70_000][..count].join(",");
        gives(
            format!("g(x) = x; f(x) = sum([{items}, sum k in 0..3 of g(k) x]); f(1)"),
            (count + 3).to_string(),
        );
    }
}

#[test]
fn deep_recursion_runs() {
    gives("d(n) = if n == 0 then 0 else 1 + d(n - 1); d(90000)".into(), "90000");
    gives("d(n) = if n == 0 then 0 else 1 + map([n - 1], d)[0]; d(5000)".into(), "5000");
    on_small_stack(|| {
        for mut session in engines(Limits::default()).map(|engine| engine.session()) {
            session.eval("ping(other, n) = if n == 0 then 0 else 1 + other(ping, n - 1)").unwrap();
            session.eval("pong(other, n) = if n == 0 then 0 else 1 + other(pong, n - 1)").unwrap();
            assert_eq!(session.eval("ping(pong, 5000)").unwrap().to_string(), "5000");
        }
    });
}

#[test]
fn deep_values_are_compared_copied_printed_and_dropped() {
    let nested = "a = []; b = []; for k in 0..100000 { a = [a]; b = [b] }";
    gives(format!("{nested}; [a == b, len(str(a)), len([a; 2])]"), "[true, 200002, 2]");
    gives("f() = 0; for k in 0..100000 { g = [f]; f() = g }; 1".into(), "1");
    gives("a = [0]; a[0] = a; b = [[0]]; b[0][0] = b; [a == b, b]".into(), "[true, [[[...]]]]");
    gives("a = [1]; b = [1]; for k in 0..80 { a = [a, a]; b = [b, b] }; a == b".into(), "true");
    on_small_stack(|| {
        assert_eq!(
            outcome(&Engine::new(), "a = [0]; a[0] = a; -a"),
            Err(ErrorKind::Limit(Limit::CallDepth))
        )
    });
}

#[test]
fn a_run_inside_a_host_function_does_not_hide_the_gaps_in_memory() {
    let limits = calcscript::Limits::default().memory_bytes(4 << 20);
    let inner = || calcscript::eval("1").is_ok();
    let engine = calcscript::Engine::builder().limits(limits).function("inner", inner).build();
    let source = "keep = []; n = 1; room = 230000; while n < room { t = []; \
        for k in 0..div(room, n + 9) then push(t, [0; n]); \
        for k in 0..len(t) { if k % 8 == 7 then push(keep, t[k]) }; \
        t = []; inner(); n = 8 (n + 8); room -= div(room, 8) }";
    let error = engine.eval(source).unwrap_err();
    assert!(crate::support::report(&error).contains("gaps"), "{error}");
}
