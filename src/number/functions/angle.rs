//! The sine and cosine of a real angle of any size, right even beside their zeros.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::error::Result;
use crate::number::constants::real_pi;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, cost, exact, integer, kernel};

/// A whole number of right angles, and the radians beyond them: at most half a right angle.
pub struct Angle {
    quadrant: u8,
    rest: Real,
}

fn quadrant(right_angles: &BigInt) -> u8 {
    2 * u8::from(right_angles.bit(1)) + u8::from(right_angles.is_odd())
}

impl Angle {
    /// An inexact `x` within dust of a right angle's multiple is that multiple.
    pub fn from_radians(x: &Num, bits: usize, cx: &Context) -> Result<Angle> {
        x.require_units_digit(cx)?;
        let budget = &cx.budget;
        let magnitude = x.magnitude();
        if magnitude < 0 {
            return Ok(Angle { quadrant: 0, rest: x.to_real(bits, budget)? });
        }
        // No rational is a multiple of π, so that the rest stands out at some precision.
        let mut spare = 24;
        loop {
            let wide = bits + (magnitude + spare) as usize;
            let mut angle = Angle::from_computed(&x.to_real(wide, budget)?, cx)?;
            let is_dust = x.is_dust(&angle.rest, cx);
            if is_dust {
                angle.snap();
            }
            if is_dust || angle.clearance() > 2 - spare {
                return Ok(Angle { rest: angle.rest.rounded(bits), ..angle });
            }
            spare = wide as i64;
        }
    }

    /// Radians that are known to their last place. The rest is known to that same place.
    pub fn from_computed(x: &Real, cx: &Context) -> Result<Angle> {
        let (bits, rough) = (x.precision(), x.magnitude().max(0) as usize + 16);
        let right_angle = real_pi(bits, &cx.budget)?.scaled(-1);
        cx.budget.charge(4 * cost::multiply(bits as u64, rough as u64) + 500)?;
        let count = (x.rounded(rough) / right_angle.rounded(rough)).nearest_integer();
        let quadrant = quadrant(&integer::from_dashu(&count));
        Ok(Angle { quadrant, rest: x - right_angle * real::new(count, 0, bits) })
    }

    /// Moves to the nearest multiple of a right angle.
    pub fn snap(&mut self) {
        self.rest = real::int(0, self.rest.precision());
    }

    /// `x` in units of which `right_angle` make a right angle.
    pub fn from_units(x: &Num, right_angle: &Num, bits: usize, cx: &Context) -> Result<Angle> {
        x.require_units_digit(cx)?;
        let budget = &cx.budget;
        let (count, rest) = if x.is_rational() {
            let (top, bottom) = exact::over_one_denominator(x, right_angle, budget)?;
            let count = super::Rounding::Nearest.quotient(&top, &bottom, budget)?;
            let rest = top - integer::mul(&count, &bottom, budget)?;
            let to_real = |n: BigInt| Num::from(n).to_real(bits, budget);
            (count, to_real(rest)? / to_real(bottom)?)
        } else {
            let wide = 2 * bits + x.magnitude().max(0) as usize;
            let (whole, unit) = (x.to_real(wide, budget)?, right_angle.to_real(wide, budget)?);
            budget.charge(2 * cost::real_divide(wide))?;
            let count = (&whole / &unit).nearest_integer();
            let rest = whole - &unit * real::new(count.clone(), 0, wide);
            let rest = if x.is_dust(&rest, cx) { real::int(0, bits) } else { rest / unit };
            (integer::from_dashu(&count), rest.rounded(bits))
        };
        budget.charge(2 * cost::real_divide(bits))?;
        Ok(Angle { quadrant: quadrant(&count), rest: rest * real_pi(bits, budget)?.scaled(-1) })
    }

    /// How far the angle is from the nearest right angle's multiple, as a magnitude.
    pub fn clearance(&self) -> i64 {
        self.rest.magnitude()
    }

    pub fn sin_cos(&self, cx: &Context) -> Result<(Real, Real)> {
        let (sin, cos) = kernel::sin_cos(&self.rest, &cx.budget)?;
        let (sin, cos) =
            if self.quadrant % 2 == 1 { (cos, sin.negated_if(true)) } else { (sin, cos) };
        Ok((sin.negated_if(self.quadrant >= 2), cos.negated_if(self.quadrant >= 2)))
    }
}
