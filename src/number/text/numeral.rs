//! A real number in the pieces that it is written in, and the one place that writes them.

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

/// A sign, a prefix, digits and a suffix, with the choices of layout that a caller may change.
#[derive(Default)]
pub(crate) struct Numeral {
    pub(super) is_negative: bool,
    /// What stands before a number that is not negative.
    pub plus: Option<char>,
    /// The name of its base, such as `16'`.
    pub prefix: String,
    /// Digit values, of which the last `places` are after the point. Words and `inf` have none.
    pub(super) digits: Vec<u8>,
    pub(super) places: usize,
    /// An exponent, a denominator, or whatever else is written last.
    pub suffix: String,
    /// A separator, and the digits that go between two of them.
    pub grouping: Option<(char, usize)>,
    /// Leading zeros fill it out to this many characters.
    pub width: usize,
    pub is_upper_case: bool,
    pub(super) is_in_words: bool,
}

/// Whether the style writes this real in full, however long it is.
pub fn shows_every_digit(x: &Num, style: &Style) -> bool {
    match style.format {
        _ if style.base != 10 => x.is_rational(),
        Format::Fraction => x.is_rational(),
        Format::Decimal => x.is_integer(),
        _ => false,
    }
}

/// Refuses more text than may be printed.
fn allow(bytes: u64, budget: &Budget) -> Result<()> {
    let limits = &budget.limits;
    if bytes > limits.printed_bytes as u64 { Err(limits.exceeded(Limit::Output)) } else { Ok(()) }
}

impl Numeral {
    /// The real `x` as it prints in `style`.
    pub fn of(x: &Num, style: &Style, budget: &Budget) -> Result<Numeral> {
        Numeral::of_shown(&Shown::of(x, style, budget)?, style, budget)
    }

    fn of_shown(shown: &Shown, style: &Style, budget: &Budget) -> Result<Numeral> {
        let x = &*shown.value;
        let mut numeral = match x {
            Num::Float(x) if x.is_nan() => Numeral::text("NaN".into()),
            Num::Float(x) if x.is_infinite() => Numeral::text("inf".into()),
            _ if shows_every_digit(x, style) => Numeral::fraction(x, style, budget)?,
            _ if style.base != 10 => Numeral::inexact_in_base(shown, style.base, budget)?,
            _ => Numeral::decimal(shown, style, budget)?,
        };
        numeral.is_negative =
            x.is_negative() || matches!(x, Num::Float(x) if *x == 0.0 && x.is_sign_negative());
        numeral.is_in_words = style.format == Format::Words && style.base == 10;
        numeral.grouping = style.grouping();
        Ok(numeral)
    }

    fn text(suffix: String) -> Numeral {
        Numeral { suffix, ..Numeral::default() }
    }

    fn in_base(digits: Vec<u8>, base: u8) -> Numeral {
        let prefix = if base == 10 { String::new() } else { format!("{base}'") };
        Numeral { prefix, digits, ..Numeral::default() }
    }

    fn fraction(x: &Num, style: &Style, budget: &Budget) -> Result<Numeral> {
        let base = style.base;
        let integer = |n: &BigInt| {
            allow((n.bits().saturating_sub(1) as f64 / f64::from(base).log2()) as u64, budget)?;
            radix::to_digits(n, base, budget).map(|digits| Numeral::in_base(digits, base))
        };
        let mut numeral = integer(&x.numerator())?;
        if !x.is_integer() {
            // `/` is a digit in base 64.
            numeral.suffix += if base == 10 { "/" } else { " / " };
            Numeral { grouping: style.grouping(), ..integer(&x.denominator())? }
                .write(&mut numeral.suffix, budget)?;
        }
        Ok(numeral)
    }

    /// The source has no point in other bases, so a power of the base stands in for it.
    fn inexact_in_base(shown: &Shown, base: u8, budget: &Budget) -> Result<Numeral> {
        let (x, count) = (&*shown.value, digits::count_in_base(shown.significant, base));
        let Digits { mut values, exponent, .. } = digits::leading(x, count, base, budget)?;
        if (values.len() as i64..count as i64).contains(&exponent) {
            values.resize(exponent as usize + 1, 0);
        }
        let suffix = match exponent + 1 - values.len() as i64 {
            0 => String::new(),
            power => format!(" × {base} ^ {power}"),
        };
        Ok(Numeral { suffix, ..Numeral::in_base(values, base) })
    }

    fn decimal(shown: &Shown, style: &Style, budget: &Budget) -> Result<Numeral> {
        let (x, Digits { values, exponent, .. }) = (&*shown.value, shown.decimal(style, budget)?);
        let plain_below = match x {
            Num::Int(_) | Num::Big(_) => INTEGER_PLAIN_BELOW,
            Num::Float(_) => FLOAT_PLAIN_BELOW,
            _ => shown.significant as i64,
        };
        let is_ordinary = (PLAIN_FROM..plain_below).contains(&exponent);
        let is_plain = match style.format {
            Format::Words => (is_ordinary || x.is_integer()) && exponent < words::NAMED_BELOW,
            Format::Decimal => true,
            Format::Auto | Format::Fraction => is_ordinary,
            Format::Scientific | Format::E => x.is_zero(),
        };
        let (first, power) = if is_plain { (exponent, 0) } else { (0, exponent) };
        allow(first.unsigned_abs(), budget)?;
        let places = values.len() as i64 - 1 - first;
        let numeral = Numeral::in_base(values, 10).with_point(places);
        Ok(match style.format {
            Format::Words => Numeral::text(words::spell(numeral.split(), power)),
            _ if is_plain => numeral,
            format => numeral.with_exponent(power, format),
        })
    }

    /// Moves the point of an integer so many `places` to the left.
    pub(super) fn with_point(mut self, places: i64) -> Numeral {
        self.places = places.max(0) as usize;
        self.digits.resize(self.digits.len() + (-places).max(0) as usize, 0);
        let zeros = (self.places + 1).saturating_sub(self.digits.len());
        self.digits.splice(..0, std::iter::repeat_n(0, zeros));
        self
    }

    pub(super) fn with_exponent(self, power: i64, format: Format) -> Numeral {
        let times_ten_to = if format == Format::E { "e" } else { " × 10 ^ " };
        Numeral { suffix: format!("{times_ten_to}{power}"), ..self }
    }

    /// The digits before the point, and those after it.
    pub(super) fn split(&self) -> (&[u8], &[u8]) {
        self.digits.split_at(self.digits.len() - self.places)
    }

    /// Appends it to `out`, and fails if that has then passed the limit on printed text.
    pub fn write(&self, out: &mut String, budget: &Budget) -> Result<()> {
        let (start, (whole, decimals)) = (out.len(), self.split());
        match self.is_negative {
            true => out.push_str(if self.is_in_words { "minus " } else { "-" }),
            false => out.extend(self.plus),
        }
        out.push_str(&self.prefix);
        let (first, mut length) = (out.len(), whole.len());
        if self.width > 0 && length > 0 {
            let after = self.places + self.places.min(1) + self.suffix.chars().count();
            let room = self.width.saturating_sub(first - start + after);
            let separators =
                self.grouping.map_or(0, |(_, size)| room.saturating_sub(1) / (size + 1));
            length = length.max(room - separators);
        }
        let symbol = |&value: &u8| char::from(ALPHABET[usize::from(value)]);
        for (at, digit) in std::iter::repeat_n(&0, length - whole.len()).chain(whole).enumerate() {
            let is_due = |&(_, size): &(char, usize)| at > 0 && (length - at).is_multiple_of(size);
            out.extend(self.grouping.filter(is_due).map(|(separator, _)| separator));
            out.push(symbol(digit));
        }
        out.extend((self.places > 0).then_some('.'));
        out.extend(decimals.iter().map(symbol));
        out.push_str(&self.suffix);
        if self.is_upper_case {
            out[first..].make_ascii_uppercase();
        }
        allow(out.len() as u64, budget)?;
        budget.charge((out.len() - start) as u64)
    }

    /// Takes the sign off an imaginary part, as the operator that joins it to the real part.
    fn take_operator(&mut self) -> &'static str {
        self.width = self.width.saturating_sub(self.plus.take().is_some().into());
        match (std::mem::take(&mut self.is_negative), self.is_in_words) {
            (true, true) => " minus ",
            (false, true) => " plus ",
            (true, false) => " - ",
            (false, false) => " + ",
        }
    }
}

impl Num {
    /// Appends this number to `out`, and fails if that has then passed the limit on printed text.
    /// Digits that cannot be proved raise a warning.
    pub fn write(&self, out: &mut String, style: &Style, budget: &Budget) -> Result<()> {
        if let (Num::Int(n), Format::Auto, 10, false) =
            (self, style.format, style.base, style.separators)
        {
            let start = out.len();
            out.push_str(&n.to_string());
            allow(out.len() as u64, budget)?;
            return budget.charge((out.len() - start) as u64);
        }
        let (re, im) = self.parts();
        let (re, im) = (Shown::of(re, style, budget)?, Shown::of(im, style, budget)?);
        let has_real_part = im.value.is_zero() || !re.value.is_zero();
        if has_real_part {
            Numeral::of_shown(&re, style, budget)?.write(out, budget)?;
        }
        if im.value.is_zero() {
            return Ok(());
        }
        let mut im = Numeral::of_shown(&im, style, budget)?;
        if has_real_part {
            out.push_str(im.take_operator());
        }
        let is_bare = im.prefix.is_empty() && im.suffix.is_empty();
        if is_bare && im.digits == [1] || im.suffix == words::ONE {
            im = Numeral { digits: Vec::new(), suffix: String::new(), ..im };
        } else if im.is_in_words {
            im.suffix.push(' ');
        } else if !is_bare {
            im.prefix.insert(0, '(');
            im.suffix.push(')');
        }
        im.suffix.push('i');
        im.write(out, budget)
    }

    /// The same for a column of numbers: a complex one always has both parts, each as a `numeral`.
    pub fn write_parts(
        &self,
        out: &mut String,
        budget: &Budget,
        numeral: impl Fn(&Num) -> Result<Numeral>,
    ) -> Result<()> {
        let (re, im) = self.parts();
        numeral(re)?.write(out, budget)?;
        if self.is_complex() {
            let mut im = numeral(im)?;
            out.push_str(im.take_operator());
            im.write(out, budget)?;
            out.push_str(if im.is_in_words { " i" } else { "i" });
        }
        Ok(())
    }
}
