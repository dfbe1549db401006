//! `+ - * / %` and the sign, for any two numbers.

use num_traits::Zero;

use super::functions::Rounding;
use super::ratio::{self, Small};
use super::real::{self, RealExt};
use super::{Context, Num, complex, convert, cost, errors, exact, float, inexact, integer};
use crate::error::{Error, ErrorKind, Result};

/// The arithmetic that two operands call for.
enum Level {
    Exact,
    Float(f64, f64),
    Real,
    Complex,
}

#[inline]
fn level(a: &Num, b: &Num, cx: &Context) -> Result<Level> {
    Ok(match (a, b) {
        (Num::Complex(_), _) | (_, Num::Complex(_)) => Level::Complex,
        (Num::Float(_), _) | (_, Num::Float(_)) => {
            Level::Float(a.paid_f64(&cx.budget)?, b.paid_f64(&cx.budget)?)
        }
        (Num::Real(_), _) | (_, Num::Real(_)) => Level::Real,
        _ => Level::Exact,
    })
}

impl Num {
    pub fn add(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.add_or_sub(other, false, cx)
    }

    pub fn sub(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.add_or_sub(other, true, cx)
    }

    pub(super) fn add_or_sub(&self, other: &Num, subtract: bool, cx: &Context) -> Result<Num> {
        match level(self, other, cx)? {
            Level::Exact => exact::add_or_sub(self, other, subtract, &cx.budget)?.bounded(cx),
            Level::Float(a, b) if subtract => Ok(Num::Float(float::sub(a, b))),
            Level::Float(a, b) => Ok(Num::Float(float::add(a, b))),
            Level::Real => {
                Num::from_real(inexact::add_or_sub(self, other, subtract, cx.precision(), cx)?, cx)
            }
            Level::Complex => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Ok(Num::complex(a.add_or_sub(c, subtract, cx)?, b.add_or_sub(d, subtract, cx)?))
            }
        }
    }

    pub fn mul(&self, other: &Num, cx: &Context) -> Result<Num> {
        match level(self, other, cx)? {
            Level::Exact => exact::mul(self, other, &cx.budget)?.bounded(cx),
            Level::Float(a, b) => Ok(Num::Float(float::mul(a, b))),
            Level::Real => {
                Num::from_real(inexact::mul(self, other, cx.precision(), &cx.budget)?, cx)
            }
            Level::Complex => complex::mul(self, other, cx),
        }
    }

    pub fn div(&self, other: &Num, cx: &Context) -> Result<Num> {
        match level(self, other, cx)? {
            Level::Exact if self.is_integer() && other.is_integer() => match cx.is_float() {
                true => float_quotient(self, other, cx),
                false => exact::div(self, other, &cx.budget),
            },
            Level::Exact => exact::div(self, other, &cx.budget)?.bounded(cx),
            Level::Float(a, b) => Ok(Num::Float(float::div(a, b))),
            Level::Real => {
                Num::from_real(inexact::div(self, other, cx.precision(), &cx.budget)?, cx)
            }
            Level::Complex => complex::div(self, other, cx),
        }
    }

    /// The remainder, with the sign of the dividend.
    pub fn rem(&self, other: &Num, cx: &Context) -> Result<Num> {
        match level(self, other, cx)? {
            Level::Complex => {
                let culprit = if self.is_complex() { self } else { other };
                Err(errors::domain("%", "real numbers", culprit))
            }
            Level::Float(a, b) => Ok(Num::Float(float::rem(a, b))),
            _ if other.is_zero() && cx.is_float() => Ok(Num::Float(f64::NAN)),
            _ if other.is_zero() => {
                Err(Error::new(ErrorKind::DivisionByZero, "remainder of a division by zero"))
            }
            Level::Exact => exact::rem(self, other, &cx.budget)?.bounded(cx),
            Level::Real => inexact_rem(self, other, cx),
        }
    }

    pub fn neg(&self, cx: &Context) -> Result<Num> {
        Ok(self.pay_for_copy(cx)?.negated())
    }

    pub(super) fn negated(&self) -> Num {
        match self {
            Num::Float(x) => Num::Float(-x),
            Num::Real(x) => Num::Real(x.clone().negated_if(true)),
            Num::Complex(z) => Num::complex(z.0.negated(), z.1.negated()),
            _ => match Small::of(self) {
                Some(x) => ratio::from_lowest_terms(-i128::from(x.top), x.bottom.into()),
                None => Num::from_lowest_terms(-&*self.top(), self.bottom().into_owned()),
            },
        }
    }

    pub(super) fn negated_if(self, negate: bool) -> Num {
        if negate { self.negated() } else { self }
    }
}

/// The quotient of two integers: an integer if it is one, and else the nearest `f64`.
fn float_quotient(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    let is_whole_f64 = |n: i64| n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS;
    match (a, b) {
        (_, Num::Int(0)) => Ok(Num::Float(float::div(a.paid_f64(&cx.budget)?, 0.0))),
        (&Num::Int(a), &Num::Int(b)) if is_whole_f64(a) && is_whole_f64(b) => {
            Ok(if a % b == 0 { Num::Int(a / b) } else { Num::Float(a as f64 / b as f64) })
        }
        _ => {
            let (a, b) = (a.top(), b.top());
            let (whole, rest) = integer::div_rem(&a, &b, &cx.budget)?;
            cx.budget.charge(8 * cost::linear(a.bits().max(b.bits())))?;
            Ok(if rest.is_zero() {
                whole.into()
            } else {
                Num::Float(convert::ratio_to_f64(&a, &b))
            })
        }
    }
}

fn inexact_rem(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    a.require_units_digit(cx)?;
    b.require_units_digit(cx)?;
    let quotient = Num::Real(inexact::div(a, b, cx.precision(), &cx.budget)?);
    if !quotient.has_units_digit(cx) {
        let what = format!("the quotient of {} and {}", a.brief(), b.brief());
        return Err(errors::no_units_digit(&what, quotient.magnitude()));
    }
    if quotient.to_integer(cx)?.is_some() {
        return Num::from_real(real::int(0, cx.precision()), cx);
    }
    let times = quotient.round(Rounding::Trunc, cx)?;
    let bits = 2 * cx.precision();
    let taken = inexact::mul(&times, b, bits, &cx.budget)?;
    Num::from_real(a.to_real(bits, &cx.budget)? - taken, cx)
}
