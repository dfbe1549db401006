//! Big-integer operations that pay the budget and pick the faster library for their size.
//!
//! They do not apply the limit on integer size: that is for whoever keeps the result.

pub mod cost;
mod half_gcd;
pub mod radix;
mod root;

use std::ops::Range;

use dashu_base::{DivRem, Gcd};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use crate::error::Result;
use crate::limits::Budget;
pub use root::exact_root;

/// From this size of the shorter operand, dashu's speed repays the two conversions.
const DASHU_BITS: u64 = 4096;

/// Up to this size dashu's quadratic gcd, which cannot be stopped, is the faster.
const LEHMER_BITS: u64 = 1 << 18;

/// The most work, in nanoseconds, that is handed to dashu in one piece, where it cannot be stopped.
pub const LONGEST_UNPOLLED: u64 = 100_000_000;

pub fn to_dashu(n: &BigInt) -> IBig {
    let size = match n.magnitude().to_u128() {
        Some(small) => UBig::from(small),
        None => {
            let mut bytes = Vec::with_capacity(n.iter_u64_digits().len() * 8);
            n.iter_u64_digits().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
            UBig::from_le_bytes(&bytes)
        }
    };
    if n.is_negative() { -IBig::from(size) } else { size.into() }
}

pub fn from_dashu(n: &IBig) -> BigInt {
    let (sign, words) = n.as_sign_words();
    let halves = words.iter().flat_map(|word| {
        (0..dashu_int::Word::BITS / 32).map(move |half| (word >> (32 * half)) as u32)
    });
    let sign = if sign == dashu_base::Sign::Negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, BigUint::new(halves.collect()))
}

pub fn mul(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.charge(cost::multiply(a.bits(), b.bits()))?;
    Ok(if a.bits().min(b.bits()) < DASHU_BITS {
        a * b
    } else if std::ptr::eq(a, b) {
        from_dashu(&to_dashu(a).sqr().into())
    } else {
        from_dashu(&(to_dashu(a) * to_dashu(b)))
    })
}

/// The quotient towards zero, and the remainder. `b` is not zero.
pub fn div_rem(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
    let work = cost::divide(a.bits(), b.bits());
    if work > LONGEST_UNPOLLED && b.bits().min(a.bits().saturating_sub(b.bits())) >= DASHU_BITS {
        let (quotient, rest) = div_rem_in_halves(&a.abs(), &b.abs(), budget)?;
        let is_negative = a.is_negative() != b.is_negative();
        let rest = if a.is_negative() { -rest } else { rest };
        return Ok((if is_negative { -quotient } else { quotient }, rest));
    }
    budget.charge(work)?;
    if b.bits() < DASHU_BITS {
        return Ok(a.div_rem(b));
    }
    let (quotient, remainder) = to_dashu(a).div_rem(to_dashu(b));
    Ok((from_dashu(&quotient), from_dashu(&remainder)))
}

/// Recursive division of positive numbers, which can be stopped between its multiplications.
fn div_rem_in_halves(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
    let quotient_bits = a.bits() - b.bits();
    if b.bits() > quotient_bits + 64 {
        // The leading bits alone give the quotient, or one more.
        let shift = b.bits() - quotient_bits - 32;
        let quotient = div(&(a >> shift), &(b >> shift), budget)?;
        let rest = a - mul(&quotient, b, budget)?;
        return Ok(if rest.is_negative() { (quotient - 1, rest + b) } else { (quotient, rest) });
    }
    let half = quotient_bits / 2;
    let upper = a >> half;
    let (high, rest) = div_rem(&upper, b, budget)?;
    let (low, rest) = div_rem(&(a - ((upper - rest) << half)), b, budget)?;
    Ok(((high << half) + low, rest))
}

/// The quotient towards zero. `b` is not zero.
pub fn div(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    Ok(div_rem(a, b, budget)?.0)
}

/// `|n| % divisor`, without allocating.
pub fn rem_word(n: &BigInt, divisor: u64) -> u64 {
    n.iter_u64_digits().rev().fold(0, |rest, word| {
        ((u128::from(rest) << 64 | u128::from(word)) % u128::from(divisor)) as u64
    })
}

/// The binary algorithm, after one division has made the sizes alike.
#[inline]
pub fn gcd_of_words(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    match small {
        0 => large,
        1 => 1,
        _ => by_division(small, large % small),
    }
}

/// Euclid's algorithm beats the binary one where one number is short, as in prices.
#[inline]
fn by_division(a: u64, b: u64) -> u64 {
    let Ok(mut a) = u16::try_from(a).map(u32::from) else { return num_integer::gcd(a, b) };
    let mut b = b as u32;
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.into()
}

/// The greatest common divisor, which is not negative.
pub fn gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    match short.magnitude().to_u64() {
        Some(0) => Ok(long.abs()),
        Some(1) => Ok(BigInt::one()),
        Some(word) => {
            budget.charge(cost::divide(long.bits(), 64))?;
            Ok(gcd_of_words(word, rem_word(long, word)).into())
        }
        None if short.bits() > 2 * LEHMER_BITS => {
            let [a, b] = half_gcd::shrink(a, b, LEHMER_BITS, budget)?;
            gcd(&a, &b, budget)
        }
        None => {
            budget.charge(cost::gcd(a.bits(), b.bits()))?;
            Ok(from_dashu(&to_dashu(a).gcd(to_dashu(b)).into()))
        }
    }
}

/// `log2 |n|` to about 15 digits.
pub fn log2(n: &BigInt) -> f64 {
    let mut words = n.iter_u64_digits();
    let top = words.next_back().unwrap_or(0) as f64;
    let below = words.len() as f64;
    (top + words.next_back().unwrap_or(0) as f64 / 2f64.powi(64)).log2() + 64.0 * below
}

/// `base` to the power `count`, which is not 0, in any arithmetic.
#[inline]
pub fn by_squaring<T: Clone>(
    base: &T,
    count: u64,
    times: impl Fn(&T, &T) -> Result<T>,
) -> Result<T> {
    let mut power = base.clone();
    for bit in (0..count.ilog2()).rev() {
        power = times(&power, &power)?;
        if count >> bit & 1 == 1 {
            power = times(&power, base)?;
        }
    }
    Ok(power)
}

/// Binary splitting: joins a `leaf` for each of one or more `places` in a balanced tree, so that
/// long numbers meet only near its root.
pub fn by_halves<T>(
    places: Range<u64>,
    leaf: &impl Fn(u64) -> T,
    join: &impl Fn(T, T) -> Result<T>,
) -> Result<T> {
    match places.start.midpoint(places.end) {
        middle if middle == places.start => Ok(leaf(middle)),
        middle => join(
            by_halves(places.start..middle, leaf, join)?,
            by_halves(middle..places.end, leaf, join)?,
        ),
    }
}

/// The caller has checked the size of the result.
pub fn pow(base: &BigInt, exponent: u64, budget: &Budget) -> Result<BigInt> {
    if exponent == 0 {
        return Ok(BigInt::one());
    }
    let twos = base.trailing_zeros().unwrap_or(0);
    let power = by_squaring(&(base >> twos), exponent, |a, b| mul(a, b, budget))?;
    budget.charge(cost::linear(twos * exponent))?;
    Ok(power << (twos * exponent))
}

/// The product of `low..=high`, as a balanced tree. The caller has checked its size.
pub fn product(low: u64, high: u64, budget: &Budget) -> Result<BigInt> {
    if high.saturating_sub(low) < 32 {
        budget.charge(1000)?;
        return Ok((low..=high).fold(BigInt::one(), |product, factor| product * factor));
    }
    let middle = low.midpoint(high);
    mul(&product(low, middle, budget)?, &product(middle + 1, high, budget)?, budget)
}
