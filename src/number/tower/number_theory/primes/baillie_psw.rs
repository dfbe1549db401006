//! The Baillie-PSW test, which no known composite passes.

use dashu_int::UBig;
use dashu_int::monty::MontgomeryRepr;
use num_bigint::BigInt;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer;
use crate::number::tower::number_theory::{modular_multiply_cost, power_by_bits, to_natural};

/// For an odd `n` of more than a word.
pub fn passes(n: &BigInt, budget: &Budget) -> Result<bool> {
    let each = modular_multiply_cost(n.bits() as usize);
    budget.charge(4 * each)?;
    let natural = to_natural(n);
    let test = Test { ring: MontgomeryRepr::new(natural.clone()), n: natural, each, budget };
    if !test.is_strong_probable_prime()? || integer::exact_root(n, 2, budget)?.is_some() {
        return Ok(false);
    }
    // Selfridge's choice: the first of 5, -7, 9, ... that is no square modulo n.
    let mut size = 5;
    loop {
        budget.charge(each)?;
        match jacobi(integer::rem_word(n, size), size) {
            0 => return Ok(false),
            1 => size += 2,
            _ => break,
        }
    }
    let discriminant = if size % 4 == 1 { size as i64 } else { -(size as i64) };
    test.is_strong_lucas_probable_prime((1 - discriminant) / 4)
}

struct Test<'a> {
    n: UBig,
    ring: MontgomeryRepr,
    /// The cost of one product.
    each: u64,
    budget: &'a Budget<'a>,
}

/// An even number as an odd one and a count of twos.
fn without_twos(even: UBig) -> (UBig, usize) {
    let twos = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

impl Test<'_> {
    /// To base 2.
    fn is_strong_probable_prime(&self) -> Result<bool> {
        let (odd, twos) = without_twos(&self.n - 1u8);
        let one = self.ring.reduce(1u8);
        let minus_one = -&one;
        let mut power = power_by_bits(one.clone(), &odd, |power, is_set| {
            self.budget.charge(self.each)?;
            Ok(if is_set { power.sqr().dbl() } else { power.sqr() })
        })?;
        if power == one {
            return Ok(true);
        }
        for _ in 0..twos {
            if power == minus_one {
                return Ok(true);
            }
            self.budget.charge(self.each)?;
            power = power.sqr();
        }
        Ok(false)
    }

    /// For the Lucas sequences with P = 1 and this Q. It follows V(k), V(k + 1) and Q^k.
    fn is_strong_lucas_probable_prime(&self, q: i64) -> Result<bool> {
        let (odd, twos) = without_twos(&self.n + 1u8);
        let (one, q) = (self.ring.reduce(1u8), self.ring.reduce(q));
        let start = (one.clone().dbl(), one.clone(), one);
        let (mut v, next, mut power) = power_by_bits(start, &odd, |(v, next, power), is_set| {
            self.budget.charge(4 * self.each)?;
            let between = &v * &next - &power;
            Ok(if is_set {
                let higher = &power * &q;
                (between, next.sqr() - higher.clone().dbl(), power * higher)
            } else {
                (v.sqr() - power.clone().dbl(), between, power.sqr())
            })
        })?;
        // D U(k) = 2 V(k + 1) - V(k).
        if next.dbl() == v {
            return Ok(true);
        }
        for _ in 0..twos {
            if v.is_zero() {
                return Ok(true);
            }
            self.budget.charge(2 * self.each)?;
            (v, power) = (v.sqr() - power.clone().dbl(), power.sqr());
        }
        Ok(false)
    }
}

/// The Jacobi symbol, for an odd `denominator`.
fn jacobi(mut numerator: u64, mut denominator: u64) -> i8 {
    let mut sign = 1;
    while numerator != 0 {
        let twos = numerator.trailing_zeros();
        numerator >>= twos;
        if (twos % 2 == 1 && matches!(denominator % 8, 3 | 5))
            != (numerator % 4 == 3 && denominator % 4 == 3)
        {
            sign = -sign;
        }
        (numerator, denominator) = (denominator % numerator, numerator);
    }
    if denominator == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;

    /// The odd composites below 20,000 that pass each half are OEIS A001262 and A217255.
    #[test]
    fn each_half_is_fooled_by_its_known_pseudoprimes_alone() {
        let budget = Budget::new(Limits::default());
        let (mut fool_fermat, mut fool_lucas) = (Vec::new(), Vec::new());
        for n in (101..20_000u64).step_by(2).filter(|n| n.isqrt().pow(2) != *n) {
            let ring = MontgomeryRepr::new(n.into());
            let test = Test { n: n.into(), ring, each: 0, budget: &budget };
            let size = (5..).step_by(2).find(|size| jacobi(n % size, *size) == -1).unwrap() as i64;
            let q = (1 - if size % 4 == 1 { size } else { -size }) / 4;
            let fermat = test.is_strong_probable_prime().unwrap();
            let lucas = test.is_strong_lucas_probable_prime(q).unwrap();
            if (2..=n.isqrt()).all(|divisor| n % divisor != 0) {
                assert!(fermat && lucas, "{n}");
            } else {
                fool_fermat.extend(fermat.then_some(n));
                fool_lucas.extend(lucas.then_some(n));
            }
        }
        assert_eq!(fool_fermat, [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(fool_lucas, [5459, 5777, 10877, 16109, 18971]);
    }
}
