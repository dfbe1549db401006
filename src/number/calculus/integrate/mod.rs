//! Definite integrals: the tanh-sinh rule, on pieces that are cut where the function is not smooth.

mod nodes;
mod pieces;
mod rule;
mod smooth;
mod zoom;

use std::cell::Cell;

use self::pieces::Total;
use self::zoom::Finding;
use super::{NOTHING, Subject, add_sizes, brief, power_of_two, size, with_sure_digits};
use crate::error::{Error, Result};
use crate::number::calculus::floats::DUST_BITS;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::tower::{Num, exact};

/// The bits to which two sums of hardware floats have to agree.
const HARDWARE_GOAL: f64 = 46.0;

/// The bits that may cancel before the integral is computed again with more.
const SPARE_BITS: f64 = 16.0;

/// One attempt at an integral.
struct Integrator<'a> {
    f: &'a Subject<'a>,
    /// The bits to reach, counted from the integral of the absolute value.
    goal: f64,
    /// The precision of the sums.
    bits: usize,
    /// The multiple of that precision which the function has turned out to need.
    boost: Cell<usize>,
    samples: Cell<u64>,
}

/// The integral from one finite real to another.
pub(crate) fn integrate(f: &Subject, a: &Num, b: &Num) -> Result<Num> {
    let (cx, precision) = (f.cx, f.precision() as f64);
    let as_used = |end: &Num| if cx.is_float() { end.approx(cx) } else { Ok(end.clone()) };
    let (a, b) = (as_used(a)?, as_used(b)?);
    let Some(order) = a.compare(&b, cx)?.filter(|order| order.is_ne()) else {
        return Ok(Num::Int(0));
    };
    let ends = if order.is_lt() { [a, b] } else { [b, a] };
    if cx.is_float() {
        let integrator = Integrator::new(f, HARDWARE_GOAL);
        let total = integrator.total(&ends)?;
        let error = add_sizes(total.error, total.mass - precision + 1.0);
        let size = total.sum.rough_log2();
        if error > if size > error { size } else { total.mass - 16.0 } - f.least_bits() {
            return Err(integrator.unsettled(&total));
        }
        return Ok(with_sure_digits(&total.sum.negated_if(order.is_gt()), error));
    }
    precise(f, &ends)?.negated_if(order.is_gt()).into_num(cx)
}

/// Raises the goal by as many bits as cancel, until each part is known or is taken for 0.
fn precise(f: &Subject, ends: &[Num; 2]) -> Result<Pair> {
    let precision = f.precision() as f64;
    let is_inexact = ends.iter().any(|end| f.trusted_bits(end).is_some());
    let goal_to_tell_zero = 2.0 * precision + 128.0;
    let mut goal = precision;
    loop {
        let integrator = Integrator::new(f, goal);
        let ends = [integrator.true_end(ends, 0)?, integrator.true_end(ends, 1)?];
        let total = integrator.total(&ends)?;
        let noise = add_sizes(total.error, total.mass - goal - 8.0);
        let has_converged = noise <= total.mass - goal + DUST_BITS as f64;
        let dust = match () {
            () if is_inexact && has_converged => total.mass - precision + DUST_BITS as f64,
            () if goal >= goal_to_tell_zero && has_converged => noise + DUST_BITS as f64,
            () if !has_converged && noise < total.mass - f.least_bits() => noise,
            () => NOTHING,
        };
        let is_zero = |part: &Real| size(part) <= dust && (dust > NOTHING || total.mass == NOTHING);
        let Pair { re, im } = &total.sum;
        let parts = [Some(re), Some(im).filter(|im| !im.is_zero())].into_iter().flatten();
        let least = parts.filter(|part| !is_zero(part)).map(size).fold(f64::INFINITY, f64::min);
        let known = least - noise;
        let is_last = !has_converged || goal > 2.0 * goal_to_tell_zero;
        if known >= if is_last { f.least_bits() } else { precision - SPARE_BITS } {
            return Ok(total
                .sum
                .map(|part| if is_zero(part) { real::int(0, 64) } else { part.clone() }));
        }
        if is_last {
            return Err(integrator.unsettled(&total));
        }
        goal = match known > DUST_BITS as f64 {
            true => (goal + precision - known).ceil(),
            false => goal_to_tell_zero.max(goal + precision),
        };
    }
}

impl<'a> Integrator<'a> {
    fn new(f: &'a Subject<'a>, goal: f64) -> Integrator<'a> {
        let bits = (goal as usize + 24).max(128);
        Integrator { f, goal, bits, boost: Cell::new(1), samples: Cell::new(0) }
    }

    /// The function's value, computed with the precision of `x`.
    fn sample(&self, x: &Pair) -> Result<Option<Pair>> {
        self.samples.set(self.samples.get() + 1);
        self.f.try_at(x, x.precision())
    }

    /// The second end less the first, however near they are.
    fn gap(&self, [from, to]: [&Num; 2]) -> Result<Real> {
        let budget = &self.f.cx.budget;
        if from.is_rational() && to.is_rational() {
            return exact::sub(to, from, budget)?.to_float(self.bits, budget);
        }
        let bits = self.bits + 8 * (from.heap_bytes() + to.heap_bytes());
        Ok((to.to_float(bits, budget)? - from.to_float(bits, budget)?).rounded(self.bits))
    }

    fn is_ascending(&self, ends: [&Num; 2]) -> Result<bool> {
        self.gap(ends).map(|gap| !gap.is_negative() && !gap.is_zero())
    }

    /// An inexact end such as `pi / 2` stands for a singularity that is within its rounding. Half
    /// the digits of the integral may lie between the two.
    fn true_end(&self, ends: &[Num; 2], side: usize) -> Result<Num> {
        let end = &ends[side];
        let Some(trusted) = self.f.trusted_bits(end).filter(|_| !end.is_zero()) else {
            return Ok(end.clone());
        };
        let (dust, bits) = (end.magnitude() - trusted, self.bits + trusted as usize);
        if dust + 12 > self.gap([&ends[0], &ends[1]])?.magnitude() {
            return Ok(end.clone());
        }
        let x = Pair::of(end, bits, &self.f.cx.budget)?;
        let size_inside = |exponent| -> Result<_> {
            let inside = x.plus(&power_of_two(exponent, bits).negated_if(side == 1));
            Ok(self.sample(&inside)?.map(|value| value.rough_log2()))
        };
        let sizes = size_inside(dust)?.zip(size_inside(dust + 8)?);
        let Some((near, _)) = sizes.filter(|(near, far)| *near > far + 0.25) else {
            return Ok(end.clone());
        };
        match self.zoom(&x.re, dust - 1, near + (dust + trusted / 16) as f64 - self.goal - 24.0)? {
            Finding::Break(x) => Ok(crate::number::calculus::floats::point(x)),
            Finding::Smooth(_) => Ok(end.clone()),
            Finding::Pole(x) => Err(self.diverges_at(&brief(&x))),
        }
    }

    #[cold]
    fn diverges_at(&self, place: &str) -> Error {
        let reason = format!("`{}` grows too fast near {place}", self.f.name);
        self.f.failure("`integrate`", &reason, "the integral may be infinite there")
    }

    #[cold]
    fn unsettled(&self, total: &Total) -> Error {
        let reason = format!("`{}` is too irregular near {}", self.f.name, total.worst.brief());
        let help = "integrate over shorter stretches, change the variable, or ask for fewer digits";
        self.f.failure("`integrate`", &reason, help)
    }
}
