//! Between numbers and inexact reals: reading them, the range of results, and the fraction bound.

use std::borrow::Cow;

use super::{Arithmetic, Context, Num, errors, exact, saturation};
use crate::error::Result;
use crate::number::ball::{Ball, ZERO_EXPONENT};
use crate::number::real::{GREATEST_EXPONENT, Operator, Real, Short, Working};

/// A denominator of more bits than this makes a result inexact.
pub const FRACTION_BITS: u64 = 1024;

impl Num {
    /// The real part. An infinity or NaN is an error.
    #[inline]
    pub fn to_real(&self, w: &Working) -> Result<Real> {
        Ok(match self {
            Num::Real(x) => x.clone(),
            Num::Int(n) => Real::int(*n, w),
            Num::Ratio(q) => Real::ratio(q.numerator().into(), q.denominator().into(), w),
            Num::Float(x) if x.is_finite() => Real::point(&Ball::from_f64(*x, w.bits)),
            Num::Float(_) => return Err(errors::not_finite(self)),
            Num::Decimal(decimal)
                if let (Ok(digits), Ok(scale)) =
                    (decimal.terms().0.try_into(), decimal.terms().1.try_into()) =>
            {
                Real::ratio(digits, scale, w)
            }
            Num::Big(_) | Num::Decimal(_) | Num::Fraction(_) => {
                Real::fraction(&self.numerator(), &self.denominator(), w)?
            }
            Num::Complex(z) => z.0.to_real(w)?,
        })
    }

    /// A result: held to the range, or rounded to an `f64`.
    #[inline(always)]
    pub(in crate::number) fn from_real(x: Real, cx: &Context) -> Result<Num> {
        cx.budget.charge(0)?;
        match x.exponent().abs() < GREATEST_EXPONENT && !cx.is_float() {
            true => Ok(Num::Real(x)),
            false => Num::from_unusual_real(x, cx),
        }
    }

    #[inline(never)]
    fn from_unusual_real(x: Real, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            return Ok(Num::Float(x.to_f64(&cx.working())?));
        }
        if x.overflows(&cx.working())? {
            return saturation::saturated(errors::overflow(), x.is_negative(), cx);
        }
        let vanishes = x.ball().upper_bound().exponent() <= -GREATEST_EXPONENT;
        cx.underflows
            .update(|count| count + u64::from(vanishes && !x.ball().upper_bound().is_zero()));
        Ok(Num::Real(if vanishes { Real::zero() } else { x }))
    }

    /// A complex result, each part as by `from_real`.
    pub(in crate::number) fn from_reals(re: Real, im: Real, cx: &Context) -> Result<Num> {
        Num::from_parts(Num::from_real(re, cx)?, Num::from_real(im, cx)?, cx)
    }

    /// The same number, of whose parts `is_zero` and `is_negative` tell the truth.
    #[inline]
    pub fn decided(&self, cx: &Context) -> Result<Cow<'_, Num>> {
        Ok(match self {
            Num::Real(x) if x.sign(&cx.working())?.is_eq() => Cow::Owned(Num::Real(Real::zero())),
            Num::Complex(z) if !self.is_exact() => Cow::Owned(Num::complex(
                z.0.decided(cx)?.into_owned(),
                z.1.decided(cx)?.into_owned(),
            )),
            _ => Cow::Borrowed(self),
        })
    }

    /// The same number without the recipes that showing it will not need, if it has any.
    pub fn without_idle_recipes(&self, cx: &Context) -> Option<Num> {
        let lighter = |part: &Num| match part {
            Num::Real(x) if x.has_idle_recipe(&cx.working()) => Some(Num::Real(x.without_recipe())),
            _ => None,
        };
        let (re, im) = self.parts();
        match (lighter(re), lighter(im)) {
            (None, None) => None,
            (a, b) => {
                Some(Num::complex(a.unwrap_or_else(|| re.clone()), b.unwrap_or_else(|| im.clone())))
            }
        }
    }

    /// The same value as an inexact number.
    pub fn approx(&self, cx: &Context) -> Result<Num> {
        self.map_parts(cx, |part| match cx.is_float() {
            true => Ok(Num::Float(part.paid_f64(&cx.budget)?)),
            false => Num::from_real(part.to_real(&cx.working())?, cx),
        })
    }

    /// An exact result as the arithmetic in force keeps it: a long fraction becomes inexact.
    #[inline]
    pub(in crate::number) fn bounded(self, cx: &Context) -> Result<Num> {
        match (&self, cx.settings.arithmetic) {
            (Num::Ratio(_) | Num::Decimal(_) | Num::Fraction(_), Arithmetic::Float) => {
                self.approx(cx)
            }
            (Num::Fraction(q), Arithmetic::Bounded) if q.denom().bits() > FRACTION_BITS => {
                self.approx(cx)
            }
            (Num::Complex(_), _) => self.map_parts(cx, |part| part.clone().bounded(cx)),
            _ => Ok(self),
        }
    }

    /// About `log2 |self|`, of the greater part: within one, and very low for zero.
    pub fn exponent(&self) -> i64 {
        match self {
            Num::Real(x) => x.exponent(),
            Num::Float(x) if x.is_finite() => Ball::from_f64(*x, 0).exponent(),
            Num::Complex(z) => z.0.exponent().max(z.1.exponent()),
            Num::Int(n) => {
                n.unsigned_abs().checked_ilog2().map_or(ZERO_EXPONENT, |log| (log + 1).into())
            }
            Num::Ratio(q) => {
                i64::from(q.numerator().unsigned_abs().ilog2() + 1)
                    - i64::from(q.denominator().ilog2())
            }
            _ => self.numerator().bits() as i64 - self.denominator().bits() as i64 + 1,
        }
    }

    /// The multiple of a half that is nearest to this number, which is the inexact `x`.
    pub(super) fn require_units_digit(&self, x: &Real, cx: &Context) -> Result<Ball> {
        let half = x.nearest_half(&cx.working())?;
        let half = half.ok_or_else(|| errors::no_units_digit(&self.brief(), self.exponent()))?;
        cx.budget.allow_integer(half.exponent().max(0) as u64)?;
        Ok(half)
    }
}

#[inline(always)]
fn short(x: &Num) -> Option<Short> {
    match x {
        Num::Int(n) => Some(Short { numerator: i32::try_from(*n).ok()?, denominator: 1 }),
        Num::Ratio(q) => Some(Short { numerator: q.numerator(), denominator: q.denominator() }),
        _ => None,
    }
}

/// An operator on two reals of any kind, not held to the range. A divisor is not zero.
#[inline(always)]
pub fn operate(operator: Operator, a: &Num, b: &Num, cx: &Context) -> Result<Real> {
    let w = &cx.working();
    match (a, b) {
        (Num::Real(a), Num::Real(b)) if operator == Operator::Sub => return Ok(a.sub(b, w)),
        (Num::Real(a), Num::Real(b)) => return Ok(a.binary(operator, b, w)),
        (Num::Real(x), other) | (other, Num::Real(x)) => {
            if let Some(short) = short(other) {
                return Ok(x.mixed(operator, short, std::ptr::eq(other, a), w));
            }
        }
        _ => {}
    }
    convert_and_operate(operator, a, b, w)
}

#[inline(never)]
fn convert_and_operate(operator: Operator, a: &Num, b: &Num, w: &Working) -> Result<Real> {
    match operator {
        // Exact operands cancel without loss.
        Operator::Add | Operator::Sub if a.is_rational() && b.is_rational() => {
            exact::add_or_sub(a, b, operator == Operator::Sub, w.budget)?.to_real(w)
        }
        _ => Ok(a.to_real(w)?.binary(operator, &b.to_real(w)?, w)),
    }
}

#[inline]
pub fn quotient(a: &Num, b: &Num, cx: &Context) -> Result<Real> {
    let is_zero = match b {
        Num::Real(x) => x.sign(&cx.working())?.is_eq(),
        _ => b.is_zero(),
    };
    if is_zero { Err(errors::division_by_zero()) } else { operate(Operator::Div, a, b, cx) }
}
