//! The inverse of the error function, by Newton's method from a hardware estimate.

use std::f64::consts::LN_2;

use super::erf::{self, Kind, square_bits};
use super::{SPARE_BITS, hardware, sqrt_pi};
use crate::error::Result;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, ONE, cost, errors, inexact, kernel};

/// The bits of a hardware estimate that are sure to be right.
const ESTIMATE_BITS: usize = 44;

impl Num {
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
        let bits = cx.precision() + SPARE_BITS;
        let tail = inexact::add_or_sub(&ONE, self, !self.is_negative(), bits, cx)?;
        if tail.is_negative() || tail.is_zero() {
            return Err(outside());
        }
        let size = invert(&self.to_real(bits, &cx.budget)?.size(), &tail, cx)?;
        Num::from_real(size.negated_if(self.is_negative()), cx)
    }
}

/// The `x` whose erf is `body` and whose erfc is the positive `tail`. The smaller of them is used.
pub fn invert(body: &Real, tail: &Real, cx: &Context) -> Result<Real> {
    let bits = body.precision();
    if body.magnitude() < -(ESTIMATE_BITS as i64) {
        let first_order = (body * sqrt_pi(bits, &cx.budget)?).scaled(-1);
        let known = body.magnitude().unsigned_abs().min(bits as u64) as usize;
        return refine(Kind::Erf, body, first_order, 2 * known, bits, cx);
    }
    let (kind, target, estimate) = match body < tail {
        true => (Kind::Erf, body, hardware::inverse_erf(body.nearest_f64())),
        false => (Kind::Erfc, tail, hardware::inverse_erfc_of_exp(tail.rough_log2() * LN_2)),
    };
    refine(kind, target, real::from_f64(estimate, 64), ESTIMATE_BITS, bits, cx)
}

/// Takes an `estimate` with `known` bits to `bits`, nearly doubling them at each step.
fn refine(
    kind: Kind,
    target: &Real,
    estimate: Real,
    known: usize,
    bits: usize,
    cx: &Context,
) -> Result<Real> {
    if bits <= known {
        return Ok(estimate);
    }
    let budget = &cx.budget;
    let x = refine(kind, target, estimate, known, bits / 2 + 4, cx)?;
    let x = x.rounded(bits + 8 + square_bits(x.magnitude()));
    let value = erf::evaluate(kind, &x.clone().into(), bits + 8, cx)?.re;
    budget.charge(3 * cost::real_divide(x.precision()))?;
    // The logarithm of erfc is nearly a parabola, however far out.
    let excess = match kind {
        Kind::Erf => target - value,
        Kind::Erfc => kernel::ln(&(&value / target), budget)? * value,
    };
    let short = x.rounded(x.precision() - bits / 2 + 8);
    let flatness = kernel::exp(&short.sqr(), budget)? * sqrt_pi(short.precision(), budget)?;
    Ok(x + excess * flatness.scaled(-1))
}
