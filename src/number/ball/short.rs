//! Arithmetic on balls of three limbs, in registers. Nearly all of a script's is this.
//!
//! The radius is carried as an `f64` relative to the midpoint's power of two, and is rounded
//! upwards once, at the end of each operation.

use super::limbs::{self, funnel, join};
use super::midpoint::{LEAST_PRECISION, Significand};
use super::{Ball, Magnitude};

const BITS: i64 = LEAST_PRECISION as i64;

/// A ball whose midpoint is not zero, and whose radius is not vastly greater.
#[derive(Clone, Copy)]
pub(crate) struct Short {
    limbs: [u64; 3],
    exponent: i64,
    /// The radius over `2^exponent`.
    error: f64,
    pub is_negative: bool,
}

/// For a `power` that an `f64` has.
#[inline(always)]
fn two_to(power: i64) -> f64 {
    f64::from_bits(((power + 1023) as u64) << 52)
}

impl Short {
    #[inline(always)]
    pub fn of(x: &Ball) -> Option<Short> {
        match x.significand {
            Significand::Short(limbs) if x.length == 3 && limbs[2] != 0 => {
                let error = x.radius.relative_to(x.exponent)?;
                Some(Short { limbs, exponent: x.exponent, error, is_negative: x.is_negative })
            }
            _ => None,
        }
    }

    /// The significand to 53 bits. The last rounding upwards covers the rest.
    #[inline(always)]
    fn leading(self) -> f64 {
        (self.limbs[2] >> 11) as i64 as f64 * two_to(-53)
    }

    #[inline(always)]
    fn into_ball(self) -> Ball {
        let Short { limbs, exponent, error, is_negative } = self;
        let radius = Magnitude::from_relative(error, exponent);
        Ball { significand: Significand::Short(limbs), exponent, radius, length: 3, is_negative }
            .within_range()
    }

    /// `0.limbs × 2^exponent`, where the top limb is not zero and `error` is over that power.
    /// `is_cut` says that something lay below the limbs.
    #[inline(always)]
    fn round(self, [a, b, c, d]: [u64; 4], exponent: i64, error: f64, is_cut: bool) -> Ball {
        let shift = d.leading_zeros();
        let limbs = [funnel(b, a, shift), funnel(c, b, shift), funnel(d, c, shift)];
        let rounding = if is_cut || a << shift != 0 { two_to(-BITS) } else { 0.0 };
        let error = error * two_to(shift.into()) + rounding;
        Short { limbs, exponent: exponent - i64::from(shift), error, ..self }.into_ball()
    }

    #[inline(always)]
    pub fn add(self, other: Short) -> Ball {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        // Four limbs, with a bit to spare at the top for a carry.
        let [a, b, c] = large.limbs;
        let mut total = [a << 63, funnel(b, a, 63), funnel(c, b, 63), c >> 1];
        let (gap, [a, b, c]) = ((large.exponent - small.exponent + 1).min(256), small.limbs);
        let right = |high: u64, low: u64| (join(high, low) >> (gap % 64)) as u64;
        let (term, is_cut) = match gap / 64 {
            0 => ([right(a, 0), right(b, a), right(c, b), right(0, c)], false),
            1 => ([right(b, a), right(c, b), right(0, c), 0], right(a, 0) != 0),
            2 => ([right(c, b), right(0, c), 0, 0], true),
            3 => ([right(0, c), 0, 0, 0], true),
            _ => ([0; 4], true),
        };
        let cut = if is_cut { two_to(-256) } else { 0.0 };
        let (exponent, error) =
            (large.exponent + 1, 0.5 * large.error + small.error * two_to(-gap) + cut);
        let mut result = large;
        if large.is_negative == small.is_negative {
            limbs::add(&mut total, &term);
        } else if limbs::sub(&mut total, &term) {
            limbs::negate(&mut total);
            result.is_negative = small.is_negative;
        }
        if total[3] == 0 {
            return after_cancellation(result.is_negative, total, exponent, error);
        }
        result.round(total, exponent, error, false)
    }

    #[inline(always)]
    pub fn mul(self, other: Short) -> Ball {
        let mut product = [0; 6];
        let (a, b) = (&self.limbs, &other.limbs);
        product[3] = limbs::add_mul(&mut product[..3], a, b[0]);
        product[4] = limbs::add_mul(&mut product[1..4], a, b[1]);
        product[5] = limbs::add_mul(&mut product[2..5], a, b[2]);
        let [lowest, low, top @ ..] = product;
        let error = (self.leading() + self.error) * other.error + other.leading() * self.error;
        Short { is_negative: self.is_negative != other.is_negative, ..self }.round(
            top,
            self.exponent + other.exponent,
            error,
            lowest | low != 0,
        )
    }

    /// `None` if the divisor is not well clear of zero.
    #[inline(always)]
    pub fn div(self, other: Short) -> Option<Ball> {
        if other.error > 0.25 {
            return None;
        }
        // The dividend is halved if it is the greater, so that the quotient's top bit is set.
        let [a, b, c] = self.limbs;
        let is_greater = (c, b, a) >= (other.limbs[2], other.limbs[1], other.limbs[0]);
        let (mut rest, error) = match is_greater {
            true => ([0, 0, a << 63, funnel(b, a, 63), funnel(c, b, 63), c >> 1], 0.5 * self.error),
            false => ([0, 0, 0, a, b, c], self.error),
        };
        let mut limbs = [0; 3];
        limbs::div_schoolbook(&mut limbs, &mut rest, &other.limbs);
        let exponent = self.exponent - other.exponent + i64::from(is_greater);
        let quotient =
            Short { limbs, exponent, error, is_negative: self.is_negative != other.is_negative };
        let rounding = if limbs::is_zero(&rest[..3]) { 0.0 } else { two_to(-BITS) };
        let error =
            (error + quotient.leading() * other.error) / (other.leading() - other.error) + rounding;
        Some(Short { error, ..quotient }.into_ball())
    }

    /// `self × factor / divisor`, of which neither is zero.
    #[inline(always)]
    pub fn scale(self, factor: u64, divisor: u64) -> Ball {
        let (up, down) = (factor.leading_zeros(), divisor.leading_zeros());
        let as_fraction = |word: u64| (word >> 11) as i64 as f64 * two_to(-53);
        let mut low = self.limbs;
        let top = limbs::mul_limb(&mut low, factor << up);
        let mut product = [low[0], low[1], low[2], top];
        let error = self.error * as_fraction(factor << up);
        let exponent = self.exponent + i64::from(down) - i64::from(up);
        if divisor.is_power_of_two() {
            return self.round(product, exponent + 1, error, false);
        }
        // Dividing by the divisor's own limb moves the point by that limb.
        let is_greater = top >= divisor << down;
        let (carried, exponent, error) = match is_greater {
            true => (0, exponent + 64, error * two_to(-64)),
            false => {
                product = [0, low[0], low[1], low[2]];
                (top, exponent, error)
            }
        };
        let remains = limbs::div_normalized(&mut product, carried, divisor << down);
        self.round(product, exponent, error / as_fraction(divisor << down), remains)
    }

    /// The root of the absolute value. `None` if the ball is not narrow.
    #[inline(always)]
    pub fn sqrt(self) -> Option<Ball> {
        if self.error > two_to(-30) {
            return None;
        }
        let shift = 2 + (self.exponent & 1) as u32;
        let ([a, b, c], left) = (self.limbs, 64 - shift);
        let mut rest = [0, 0, a << left, funnel(b, a, left), funnel(c, b, left), c >> shift];
        let mut limbs = [0; 3];
        limbs::sqrt_schoolbook(&mut limbs, &mut rest);
        let root = Short {
            limbs,
            exponent: (self.exponent + i64::from(shift)) / 2 - 1,
            error: 0.0,
            is_negative: false,
        };
        // The root was doubled, so that its last place is two units.
        let rounding = if limbs::is_zero(&rest) { 0.0 } else { two_to(1 - BITS) };
        let error = 0.5 * root.leading() * self.error / self.leading() + rounding;
        Some(Short { error, ..root }.into_ball())
    }
}

#[cold]
fn after_cancellation(is_negative: bool, mut limbs: [u64; 4], exponent: i64, error: f64) -> Ball {
    Ball::from_limbs(
        is_negative,
        &mut limbs,
        exponent,
        Magnitude::from_f64(error).scaled(exponent),
        false,
        3,
    )
}
