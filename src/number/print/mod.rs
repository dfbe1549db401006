//! Numbers as text.

mod digits;
mod printer;
mod words;

use super::Num;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use printer::Printer;

/// The notation that numbers print in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Plain for ordinary sizes, and scientific for very large and very small ones.
    #[default]
    Auto,
    /// Never scientific, and every digit of an integer: `0.00000015`.
    Decimal,
    /// Always scientific: `1.5 × 10 ^ -7`.
    Scientific,
    /// Scientific, as programming languages write it: `1.5e-7`.
    E,
    /// Exact numbers in full, as `1/3`. Inexact ones print as with `Auto`.
    Fraction,
    /// English words: `one thousand two`.
    Words,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub digits: u32,
    pub format: Format,
    /// From 2 to 64. Any but 10 overrides the format and the separators.
    pub base: u8,
    pub separators: bool,
}

impl Default for Style {
    fn default() -> Style {
        Style { digits: 30, format: Format::Auto, base: 10, separators: false }
    }
}

impl Num {
    /// Appends this number to `out`, unless `out` would then pass the limit on printed text.
    pub fn write(&self, out: &mut String, style: &Style, budget: &Budget) -> Result<()> {
        Printer::new(out, style, budget).number(self)
    }

    /// Whether the printed form is this very number.
    pub fn prints_exactly(&self, style: &Style) -> bool {
        let (re, im) = self.parts();
        let budget = Budget::new(Limits::default());
        let is_shown_whole = |part: &Num| {
            printer::shows_every_digit(part, style)
                || digits::shown(part, style, &budget).is_ok_and(|digits| digits.is_exact)
        };
        self.is_exact() && is_shown_whole(re) && is_shown_whole(im)
    }

    /// A short form, for an error message.
    pub fn brief(&self) -> String {
        // Writing an unrounded copy could take as long as the number is.
        let shorten = |part: &Num| match part {
            Num::Big(_) | Num::Fraction(_) if part.heap_bytes() > 128 => {
                Ok(Num::Real(part.to_real(128, &Budget::new(Limits::default()))?))
            }
            _ => Ok(part.clone()),
        };
        let mut text = String::new();
        let style = Style { digits: 15, ..Style::default() };
        let budget = Budget::new(Limits::default());
        match self.map_parts(shorten).and_then(|short| short.write(&mut text, &style, &budget)) {
            Ok(()) => text,
            Err(_) => "this number".to_owned(),
        }
    }
}

/// The power of ten of the first digit of a finite real, once it is rounded to `count` digits.
pub(super) fn decimal_exponent(x: &Num, count: usize, budget: &Budget) -> Result<i64> {
    budget.allow_integer(3 * count as u64)?;
    Ok(digits::leading(x, count, 10, budget)?.exponent)
}
