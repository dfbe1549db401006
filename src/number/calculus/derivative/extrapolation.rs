//! Derivatives of a function with an `f64`'s digits: Richardson's extrapolation over halving steps.

use super::stencil;
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real;
use crate::number::calculus::{LEAST_HARDWARE_BITS, NOTHING, Subject, add_sizes};
use crate::number::tower::Num;

const BITS: usize = 128;

/// Beyond this order the differences of `f64`s are all rounding error.
const GREATEST_ORDER: u64 = 16;

/// The most times that an estimate is extrapolated.
const COLUMNS: usize = 7;

/// The halvings over which the best estimate has to stand.
const CONFIRMING_ROWS: i64 = 12;

/// The steps are this over powers of two, which a period is unlikely to divide.
const STEP_FACTOR: i64 = 181;

struct Best {
    value: Pair,
    error: f64,
    exponent: i64,
}

/// The derivative and the size of its error, if at least a few digits are right.
pub fn derivative(f: &Subject, order: u64, x: &Num) -> Result<Option<(Pair, f64)>> {
    if order > GREATEST_ORDER || x.magnitude() > f64::MAX_EXP.into() {
        return Ok(None);
    }
    let magnitude = x.magnitude().max(f64::MIN_EXP.into());
    let (first, last) = (magnitude.max(0), if x.is_zero() { -200 } else { magnitude - 45 });
    let (mut best, mut row) = (None::<Best>, Vec::new());
    let (mut last_spread, mut level_rows, mut usual) = (NOTHING, 0, NOTHING);
    let mut corner = f64::INFINITY;
    let least_height = rounding_error(f, x, magnitude)? + 53.0;
    let is_good = |best: &Best, usual: f64| {
        best.error < best.value.rough_log2().max(usual) - LEAST_HARDWARE_BITS
    };
    for exponent in (last..=first).rev() {
        let step = real::new(STEP_FACTOR.into(), exponent - 8, BITS);
        let Some(estimate) = stencil::estimate(f, x, order, &step, BITS)? else {
            (row, last_spread) = (Vec::new(), NOTHING);
            continue;
        };
        // The function also rounds whatever it first makes of `x`.
        let of_point = estimate.central.rough_log2() + (magnitude - exponent) as f64 - 2.0;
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
            let divisor = Pair::int((4 << (2 * column)) - 1, BITS);
            let value = &row[column] + &(&(&row[column] - coarser) / &divisor);
            let error = add_sizes((&value - coarser).rough_log2(), noise + 1.0);
            let is_better = |best: &Best| {
                // Long steps can pass over a feature, and agree on a wrong slope.
                let gap = (&value - &best.value).rough_log2();
                let refutes = gap > error.max(best.error + LEAST_HARDWARE_BITS) + 6.0;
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
fn rounding_error(f: &Subject, x: &Num, magnitude: i64) -> Result<f64> {
    let mut error = NOTHING;
    for factor in [STEP_FACTOR, -1531, 20011].into_iter().filter(|_| !x.is_zero()) {
        let step = real::new(factor.into(), magnitude - 52, BITS);
        // To one side, so that a corner at `x` is not taken for noise.
        let beside = Pair::of(x, BITS, &f.cx.budget)?.plus(&(&step * 5)).into_num(f.cx)?;
        if let Some(estimate) = stencil::estimate(f, &beside, 4, &step, BITS)? {
            error = error.max(estimate.spread - estimate.gain + 1.0);
        }
    }
    Ok(error)
}
