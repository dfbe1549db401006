//! The table against pint, and against itself.

use std::collections::HashMap;

use num_rational::BigRational;

use super::names::every_unit;
use super::{Named, Quantity, Unit, UnitDefinition, constant, nearest, units};
use crate::limits::{Budget, Limits};
use crate::number::{Context, Num, Settings};

/// What tests/reference/units.py writes.
const PINT: &str = include_str!("../../tests/data/units/pint.txt");

#[test]
fn every_size_agrees_with_pint() {
    let cx = Context::new(Settings::default(), Budget::new(Limits::default()));
    let mut tested = Vec::new();
    for line in PINT.lines() {
        let [name, size, bases] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let ours = constant(name, &cx).map(Result::unwrap).unwrap_or_else(|| {
            Quantity::new(Num::Int(1), &Unit::parse(name).unwrap().of_differences())
        });
        let ours = ours.convert(&Unit::parse(bases).unwrap(), &cx).unwrap().number;
        let theirs = Num::from(size.parse::<BigRational>().unwrap());
        // pint has π to 50 digits, so a size with π in it agrees to the digits that we keep.
        assert!(ours.is_exact() == (size.len() < 70), "{line}");
        let ratio = ours.div(&theirs, &cx).unwrap().sub(&Num::Int(1), &cx).unwrap();
        let error = ratio.to_f64().unwrap().abs();
        assert!(if ours.is_exact() { ratio.is_zero() } else { error < 1e-32 }, "{line}: {error}");
        tested.push(UnitDefinition::find(name).unwrap().name());
    }
    let untested: Vec<_> = units().filter(|unit| !tested.contains(&unit.name())).collect();
    assert!(untested.is_empty(), "add {untested:?} to tests/reference/units.py");
}

#[test]
fn no_spelling_means_two_units() {
    let mut owners = HashMap::new();
    for unit in units() {
        for name in unit.names().chain(unit.symbols()).map(str::to_owned).chain(unit.plurals()) {
            let owner = *owners.entry(name.clone()).or_insert(unit.name());
            assert_eq!(owner, unit.name(), "{name}");
        }
    }
    for named in every_unit() {
        assert!(Named::find(&named.to_string()).is_some_and(|found| found.is(named)), "{named}");
    }
}

#[test]
fn likely_slips_are_no_units() {
    for name in ["a", "b", "c", "x", "ac", "at", "as", "ys", "dt", "ds", "dV", "RT", "Km", "KM"] {
        assert!(Named::find(name).is_none(), "{name}");
    }
}

#[test]
fn a_mistyped_unit_has_a_nearest_one() {
    for (typed, meant) in [
        ("kilomters", "kilometers"),
        ("Km", "km"),
        ("kgs", "kg"),
        ("m2", "m^2"),
        ("KB", "kB"),
        ("mhp", "mph"),
    ] {
        assert_eq!(nearest(typed, false)[0], meant);
    }
    assert!(nearest("width", false).is_empty() && nearest("ac", false).is_empty());
}

#[test]
fn text_reads_back_or_is_refused() {
    for text in ["km", "m/s^2", "J/(kg K)", "s^-1 m^-2", "lbf*in/s", "Δ°C/min"] {
        assert_eq!(Unit::parse(text).unwrap().to_string(), text);
    }
    for text in
        ["", "m/", "/s", "m^", "m^x", "m/(s", "m)", "(m)", "m/m", "m^101", "m/(s/(K))", "m**s"]
    {
        assert!(Unit::parse(text).is_err(), "{text}");
    }
}
