//! The errors that arithmetic and functions share.

use crate::error::{Error, ErrorKind};
pub use crate::number::ball::overflow;
use crate::number::tower::{Num, Settings};

/// "`function` takes `takes`, not `argument`".
#[cold]
pub fn domain(function: &str, takes: &str, argument: &Num) -> Error {
    Error::new(ErrorKind::Domain, format!("`{function}` takes {takes}, not {}", argument.brief()))
}

/// `function` is infinite at `argument`.
#[cold]
pub fn pole(function: &str, takes: &str, argument: &Num) -> Error {
    let message = format!("`{function}` has a pole at {}: it takes {takes}", argument.brief());
    Error::new(ErrorKind::Domain, message)
}

#[cold]
pub fn division_by_zero() -> Error {
    Error::new(ErrorKind::DivisionByZero, "division by zero")
}

/// An inexact number below 2^`magnitude` is too large for its units digit to be found.
#[cold]
pub fn no_units_digit(what: &str, magnitude: i64) -> Error {
    let needed = (magnitude as f64 * std::f64::consts::LOG10_2) as u64 + 10;
    let message =
        format!("{what} is inexact, and has too many digits before its units for them to be found");
    let help = match needed <= Settings::MOST_DIGITS.into() {
        true => format!("raise the digits setting (`--digits {needed}`), or keep it exact"),
        false => "keep it exact: no digits setting is high enough".to_owned(),
    };
    Error::new(ErrorKind::Precision, message).with_help(help)
}

const USES_OF_INFINITY: &str = "`inf` can be negated, compared, and given to `min`, `max`, \
    `integrate` and `normcdf`; with `--float` it follows IEEE 754";

#[cold]
pub fn arithmetic_on_infinity() -> Error {
    Error::new(ErrorKind::Domain, "cannot calculate with `inf`").with_help(USES_OF_INFINITY)
}

#[cold]
pub fn not_finite(x: &Num) -> Error {
    Error::new(ErrorKind::Domain, format!("{} is not a finite number", x.brief()))
        .with_help(USES_OF_INFINITY)
}
