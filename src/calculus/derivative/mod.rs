//! Derivatives, by differences over steps so small that no extrapolation is needed.
//!
//! `stencil` takes the differences. `extrapolation` serves functions with only an `f64`'s digits.

mod extrapolation;
mod stencil;

use self::stencil::Estimate;
use super::sampled::{Demand, is_lack_of_value};
use super::{NOTHING, SampledFunction, power_of_two, with_sure_digits};
use crate::error::{Error, Result};
use crate::number::Num;
use crate::number::Real;
use crate::number::ball::{Ball, Complex, Magnitude};

/// The further bits that are spent on finding any change at all in a function.
const BITS_TO_TELL_CONSTANT: usize = 1 << 14;

/// The times that the precision is raised for one step.
const MOST_RAISES: usize = 8;

/// A point with fewer sure bits is too wide for the next derivative to bound what it costs.
const FIRST_ORDER_BITS: i64 = 64;

/// The derivative of this order at a finite `x`, along the real axis.
pub(crate) fn derivative(f: &SampledFunction, order: u64, x: &Num) -> Result<Num> {
    let mut steps = Steps::new(f, order, x)?;
    // A pole, or a point outside the domain, is the function's own error.
    let any_value = Demand { tolerance: Magnitude::INFINITE, ..Demand::new(f.goal, 0, f.goal) };
    f.at(&x.approx(f.cx)?, &any_value)?;

    let precise = if f.cx.is_float() { None } else { steps.shrink()? };
    if !f.uses_hardware() {
        return steps.answer(precise.ok_or_else(|| steps.failure())?);
    }
    // To the tiny steps a host's `f64` function is a staircase, and so seems constant.
    let rough = extrapolation::derivative(f, order, &steps.x)?;
    let (value, error) = rough.ok_or_else(|| steps.failure())?;
    match precise {
        Some(precise) if (&precise.value - &value).log2() <= error + 2.0 => steps.answer(precise),
        _ if f.cx.is_float() => Ok(with_sure_digits(&value, Magnitude::from_log2(error))),
        _ if value.log2() - error >= f.least_bits() as f64 => {
            Ok(f.confirmed(&value.widened(Magnitude::from_log2(error))))
        }
        _ => Err(steps.failure()),
    }
}

/// A derivative, with the errors that come from an uncertain point or function.
struct Slope {
    value: Complex,
    /// Whether those errors are so slight that they hide it only where it passes through zero.
    may_tie: bool,
}

struct Steps<'a> {
    f: &'a SampledFunction<'a>,
    order: u64,
    /// The point, or its midpoint if it has a fixed `uncertainty`.
    x: Num,
    uncertainty: Magnitude,
    exponent: i64,
    /// The bits that it takes to write an exact point, which bound how near it is to a simpler one.
    length: usize,
    /// The bits that the function's values have been seen to share, beyond those expected.
    extra: usize,
}

/// The size of the lesser part of a number that may be complex.
fn least_part(z: &Complex) -> f64 {
    if z.is_real() { z.re.log2() } else { z.re.log2().min(z.im.log2()) }
}

impl<'a> Steps<'a> {
    fn new(f: &'a SampledFunction<'a>, order: u64, given: &Num) -> Result<Steps<'a>> {
        let length = if given.is_exact() { 8 * given.heap_bytes() } else { 0 };
        let (mut x, mut uncertainty) = (given.decided(f.cx)?.approx(f.cx)?, Magnitude::ZERO);
        let is_fixed = |part: &Num| matches!(part, Num::Real(part) if !part.is_refinable());
        if is_fixed(x.parts().0) || is_fixed(x.parts().1) {
            let ball = f.enclose_number(&x, 2 * f.goal)?;
            (x, uncertainty) = (f.complex_point(&ball), ball.radius());
        }
        let exponent = if x.is_zero() { 0 } else { x.exponent() };
        Ok(Steps { f, order, x, uncertainty, exponent, length, extra: 0 })
    }

    #[cold]
    fn failure(&self) -> Error {
        let (name, x) = (self.f.name, self.x.brief());
        let method = match self.order {
            1 => format!("the derivative of `{name}` at {x}"),
            order => format!("the derivative of order {order} of `{name}` at {x}"),
        };
        let help = match self.f.cx.is_float() {
            true => {
                "look for a corner, a jump or a pole there; a high order needs more than `--float`"
            }
            false => "look for a corner, a jump, a pole or the edge of its domain there",
        };
        self.f.failure(&method, "the slopes around that point do not agree", help)
    }

    /// The exponent of a step that is `depth` bits below both 1 and the point.
    fn step(&self, depth: usize) -> i64 {
        self.exponent.min(0) - depth as i64
    }

    /// Shrinks the step until two estimates agree, or are clearly on their way to 0.
    fn shrink(&mut self) -> Result<Option<Slope>> {
        let goal = self.f.goal as f64;
        let first = self.f.goal / 2 + 16;
        let (mut depth, mut gained) = (first, 16);
        let mut old = self.round(depth)?;
        loop {
            depth += gained;
            // A step within the point's uncertainty could pass to one side of a corner.
            let is_last = depth > 8 * first + 2 * self.length
                || self.step(2 * depth) < self.uncertainty.exponent() + 8;
            let extra_before = self.extra;
            let new = self.round(depth)?;
            // An estimate that was lost in rounding error says nothing about a finer one.
            let is_lost = |old: &Estimate| old.spread.min(least_part(&old.central)) <= old.noise;
            if self.extra > extra_before && old.as_ref().is_some_and(is_lost) {
                old = self.round(depth - gained)?;
            }
            if let (Some(old), Some(new)) = (&old, &new) {
                let shrinks = |old: f64, new: f64| new < old - gained as f64 / 8.0;
                let settle = |before: &Ball, part: &Ball| {
                    let (is_lost, change) = (part.log2() <= new.noise, (part - before).midpoint());
                    let is_zero = is_lost && before.log2() <= old.noise
                        || is_last && (is_lost || shrinks(before.log2(), part.log2()));
                    let agreement = if is_last { self.f.least_bits() as f64 } else { goal };
                    match !is_lost && change.log2() < part.log2() - agreement {
                        true => Some(part.clone().widened(change.upper_bound())),
                        false => is_zero.then(|| Ball::int(0, 0)),
                    }
                };
                let is_smooth = shrinks(old.spread, new.spread)
                    || new.spread <= new.noise.max(new.central.log2() - goal);
                if is_smooth
                    && let Some(re) = settle(&old.central.re, &new.central.re)
                    && let Some(im) = settle(&old.central.im, &new.central.im)
                {
                    return Ok(Some(self.with_fixed_errors(Complex { re, im }, new, depth)));
                }
            }
            if is_last {
                return Ok(None);
            }
            (old, gained) = (new, depth);
        }
    }

    fn with_fixed_errors(&self, value: Complex, last: &Estimate, depth: usize) -> Slope {
        let next_derivative = Magnitude::from_log2(last.spread + 2.0).scaled(-self.step(depth));
        let error = last.bias + self.uncertainty * next_derivative;
        let (bits, is_long) = (self.f.narrow_bits(), self.f.is_long());
        let slight = next_derivative.scaled(self.exponent.max(0) - if is_long { bits } else { 32 });
        let is_narrow = !is_long || self.uncertainty.exponent() <= self.exponent - bits;
        let may_tie = is_narrow && (value.upper_bound().is_zero() || last.bias <= slight);
        Slope { value: value.widened(error), may_tie }
    }

    fn answer(&self, Slope { mut value, may_tie }: Slope) -> Result<Num> {
        if self.uncertainty.exponent() > self.exponent - FIRST_ORDER_BITS {
            value = value.clone().widened(self.drift(&value)?);
        }
        Ok(if may_tie { self.f.confirmed(&value) } else { self.f.answer(&value, Real::wide) })
    }

    /// How far the derivative strays from `value` over the width of an uncertain point.
    fn drift(&self, value: &Complex) -> Result<Magnitude> {
        let (f, mut drift) = (self.f, Magnitude::ZERO);
        if self.uncertainty.exponent() > self.exponent - 8 {
            return Ok(Magnitude::INFINITE);
        }
        for is_left in [false, true] {
            let reach = Ball::from_magnitude(self.uncertainty).negated_if(is_left);
            let edge = f.complex_point(&f.enclose_number(&self.x, 2 * f.goal)?.add_real(&reach));
            drift = drift.max(match Steps::new(f, self.order, &edge)?.shrink() {
                Ok(Some(there)) => (&there.value - value).midpoint().upper_bound().scaled(1),
                Err(error) if !is_lack_of_value(&error) => return Err(error),
                _ => Magnitude::INFINITE,
            });
        }
        Ok(drift)
    }

    /// Raises the precision until the estimate stands clear of rounding error, within reason.
    fn round(&mut self, depth: usize) -> Result<Option<Estimate>> {
        let goal = self.f.goal;
        let of_scale =
            (self.order as usize + 2).saturating_mul(self.exponent.unsigned_abs() as usize);
        let mut raises = 0;
        loop {
            let Some(estimate) = self.estimate(depth)? else { return Ok(None) };
            let clearance = least_part(&estimate.central) - estimate.noise;
            let is_constant = estimate.spread.max(estimate.central.log2()) <= estimate.noise;
            let usual = 2 * goal + 256;
            let most = of_scale
                .saturating_add(usual + if is_constant { BITS_TO_TELL_CONSTANT } else { 0 });
            if estimate.noise == NOTHING || clearance > goal as f64 + 4.0 || raises == MOST_RAISES {
                return Ok(Some(estimate));
            } else if clearance > 0.0 {
                raises += 1;
                self.extra += goal + 24 - clearance as usize;
            } else if self.extra < most {
                self.extra = (4 * self.extra + usual).min(most);
            } else {
                return Ok(Some(estimate));
            }
        }
    }

    fn estimate(&self, depth: usize) -> Result<Option<Estimate>> {
        let f = self.f;
        let accuracy = (self.order as usize)
            .saturating_mul(depth + 2)
            .saturating_add(f.goal + 16 + self.extra);
        let bits = accuracy.saturating_add(24 + self.exponent.max(0) as usize);
        f.afford(bits)?;
        f.enclose_number(&self.x, bits)?;
        let demand = Demand::new(bits, accuracy, accuracy + 8).with_one_retry();
        stencil::estimate(f, &self.x, self.order, &power_of_two(self.step(depth), 0), &demand)
    }
}
