//! The geometric, binomial and Poisson distributions.
//!
//! A count is an exact integer, a chance is a decided real from 0 to 1, and a mean is a decided,
//! finite real that is not negative.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::ball::special::discrete::{Trials, poisson_cumulative, poisson_mass};
use crate::number::ball::special::leading_bits;
use crate::number::integer;
use crate::number::real::{Function, Operator, Real};
use crate::number::tower::inexact::FRACTION_BITS;
use crate::number::tower::{Arithmetic, Context, Num, ONE, exact, inexact};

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
    let count = trials.numerator().to_u64().unwrap_or(u64::MAX);
    let bits = (integer::log2(&chance.denominator()) * count as f64) as u64;
    if !chance.is_rational() {
        Ok(None)
    } else if cx.settings.arithmetic == Arithmetic::Exact {
        cx.budget.allow_integer(bits).map(|()| Some(count))
    } else {
        Ok((bits <= 2 * FRACTION_BITS).then_some(count))
    }
}

/// The logarithm of the chance of `count` failures in a row.
fn ln_failures(chance: &Num, count: &Num, cx: &Context) -> Result<Real> {
    let w = &cx.working();
    let each = match chance.exponent() < 0 {
        true => chance.to_real(w)?.negated_if(true, w).apply(Function::Ln1p, w)?,
        false => {
            inexact::operate(Operator::Sub, ONE, chance, cx)?.decided(w)?.apply(Function::Ln, w)?
        }
    };
    Ok(each.mul(&count.to_real(w)?, w))
}

/// A function of balls, at a precision that makes up for the logarithm of the greatest count.
fn of_counts<const N: usize>(
    greatest: &Num,
    operands: impl FnOnce() -> Result<[Real; N]>,
    compute: impl Fn(&[Ball], &Budget) -> Result<Ball> + 'static,
    cx: &Context,
) -> Result<Num> {
    let lost = leading_bits(greatest.exponent()).saturating_sub(16);
    let value = cx.showing(cx.working().shown + lost, || {
        let compute = move |balls: &[Ball], _, budget: &Budget| Ok((compute(balls, budget)?, None));
        Real::formula(operands()?.into(), compute, &cx.working())
    })?;
    Num::from_real(value, cx)
}

impl Geometric<'_> {
    pub fn at(&self, n: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let failures = exact::sub(n, ONE, budget)?;
        if failures.is_negative() || p.is_zero() || p.is(ONE, cx)? {
            return certain_if(failures.is_zero() && !p.is_zero());
        }
        if let Some(n) = exact_trials(p, n, cx)? {
            let waiting = exact::pow(&exact::sub(ONE, p, budget)?, n - 1, budget)?;
            return exact::mul(&waiting, p, budget)?.bounded(cx);
        }
        let w = &cx.working();
        Num::from_real(
            ln_failures(p, &failures, cx)?.apply(Function::Exp, w)?.mul(&p.to_real(w)?, w),
            cx,
        )
    }

    pub fn up_to(&self, n: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let is_possible = !n.is_negative() && !n.is_zero() && !p.is_zero();
        if !is_possible || p.is(ONE, cx)? {
            return certain_if(is_possible);
        }
        if let Some(n) = exact_trials(p, n, cx)? {
            let waiting = exact::pow(&exact::sub(ONE, p, budget)?, n, budget)?;
            return exact::sub(ONE, &waiting, budget)?.bounded(cx);
        }
        let w = &cx.working();
        Num::from_real(ln_failures(p, n, cx)?.apply(Function::ExpM1, w)?.negated_if(true, w), cx)
    }
}

impl Binomial<'_> {
    pub fn at(&self, k: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let others = exact::sub(self.trials, k, budget)?;
        if k.is_negative() || others.is_negative() {
            return certain_if(false);
        }
        if p.is_zero() || p.is(ONE, cx)? {
            return certain_if(if p.is_zero() { k } else { &others }.is_zero());
        }
        if let (Some(n), &Num::Int(successes)) = (exact_trials(p, self.trials, cx)?, k) {
            let won = exact::pow(p, successes as u64, budget)?;
            let lost = exact::pow(&exact::sub(ONE, p, budget)?, n - successes as u64, budget)?;
            let ways = self.trials.choose(k, cx)?;
            return exact::mul(&exact::mul(&won, &lost, budget)?, &ways, budget)?.bounded(cx);
        }
        self.inexact(k, &others, |trials, budget| trials.mass(budget), cx)
    }

    pub fn up_to(&self, k: &Num, cx: &Context) -> Result<Num> {
        let (budget, p) = (&cx.budget, self.chance);
        let others = exact::sub(self.trials, k, budget)?;
        if k.is_negative() || others.is_negative() || others.is_zero() {
            return certain_if(!k.is_negative());
        }
        if p.is_zero() || p.is(ONE, cx)? {
            return certain_if(p.is_zero());
        }
        let above = exact::add(k, ONE, budget)?;
        if p.numerator().is_one() && *p.denominator() == 2.into() && above.equals(&others, cx)? {
            return Ok(p.clone());
        }
        if let (Some(n), &Num::Int(k)) = (exact_trials(p, self.trials, cx)?, k) {
            return exact_binomial_sum(n, p, k as u64, budget)?.bounded(cx);
        }
        self.inexact(k, &others, |trials, budget| trials.cumulative(budget), cx)
    }

    fn inexact(
        &self,
        successes: &Num,
        failures: &Num,
        chance_of: fn(&Trials, &Budget) -> Result<Ball>,
        cx: &Context,
    ) -> Result<Num> {
        let operands = || {
            let w = &cx.working();
            let failure = inexact::operate(Operator::Sub, ONE, self.chance, cx)?.decided(w)?;
            Ok([successes.to_real(w)?, failures.to_real(w)?, self.chance.to_real(w)?, failure])
        };
        let compute = move |balls: &[Ball], budget: &Budget| {
            let (successes, failures) = (&balls[0], &balls[1]);
            chance_of(
                &Trials { successes, failures, success: &balls[2], failure: &balls[3] },
                budget,
            )
        };
        of_counts(self.trials, operands, compute, cx)
    }
}

/// The chance of at most `k` successes in `n` trials, over the chance's denominator to the `n`.
fn exact_binomial_sum(n: u64, p: &Num, k: u64, budget: &Budget) -> Result<Num> {
    let (success, denominator) = (p.numerator(), p.denominator());
    let failure = &*denominator - &*success;
    // Relative to the first term: the ratios' numerators and denominators multiplied up, and the sum
    // times the latter.
    let leaf = |at: u64| [&*success * (n - at), &failure * (at + 1), &failure * (at + 1)];
    let times = |a: &BigInt, b: &BigInt| integer::mul(a, b, budget);
    let [_, scale, sum] =
        integer::by_halves(0..k + 1, &leaf, &|[p, q, t], [next_p, next_q, next_t]| {
            Ok([
                times(&p, &next_p)?,
                times(&q, &next_q)?,
                times(&t, &next_q)? + times(&p, &next_t)?,
            ])
        })?;
    let first = integer::pow(&failure, n, budget)?;
    let numerator = integer::div(&integer::mul(&first, &sum, budget)?, &scale, budget)?;
    exact::quotient(&numerator, &integer::pow(&denominator, n, budget)?, budget)
}

impl Poisson<'_> {
    pub fn at(&self, k: &Num, cx: &Context) -> Result<Num> {
        if k.is_negative() || self.mean.is_zero() {
            return certain_if(k.is_zero());
        }
        self.inexact(k, poisson_mass, cx)
    }

    pub fn up_to(&self, k: &Num, cx: &Context) -> Result<Num> {
        if k.is_negative() || self.mean.is_zero() {
            return certain_if(!k.is_negative());
        }
        self.inexact(k, poisson_cumulative, cx)
    }

    fn inexact(
        &self,
        k: &Num,
        chance_of: fn(&Ball, &Ball, &Budget) -> Result<Ball>,
        cx: &Context,
    ) -> Result<Num> {
        let operands = || Ok([k.to_real(&cx.working())?, self.mean.to_real(&cx.working())?]);
        of_counts(k, operands, move |balls, budget| chance_of(&balls[0], &balls[1], budget), cx)
    }
}
