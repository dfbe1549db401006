//! The error function and its complement, of any number.

use std::f64::consts::LOG2_E;

use super::{SPARE_BITS, hardware, sqrt_pi, whole_bits, with_each_part_right};
use crate::error::Result;
use crate::number::pair::Pair;
use crate::number::real::{self, RealExt};
use crate::number::{Context, Num, cost};

/// From this magnitude of `z`, `e^(-z^2)` is far out of range except near the diagonals.
const VAST: i64 = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Erf,
    Erfc,
}

impl Num {
    pub fn erf(&self, cx: &Context) -> Result<Num> {
        of_number(Kind::Erf, self, cx)
    }

    pub fn erfc(&self, cx: &Context) -> Result<Num> {
        of_number(Kind::Erfc, self, cx)
    }
}

fn of_number(kind: Kind, z: &Num, cx: &Context) -> Result<Num> {
    if cx.is_float() && !(z.is_complex() && z.is_finite()) {
        let function = if kind == Kind::Erf { hardware::erf } else { hardware::erfc };
        return Ok(Num::Float(function(z.paid_f64(&cx.budget)?)));
    }
    if let Num::Int(0) = z {
        return Ok(Num::Int((kind == Kind::Erfc).into()));
    }
    let (x, y) = z.parts();
    let mut extra = square_bits(z.magnitude());
    if z.magnitude() > VAST && x.magnitude().abs_diff(y.magnitude()) <= 2 {
        z.require_units_digit(cx)?;
        extra = 2 * whole_bits(z.magnitude()) + 2;
        cx.budget.charge(cost::real_multiply(extra))?;
    }
    let compute = |bits| evaluate(kind, &Pair::of(z, bits + extra, &cx.budget)?, bits, cx);
    if x.is_zero() {
        // The real part is that at 0, which the series would leave as the remains of a sum.
        let re = real::int((kind == Kind::Erfc).into(), cx.precision());
        return Num::from_reals(re, compute(cx.precision() + SPARE_BITS)?.im, cx);
    }
    with_each_part_right(z, cx, compute)
}

/// The further bits that an argument of this magnitude needs, since its square is an exponent.
pub fn square_bits(magnitude: i64) -> usize {
    2 * whole_bits(magnitude.min(VAST)) + 2
}

/// To about `bits` of the whole, for a `z` with [`square_bits`] more.
pub fn evaluate(kind: Kind, z: &Pair, bits: usize, cx: &Context) -> Result<Pair> {
    let flip = z.re.is_negative();
    let z = z.clone().negated_if(flip);
    // What was computed is `constant + rest` for erf, at the `z` of the right half-plane.
    let (constant, rest) = if (2.0 * z.rough_log2()).exp2() * LOG2_E > (bits + 12) as f64 {
        // The constant fades out towards the imaginary axis, where it shows only if the real part
        // is tiny.
        (i64::from(z.re.magnitude() > 0), asymptotic_erfc(&z, bits, cx)?.negated_if(true))
    } else {
        let (x, y) = (z.re.nearest_f64(), z.im.nearest_f64());
        let is_tail = kind == Kind::Erfc && !flip;
        let lost = 2.0 * y * y + if is_tail { (x * x - y * y).max(0.0) } else { 0.0 };
        let precision = z.precision() + (lost * LOG2_E) as usize + bits.ilog2() as usize;
        (0, series(&z.rounded(precision), cx)?)
    };
    let constant = if flip { -constant } else { constant };
    Ok(match kind {
        Kind::Erf => rest.negated_if(flip).plus(&real::int(constant, bits)),
        Kind::Erfc => rest.negated_if(!flip).plus(&real::int(1 - constant, bits)),
    })
}

/// `e^(-square) / √π`.
fn bell(square: Pair, cx: &Context) -> Result<Pair> {
    let root = sqrt_pi(square.precision(), &cx.budget)?;
    let height = square.negated_if(true).exp(cx)?;
    cx.budget.charge(2 * cost::real_divide(root.precision()))?;
    Ok(height.map(|part| part / &root))
}

/// `erf z = 2 bell(z^2) (z + 2z^3/3 + 4z^5/15 + ...)`, whose terms have one sign for a real `z`.
fn series(z: &Pair, cx: &Context) -> Result<Pair> {
    let bits = z.precision() as i64;
    cx.budget.charge(z.product_cost(z))?;
    let square = z * z;
    let ratio = square.clone().scaled(1);
    let (mut term, mut sum, mut greatest, mut odd) = (z.clone(), z.clone(), z.magnitude(), 1u64);
    while !term.is_zero() && term.magnitude() > greatest - bits {
        // A small term needs only the bits that reach the sum.
        let needed = (bits + term.magnitude() - greatest + 32).min(bits) as usize;
        let factor = ratio.rounded(needed);
        cx.budget.charge(term.product_cost(&factor) + 2 * cost::divide(needed as u64, 64))?;
        odd += 2;
        term = (&term.rounded(needed) * &factor).map(|part| part / odd);
        sum = &sum + &term;
        greatest = greatest.max(term.magnitude());
    }
    Ok((&sum * &bell(square, cx)?).scaled(1))
}

/// `erfc z = bell(z^2) / z (1 - 1/(2z^2) + 3/(4z^4) - ...)`, whose least term is about `e^-|z|^2`.
fn asymptotic_erfc(z: &Pair, bits: usize, cx: &Context) -> Result<Pair> {
    cx.budget.charge(cost::real_divide(z.precision()) * if z.is_real() { 3 } else { 8 })?;
    let square = z * z;
    let one = Pair::int(1, bits + 8);
    let ratio = (&one / &square.rounded(bits + 8)).scaled(-1).negated_if(true);
    let (mut term, mut sum, mut odd) = (one.clone(), one, 1u64);
    while term.magnitude() > -(bits as i64) {
        cx.budget.charge(term.product_cost(&ratio))?;
        term = (&term * &ratio).map(|part| part * odd);
        sum = &sum + &term;
        odd += 2;
    }
    Ok(&(&sum / z) * &bell(square, cx)?)
}
