//! Extreme numbers neither panic nor escape the untrusted limits, in any function or notation.

use calcscript::{Arithmetic, Engine, Format, Limits};
use proptest::prelude::*;

use crate::random::seeded;

#[rustfmt::skip]
const PARTS: &[&str] = &[
    "0", "1", "-1", "0.5", "-3", "90", "approx(0)", "approx(1)", "e", "pi / 2", "-2^63", "3^900",
    "1e-900", "1.000000000001", "10^9", "approx(10)^999999999", "-approx(10)^-999999999", "1 / 0",
];

const ARITHMETICS: &[Arithmetic] = &[Arithmetic::Bounded, Arithmetic::Exact, Arithmetic::Float];

const OPERATORS: &[&str] = &["+", "-", "*", "/", "%", "^", "<<", ">>", "&", "==", "~==", "<"];

const GROUPS: &[&str] = &[
    "Circular",
    "Hyperbolic",
    "Angles",
    "Powers",
    "Complex",
    "Rounding",
    "Comparing",
    "Exactness",
];

fn numbers() -> impl Strategy<Value = String> {
    let part = || prop::sample::select(PARTS);
    prop_oneof![
        part().prop_map(|x| format!("({x})")),
        (part(), part()).prop_map(|(x, y)| format!("({x} + ({y}) i)")),
    ]
}

fn sources() -> impl Strategy<Value = String> {
    let functions = calcscript::builtins().filter(|builtin| GROUPS.contains(&builtin.group()));
    let call =
        (prop::sample::select(functions.collect::<Vec<_>>()), [numbers(), numbers(), numbers()])
            .prop_map(|(builtin, arguments)| {
                let count = builtin.signature().split(',').count();
                format!("{}({})", builtin.name(), arguments[..count].join(", "))
            });
    let operation = (numbers(), prop::sample::select(OPERATORS), numbers())
        .prop_map(|(a, operator, b)| format!("{a} {operator} {b}"));
    prop_oneof![2 => call, 1 => operation]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn each_ends_in_a_value_or_a_placed_error(
        source in sources(),
        arithmetic in prop::sample::select(ARITHMETICS),
        format in prop::sample::select(&[Format::Auto, Format::Decimal, Format::Words]),
        base in prop::sample::select(&[10, 10, 7]),
        degrees in any::<bool>(),
    ) {
        let limits = Limits::untrusted().time(None).steps(100_000);
        let engine = Engine::builder().limits(limits).arithmetic(arithmetic).degrees(degrees);
        let engine = engine.format(format).base(base).build();
        match engine.eval(&source).map(|value| engine.format(&value)) {
            Ok(Ok(shown)) => prop_assert!(!shown.is_empty()),
            Ok(Err(error)) => prop_assert!(error.to_string().contains("limit")),
            Err(error) => prop_assert!(error.span().is_some(), "{error}"),
        }
    }
}
