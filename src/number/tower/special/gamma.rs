//! The gamma function and the factorial, of any number.

use std::f64::consts::{E, TAU};

use num_traits::ToPrimitive;

use crate::error::{ErrorKind, Limit, Result};
use crate::limits::Budget;
use crate::number::ball::special::gamma;
use crate::number::ball::{Ball, Complex};
use crate::number::float::special as hardware;
use crate::number::integer;
use crate::number::real::{Function, Operator, Real};
use crate::number::tower::{Context, Num, ONE, errors, exact, inexact};

impl Num {
    /// Exact at an integer, unless that would pass the limit on integer size.
    pub fn gamma(&self, cx: &Context) -> Result<Num> {
        if self.is_integer() && !self.is_negative() && !self.is_zero() {
            match exact::sub(self, ONE, &cx.budget)?.factorial(cx) {
                Err(error) if error.kind() == ErrorKind::Limit(Limit::IntegerBits) => {}
                whole => return whole,
            }
        }
        if cx.is_float() && !(self.is_complex() && self.is_finite()) {
            return Ok(Num::Float(hardware::gamma(self.paid_f64(&cx.budget)?)));
        }
        let z = &*self.decided(cx)?;
        if (z.is_negative() || z.is_zero()) && z.to_integer(cx)?.is_some() {
            return Err(errors::pole("gamma", "any number but 0 or a negative integer", z));
        }
        inexact_gamma(z.to_real(&cx.working())?, z, cx)
    }

    pub fn factorial(&self, cx: &Context) -> Result<Num> {
        if self.is_integer() && !self.is_negative() {
            return exact_factorial(self, cx);
        }
        if cx.is_float() && !(self.is_complex() && self.is_finite()) {
            return Ok(Num::Float(hardware::factorial(self.paid_f64(&cx.budget)?)));
        }
        let z = &*self.decided(cx)?;
        if z.is_negative() && z.to_integer(cx)?.is_some() {
            return Err(errors::pole("factorial", "any number but a negative integer", z));
        }
        inexact_gamma(inexact::operate(Operator::Add, z.parts().0, ONE, cx)?, z, cx)
    }
}

/// `Γ(x + i im z)`, where `x` is the real part of `z` and a whole number.
fn inexact_gamma(x: Real, z: &Num, cx: &Context) -> Result<Num> {
    let (w, denominator) = (&cx.working(), short_denominator(z));
    if z.is_complex() {
        let compute = move |parts: &[Ball], _, budget: &Budget| {
            gamma(&Complex { re: parts[0].clone(), im: parts[1].clone() }, denominator, budget)
        };
        let [re, im] = Real::complex_formula(vec![x, z.parts().1.to_real(w)?], compute, w)?;
        return Num::from_reals(re, im, cx);
    }
    let compute = move |x: &[Ball], _, budget: &Budget| {
        Ok((gamma(&x[0].clone().into(), denominator, budget)?.re, None))
    };
    let value = if denominator.is_some() {
        Real::formula(vec![x], compute, w)
    } else {
        x.apply(Function::Gamma, w)
    };
    Num::from_real(value?, cx)
}

/// A common denominator of the parts of an exact `z`, if it is short.
fn short_denominator(z: &Num) -> Option<u32> {
    let (re, im) = Some(z).filter(|z| z.is_exact())?.parts();
    re.denominator().to_u32()?.checked_mul(im.denominator().to_u32()?)
}

fn exact_factorial(n: &Num, cx: &Context) -> Result<Num> {
    let n = match n {
        Num::Int(n @ ..=20) => return Ok(Num::Int((1..=*n).product())),
        Num::Int(n) => n.unsigned_abs(),
        _ => u64::MAX,
    };
    let stirling_bits = n as f64 * (n as f64 / E).log2() + (TAU * n as f64).log2() / 2.0;
    cx.budget.allow_integer((stirling_bits as u64).saturating_add(1))?;
    Ok(integer::product(2, n, &cx.budget)?.into())
}
