//! The gamma function, of any number.

use std::f64::consts::LN_2;

use num_traits::ToPrimitive;

use super::log_gamma::{leading_bits, least_argument, stirling};
use super::{hardware, sqrt_pi, whole_bits, with_each_part_right};
use crate::error::{ErrorKind, Limit, Result};
use crate::limits::Budget;
use crate::number::constants::real_pi;
use crate::number::functions::Angle;
use crate::number::pair::Pair;
use crate::number::real::{self, RealExt};
use crate::number::{Context, Num, ONE, SmallRatio, cost, errors, exact, kernel};

/// From this precision a short fraction's gamma comes sooner from a series that needs no table.
const SERIES_BITS: usize = 1500;

/// From this precision the table is too large, and the series serves any modest argument.
const TABLELESS_BITS: usize = 150_000;

/// An argument of a greater magnitude has a gamma far out of range, unless it was designed not to.
const VAST: i64 = 40;

impl Num {
    /// Exact at an integer, unless that would pass the limit on integer size.
    pub fn gamma(&self, cx: &Context) -> Result<Num> {
        if self.is_integer() && !self.is_negative() && !self.is_zero() {
            match exact::sub(self, &ONE, &cx.budget)?.factorial(cx) {
                Err(error) if error.kind() == ErrorKind::Limit(Limit::IntegerBits) => {}
                whole => return whole,
            }
        }
        if cx.is_float() && !(self.is_complex() && self.is_finite()) {
            return Ok(Num::Float(hardware::gamma(self.paid_f64(&cx.budget)?)));
        }
        if (self.is_negative() || self.is_zero()) && self.to_integer(cx)?.is_some() {
            return Err(errors::pole("gamma", "any number but 0 or a negative integer", self));
        }
        with_each_part_right(self, cx, |bits| shifted_gamma(self, 0, bits, cx))
    }

    /// `Γ(self + 1)`, for a number that is not a negative integer.
    pub(in crate::number) fn inexact_factorial(&self, cx: &Context) -> Result<Num> {
        if cx.is_float() && !(self.is_complex() && self.is_finite()) {
            return Ok(Num::Float(hardware::factorial(self.paid_f64(&cx.budget)?)));
        }
        with_each_part_right(self, cx, |bits| shifted_gamma(self, 1, bits, cx))
    }
}

/// `Γ(z + shift)`, away from the poles.
fn shifted_gamma(z: &Num, shift: i64, bits: usize, cx: &Context) -> Result<Pair> {
    let budget = &cx.budget;
    if z.parts().0.paid_f64(budget)? + shift as f64 >= 0.25 {
        return right_half(z, shift, bits, cx);
    }
    if z.magnitude() > VAST {
        return Ok(Pair::int(0, bits));
    }
    // Γ(w) Γ(1 - w) sin(πw) = π.
    let sine = sin_pi(z, bits, cx)?.negated_if(shift % 2 == 1);
    let bottom = &sine * &right_half(&z.negated(), 1 - shift, bits, cx)?;
    budget.charge(4 * bottom.product_cost(&bottom))?;
    Ok(&Pair::from(real_pi(bits, budget)?) / &bottom)
}

/// `sin(πz)`, right beside its zeros too.
fn sin_pi(z: &Num, bits: usize, cx: &Context) -> Result<Pair> {
    let (budget, (x, y)) = (&cx.budget, z.parts());
    let half = Num::Ratio(SmallRatio::new(1, 2));
    let (sin, cos) = Angle::from_units(x, &half, bits, cx)?.sin_cos(cx)?;
    if y.is_zero() {
        return Ok(sin.into());
    }
    let wide = bits + whole_bits(y.magnitude()) + 2;
    let grown =
        kernel::exp_m1(&(y.to_real(wide, budget)?.size() * real_pi(wide, budget)?), budget)?;
    budget.charge(3 * cost::real_divide(wide))?;
    let shrunk = &grown / (&grown + 1u8);
    let (sinh, cosh) = ((&grown + &shrunk).scaled(-1), (grown - shrunk).scaled(-1) + 1u8);
    Ok(Pair { re: sin * cosh, im: (cos * sinh).negated_if(y.is_negative()) })
}

/// `Γ(z + shift)`, where the real part of that sum is at least about a quarter.
fn right_half(z: &Num, shift: i64, bits: usize, cx: &Context) -> Result<Pair> {
    let budget = &cx.budget;
    let read = |bits| Ok(Pair::of(z, bits, budget)?.plus(&real::int(shift, bits)));
    if z.magnitude() > VAST {
        let rough = stirling(&read(256)?, 64, budget)?.re;
        if rough.magnitude() > VAST - 4 {
            return Ok(kernel::exp(&rough, budget)?.into());
        }
        cx.budget.allow_integer(z.magnitude() as u64)?;
    }
    let least = least_argument(bits);
    let precision = bits + leading_bits(z.magnitude().max(least.ilog2() as i64 + 2));
    let w = read(precision)?;
    if z.is_rational() && short_denominator(z) == Some(2) && w.rough_log2() < (least as f64).log2()
    {
        let half = Pair::int(1, precision).scaled(-1);
        let rising = rising_factorial(&half, 0, w.re.nearest_f64() as i64, budget)?;
        return Ok(rising.times(&sqrt_pi(bits, budget)?));
    }
    if bits >= SERIES_BITS && w.rough_log2() < (bits as f64 / 4.0).log2() {
        if let Some(bottom) = short_denominator(z) {
            let top = w.map(|part| real::new((part * bottom).nearest_integer(), 0, precision));
            return by_series(&w, &top, bottom, cx);
        } else if bits >= TABLELESS_BITS {
            return by_series(&w, &w, 1, cx);
        }
    }
    let is_large = w.rough_log2() >= (least as f64).log2();
    let steps = if is_large { 0 } else { (least as f64 - w.re.nearest_f64()).ceil() as i64 };
    let raised = stirling(&w.plus(&real::int(steps, precision)), bits, budget)?.exp(cx)?;
    let rising = rising_factorial(&w, 0, steps, budget)?;
    budget.charge(4 * raised.product_cost(&rising))?;
    Ok(&raised / &rising)
}

/// `(w + from) ... (w + to - 1)`.
fn rising_factorial(w: &Pair, from: i64, to: i64, budget: &Budget) -> Result<Pair> {
    let bits = w.precision();
    match to - from {
        ..=0 => Ok(Pair::int(1, bits)),
        1 => Ok(w.plus(&real::int(from, bits))),
        _ => {
            let middle = from.midpoint(to);
            let low = rising_factorial(w, from, middle, budget)?;
            let high = rising_factorial(w, middle, to, budget)?;
            budget.charge(low.product_cost(&high))?;
            Ok(&low * &high)
        }
    }
}

/// A common denominator of the parts of an exact `z`, if it fits a word.
fn short_denominator(z: &Num) -> Option<u64> {
    let (re, im) = z.parts();
    re.bottom().to_u64()?.checked_mul(im.bottom().to_u64()?).filter(|_| z.is_exact())
}

/// Euler's integral up to a `cut` beyond which it is negligible, for `w = top / bottom`:
/// `cut^w e^-cut (1/w + cut/(w (w + 1)) + ...)`.
fn by_series(w: &Pair, top: &Pair, bottom: u64, cx: &Context) -> Result<Pair> {
    let (budget, bits) = (&cx.budget, w.precision());
    let (x, y) = (w.re.nearest_f64(), w.im.nearest_f64().abs());
    // |Γ(w)| is at least Γ(x) e^(-πy/2), but for a small factor.
    let depth = bits as f64 * LN_2 + 1.6 * y + 8.0;
    let cut = (0..32).fold(depth + x, |cut, _| depth + x * cut.ln() - libm::lgamma(x)).ceil();
    let (mut count, mut size) = (cut as u64, 0.0);
    while size > -depth {
        count += 1;
        size += (cut / (count as f64 + x)).ln();
    }
    budget.charge(20 * count)?;
    let (cut, bottom) = (real::int(cut as i64, bits), real::new(bottom.into(), 0, bits));
    let series = Series { top, ratio: (&cut * &bottom).into(), bottom, budget };
    let [_, product, sum] = series.split(0, count)?;
    let exponent = w.plus(&real::int(-1, bits)).times(&kernel::ln(&cut, budget)?).plus(&-cut);
    budget.charge(5 * sum.product_cost(&product))?;
    Ok(&(&sum / &product) * &exponent.exp(cx)?)
}

/// The sum of the running products of `ratio / (top + k bottom)`.
struct Series<'a> {
    top: &'a Pair,
    bottom: real::Real,
    ratio: Pair,
    budget: &'a Budget<'a>,
}

impl Series<'_> {
    /// Binary splitting: the numerators' product, the denominators', and the sum times the latter.
    fn split(&self, from: u64, to: u64) -> Result<[Pair; 3]> {
        if to - from == 1 {
            let denominator = self.top.plus(&(&self.bottom * from));
            return Ok([self.ratio.clone(), denominator, self.ratio.clone()]);
        }
        let middle = from.midpoint(to);
        let ([p, q, t], [next_p, next_q, next_t]) =
            (self.split(from, middle)?, self.split(middle, to)?);
        self.budget.charge(4 * q.product_cost(&next_q))?;
        Ok([&p * &next_p, &q * &next_q, &(&t * &next_q) + &(&next_t * &p)])
    }
}
