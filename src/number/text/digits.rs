//! The leading digits of a real number, found without converting the rest of it.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Style;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::float;
use crate::number::integer::{self, radix};
use crate::number::real::{Real, Settled, Working};
use crate::number::tower::context::bits_for_digits;
use crate::number::tower::{Num, Rounding};

/// An integer with no more significant digits than this shows them all.
const INTEGER_DIGITS: usize = 100;

/// An inexact number is sure to this many bits past its last digit before that is rounded.
const ROUNDING_BITS: usize = 8;

/// The size of a number as `d.ddd × radix^exponent`.
pub struct Digits {
    /// Digit values without trailing zeros. Zero has the one digit 0.
    pub values: Vec<u8>,
    pub exponent: i64,
    /// False if digits were rounded off, or may have been.
    pub is_exact: bool,
}

/// A finite real that is ready to print: its sign is known, and so is how many digits it has.
pub struct Shown<'a> {
    pub value: Cow<'a, Num>,
    /// The digits setting, or fewer for a number that has a fixed uncertainty.
    pub significant: usize,
}

impl<'a> Shown<'a> {
    pub fn of(x: &'a Num, style: &Style, budget: &Budget) -> Result<Shown<'a>> {
        let digits = style.digits.max(1) as usize;
        let Num::Real(real) = x else {
            let significant = if let Num::Float(_) = x { digits.min(17) } else { digits };
            return Ok(Shown { value: Cow::Borrowed(x), significant });
        };
        let bits =
            (count_in_base(digits, style.base) as f64 * f64::from(style.base).log2()) as usize;
        let w = &Working::showing(bits_for_digits(digits), budget);
        let (real, significant) = match real.settled(bits + ROUNDING_BITS, w)? {
            Settled::Sure(real) | Settled::Unsure(real) => (real, digits),
            Settled::Short(real, sure) => (real, sure.min(digits)),
        };
        Ok(Shown { value: Cow::Owned(Num::Real(real)), significant })
    }

    /// The decimal digits that `style` shows.
    pub fn decimal(&self, style: &Style, budget: &Budget) -> Result<Digits> {
        if let Num::Float(x) = *self.value {
            let (values, exponent) = float::shortest_digits(x);
            return Ok(Digits { values, exponent, is_exact: false });
        }
        if self.value.is_integer() && (style.digits as usize) < INTEGER_DIGITS {
            let all = leading(&self.value, INTEGER_DIGITS, 10, budget)?;
            if all.is_exact {
                return Ok(all);
            }
        }
        leading(&self.value, self.significant, 10, budget)
    }
}

/// The digits in `base` that say as much as `count` decimal ones.
pub fn count_in_base(count: usize, base: u8) -> usize {
    if base == 10 { count } else { (count as f64 / f64::from(base).log10()).ceil() as usize + 1 }
}

/// Refines `x` as far as printing it would.
pub fn settle(x: &Real, style: &Style, budget: &Budget) -> Result<()> {
    let x = Num::Real(x.clone());
    let shown = Shown::of(&x, style, budget)?;
    match &*shown.value {
        Num::Real(x) if !x.is_zero() => {
            rounded(x, count_in_base(shown.significant, style.base), style.base, budget).map(drop)
        }
        _ => Ok(()),
    }
}

/// The first `count` digits of a settled `x` as a whole number, halves away from zero, and the
/// power of `radix` that made them whole. Rounding up may give one digit more, which is then a 1.
fn rounded(x: &Real, count: usize, radix: u8, budget: &Budget) -> Result<(BigInt, i64)> {
    let digit_bits = f64::from(radix).log2();
    let shown = Working::showing((count as f64 * digit_bits) as usize, budget);
    // A ball that was refined before still decides the last digit.
    let w = &Working { bits: shown.bits.max(x.ball().precision()), ..shown };
    let log = Ball::log2(&x.ball()) / digit_bits;
    // This is the true exponent, or one less.
    let mut places = count as i64 - 1 - (log - 1e-5).floor() as i64;
    loop {
        let scaled = x.abs(w)?.mul(&Real::int(radix.into(), w).power(places, w)?, w);
        let whole = match scaled.nearest_half(w)? {
            Some(half) => Rounding::Nearest.of_real(&scaled, &half, w)?.numerator().into_owned(),
            None => scaled.ball().nearest_integer(),
        };
        let is_near_power = (log - log.round()).abs() < 2e-5;
        if !is_near_power || whole <= integer::pow(&radix.into(), count as u64, budget)? {
            return Ok((whole, places));
        }
        places -= 1;
    }
}

/// A finite real rounded to `count` digits, halves away from zero. An inexact one is [`Shown`].
pub fn leading(x: &Num, count: usize, radix: u8, budget: &Budget) -> Result<Digits> {
    if x.is_zero() {
        return Ok(Digits { values: vec![0], exponent: 0, is_exact: true });
    }
    if !x.is_rational() {
        let (whole, places) =
            rounded(&x.to_real(&Working::showing(0, budget))?, count, radix, budget)?;
        let mut values = radix::to_digits(&whole, radix, budget)?;
        let exponent = values.len() as i64 - 1 - places;
        while values.pop_if(|digit| *digit == 0).is_some() {}
        return Ok(Digits { values, exponent, is_exact: false });
    }
    // This is the true exponent or up to two less, so that at least one digit is left to round.
    let digit_bits = f64::from(radix).log2();
    let least_exponent = ((x.exponent() - 2) as f64 / digit_bits - 1e-5).floor() as i64;
    let places = if x.is_integer() {
        (count as i64 - least_exponent).min(0)
    } else {
        count as i64 - least_exponent
    };
    let bits = ((count + 4) as f64 * digit_bits) as usize;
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

/// `floor(|x| × radix^places)` for an exact `x`, which has under `bits` bits, and whether that lost
/// nothing.
fn scaled(x: &Num, radix: u8, places: i64, bits: usize, budget: &Budget) -> Result<(BigInt, bool)> {
    let count = places.unsigned_abs();
    // A ball spares the arithmetic on a long number, unless the result is very near an integer.
    if x.heap_bytes() > bits + 128 {
        let w = &Working::showing(bits + 64, budget);
        let estimate =
            x.to_real(w)?.mul(&Real::int(radix.into(), w).power(places, w)?, w).ball().abs();
        let nearest = estimate.nearest_whole();
        let rest = estimate - &nearest;
        if !rest.may_hold_zero() {
            return Ok((nearest.nearest_integer() - u8::from(rest.is_negative()), false));
        }
    }
    let power = integer::pow(&radix.into(), count, budget)?;
    let (numerator, denominator) = match places {
        0.. => (integer::mul(&x.numerator(), &power, budget)?, x.denominator().into_owned()),
        _ => (x.numerator().into_owned(), integer::mul(&x.denominator(), &power, budget)?),
    };
    let (whole, rest) = integer::div_rem(&numerator, &denominator, budget)?;
    Ok((whole.abs(), rest.is_zero()))
}
