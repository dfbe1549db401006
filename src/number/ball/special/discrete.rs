//! The binomial and Poisson distributions.
//!
//! A count is whole and not negative. The logarithms cancel, so the arguments should have as many
//! more bits as `leading_bits` says of the greatest count.

use super::stirling::{least_argument, ln_gamma};
use super::tail;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::{Ball, cost, elementary};
use crate::number::integer;

fn ln_factorial(n: &Ball, budget: &Budget) -> Result<Ball> {
    match n.to_i64() {
        Some(small) if small as usize <= least_argument(n.precision()) => {
            let product = integer::product(1, small.max(1) as u64, budget)?;
            elementary::ln(&Ball::from_integer(&product, n.precision()), budget)
        }
        _ => Ok(ln_gamma(&n.add_int(1).into(), budget)?.re),
    }
}

/// So many successes and failures, and the chance of each. Neither chance is zero.
pub(crate) struct Trials<'a> {
    pub successes: &'a Ball,
    pub failures: &'a Ball,
    pub success: &'a Ball,
    pub failure: &'a Ball,
}

impl Trials<'_> {
    /// The chance of just this outcome.
    pub fn mass(&self, budget: &Budget) -> Result<Ball> {
        let Trials { successes, failures, success, failure } = *self;
        let ln = |chance: &Ball, other: &Ball| match other.exponent() < chance.exponent() {
            true => elementary::ln_1p(&-other.clone(), budget),
            false => elementary::ln(chance, budget),
        };
        budget.charge(2 * cost::product(success.precision()))?;
        let ways = ln_factorial(&(successes + failures), budget)?
            - ln_factorial(successes, budget)?
            - ln_factorial(failures, budget)?;
        elementary::exp(
            &(ways + ln(success, failure)? * successes + ln(failure, success)? * failures),
            budget,
        )
    }

    /// The chance of at most this many successes. There is at least one failure.
    pub fn cumulative(&self, budget: &Budget) -> Result<Ball> {
        let Trials { successes, failures, success, failure } = *self;
        let (more, fewer) = (successes.add_int(1), failures.add_int(-1));
        if (&more * failure).compare_midpoints(&(failures * success)).is_le() {
            return self.lower_tail(budget);
        }
        let opposite =
            Trials { successes: &fewer, failures: &more, success: failure, failure: success };
        Ok((-opposite.lower_tail(budget)?).add_int(1))
    }

    /// For successes that are not above the mode.
    fn lower_tail(&self, budget: &Budget) -> Result<Ball> {
        let Trials { successes: k, failures: others, success: p, failure: q } = *self;
        let bits = p.precision();
        let ratio = if tail::is_wide(&(k * q)) {
            // The incomplete beta integral, from its upper end.
            let rest = (k + others).add_int(-1);
            tail::integral([&rest * p - k, rest, p * q, q - p, -(p + q)], bits, budget)? * others
                / q
        } else {
            let against = q / p;
            tail::sum(bits, budget, |index| {
                (k.add_int(-index) * &against, others.add_int(index + 1))
            })?
        };
        Ok(self.mass(budget)? * ratio)
    }
}

/// The chance of `count` events, for a positive mean.
pub fn poisson_mass(count: &Ball, mean: &Ball, budget: &Budget) -> Result<Ball> {
    budget.charge(cost::product(mean.precision()))?;
    elementary::exp(
        &(elementary::ln(mean, budget)? * count - mean - ln_factorial(count, budget)?),
        budget,
    )
}

/// The chance of at most `count` events.
pub fn poisson_cumulative(count: &Ball, mean: &Ball, budget: &Budget) -> Result<Ball> {
    let (bits, is_lower) = (mean.precision(), count.compare_midpoints(mean).is_lt());
    let ratio = if tail::is_wide(if is_lower { count } else { mean }) {
        // The incomplete gamma integral, from the mean outwards or inwards.
        let one = Ball::int(1, bits);
        let (gap, slope) =
            ((mean - count).negated_if(!is_lower), one.clone().negated_if(!is_lower));
        tail::integral([gap, one, mean.clone(), slope, Ball::int(0, bits)], bits, budget)?
    } else if is_lower {
        tail::sum(bits, budget, |index| (count.add_int(-index), mean.clone()))?
    } else {
        tail::sum(bits, budget, |index| (mean.clone(), count.add_int(index + 2)))? * mean
            / count.add_int(1)
    };
    let tail = poisson_mass(count, mean, budget)? * ratio;
    Ok(if is_lower { tail } else { (-tail).add_int(1) })
}
