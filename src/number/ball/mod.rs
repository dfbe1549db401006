//! Ball arithmetic: a midpoint with a radius that is a true bound on its error.
//!
//! Every function here keeps one invariant: the output ball holds the function's value at every
//! point of the input balls. A ball that is too wide to be of use gets an infinite radius, and
//! still has the best midpoint that could be found.
//!
//! Start with `midpoint` for the representation and `arithmetic` for the operators. `limbs` is
//! the integer arithmetic beneath them, and `series` the fixed-point kernel that `elementary`
//! calls once `tables` have made an argument small. `special` is plain formulas over balls.
//! `polynomial` encloses a polynomial's roots, and `symmetric` a symmetric matrix's eigenvalues.
//!
//! An operator rounds to the greater precision of its operands, and charges nothing: the caller
//! pays by `cost`. A function keeps its argument's precision, and charges its own work.

mod arithmetic;
mod complex;
pub mod constants;
mod convert;
pub mod cost;
pub mod elementary;
mod limbs;
mod magnitude;
mod midpoint;
pub mod polynomial;
mod series;
mod short;
pub mod special;
pub mod symmetric;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use complex::Complex;
pub(crate) use magnitude::Magnitude;
pub(crate) use midpoint::{Ball, LEAST_PRECISION, ZERO_EXPONENT, whole_limbs};

use crate::error::{Error, ErrorKind};

#[cold]
pub fn overflow() -> Error {
    Error::new(ErrorKind::Overflow, "overflow: the result is beyond 10^(10^9)")
        .with_help("work with its logarithm")
}
