//! Lays digits out in the notation that a style asks for.

use num_bigint::BigInt;

use super::digits::{self, Digits, Shown};
use super::{Format, Style, words};
use crate::error::Result;
use crate::limits::{Budget, Limit};
use crate::number::integer::radix;
use crate::number::tower::Num;

/// The digits of every base up to 64, as the source spells them.
const ALPHABET: &[u8; 64] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+/";

/// The powers of ten from which the default format is scientific.
const INTEGER_PLAIN_BELOW: i64 = 40;
const FLOAT_PLAIN_BELOW: i64 = 16;
const PLAIN_FROM: i64 = -6;

/// Whether the style writes this real in full, however long it is.
pub fn shows_every_digit(x: &Num, style: &Style) -> bool {
    match style.format {
        _ if style.base != 10 => x.is_rational(),
        Format::Fraction => x.is_rational(),
        Format::Decimal => x.is_integer(),
        _ => false,
    }
}

pub struct Printer<'a> {
    out: &'a mut String,
    style: Style,
    budget: &'a Budget<'a>,
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut String, style: &Style, budget: &'a Budget) -> Printer<'a> {
        Printer { out, style: Style { base: style.base.clamp(2, 64), ..*style }, budget }
    }

    pub fn number(&mut self, z: &Num) -> Result<()> {
        let in_words = self.style.format == Format::Words && self.style.base == 10;
        let [negative, minus, plus] =
            if in_words { ["minus ", " minus ", " plus "] } else { ["-", " - ", " + "] };
        let shown = |part| Shown::of(part, &self.style, self.budget);
        let (real_part, imaginary_part) = (shown(z.parts().0)?, shown(z.parts().1)?);
        let (re, im) = (&*real_part.value, &*imaginary_part.value);
        let has_real_part = im.is_zero() || !re.is_zero();
        if has_real_part {
            let is_negative_zero = matches!(re, Num::Float(x) if *x == 0.0 && x.is_sign_negative());
            self.text(if re.is_negative() || is_negative_zero { negative } else { "" })?;
            self.unsigned(&real_part)?;
        }
        if im.is_zero() {
            return Ok(());
        }
        self.text(match (has_real_part, im.is_negative()) {
            (true, true) => minus,
            (true, false) => plus,
            (false, true) => negative,
            (false, false) => "",
        })?;
        let start = self.out.len();
        self.unsigned(&imaginary_part)?;
        let written = &self.out[start..];
        if written == "1" || written == "one" {
            self.out.truncate(start);
        } else if in_words {
            self.text(" ")?;
        } else if !written.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte)) {
            self.out.insert(start, '(');
            self.text(")")?;
        }
        self.text("i")
    }

    /// Writes a real without its sign.
    fn unsigned(&mut self, shown: &Shown) -> Result<()> {
        let x = &*shown.value;
        match x {
            Num::Float(x) if x.is_nan() => self.text("NaN"),
            Num::Float(x) if x.is_infinite() => self.text("inf"),
            Num::Int(n) if self.is_ordinary() => self.text(&n.unsigned_abs().to_string()),
            _ if shows_every_digit(x, &self.style) => self.fraction(x),
            _ if self.style.base != 10 => self.inexact_in_base(shown),
            _ => self.decimal(shown),
        }
    }

    fn is_ordinary(&self) -> bool {
        self.style.format == Format::Auto && self.style.base == 10 && !self.style.separators
    }

    fn decimal(&mut self, shown: &Shown) -> Result<()> {
        let (x, digits) = (&*shown.value, shown.decimal(&self.style, self.budget)?);
        let plain_below = match x {
            Num::Int(_) | Num::Big(_) => INTEGER_PLAIN_BELOW,
            Num::Float(_) => FLOAT_PLAIN_BELOW,
            _ => shown.significant as i64,
        };
        let is_plain = (PLAIN_FROM..plain_below).contains(&digits.exponent);
        match self.style.format {
            Format::Words => self.text(&words::spell(&digits, is_plain || x.is_integer())),
            Format::E => self.scientific(&digits, "e"),
            Format::Decimal => self.plain(&digits),
            Format::Auto | Format::Fraction if is_plain => self.plain(&digits),
            _ => self.scientific(&digits, " × 10 ^ "),
        }
    }

    fn plain(&mut self, Digits { values, exponent, .. }: &Digits) -> Result<()> {
        self.reserve(exponent.unsigned_abs())?;
        let Ok(last_whole) = usize::try_from(*exponent) else {
            self.text("0.")?;
            self.out.extend(std::iter::repeat_n('0', exponent.unsigned_abs() as usize - 1));
            return self.digits(values);
        };
        let (whole, decimals) = values.split_at(values.len().min(last_whole + 1));
        let mut whole = whole.to_vec();
        whole.resize(last_whole + 1, 0);
        self.grouped(&whole)?;
        self.decimals(decimals)
    }

    fn scientific(&mut self, digits: &Digits, times_ten_to: &str) -> Result<()> {
        let (first, rest) = digits.values.split_at(1);
        self.digits(first)?;
        self.decimals(rest)?;
        if first == [0] {
            return Ok(());
        }
        self.text(&format!("{times_ten_to}{}", digits.exponent))
    }

    fn fraction(&mut self, x: &Num) -> Result<()> {
        self.integer(&x.numerator())?;
        if x.is_integer() {
            return Ok(());
        }
        // `/` is a digit in base 64.
        self.text(if self.style.base == 10 { "/" } else { " / " })?;
        self.integer(&x.denominator())
    }

    /// The source has no point in other bases, so a power of the base stands in for it.
    fn inexact_in_base(&mut self, shown: &Shown) -> Result<()> {
        let base = self.style.base;
        let (x, count) = (&*shown.value, digits::count_in_base(shown.significant, base));
        let Digits { mut values, exponent, .. } = digits::leading(x, count, base, self.budget)?;
        if (values.len() as i64..count as i64).contains(&exponent) {
            values.resize(exponent as usize + 1, 0);
        }
        self.text(&format!("{base}'"))?;
        self.digits(&values)?;
        match exponent + 1 - values.len() as i64 {
            0 => Ok(()),
            power => self.text(&format!(" × {base} ^ {power}")),
        }
    }

    fn integer(&mut self, n: &BigInt) -> Result<()> {
        let base = self.style.base;
        self.reserve((n.bits().saturating_sub(1) as f64 / f64::from(base).log2()) as u64)?;
        let values = radix::to_digits(n, base, self.budget)?;
        if base == 10 {
            return self.grouped(&values);
        }
        self.text(&format!("{base}'"))?;
        self.digits(&values)
    }

    fn grouped(&mut self, values: &[u8]) -> Result<()> {
        if !self.style.separators {
            return self.digits(values);
        }
        for (index, group) in values.rchunks(3).rev().enumerate() {
            self.text(if index == 0 { "" } else { "," })?;
            self.digits(group)?;
        }
        Ok(())
    }

    fn decimals(&mut self, values: &[u8]) -> Result<()> {
        self.text(if values.is_empty() { "" } else { "." })?;
        self.digits(values)
    }

    fn digits(&mut self, values: &[u8]) -> Result<()> {
        self.reserve(values.len() as u64)?;
        self.out.extend(values.iter().map(|&value| char::from(ALPHABET[usize::from(value)])));
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.reserve(text.len() as u64)?;
        self.out.push_str(text);
        Ok(())
    }

    /// Checks that `bytes` more may be printed, and pays for them.
    fn reserve(&self, bytes: u64) -> Result<()> {
        if self.out.len() as u64 + bytes > self.budget.limits.printed_bytes as u64 {
            return Err(self.budget.limits.exceeded(Limit::Output));
        }
        self.budget.charge(bytes)
    }
}
