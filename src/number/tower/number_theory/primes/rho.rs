//! Pollard's rho method, with Brent's search for the cycle.

use dashu_int::monty::{Montgomery, MontgomeryRepr};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::word::WordRing;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer;
use crate::number::tower::number_theory::{modular_multiply_cost, to_natural};

/// Differences that are multiplied together for one gcd.
const BATCH: u64 = 128;

/// The arithmetic modulo the number to split.
trait Ring {
    type Residue: Clone;
    fn of(&self, n: u64) -> Self::Residue;
    fn times(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn minus(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn gcd_with(&self, a: &Self::Residue, n: &BigInt, budget: &Budget) -> Result<BigInt>;
}

impl Ring for WordRing {
    type Residue = u64;

    fn of(&self, n: u64) -> u64 {
        self.residue(n)
    }

    fn times(&self, a: &u64, b: &u64) -> u64 {
        self.multiply(*a, *b)
    }

    fn minus(&self, a: &u64, b: &u64) -> u64 {
        self.subtract(*a, *b)
    }

    fn gcd_with(&self, a: &u64, _: &BigInt, _: &Budget) -> Result<BigInt> {
        Ok(integer::gcd_of_words(*a, self.modulus).into())
    }
}

impl<'a> Ring for &'a MontgomeryRepr {
    type Residue = Montgomery<'a>;

    fn of(&self, n: u64) -> Montgomery<'a> {
        self.reduce(n)
    }

    fn times(&self, a: &Montgomery<'a>, b: &Montgomery<'a>) -> Montgomery<'a> {
        a * b
    }

    fn minus(&self, a: &Montgomery<'a>, b: &Montgomery<'a>) -> Montgomery<'a> {
        a - b
    }

    fn gcd_with(&self, a: &Montgomery<'a>, n: &BigInt, budget: &Budget) -> Result<BigInt> {
        integer::gcd(&integer::from_dashu(&a.residue().into()), n, budget)
    }
}

/// A proper divisor of an odd composite.
pub fn split(n: &BigInt, budget: &Budget) -> Result<BigInt> {
    if let Some(word) = n.to_u64() {
        return split_in(&WordRing::new(word), n, 4, budget);
    }
    let each = modular_multiply_cost(n.bits() as usize);
    budget.charge(4 * each)?;
    split_in(&&MontgomeryRepr::new(to_natural(n)), n, each, budget)
}

fn split_in<R: Ring>(ring: &R, n: &BigInt, each: u64, budget: &Budget) -> Result<BigInt> {
    // x^2 - 2 is the one map of this form that does not look random.
    let mut shift = 3;
    loop {
        let divisor = follow(ring, &ring.of(shift), n, each, budget)?;
        if divisor != *n {
            return Ok(divisor);
        }
        shift += 1;
    }
}

/// Follows `x^2 - shift` until it cycles modulo a divisor of `n`, which may be `n` itself.
fn follow<R: Ring>(
    ring: &R,
    shift: &R::Residue,
    n: &BigInt,
    each: u64,
    budget: &Budget,
) -> Result<BigInt> {
    let advance = |x: &mut R::Residue| {
        budget.charge(2 * each).map(|()| *x = ring.minus(&ring.times(x, x), shift))
    };
    let (mut hare, mut lap) = (ring.of(5), 16);
    loop {
        let tortoise = hare.clone();
        (0..lap).try_for_each(|_| advance(&mut hare))?;
        for _ in 0..u64::div_ceil(lap, BATCH) {
            let (mut replay, mut product) = (hare.clone(), ring.of(1));
            for _ in 0..lap.min(BATCH) {
                advance(&mut hare)?;
                product = ring.times(&product, &ring.minus(&hare, &tortoise));
            }
            let mut divisor = ring.gcd_with(&product, n, budget)?;
            if divisor == *n {
                // Every prime turned up in one batch: go through it singly.
                divisor = BigInt::one();
                while divisor.is_one() {
                    advance(&mut replay)?;
                    divisor = ring.gcd_with(&ring.minus(&replay, &tortoise), n, budget)?;
                }
            }
            if !divisor.is_one() {
                return Ok(divisor);
            }
        }
        lap *= 2;
    }
}
