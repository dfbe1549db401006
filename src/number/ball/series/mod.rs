//! The kernel of the elementary functions: Taylor series in fixed point on plain limbs.
//!
//! `horner` makes a short sum, and `splitting` any other.

mod horner;
mod splitting;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::{Ball, Magnitude};

/// A power series that starts with 1. Its slope is at most 1 wherever it may be used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Series {
    /// `(e^x - 1) / x`.
    Exp,
    /// `sin(t) / t`, at `x = -t^2`.
    Sin,
    /// `cos(t)`, at `x = -t^2`.
    Cos,
    /// `ln(1 + t) / t`, at `x = -t`.
    Log,
    /// `atan(t) / t`, at `x = -t^2`.
    Atan,
}

/// The unit in which sizes are counted, as a part of a bit.
const BIT: i64 = 1 << 20;

impl Series {
    /// Coefficient `k` over coefficient `k - 1`, as a numerator and a denominator.
    #[inline(always)]
    const fn ratio(self, k: u64) -> (u64, u64) {
        match self {
            Series::Exp => (1, k + 1),
            Series::Sin => (1, 2 * k * (2 * k + 1)),
            Series::Cos => (1, 2 * k * (2 * k - 1)),
            Series::Log => (k, k + 1),
            Series::Atan => (2 * k - 1, 2 * k + 1),
        }
    }

    pub fn greatest_argument(self) -> f64 {
        if matches!(self, Series::Log | Series::Atan) { 0.25 } else { 0.625 }
    }

    /// At least how much smaller coefficient `k` is than the one before, in units of `BIT`.
    #[inline(always)]
    const fn decay(self, k: u64) -> i64 {
        match self.ratio(k) {
            (1, denominator) => rough_log2(denominator as i64 as f64),
            _ => 0,
        }
    }

    /// The sum, at the precision of `x`.
    pub fn at(self, x: &Ball, budget: &Budget) -> Result<Ball> {
        let (bits, bound) = (x.precision(), x.upper_bound());
        if bound.to_f64() > self.greatest_argument() {
            return Ok(Ball::int(1, bits).widened(Magnitude::INFINITE));
        }
        if x.exponent < -(bits as i64) {
            return Ok(Ball::int(1, bits).widened(bound));
        }
        // The rough logarithm is low by less than an eighth.
        let shrink = -x.exponent * BIT - rough_log2(x.leading_fraction()) - BIT / 8;
        let short = match x.length {
            3 => horner::sum::<3, 4>(self, x, shrink, budget)?,
            4 => horner::sum::<4, 5>(self, x, shrink, budget)?,
            5 => horner::sum::<5, 6>(self, x, shrink, budget)?,
            _ => None,
        };
        short.map_or_else(|| splitting::sum(self, x, shrink, budget), Ok)
    }
}

/// `log2 x` in units of `BIT`, by reading the bits of a float as a number. It is never too high.
#[inline(always)]
const fn rough_log2(x: f64) -> i64 {
    (x.to_bits() >> 32) as i64 - 1023 * BIT
}
