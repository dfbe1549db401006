//! Native code against the tree walker.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use calcscript::{Arithmetic, Backend, Engine, EngineBuilder, ErrorKind, Limit, Limits};

use crate::backends::{compare_generated, observe};
use crate::support::{Console, on_small_stack};

#[test]
fn generated_programs_behave_alike_when_compiled_at_once() {
    compare_generated(Backend::JitAtOnce, 90, |source| source);
}

/// The later rounds run code that is specialised on what the first one met.
#[test]
fn generated_programs_behave_alike_when_compiled_after_a_round() {
    compare_generated(Backend::JitAfterOnce, 60, |source| {
        format!("for pass in 0..5 {{ print({{ {source} }}) }}")
    });
}

/// Gives the kind of the last input's error.
fn agree(builder: &EngineBuilder, backend: Backend, inputs: &[&str]) -> Option<ErrorKind> {
    let mut consoles =
        [Backend::Tree, backend].map(|backend| Console::new(builder.clone().backend(backend)));
    inputs.iter().fold(None, |_, source| {
        let [tree, native] = consoles.each_mut().map(|console| observe(console, source));
        assert_eq!(native, tree, "{source}");
        tree.1
    })
}

#[test]
fn kinds_may_change_under_native_code() {
    let scripts: &[&[&str]] = &[
        &["x = 1; for k in 0..70 then x = 2x + 1; x"],
        &["t = 0; for x in [1, 2, 3, 0.5, 4, 2^70, 5, [1], 6] then t += x; t"],
        &["f(x) = x / 2; map([2, 4, 6, 7, 8, 0.5, -9223372036854775808, 10], f)"],
        &["a = [1]; for k in 0..9 { a = [a, k] }; while len(a) > 1 then a = a[0]; a"],
        &[
            "a = [0; 6]; for k in 0..6 { a[k] = if k == 4 then \"t\" else k }; for k in 0..6 then a[k] = 1",
        ],
        &["a = [1, 2, 3, 4, 5, 6, 7]; for x in a { print(x); if x == 3 then pop(a) }"],
        &[
            "n = [1]; t = \"a\"; u = 0.5; f(k, d = 2) = if k == 0 then [n, t, u, f] else f(k - 1); f(6)",
        ],
        &[
            "by(n) = f(x) = x + n; g(x) = -x; sum f in [by(1), by(2), by(3), g, abs, g, by(4)] of f(5)",
        ],
        &["a = [[1], [2], 3]; for k in 0..9 { t = a[k % 3]; a[k % 3] = a[0]; a[0] = t }; a"],
        &[
            "a = []; for k in 0..9 { push(a, [k]); push(a, \"t\"); if k % 2 == 0 then print(pop(a)) }",
        ],
        &["first(u, a) = { a[0] = [0]; u }; a = [[5]]; for k in 0..6 then print(first(a[0], a))"],
        &[
            "inner(x) = 2x; outer(x, d = 1) = inner(x) + d; for x in [1, 2, 3, 2^62, 0.5] then print(outer(x))",
        ],
        &["by(n) = x => x + n; for n in [1, 2, 3, 4, 0.5, [1], 2] { f = by(n); print(f(1)) }"],
        &[
            "a = (); for k in 0..6 { a = [k, a] }; while a != () { print(a[0] == (), a == ()); a = a[1] }",
        ],
        &["f(x) = x + 1", "g(h, x) = h(x)", "e1(x) = 2x; sum k in 0..6 of g(e1, f(k))"],
    ];
    for inputs in scripts {
        assert_eq!(agree(&Engine::builder(), Backend::JitAfterOnce, inputs), None, "{inputs:?}");
    }
}

#[test]
fn machine_numbers_agree_at_their_edges() {
    let edges = "edges = [1, 7, -7, 0, -1, 9, 2^53, 2^53 + 1, 2^63 - 1, -2^63, 2.5, -0.5, 1e300 + 0.5, 0 / 0]";
    let formulas = [
        "[a + b, a - b, a * b, a / b, a % b]",
        "[a < b, a == b, a != b, a >= b]",
        "[-a, abs(a), floor(a), a^2, a / 4, a % 4]",
        "[min(a, b), max(a, b), div(a, b), mod(a, b)]",
        "[ceil(a), round(a), trunc(a), sqrt(a), ln(a), hypot(a, b), a^(b % 5)]",
    ];
    let builder = Engine::builder().arithmetic(Arithmetic::Float);
    for formula in formulas {
        let table =
            format!("f(a, b) = {formula}; for a in edges {{ map(edges, g(b) = print(f(a, b))) }}");
        assert_eq!(agree(&builder, Backend::JitAfterOnce, &[edges, &table]), None, "{formula}");
    }
}

#[test]
fn floors_of_exact_quotients_agree() {
    let table = "edges = [7, 2, -7, 1, -1, 2^32 + 1, 2^63 - 1, -2^63, 0.5]
        for a in edges { for b in edges { print(floor(a / b)) } }";
    assert_eq!(agree(&Engine::builder(), Backend::JitAfterOnce, &[table]), None);
}

#[test]
fn a_cycle_made_by_native_code_is_collected() {
    let limits = Limits::default().memory_bytes(2 << 20);
    let engine = Engine::builder().backend(Backend::JitAfterOnce).limits(limits).build();
    let source = "for k in 0..1000 { a = [0; 500]; a[0] = a; b = [0; 500]; pop(b); push(b, b) }";
    assert!(engine.eval(source).is_ok());
}

#[test]
fn native_code_is_not_run_in_the_other_arithmetic() {
    let builder = Engine::builder().backend(Backend::JitAfterOnce);
    let mut floats = builder.clone().arithmetic(Arithmetic::Float).build().session();
    floats.eval("third(k) = k / 3; sum k in 0..9 of third(3k + 1)").unwrap();
    let mut exact = builder.build().session();
    exact.set("third", floats.get("third").unwrap()).unwrap();
    assert_eq!(exact.eval("denominator(third(1))").unwrap().to_string(), "3");
}

#[test]
fn a_failure_lists_the_native_calls_and_undoes_their_changes() {
    let inputs = [
        "a = [0; 200]",
        "down(n, k) = if n == 0 then a[k] = 1 / (9 - k) else down(n - 1, k); for k in 0..20 then down(3, k)",
    ];
    let kind = agree(&Engine::builder(), Backend::JitAfterOnce, &inputs);
    assert_eq!(kind, Some(ErrorKind::DivisionByZero));
}

#[test]
fn limits_hold_in_hot_code() {
    on_small_stack(|| {
        let down = "down(n) = if n == 0 then 0 else 1 + down(n - 1)";
        let table = [
            (Limits::default().steps(9_999), "n = 0; loop { n += 1 }".into(), Some(Limit::Steps)),
            (Limits::default().steps(20_000), "sum k in 0..10000 of abs(k)".into(), None),
            (Limits::default().call_depth(9_000), format!("{down}; down(8999)"), None),
            (
                Limits::default().call_depth(9_000),
                format!("{down}; down(9000)"),
                Some(Limit::CallDepth),
            ),
        ];
        for (limits, source, limit) in table {
            let kind = agree(&Engine::builder().limits(limits), Backend::Jit, &[&source]);
            assert_eq!(kind, limit.map(ErrorKind::Limit), "{source}");
        }
        let limits = Limits::default().time(Duration::from_millis(200));
        let engine = Engine::builder().backend(Backend::Jit).limits(limits).build();
        assert_eq!(engine.eval("loop {}").unwrap_err().kind(), ErrorKind::Limit(Limit::Time));
    });
}

/// The machine takes over in a loop, beneath calls and in a callback, and may fail afterwards.
#[test]
fn a_run_without_memory_for_compiling_goes_on_in_the_machine() {
    let builder = Engine::builder().limits(Limits::default().memory_bytes(24 << 10));
    let table = [
        ("t = 0; for k in 0..9000 { t += k % 7 }; t", None),
        ("fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2); fib(19)", None),
        ("sum pass in 0..60 of fold(0..100, pass, (t, k) => t + k % 7)", None),
        (
            "f(n) = sum k in 0..n of div(k, 5000 - k); g(n) = 1 + f(n); g(9000)",
            Some(ErrorKind::DivisionByZero),
        ),
    ];
    on_small_stack(move || {
        for (source, kind) in table {
            assert_eq!(agree(&builder, Backend::Jit, &[source]), kind, "{source}");
        }
    });
}

#[test]
fn native_code_frees_what_it_drops() {
    let limits = Limits::default().memory_bytes(2 << 20);
    let engine = Engine::builder().backend(Backend::JitAfterOnce).limits(limits).build();
    let source = "first(a) = a[0]; keep(a) = f() = a
        sum k in 0..1000 { a = [[k; 500]]; row = first(a); g = keep(row); b = g(); for x in [b] then a = x; a[0] }";
    assert_eq!(engine.eval(source).unwrap().to_string(), "499500");
}

#[test]
fn a_host_function_may_panic_beneath_native_code() {
    let check = |k: i64| if k < 7 { k } else { panic!("host") };
    let builder = Engine::builder().backend(Backend::JitAfterOnce).function("check", check);
    let mut session = builder.build().session();
    session.eval("a = [0]").unwrap();
    let attempt = || session.eval("f(k) = a[0] = check(k); for k in 0..9 then f(k)");
    assert!(catch_unwind(AssertUnwindSafe(attempt)).is_err());
    assert_eq!(session.eval("a").unwrap().to_string(), "[0]");
}

#[test]
fn threads_share_the_native_code_of_a_program() {
    let engine = Engine::builder().backend(Backend::Jit).build();
    let program =
        engine.compile_with("square(x) = x^2; sum k in 1..=n of square(k)", ["n"]).unwrap();
    std::thread::scope(|scope| {
        for n in 3000..3004_i64 {
            let program = &program;
            scope.spawn(move || {
                for _ in 0..10 {
                    let total = program.run([n.into()]).unwrap();
                    assert_eq!(i64::try_from(&total).unwrap(), n * (n + 1) * (2 * n + 1) / 6);
                }
            });
        }
    });
}

#[test]
fn an_engine_gets_the_jit_only_by_asking() {
    assert_eq!(Engine::new().backend(), Backend::Vm);
}
