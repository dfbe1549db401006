//! The exact size of one unit in terms of another.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive};

use crate::error::Result;
use crate::number::{Context, Num, constants};

/// A fraction times a power of π. Keeping π apart leaves degrees to turns exact.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    numerator: BigInt,
    denominator: BigInt,
    pi: i32,
}

impl Scale {
    pub fn whole(number: i64) -> Scale {
        Scale { numerator: number.into(), denominator: 1.into(), pi: 0 }
    }

    /// Reads a number of the table, such as `2.54`, `1.6e-19`, `5/9`, `2π` or `648000/π`.
    pub fn parse(text: &str) -> Option<Scale> {
        if let Some((above, below)) = text.split_once('/') {
            return Some(Scale::parse(above)?.times(&Scale::parse(below)?, -1));
        }
        if let Some(rest) = text.strip_suffix('π') {
            return Some(Scale {
                pi: 1,
                ..Scale::parse(if rest.is_empty() { "1" } else { rest })?
            });
        }
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        let digits = Scale::whole([whole, decimals].concat().parse().ok()?);
        Some(digits.times(&Scale::whole(10), exponent.parse::<i32>().ok()? - decimals.len() as i32))
    }

    /// This scale times `other` to the `power`.
    pub fn times(self, other: &Scale, power: i32) -> Scale {
        let [mut above, mut below] =
            [&other.numerator, &other.denominator].map(|part| Pow::pow(part, power.unsigned_abs()));
        if power < 0 {
            std::mem::swap(&mut above, &mut below);
        }
        Scale {
            numerator: self.numerator * above,
            denominator: self.denominator * below,
            pi: self.pi + other.pi * power,
        }
    }

    pub fn is_one(&self) -> bool {
        self.pi == 0 && self.numerator == self.denominator
    }

    pub fn is_below_one(&self) -> bool {
        let fraction = BigRational::new_raw(self.numerator.clone(), self.denominator.clone());
        !self.is_one() && fraction.to_f64().is_some_and(|it| it * PI.powi(self.pi) < 1.0)
    }

    /// `x` times this scale.
    pub fn apply(self, x: &Num, cx: &Context) -> Result<Num> {
        let fraction = BigRational::new_raw(self.numerator, self.denominator);
        let fraction = Num::from(fraction);
        let scaled = match fraction.to_rational().filter(|_| cx.is_float()).map(|it| it.into_raw())
        {
            // Dividing last keeps `12 in -> ft` whole, and rounds only once.
            Some((above, below)) if above.bits().max(below.bits()) <= 53 => {
                x.mul(&above.into(), cx)?.div(&below.into(), cx)?
            }
            _ => x.mul(&fraction.adapt(cx)?, cx)?,
        };
        if self.pi == 0 {
            return Ok(scaled);
        }
        let pi = constants::pi(cx)?.pow(&Num::Int(self.pi.abs().into()), cx)?;
        if self.pi > 0 { scaled.mul(&pi, cx) } else { scaled.div(&pi, cx) }
    }
}
