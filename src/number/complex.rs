//! Complex numbers as pairs of reals, each exact or inexact on its own.

use super::real::Real;
use super::{Context, Num, cost, errors, exact, inexact};
use crate::error::Result;

impl Num {
    /// `re + im i` from two reals. An imaginary part of zero leaves a real.
    pub fn complex(re: Num, im: Num) -> Num {
        if im.is_zero() { re } else { Num::Complex(Box::new((re, im))) }
    }

    /// Applies `change` to a real, or to each part of a complex number.
    pub(super) fn map_parts(&self, change: impl Fn(&Num) -> Result<Num>) -> Result<Num> {
        match self {
            Num::Complex(z) => Ok(Num::complex(change(&z.0)?, change(&z.1)?)),
            real => change(real),
        }
    }

    pub fn conj(&self) -> Num {
        let (re, im) = self.parts();
        Num::complex(re.clone(), im.negated())
    }

    /// `self × i`.
    pub(super) fn turned_left(&self) -> Num {
        let (re, im) = self.parts();
        Num::complex(im.negated(), re.clone())
    }
}

/// `a × b` for reals, neither bounded nor held to the range, and exact if either is an exact zero.
fn term(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    match (a, b) {
        (Num::Int(0), _) | (_, Num::Int(0)) => Ok(Num::Int(0)),
        _ if a.is_rational() && b.is_rational() => exact::mul(a, b, &cx.budget),
        _ if cx.is_float() => a.mul(b, cx),
        _ => Ok(Num::Real(inexact::mul(a, b, cx.precision(), &cx.budget)?)),
    }
}

/// `a × b ± c × d` for reals, neither bounded nor held to the range.
fn two_terms([a, b, c, d]: [&Num; 4], subtract: bool, cx: &Context) -> Result<Num> {
    let (first, second) = (term(a, b, cx)?, term(c, d, cx)?);
    if first.is_rational() && second.is_rational() {
        exact::add_or_sub(&first, &second, subtract, &cx.budget)
    } else if cx.is_float() {
        first.add_or_sub(&second, subtract, cx)
    } else {
        Ok(Num::Real(inexact::add_or_sub(&first, &second, subtract, cx.precision(), cx)?))
    }
}

/// `a × b`, neither bounded nor held to the range.
pub fn raw_mul(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    let ((a, b), (c, d)) = (a.parts(), b.parts());
    Ok(Num::complex(two_terms([a, c, b, d], true, cx)?, two_terms([a, d, b, c], false, cx)?))
}

/// `|z|^2`, neither bounded nor held to the range.
pub fn norm(z: &Num, cx: &Context) -> Result<Num> {
    let (re, im) = z.parts();
    two_terms([re, re, im, im], false, cx)
}

pub fn mul(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    raw_mul(a, b, cx)?.map_parts(|part| match part {
        Num::Real(x) => Num::from_real(x.clone(), cx),
        _ => part.clone().bounded(cx),
    })
}

pub fn div(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    if !b.is_complex() {
        return a.map_parts(|part| part.div(b, cx));
    }
    if cx.is_float() && !(a.is_exact() && b.is_exact()) && a.is_finite() && b.is_finite() {
        // The squares below could overflow an `f64` where the quotient does not.
        let bits = cx.precision();
        let (re, im) = divide(&a.to_reals(bits, &cx.budget)?, &b.to_reals(bits, &cx.budget)?);
        return Num::from_reals(re, im, cx);
    }
    let norm = norm(b, cx)?;
    raw_mul(a, &b.conj(), cx)?.map_parts(|part| part.div(&norm, cx))
}

/// `1 / z`, exactly for an exact `z`, and else to `bits` bits and not held to the range.
pub fn raw_reciprocal(z: &Num, bits: usize, cx: &Context) -> Result<Num> {
    let budget = &cx.budget;
    if z.is_zero() {
        Err(errors::division_by_zero())
    } else if z.is_rational() {
        Ok(exact::reciprocal(z))
    } else if z.is_exact() {
        let norm = norm(z, cx)?;
        z.conj().map_parts(|part| exact::div(part, &norm, budget))
    } else {
        budget.charge(4 * cost::real_divide(bits))?;
        let (re, im) = divide(&Num::Int(1).to_reals(bits, budget)?, &z.to_reals(bits, budget)?);
        Ok(Num::complex(Num::Real(re), Num::Real(im)))
    }
}

/// The quotient of two pairs of parts. The divisor is not zero.
pub fn divide((a, b): &(Real, Real), (c, d): &(Real, Real)) -> (Real, Real) {
    let norm = c.sqr() + d.sqr();
    ((a * c + b * d) / &norm, (b * c - a * d) / &norm)
}
