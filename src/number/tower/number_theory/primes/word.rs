//! Primes that fit in a machine word.

use crate::error::Result;
use crate::limits::Budget;

const SMALL_PRIMES: [u64; 16] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

/// No composite below 2^32 is a strong probable prime to all of these bases (Jaeschke).
const BASES_32: [u64; 3] = [2, 7, 61];

/// Nor is one below 2^64 to all of these (Sinclair).
const BASES_64: [u64; 7] = [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];

/// Montgomery's arithmetic modulo an odd word: a residue stands for itself over 2^64.
pub struct WordRing {
    pub modulus: u64,
    /// Of the modulus, modulo 2^64.
    inverse: u64,
}

impl WordRing {
    pub fn new(modulus: u64) -> WordRing {
        // Newton's method doubles the 3 bits that an odd number has of its own inverse.
        let improve = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(x)));
        WordRing { modulus, inverse: (0..5).fold(modulus, improve) }
    }

    pub fn residue(&self, n: u64) -> u64 {
        ((u128::from(n) << 64) % u128::from(self.modulus)) as u64
    }

    #[inline]
    pub fn multiply(&self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let times = (product as u64).wrapping_mul(self.inverse);
        let multiple = u128::from(times) * u128::from(self.modulus);
        self.subtract((product >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub fn subtract(&self, a: u64, b: u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(b);
        if borrowed { difference.wrapping_add(self.modulus) } else { difference }
    }

    fn is_strong_probable_prime(&self, base: u64, one: u64) -> bool {
        let twos = (self.modulus - 1).trailing_zeros();
        let (mut exponent, mut square, mut power) = (self.modulus >> twos, self.residue(base), one);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.multiply(power, square);
            }
            square = self.multiply(square, square);
            exponent >>= 1;
        }
        let squares = std::iter::successors(Some(power), |x| Some(self.multiply(*x, *x)));
        power == one || squares.take(twos as usize).any(|x| x == self.modulus - one)
    }
}

pub fn is_prime(n: u64, budget: &Budget) -> Result<bool> {
    if let Some(divisor) = SMALL_PRIMES.into_iter().find(|prime| n.is_multiple_of(*prime)) {
        return Ok(n == divisor);
    }
    if n < 59 * 59 {
        return Ok(n > 1);
    }
    let bases: &[u64] = if n >> 32 == 0 { &BASES_32 } else { &BASES_64 };
    let ring = WordRing::new(n);
    let one = ring.residue(1);
    for base in bases {
        budget.charge(4 * u64::from(n.ilog2()))?;
        if !ring.is_strong_probable_prime(*base, one) {
            return Ok(false);
        }
    }
    Ok(true)
}
