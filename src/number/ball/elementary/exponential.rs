//! The exponential, the logarithm and the hyperbolic functions.

use std::f64::consts::{LN_2, LOG2_E};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::series::Series;
use crate::number::ball::{Ball, Magnitude, cost, overflow};

/// From this exponent of `x`, `e^x` is far outside the range of a script's numbers.
const VAST: i64 = 35;

/// Up to this precision no function needs more limbs than its result has.
const UNGUARDED_BITS: usize = 1024;

/// The exponent up to which a series is summed as it stands, and the precision that makes up for
/// the cancellation in a formula just above it.
fn near_zero(bits: usize) -> (i64, usize) {
    if bits <= UNGUARDED_BITS { (-7, bits) } else { (-40, bits + 64) }
}

/// A bound on `e^x - 1` for `x` from 0 up to `bound`.
fn growth(bound: Magnitude) -> Magnitude {
    match bound.exponent() {
        ..-20 => bound + bound.scaled(-20),
        -20..VAST => {
            Magnitude::power_of_two((bound.to_f64() * LOG2_E * 1.001).ceil() as i64)
                * bound.min(Magnitude::ONE)
        }
        _ => Magnitude::INFINITE,
    }
}

/// An error only if every point's exponential is vast.
pub fn exp(x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    if x.exponent() > VAST {
        let is_sure = !x.may_hold_zero();
        return match (x.is_negative(), is_sure) {
            (false, true) => Err(overflow()),
            (false, false) => Ok(Ball::int(1, bits).scaled(1 << VAST).widened(Magnitude::INFINITE)),
            (true, true) => {
                Ok(Ball::around_zero(Magnitude::power_of_two(-(1 << (VAST - 1))), bits))
            }
            (true, false) => Ok(Ball::around_zero(Magnitude::INFINITE, bits)),
        };
    }
    let power = exp_of_point(&x.midpoint(), budget)?;
    let error = power.upper_bound() * growth(x.radius());
    Ok(power.widened(error))
}

/// `e^x = 2^n (e^(r / 2^k))^(2^k)`, where `r = x - n ln 2`. Each squaring loses a bit.
fn exp_of_point(x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    if x.is_zero() {
        return Ok(Ball::int(1, bits));
    }
    let depth = match bits {
        ..=256 => 5,
        257..=UNGUARDED_BITS => 8,
        _ => libm::cbrt(bits as f64) as i64,
    };
    let wide = if depth > 16 { bits + depth as usize } else { bits };
    let twos = (x.estimate() * LOG2_E + 0.5f64.copysign(x.estimate())) as i64;
    let rest = match twos {
        0 => x.with_precision(wide),
        _ => x - Constant::Ln2.at(wide, budget)?.mul_int(twos),
    };
    let halvings = (rest.exponent() + depth).max(0);
    let rest = rest.scaled(-halvings);
    let mut power = (Series::Exp.at(&rest, budget)? * rest).add_int(1);
    budget.charge(4 * cost::product(wide))?;
    for _ in 0..halvings {
        budget.charge(cost::product(wide))?;
        power = power.square();
    }
    let power = power.scaled(twos);
    Ok(if wide > bits { power.with_precision(bits) } else { power })
}

/// `e^x - 1`.
pub fn exp_m1(x: &Ball, budget: &Budget) -> Result<Ball> {
    let (small, wide) = near_zero(x.precision());
    if x.upper_bound().exponent() <= small {
        budget.charge(cost::product(wide))?;
        return Ok(Series::Exp.at(x, budget)? * x);
    }
    Ok(exp(&x.with_precision(wide), budget)?.add_int(-1).with_precision(x.precision()))
}

/// `ln |x|`. The hardware's logarithm `y` leaves `t = x e^-y - 1` tiny, and `ln x = y + ln(1 + t)`.
pub fn ln(x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    if x.is_zero() {
        return Ok(Ball::around_zero(Magnitude::INFINITE, bits));
    }
    let (small, wide) = near_zero(bits);
    let point = x.midpoint().abs();
    let excess = matches!(x.exponent(), 0 | 1).then(|| point.add_int(-1));
    budget.charge(3 * cost::product(wide))?;
    let log = match excess.filter(|excess| excess.exponent() <= small) {
        Some(excess) => log_series(excess, budget)?,
        None => {
            let estimate = libm::log(x.leading_fraction()) + x.exponent() as f64 * LN_2;
            let excess =
                (exp_of_point(&Ball::from_f64(-estimate, wide), budget)? * point).add_int(-1);
            Ball::from_f64(estimate, bits) + log_series(excess, budget)?
        }
    };
    let log = if wide > bits { log.with_precision(bits) } else { log };
    Ok(log.widened(x.divide_bound(x.radius())))
}

/// `ln(1 + x)`, for an `x` above -1.
pub fn ln_1p(x: &Ball, budget: &Budget) -> Result<Ball> {
    let (small, wide) = near_zero(x.precision());
    if x.upper_bound().exponent() <= small {
        budget.charge(cost::product(wide))?;
        return log_series(x.clone(), budget);
    }
    Ok(ln(&x.with_precision(wide).add_int(1), budget)?.with_precision(x.precision()))
}

fn log_series(t: Ball, budget: &Budget) -> Result<Ball> {
    let opposite = -t;
    Ok(-(Series::Log.at(&opposite, budget)? * opposite))
}

pub fn sinh(x: &Ball, budget: &Budget) -> Result<Ball> {
    budget.charge(cost::quotient(x.precision()))?;
    let grown = exp_m1(&x.abs(), budget)?;
    Ok((&grown / grown.add_int(1) + grown).scaled(-1).negated_if(x.is_negative()))
}

pub fn cosh(x: &Ball, budget: &Budget) -> Result<Ball> {
    budget.charge(cost::quotient(x.precision()))?;
    let grown = exp(&x.abs(), budget)?;
    Ok((grown.reciprocal() + grown).scaled(-1))
}

pub fn tanh(x: &Ball, budget: &Budget) -> Result<Ball> {
    budget.charge(cost::quotient(x.precision()))?;
    let shrunk = exp_m1(&-x.midpoint().abs().scaled(1), budget)?;
    // The slope is at most 1, and at most 4 e^-2|x|.
    let slope = match x.may_hold_zero() || x.exponent() < 3 {
        true => Magnitude::ONE,
        false => Magnitude::power_of_two(2 - x.estimate().abs().min(1e11) as i64),
    };
    let error = (x.radius() * slope).min(Magnitude::power_of_two(1));
    Ok((&shrunk / shrunk.add_int(2)).negated_if(!x.is_negative()).widened(error))
}
