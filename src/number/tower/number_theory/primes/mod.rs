//! Testing for primes, and factoring. Every argument is an exact integer.

mod baillie_psw;
mod factor;
mod rho;
mod word;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::{self, cost};
use crate::number::tower::{Context, Num, ONE, exact};

impl Num {
    pub fn is_prime(&self, cx: &Context) -> Result<bool> {
        match self {
            Num::Int(n @ 0..) => word::is_prime(*n as u64, &cx.budget),
            Num::Big(n) if !self.is_negative() => is_prime(n, &cx.budget),
            _ => Ok(false),
        }
    }

    /// The least prime above this integer.
    pub fn next_prime(&self, cx: &Context) -> Result<Num> {
        let mut candidate = if self.is_negative() { Num::Int(0) } else { self.clone() };
        loop {
            candidate = exact::add(&candidate, ONE, &cx.budget)?;
            if candidate.is_prime(cx)? {
                return Ok(candidate);
            }
        }
    }
}

/// For a positive `n`.
fn is_prime(n: &BigInt, budget: &Budget) -> Result<bool> {
    if let Some(word) = n.to_u64() {
        return word::is_prime(word, budget);
    }
    // The longer the test, the more divisions it is worth to avoid it.
    for divisor in trial_divisors(n.bits().saturating_pow(2) / 128 + 64).take(1 << 16) {
        if divides(divisor, n, budget)? {
            return Ok(false);
        }
    }
    baillie_psw::passes(n, budget)
}

/// The numbers up to `bound` among which are all its primes, ascending.
fn trial_divisors(bound: u64) -> impl Iterator<Item = u64> {
    let wheel = (6..).step_by(6).flat_map(|six| [six - 1, six + 1]);
    [2, 3].into_iter().chain(wheel).take_while(move |divisor| *divisor <= bound)
}

fn divides(divisor: u64, n: &BigInt, budget: &Budget) -> Result<bool> {
    budget.charge(cost::divide(n.bits(), 64))?;
    Ok(integer::rem_word(n, divisor) == 0)
}
