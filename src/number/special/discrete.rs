//! The geometric, binomial and Poisson distributions.
//!
//! A count is an exact integer, a chance is a real from 0 to 1, and a mean is a finite real that
//! is not negative.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::log_gamma::{leading_bits, ln_factorial};
use super::{SPARE_BITS, tail};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::inexact::FRACTION_BITS;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Arithmetic, Context, Num, ONE, cost, exact, inexact, integer, kernel};

/// The bits before the point of the logarithm of any number in range.
const LOGARITHM_BITS: usize = 32;

/// The number of trials up to and including the first success.
pub(crate) struct Geometric<'a> {
    pub chance: &'a Num,
}

/// The number of successes in a number of trials, which is not negative.
pub(crate) struct Binomial<'a> {
    pub trials: &'a Num,
    pub chance: &'a Num,
}

pub(crate) struct Poisson<'a> {
    pub mean: &'a Num,
}

fn certain_if(is_certain: bool) -> Result<Num> {
    Ok(Num::Int(is_certain.into()))
}

/// The count of `trials`, if `chance` to that power is short enough to be worth having exactly.
fn exact_trials(chance: &Num, trials: &Num, cx: &Context) -> Result<Option<u64>> {
    let count = trials.top().to_u64().unwrap_or(u64::MAX);
    let bits = (integer::log2(&chance.bottom()) * count as f64) as u64;
    if !chance.is_rational() {
        Ok(None)
    } else if cx.settings.arithmetic == Arithmetic::Exact {
        cx.budget.allow_integer(bits).map(|()| Some(count))
    } else {
        Ok((bits <= 2 * FRACTION_BITS).then_some(count))
    }
}

/// The chances of success and of failure, neither of them zero.
struct Odds {
    success: Real,
    failure: Real,
}

impl Odds {
    fn of(chance: &Num, bits: usize, cx: &Context) -> Result<Odds> {
        let success = chance.to_real(bits, &cx.budget)?;
        Ok(Odds { success, failure: inexact::add_or_sub(&ONE, chance, true, bits, cx)? })
    }

    fn swapped(&self) -> Odds {
        Odds { success: self.failure.clone(), failure: self.success.clone() }
    }

    /// The logarithm of the chance of `count` failures in a row.
    fn ln_failures(&self, count: &Num, budget: &Budget) -> Result<Real> {
        let each = match self.success < self.failure {
            true => kernel::ln_1p(&-&self.success, budget)?,
            false => kernel::ln(&self.failure, budget)?,
        };
        Ok(count.to_real(each.precision(), budget)? * each)
    }
}

impl Geometric<'_> {
    pub fn at(&self, n: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let failures = exact::sub(n, &ONE, budget)?;
        if failures.is_negative() || p.is_zero() || p.equals(&ONE, cx)? {
            return certain_if(failures.is_zero() && !p.is_zero());
        }
        if let Some(n) = exact_trials(p, n, cx)? {
            let waiting = exact::pow(&exact::sub(&ONE, p, budget)?, n - 1, budget)?;
            return exact::mul(&waiting, p, budget)?.bounded(cx);
        }
        let odds = Odds::of(p, cx.guarded() + LOGARITHM_BITS, cx)?;
        Num::from_real(
            kernel::exp(&odds.ln_failures(&failures, budget)?, budget)? * odds.success,
            cx,
        )
    }

    pub fn up_to(&self, n: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let is_possible = !n.is_negative() && !n.is_zero() && !p.is_zero();
        if !is_possible || p.equals(&ONE, cx)? {
            return certain_if(is_possible);
        }
        if let Some(n) = exact_trials(p, n, cx)? {
            let waiting = exact::pow(&exact::sub(&ONE, p, budget)?, n, budget)?;
            return exact::sub(&ONE, &waiting, budget)?.bounded(cx);
        }
        let log = Odds::of(p, cx.guarded(), cx)?.ln_failures(n, budget)?;
        Num::from_real(-kernel::exp_m1(&log, budget)?, cx)
    }
}

impl Binomial<'_> {
    pub fn at(&self, k: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let others = exact::sub(self.trials, k, budget)?;
        if k.is_negative() || others.is_negative() {
            return certain_if(false);
        }
        if p.is_zero() || p.equals(&ONE, cx)? {
            return certain_if(if p.is_zero() { k } else { &others }.is_zero());
        }
        if let (Some(n), &Num::Int(successes)) = (exact_trials(p, self.trials, cx)?, k) {
            let won = exact::pow(p, successes as u64, budget)?;
            let lost = exact::pow(&exact::sub(&ONE, p, budget)?, n - successes as u64, budget)?;
            let ways = self.trials.choose(k, cx)?;
            return exact::mul(&exact::mul(&won, &lost, budget)?, &ways, budget)?.bounded(cx);
        }
        Num::from_real(self.term(k, &others, &self.odds(cx)?, cx)?, cx)
    }

    pub fn up_to(&self, k: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let others = exact::sub(self.trials, k, budget)?;
        if k.is_negative() || others.is_negative() || others.is_zero() {
            return certain_if(!k.is_negative());
        }
        if p.is_zero() || p.equals(&ONE, cx)? {
            return certain_if(p.is_zero());
        }
        let above = exact::add(k, &ONE, budget)?;
        if p.top().is_one() && *p.bottom() == 2.into() && above.equals(&others, cx)? {
            return Ok(p.clone());
        }
        if let (Some(n), &Num::Int(k)) = (exact_trials(p, self.trials, cx)?, k) {
            return exact_binomial_sum(n, p, k as u64, budget)?.bounded(cx);
        }
        let odds = self.odds(cx)?;
        let bits = odds.success.precision();
        let (below, beyond) = (above.to_real(bits, budget)?, others.to_real(bits, budget)?);
        let chance = if below * &odds.failure <= beyond * &odds.success {
            self.lower_tail(k, &others, &odds, cx)?
        } else {
            1u8 - self.lower_tail(
                &exact::sub(&others, &ONE, budget)?,
                &above,
                &odds.swapped(),
                cx,
            )?
        };
        Num::from_real(chance, cx)
    }

    fn odds(&self, cx: &Context) -> Result<Odds> {
        let bits = cx.guarded() + leading_bits(self.trials.magnitude()) + LOGARITHM_BITS;
        cx.budget.charge(4 * cost::real_multiply(bits))?;
        Odds::of(self.chance, bits, cx)
    }

    /// The chance of `k` successes and `others` failures.
    fn term(&self, k: &Num, others: &Num, odds: &Odds, cx: &Context) -> Result<Real> {
        let (budget, bits) = (&cx.budget, cx.precision() + SPARE_BITS);
        let ways = ln_factorial(self.trials, bits, budget)?
            - ln_factorial(k, bits, budget)?
            - ln_factorial(others, bits, budget)?;
        let each = odds.ln_failures(others, budget)? + odds.swapped().ln_failures(k, budget)?;
        kernel::exp(&(ways + each).rounded(bits + LOGARITHM_BITS), budget)
    }

    /// The chance of at most `k` successes, for a `k` that is not above the mode.
    fn lower_tail(&self, k: &Num, others: &Num, odds: &Odds, cx: &Context) -> Result<Real> {
        let (budget, bits) = (&cx.budget, cx.precision() + SPARE_BITS);
        let term = self.term(k, others, odds, cx)?;
        let (p, q) = (&odds.success, &odds.failure);
        let (k, others) =
            (k.to_real(p.precision(), budget)?, others.to_real(p.precision(), budget)?);
        let rest = &k + &others - 1u8;
        let ratio = if tail::is_wide(&(&k * q), bits) {
            // The incomplete beta integral, from its upper end.
            let coefficients = [&rest * p - k, rest, p * q, q - p, -(p + q)];
            tail::integral(coefficients, bits, budget)? * others / q
        } else {
            let against = (q / p).rounded(bits + 24);
            let (k, others) = (k.rounded(bits + 24), others.rounded(bits + 24));
            tail::sum(bits, budget, |index| ((&k - index) * &against, &others + (index + 1)))?
        };
        Ok(term * ratio)
    }
}

/// The chance of at most `k` successes in `n` trials, over the chance's denominator to the `n`.
fn exact_binomial_sum(n: u64, p: &Num, k: u64, budget: &Budget) -> Result<Num> {
    let (success, bottom) = (p.top(), p.bottom());
    let failure = &*bottom - &*success;
    let [_, scale, sum] = split_binomial_sum(n, [&success, &failure], 0, k + 1, budget)?;
    let first = integer::pow(&failure, n, budget)?;
    let top = integer::div(&integer::mul(&first, &sum, budget)?, &scale, budget)?;
    exact::quotient(&top, &integer::pow(&bottom, n, budget)?, budget)
}

/// Binary splitting of the terms `from..to`, relative to the first: the ratios' numerators and
/// denominators multiplied up, and the sum times the latter.
fn split_binomial_sum(
    n: u64,
    odds: [&BigInt; 2],
    from: u64,
    to: u64,
    budget: &Budget,
) -> Result<[BigInt; 3]> {
    if to - from == 1 {
        return Ok([odds[0] * (n - from), odds[1] * to, odds[1] * to]);
    }
    let middle = from.midpoint(to);
    let [p, q, t] = split_binomial_sum(n, odds, from, middle, budget)?;
    let [next_p, next_q, next_t] = split_binomial_sum(n, odds, middle, to, budget)?;
    let times = |a, b| integer::mul(a, b, budget);
    Ok([times(&p, &next_p)?, times(&q, &next_q)?, times(&t, &next_q)? + times(&p, &next_t)?])
}

impl Poisson<'_> {
    pub fn at(&self, k: &Num, cx: &Context) -> Result<Num> {
        if k.is_negative() || self.mean.is_zero() {
            return certain_if(k.is_zero());
        }
        Num::from_real(self.term(k, cx)?.0, cx)
    }

    pub fn up_to(&self, k: &Num, cx: &Context) -> Result<Num> {
        if k.is_negative() || self.mean.is_zero() {
            return certain_if(!k.is_negative());
        }
        let (budget, bits) = (&cx.budget, cx.precision() + SPARE_BITS);
        let (term, k, mean) = self.term(k, cx)?;
        let is_lower = k < mean;
        let short = |x: &Real| x.rounded(bits + 24);
        let ratio = if tail::is_wide((&k).min(&mean), bits) {
            // The incomplete gamma integral, from the mean outwards or inwards.
            let one = real::int(1, bits);
            let (gap, slope) =
                ((&mean - k).negated_if(!is_lower), one.clone().negated_if(!is_lower));
            tail::integral([gap, one, mean, slope, real::int(0, bits)], bits, budget)?
        } else if is_lower {
            let (k, mean) = (short(&k), short(&mean));
            tail::sum(bits, budget, |index| (&k - index, mean.clone()))?
        } else {
            let (k, mean) = (short(&k), short(&mean));
            tail::sum(bits, budget, |index| (mean.clone(), &k + (index + 2)))? * mean / (k + 1u8)
        };
        Num::from_real(if is_lower { term * ratio } else { 1u8 - term * ratio }, cx)
    }

    /// The chance of `k`, then `k` and the mean as it used them.
    fn term(&self, k: &Num, cx: &Context) -> Result<(Real, Real, Real)> {
        let (budget, bits) = (&cx.budget, cx.precision() + SPARE_BITS);
        let wide = bits + leading_bits(k.magnitude()) + LOGARITHM_BITS;
        budget.charge(2 * cost::real_multiply(wide))?;
        let (count, mean) = (k.to_real(wide, budget)?, self.mean.to_real(wide, budget)?);
        let log = kernel::ln(&mean, budget)? * &count - &mean - ln_factorial(k, bits, budget)?;
        Ok((kernel::exp(&log.rounded(bits + LOGARITHM_BITS), budget)?, count, mean))
    }
}
