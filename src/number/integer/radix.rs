//! Integers to and from their digits, by halves, so that long ones are quick and can be stopped.

use num_bigint::{BigInt, Sign};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::{self, cost};

/// Digits that are converted in one quadratic piece.
const PIECE: usize = 512;

/// `radix` to the powers `PIECE`, `2 × PIECE`, `4 × PIECE`, ... that are below `length`.
fn scales(radix: u8, length: usize, budget: &Budget) -> Result<Vec<BigInt>> {
    let mut scales: Vec<BigInt> = Vec::new();
    while PIECE << scales.len() < length {
        scales.push(match scales.last() {
            Some(last) => integer::mul(last, last, budget)?,
            None => integer::pow(&radix.into(), PIECE as u64, budget)?,
        });
    }
    Ok(scales)
}

/// Reads digit values, each below `radix`, most significant first.
pub fn from_digits(digits: &[u8], radix: u8, budget: &Budget) -> Result<BigInt> {
    join(digits, radix, &scales(radix, digits.len(), budget)?, budget)
}

fn join(digits: &[u8], radix: u8, scales: &[BigInt], budget: &Budget) -> Result<BigInt> {
    let Some((scale, smaller)) = scales.split_last() else {
        budget.charge(4 * digits.len() as u64)?;
        return Ok(BigInt::from_radix_be(Sign::Plus, digits, radix.into()).unwrap_or_default());
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(PIECE << smaller.len()));
    let low = join(low, radix, smaller, budget)?;
    if high.is_empty() {
        return Ok(low);
    }
    Ok(integer::mul(&join(high, radix, smaller, budget)?, scale, budget)? + low)
}

/// The digit values of `|n|`, most significant first.
pub fn to_digits(n: &BigInt, radix: u8, budget: &Budget) -> Result<Vec<u8>> {
    if radix.is_power_of_two() {
        return budget.charge(n.bits()).map(|()| n.magnitude().to_radix_be(radix.into()));
    }
    let most = (n.bits() as f64 / f64::from(radix).log2()) as usize + 1;
    let mut digits = Vec::with_capacity(most);
    split(n, radix, &scales(radix, most, budget)?, 0, &mut digits, budget)?;
    Ok(digits)
}

/// Appends the digits of `|n|`, with zeros before them up to `width`.
fn split(
    n: &BigInt,
    radix: u8,
    scales: &[BigInt],
    width: usize,
    out: &mut Vec<u8>,
    budget: &Budget,
) -> Result<()> {
    let Some((scale, smaller)) = scales.split_last() else {
        budget.charge(4 * cost::multiply(n.bits(), n.bits()) + n.bits())?;
        let digits = n.magnitude().to_radix_be(radix.into());
        out.resize(out.len() + width.saturating_sub(digits.len()), 0);
        out.extend(digits);
        return Ok(());
    };
    if n.magnitude() < scale.magnitude() {
        return split(n, radix, smaller, width, out, budget);
    }
    let low_width = PIECE << smaller.len();
    let (high, low) = integer::div_rem(n, scale, budget)?;
    split(&high, radix, smaller, width.saturating_sub(low_width), out, budget)?;
    split(&low, radix, smaller, low_width, out, budget)
}
