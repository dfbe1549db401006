//! Whether a point is a root: the function must grow away from it at the scale of the last digit.
//!
//! That holds at a root of any multiplicity, and fails at a pole, at a jump, where the function
//! has merely underflowed, and where rounding error hides the root.

use super::{ROUGH, Solver};
use crate::calculus::{HARDWARE_BITS, power_of_two, with_sure_digits};
use crate::error::Result;
use crate::number::Num;
use crate::number::Real;
use crate::number::ball::{Ball, Complex, Magnitude};

/// The least growth in size over four times the distance: that of about a 14th root.
const LEAST_RISE: f64 = 0.14;

impl Solver<'_> {
    /// The root as an answer, if `x` is one.
    pub(super) fn confirm(&self, x: &Complex) -> Result<Option<Num>> {
        let f = self.f;
        if x.is_zero() {
            return Ok(self.is_zero_a_root()?.then(|| f.complex_point(x)));
        }
        let (finest, widest) = (self.tolerance(x.exponent()), x.exponent() - f.least_bits());
        let of_hardware = finest.max(x.exponent() - HARDWARE_BITS as i64) + 2..widest;
        let mut offsets = if f.cx.is_float() { Vec::new() } else { vec![finest + 3] };
        offsets.extend(of_hardware.filter(|_| f.uses_hardware()));
        // A function that ties with zero all around its root rises only further out.
        if !f.cx.is_float() && self.value_at(x, ROUGH)?.is_some_and(|y| y.is_zero()) {
            offsets.push(widest);
        }
        for offset in offsets {
            if !self.rises_around(x, offset)? {
                continue;
            }
            let root = x.map(|part| match part.exponent() > offset {
                true => part.clone(),
                false => Ball::int(0, 0),
            });
            if !f.cx.is_float() {
                return self.with_bias(root, offset).map(Some);
            }
            return Ok(Some(match offset > finest + 4 {
                true => with_sure_digits(x, Magnitude::power_of_two(offset)),
                false => f.complex_point(&root),
            }));
        }
        Ok(None)
    }

    /// A root that is located to 2 to the power `offset`, but for the function's bias. Where that
    /// may have grown, it makes no tie with zero.
    fn with_bias(&self, root: Complex, offset: i64) -> Result<Num> {
        let (f, error) = (self.f, self.reach_of_bias(&root, offset)?);
        let is_wide = error.is_infinite() || f.is_long();
        let value = root.widened(error);
        Ok(if is_wide { f.answer(&value, Real::wide) } else { f.confirmed(&value) })
    }

    /// How far the root may be from `x`: where the function stands clear of its bias, from 2 to the
    /// power `offset` outwards. It is infinite if that is nowhere near.
    fn reach_of_bias(&self, x: &Complex, mut offset: i64) -> Result<Magnitude> {
        for is_left in [false, true] {
            loop {
                let beside = x.add_real(&power_of_two(offset, self.bits).negated_if(is_left));
                let sample = self.f.try_at(&self.f.complex_point(&beside), &self.demand(ROUGH))?;
                let Some(sample) = sample.filter(|sample| !sample.bias.is_zero()) else { break };
                let deficit = sample.bias.exponent() + 2 - sample.value.exponent();
                if deficit <= 0 {
                    break;
                }
                offset += 1 + deficit.min(self.goal as i64) / 4;
                if offset > x.exponent().max(0) - 8 || sample.bias.is_infinite() {
                    return Ok(Magnitude::INFINITE);
                }
            }
        }
        Ok(Magnitude::power_of_two(offset))
    }

    /// A bound or a guess, if it is a root already as far as its own digits go.
    pub(super) fn root_as_given(&self, x: &Num) -> Result<Option<Num>> {
        let (f, given) = (self.f, x.approx(self.f.cx)?);
        let sample = f.try_at(&given, &self.demand(ROUGH))?;
        if !sample.is_some_and(|sample| sample.value.widened(sample.bias).may_hold_zero()) {
            return Ok(None);
        }
        let ball = f.enclose_number(x, self.bits)?;
        if f.is_long() {
            // A ball that has grown wide holds a root wherever that is.
            return self.confirm(&self.start(x)?);
        }
        let offset = self.tolerance(ball.exponent()).max(ball.radius().exponent()) + 3;
        let is_root = match ball.may_hold_zero() {
            true => self.is_zero_a_root()?,
            false => self.rises_around(&ball.midpoint(), offset)?,
        };
        Ok(is_root.then_some(given))
    }

    /// Zero has no last digit, so that the function has to be 0 there, and not all around.
    fn is_zero_a_root(&self) -> Result<bool> {
        let beside = power_of_two(-6, self.bits);
        Ok(self.vanishes(&Ball::int(0, 0))?
            && !(self.vanishes(&beside)? && self.vanishes(&-beside)?))
    }

    /// Whether the function is 0 at `x` and for a good way on one side.
    pub(super) fn is_on_plateau(&self, x: &Ball) -> Result<bool> {
        let offset = power_of_two(if x.is_zero() { 0 } else { x.exponent() } - 14, self.bits);
        Ok(self.vanishes(x)?
            && (self.vanishes(&(x + &offset))? || self.vanishes(&(x - &offset))?))
    }

    fn vanishes(&self, x: &Ball) -> Result<bool> {
        Ok(self.real_at(x)?.is_some_and(|y| y.is_zero()))
    }

    /// One side may be outside the function's domain.
    fn rises_around(&self, x: &Complex, offset: i64) -> Result<bool> {
        let size_at = |x: &Complex| -> Result<_> { Ok(self.value_at(x, ROUGH)?.map(|y| y.log2())) };
        let Some(lowest) = size_at(x)? else { return Ok(false) };
        let rungs = if self.f.uses_hardware() { 4 } else { 2 };
        let mut sides = 0;
        for is_left in [false, true] {
            let mut below = lowest;
            for rung in 0..rungs {
                let distance = power_of_two(offset + 2 * rung, self.bits).negated_if(is_left);
                match size_at(&x.add_real(&distance))? {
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
