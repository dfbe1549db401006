//! The exponential and the natural logarithm.

use super::angle::Angle;
use super::apply;
use crate::error::Result;
use crate::number::constants::real_ln_10;
use crate::number::real::{Real, RealExt};
use crate::number::{Context, Num, ONE, complex, cost, errors, float, inexact, kernel};

/// The bits before the point of the greatest exponent whose power is in range.
pub const EXPONENT_BITS: usize = 32;

impl Num {
    pub fn exp(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::exp, || {
            let (x, y) = self.parts();
            if let Num::Int(0) = self {
                return Ok(Num::Int(1));
            }
            let size = kernel::exp(&exponent(x, cx.guarded(), cx)?, &cx.budget)?;
            if !self.is_complex() {
                return Num::from_real(size, cx);
            }
            from_polar(&size, &Angle::from_radians(y, cx.guarded(), cx)?, cx)
        })
    }

    pub fn ln(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::ln, || {
            if let Num::Int(1) = self {
                return Ok(Num::Int(0));
            }
            let (re, im) = logarithm("ln", self, cx.guarded(), cx)?;
            Num::from_reals(re, im, cx)
        })
    }
}

/// A real `x` with enough bits for `e^x` to have `bits` of them.
pub fn exponent(x: &Num, bits: usize, cx: &Context) -> Result<Real> {
    x.to_real(bits + x.magnitude().clamp(0, EXPONENT_BITS as i64) as usize, &cx.budget)
}

pub fn from_polar(size: &Real, angle: &Angle, cx: &Context) -> Result<Num> {
    let (sin, cos) = angle.sin_cos(cx)?;
    Num::from_reals(cos * size, sin * size, cx)
}

/// The parts of `ln z`. Zero is an error that names `function`.
pub fn logarithm(function: &str, z: &Num, bits: usize, cx: &Context) -> Result<(Real, Real)> {
    if z.is_zero() {
        return Err(errors::pole(function, "any other number", z));
    }
    Ok((ln_size(z, bits, cx)?, phase(z, bits, cx)?))
}

/// The angle of `z`, in `(-π, π]`.
pub fn phase(z: &Num, bits: usize, cx: &Context) -> Result<Real> {
    if !z.is_complex() && !z.is_negative() {
        return Num::Int(0).to_real(bits, &cx.budget);
    }
    let (x, y) = z.to_reals(bits, &cx.budget)?;
    kernel::atan2(&y, &x, &cx.budget)
}

/// `ln |z|` for a `z` that is not zero. Near the unit circle it goes by the distance from it.
pub fn ln_size(z: &Num, bits: usize, cx: &Context) -> Result<Real> {
    let budget = &cx.budget;
    if let Num::Int(10) = z {
        return real_ln_10(bits, budget);
    }
    let is_near_one = (-1..=2).contains(&z.magnitude());
    if !z.is_complex() {
        return match is_near_one {
            true => {
                let excess = inexact::add_or_sub(z, &ONE, !z.is_negative(), bits, cx)?;
                kernel::ln_1p(&excess.negated_if(z.is_negative()), budget)
            }
            false => kernel::ln(&z.to_real(bits, budget)?, budget),
        };
    }
    let ln_norm = if !is_near_one {
        let (x, y) = z.to_reals(bits, budget)?;
        kernel::ln(&(x.sqr() + y.sqr()), budget)?
    } else if z.is_exact() {
        ln_size(&complex::norm(z, cx)?, bits, cx)?
    } else {
        kernel::ln_1p(&norm_excess(z, bits, cx)?, budget)?
    };
    Ok(ln_norm.scaled(-1))
}

/// `|z|^2 - 1` for an inexact `z`: zero if it is within what the dust in the parts could make it.
fn norm_excess(z: &Num, bits: usize, cx: &Context) -> Result<Real> {
    let (x, y) = z.to_reals(2 * bits, &cx.budget)?;
    cx.budget.charge(2 * cost::real_multiply(2 * bits))?;
    let (large, small) = if x.magnitude() < y.magnitude() { (y, x) } else { (x, y) };
    let excess = ((&large - 1u8) * (large + 1u8) + small.sqr()).rounded(bits);
    let is_dust = |part: &Num| {
        part.trusted_bits(cx).is_some_and(|bits| excess.magnitude() < 2 * part.magnitude() - bits)
    };
    let (re, im) = z.parts();
    if is_dust(re) || is_dust(im) { Num::Int(0).to_real(bits, &cx.budget) } else { Ok(excess) }
}
