//! Between a real and its stored form: a midpoint, and the bits to which that is right.

use super::node::Snapshot;
use super::tie::CANCELLED;
use crate::number::ball::{Ball, Magnitude};

/// A flag beside those in `node`: it was read from the stored form, and is written back as it was.
const STORED: u8 = 128;

impl Snapshot {
    /// The last bits of a stored real, which the first release's rounding may have spoilt.
    const UNSURE_BITS: i64 = 8;

    /// The number whose stored form is `midpoint`, right to `precision` bits.
    pub fn from_stored(midpoint: Ball, precision: usize) -> Snapshot {
        let radius = match midpoint.is_zero() {
            true => Magnitude::ZERO,
            false => Magnitude::power_of_two(
                midpoint.exponent() - precision as i64 + Snapshot::UNSURE_BITS,
            ),
        };
        Snapshot { ball: midpoint.widened(radius), flags: STORED }
    }

    /// The midpoint to store, and the bits to which it is right.
    pub fn to_stored(&self, least_bits: usize) -> (Ball, usize) {
        let ball = &self.ball;
        if ball.is_point() || ball.may_hold_zero() && self.flags & CANCELLED != 0 {
            let point = if ball.is_point() { ball.clone() } else { Ball::int(0, 0) };
            return (point, ball.precision().max(least_bits));
        }
        let precision = match self.flags & STORED {
            0 => (ball.accuracy() - 1).clamp(1, ball.precision() as i64),
            _ => ball.accuracy() + 2 + Snapshot::UNSURE_BITS,
        };
        (ball.rounded_midpoint(least_bits.max(precision as usize)), precision as usize)
    }
}
