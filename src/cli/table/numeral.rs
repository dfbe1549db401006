//! Numbers as spreadsheets write them: `1.234,50 €`, `(5.00)`, `12%`.

use crate::{BigInt, BigRational, Value};

/// A longer run of digits, or a greater exponent, is a code of some sort and stays text.
const LONGEST: usize = 1000;
const GREATEST_EXPONENT: u32 = 400;

/// Currencies that are written with letters.
const CURRENCY_WORDS: [&str; 32] = [
    "US$", "NZ$", "HK$", "CA$", "AU$", "MX$", "R$", "A$", "C$", "S$", "kr.", "kr", "zł", "Kč",
    "Ft", "Fr.", "lei", "円", "元", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "CAD", "AUD", "INR",
    "SEK", "NOK", "DKK", "PLN",
];

/// What separates the whole part of a number from its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cli) enum Mark {
    Point,
    Comma,
}

/// A cell that has the look of a number. Its value may depend on the [`Mark`].
pub(super) struct Numeral<'a> {
    is_negative: bool,
    /// With whatever separates them.
    digits: &'a str,
    /// The power of ten after an `E`.
    exponent: Option<i32>,
    is_percent: bool,
    pub currency: &'a str,
}

/// `significand × 10^exponent`.
pub(super) struct Decimal {
    pub significand: Significand,
    pub exponent: i32,
}

pub(super) enum Significand {
    Short(i64),
    Long(BigInt),
}

impl<'a> Numeral<'a> {
    pub fn read(cell: &'a str) -> Option<Numeral<'a>> {
        let mut numeral = Numeral {
            is_negative: false,
            digits: cell,
            exponent: None,
            is_percent: false,
            currency: "",
        };
        let is_bare =
            |text: &str| text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','));
        if !is_bare(cell) {
            numeral.take_ornaments()?;
        }
        (numeral.digits.len() <= LONGEST).then_some(numeral)
    }

    /// Takes off a sign, brackets, a currency and a percent sign, each once and in any order.
    fn take_ornaments(&mut self) -> Option<()> {
        const MINUS: [char; 3] = ['-', '−', '–'];
        let (mut text, mut has_sign) = (self.digits, false);
        text.bytes().find(u8::is_ascii_digit)?;
        let is_digit = |c: char| c.is_ascii_digit();
        while !(text.starts_with(is_digit) && text.ends_with(is_digit)) {
            let negated = (text.strip_prefix(MINUS))
                .or_else(|| text.strip_prefix('(')?.strip_suffix(')'))
                .or_else(|| text.strip_suffix(MINUS));
            let rest = if !has_sign && let Some(rest) = negated.or_else(|| text.strip_prefix('+')) {
                (has_sign, self.is_negative) = (true, negated.is_some());
                rest
            } else if !self.currency.is_empty() || self.is_percent {
                break;
            } else if let Some(rest) = text.strip_suffix('%').or_else(|| text.strip_prefix('%')) {
                self.is_percent = true;
                rest
            } else if let Some((currency, rest)) = split_currency(text) {
                self.currency = currency;
                rest
            } else {
                break;
            };
            text = rest.trim();
        }
        if !text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | ',')) {
            return None;
        }
        if let Some(at) = text.bytes().position(|byte| matches!(byte, b'e' | b'E')) {
            let (digits, exponent) = (&text[..at], &text[at + 1..]);
            let exponent = exponent.replace('−', "-").parse::<i32>().ok();
            self.exponent =
                Some(exponent.filter(|power| power.unsigned_abs() <= GREATEST_EXPONENT)?);
            text = digits;
        }
        self.digits = text;
        Some(())
    }

    /// The point or the comma in it, if it has one.
    pub fn first_mark(&self) -> Option<Mark> {
        self.digits.bytes().find_map(|byte| match byte {
            b'.' => Some(Mark::Point),
            b',' => Some(Mark::Comma),
            _ => None,
        })
    }

    /// Its value where `mark` is the decimal mark, unless it is no number there.
    pub fn value(&self, mark: Mark) -> Option<Decimal> {
        let sign = if mark == Mark::Point { b'.' } else { b',' };
        let (whole, decimals) = match self.digits.bytes().position(|byte| byte == sign) {
            Some(at) if mark == Mark::Comma && at + 1 == self.digits.len() => return None,
            Some(at) => (&self.digits[..at], &self.digits[at + 1..]),
            None => (self.digits, ""),
        };
        let is_whole = is_digits(whole) || (self.exponent.is_none() && is_grouped(whole));
        if !is_whole || !is_digits(decimals) || whole.len() + decimals.len() == 0 {
            return None;
        }
        let digits = whole.bytes().chain(decimals.bytes()).filter(u8::is_ascii_digit);
        let digits =
            digits.map(|digit| i64::from(digit - b'0') * if self.is_negative { -1 } else { 1 });
        let short = digits.clone().try_fold(0i64, |n, digit| n.checked_mul(10)?.checked_add(digit));
        let significand = match short {
            Some(short) => Significand::Short(short),
            None => Significand::Long(digits.fold(BigInt::ZERO, |n, digit| n * 10 + digit)),
        };
        let shift = decimals.len() as i32 + if self.is_percent { 2 } else { 0 };
        Some(Decimal { significand, exponent: self.exponent.unwrap_or(0) - shift })
    }
}

/// Whether a cell is a number by either mark.
pub(super) fn is_number(cell: &str) -> bool {
    Numeral::read(cell)
        .is_some_and(|n| n.value(Mark::Point).or_else(|| n.value(Mark::Comma)).is_some())
}

/// Whether a cell says that there is no value.
pub(super) fn is_gap(cell: &str) -> bool {
    matches!(cell, "" | "NA" | "N/A" | "n/a" | "#N/A" | "#NV" | "#N/D" | "#N/B")
}

impl From<Decimal> for Value {
    fn from(Decimal { significand, exponent }: Decimal) -> Value {
        let places = exponent.unsigned_abs();
        let significand = match (significand, 10i64.checked_pow(places)) {
            (Significand::Short(n), _) if exponent == 0 => return n.into(),
            (Significand::Short(n), Some(scale)) if exponent < 0 => {
                // The conversion reduces it.
                return BigRational::new_raw(n.into(), scale.into()).into();
            }
            (Significand::Short(n), _) => n.into(),
            (Significand::Long(n), _) => n,
        };
        match BigInt::from(10).pow(places) {
            scale if exponent < 0 => BigRational::new(significand, scale).into(),
            scale => (significand * scale).into(),
        }
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1,234,567`, with any one separator, or `12,34,567` as in India.
fn is_grouped(whole: &str) -> bool {
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else { return false };
    if !matches!(separator, ',' | '.' | '\'' | '’' | ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}') {
        return false;
    }
    let Some((first, rest)) = whole.split_once(separator) else { return false };
    let is_group = |group: &str, length: usize| group.len() == length && is_digits(group);
    let is_indian = |(middle, last): (&str, &str)| {
        first.len() <= 2 && middle.split(',').all(|group| is_group(group, 2)) && is_group(last, 3)
    };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && (rest.split(separator).all(|group| is_group(group, 3))
            || (separator == ',' && rest.rsplit_once(',').is_some_and(is_indian)))
}

/// The currency at either end, and the rest.
fn split_currency(text: &str) -> Option<(&str, &str)> {
    // Cents are left out: their sign changes the value.
    let is_sign =
        |c: char| matches!(c, '$' | '£' | '¤' | '¥' | '฿' | '￥' | '\u{20a0}'..='\u{20cf}');
    if let Some(rest) = text.strip_prefix(is_sign) {
        return Some(text.split_at(text.len() - rest.len()));
    }
    // `EUR1` is more likely a code than an amount.
    let is_apart =
        |word: &str, rest: &str| word.ends_with('$') || rest.starts_with(char::is_whitespace);
    let ends = (text.bytes().next()?, text.bytes().next_back()?);
    let may_match =
        |word: &&&str| word.as_bytes()[0] == ends.0 || word.as_bytes()[word.len() - 1] == ends.1;
    let word = CURRENCY_WORDS.iter().filter(may_match).find_map(|&word| {
        let after = text.strip_prefix(word).filter(|rest| is_apart(word, rest));
        Some((word, after.or_else(|| text.strip_suffix(word))?))
    });
    word.or_else(|| text.strip_suffix(is_sign).map(|rest| (&text[rest.len()..], rest)))
}
