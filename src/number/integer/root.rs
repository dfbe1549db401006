//! Whether an integer is a perfect power, and of what.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::{div, log2, pow, rem_word};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::cost;

/// The integer whose `degree`th power is `n`, if there is one. `n` is not negative.
pub fn exact_root(n: &BigInt, degree: u64, budget: &Budget) -> Result<Option<BigInt>> {
    if n.is_zero() || n.is_one() || degree == 1 {
        return Ok(Some(n.clone()));
    }
    let twos = n.trailing_zeros().unwrap_or(0);
    if degree >= n.bits() || !twos.is_multiple_of(degree) {
        return Ok(None);
    }
    let odd = n >> twos;
    if odd.bits() > 128 && !has_power_residues(&odd, degree, budget)? {
        return Ok(None);
    }
    let root = floor_root(&odd, degree, budget)?;
    Ok((pow(&root, degree, budget)? == odd).then(|| root << (twos / degree)))
}

/// A test in linear time that nearly every number that is not a power fails.
fn has_power_residues(n: &BigInt, degree: u64, budget: &Budget) -> Result<bool> {
    let is_prime = |&p: &u64| (2..=p.isqrt()).all(|divisor| !p.is_multiple_of(divisor));
    for prime in (50..).map(|k| k * degree + 1).filter(is_prime).take(8) {
        budget.charge(cost::divide(n.bits(), 64) + 20 * prime.isqrt())?;
        let residue = BigUint::from(rem_word(n, prime));
        if residue.modpow(&((prime - 1) / degree).into(), &prime.into()) > BigUint::one() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Newton's method from above, started from the root of the upper half. `n` is positive.
fn floor_root(n: &BigInt, degree: u64, budget: &Budget) -> Result<BigInt> {
    let root_bits = n.bits() / degree;
    let mut root = if root_bits < 40 {
        BigInt::from(((log2(n) / degree as f64).exp2() * (1.0 + 1e-13)) as u64 + 1)
    } else {
        let dropped = (root_bits - u64::from(degree.ilog2()).min(30)) / 2;
        (floor_root(&(n >> (dropped * degree)), degree, budget)? + 1) << dropped
    };
    loop {
        let quotient = div(n, &pow(&root, degree - 1, budget)?, budget)?;
        if quotient >= root {
            return Ok(root);
        }
        root = (root * (degree - 1) + quotient) / degree;
    }
}
