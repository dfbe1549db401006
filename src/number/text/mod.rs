//! Numbers as text: `literal` reads the source, and `encoding` is the stored form. To print, the
//! `digits` that are shown, or those up to some decimal `places`, become a [`Numeral`].

mod digits;
mod encoding;
mod literal;
mod numeral;
mod places;
mod words;

use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::number::real::Working;
use crate::number::tower::Num;
pub(crate) use numeral::Numeral;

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
    #[inline]
    fn default() -> Style {
        Style { digits: 30, format: Format::Auto, base: 10, separators: false }
    }
}

impl Style {
    /// The same digits in `format`, in base 10 and without separators.
    pub fn plain(&self, format: Format) -> Style {
        Style { digits: self.digits, format, ..Style::default() }
    }

    /// For [`Numeral::grouping`].
    pub fn grouping(&self) -> Option<(char, usize)> {
        (self.separators && self.base == 10).then_some((',', 3))
    }
}

impl Num {
    /// Does the proofs that printing needs, so that a later printing has no long work left.
    pub fn settle(&self, style: &Style, budget: &Budget) -> Result<()> {
        let (re, im) = self.parts();
        [re, im].into_iter().try_for_each(|part| match part {
            Num::Real(x) => digits::settle(x, style, budget),
            _ => Ok(()),
        })
    }

    /// Whether the printed form is this very number.
    pub fn prints_exactly(&self, style: &Style) -> bool {
        let (re, im) = self.parts();
        let budget = Budget::new(Limits::default());
        let is_shown_whole = |part: &Num| {
            numeral::shows_every_digit(part, style)
                || digits::Shown::of(part, style, &budget)
                    .and_then(|part| part.decimal(style, &budget))
                    .is_ok_and(|digits| digits.is_exact)
        };
        self.is_exact() && is_shown_whole(re) && is_shown_whole(im)
    }

    /// A short form, for an error message.
    pub fn brief(&self) -> String {
        let budget = Budget::new(Limits::default()).without_proofs();
        // Writing an unrounded copy could take as long as the number is.
        let shorten = |part: &Num| match part {
            Num::Big(_) | Num::Fraction(_) if part.heap_bytes() > 128 => part
                .to_real(&Working::showing(64, &budget))
                .map_or_else(|_| part.clone(), Num::Real),
            _ => part.clone(),
        };
        let (mut text, (re, im)) = (String::new(), self.parts());
        let style = Style { digits: 15, ..Style::default() };
        match Num::complex(shorten(re), shorten(im)).write(&mut text, &style, &budget) {
            Ok(()) => text,
            Err(_) => "this number".to_owned(),
        }
    }
}
