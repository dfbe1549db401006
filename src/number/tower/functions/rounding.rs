//! Rounding to an integer.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::real::{Function, Real, Working};
use crate::number::tower::{Context, Num, SmallRatio, ratio};
use crate::number::{float, integer};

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

    /// `numerator / denominator`, rounded. `denominator` is not zero.
    pub fn quotient(
        self,
        numerator: &BigInt,
        denominator: &BigInt,
        budget: &Budget,
    ) -> Result<BigInt> {
        let (whole, rest) = integer::div_rem(numerator, denominator, budget)?;
        let is_negative = numerator.is_negative() != denominator.is_negative();
        let reaches_half = || rest.magnitude() << 1u8 >= *denominator.magnitude();
        Ok(match !rest.is_zero() && self.goes_outward(is_negative, reaches_half) {
            true if is_negative => whole - 1,
            true => whole + 1,
            false => whole,
        })
    }

    /// `x` rounded, given the multiple of a `half` that is nearest to it. Which side of that it
    /// lies on is asked only where it matters.
    pub(in crate::number) fn of_real(self, x: &Real, half: &Ball, w: &Working) -> Result<Num> {
        let is_boundary = half.is_whole() != (self == Rounding::Nearest);
        let side = if is_boundary { x.compare_with_point(half, w)? as i64 } else { 0 };
        let quarters = half.clone().scaled(2);
        Ok(match quarters.to_i64().filter(|quarters| quarters.abs() < 1 << 50) {
            Some(quarters) => Num::Int(self.of_float((quarters + side) as f64 / 4.0) as i64),
            None => {
                self.quotient(&(quarters.nearest_integer() + side), &4.into(), w.budget)?.into()
            }
        })
    }

    /// [`quotient`](Rounding::quotient), for a `denominator` above 1.
    fn of_words(self, numerator: i128, denominator: i128) -> Num {
        let (whole, rest) = (numerator / denominator, (numerator % denominator).abs());
        let goes_outward =
            rest != 0 && self.goes_outward(numerator < 0, || rest >= denominator - rest);
        ratio::from_lowest_terms(whole + if goes_outward { numerator.signum() } else { 0 }, 1)
    }

    #[inline]
    pub fn of_ratio(self, q: SmallRatio) -> i64 {
        let (size, denominator) = (q.numerator().unsigned_abs(), q.denominator());
        let (whole, rest) = (size / denominator, size % denominator);
        let goes_outward = self.goes_outward(q.numerator() < 0, || rest >= denominator - rest);
        i64::from(whole + u32::from(goes_outward)) * i64::from(q.numerator().signum())
    }

    #[inline]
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
    /// The value of a whole `f64` that has a units digit.
    #[inline]
    pub fn as_whole(x: f64) -> Option<i64> {
        let whole = x as i64;
        (whole as f64 == x && whole.unsigned_abs() < 1 << f64::MANTISSA_DIGITS).then_some(whole)
    }

    /// [`as_whole`](Num::as_whole) as an exact integer, and any other `f64` as it is.
    #[inline]
    pub fn exact_if_whole(x: f64) -> Num {
        Num::as_whole(x).map_or(Num::Float(x), Num::Int)
    }

    /// Each part rounded to an integer: an exact one, unless its units digit cannot be found.
    pub fn round(&self, mode: Rounding, cx: &Context) -> Result<Num> {
        self.map_parts(cx, |part| match part {
            Num::Int(n) => Ok(Num::Int(*n)),
            Num::Float(x) => Ok(Num::exact_if_whole(mode.of_float(*x))),
            Num::Ratio(q) => Ok(Num::Int(mode.of_ratio(*q))),
            Num::Fraction(q) if let Some((a, b)) = q.numer().to_i64().zip(q.denom().to_u64()) => {
                Ok(mode.of_words(a.into(), b.into()))
            }
            Num::Decimal(decimal) => Ok(mode.of_words(decimal.terms().0, decimal.terms().1)),
            Num::Real(x) => {
                let w = &cx.working();
                let fits =
                    |half: &Ball| cx.budget.allow_integer(half.exponent().max(0) as u64).is_ok();
                match x.nearest_half(w)?.filter(fits) {
                    Some(half) => mode.of_real(x, &half, w),
                    None => Ok(Num::Real(x.apply(Function::Whole, w)?)),
                }
            }
            _ => Ok(mode.quotient(&part.numerator(), &part.denominator(), &cx.budget)?.into()),
        })
    }
}
