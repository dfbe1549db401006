//! `+ - * / %` and the sign, for any two numbers.

use std::mem;

use num_traits::Zero;

use super::ratio::{self, Small};
use super::{Context, Num, Rounding, complex, convert, errors, exact, inexact, saturation};
use crate::error::{Error, ErrorKind, Result};
use crate::number::float;
use crate::number::integer::{self, cost};
use crate::number::real::{Operator, Real, Short};

/// The arithmetic that two operands call for.
enum Level {
    Exact,
    Float(f64, f64),
    /// An infinity, without hardware floats.
    Infinite,
    Real,
    Complex,
}

#[inline(always)]
fn level(a: &Num, b: &Num, cx: &Context) -> Result<Level> {
    Ok(match (a, b) {
        (Num::Complex(_), _) | (_, Num::Complex(_)) => Level::Complex,
        (Num::Float(_), _) | (_, Num::Float(_)) if !cx.is_float() => Level::Infinite,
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

    pub(in crate::number) fn add_or_sub(
        &self,
        other: &Num,
        subtract: bool,
        cx: &Context,
    ) -> Result<Num> {
        match level(self, other, cx)? {
            Level::Exact => exact::add_or_sub(self, other, subtract, &cx.budget)?.bounded(cx),
            Level::Float(a, b) if subtract => Ok(Num::Float(float::sub(a, b))),
            Level::Float(a, b) => Ok(Num::Float(float::add(a, b))),
            Level::Infinite if subtract => saturation::operate(Operator::Sub, self, other, cx),
            Level::Infinite => saturation::operate(Operator::Add, self, other, cx),
            Level::Real if subtract => {
                Num::from_real(inexact::operate(Operator::Sub, self, other, cx)?, cx)
            }
            Level::Real => Num::from_real(inexact::operate(Operator::Add, self, other, cx)?, cx),
            Level::Complex => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Num::from_parts(a.add_or_sub(c, subtract, cx)?, b.add_or_sub(d, subtract, cx)?, cx)
            }
        }
    }

    pub fn mul(&self, other: &Num, cx: &Context) -> Result<Num> {
        match level(self, other, cx)? {
            Level::Exact => exact::mul(self, other, &cx.budget)?.bounded(cx),
            Level::Float(a, b) => Ok(Num::Float(float::mul(a, b))),
            Level::Real => Num::from_real(inexact::operate(Operator::Mul, self, other, cx)?, cx),
            Level::Infinite => saturation::operate(Operator::Mul, self, other, cx),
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
            Level::Real => Num::from_real(inexact::quotient(self, other, cx)?, cx),
            Level::Infinite => saturation::operate(Operator::Div, self, other, cx),
            Level::Complex => complex::div(self, other, cx),
        }
    }

    /// The remainder, with the sign of the dividend.
    pub fn rem(&self, other: &Num, cx: &Context) -> Result<Num> {
        let other = &*other.decided(cx)?;
        match level(self, other, cx)? {
            Level::Complex => {
                let culprit = if self.is_complex() { self } else { other };
                Err(errors::domain("%", "real numbers", culprit))
            }
            Level::Infinite => Err(errors::arithmetic_on_infinity()),
            Level::Float(a, b) => Ok(Num::Float(float::rem(a, b))),
            _ if other.is_zero() && cx.is_float() => Ok(Num::Float(f64::NAN)),
            _ if other.is_zero() => {
                Err(Error::new(ErrorKind::DivisionByZero, "remainder of a division by zero"))
            }
            Level::Exact => exact::rem(self, other, &cx.budget)?.bounded(cx),
            Level::Real => inexact_rem(self, other, cx),
        }
    }

    /// An operator on two short fractions, whose result passes no limit. `None` for a zero divisor.
    #[inline(always)]
    pub fn of_short(operator: Operator, a: Short, b: Short) -> Option<Num> {
        let [a, b] = [a, b]
            .map(|x| Small { numerator: x.numerator.into(), denominator: x.denominator.into() });
        match operator {
            Operator::Add => Some(a.add(b, 1)),
            Operator::Sub => Some(a.add(b, -1)),
            Operator::Mul => Some(a.mul(b)),
            Operator::Div => (b.numerator != 0).then(|| a.div(b)),
        }
    }

    /// The sum of the products of pairs. The inexact ones are one step, with one recipe.
    pub fn dot<'a>(
        pairs: impl IntoIterator<Item = (&'a Num, &'a Num)>,
        cx: &Context,
    ) -> Result<Num> {
        Num::sum_of_products(pairs, i64::max, cx)
    }

    /// `self - a · b`, as a step of an elimination. Each term there cancels some digits of what the
    /// others left, so the result ties with zero only far below the least of them.
    pub fn minus_dot(&self, a: &[Num], b: &[Num], cx: &Context) -> Result<Num> {
        if cx.is_float() {
            return self.sub(&Num::dot(a.iter().zip(b), cx)?, cx);
        }
        let pairs = || a.iter().zip(b).chain([(self, const { &Num::Int(-1) })]);
        if !pairs().any(|(a, b)| a.is_complex() || b.is_complex()) {
            return Num::sum_of_products(pairs(), i64::min, cx)?.neg(cx);
        }
        let (mut re, mut im) = (Vec::new(), Vec::new());
        for ((a, b), (c, d)) in pairs().map(|(a, b)| (a.parts(), b.parts())) {
            re.extend([(a.clone(), c), (b.negated(cx), d)]);
            im.extend([(a.clone(), d), (b.clone(), c)]);
        }
        let part = |terms: Vec<(Num, &Num)>| {
            let terms =
                terms.iter().filter(|term| !matches!(term, (Num::Int(0), _) | (_, Num::Int(0))));
            Num::sum_of_products(terms.map(|(a, b)| (a, *b)), i64::min, cx)?.neg(cx)
        };
        Num::from_parts(part(re)?, part(im)?, cx)
    }

    /// For `pick`, see [`Real::dot`].
    fn sum_of_products<'a>(
        pairs: impl IntoIterator<Item = (&'a Num, &'a Num)>,
        pick: fn(i64, i64) -> i64,
        cx: &Context,
    ) -> Result<Num> {
        let (mut sum, mut factors, w) = (Num::Int(0), Vec::new(), &cx.working());
        let mut is_inexact = false;
        for (a, b) in pairs {
            match (level(a, b, cx)?, a, b) {
                (Level::Real, Num::Int(0), _) | (Level::Real, _, Num::Int(0)) => is_inexact = true,
                (Level::Real, ..) => factors.extend([a.to_real(w)?, b.to_real(w)?]),
                _ => sum = sum.add(&a.mul(b, cx)?, cx)?,
            }
        }
        if factors.is_empty() && !is_inexact {
            return Ok(sum);
        }
        if !sum.is_complex() && !matches!(sum, Num::Int(0) | Num::Float(_)) {
            factors.extend([mem::replace(&mut sum, Num::Int(0)).to_real(w)?, Real::int(1, w)]);
        }
        let inexact = Num::from_real(Real::dot(factors, pick, w)?, cx)?;
        if let Num::Int(0) = sum { Ok(inexact) } else { sum.add(&inexact, cx) }
    }

    pub fn neg(&self, cx: &Context) -> Result<Num> {
        Ok(self.pay_for_copy(cx)?.negated(cx))
    }

    pub(in crate::number) fn negated(&self, cx: &Context) -> Num {
        match self {
            Num::Float(x) => Num::Float(-x),
            Num::Real(x) => Num::Real(x.clone().negated_if(true, &cx.working())),
            Num::Complex(z) => Num::Complex(Box::new((z.0.negated(cx), z.1.negated(cx)))),
            _ => match Small::of(self) {
                Some(x) => ratio::from_lowest_terms(-i128::from(x.numerator), x.denominator.into()),
                None => {
                    Num::from_lowest_terms(-&*self.numerator(), self.denominator().into_owned())
                }
            },
        }
    }

    pub fn negated_if(self, negate: bool, cx: &Context) -> Num {
        if negate { self.negated(cx) } else { self }
    }
}

/// The quotient of two integers: an integer if it is one, and else the nearest `f64`.
fn float_quotient(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    match (a, b) {
        (_, Num::Int(0)) => Ok(Num::Float(float::div(a.paid_f64(&cx.budget)?, 0.0))),
        (&Num::Int(a), &Num::Int(b)) if let Some(rest) = a.checked_rem(b) => {
            Ok(if rest == 0 { Num::Int(a / b) } else { Num::Float(float::quotient(a, b)) })
        }
        _ => {
            let (a, b) = (a.numerator(), b.numerator());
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
    let quotient = Num::Real(inexact::quotient(a, b, cx)?);
    let times = quotient.round(Rounding::Trunc, cx)?;
    if !times.is_exact() {
        let what = format!("the quotient of {} and {}", a.brief(), b.brief());
        return Err(errors::no_units_digit(&what, quotient.exponent()));
    }
    if quotient.compare(&times, cx)?.is_some_and(|order| order.is_eq()) {
        return Num::from_real(Real::zero(), cx);
    }
    let taken = Num::Real(inexact::operate(Operator::Mul, &times, b, cx)?);
    a.sub(&taken, cx)
}
