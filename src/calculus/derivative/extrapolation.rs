//! Derivatives of a function with an `f64`'s digits: Richardson's extrapolation over halving steps.

use super::stencil;
use crate::calculus::sampled::Demand;
use crate::calculus::{LEAST_HARDWARE_BITS, NOTHING, SampledFunction};
use crate::error::Result;
use crate::number::Num;
use crate::number::ball::{Ball, Complex};

const GOOD_BITS: f64 = LEAST_HARDWARE_BITS as f64;

/// Beyond this order the differences of `f64`s are all rounding error.
const GREATEST_ORDER: u64 = 16;

/// The most times that an estimate is extrapolated.
const COLUMNS: usize = 7;

/// The halvings over which the best estimate has to stand.
const CONFIRMING_ROWS: i64 = 12;

/// The steps are this over powers of two, which a period is unlikely to divide.
const STEP_FACTOR: i64 = 181;

struct Best {
    value: Complex,
    error: f64,
    exponent: i64,
}

fn demand() -> Demand {
    Demand::new(128, 64, 128).with_one_retry()
}

/// The size of the sum of two positive numbers.
fn add_sizes(a: f64, b: f64) -> f64 {
    let (small, large) = (a.min(b), a.max(b));
    if (large - small).is_finite() { large + (1.0 + (small - large).exp2()).log2() } else { large }
}

/// The derivative and the size of its error, if at least a few digits are right.
pub fn derivative(f: &SampledFunction, order: u64, x: &Num) -> Result<Option<(Complex, f64)>> {
    if order > GREATEST_ORDER || x.exponent() > f64::MAX_EXP.into() {
        return Ok(None);
    }
    let magnitude = x.exponent().max(f64::MIN_EXP.into());
    let (first, last) = (magnitude.max(0), if x.is_zero() { -200 } else { magnitude - 45 });
    let (mut best, mut row) = (None::<Best>, Vec::<Complex>::new());
    let (mut last_spread, mut level_rows, mut usual) = (NOTHING, 0, NOTHING);
    let mut corner = f64::INFINITY;
    let least_height = rounding_error(f, x, magnitude)? + 53.0;
    let is_good = |best: &Best, usual: f64| best.error < best.value.log2().max(usual) - GOOD_BITS;
    for exponent in (last..=first).rev() {
        let step = Ball::int(STEP_FACTOR, 0).scaled(exponent - 8);
        let Some(estimate) = stencil::estimate(f, x, order, &step, &demand())? else {
            (row, last_spread) = (Vec::new(), NOTHING);
            continue;
        };
        // The function also rounds whatever it first makes of `x`.
        let of_point = estimate.central.log2() + (magnitude - exponent) as f64 - 2.0;
        let height = estimate.height.max(least_height);
        let noise = add_sizes(height + estimate.gain - 1.0, of_point) - 53.0;
        let fall = last_spread - estimate.spread;
        let is_quiet = estimate.spread <= noise + 3.0;
        last_spread = estimate.spread;
        // The two sides of a corner stay as far apart at any step.
        level_rows = if fall.abs() < 0.1 && !is_quiet { level_rows + 1 } else { 0 };
        if level_rows >= 3 {
            (best, corner) = (None, estimate.spread);
        }
        let above = std::mem::replace(&mut row, vec![estimate.central]);
        if !is_quiet && fall < 0.4 || noise + 7.0 > corner {
            continue;
        }
        usual = usual.max(estimate.height - (order as i64 * first) as f64);
        for (column, coarser) in above.iter().take(COLUMNS).enumerate() {
            f.cx.budget.charge(3000)?;
            let divisor = (4 << (2 * column)) - 1;
            let value = (&row[column] + (&row[column] - coarser).map(|part| part.div_int(divisor)))
                .midpoint();
            let error = add_sizes((&value - coarser).log2(), noise + 1.0);
            let is_better = |best: &Best| {
                // Long steps can pass over a feature, and agree on a wrong slope.
                let gap = (&value - &best.value).log2();
                let refutes = gap > error.max(best.error + GOOD_BITS) + 6.0;
                error < best.error || refutes
            };
            if best.as_ref().is_none_or(is_better) {
                best = Some(Best { value: value.clone(), error, exponent });
            }
            row.push(value);
        }
        let has_stood = |best: &Best| exponent < best.exponent.min(0) - CONFIRMING_ROWS;
        if is_quiet && best.as_ref().is_some_and(|best| has_stood(best) && is_good(best, usual)) {
            break;
        }
    }
    let is_known = |best: &Best| best.error == NOTHING || is_good(best, usual);
    Ok(best.filter(is_known).map(|best| (best.value, best.error)))
}

/// The size of the error in the function's values beside `x`, which is far above their last bit
/// where large terms cancel. Over steps this short, a fourth difference is nothing but that error.
fn rounding_error(f: &SampledFunction, x: &Num, magnitude: i64) -> Result<f64> {
    let mut error = NOTHING;
    for factor in [STEP_FACTOR, -1531, 20011].into_iter().filter(|_| !x.is_zero()) {
        let step = Ball::int(factor, 0).scaled(magnitude - 52);
        // To one side, so that a corner at `x` is not taken for noise.
        let beside = x.add(&f.point(&step.mul_int(5)), f.cx)?;
        if let Some(estimate) = stencil::estimate(f, &beside, 4, &step, &demand())? {
            error = error.max(estimate.spread - estimate.gain + 1.0);
        }
    }
    Ok(error)
}
