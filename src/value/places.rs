//! Rounding the true value of a number to decimal places, and writing it with exactly that many.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::{Error, ErrorKind, Limit, Result, Warning, WarningKind};
use crate::number::{Context, Format, Num, Rounding, Style};

/// No `f64` has a digit further than this from the point, on either side.
const FLOAT_PLACES: i64 = 1100;

/// The work of rounding one `f64` exactly.
const FLOAT_WORK: u64 = 4000;

/// `x` rounded to so many `places` after the point, or before it if they are negative.
pub(crate) fn rounded(x: &Num, places: i64, mode: Rounding, cx: &Context) -> Result<Num> {
    match x {
        _ if places >= 0 && x.is_integer() => x.pay_for_copy(cx).cloned(),
        _ if x.is_complex() && cx.is_float() => {
            let [re, im] = [x.re(), x.im()].map(|part| rounded(&part, places, mode, cx));
            re?.add(&im?.mul(&Num::Int(-1).sqrt(cx)?, cx)?, cx)
        }
        Num::Float(float) if !float.is_finite() => Ok(x.clone()),
        Num::Float(float) if places > 0 => {
            let places = places.min(FLOAT_PLACES);
            let count = scaled_float(*float, places, mode, cx)?;
            Ok(Num::Float(format!("{count}e-{places}").parse().unwrap_or(*float)))
        }
        _ if places <= 0 => x.round_to(&power_of_ten(places, cx)?, mode, cx),
        _ => scaled(x, places, mode, cx)?.div(&power_of_ten(places, cx)?, cx),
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
    let whole = match mode {
        Rounding::Floor => scaled.floor(),
        Rounding::Ceil => scaled.ceil(),
        Rounding::Trunc => scaled.trunc(),
        Rounding::Nearest => scaled.round(),
    };
    Ok(whole.to_integer())
}

/// Ten to the size of `exponent`, which is an exact integer in every arithmetic.
fn power_of_ten(exponent: i64, cx: &Context) -> Result<Num> {
    Num::Int(10).pow(&Num::Int(exponent.saturating_abs()), cx)
}

/// A real number's text, in the pieces that a layout needs.
#[derive(Default)]
pub(crate) struct Numeral {
    pub is_negative: bool,
    /// The digits before the point.
    pub whole: String,
    /// The point and the digits after it, if there are any.
    pub fraction: String,
    /// An exponent, or whatever else is written last.
    pub suffix: String,
}

impl Numeral {
    /// `x` as it prints in `style`. What is not a run of digits is left whole, as the suffix.
    pub fn printed(x: &Num, style: &Style, cx: &Context) -> Result<Numeral> {
        let mut text = String::new();
        x.write(&mut text, style, &cx.budget)?;
        let unsigned = text.strip_prefix('-');
        let rest = unsigned.unwrap_or(&text);
        let is_plain = style.base == 10 && !style.separators;
        let (whole, rest) = rest
            .split_at(rest.bytes().take_while(|byte| is_plain && byte.is_ascii_digit()).count());
        Ok(Numeral {
            is_negative: unsigned.is_some(),
            whole: whole.to_owned(),
            fraction: String::new(),
            suffix: rest.to_owned(),
        })
    }

    /// The integer `count`, with a point so many `places` from its end.
    fn with_point(count: &Num, places: usize, cx: &Context) -> Result<Numeral> {
        let mut numeral = Numeral::printed(count, &decimal_style(), cx)?;
        // Rounding leaves a number inexact when its units digit cannot be found.
        if !count.is_integer() {
            let help = "ask for fewer places, or work it out with more digits";
            if !numeral.suffix.is_empty() {
                return Err(Error::new(ErrorKind::Precision, "too few digits of this are known")
                    .with_help(help));
            }
            let message =
                "the last of these digits are not proved: the number is not known that far";
            cx.budget.warn(|| Warning::new(WarningKind::NotProved, message).with_help(help));
        }
        let zeros = (places + 1).saturating_sub(numeral.whole.len());
        numeral.whole.insert_str(0, &"0".repeat(zeros));
        if places > 0 {
            numeral.fraction =
                format!(".{}", numeral.whole.split_off(numeral.whole.len() - places));
        }
        Ok(numeral)
    }

    /// Its text without a sign, with a separator between groups of so many digits.
    pub fn unsigned(&self, grouping: Option<(char, usize)>) -> String {
        let mut text = String::with_capacity(self.whole.len() + self.fraction.len());
        for (position, digit) in self.whole.char_indices() {
            let left = self.whole.len() - position;
            text.extend(
                grouping
                    .filter(|(_, size)| position > 0 && left.is_multiple_of(*size))
                    .map(|it| it.0),
            );
            text.push(digit);
        }
        text + &self.fraction + &self.suffix
    }
}

/// Every digit of an integer, and no exponent.
pub(crate) fn decimal_style() -> Style {
    Style { format: Format::Decimal, ..Style::default() }
}

pub(crate) fn e_style(digits: u32) -> Style {
    Style { format: Format::E, digits, ..Style::default() }
}

/// A finite real, times ten to the `shift`, with exactly so many `places`. Zero has no sign.
pub(crate) fn fixed(x: &Num, places: usize, shift: i64, cx: &Context) -> Result<Numeral> {
    let count = scaled(x, allowed(places, cx)? + shift, Rounding::Nearest, cx)?;
    Numeral::with_point(&count, places, cx)
}

/// A finite real as in `1.50e-7`, with exactly so many `places`.
pub(crate) fn scientific(x: &Num, places: usize, cx: &Context) -> Result<Numeral> {
    let wanted = allowed(places, cx)?;
    let rough = Numeral::printed(x, &e_style(1), cx)?;
    if rough.whole == "0" {
        return Ok(Numeral { suffix: "e0".to_owned(), ..fixed(&Num::Int(0), places, 0, cx)? });
    }
    // Rounding to one digit may have carried into the next power of ten.
    let mut exponent = rough.suffix.trim_start_matches('e').parse::<i64>().unwrap_or(0) - 1;
    loop {
        let count = scaled(x, wanted - exponent, Rounding::Nearest, cx)?;
        let numeral = Numeral::with_point(&count, places, cx)?;
        if numeral.whole.len() == 1 {
            return Ok(Numeral { suffix: format!("e{exponent}"), ..numeral });
        }
        exponent += 1;
    }
}

/// Appends a number, real or complex. Each part becomes a `numeral`, which `lay_out` gives its sign.
pub(crate) fn write_parts(
    number: &Num,
    out: &mut String,
    cx: &Context,
    numeral: impl Fn(&Num) -> Result<Numeral>,
    lay_out: impl Fn(Numeral) -> String,
) -> Result<()> {
    let (re, im) = number.parts();
    let text = lay_out(numeral(re)?);
    cx.budget.charge(text.len() as u64)?;
    out.push_str(&text);
    if number.is_complex() {
        let im = numeral(im)?;
        let sign = if im.is_negative { " - " } else { " + " };
        let size = lay_out(Numeral { is_negative: false, ..im });
        out.extend([sign, size.trim_start_matches(['+', ' ']), "i"]);
    }
    Ok(())
}

/// Refuses more places than may be printed, before any is worked out.
fn allowed(places: usize, cx: &Context) -> Result<i64> {
    let limits = &cx.budget.limits;
    let fits = places <= limits.printed_bytes.min(limits.memory_bytes);
    i64::try_from(places).ok().filter(|_| fits).ok_or_else(|| limits.exceeded(Limit::Output))
}
