//! The exponential, the logarithm and the hyperbolic functions.

use std::f64::consts::LOG2_E;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::series::Series;
use crate::number::ball::tables::{self, STEP_BITS, Table};
use crate::number::ball::{Ball, Magnitude, cost, overflow};

/// From this exponent of `x`, `e^x` is far outside the range of a script's numbers.
const VAST: i64 = 35;

/// The exponent up to which a series is summed as it stands, and the precision that makes up for
/// the cancellation in a formula just above it.
fn near_zero(bits: usize) -> (i64, usize) {
    if bits <= tables::GREATEST_PRECISION { (-7, bits) } else { (-40, bits + 64) }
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

/// The integer nearest to `x`.
#[inline]
pub(super) fn nearest(x: f64) -> i64 {
    (x + 0.5f64.copysign(x)) as i64
}

/// `e^x = 2^n e^r`, where `r = x - n ln 2`. Two tables then take 16 bits off `r`.
fn exp_of_point(x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    if x.is_zero() {
        return Ok(Ball::int(1, bits));
    }
    let twos = nearest(x.estimate() * LOG2_E);
    let reduced;
    let rest = match twos {
        0 => x,
        _ => {
            reduced = x - Constant::Ln2.at(bits, budget)?.mul_int(twos);
            &reduced
        }
    };
    if bits > tables::GREATEST_PRECISION {
        return Ok(exp_by_squaring(rest, budget)?.scaled(twos));
    }
    budget.charge(7 * cost::product(bits))?;
    let steps = nearest(rest.estimate() * f64::from(1 << (2 * STEP_BITS)));
    let small = rest - Ball::int(steps, 0).scaled(-2 * STEP_BITS);
    let mut power = (Series::Exp.at(&small, budget)? * small).add_int(1);
    for (table, index) in
        [(Table::Exp, steps >> STEP_BITS), (Table::FineExp, steps & ((1 << STEP_BITS) - 1))]
    {
        if index != 0 {
            power = power * table.entry(index, bits, exp_by_squaring)?;
        }
    }
    Ok(power.scaled(twos))
}

/// `e^x = (e^(x / 2^k))^(2^k)`, for an `x` below 1. Each squaring loses a bit.
fn exp_by_squaring(x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    let halvings = (x.exponent() + libm::cbrt(bits as f64) as i64).max(0);
    let wide = if halvings > 16 { bits + halvings as usize } else { bits };
    let small = x.with_precision(wide).scaled(-halvings);
    let mut power = (Series::Exp.at(&small, budget)? * small).add_int(1);
    for _ in 0..halvings {
        budget.charge(cost::product(wide))?;
        power = power.square();
    }
    Ok(power.with_precision(bits))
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

/// `ln |x|`.
pub fn ln(x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    if x.is_zero() {
        return Ok(Ball::around_zero(Magnitude::INFINITE, bits));
    }
    let (small, wide) = near_zero(bits);
    let point = x.midpoint().negated_if(x.is_negative());
    let is_near_one = (point.estimate() - 1.0).abs() < 0.01;
    budget.charge(5 * cost::product(wide))?;
    let log =
        match is_near_one.then(|| point.add_int(-1)).filter(|excess| excess.exponent() <= small) {
            Some(excess) => log_series(excess, budget)?,
            None if bits <= tables::GREATEST_PRECISION => ln_by_tables(point, budget)?,
            None => ln_by_exp(&point.with_precision(wide), budget)?.with_precision(bits),
        };
    Ok(log.widened(x.divide_bound(x.radius())))
}

/// Two short factors, whose logarithms are in tables, bring the significand within 2^-16 of 1.
fn ln_by_tables(x: Ball, budget: &Budget) -> Result<Ball> {
    let (bits, twos, unit) = (x.precision(), x.exponent(), 1 << STEP_BITS);
    let coarse = nearest(unit as f64 / x.leading_fraction());
    let fine = nearest((unit * unit * unit) as f64 / (x.leading_fraction() * coarse as f64));
    let excess = x.mul_int(coarse * fine).scaled(-twos - 3 * STEP_BITS).add_int(-1);
    let of_one_plus = |step: &Ball, budget: &Budget| ln_by_exp(&step.add_int(1), budget);
    let factors = Table::Ln.entry(coarse - unit, bits, of_one_plus)?
        + Table::FineLn.entry(fine - unit * unit, bits, of_one_plus)?;
    let log = log_series(excess, budget)? - factors;
    Ok(if twos == 0 { log } else { log + Constant::Ln2.at(bits, budget)?.mul_int(twos) })
}

/// The hardware's logarithm `y` leaves `t = x e^-y - 1` tiny, and `ln x = y + ln(1 + t)`.
fn ln_by_exp(x: &Ball, budget: &Budget) -> Result<Ball> {
    let (bits, twos) = (x.precision(), x.exponent() - 1);
    let estimate = Ball::from_f64(libm::log(2.0 * x.leading_fraction()), bits);
    let excess = (exp_by_squaring(&-estimate.clone(), budget)? * x).scaled(-twos).add_int(-1);
    Ok(estimate + log_series(excess, budget)? + Constant::Ln2.at(bits, budget)?.mul_int(twos))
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
