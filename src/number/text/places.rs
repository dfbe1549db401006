//! Rounding the true value of a number to decimal places, and writing it with exactly that many.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::digits::Shown;
use super::{Format, Numeral, Style};
use crate::error::{Error, ErrorKind, Limit, Result, Warning, WarningKind};
use crate::number::integer;
use crate::number::tower::{Context, Num, Rounding};

/// No `f64` has a digit further than this from the point, on either side.
const FLOAT_PLACES: i64 = 1100;

/// The work of rounding one `f64` exactly.
const FLOAT_WORK: u64 = 4000;

impl Num {
    /// The places of an exact real's decimal, if that ends.
    pub fn decimal_places(&self, cx: &Context) -> Result<Option<usize>> {
        if !self.is_rational() {
            return Ok(None);
        }
        let denominator = self.denominator();
        let twos = denominator.trailing_zeros().unwrap_or(0);
        let odd = &*denominator >> twos;
        let fives = ((odd.bits() - 1) as f64 / 5f64.log2()).ceil() as u64;
        let ends = integer::pow(&5.into(), fives, &cx.budget)? == odd;
        Ok(ends.then_some(twos.max(fives) as usize))
    }

    /// Rounded to so many `places` after the point, or before it if they are negative.
    pub fn round_to_places(&self, places: i64, mode: Rounding, cx: &Context) -> Result<Num> {
        match self {
            _ if places >= 0 && self.is_integer() => self.pay_for_copy(cx).cloned(),
            Num::Complex(z) if cx.is_float() => {
                let [re, im] = [&z.0, &z.1].map(|part| part.round_to_places(places, mode, cx));
                re?.add(&im?.mul(&Num::Int(-1).sqrt(cx)?, cx)?, cx)
            }
            Num::Float(float) if !float.is_finite() => Ok(self.clone()),
            Num::Float(float) if places > 0 => {
                let places = places.min(FLOAT_PLACES);
                let count = scaled_float(*float, places, mode, cx)?;
                Ok(Num::Float(format!("{count}e-{places}").parse().unwrap_or(*float)))
            }
            _ if places <= 0 => self.round_to(&power_of_ten(places, cx)?, mode, cx),
            _ => scaled(self, places, mode, cx)?.div(&power_of_ten(places, cx)?, cx),
        }
    }
}

/// `x` times ten to the `places`, rounded to an integer.
fn scaled(x: &Num, places: i64, mode: Rounding, cx: &Context) -> Result<Num> {
    let power = power_of_ten(places, cx)?;
    match x {
        // Scaling in hardware would round twice.
        Num::Float(float) if places > FLOAT_PLACES => {
            let count = Num::from(scaled_float(*float, FLOAT_PLACES, mode, cx)?);
            count.mul(&power_of_ten(places - FLOAT_PLACES, cx)?, cx)
        }
        Num::Float(float) => {
            scaled_float(*float, places.max(-FLOAT_PLACES), mode, cx).map(Num::from)
        }
        _ if places >= 0 => x.mul(&power, cx)?.round(mode, cx),
        _ => x.round_to(&power, mode, cx)?.floored_div(&power, cx),
    }
}

fn scaled_float(x: f64, places: i64, mode: Rounding, cx: &Context) -> Result<BigInt> {
    cx.budget.charge(FLOAT_WORK + 100 * places.unsigned_abs())?;
    let ten = BigRational::from_integer(10.into());
    let scaled = BigRational::from_float(x).unwrap_or_default() * ten.pow(places as i32);
    mode.quotient(scaled.numer(), scaled.denom(), &cx.budget)
}

/// Ten to the size of `exponent`, which is an exact integer in every arithmetic.
fn power_of_ten(exponent: i64, cx: &Context) -> Result<Num> {
    Num::Int(10).pow(&Num::Int(exponent.saturating_abs()), cx)
}

impl Numeral {
    /// A finite real, times ten to the `shift`, with exactly so many `places`. Zero has no sign.
    pub fn fixed(x: &Num, places: usize, shift: i64, cx: &Context) -> Result<Numeral> {
        let places = allowed(places, cx)?;
        let count = scaled(x, places + shift, Rounding::Nearest, cx)?;
        let numeral = Numeral::of(&count, &Style::default().plain(Format::Decimal), &cx.budget)?;
        // Rounding leaves a number inexact when its units digit cannot be found.
        if !count.is_integer() {
            let help = "ask for fewer places, or work it out with more digits";
            if numeral.places > 0 || numeral.digits.is_empty() {
                return Err(Error::new(ErrorKind::Precision, "too few digits of this are known")
                    .with_help(help));
            }
            let message =
                "the last of these digits are not proved: the number is not known that far";
            cx.budget.warn(|| Warning::new(WarningKind::NotProved, message).with_help(help));
        }
        Ok(numeral.with_point(places))
    }

    /// A finite real as in `1.50e-7`, with exactly so many `places`.
    pub fn scientific(x: &Num, places: usize, format: Format, cx: &Context) -> Result<Numeral> {
        allowed(places, cx)?;
        let style = &Style { digits: 1, ..Style::default() };
        let rough = Shown::of(x, style, &cx.budget)?;
        if rough.value.is_zero() {
            return Ok(Numeral::fixed(&Num::Int(0), places, 0, cx)?.with_exponent(0, format));
        }
        // Rounding to one digit may have carried into the next power of ten.
        let mut exponent = rough.decimal(style, &cx.budget)?.exponent - 1;
        loop {
            let numeral = Numeral::fixed(x, places, -exponent, cx)?;
            if numeral.split().0.len() == 1 {
                return Ok(numeral.with_exponent(exponent, format));
            }
            exponent += 1;
        }
    }
}

/// Refuses more places than may be printed, before any is worked out.
fn allowed(places: usize, cx: &Context) -> Result<i64> {
    let limits = &cx.budget.limits;
    let fits = places <= limits.printed_bytes.min(limits.memory_bytes);
    i64::try_from(places).ok().filter(|_| fits).ok_or_else(|| limits.exceeded(Limit::Output))
}
