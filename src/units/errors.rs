//! The errors about units, which name dimensions in words.

use super::Unit;
use crate::error::{Error, ErrorKind};
use crate::number::Num;

/// What was to be done with two quantities.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Compare,
    Remainder,
    Convert,
    /// Whatever the builtin of this name does.
    Call(&'static str),
}

/// The error for operands, in `left` and in `right`, that do not measure the same thing.
#[cold]
pub(crate) fn mismatch(operation: Operation, left: &Unit, right: &Unit) -> Error {
    let (first, second) = (left.describe(), right.describe());
    let message = match operation {
        Operation::Add => format!("cannot add {first} and {second}"),
        Operation::Subtract => format!("cannot subtract {second} from {first}"),
        Operation::Compare => format!("cannot compare {first} and {second}"),
        Operation::Remainder => format!("cannot take the remainder of {first} by {second}"),
        Operation::Convert => format!("cannot convert {first} to {second}"),
        Operation::Call(name) => format!("`{name}` cannot mix {first} and {second}"),
    };
    let error = Error::new(ErrorKind::Type, message)
        .about_operand(0, format!("this is {first}"))
        .about_operand(1, format!("this is {second}"));
    let help = [advice(operation, left, right), left.as_variable().or_else(|| right.as_variable())];
    let help: Vec<_> = help.into_iter().flatten().collect();
    if help.is_empty() { error } else { error.with_help(help.join("; ")) }
}

fn advice(operation: Operation, left: &Unit, right: &Unit) -> Option<String> {
    let is = |unit: &Unit, symbol| Unit::parse(symbol).is_ok_and(|other| unit.is(&other));
    let measures = |unit: &Unit, symbol| Unit::parse(symbol).is_ok_and(|it| unit.matches(&it));
    let either = |test: &dyn Fn(&Unit, &Unit) -> bool| test(left, right) || test(right, left);
    let quotient = |symbol| {
        let is_it = |a: &Unit, b: &Unit| a.times(b, -1).is_ok_and(|it| measures(&it, symbol));
        either(&is_it)
    };
    let is_symbol = |unit: &Unit| is(unit, "C") || is(unit, "F");
    Some(if left.matches(right) {
        "`°C` and `°F` are readings on a scale; `Δ°C` and `Δ°F` are differences of two".to_owned()
    } else if either(&|a, b| is_symbol(a) && (is_symbol(b) || measures(b, "K"))) {
        "`C` is the coulomb and `F` the farad; temperatures are `°C` and `°F`, or `degC` and `degF`"
            .to_owned()
    } else if operation == Operation::Convert && left.is_plain() {
        "only a quantity converts: give the number its unit, as in `5 km -> mi`".to_owned()
    } else if left.is_plain() || right.is_plain() {
        let unit = if left.is_plain() { right } else { left };
        format!("give the number a unit, as in `1 {unit}`, or divide the quantity by `(1 {unit})`")
    } else if operation == Operation::Convert && left.is_reciprocal_of(right) {
        format!("each is the reciprocal of the other: write `1 / (...) -> {right}`")
    } else if let (Operation::Convert, [first, second]) = (operation, right.terms())
        && [first, second].iter().all(|it| it.power == 1 && left.matches(&it.named.into()))
    {
        let (first, second) = (first.named, second.named);
        format!(
            "a conversion gives one unit; for two, write `[floor(x -> {first}), x % (1 {first}) -> {second}]`"
        )
    } else if either(&|a, b| is(a, "oz") && measures(b, "L")) {
        "`oz` is a mass; the fluid ounce is `floz`".to_owned()
    } else if quotient("m/s^2") {
        "a mass times `gravity` is its weight; `lbf` and `kgf` are forces".to_owned()
    } else if quotient("kg/L") {
        "that takes a density, such as `1 g/mL` for water".to_owned()
    } else {
        return None;
    })
}

impl Unit {
    /// A reminder that a unit of one letter may be a variable that was never set.
    pub fn as_variable(&self) -> Option<String> {
        let named = self.alone().filter(|named| named.is_one_letter())?;
        let name = named.long_name();
        Some(format!("`{named}` is the {name} here: if it is meant as a variable, set it first"))
    }

    /// Help for a quantity in this unit where only a number will do.
    pub fn how_to_drop(&self) -> String {
        let help = match self.is_reading() {
            true => {
                format!("for its number, write `(x - 0 {self}) / (1 {})`", self.of_differences())
            }
            false => format!("dividing by a unit leaves a number, as in `x / (1 {self})`"),
        };
        self.as_variable().map_or(help.clone(), |more| format!("{help}; {more}"))
    }
}

/// `what` cannot be done to a reading in `unit`.
#[cold]
pub(super) fn reading(what: &str, unit: &Unit) -> Error {
    Error::new(ErrorKind::Type, format!("cannot {what} in {unit}")).with_help(format!(
        "a reading does not count from a true zero: convert it with `-> K`, or write a difference as `5 {}`",
        unit.of_differences()
    ))
}

#[cold]
pub(super) fn turns_or_radians(from: &Unit, to: &Unit) -> Error {
    let message =
        format!("cannot convert between `{from}` and `{to}`: the answer is open by a factor of 2π");
    Error::new(ErrorKind::Type, message).with_help(
        "a turn is one cycle but 2π radians. `rpm` converts to both, as in `50 Hz -> rpm -> rad/s`; \
         and an angle counts only inside a unit, as in `90 deg/s`",
    )
}

#[cold]
pub(super) fn degrees_or_radians(from: &Unit, to: &Unit) -> Error {
    let message = format!("cannot tell whether `{from}` counts degrees or radians, to give `{to}`");
    Error::new(ErrorKind::Type, message)
        .with_help("write the angle inside the unit, as in `45 deg/s`, or work in radians")
}

#[cold]
pub(super) fn broken_power(unit: &Unit, exponent: &Num) -> Error {
    let message = format!("cannot raise {} to the power {}", unit.describe(), exponent.brief());
    let help = format!("the powers in a unit must be whole; {}", unit.how_to_drop());
    Error::new(ErrorKind::Type, message).with_help(help)
}
