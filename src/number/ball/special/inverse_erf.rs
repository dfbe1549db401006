//! The inverses of the error function and its complement, by Newton's method.

use std::f64::consts::LN_2;

use super::{ErrorFunction, error_function};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, LEAST_PRECISION, Magnitude, cost, elementary};
use crate::number::float::special as hardware;

/// The `x` at which the function is `y`: for `erf`, a `y` up to about a half in size, and for
/// `erfc` a positive one up to about a half.
pub fn inverse_error_function(kind: ErrorFunction, y: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = y.precision();
    if y.is_zero() || kind == ErrorFunction::Erfc && y.is_negative() || y.exponent() > 0 {
        let is_small = kind == ErrorFunction::Erf && y.upper_bound().exponent() < 0;
        return Ok(Ball::around_zero(
            if is_small { y.upper_bound() } else { Magnitude::INFINITE },
            bits,
        ));
    }
    let target = y.midpoint();
    let estimate = match bits {
        ..=LEAST_PRECISION => {
            let first = first_estimate(kind, &target, budget)?;
            (0..2).try_fold(first, |x, _| {
                Ok((newton_step(kind, &target, &x, budget)? + x).midpoint())
            })?
        }
        _ => {
            inverse_error_function(kind, &target.with_precision(bits / 2 + 48).midpoint(), budget)?
        }
    };
    // Interval Newton: if the step by every slope in a ball stays inside it, so does the root.
    let x = estimate.midpoint().with_precision(bits);
    let residual = y - error_function(kind, &x.clone().into(), budget)?.re;
    let rough = residual.with_precision(0) * flatness(kind, &x.with_precision(0), budget)?;
    let reach = rough.upper_bound().scaled(2);
    let step = residual * flatness(kind, &x.clone().widened(reach), budget)?;
    let is_proved = step.upper_bound() <= reach;
    Ok((x + step).widened(if is_proved { Magnitude::ZERO } else { Magnitude::INFINITE }))
}

fn first_estimate(kind: ErrorFunction, y: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = y.precision();
    Ok(match kind {
        ErrorFunction::Erf if y.exponent() < -40 => {
            (y * Constant::SqrtPi.at(bits, budget)?).scaled(-1).midpoint()
        }
        ErrorFunction::Erf => Ball::from_f64(hardware::inverse_erf(y.estimate()), bits),
        ErrorFunction::Erfc => Ball::from_f64(hardware::inverse_erfc_of_exp(y.log2() * LN_2), bits),
    })
}

fn newton_step(kind: ErrorFunction, y: &Ball, x: &Ball, budget: &Budget) -> Result<Ball> {
    Ok((y - error_function(kind, &x.clone().into(), budget)?.re) * flatness(kind, x, budget)?)
}

/// One over the function's slope.
fn flatness(kind: ErrorFunction, x: &Ball, budget: &Budget) -> Result<Ball> {
    budget.charge(3 * cost::product(x.precision()))?;
    let size =
        elementary::exp(&x.square(), budget)? * Constant::SqrtPi.at(x.precision(), budget)?;
    Ok(size.scaled(-1).negated_if(kind == ErrorFunction::Erfc))
}
