//! Integrals against their closed forms.

use calcscript::{Arithmetic, Engine};

use crate::random::Dice;

const TABLE: &str = include_str!("../../data/reference/integrals.tsv");

/// Checks that an integral is within a share of `expected`, or of 1 if that is 0.
fn check(arithmetic: Arithmetic, integral: &str, expected: &str, share: &str) {
    let source = format!(
        "found = {integral}; expected = {expected}; scale = if expected == 0 then 1 else expected
        if abs((found - expected) / scale) < {share} then true else found"
    );
    let result = Engine::builder().arithmetic(arithmetic).strict(true).build().eval(&source);
    let shown = result.map_or_else(|error| error.to_string(), |value| value.to_string());
    assert_eq!(shown, "true", "{arithmetic:?}: {integral}");
}

/// `benches/integrals` takes the whole table, with an optimised build.
#[test]
fn a_sample_of_the_table_has_no_wrong_digit() {
    for line in TABLE.lines().filter(|line| !line.starts_with('#')).step_by(6) {
        let fields: Vec<&str> = line.split('\t').collect();
        let [integrand, from, to, _, value] = fields[..] else { panic!("malformed: {line}") };
        let integral = format!("integrate(x => {integrand}, {from}, {to})");
        check(Arithmetic::Bounded, &integral, value, "1e-38");
    }
}

#[test]
fn a_pulse_a_thousandth_wide_is_found_anywhere() {
    let mut dice = Dice(3);
    for _ in 0..6 {
        let start = format!("{} / 100003", dice.below(99_000));
        let pulse = format!("x => x + (if 0 < x - {start} < 0.001 then 1 else 0)");
        let integral = format!("integrate({pulse}, 0, 1)");
        check(Arithmetic::Bounded, &integral, "0.501", "1e-38");
        check(Arithmetic::Float, &integral, "0.501", "1e-12");
    }
}
