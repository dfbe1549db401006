//! Factoring: small primes by division, then perfect powers, then the rho method.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::{divides, is_prime, rho, trial_divisors, word};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer;
use crate::number::tower::{Context, Num};

/// Every prime below 2 to this power is found by division.
const TRIAL_BITS: u64 = 9;

impl Num {
    /// The primes of a positive integer, ascending, each with its exponent.
    pub fn factor(&self, cx: &Context) -> Result<Vec<(Num, u64)>> {
        let budget = &cx.budget;
        let (mut primes, rest) = divide_out_small_primes(self.numerator().into_owned(), budget)?;
        let (mut large, mut pending) = (BTreeMap::new(), vec![(rest, 1)]);
        while let Some((n, count)) = pending.pop() {
            if n.is_one() {
                continue;
            }
            if let Some((root, degree)) = as_power(&n, budget)? {
                pending.push((root, count * degree));
            } else if is_prime(&n, budget)? {
                *large.entry(n).or_insert(0) += count;
            } else {
                let divisor = rho::split(&n, budget)?;
                let (rest, times) = divide_out(n, &divisor, budget)?;
                pending.extend([(rest, count), (divisor, count * times)]);
            }
        }
        primes.extend(large.into_iter().map(|(prime, count)| (prime.into(), count)));
        Ok(primes)
    }
}

/// The small primes of `n`, and what is left of it. A long number is tried further, which takes
/// factorials and their like apart.
fn divide_out_small_primes(mut n: BigInt, budget: &Budget) -> Result<(Vec<(Num, u64)>, BigInt)> {
    let mut primes = Vec::new();
    for divisor in trial_divisors(u64::MAX) {
        let (count, is_last) = if let Some(mut word) = n.to_u64() {
            budget.charge(10)?;
            let mut count = 0;
            while word.is_multiple_of(divisor) {
                (word, count) = (word / divisor, count + 1);
            }
            if count > 0 {
                n = word.into();
            }
            (count, divisor >> TRIAL_BITS > 0 || divisor * divisor > word)
        } else if word::is_prime(divisor, budget)? && divides(divisor, &n, budget)? {
            let count;
            (n, count) = divide_out(n, &divisor.into(), budget)?;
            (count, false)
        } else {
            (0, divisor > 64 * n.bits())
        };
        if count > 0 {
            primes.push((Num::Int(divisor as i64), count));
        }
        if is_last {
            break;
        }
    }
    Ok((primes, n))
}

/// `n` without any factor of `divisor`, and how many there were. Squaring the divisor keeps the
/// number of divisions logarithmic.
fn divide_out(n: BigInt, divisor: &BigInt, budget: &Budget) -> Result<(BigInt, u64)> {
    let (quotient, rest) = integer::div_rem(&n, divisor, budget)?;
    if !rest.is_zero() {
        return Ok((n, 0));
    }
    let (n, pairs) = match 2 * divisor.bits() <= quotient.bits() + 1 {
        true => divide_out(quotient, &integer::mul(divisor, divisor, budget)?, budget)?,
        false => (quotient, 0),
    };
    let (quotient, rest) = integer::div_rem(&n, divisor, budget)?;
    Ok(if rest.is_zero() { (quotient, 2 * pairs + 2) } else { (n, 2 * pairs + 1) })
}

/// A root and its degree, for an `n` without small primes. The rho method finds the prime of a
/// power no sooner than that of a product, and so finds a word's soon enough.
fn as_power(n: &BigInt, budget: &Budget) -> Result<Option<(BigInt, u64)>> {
    if n.bits() <= 64 {
        return Ok(n.to_u64().filter(|n| n.isqrt().pow(2) == *n).map(|n| (n.isqrt().into(), 2)));
    }
    for degree in trial_divisors(n.bits() / TRIAL_BITS) {
        if let Some(root) = integer::exact_root(n, degree, budget)? {
            return Ok(Some((root, degree)));
        }
    }
    Ok(None)
}
