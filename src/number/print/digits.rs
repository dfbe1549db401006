//! The leading digits of a real number, found without converting the rest of it.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Style;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::context::HIDDEN_BITS;
use crate::number::real::{self, RealExt};
use crate::number::{Num, cost, float, integer, radix};

/// An integer with no more significant digits than this shows them all.
const INTEGER_DIGITS: usize = 100;

/// Bits of an estimate beyond the digits wanted. Half are lost in raising the radix to a power.
const SPARE_BITS: usize = 128;

/// The size of a number as `d.ddd × radix^exponent`.
pub struct Digits {
    /// Digit values without trailing zeros. Zero has the one digit 0.
    pub values: Vec<u8>,
    pub exponent: i64,
    /// False if digits were rounded off, or may have been.
    pub is_exact: bool,
}

/// The decimal digits that `style` shows of a finite real.
pub fn shown(x: &Num, style: &Style, budget: &Budget) -> Result<Digits> {
    if let Num::Float(x) = x {
        let (values, exponent) = float::shortest_digits(*x);
        return Ok(Digits { values, exponent, is_exact: false });
    }
    let count = significant(x, style);
    if x.is_integer() && count < INTEGER_DIGITS {
        let all = leading(x, INTEGER_DIGITS, 10, budget)?;
        if all.is_exact {
            return Ok(all);
        }
    }
    leading(x, count, 10, budget)
}

/// The digits setting, or fewer for a real that was computed under a lower one.
pub fn significant(x: &Num, style: &Style) -> usize {
    let known = match x {
        Num::Real(x) => ((x.precision() - HIDDEN_BITS) as f64 * std::f64::consts::LOG10_2) as usize,
        Num::Float(_) => 17,
        _ => usize::MAX,
    };
    known.min(style.digits as usize).max(1)
}

/// A finite real rounded to `count` digits, halves away from zero.
pub fn leading(x: &Num, count: usize, radix: u8, budget: &Budget) -> Result<Digits> {
    if x.is_zero() {
        return Ok(Digits { values: vec![0], exponent: 0, is_exact: true });
    }
    // This is the true exponent or up to two less, so that at least one digit is left to round.
    let digit_bits = f64::from(radix).log2();
    let least_exponent = ((x.magnitude() - 2) as f64 / digit_bits - 1e-5).floor() as i64;
    let places = if x.is_integer() {
        (count as i64 - least_exponent).min(0)
    } else {
        count as i64 - least_exponent
    };
    let bits = ((count + 4) as f64 * digit_bits) as usize + SPARE_BITS;
    let (whole, is_whole) = scaled(x, radix, places, bits, budget)?;
    let mut values = radix::to_digits(&whole, radix, budget)?;
    let mut exponent = values.len() as i64 - 1 - places;
    let dropped = values.split_off(count.min(values.len()));
    let reaches_half = match dropped.iter().find(|&&digit| 2 * digit + 1 != radix) {
        Some(digit) => 2 * digit >= radix,
        None => false,
    };
    if reaches_half {
        while values.pop_if(|digit| *digit == radix - 1).is_some() {}
        match values.last_mut() {
            Some(digit) => *digit += 1,
            None => (values, exponent) = (vec![1], exponent + 1),
        }
    }
    while values.pop_if(|digit| *digit == 0).is_some() {}
    Ok(Digits { values, exponent, is_exact: is_whole && dropped.iter().all(Zero::is_zero) })
}

/// `floor(|x| × radix^places)`, which has well under `bits` bits, and whether that lost nothing.
fn scaled(x: &Num, radix: u8, places: i64, bits: usize, budget: &Budget) -> Result<(BigInt, bool)> {
    let count = places.unsigned_abs();
    if !x.is_rational() || x.heap_bytes() > bits {
        let power = real::pow(&real::int(radix.into(), bits), count, budget)?;
        budget.charge(cost::real_divide(bits))?;
        let size = x.to_real(bits, budget)?.size();
        let estimate = if places < 0 { size / power } else { size * power };
        // A real that is a decimal half but for its last bits rounds as that half does.
        let doubt = match x {
            Num::Real(x) => estimate.magnitude() - x.precision() as i64 + 2,
            _ => i64::MIN,
        };
        let nearest = estimate.nearest_integer();
        let rest = estimate - real::new(nearest.clone(), 0, bits);
        let is_close = rest.magnitude() < doubt.max(-(SPARE_BITS as i64) / 2);
        if !(is_close && x.is_rational()) {
            let floor = if rest.is_negative() && !is_close { nearest - 1 } else { nearest };
            return Ok((integer::from_dashu(&floor), false));
        }
    }
    let power = integer::pow(&radix.into(), count, budget)?;
    let (top, bottom) = match places {
        0.. => (integer::mul(&x.top(), &power, budget)?, x.bottom().into_owned()),
        _ => (x.top().into_owned(), integer::mul(&x.bottom(), &power, budget)?),
    };
    let (whole, rest) = integer::div_rem(&top, &bottom, budget)?;
    Ok((whole.abs(), rest.is_zero()))
}
