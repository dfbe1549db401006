//! Derivatives against their closed forms, at the points where differences cancel the most.

use calcscript::{Arithmetic, Engine};

use crate::random::Dice;

/// A function and its first two derivatives, all smooth for positive `x`.
const FACTORS: &[[&str; 3]] = &[
    ["x", "1", "0"],
    ["x^5", "5x^4", "20x^3"],
    ["1 / x", "-1 / x^2", "2 / x^3"],
    ["exp(-x)", "-exp(-x)", "exp(-x)"],
    ["ln(x)", "1 / x", "-1 / x^2"],
    ["sqrt(x)", "1 / (2 sqrt(x))", "-1 / (4x sqrt(x))"],
    ["sin(x)", "cos(x)", "-sin(x)"],
    ["cos(x)", "-sin(x)", "-cos(x)"],
    ["atan(x)", "1 / (1 + x^2)", "-2x / (1 + x^2)^2"],
    ["cosh(x)", "sinh(x)", "cosh(x)"],
];

/// Checks `found` against `expected`, after `definitions`, in the default arithmetic and in floats.
fn check(definitions: &str, found: &str, expected: &str) {
    for (arithmetic, tolerance) in [(Arithmetic::Bounded, "1e-29"), (Arithmetic::Float, "1e-4")] {
        let source = format!(
            "{definitions}; found = {found}; expected = {expected}
            if abs(found - expected) <= {tolerance} max(1, abs(expected)) then true else found"
        );
        let result = Engine::builder().arithmetic(arithmetic).build().eval(&source);
        let shown = result.map_or_else(|error| error.to_string(), |value| value.to_string());
        assert_eq!(shown, "true", "{arithmetic:?}: {source}");
    }
}

#[test]
fn turning_points_have_a_slope_of_zero() {
    for body in ["x^3 - 3x", "x exp(-x)", "x + 1 / x", "x - ln(x)", "(x - 1)^5 + 2"] {
        let slope = calcscript::eval(&format!("f(x) = {body}; f'(1)")).unwrap();
        assert_eq!(slope.to_string(), "0", "{body}");
    }
}

/// The `k`th derivative at `a` of a polynomial in `x - a` is `k!` times a coefficient. Half of the
/// coefficients are 0, which makes `a` a root, a turning point or an inflection.
#[test]
fn polynomials_agree_with_their_coefficients() {
    let mut dice = Dice(1);
    for _ in 0..60 {
        let point = dice.pick(&["0", "1", "-2", "3", "1/2", "-7/3", "0.1"]);
        let coefficients: Vec<i64> =
            (0..6).map(|_| dice.below(2) as i64 * (dice.below(19) as i64 - 9)).collect();
        // Multiplied out, so that the terms cancel as they do in what people write.
        let terms = (0..6).map(|power| {
            let parts = (power..6).map(|k| {
                format!("({}) ncr({k}, {power}) (-({point}))^{}", coefficients[k], k - power)
            });
            format!("({}) x^{power}", parts.collect::<Vec<_>>().join(" + "))
        });
        let definition = format!("f(x) = {}", terms.collect::<Vec<_>>().join(" + "));
        let order = 1 + dice.below(3);
        let found = format!("f{}({point})", "'".repeat(order));
        check(&definition, &found, &format!("{order}! ({})", coefficients[order]));
    }
}

/// Taking a term of its Taylor series from a product makes any point a special one.
#[test]
fn products_of_builtins_agree_with_the_product_rule() {
    let mut dice = Dice(2);
    for _ in 0..12 {
        let ([u, du, ddu], [v, dv, ddv]) = (dice.pick(FACTORS), dice.pick(FACTORS));
        let a = dice.pick(&["1", "2", "1/2", "5/3"]);
        let product = format!(
            "p(x) = ({u}) * ({v}); slope(x) = ({du}) * ({v}) + ({u}) * ({dv})
            bend(x) = ({ddu}) * ({v}) + 2 ({du}) * ({dv}) + ({u}) * ({ddv})"
        );
        for (body, primes, expected) in [
            (format!("p(x) - p({a})"), "'", format!("slope({a})")),
            (format!("p(x) - slope({a}) x"), "'", "0".to_owned()),
            (format!("p(x) - slope({a}) x"), "''", format!("bend({a})")),
            (format!("p(x) - bend({a}) x^2 / 2"), "''", "0".to_owned()),
        ] {
            check(&format!("{product}; f(x) = {body}"), &format!("f{primes}({a})"), &expected);
        }
    }
}
