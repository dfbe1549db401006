//! Rounding to an integer, by the dust rule.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, float, integer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Floor,
    Ceil,
    Trunc,
    /// Halves go away from zero.
    Nearest,
}

impl Rounding {
    /// Whether a number that is not whole goes away from zero.
    fn goes_outward(self, is_negative: bool, reaches_half: impl FnOnce() -> bool) -> bool {
        match self {
            Rounding::Floor => is_negative,
            Rounding::Ceil => !is_negative,
            Rounding::Trunc => false,
            Rounding::Nearest => reaches_half(),
        }
    }

    /// `top / bottom`, rounded. `bottom` is not zero.
    pub fn quotient(self, top: &BigInt, bottom: &BigInt, budget: &Budget) -> Result<BigInt> {
        let (whole, rest) = integer::div_rem(top, bottom, budget)?;
        let is_negative = top.is_negative() != bottom.is_negative();
        let reaches_half = || rest.magnitude() << 1u8 >= *bottom.magnitude();
        Ok(match !rest.is_zero() && self.goes_outward(is_negative, reaches_half) {
            true if is_negative => whole - 1,
            true => whole + 1,
            false => whole,
        })
    }

    pub fn of_float(self, x: f64) -> f64 {
        match self {
            Rounding::Floor => float::floor(x),
            Rounding::Ceil => float::ceil(x),
            Rounding::Trunc => float::trunc(x),
            Rounding::Nearest => float::round(x),
        }
    }
}

impl Num {
    /// A whole `f64` that has a units digit as an exact integer, and any other as it is.
    #[inline]
    pub fn exact_if_whole(x: f64) -> Num {
        let whole = x as i64;
        if whole as f64 == x && whole.unsigned_abs() < 1 << f64::MANTISSA_DIGITS {
            Num::Int(whole)
        } else {
            Num::Float(x)
        }
    }

    /// Each part rounded to an integer: an exact one, unless the part has no units digit.
    pub fn round(&self, mode: Rounding, cx: &Context) -> Result<Num> {
        self.map_parts(|part| match part {
            Num::Int(n) => Ok(Num::Int(*n)),
            Num::Float(x) => Ok(Num::exact_if_whole(mode.of_float(*x))),
            Num::Real(x) if part.has_units_digit(cx) => round_real(part, x, mode, cx),
            Num::Real(_) => Ok(part.clone()),
            _ => Ok(mode.quotient(&part.top(), &part.bottom(), &cx.budget)?.into()),
        })
    }
}

fn round_real(number: &Num, x: &Real, mode: Rounding, cx: &Context) -> Result<Num> {
    let (nearest, rest) = number.split_at_nearest(x, cx)?;
    if rest.is_zero() {
        return Ok(nearest.into());
    }
    let outward = if x.is_negative() { -1 } else { 1 };
    let nearest_is_outer = rest.is_negative() != x.is_negative();
    let inner = if nearest_is_outer { nearest - outward } else { nearest };
    let reaches_half = || {
        let short_of_half = real::int(1, x.precision()).scaled(-1) - rest.size();
        nearest_is_outer || number.is_dust(&short_of_half, cx)
    };
    Ok(if mode.goes_outward(x.is_negative(), reaches_half) { inner + outward } else { inner }
        .into())
}
