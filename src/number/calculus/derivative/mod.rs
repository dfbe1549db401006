//! Derivatives, by differences over steps so small that no extrapolation is needed.

mod extrapolation;
mod stencil;

use super::{NOTHING, Subject, power_of_two, size, with_sure_digits};
use crate::error::{Error, Result};
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::tower::Num;

/// The further bits that are spent on finding any change at all in a function.
const BITS_TO_TELL_CONSTANT: usize = 1 << 14;

/// The derivative of this order at a finite `x`, along the real axis.
pub(crate) fn derivative(f: &Subject, order: u64, x: &Num) -> Result<Num> {
    let cx = f.cx;
    let mut steps = Steps { f, x, order, extra: 0, measures_noise: false };
    // A pole, or a point outside the domain, is the function's own error.
    let bits = if x.is_exact() {
        steps.bits_for(0) + length(x)
    } else {
        crate::number::calculus::floats::precision(cx)
    };
    f.afford(bits)?;
    f.at(&Pair::of(x, bits, &cx.budget)?, bits)?;

    let mut precise = if cx.is_float() { None } else { steps.shrink()? };
    if precise.is_none() && !f.uses_hardware() {
        precise = Steps { extra: 0, measures_noise: true, ..steps }.shrink()?;
    }
    if !f.uses_hardware() {
        return precise.ok_or_else(|| steps.failure())?.into_num(cx);
    }
    // To the tiny steps a host's `f64` function is a staircase, and so seems constant.
    let (value, error) = extrapolation::derivative(f, order, x)?.ok_or_else(|| steps.failure())?;
    match precise {
        Some(precise) if (&precise - &value).rough_log2() <= error + 2.0 => precise.into_num(cx),
        _ if cx.is_float() => Ok(with_sure_digits(&value, error)),
        _ if value.rough_log2() - error >= f.least_bits() => value.into_num(cx),
        _ => Err(steps.failure()),
    }
}

/// The bits that it takes to write an exact `x`, which bound how near it is to anything simpler.
fn length(x: &Num) -> usize {
    if x.is_exact() { 8 * x.heap_bytes() } else { 0 }
}

struct Steps<'a> {
    f: &'a Subject<'a>,
    x: &'a Num,
    order: u64,
    /// The bits that the function's values have been seen to share, beyond those expected.
    extra: usize,
    /// Near a root, the size of a value says little about its rounding error, which comes from the
    /// larger terms that cancelled. Measuring the error takes further calls.
    measures_noise: bool,
}

/// An estimate from one step, with the size below which it is only rounding error.
struct Round {
    value: Pair,
    spread: f64,
    noise: f64,
}

impl Round {
    fn is_partly_lost(&self) -> bool {
        self.spread.min(self.least_part()) <= self.noise
    }

    fn least_part(&self) -> f64 {
        let Pair { re, im } = &self.value;
        if im.is_zero() { size(re) } else { size(re).min(size(im)) }
    }
}

impl Steps<'_> {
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

    fn magnitude(&self) -> i64 {
        if self.x.is_zero() { 0 } else { self.x.magnitude() }
    }

    /// The precision for a step `depth` bits below both 1 and `x`.
    fn bits_for(&self, depth: usize) -> usize {
        let differences = (self.order as usize).saturating_mul(depth + 1);
        let of_point = self.f.precision() + 40 + self.magnitude().max(0) as usize;
        differences.saturating_add(of_point + self.extra)
    }

    /// Shrinks the step until two estimates agree, or are clearly on their way to 0.
    fn shrink(&mut self) -> Result<Option<Pair>> {
        let precision = self.f.precision() as f64;
        let first = self.f.precision() / 2 + 16;
        let (mut depth, mut gained) = (first, 16);
        let mut old = self.round(depth)?;
        let first_spread = old.as_ref().map_or(f64::INFINITY, |round| round.spread);
        loop {
            depth += gained;
            let is_last = depth > 8 * first + 2 * length(self.x);
            let extra_before = self.extra;
            let new = self.round(depth)?;
            // An estimate that was lost in rounding error says nothing about a finer one.
            if self.extra > extra_before && old.as_ref().is_some_and(Round::is_partly_lost) {
                old = self.round(depth - gained)?;
            }
            if let (Some(old), Some(new)) = (&old, &new) {
                let shrinks = |old: f64, new: f64| new < old - gained as f64 / 8.0;
                let settle = |before: &Real, part: &Real| {
                    let is_lost = size(part) <= new.noise;
                    if !is_lost && size(&(part - before)) < size(part) - precision {
                        return Some(part.clone());
                    }
                    let is_zero = is_lost && size(before) <= old.noise
                        || is_last && (is_lost || shrinks(size(before), size(part)));
                    is_zero.then(|| real::int(0, part.precision()))
                };
                let is_smooth = shrinks(old.spread, new.spread)
                    || new.spread <= new.noise.max(new.value.rough_log2() - precision);
                if is_smooth
                    && let Some(re) = settle(&old.value.re, &new.value.re)
                    && let Some(im) = settle(&old.value.im, &new.value.im)
                {
                    return self.without_dust(Pair { re, im }, first_spread, depth);
                }
            }
            if is_last {
                return Ok(None);
            }
            (old, gained) = (new, depth);
        }
    }

    /// Raises the precision until the estimate stands clear of rounding error, within reason.
    fn round(&mut self, depth: usize) -> Result<Option<Round>> {
        let precision = self.f.precision();
        let of_scale =
            (self.order as usize + 2).saturating_mul(self.magnitude().unsigned_abs() as usize);
        let mut raises = 0;
        loop {
            let Some(round) = self.at_step(self.magnitude().min(0) - depth as i64, depth)? else {
                return Ok(None);
            };
            let clearance = round.least_part() - round.noise;
            let is_constant = round.spread.max(round.value.rough_log2()) <= round.noise;
            let usual = 2 * precision + 256;
            let most = of_scale
                .saturating_add(usual + if is_constant { BITS_TO_TELL_CONSTANT } else { 0 });
            if round.noise == NOTHING || clearance > precision as f64 + 8.0 {
                return Ok(Some(round));
            } else if clearance > 0.0 {
                // An estimate that sinks with the rounding error is rounding error itself.
                raises += 1;
                self.measures_noise |= raises > 1;
                self.extra += precision + 24 - clearance as usize;
            } else if self.extra < most {
                self.extra = (4 * self.extra + usual).min(most);
            } else {
                return Ok(Some(round));
            }
        }
    }

    fn at_step(&self, exponent: i64, depth: usize) -> Result<Option<Round>> {
        let bits = self.bits_for(depth);
        let step = power_of_two(exponent, 64);
        let estimate = stencil::estimate(self.f, self.x, self.order, &step, bits)?;
        let measured =
            if self.measures_noise { self.rounding_error(&step, bits)? } else { NOTHING };
        // Rounding `x` moves all the points alike, but rounds what the function makes of each.
        let slack = 8 + self.magnitude().max(0);
        Ok(estimate.map(|estimate| Round {
            noise: (estimate.height - (bits as i64 - slack) as f64).max(measured + 8.0)
                + estimate.gain,
            value: estimate.central,
            spread: estimate.spread,
        }))
    }

    /// The size of the most that more precision changes a value next to `x`.
    fn rounding_error(&self, step: &Real, bits: usize) -> Result<f64> {
        let (x, mut error) = (Pair::of(self.x, bits, &self.f.cx.budget)?, NOTHING);
        for offset in [-1i64, 0, 1] {
            let point = x.plus(&(step * offset));
            let finer = self.f.try_at(&point.rounded(bits + 64), bits + 64)?;
            if let Some((value, finer)) = self.f.try_at(&point, bits)?.zip(finer) {
                error = error.max((&finer - &value).rough_log2());
            }
        }
        Ok(error)
    }

    /// An inexact point may be a zero of the derivative, or a corner, but for its rounding.
    fn without_dust(&self, value: Pair, first_spread: f64, depth: usize) -> Result<Option<Pair>> {
        let is_steady = |spread: f64| spread < value.rough_log2() - 4.0;
        let Some(trusted) = self.f.trusted_bits(self.x) else { return Ok(Some(value)) };
        let is_origin = self.x.is_zero() && !self.f.holds_inexact;
        if value.is_zero() || is_origin || is_steady(first_spread + self.magnitude().max(0) as f64)
        {
            return Ok(Some(value));
        }
        let (dust, depth) = (self.magnitude() - trusted, depth.max(trusted as usize));
        let Some(near) = self.at_step(dust, depth)? else { return Ok(None) };
        if is_steady(near.spread) {
            return Ok(Some(value));
        }
        let far = self.at_step(dust + 16, depth)?;
        Ok(far
            .filter(|far| far.spread > near.spread + 2.0)
            .map(|_| Pair::int(0, value.precision())))
    }
}
