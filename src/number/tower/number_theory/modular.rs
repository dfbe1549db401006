//! Powers modulo an integer.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::monty::MontgomeryRepr;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::{self, LONGEST_UNPOLLED, cost};
use crate::number::tower::{Context, Num};

impl Num {
    /// `self^exponent` with the sign of `modulus`, for three integers of which the last is not
    /// zero. `None` if the exponent is negative and this has no inverse.
    pub fn power_mod(&self, exponent: &Num, modulus: &Num, cx: &Context) -> Result<Option<Num>> {
        let budget = &cx.budget;
        if let (&Num::Int(base), &Num::Int(exponent @ 0..), &Num::Int(modulus @ 1..)) =
            (self, exponent, modulus)
        {
            budget.charge(8 * u64::from(i64::BITS - exponent.leading_zeros()))?;
            let power =
                word_power(base.rem_euclid(modulus) as u64, exponent as u64, modulus as u64);
            return Ok(Some(Num::Int(power as i64)));
        }
        let size = modulus.numerator().abs();
        let mut base = integer::div_rem(&self.numerator(), &size, budget)?.1;
        if exponent.is_negative() {
            let Some(inverse) = inverse(base, &size, budget)? else { return Ok(None) };
            base = inverse;
        }
        if base.is_negative() {
            base += &size;
        }
        budget.charge(4 * cost::linear(exponent.numerator().bits()))?;
        let exponent = to_natural(&exponent.numerator());
        let power = if modular_multiply_cost(size.bits() as usize) > LONGEST_UNPOLLED {
            stoppable_power(&base, &exponent, &size, budget)?
        } else {
            let power = power(to_natural(&base), &exponent, to_natural(&size), budget)?;
            integer::from_dashu(&power.into())
        };
        Ok(Some(
            if modulus.is_negative() && !power.is_zero() { power - size } else { power }.into(),
        ))
    }
}

pub fn to_natural(n: &BigInt) -> UBig {
    integer::to_dashu(n).unsigned_abs()
}

/// A product and its reduction by a modulus of `bits`.
pub fn modular_multiply_cost(bits: usize) -> u64 {
    if bits <= 128 { 25 } else { 3 * cost::multiply(bits as u64, bits as u64) }
}

fn word_power(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let times = |a: u64, b: u64| match modulus >> 32 {
        0 => a * b % modulus,
        _ => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    };
    let mut power = 1 % modulus;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = times(power, base);
        }
        base = times(base, base);
        exponent >>= 1;
    }
    power
}

fn power(base: UBig, exponent: &UBig, modulus: UBig, budget: &Budget) -> Result<UBig> {
    if modulus.is_one() {
        return Ok(UBig::ZERO);
    }
    let each = modular_multiply_cost(modulus.bit_len());
    let whole = each.saturating_mul(exponent.bit_len() as u64 + 4);
    if modulus.bit(0) && whole <= LONGEST_UNPOLLED {
        budget.charge(whole)?;
        return Ok(MontgomeryRepr::new(modulus).reduce(base).pow(exponent).residue());
    }
    budget.charge(each)?;
    let ring = ConstDivisor::new(modulus);
    let base = ring.reduce(base);
    let power = power_by_bits(ring.reduce(1u8), exponent, |power, is_set| {
        budget.charge(each)?;
        let square = power.sqr();
        if is_set { budget.charge(each).map(|()| square * &base) } else { Ok(square) }
    });
    Ok(power?.residue())
}

/// For a modulus so long that one product in dashu's ring would take seconds.
fn stoppable_power(
    base: &BigInt,
    exponent: &UBig,
    modulus: &BigInt,
    budget: &Budget,
) -> Result<BigInt> {
    let times = |a: &BigInt, b: &BigInt| -> Result<BigInt> {
        Ok(integer::div_rem(&integer::mul(a, b, budget)?, modulus, budget)?.1)
    };
    power_by_bits(BigInt::one(), exponent, |power, is_set| {
        let square = times(&power, &power)?;
        if is_set { times(&square, base) } else { Ok(square) }
    })
}

/// Folds `double` over the bits of `exponent`, from the highest.
pub fn power_by_bits<T>(
    start: T,
    exponent: &UBig,
    mut double: impl FnMut(T, bool) -> Result<T>,
) -> Result<T> {
    (0..exponent.bit_len()).rev().try_fold(start, |power, bit| double(power, exponent.bit(bit)))
}

/// Euclid's algorithm, a division at a time so that it can be stopped. The result may be negative.
fn inverse(n: BigInt, modulus: &BigInt, budget: &Budget) -> Result<Option<BigInt>> {
    let mut rests = (modulus.clone(), n.mod_floor(modulus));
    let mut factors = (BigInt::ZERO, BigInt::one());
    while !rests.1.is_zero() {
        budget.charge(8 * cost::linear(modulus.bits()))?;
        let (quotient, rest) = integer::div_rem(&rests.0, &rests.1, budget)?;
        let factor = factors.0 - integer::mul(&quotient, &factors.1, budget)?;
        (rests, factors) = ((rests.1, rest), (factors.1, factor));
    }
    Ok(rests.0.is_one().then_some(factors.0))
}
