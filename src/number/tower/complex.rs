//! Complex numbers as pairs of reals, each exact or inexact on its own.

use super::{Context, Num, ONE, errors, exact, inexact};
use crate::error::Result;
use crate::number::real::Operator;

impl Num {
    /// `re + im i`, where `im` is exact or decided. An imaginary part of zero leaves a real.
    pub fn complex(re: Num, im: Num) -> Num {
        if im.is_zero() { re } else { Num::Complex(Box::new((re, im))) }
    }

    /// `re + im i` from any two reals. An imaginary part that cancels to zero leaves a real.
    pub fn from_parts(re: Num, im: Num, cx: &Context) -> Result<Num> {
        Ok(match &im {
            Num::Real(x) if x.has_cancelled() => Num::complex(re, im.decided(cx)?.into_owned()),
            // A ball that is merely wide is not worth a proof until something asks about it.
            Num::Real(x) if !x.ball().is_point() => Num::Complex(Box::new((re, im))),
            _ => Num::complex(re, im),
        })
    }

    /// Applies `change` to a real, or to each part of a complex number.
    pub(in crate::number) fn map_parts(
        &self,
        cx: &Context,
        change: impl Fn(&Num) -> Result<Num>,
    ) -> Result<Num> {
        match self {
            Num::Complex(z) => Num::from_parts(change(&z.0)?, change(&z.1)?, cx),
            real => change(real),
        }
    }

    pub fn conj(&self, cx: &Context) -> Result<Num> {
        Ok(match self.pay_for_copy(cx)? {
            Num::Complex(z) => Num::Complex(Box::new((z.0.clone(), z.1.negated(cx)))),
            real => real.clone(),
        })
    }

    /// `self × i`, where a real part that is zero is exact or decided.
    pub(super) fn turned_left(&self, cx: &Context) -> Num {
        let (re, im) = self.parts();
        match re {
            Num::Real(x) if !x.ball().is_point() => {
                Num::Complex(Box::new((im.negated(cx), re.clone())))
            }
            _ => Num::complex(im.negated(cx), re.clone()),
        }
    }
}

/// `a × b` for reals, neither bounded nor held to the range, and exact if either is an exact zero.
fn term(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    match (a, b) {
        (Num::Int(0), _) | (_, Num::Int(0)) => Ok(Num::Int(0)),
        _ if a.is_rational() && b.is_rational() => exact::mul(a, b, &cx.budget),
        _ if is_hardware(a) || is_hardware(b) => a.mul(b, cx),
        _ => Ok(Num::Real(inexact::operate(Operator::Mul, a, b, cx)?)),
    }
}

fn is_hardware(x: &Num) -> bool {
    matches!(x, Num::Float(_))
}

/// `a × b ± c × d` for reals, neither bounded nor held to the range.
fn two_terms([a, b, c, d]: [&Num; 4], subtract: bool, cx: &Context) -> Result<Num> {
    let (first, second) = (term(a, b, cx)?, term(c, d, cx)?);
    match (&first, &second) {
        _ if first.is_rational() && second.is_rational() => {
            exact::add_or_sub(&first, &second, subtract, &cx.budget)
        }
        _ if is_hardware(&first) || is_hardware(&second) => first.add_or_sub(&second, subtract, cx),
        (_, Num::Int(0)) => Ok(first),
        _ => {
            let operator = if subtract { Operator::Sub } else { Operator::Add };
            Ok(Num::Real(inexact::operate(operator, &first, &second, cx)?))
        }
    }
}

/// `a × b`, neither bounded nor held to the range.
pub fn raw_mul(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    let ((a, b), (c, d)) = (a.parts(), b.parts());
    Num::from_parts(two_terms([a, c, b, d], true, cx)?, two_terms([a, d, b, c], false, cx)?, cx)
}

/// `|z|^2`, neither bounded nor held to the range.
pub fn norm(z: &Num, cx: &Context) -> Result<Num> {
    let (re, im) = z.parts();
    two_terms([re, re, im, im], false, cx)
}

pub fn mul(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    raw_mul(a, b, cx)?.map_parts(cx, |part| kept(part.clone(), cx))
}

/// A real part of a result, bounded and held to the range.
fn kept(part: Num, cx: &Context) -> Result<Num> {
    match part {
        Num::Real(x) => Num::from_real(x, cx),
        _ => part.bounded(cx),
    }
}

pub fn div(a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    if !b.is_complex() {
        return a.map_parts(cx, |part| part.div(b, cx));
    }
    if cx.is_float() && !(a.is_exact() && b.is_exact()) && a.is_finite() && b.is_finite() {
        // The squares below could overflow an `f64` where the quotient does not.
        let (a, b) = (unrounded(a, cx)?, unrounded(b, cx)?);
        let (product, norm) = (raw_mul(&a, &b.conj(cx)?, cx)?, norm(&b, cx)?);
        return product
            .map_parts(cx, |part| Num::from_real(inexact::quotient(part, &norm, cx)?, cx));
    }
    let norm = norm(b, cx)?;
    raw_mul(a, &b.conj(cx)?, cx)?.map_parts(cx, |part| part.div(&norm, cx))
}

/// A finite number whose hardware parts are balls, so that a formula on them rounds only at its end.
pub fn unrounded(z: &Num, cx: &Context) -> Result<Num> {
    z.map_parts(cx, |part| match part {
        Num::Float(_) => part.to_real(&cx.working()).map(Num::Real),
        _ => Ok(part.clone()),
    })
}

/// `1 / z`, exactly for an exact `z`, and not held to the range.
pub fn raw_reciprocal(z: &Num, cx: &Context) -> Result<Num> {
    if z.is_rational() {
        return if z.is_zero() {
            Err(errors::division_by_zero())
        } else {
            Ok(exact::reciprocal(z))
        };
    }
    let z = unrounded(z, cx)?;
    if !z.is_complex() {
        return inexact::quotient(ONE, &z, cx).map(Num::Real);
    }
    let norm = norm(&z, cx)?;
    z.conj(cx)?.map_parts(cx, |part| match z.is_exact() {
        true => exact::div(part, &norm, &cx.budget),
        false => inexact::quotient(part, &norm, cx).map(Num::Real),
    })
}
