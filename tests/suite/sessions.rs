//! What a session keeps, undoes and frees.

use std::sync::Arc;

use calcscript::{Engine, ErrorKind, Format, Limit, Limits, Session, Value};

use crate::support::{BACKENDS, Console};

fn sessions() -> impl Iterator<Item = Session> {
    BACKENDS.iter().map(|backend| Engine::builder().backend(*backend).build().session())
}

fn variables(session: &Session) -> String {
    session
        .variables()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn only_top_level_variables_that_were_set_are_kept() {
    for mut session in sessions() {
        session
            .eval("a = 1; { b = 2; a = 3 }; if false then c = 4; for k in 0..2 then d = k")
            .unwrap();
        assert_eq!(variables(&session), "a = 3");
        session.eval("if false then a = 9").unwrap();
        assert_eq!(variables(&session), "a = 3");
    }
}

#[test]
fn a_failed_input_changes_nothing() {
    let changes = [
        "n = 2; fresh = 3",
        "short[0] = 9; push(short, 4); pop(short); pop(short)",
        "long[5] = 9; push(long, 1); pop(long); pop(long)",
        "for k in 0..100 then long[k] = k; push(long, 1); long[0] = 7",
        "long *= 2; short += 1",
        "nested[0][0] = nested; remember()",
    ];
    for mut session in sessions() {
        session.eval("n = 1; short = [1, 2]; long = [1; 100]; nested = [[0]]; remember() = push(short, 0)").unwrap();
        let before = variables(&session);
        for change in changes.iter().chain(&changes) {
            assert_eq!(
                session.eval(&format!("{change}; 1 / 0")).unwrap_err().kind(),
                ErrorKind::DivisionByZero
            );
            assert_eq!(variables(&session), before, "{change}");
        }
        session.eval("remember()").unwrap();
        assert_eq!(session.get("short").unwrap().to_string(), "[1, 2, 0]");
    }
}

#[test]
fn a_preview_shows_a_result_and_leaves_no_trace() {
    let mut console = Console::new(Engine::builder());
    console.show("a = [1, 2]").unwrap();
    let limits = Limits::default().steps(100);
    assert_eq!(
        console.session.preview("print(1); b = 5; a += b", limits).unwrap().to_string(),
        "[6, 7]"
    );
    assert_eq!(
        console.session.preview("loop push(a, 0)", limits).unwrap_err().kind(),
        ErrorKind::Limit(Limit::Steps)
    );
    assert_eq!((variables(&console.session).as_str(), console.printed().len()), ("a = [1, 2]", 0));
}

#[test]
fn an_error_points_into_the_text_that_defined_the_function() {
    for mut session in sessions() {
        session.eval_named("first", "invert(x) = 1 / x").unwrap();
        session.eval_named("second", "\nouter(x) = invert(x - 1)").unwrap();
        let error = session.eval("2 + outer(1)").unwrap_err();
        assert_eq!((error.source_name(), error.position()), (Some("first"), Some((1, 17))));
        let calls: Vec<_> = error
            .calls()
            .iter()
            .map(|call| (call.function(), call.source_name(), call.position()))
            .collect();
        assert_eq!(calls, [("invert", "second", (2, 12)), ("outer", "input", (1, 5))]);
    }
}

#[test]
fn the_host_sets_and_calls() {
    for mut session in sessions() {
        session.set("xs", vec![0.1, 0.2]).unwrap();
        session.eval("total(extra = 0) = sum(xs) + extra").unwrap();
        assert_eq!(session.call("total", []).unwrap().to_string(), "0.3");
        assert_eq!(session.call("hypot", [3.into(), 4.into()]).unwrap().to_string(), "5");
        let failures = [
            session.call("nothing", []).unwrap_err(),
            session.call("xs", []).unwrap_err(),
            session.call("total", [1.into(), 2.into()]).unwrap_err(),
            session.set("pi", 3).unwrap_err(),
            session.set("2x", 3).unwrap_err(),
        ];
        use ErrorKind::*;
        assert_eq!(
            failures.map(|error| error.kind()),
            [UnknownName, Type, ArgumentCount, Redefinition, Syntax]
        );
    }
}

#[test]
fn settings_change_between_inputs() {
    for mut session in sessions() {
        session.eval("f(x) = sin(x); circle_area() = pi").unwrap();
        session.set_degrees(true);
        session.set_digits(50);
        let mut shown = |source| session.eval(source).unwrap().to_string();
        assert_eq!(
            [shown("f(30)"), shown("circle_area()")],
            ["0.5", "3.1415926535897932384626433832795028841971693993751"]
        );
        session.set_format(Format::Fraction);
        assert_eq!(session.eval("f(30)").unwrap().to_string(), "1/2");
    }
}

#[test]
fn a_function_runs_on_another_engine() {
    for (mut from, mut to) in sessions().zip(sessions().collect::<Vec<_>>().into_iter().rev()) {
        to.set("f", from.eval("k = 3; f(x) = if x == 0 then k else f(x - 1) + 1; f").unwrap())
            .unwrap();
        drop(from);
        assert_eq!(to.eval("f(4)").unwrap().to_string(), "7");
    }
}

#[test]
fn memory_is_limited_across_inputs_but_dropped_results_do_not_count() {
    let mut session =
        Engine::builder().limits(Limits::default().memory_bytes(1 << 20)).build().session();
    for _ in 0..50 {
        session.eval("[0; 20000]").unwrap();
    }
    let outcomes: Vec<bool> =
        (0..5).map(|k| session.eval(&format!("a{k} = [0; 20000];")).is_ok()).collect();
    assert_eq!(outcomes, [true, true, true, false, false]);
    session.eval("a0 = 0").unwrap();
    session.eval("a4 = [0; 20000];").unwrap();
}

fn small_session() -> Session {
    Engine::builder().limits(Limits::default().memory_bytes(1 << 20)).build().session()
}

#[test]
fn functions_and_names_count_towards_memory_while_they_are_kept() {
    let body = ["x"; 500].join(" + ");
    let function = |k| format!("f{k}(x) = {body}");
    let names = |k| (0..500).map(|j| format!("v{k}_{j} = 0;")).collect();
    let inputs: [&dyn Fn(u32) -> String; 2] = [&function, &names];
    for input in inputs {
        let mut session = small_session();
        for _ in 0..40 {
            session.eval(&input(0)).unwrap();
        }
        let error = (1..40).find_map(|k| session.eval(&input(k)).err()).unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::Memory));
        assert_eq!(session.eval("1 + 1").unwrap().to_string(), "2");
    }
}

#[test]
fn what_it_takes_to_undo_an_input_counts_towards_memory() {
    let mut session = small_session();
    session.eval("a = [0; 40000];").unwrap();
    let error = session.eval("for k in 0..40000 then a[k] = 1").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Memory));
    assert_eq!(session.eval("for k in 0..100 then a[k] += 1; sum(a)").unwrap().to_string(), "100");
}

/// Whether a host function that `script` puts in a cycle is let go of when `hold` is done.
fn frees(script: &str, hold: impl FnOnce(&Engine, &str)) -> bool {
    let witness = Arc::new(());
    let captured = Arc::clone(&witness);
    hold(
        &Engine::builder().function("witness", move || Arc::strong_count(&captured)).build(),
        script,
    );
    Arc::strong_count(&witness) == 1
}

#[test]
fn cycles_are_freed_with_their_run_their_session_or_the_last_value() {
    let scripts = [
        "a = [witness]; push(a, a); 1",
        "a = [witness]; push(a, a); a",
        "a = [witness, 0]; f() = a; a[1] = f; f",
        "a = [witness]; b = [a]; push(a, b); [a; 3]",
    ];
    for script in scripts {
        assert!(frees(script, |engine, script| drop(engine.eval(script).unwrap())), "{script}");
        assert!(
            frees(script, |engine, script| drop(
                engine.eval(&format!("{script}; 1 / 0")).unwrap_err()
            )),
            "{script}"
        );
        let outlives_session = |engine: &Engine, script: &str| {
            let value = engine.session().eval(script).unwrap();
            assert!(!value.to_string().contains("[]"));
        };
        let moves_to_session = |engine: &Engine, script: &str| {
            let mut session = engine.session();
            session.set("kept", engine.eval(script).unwrap()).unwrap();
            assert!(!session.get("kept").unwrap().to_string().contains("[]"));
        };
        let passes_through_run = |engine: &Engine, script: &str| {
            let wrapped: Value = engine
                .compile_with("[x]", ["x"])
                .unwrap()
                .run([engine.eval(script).unwrap()])
                .unwrap();
            assert!(!wrapped.to_string().contains("[]"));
        };
        assert!(
            frees(script, outlives_session)
                && frees(script, moves_to_session)
                && frees(script, passes_through_run),
            "{script}"
        );
    }
}

#[test]
fn garbage_cycles_do_not_use_up_the_memory_limit() {
    let engine = Engine::builder().limits(Limits::default().memory_bytes(1 << 20)).build();
    let source = "kept = [0]; push(kept, kept); for k in 0..2000 { a = [0; 500]; a[0] = a }; kept";
    assert_eq!(engine.eval(source).unwrap().to_string(), "[0, [...]]");
}

#[test]
fn a_host_function_that_panics_changes_nothing() {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    for backend in BACKENDS {
        let builder = Engine::builder().backend(*backend);
        let mut session = builder.function("boom", || -> i64 { panic!("host") }).build().session();
        session.eval("a = [1, [2]]; n = 1; f() = { push(a, 3); a[1][0] = 9; boom() }").unwrap();
        let attempts: [fn(&mut calcscript::Session) -> calcscript::Result<_>; 3] = [
            |session| session.eval("n = 2; m = 0; pop(a); push(a, [0]); map([1], g(x) = f())"),
            |session| session.call("f", []),
            |session| session.preview("f()", calcscript::Limits::default()),
        ];
        for attempt in attempts {
            assert!(catch_unwind(AssertUnwindSafe(|| attempt(&mut session))).is_err());
            assert_eq!(session.eval("[a, n]").unwrap().to_string(), "[[1, [2]], 1]");
            assert!(session.get("m").is_none());
        }
    }
}
