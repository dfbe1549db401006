//! The exponential and the natural logarithm.

use super::angle::Angle;
use super::apply;
use crate::error::Result;
use crate::number::ball::constants::Constant;
use crate::number::float;
use crate::number::real::{Function, Operator, Real, Working};
use crate::number::tower::{Context, Num, ONE, complex, errors, inexact, saturation};

impl Num {
    pub fn exp(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::exp, || {
            if let Num::Int(0) = self {
                return Ok(Num::Int(1));
            }
            if matches!(self, Num::Float(f64::NEG_INFINITY)) && cx.saturates.get() {
                return Ok(saturation::underflow(cx));
            }
            let (w, (x, y)) = (&cx.working(), self.parts());
            let size = match x.to_real(w)?.apply(Function::Exp, w) {
                Err(error) if !self.is_complex() => return saturation::saturated(error, false, cx),
                size => size?,
            };
            if self.is_complex() {
                from_polar(&size, &Angle::from_radians(y, cx)?, cx)
            } else {
                Num::from_real(size, cx)
            }
        })
    }

    pub fn ln(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::ln, || match &*self.decided(cx)? {
            Num::Int(1) => Ok(Num::Int(0)),
            x if !(x.is_complex() || x.is_negative() || x.is_zero()) => {
                Num::from_real(ln_abs(x, cx)?, cx)
            }
            z => logarithm("ln", z, cx).and_then(|[re, im]| Num::from_reals(re, im, cx)),
        })
    }
}

pub fn from_polar(size: &Real, angle: &Angle, cx: &Context) -> Result<Num> {
    let w = &cx.working();
    Num::from_reals(angle.cos(w)?.mul(size, w), angle.sin(w)?.mul(size, w), cx)
}

/// The parts of `ln z`. Zero is an error that names `function`.
pub fn logarithm(function: &str, z: &Num, cx: &Context) -> Result<[Real; 2]> {
    let z = &*z.decided(cx)?;
    if z.is_zero() {
        return Err(errors::pole(function, "any other number", z));
    }
    Ok([ln_abs(z, cx)?, phase(z, cx)?])
}

/// The angle of `z`, in `(-π, π]`.
pub fn phase(z: &Num, cx: &Context) -> Result<Real> {
    let (w, (x, y)) = (&cx.working(), z.parts());
    polar_angle(&y.to_real(w)?, &x.to_real(w)?, w)
}

/// The angle of the point `(x, y)`, in `(-π, π]`. Zero for the origin.
pub fn polar_angle(y: &Real, x: &Real, w: &Working) -> Result<Real> {
    let (pi, across) = (|| Real::constant(Constant::Pi, w), x.sign(w)?);
    if across.is_gt() {
        return if y.is_zero() && y.ball().is_point() {
            Ok(y.clone())
        } else {
            y.div(x, w).apply(Function::Atan, w)
        };
    }
    let upward = y.sign(w)?;
    match (upward.is_eq(), across.is_eq()) {
        (true, true) => Ok(Real::zero()),
        (true, false) => pi(),
        (false, true) => Ok(pi()?.scale(upward as i32, 2, w)),
        (false, false) => {
            Ok(y.div(x, w).apply(Function::Atan, w)?.add(&pi()?.negated_if(upward.is_lt(), w), w))
        }
    }
}

/// `ln |z|`, for a decided `z` that is not zero. An exact one near 1 goes by its distance from 1.
pub fn ln_abs(z: &Num, cx: &Context) -> Result<Real> {
    let w = &cx.working();
    match z {
        Num::Int(2) => Real::constant(Constant::Ln2, w),
        Num::Int(10) => Real::constant(Constant::Ln10, w),
        Num::Complex(_) => {
            Ok(ln_abs(&complex::norm(&complex::unrounded(z, cx)?, cx)?, cx)?.scale(1, 2, w))
        }
        Num::Decimal(_) | Num::Fraction(_) if (0..=2).contains(&z.exponent()) => {
            inexact::operate(Operator::Sub, &z.abs(cx)?, ONE, cx)?.apply(Function::Ln1p, w)
        }
        _ => z.to_real(w)?.apply(Function::Ln, w),
    }
}
