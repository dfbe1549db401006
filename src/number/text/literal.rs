//! The value of a number in the source.

use std::f64::consts::LOG2_10;

use num_bigint::BigInt;

use crate::error::Result;
use crate::number::integer::{self, radix};
use crate::number::tower::ratio::Small;
use crate::number::tower::{Arithmetic, Context, Num, convert, exact};

/// Beyond this a literal is 0 or too large whatever its digits, and sizes in bits would overflow.
const FARTHEST_EXPONENT: i64 = 1 << 50;

impl Num {
    /// `digits × 10^exponent10`, from digit values below `radix`, most significant first.
    pub fn from_literal(digits: &[u8], radix: u8, exponent10: i64, cx: &Context) -> Result<Num> {
        match short_literal(digits, radix, exponent10) {
            Some(short) => short.bounded(cx),
            None => long_literal(
                digits,
                radix,
                exponent10.clamp(-FARTHEST_EXPONENT, FARTHEST_EXPONENT),
                cx,
            ),
        }
    }
}

fn short_literal(digits: &[u8], radix: u8, exponent10: i64) -> Option<Num> {
    let whole = digits.iter().try_fold(0i64, |whole, &digit| {
        whole.checked_mul(radix.into())?.checked_add(digit.into())
    })?;
    let scale = 10i64.checked_pow(exponent10.unsigned_abs().try_into().ok()?)?;
    match exponent10 {
        0.. => whole.checked_mul(scale).map(Num::Int),
        _ if whole % scale == 0 => Some(Num::Int(whole / scale)),
        _ => Some(
            Small { numerator: whole, denominator: 1 }
                .div(Small { numerator: scale, denominator: 1 }),
        ),
    }
}

fn long_literal(mut digits: &[u8], radix: u8, mut exponent10: i64, cx: &Context) -> Result<Num> {
    let budget = &cx.budget;
    while let [0, rest @ ..] = digits {
        digits = rest;
    }
    while let (10, [rest @ .., 0]) = (radix, digits) {
        (digits, exponent10) = (rest, exponent10.saturating_add(1));
    }
    if digits.is_empty() {
        return Ok(Num::Int(0));
    }
    let least_bits = (digits.len() - 1) as f64 * f64::from(radix).log2();
    let places = exponent10.unsigned_abs();
    let scale_bits = places as f64 * LOG2_10;
    budget.allow_integer((least_bits + if exponent10 > 0 { scale_bits } else { 0.0 }) as u64)?;
    let whole = radix::from_digits(digits, radix, budget)?;
    if exponent10 >= 0 {
        return exact::mul(&whole.into(), &exact::pow(&Num::Int(10), places, budget)?, budget);
    }
    match cx.settings.arithmetic {
        Arithmetic::Float if scale_bits > whole.bits() as f64 + 1100.0 => Ok(Num::Float(0.0)),
        Arithmetic::Float => {
            let scale = integer::pow(&10.into(), places, budget)?;
            Ok(Num::Float(convert::ratio_to_f64(&whole, &scale)))
        }
        // Too small to be held exactly, but no smaller than `10^-n` may be.
        Arithmetic::Bounded if budget.allow_integer(scale_bits as u64 + 1).is_err() => {
            Num::from(whole).mul(&Num::Int(10).pow(&exponent10.into(), cx)?, cx)
        }
        _ => decimal_fraction(whole, places, cx),
    }
}

/// `whole / 10^places`. Only twos and fives can cancel, so that a long gcd is rarely needed.
fn decimal_fraction(whole: BigInt, places: u64, cx: &Context) -> Result<Num> {
    cx.budget.allow_integer((places as f64 * LOG2_10) as u64)?;
    let twos = whole.trailing_zeros().unwrap_or(0).min(places);
    let (whole, fives) = (whole >> twos, integer::pow(&5.into(), places, &cx.budget)?);
    let few_fives = BigInt::from(5u64.pow(places.min(27) as u32));
    let mut common = integer::gcd(&whole, &few_fives, &cx.budget)?;
    if common == few_fives {
        common = integer::gcd(&whole, &fives, &cx.budget)?;
    }
    let reduce = |n| integer::div(n, &common, &cx.budget);
    Ok(Num::from_lowest_terms(reduce(&whole)?, reduce(&fives)? << (places - twos)))
}
