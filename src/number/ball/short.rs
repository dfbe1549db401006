//! Arithmetic on midpoints of three limbs, in registers. Nearly all of a script's is this.
//!
//! Each function is given the radius that its operands cause, and adds its own rounding.

use super::limbs::{self, funnel, join};
use super::midpoint::{LEAST_PRECISION, Significand};
use super::{Ball, Magnitude};

/// A midpoint other than zero.
#[derive(Clone, Copy)]
pub(crate) struct Short {
    limbs: [u64; 3],
    exponent: i64,
    pub is_negative: bool,
}

impl Short {
    #[inline(always)]
    pub fn of(x: &Ball) -> Option<Short> {
        match x.significand {
            Significand::Short(limbs) if x.length == 3 && !x.is_zero() => {
                Some(Short { limbs, exponent: x.exponent, is_negative: x.is_negative })
            }
            _ => None,
        }
    }

    /// `is_inexact` says that the true midpoint is up to a unit of the last place further out.
    #[inline(always)]
    fn into_ball(self, radius: Magnitude, is_inexact: bool) -> Ball {
        let Short { limbs, exponent, is_negative } = self;
        let unit = Magnitude::power_of_two(exponent - LEAST_PRECISION as i64);
        let radius = if is_inexact { radius + unit } else { radius };
        Ball { significand: Significand::Short(limbs), exponent, radius, length: 3, is_negative }
            .within_range()
    }

    /// `0.limbs × 2^exponent`, where the top limb is not zero.
    #[inline(always)]
    fn round(
        self,
        [a, b, c, d]: [u64; 4],
        exponent: i64,
        radius: Magnitude,
        is_inexact: bool,
    ) -> Ball {
        let shift = d.leading_zeros();
        let limbs = [funnel(b, a, shift), funnel(c, b, shift), funnel(d, c, shift)];
        Short { limbs, exponent: exponent - i64::from(shift), ..self }
            .into_ball(radius, is_inexact || a << shift != 0)
    }

    #[inline(always)]
    pub fn add(self, other: Short, radius: Magnitude) -> Ball {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        // Four limbs, with a bit to spare at the top for a carry.
        let halves = |x: Short| (join(x.limbs[2], x.limbs[1]), join(x.limbs[0], 0));
        let (high, low) = halves(large);
        let (high, low) = (high >> 1, low >> 1 | high << 127);
        let (top, bottom) = halves(small);
        let (top, bottom, is_lost) = match large.exponent - small.exponent + 1 {
            gap @ ..128 => {
                (top >> gap, bottom >> gap | top << (128 - gap), bottom << (128 - gap) != 0)
            }
            gap @ ..256 => (0, top >> (gap - 128), true),
            _ => (0, 0, true),
        };
        let exponent = large.exponent + 1;
        let radius =
            if is_lost { radius + Magnitude::power_of_two(exponent - 256) } else { radius };
        let split = |high: u128, low: u128| {
            [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64]
        };
        let (mut total, term) = (split(high, low), split(top, bottom));
        let mut result = large;
        if large.is_negative == small.is_negative {
            limbs::add(&mut total, &term);
        } else if limbs::sub(&mut total, &term) {
            limbs::negate(&mut total);
            result.is_negative = small.is_negative;
        }
        if total[3] == 0 {
            return after_cancellation(result.is_negative, total, exponent, radius);
        }
        result.round(total, exponent, radius, false)
    }

    #[inline(always)]
    pub fn mul(self, other: Short, radius: Magnitude) -> Ball {
        let mut product = [0; 6];
        limbs::mul_columns(&mut product, &self.limbs, &other.limbs);
        let [lowest, low, top @ ..] = product;
        Short { is_negative: self.is_negative != other.is_negative, ..self }.round(
            top,
            self.exponent + other.exponent,
            radius,
            lowest | low != 0,
        )
    }

    #[inline(always)]
    pub fn div(self, other: Short, radius: Magnitude) -> Ball {
        // The dividend is halved if it is the greater, so that the quotient's top bit is set.
        let [a, b, c] = self.limbs;
        let is_greater = (c, b, a) >= (other.limbs[2], other.limbs[1], other.limbs[0]);
        let mut rest = match is_greater {
            true => [0, 0, a << 63, funnel(b, a, 63), funnel(c, b, 63), c >> 1],
            false => [0, 0, 0, a, b, c],
        };
        let mut limbs = [0; 3];
        limbs::div_schoolbook(&mut limbs, &mut rest, &other.limbs);
        let exponent = self.exponent - other.exponent + i64::from(is_greater);
        Short { limbs, exponent, is_negative: self.is_negative != other.is_negative }
            .into_ball(radius, !limbs::is_zero(&rest[..3]))
    }

    /// `factor` is not zero.
    #[inline(always)]
    pub fn mul_limb(self, factor: u64, radius: Magnitude) -> Ball {
        let shift = factor.leading_zeros();
        let mut low = self.limbs;
        let top = limbs::mul_limb(&mut low, factor << shift);
        self.round(
            [low[0], low[1], low[2], top],
            self.exponent + 64 - i64::from(shift),
            radius,
            false,
        )
    }

    /// `divisor` is not zero.
    #[inline(always)]
    pub fn div_limb(self, divisor: u64, radius: Magnitude) -> Ball {
        let shift = divisor.leading_zeros();
        let [a, b, c] = self.limbs;
        let mut quotient = [0, a << 63, funnel(b, a, 63), funnel(c, b, 63)];
        let remains = limbs::div_limb(&mut quotient, c >> 1, divisor << shift);
        self.round(quotient, self.exponent - 63 + i64::from(shift), radius, remains)
    }

    /// The root of the absolute value.
    #[inline(always)]
    pub fn sqrt(self, radius: Magnitude) -> Ball {
        let shift = 2 + (self.exponent & 1) as u32;
        let [a, b, c] = self.limbs;
        let left = 64 - shift;
        let mut rest = [0, 0, a << left, funnel(b, a, left), funnel(c, b, left), c >> shift];
        let mut limbs = [0; 3];
        limbs::sqrt_schoolbook(&mut limbs, &mut rest);
        let exponent = (self.exponent + i64::from(shift)) / 2 - 1;
        // The root was doubled, so that its last place is two units.
        let unit = Magnitude::power_of_two(exponent - LEAST_PRECISION as i64 + 1);
        let radius = if limbs::is_zero(&rest) { radius } else { radius + unit };
        Short { limbs, exponent, is_negative: false }.into_ball(radius, false)
    }
}

#[cold]
fn after_cancellation(
    is_negative: bool,
    mut limbs: [u64; 4],
    exponent: i64,
    radius: Magnitude,
) -> Ball {
    Ball::from_limbs(is_negative, &mut limbs, exponent, radius, false, 3)
}
