//! Arithmetic past an overflow, for a numerical method that samples a function far out.
//!
//! An infinity then stands for a number that is too large to hold. Only the operations whose
//! result follows from that alone are done, so `1 / (exp(x) + 1)` is 0 and `exp(x) / exp(x)` fails.

use super::{Context, Num, errors};
use crate::error::{Error, ErrorKind, Result};
use crate::number::real::{GREATEST_EXPONENT, Operator};

/// What stands for a result with this sign that gave `error`, if anything does.
#[cold]
pub fn saturated(error: Error, is_negative: bool, cx: &Context) -> Result<Num> {
    match cx.saturates.get() && error.kind() == ErrorKind::Overflow {
        true => Ok(infinity(is_negative)),
        false => Err(error),
    }
}

fn infinity(is_negative: bool) -> Num {
    Num::Float(if is_negative { f64::NEG_INFINITY } else { f64::INFINITY })
}

/// An operator on reals of which at least one is infinite.
#[cold]
pub fn operate(operator: Operator, a: &Num, b: &Num, cx: &Context) -> Result<Num> {
    if !cx.saturates.get() {
        return Err(errors::arithmetic_on_infinity());
    }
    let (a, b) = (&*a.decided(cx)?, &*b.decided(cx)?);
    let is_small = |x: &Num| x.is_finite() && x.exponent() < GREATEST_EXPONENT - 4096;
    let is_modest = |x: &Num| x.is_finite() && x.exponent().abs() < GREATEST_EXPONENT / 2;
    let keeps_size = |x: &Num| !x.is_finite() || is_modest(x);
    let (left, right) = (a.is_negative(), b.is_negative() != (operator == Operator::Sub));
    Ok(match operator {
        Operator::Add | Operator::Sub if left == right || is_small(b) => infinity(left),
        Operator::Add | Operator::Sub if is_small(a) => infinity(right),
        Operator::Mul if keeps_size(a) && keeps_size(b) => infinity(left != right),
        Operator::Div if is_modest(b) => infinity(left != right),
        Operator::Div if is_small(a) => underflow(cx),
        _ => return Err(errors::arithmetic_on_infinity()),
    })
}

/// A power of which the base or the exponent is infinite.
#[cold]
pub fn power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    let is_vast = matches!(base, Num::Float(f64::INFINITY));
    match exponent.to_f64().filter(|it| is_vast && cx.saturates.get() && it.abs() >= 0.01) {
        Some(..0.0) => Ok(underflow(cx)),
        Some(_) => Ok(base.clone()),
        None => Err(errors::arithmetic_on_infinity()),
    }
}

pub fn underflow(cx: &Context) -> Num {
    cx.underflows.update(|count| count + 1);
    Num::Int(0)
}
