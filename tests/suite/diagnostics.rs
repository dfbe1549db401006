//! The reports for mistakes that are found after parsing.

use calcscript::{Engine, Limits};

use crate::support::{BACKENDS, report};

fn reports(sources: &[&str]) -> String {
    let on_each_backend = BACKENDS.iter().map(|backend| {
        let engine = Engine::builder()
            .backend(*backend)
            .limits(Limits::default().call_depth(50).steps(1000))
            .build();
        sources
            .iter()
            .map(|source| report(&engine.eval(source).unwrap_err()))
            .collect::<Vec<_>>()
            .join("\n")
    });
    on_each_backend
        .reduce(|first, other| if first == other { first } else { panic!("{first}\n{other}") })
        .unwrap()
}

#[test]
fn names() {
    insta::assert_snapshot!(reports(&[
        "a = 1; c = 2; 4ac",
        "x = 1; x2",
        "x = 1; sinx",
        "radius = 2; pi raduis^2",
        "Sqr(4)",
        "arcsin(1)",
        "a = true; b = false; and(a, b)",
        "{ y = 2 }; y",
        "even(n) = n == 0 || odd(n - 1)",
        "if false then y = 1; y",
        "pi = 3",
        "f(a, a) = a",
        "return 3",
        "loop { f() = break }",
    ]));
}

#[test]
fn calls() {
    insta::assert_snapshot!(reports(&[
        "x = 2; x(3)",
        "a = [1]; a(0)",
        "f(a, b = 2a) = a + b; f()",
        "log(1, 2, 3)",
        "sqrt(\"four\")",
        "mean([1, true])",
        "x = 1; sin x",
        "scale(k) = f(x) = k x; scale(2)(3)",
        "invert(x) = 1 / x\ntotal(a) = sum(map(a, invert))\ntotal([2, 1, 0])",
        "assert(1 > 2, \"too small\")",
    ]));
}

#[test]
fn operands() {
    insta::assert_snapshot!(reports(&[
        "\"total: \" + 3",
        "f(x) = { x; }; f(1) * 2",
        "true == 1",
        "if 1 then 2 else 3",
        "[1, 2] + [1]",
        "a = [1, 2]; a[2]",
        "a = [1, 2]; a[1 / 2]",
        "for k in 10 {}",
        "n = 0; 5 % n",
    ]));
}

#[test]
fn limits() {
    insta::assert_snapshot!(reports(&[
        "f(n) = 1 + f(n + 1); f(0)",
        "n = 0; while n >= 0 { n += 1 }",
        "3^3^3^3",
        "[0; 10^11]"
    ]));
}
