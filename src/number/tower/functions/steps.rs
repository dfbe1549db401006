//! Rounding to a multiple of a step, and to significant digits.

use std::f64::consts::LOG2_10;

use super::Rounding;
use super::comparing::as_floats;
use super::rational_power::{exact_power, height};
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::real::{Real, Settled};
use crate::number::tower::{Arithmetic, Context, Num, errors, exact, inexact};
use crate::number::{float, integer};

/// A step of up to this many places is exact, and so then is a number that is rounded to it.
const MOST_EXACT_PLACES: u64 = 10_000;

impl Rounding {
    fn with_step(self) -> (&'static str, fn(f64, f64) -> f64) {
        match self {
            Rounding::Floor => ("floor", float::floor_to),
            Rounding::Ceil => ("ceil", float::ceil_to),
            Rounding::Trunc => ("trunc", float::trunc_to),
            Rounding::Nearest => ("round", float::round_to),
        }
    }
}

impl Num {
    /// Each part rounded to a multiple of `step`.
    pub fn round_to(&self, step: &Num, mode: Rounding, cx: &Context) -> Result<Num> {
        if let Num::Int(1) = step {
            return self.round(mode, cx);
        }
        let (name, hardware) = mode.with_step();
        let step = &*step.require_real(name)?.decided(cx)?;
        self.map_parts(cx, |x| {
            if let Some([x, size]) = as_floats([x, step], cx) {
                let rounded = hardware(x, size);
                return Ok(if step.is_integer() {
                    Num::exact_if_whole(rounded)
                } else {
                    Num::Float(rounded)
                });
            }
            if step.is_zero() {
                return Err(errors::domain(name, "a step other than 0", step));
            }
            let count = if x.is_exact() && step.is_exact() {
                let (numerator, denominator) = exact::over_one_denominator(x, step, &cx.budget)?;
                mode.quotient(&numerator, &denominator, &cx.budget)?.into()
            } else {
                Num::Real(inexact::quotient(x, step, cx)?).round(mode, cx)?
            };
            count.mul(step, cx)
        })
    }

    /// Each part rounded to `digits` significant digits.
    pub fn siground(&self, digits: &Num, cx: &Context) -> Result<Num> {
        if let Some([x, digits]) = as_floats([self, digits], cx) {
            return Ok(Num::Float(float::siground(x, digits)));
        }
        let count = match digits.to_integer(cx)? {
            Some(Num::Int(count @ 1..)) => count.min(1 << 40),
            Some(count) if !count.is_negative() && !count.is_zero() => 1 << 40,
            _ => return Err(errors::domain("siground", "1 or more whole digits", digits)),
        };
        self.decided(cx)?.map_parts(cx, |x| significant(x, count, cx))
    }
}

fn significant(x: &Num, count: i64, cx: &Context) -> Result<Num> {
    let count = match x {
        _ if x.is_zero() => return Ok(x.clone()),
        Num::Float(x) => return Ok(Num::Float(float::siground(*x, count as f64))),
        _ if x.is_integer() => count.min((height(x) / LOG2_10) as i64 + 2),
        _ if x.is_exact() && cx.settings.arithmetic == Arithmetic::Exact => count,
        // Further digits lie beyond what a tie can see, or the units digit of their count.
        _ if x.is_exact() => count.min((2.0 * height(x)) as i64 + cx.working().bits as i64 + 4096),
        _ => count.min(1 << 20),
    };
    let (power, ten) = (decimal_exponent(x, cx)? + 1 - count, Num::Int(10));
    let step = match power {
        0 => Num::Int(1),
        ..0 if x.is_integer() => return Ok(x.clone()),
        _ if x.is_exact() || power.unsigned_abs() <= MOST_EXACT_PLACES => {
            exact_power(&ten, power < 0, power.unsigned_abs(), cx)?
        }
        _ => Num::Real(Real::int(10, &cx.working()).power(power, &cx.working())?),
    };
    x.round_to(&step, Rounding::Nearest, cx)
}

/// The power of ten of the first digit of a real that is not zero.
fn decimal_exponent(x: &Num, cx: &Context) -> Result<i64> {
    let w = &cx.working();
    let (size, estimate) = match x {
        Num::Real(x) => {
            let (Settled::Sure(x) | Settled::Short(x, _) | Settled::Unsure(x)) =
                x.settled(32, w)?;
            let log = Ball::log2(&x.ball());
            (Num::Real(x.abs(w)?), log / LOG2_10)
        }
        _ => (
            x.abs(cx)?,
            (integer::log2(&x.numerator()) - integer::log2(&x.denominator())) / LOG2_10,
        ),
    };
    let nearest = estimate.round() as i64;
    if (estimate - nearest as f64).abs() > 1e-5 {
        return Ok(estimate.floor() as i64);
    }
    let boundary = match nearest {
        0 => Num::Int(1),
        _ if x.is_exact() => exact_power(&Num::Int(10), nearest < 0, nearest.unsigned_abs(), cx)?,
        _ => Num::Real(Real::int(10, w).power(nearest, w)?),
    };
    Ok(nearest - i64::from(size.compare(&boundary, cx)?.is_some_and(|order| order.is_lt())))
}
