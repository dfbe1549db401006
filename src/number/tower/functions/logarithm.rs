//! Logarithms to any base, exact where they are rational.

use super::exponential::logarithm;
use super::rational_power::{exact_power, exact_root, height};
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::float;
use crate::number::real::Real;
use crate::number::tower::{Context, Num, ONE, errors, ratio};

/// The bits at which a rational logarithm is recognised.
const RECOGNISING_BITS: usize = 128;

impl Num {
    /// `name` is the function's, for its errors.
    pub fn log(&self, base: &Num, name: &str, cx: &Context) -> Result<Num> {
        let hardware =
            || Ok(Num::Float(float::log(self.paid_f64(&cx.budget)?, base.paid_f64(&cx.budget)?)));
        if cx.is_float() && !is_beyond_hardware(self, base) {
            return hardware();
        }
        let base = &*base.decided(cx)?;
        if base.is_zero() || base.is(ONE, cx)? {
            return Err(errors::domain(name, "a base other than 0 and 1", base));
        }
        if let Num::Int(1) = self {
            return Ok(Num::Int(0));
        }
        if !(self.is_exact() && base.is_exact()) {
            let [re, im] = quotient(name, self, base, cx)?;
            return Num::from_reals(re, im, cx);
        }
        // A rational answer shows at the least precision, which spares the work at a high one.
        let [re, im] = cx.showing(RECOGNISING_BITS, || quotient(name, self, base, cx))?;
        let candidate = simple_fraction(&re.ball(), cx).filter(|_| im.ball().may_hold_zero());
        if let Some(exponent) = candidate
            && is_power(self, base, &exponent, cx)?
        {
            return exponent.bounded(cx);
        }
        let is_enough = re.ball().precision() >= cx.working().bits;
        let [re, im] = if is_enough { [re, im] } else { quotient(name, self, base, cx)? };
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

/// The parts of `ln x / ln base`.
fn quotient(name: &str, x: &Num, base: &Num, cx: &Context) -> Result<[Real; 2]> {
    let (w, [a, b], [c, d]) = (&cx.working(), logarithm(name, x, cx)?, logarithm(name, base, cx)?);
    if !base.is_complex() && !base.is_negative() {
        let im = if b.is_zero() && b.ball().is_point() { b } else { b.div(&c, w) };
        return Ok([a.div(&c, w), im]);
    }
    let norm = c.square(w).add(&d.square(w), w);
    let parts = [a.mul(&c, w).add(&b.mul(&d, w), w), b.mul(&c, w).sub(&a.mul(&d, w), w)];
    Ok(parts.map(|part| part.div(&norm, w)))
}

/// The fraction with terms below 2^32 that `x` matches to about 90 bits, by continued fractions.
fn simple_fraction(x: &Ball, cx: &Context) -> Option<Num> {
    const POINT: i64 = 94;
    if !(-31..=32).contains(&x.exponent()) {
        return None;
    }
    let mut rests = (u128::try_from(x.abs().scaled(POINT).nearest_integer()).ok()?, 1 << POINT);
    let (mut last, mut current) = ((0u128, 1u128), (1, 0));
    // The second rest is the error times the denominator, in units of the last place.
    while rests.1 > 4 * current.1 {
        let term = u128::from(u32::try_from(rests.0 / rests.1).ok()?);
        rests = (rests.1, rests.0 % rests.1);
        (last, current) = (current, (term * current.0 + last.0, term * current.1 + last.1));
        u32::try_from(current.0.max(current.1)).ok()?;
    }
    Some(ratio::from_lowest_terms(current.0 as i128, current.1).negated_if(x.is_negative(), cx))
}

/// Whether `x` is exactly `base^exponent`.
fn is_power(x: &Num, base: &Num, exponent: &Num, cx: &Context) -> Result<bool> {
    let Some(ratio::Small { numerator, denominator }) = ratio::Small::of(exponent) else {
        return Ok(false);
    };
    let Some(root) = exact_root(base, denominator, cx)? else { return Ok(false) };
    if height(&root) * numerator.unsigned_abs() as f64 > 4.0 * height(x) + 8.0 {
        return Ok(false);
    }
    exact_power(&root, numerator < 0, numerator.unsigned_abs(), cx)?.equals(x, cx)
}
