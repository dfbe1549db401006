//! Derivatives, roots and integrals of a function that is known only by its values.
//!
//! Each method calls the function at a raised precision, checks its own answer, and fails rather
//! than give digits that it could not confirm. With hardware floats there is no precision to
//! raise, and the answer is rounded to the digits that were confirmed.
//!
//! A *size* here is `log2` of an absolute value, as an `f64`: minus infinity for zero.

mod derivative;
mod floats;
mod integrate;
mod solve;
mod subject;

use std::f64::consts::LOG10_2;

pub(crate) use derivative::derivative;
pub(crate) use integrate::integrate;
pub(crate) use solve::{solve_between, solve_near};
pub(crate) use subject::Subject;

use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::float;
use crate::number::tower::Num;

/// The size of zero.
const NOTHING: f64 = f64::NEG_INFINITY;

/// The fewest bits that make an answer with hardware floats: about four digits.
const LEAST_HARDWARE_BITS: f64 = 14.0;

fn size(x: &Real) -> f64 {
    if x.is_zero() { NOTHING } else { x.rough_log2() }
}

/// The size of the sum of two positive numbers.
fn add_sizes(a: f64, b: f64) -> f64 {
    let (small, large) = (a.min(b), a.max(b));
    if (large - small).is_finite() { large + (1.0 + (small - large).exp2()).log2() } else { large }
}

fn power_of_two(exponent: i64, bits: usize) -> Real {
    real::int(1, bits).scaled(exponent)
}

/// A point, for a message.
fn brief(x: &Real) -> String {
    crate::number::calculus::floats::point(x.rounded(x.precision().max(128))).brief()
}

/// Hardware floats with only the decimal places that an error of this size leaves alone.
fn with_sure_digits(value: &Pair, error: f64) -> Num {
    let last_place = ((error + 1.0) * LOG10_2).ceil();
    let round = |part: &Real| {
        let digits = (size(part) * LOG10_2).floor() - last_place + 1.0;
        let is_known = digits >= 1.0;
        Num::Float(if is_known {
            float::siground(part.nearest_f64(), digits.min(17.0))
        } else {
            0.0
        })
    };
    Num::complex(round(&value.re), round(&value.im))
}
