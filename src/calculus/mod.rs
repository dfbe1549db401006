//! Derivatives, roots and integrals of a function that is known only by its values.
//!
//! Start with `sampled`, which calls the function at whatever precision gives a narrow enough
//! ball. Each method checks its own answer, and fails rather than give digits that it could not
//! confirm. With hardware floats there is no precision to raise, and the answer is rounded to the
//! digits that were confirmed.
//!
//! A *size* here is `log2` of an absolute value, as an `f64`: minus infinity for zero.

mod derivative;
mod integrate;
mod sampled;
mod solve;

use std::f64::consts::LOG10_2;

pub(crate) use derivative::derivative;
pub(crate) use integrate::integrate;
pub(crate) use sampled::{Nesting, SampledFunction};
pub(crate) use solve::{solve_between, solve_near};

use crate::number::Num;
use crate::number::Real;
use crate::number::ball::{Ball, Complex, Magnitude};
use crate::number::float;

/// The size of zero.
const NOTHING: f64 = f64::NEG_INFINITY;

/// The bits of an `f64`, and the fewest of them that make an answer: about four digits.
const HARDWARE_BITS: usize = f64::MANTISSA_DIGITS as usize;
const LEAST_HARDWARE_BITS: usize = 14;

fn power_of_two(exponent: i64, bits: usize) -> Ball {
    Ball::int(1, bits).scaled(exponent)
}

/// A point, for a message.
fn brief(x: &Ball) -> String {
    Num::Real(Real::point(x)).brief()
}

/// Hardware floats with only the decimal places that `error` leaves alone.
fn with_sure_digits(value: &Complex, error: Magnitude) -> Num {
    let last_place = ((error.log2() + 1.0) * LOG10_2).ceil();
    let round = |part: &Ball| match (part.log2() * LOG10_2).floor() - last_place + 1.0 {
        digits @ 1.0.. => Num::Float(float::siground(part.to_f64(), digits.min(17.0))),
        _ => Num::Float(0.0),
    };
    Num::complex(round(&value.re), round(&value.im))
}
