//! Whether a point is a root: the function must grow away from it at the scale of the last digit.
//!
//! That holds at a root of any multiplicity, and fails at a pole, at a jump, where the function
//! has merely underflowed, and where rounding error hides the root.

use super::Solver;
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::calculus::{power_of_two, with_sure_digits};
use crate::number::tower::Num;

/// The least growth in size over four times the distance: that of about a 14th root.
const LEAST_RISE: f64 = 0.14;

impl Solver<'_> {
    /// The root as an answer, if `x` is one by values computed with `bits`.
    pub(super) fn confirm(&self, x: &Pair, bits: usize) -> Result<Option<Num>> {
        let (f, tolerance) = (self.f, self.tolerance(x));
        if x.is_zero() {
            return self.is_zero_a_root(bits)?.then(|| x.clone().into_num(f.cx)).transpose();
        }
        let widest = x.magnitude() - f.least_bits() as i64;
        let offsets: Vec<i64> = match f.cx.is_float() {
            true => (tolerance + 2..widest).collect(),
            false if f.uses_hardware() => vec![tolerance + 3, widest],
            false => vec![tolerance + 3],
        };
        for offset in offsets {
            if !self.rises_around(x, offset, bits)? {
                continue;
            }
            if f.cx.is_float() && offset > tolerance + 4 {
                return Ok(Some(with_sure_digits(x, offset as f64)));
            }
            let without_dust = |part: &Real| match part.magnitude() > offset {
                true => part.clone(),
                false => real::int(0, bits),
            };
            return x.map(without_dust).into_num(f.cx).map(Some);
        }
        Ok(None)
    }

    /// Whether a bound or a guess is a root already, as far as its own digits go.
    pub(super) fn is_root_as_given(&self, x: &Num) -> Result<bool> {
        let (f, bits) = (self.f, crate::number::calculus::floats::precision(self.f.cx));
        if !f.try_at(&Pair::of(x, bits, &f.cx.budget)?, bits)?.is_some_and(|y| y.is_zero()) {
            return Ok(false);
        }
        if x.is_zero() {
            return self.is_zero_a_root(4 * bits);
        }
        for boost in self.boosts() {
            let bits = 2 * boost * bits;
            let point = Pair::of(x, bits, &f.cx.budget)?;
            let offset = match f.trusted_bits(x) {
                Some(trusted) => x.magnitude() - trusted,
                None => self.tolerance(&point) + 3,
            };
            if self.rises_around(&point, offset, bits)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Zero has no last digit, so that the function has to be 0 there, and not all around.
    pub(super) fn is_zero_a_root(&self, bits: usize) -> Result<bool> {
        let f = self.f;
        let vanishes = |x: Real, bits| Ok(f.try_at(&x.into(), bits)?.map(|y| y.is_zero()));
        let at_zero =
            if f.holds_inexact { crate::number::calculus::floats::precision(f.cx) } else { bits };
        if vanishes(real::int(0, bits), at_zero)? != Some(true) {
            return Ok(false);
        }
        let beside = power_of_two(-6, bits);
        let sides: Result<_> = Ok([vanishes(-&beside, bits)?, vanishes(beside, bits)?]);
        Ok(sides?.iter().any(|side| *side != Some(true)))
    }

    /// Whether the function is 0 at `x` and for a good way on one side.
    pub(super) fn is_on_plateau(&self, x: &Real, bits: usize) -> Result<bool> {
        let offset = power_of_two(if x.is_zero() { 0 } else { x.magnitude() } - 14, bits);
        let vanishes = |x: &Real| -> Result<bool> {
            Ok(self.real_at(x, bits)?.is_some_and(|value| value.is_zero()))
        };
        Ok(vanishes(x)? && (vanishes(&(x + &offset))? || vanishes(&(x - &offset))?))
    }

    /// Whether twice the precision leaves the value at `x` as it is, so that more will not help.
    pub(super) fn is_clear_of_noise(&self, x: &Pair, bits: usize) -> Result<bool> {
        let values = self.f.try_at(x, bits)?.zip(self.f.try_at(x, 2 * bits)?);
        Ok(values.is_none_or(|(coarse, fine)| (&coarse - &fine).magnitude() < fine.magnitude() - 8))
    }

    /// One side may be outside the function's domain.
    fn rises_around(&self, x: &Pair, offset: i64, bits: usize) -> Result<bool> {
        let size_at =
            |x: &Pair| -> Result<_> { Ok(self.f.try_at(x, bits)?.map(|y| y.rough_log2())) };
        let Some(lowest) = size_at(x)? else { return Ok(false) };
        let rungs = if self.f.uses_hardware() { 4 } else { 2 };
        let mut sides = 0;
        for is_left in [false, true] {
            let mut below = lowest;
            for rung in 0..rungs {
                let distance = power_of_two(offset + 2 * rung, bits).negated_if(is_left);
                match size_at(&x.plus(&distance))? {
                    Some(size) if size > below + LEAST_RISE => below = size,
                    None if rung == 0 => break,
                    _ => return Ok(false),
                }
            }
            sides += usize::from(below > lowest);
        }
        Ok(sides > 0)
    }
}
