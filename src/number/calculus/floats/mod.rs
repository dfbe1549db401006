//! Plain binary floats for the methods' own sums, and the way between them and numbers.

pub mod constants;
pub mod kernel;
pub mod pair;
pub mod real;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::integer;
use crate::number::real::{self as proved, Working};
use crate::number::tower::{Context, Num};
use real::Real;

/// The last bits of an inexact point, which are not trusted.
pub const DUST_BITS: usize = 8;

/// Bits carried beyond the digits shown.
pub const HIDDEN_BITS: usize = 28;

pub fn precision_for(shown: usize) -> usize {
    (shown + HIDDEN_BITS).max(128)
}

pub fn precision(cx: &Context) -> usize {
    precision_for(cx.working().shown)
}

pub fn point(x: Real) -> Num {
    let significand = integer::from_dashu(x.repr().significand());
    let ball = Ball::from_integer(&significand, significand.bits() as usize);
    Num::Real(proved::Real::point(&ball.scaled(x.repr().exponent() as i64)))
}

impl Num {
    pub(super) fn to_float(&self, bits: usize, budget: &Budget) -> Result<Real> {
        let w = &Working::showing(bits, budget);
        let x = self.to_real(w)?;
        let is_lost = x.ball().may_hold_zero() && x.has_cancelled();
        let (significand, exponent) = x.ball().to_dyadic();
        Ok(real::new(
            integer::to_dashu(&if is_lost { 0.into() } else { significand }),
            exponent,
            bits,
        ))
    }

    pub(super) fn magnitude(&self) -> i64 {
        self.exponent()
    }
}
