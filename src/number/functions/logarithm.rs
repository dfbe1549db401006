//! Logarithms to any base, exact where they are rational.

use super::exponential::logarithm;
use super::rational_power::{exact_power, exact_root, height};
use crate::error::Result;
use crate::number::context::LEAST_PRECISION;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, cost, errors, float, inexact, ratio};

impl Num {
    /// `name` is the function's, for its errors.
    pub fn log(&self, base: &Num, name: &str, cx: &Context) -> Result<Num> {
        let hardware =
            || Ok(Num::Float(float::log(self.paid_f64(&cx.budget)?, base.paid_f64(&cx.budget)?)));
        if cx.is_float() && !is_beyond_hardware(self, base) {
            return hardware();
        }
        if base.is_zero() || base.equals(&Num::Int(1), cx)? {
            return Err(errors::domain(name, "a base other than 0 and 1", base));
        }
        if let Num::Int(1) = self {
            return Ok(Num::Int(0));
        }
        // A rational answer shows at the least precision, which spares the work at a high one.
        let is_exact = self.is_exact() && base.is_exact();
        let bits = if is_exact { LEAST_PRECISION } else { cx.precision() };
        let (mut re, mut im) = cx.with_precision(bits, || quotient(name, self, base, cx))?;
        if is_exact
            && im.is_zero()
            && let Some(exponent) = simple_fraction(&re)
            && is_power(self, base, &exponent, cx)?
        {
            return exponent.bounded(cx);
        }
        if bits < cx.precision() {
            (re, im) = quotient(name, self, base, cx)?;
        }
        Num::from_reals(re, im, cx)
    }
}

/// Whether hardware floats would lose a finite answer: a complex one, or that of a long integer.
fn is_beyond_hardware(x: &Num, base: &Num) -> bool {
    let is_long = |n: &Num| matches!(n, Num::Big(_));
    let is_ordinary =
        x.to_f64() > Some(0.0) && base.to_f64() > Some(0.0) && base.to_f64() != Some(1.0);
    let needs_more =
        x.is_complex() || base.is_complex() || (is_long(x) || is_long(base)) && is_ordinary;
    needs_more && x.is_finite() && base.is_finite()
}

/// `ln x / ln base`. The precision rises while a part of the complex quotient cancels.
fn quotient(name: &str, x: &Num, base: &Num, cx: &Context) -> Result<(Real, Real)> {
    let trusted = inexact::jointly_trusted_bits(x, base, cx);
    let most_bits = super::bits_to_tell_zero([x, base], cx);
    let mut bits = cx.guarded();
    loop {
        let ((a, b), (c, d)) = (logarithm(name, x, bits, cx)?, logarithm(name, base, bits, cx)?);
        cx.budget.charge(4 * cost::real_divide(bits))?;
        if c.is_zero() && d.is_zero() {
            return Err(errors::domain(name, "a base other than 0 and 1", base));
        }
        if d.is_zero() {
            return Ok((a / &c, b / c));
        }
        let sum = |first: Real, second: Real| {
            let largest = first.magnitude().max(second.magnitude());
            let total = first + second;
            let lost = largest - total.magnitude();
            let is_known = lost <= (bits - cx.precision()) as i64 - 4;
            let is_dust = trusted.is_some_and(|trusted| lost >= trusted);
            match is_dust || !is_known && bits > most_bits {
                true => Some(real::int(0, bits)),
                false => is_known.then_some(total),
            }
        };
        if let (Some(re), Some(im)) = (sum(&a * &c, &b * &d), sum(&b * &c, -(&a * &d))) {
            let norm = c.sqr() + d.sqr();
            return Ok((re / &norm, im / norm));
        }
        bits *= 2;
    }
}

/// The fraction with terms below 2^32 that `x` matches to about 90 bits, by continued fractions.
fn simple_fraction(x: &Real) -> Option<Num> {
    const POINT: i64 = 94;
    if !(-31..=32).contains(&x.magnitude()) {
        return None;
    }
    let mut rests = (u128::try_from(x.size().scaled(POINT).nearest_integer()).ok()?, 1 << POINT);
    let (mut last, mut current) = ((0u128, 1u128), (1, 0));
    // The second rest is the error times the denominator, in units of the last place.
    while rests.1 > 4 * current.1 {
        let term = u128::from(u32::try_from(rests.0 / rests.1).ok()?);
        rests = (rests.1, rests.0 % rests.1);
        (last, current) = (current, (term * current.0 + last.0, term * current.1 + last.1));
        u32::try_from(current.0.max(current.1)).ok()?;
    }
    Some(ratio::from_lowest_terms(current.0 as i128, current.1).negated_if(x.is_negative()))
}

/// Whether `x` is exactly `base^exponent`.
fn is_power(x: &Num, base: &Num, exponent: &Num, cx: &Context) -> Result<bool> {
    let Some(ratio::Small { top, bottom }) = ratio::Small::of(exponent) else { return Ok(false) };
    let Some(root) = exact_root(base, bottom, cx)? else { return Ok(false) };
    if height(&root) * top.unsigned_abs() as f64 > 4.0 * height(x) + 8.0 {
        return Ok(false);
    }
    exact_power(&root, top < 0, top.unsigned_abs(), cx)?.equals(x, cx)
}
