//! Rounding to a multiple of a step, and to significant digits.

use std::f64::consts::LOG2_10;

use super::Rounding;
use super::comparing::as_floats;
use super::rational_power::{exact_power, height};
use crate::error::Result;
use crate::number::inexact::FRACTION_BITS;
use crate::number::print::decimal_exponent;
use crate::number::{Arithmetic, Context, Num, errors, exact, float, inexact, real};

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
        step.require_real(name)?;
        self.map_parts(|x| {
            if let Some([x, size]) = as_floats([x, step]) {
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
                let (top, bottom) = exact::over_one_denominator(x, step, &cx.budget)?;
                mode.quotient(&top, &bottom, &cx.budget)?.into()
            } else {
                Num::Real(inexact::div(x, step, cx.precision(), &cx.budget)?).round(mode, cx)?
            };
            count.mul(step, cx)
        })
    }

    /// Each part rounded to `digits` significant digits.
    pub fn siground(&self, digits: &Num, cx: &Context) -> Result<Num> {
        if let Some([x, digits]) = as_floats([self, digits]) {
            return Ok(Num::Float(float::siground(x, digits)));
        }
        let count = match digits.to_integer(cx)? {
            Some(Num::Int(count @ 1..)) => count.min(1 << 40),
            Some(count) if !count.is_negative() && !count.is_zero() => 1 << 40,
            _ => return Err(errors::domain("siground", "1 or more whole digits", digits)),
        };
        self.map_parts(|x| significant(x, count, cx))
    }
}

fn significant(x: &Num, count: i64, cx: &Context) -> Result<Num> {
    // Further digits change nothing: the decimal has ended, or the result will be rounded anyway.
    let count = match x {
        _ if x.is_zero() => return Ok(x.clone()),
        Num::Float(x) => return Ok(Num::Float(float::siground(*x, count as f64))),
        Num::Real(real) if count as f64 * LOG2_10 > real.precision() as f64 => return Ok(x.clone()),
        _ if x.is_integer() => count.min((height(x) / LOG2_10) as i64 + 2),
        _ if cx.settings.arithmetic == Arithmetic::Exact => count,
        _ => count.min((2.0 * height(x)) as i64 + cx.precision() as i64 + FRACTION_BITS as i64),
    };
    let power = decimal_exponent(x, count as usize, &cx.budget)? + 1 - count;
    let ten = Num::Int(10);
    let step = match power {
        0 => Num::Int(1),
        ..0 if x.is_integer() => return Ok(x.clone()),
        _ if x.is_exact() => exact_power(&ten, power < 0, power.unsigned_abs(), cx)?,
        _ if x.has_units_digit(cx) && power > -(1 << 20) => ten.pow(&power.into(), cx)?,
        _ => {
            let ten = ten.to_real(cx.guarded() + 32, &cx.budget)?;
            let scale = real::pow(&ten, power.unsigned_abs(), &cx.budget)?;
            Num::Real(if power < 0 { 1u8 / scale } else { scale })
        }
    };
    x.round_to(&step, Rounding::Nearest, cx)
}
