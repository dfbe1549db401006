//! Definite integrals, by adaptive Clenshaw-Curtis quadrature.
//!
//! `layout` cuts the range into first pieces, closely enough to see a narrow peak. `rule` estimates
//! a piece, from the nodes in `tables`. `adaptive` splits the worst piece until all are good: in
//! half, at a break that `zoom` has found, or ever nearer to a singular end. Pieces that span many
//! octaves are taken on a logarithmic scale (`span`). Towards infinity, `tail` goes out until
//! nothing is left, or has `series` extrapolate; `waves` gives it the terms if the function
//! oscillates.
//!
//! The *mass* of an integral is that of the absolute value. Errors are measured against it.

mod adaptive;
mod layout;
mod rule;
mod series;
mod span;
mod tables;
mod tail;
mod waves;
mod zoom;

use std::cell::Cell;

use super::sampled::Demand;
use super::{HARDWARE_BITS, SampledFunction, brief, with_sure_digits};
use crate::error::{Error, ErrorKind, Result, Warning, WarningKind};
use crate::number::Num;
use crate::number::Real;
use crate::number::ball::{Ball, Complex, Magnitude};

/// The bits of the goal that may be lost before the integral is computed again with more.
const SLACK: i64 = 20;

/// One attempt at an integral.
struct Integrator<'a> {
    f: &'a SampledFunction<'a>,
    /// The bits to reach, counted from the mass.
    goal: usize,
    /// The precision of the sums.
    bits: usize,
    /// Whether another integral is calling this one.
    is_inner: bool,
    /// Whether to take the midpoints of uncertain bounds and values for the truth.
    ignores_bias: bool,
    samples: Cell<usize>,
    /// Whether a value has cancelled to nothing at the greatest precision.
    has_vanished: Cell<bool>,
}

/// An integral, or a part of one.
struct Total {
    /// Its radius is the error that comes from the function's values.
    sum: Complex,
    mass: Magnitude,
    /// The error that comes from the method.
    error: Magnitude,
    /// What to report if that is too much.
    cause: Option<Error>,
}

impl Total {
    fn of_error(error: Magnitude, cause: Option<Error>) -> Total {
        Total { sum: Complex::int(0, 0), mass: Magnitude::ZERO, error, cause }
    }

    fn zero() -> Total {
        Total::of_error(Magnitude::ZERO, None)
    }

    fn add(&mut self, other: Total) {
        if other.cause.is_some() && (other.error > self.error || self.cause.is_none()) {
            self.cause = other.cause;
        }
        self.sum = &self.sum + other.sum;
        (self.mass, self.error) = (self.mass + other.mass, self.error + other.error);
    }
}

/// The integral from one real to another. Either may be an infinite `Float`.
pub(crate) fn integrate(f: &SampledFunction, a: &Num, b: &Num) -> Result<Num> {
    let cx = f.cx;
    let as_used = |end: &Num| if cx.is_float() { end.approx(cx) } else { Ok(end.clone()) };
    let (a, b) = (as_used(a)?, as_used(b)?);
    let Some(order) = a.compare(&b, cx)?.filter(|order| order.is_ne()) else {
        return Ok(Num::Int(0));
    };
    let finite = |end: &Num| end.is_finite().then(|| end.decided(cx)?.to_real(&cx.working()));
    let (a, b) = (finite(&a).transpose()?, finite(&b).transpose()?);
    let ends = if order.is_lt() { [a, b] } else { [b, a] };

    let is_inner = f.nesting.is_integrating.replace(true);
    let result = with_best_midpoint(f, &ends, is_inner);
    f.nesting.is_integrating.set(is_inner);
    f.nesting.integrals.update(|count| count + 1);
    Ok(result?.negated_if(order.is_gt(), cx))
}

/// An uncertainty that has grown wide hides the method's own error. The integral is then taken
/// again on midpoints, and keeps the first bound, if there was one.
fn with_best_midpoint(
    f: &SampledFunction,
    ends: &[Option<Real>; 2],
    is_inner: bool,
) -> Result<Num> {
    let bounded = match answer(f, ends, is_inner, false) {
        Ok(value) if f.is_long() => {
            let ball = f.enclose_number(&value, 2 * f.goal)?;
            if ball.radius().is_zero()
                || ball.radius().exponent() <= ball.exponent() - f.narrow_bits()
            {
                return Ok(value);
            }
            Some(ball)
        }
        Err(error)
            if f.is_long()
                && !matches!(error.kind(), ErrorKind::Limit(_) | ErrorKind::Interrupted) =>
        {
            None
        }
        other => return other,
    };
    let ends = ends.each_ref().map(|end| {
        end.as_ref()
            .map(|end| if end.is_refinable() { end.clone() } else { Real::point(&end.ball()) })
    });
    let best = f.enclose_number(&answer(f, &ends, is_inner, true)?, 2 * f.goal)?;
    let error = bounded.map_or(Magnitude::INFINITE, |bounded| (&bounded - &best).upper_bound());
    Ok(f.answer(&best.widened(error), Real::wide))
}

/// Raises the goal by as many bits as cancel, until each part is known or is taken for 0.
fn answer(
    f: &SampledFunction,
    ends: &[Option<Real>; 2],
    is_inner: bool,
    ignores_bias: bool,
) -> Result<Num> {
    let goal_to_tell_zero = 2 * f.goal + 88;
    let mut goal = if f.cx.is_float() { HARDWARE_BITS - 4 } else { f.goal };
    loop {
        let (samples, has_vanished) = Default::default();
        let integrator =
            Integrator { f, goal, bits: goal + 24, is_inner, ignores_bias, samples, has_vanished };
        let total = integrator.total(ends)?;
        if total.mass.is_zero() && f.has_underflowed() && !is_inner {
            warn_of_underflow(f);
        }
        if f.cx.is_float() {
            return integrator.in_hardware(total);
        }
        let value = total.sum.clone().widened(total.error + total.mass.scaled(-(goal as i64) - 6));
        let known = if value.is_real() { i64::MAX } else { value.im.accuracy() };
        let known = known.min(value.re.accuracy());
        let is_stuck = value.radius() > total.mass.scaled(SLACK - goal as i64);
        let is_last = match known > 8 {
            true => goal > 2 * goal_to_tell_zero,
            false => goal >= goal_to_tell_zero,
        };
        if known >= f.goal as i64 - SLACK || is_stuck || is_last {
            return integrator.conclude(&value, total);
        }
        if f.is_nested {
            // The outer method sees the radius, and asks again if it needs more.
            return Ok(f.answer(&value, Real::uncertain));
        }
        goal = if known > 8 { goal + f.goal - known as usize } else { goal_to_tell_zero };
    }
}

#[cold]
fn warn_of_underflow(f: &SampledFunction) {
    let message =
        format!("this 0 is not proved: `{}` was too small to hold wherever tried", f.name);
    let help = "if it has a narrow peak, integrate over a range around that";
    f.cx.budget.warn(|| Warning::new(WarningKind::NotProved, message).with_help(help));
}

impl Integrator<'_> {
    /// The answer, unless the method has left it too few digits. Those that an uncertain bound or
    /// function costs are warned of when it is shown.
    fn conclude(&self, value: &Complex, total: Total) -> Result<Num> {
        let (least, noise) = (self.f.least_bits(), total.sum.radius().scaled(4));
        let is_known = |part: &Ball| match part.may_hold_zero() {
            true if total.mass.is_zero() && self.f.is_long() && !self.ignores_bias => {
                part.is_point()
            }
            true if total.mass.is_zero() => self.has_vanished.get() || part.is_point(),
            true => part.radius() <= total.mass.scaled(-least),
            false => total.error <= part.midpoint_bound().scaled(-least).max(noise),
        };
        let is_whole = is_known(&value.re) && (value.is_real() || is_known(&value.im));
        if is_whole { Ok(self.f.confirmed(value)) } else { Err(self.unsettled(total)) }
    }

    fn in_hardware(&self, total: Total) -> Result<Num> {
        let error = total.error + total.sum.radius() + total.mass.scaled(1 - HARDWARE_BITS as i64);
        let size = total.sum.upper_bound();
        let scale = if size > error { size } else { total.mass.scaled(-16) };
        match error <= scale.scaled(-self.f.least_bits()) {
            true => Ok(with_sure_digits(&total.sum, error)),
            false => Err(self.unsettled(total)),
        }
    }

    /// The error that one piece may have, in an integral of this mass.
    fn floor(&self, mass: Magnitude) -> Magnitude {
        mass.scaled(-(self.goal as i64) - 4)
    }

    /// The function's value at the midpoint of `x`, which has the bits that tell it from its
    /// neighbours. The radius is within the `tolerance`, or the goal's share of the value.
    #[inline]
    fn sample(&self, x: &Ball, tolerance: Magnitude) -> Result<Complex> {
        self.samples.set(self.samples.get() + 1);
        let demand = Demand { tolerance, ..Demand::new(x.precision(), self.goal, self.goal + 4) };
        // A function that is 0 by cancellation would be taken to the greatest precision each time.
        let is_idle = self.has_vanished.get() && tolerance.is_zero();
        let demand = if is_idle { demand.with_one_retry() } else { demand };
        let sample = self.f.at(&self.f.point(x), &demand)?;
        if tolerance.is_zero() && sample.value.may_hold_zero() && !sample.value.radius().is_zero() {
            self.has_vanished.set(true);
        }
        Ok(if sample.bias.is_zero() || self.ignores_bias {
            sample.value
        } else {
            sample.value.widened(sample.bias)
        })
    }

    /// `None` at a point where the function has no value.
    fn try_sample(&self, x: &Ball, tolerance: Magnitude) -> Result<Option<Complex>> {
        match self.sample(x, tolerance) {
            Err(error) if super::sampled::is_lack_of_value(&error) => Ok(None),
            value => value.map(Some),
        }
    }

    #[cold]
    fn diverges_at(&self, x: &Ball) -> Error {
        let reason = format!("`{}` grows too fast near {}", self.f.name, brief(x));
        self.f.failure("`integrate`", &reason, "the integral may be infinite there")
    }

    #[cold]
    fn irregular_at(&self, place: &str) -> Error {
        let reason = format!("`{}` is too irregular near {place}", self.f.name);
        let help = "integrate over shorter stretches, change the variable, or ask for fewer digits";
        self.f.failure("`integrate`", &reason, help)
    }

    #[cold]
    fn unsettled(&self, total: Total) -> Error {
        total.cause.filter(|_| total.error >= total.sum.radius()).unwrap_or_else(|| {
            let reason = format!("the values of `{}` have too few sure digits", self.f.name);
            self.f.failure("`integrate`", &reason, "make the numbers that it uses with more digits")
        })
    }
}
