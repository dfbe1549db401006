//! The error function, its complement and its inverse.

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::special::{ErrorFunction, error_function};
use crate::number::ball::{Ball, Complex};
use crate::number::float::special as hardware;
use crate::number::real::{Function, Operator, Real, Working};
use crate::number::tower::{Context, Num, ONE, errors, inexact};

impl Num {
    pub fn erf(&self, cx: &Context) -> Result<Num> {
        of_number(ErrorFunction::Erf, self, cx)
    }

    pub fn erfc(&self, cx: &Context) -> Result<Num> {
        of_number(ErrorFunction::Erfc, self, cx)
    }

    pub fn inverse_erf(&self, cx: &Context) -> Result<Num> {
        let outside = || errors::domain("inverf", "a real number between -1 and 1", self);
        match self {
            Num::Complex(_) => return Err(outside()),
            _ if cx.is_float() => {
                return Ok(Num::Float(hardware::inverse_erf(self.paid_f64(&cx.budget)?)));
            }
            Num::Int(0) => return Ok(Num::Int(0)),
            _ => {}
        }
        let (w, y) = (&cx.working(), &*self.decided(cx)?);
        let tail = inexact::operate(
            if y.is_negative() { Operator::Add } else { Operator::Sub },
            ONE,
            y,
            cx,
        )?;
        if tail.sign(w)?.is_le() {
            return Err(outside());
        }
        Num::from_real(inverse(&y.to_real(w)?, &tail, w)?, cx)
    }
}

/// The `x` whose erf is the decided `body`. `tail` is `1 - |body|`, and the smaller of them is used.
pub fn inverse(body: &Real, tail: &Real, w: &Working) -> Result<Real> {
    if body.exponent() < 0 {
        return body.apply(Function::InverseError(ErrorFunction::Erf), w);
    }
    Ok(tail
        .apply(Function::InverseError(ErrorFunction::Erfc), w)?
        .negated_if(body.is_negative(), w))
}

fn of_number(kind: ErrorFunction, z: &Num, cx: &Context) -> Result<Num> {
    if cx.is_float() && !(z.is_complex() && z.is_finite()) {
        let function = if kind == ErrorFunction::Erf { hardware::erf } else { hardware::erfc };
        return Ok(Num::Float(function(z.paid_f64(&cx.budget)?)));
    }
    let (w, at_zero) = (&cx.working(), i64::from(kind == ErrorFunction::Erfc));
    let (x, y) = match z {
        Num::Int(0) => return Ok(Num::Int(at_zero)),
        Num::Complex(parts) => (parts.0.to_real(w)?.decided(w)?, parts.1.to_real(w)?),
        _ => return Num::from_real(z.to_real(w)?.apply(Function::Error(kind), w)?, cx),
    };
    let is_imaginary = x.is_zero();
    let compute = move |parts: &[Ball], _, budget: &Budget| {
        error_function(kind, &Complex { re: parts[0].clone(), im: parts[1].clone() }, budget)
    };
    let [re, im] = Real::complex_formula(vec![x, y], compute, w)?;
    Num::from_reals(if is_imaginary { Real::int(at_zero, w) } else { re }, im, cx)
}
