//! The gamma and error functions and the distributions, at any precision.

mod bernoulli;
mod discrete;
mod erf;
mod gamma;
pub(crate) mod hardware;
mod inverse_erf;
mod log_gamma;
mod normal;
mod tail;

pub(crate) use discrete::{Binomial, Geometric, Poisson};
pub(crate) use normal::Normal;

use super::constants::real_pi;
use super::pair::Pair;
use super::real::{Real, RealExt};
use super::{Context, Num, kernel};
use crate::error::Result;
use crate::limits::Budget;

/// Bits for the roundings of a long sum, and for a little cancellation.
const SPARE_BITS: usize = 16;

/// The bits before the point of a number of this magnitude.
fn whole_bits(magnitude: i64) -> usize {
    magnitude.max(0) as usize
}

fn sqrt_pi(bits: usize, budget: &Budget) -> Result<Real> {
    kernel::sqrt(&real_pi(bits, budget)?, budget)
}

/// A function of `z` with each part right on its own, from `compute`, whose result has the bits
/// that it is asked for as a whole. A much smaller part counts once two precisions agree on it.
fn with_each_part_right(
    z: &Num,
    cx: &Context,
    compute: impl Fn(usize) -> Result<Pair>,
) -> Result<Num> {
    let mut bits = cx.precision() + SPARE_BITS;
    let mut value = compute(bits)?;
    if !z.is_complex() || value.re.magnitude().abs_diff(value.im.magnitude()) < 12 {
        return value.into_num(cx);
    }
    // Only a long argument can come very near to a zero of one part.
    let most_bits = 4 * bits + 32 * z.heap_bytes();
    let mut more = 64;
    while bits < most_bits {
        (bits, more) = (bits + more, 2 * more + bits / 2);
        let finer = compute(bits)?;
        let agree = |old: &Real, new: &Real| {
            old == new || (old - new).magnitude() < new.magnitude() - cx.precision() as i64 + 32
        };
        let is_settled = agree(&value.re, &finer.re) && agree(&value.im, &finer.im);
        value = finer;
        if is_settled && !value.re.is_zero() && !value.im.is_zero() {
            break;
        }
    }
    value.into_num(cx)
}
