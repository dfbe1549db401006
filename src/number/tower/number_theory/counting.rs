//! Binomial coefficients, falling factorials and Fibonacci numbers.

use std::f64::consts::{LN_2, TAU};

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::{self, cost};
use crate::number::tower::{Context, Num, exact};

/// `log2` of the golden ratio: the bits that each Fibonacci number adds.
const FIBONACCI_GROWTH: f64 = 0.694_241_913_630_617_3;

impl Num {
    /// The ways to choose `k` of this many. Both are integers, and this one is not negative.
    pub fn choose(&self, k: &Num, cx: &Context) -> Result<Num> {
        let budget = &cx.budget;
        let others = exact::sub(self, k, budget)?;
        if k.is_negative() || others.is_negative() {
            return Ok(Num::Int(0));
        }
        let k = saturated(k).min(saturated(&others));
        if let Num::Int(n) = *self
            && let Some(small) = small_binomial(n as u64, k)
        {
            budget.charge(8 * k)?;
            return Ok(Num::Int(small));
        }
        let n = self.numerator();
        budget.allow_integer(binomial_bits(&n, k) as u64)?;
        let ways = match n.to_u64() {
            Some(n) => {
                let factors = cancelled_factors(n, k, budget)?;
                product(k, |at| factors[at as usize].into(), budget)?
            }
            None => {
                integer::div(&falling(&n, k, budget)?, &integer::product(1, k, budget)?, budget)?
            }
        };
        kept(ways, budget)
    }

    /// The ways to line up `k` of this many. Both are integers, and this one is not negative.
    pub fn arrange(&self, k: &Num, cx: &Context) -> Result<Num> {
        let budget = &cx.budget;
        if k.is_negative() || exact::compare(k, self, budget)?.is_gt() {
            return Ok(Num::Int(0));
        }
        let (n, k) = (self.numerator(), saturated(k));
        let orders = libm::lgamma(k as f64 + 1.0) / LN_2;
        budget.allow_integer((binomial_bits(&n, k) + orders) as u64)?;
        kept(falling(&n, k, budget)?, budget)
    }

    /// The Fibonacci number with this integer as its index.
    pub fn fibonacci(&self, cx: &Context) -> Result<Num> {
        let (index, budget) = (saturated(self), &cx.budget);
        let size = if index <= 92 {
            Num::Int((0..index).fold((0u64, 1u64), |(a, b), _| (b, a + b)).0 as i64)
        } else {
            budget.allow_integer((index as f64 * FIBONACCI_GROWTH - 1.0) as u64)?;
            kept(fast_doubling(index, budget)?, budget)?
        };
        Ok(size.negated_if(self.is_negative() && index.is_multiple_of(2), cx))
    }
}

/// The size of an integer, or more than any limit allows.
fn saturated(n: &Num) -> u64 {
    if let Num::Int(n) = n { n.unsigned_abs() } else { u64::MAX }
}

fn kept(n: BigInt, budget: &Budget) -> Result<Num> {
    budget.allow_integer(n.bits())?;
    Ok(n.into())
}

/// With `k <= n / 2` each round at least doubles the value, so that this ends within 63 of them.
fn small_binomial(n: u64, k: u64) -> Option<i64> {
    (1..=k).try_fold(1i64, |ways, taken| {
        let factor = n - k + taken;
        match (ways as u64).checked_mul(factor) {
            Some(product) => i64::try_from(product / taken).ok(),
            None => i64::try_from(ways as u128 * u128::from(factor) / u128::from(taken)).ok(),
        }
    })
}

/// Just under `log2` of `n` choose `k`, from the entropy of `k / n`.
fn binomial_bits(n: &BigInt, k: u64) -> f64 {
    let k = k as f64;
    let rarity = integer::log2(n) - k.log2();
    let share = (-rarity).exp2().max(1e-300);
    if k == 0.0 || share >= 1.0 {
        return 0.0;
    }
    let others = -(1.0 - share) * (-share).ln_1p() / share / LN_2;
    (k * (rarity + others) - (TAU * k).log2() / 2.0 - 1.0).max(0.0)
}

/// The `k` integers up to `n`, with the primes of `k!` divided out of them.
fn cancelled_factors(n: u64, k: u64, budget: &Budget) -> Result<Vec<u64>> {
    budget.charge(8 * k)?;
    let (first, count) = (n - k + 1, k as usize);
    let mut factors: Vec<u64> = (first..=n).collect();
    let mut is_composite = vec![false; count + 1];
    for prime in 2..=count {
        if is_composite[prime] {
            continue;
        }
        budget.charge(20 * (count / prime) as u64)?;
        (prime..=count).step_by(prime).for_each(|multiple| is_composite[multiple] = true);
        let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime));
        for power in powers.take_while(|power| *power <= count) {
            let offset = (power - (first % power as u64) as usize) % power;
            for factor in factors[offset..].iter_mut().step_by(power).take(count / power) {
                *factor /= prime as u64;
            }
        }
    }
    Ok(factors)
}

/// `n (n - 1) ... (n - k + 1)`.
fn falling(n: &BigInt, k: u64, budget: &Budget) -> Result<BigInt> {
    product(k, |taken| n - taken, budget)
}

/// The product of `factor` over `0..count`.
fn product(count: u64, factor: impl Fn(u64) -> BigInt, budget: &Budget) -> Result<BigInt> {
    match count {
        0 => Ok(BigInt::one()),
        _ => integer::by_halves(0..count, &factor, &|a, b| integer::mul(&a, &b, budget)),
    }
}

/// Doubles the index of a Fibonacci number and its Lucas number together. `index` is at least 2.
fn fast_doubling(index: u64, budget: &Budget) -> Result<BigInt> {
    let (mut fibonacci, mut lucas) = (BigInt::one(), BigInt::one());
    for bit in (0..index.ilog2()).rev() {
        budget.charge(6 * cost::linear(2 * lucas.bits()))?;
        let (was_odd, is_odd) = (index >> (bit + 1) & 1 == 1, index >> bit & 1 == 1);
        fibonacci = integer::mul(&fibonacci, &lucas, budget)?;
        if bit > 0 || is_odd {
            lucas = integer::mul(&lucas, &lucas, budget)? + if was_odd { 2 } else { -2 };
        }
        if is_odd {
            let next: BigInt = (&fibonacci + &lucas) >> 1u8;
            lucas = (fibonacci << 1u8) + &next;
            fibonacci = next;
        }
    }
    Ok(fibonacci)
}
