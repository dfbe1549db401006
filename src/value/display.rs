//! How values print.

use std::collections::HashSet;

use super::{Kind, Value, with_kind};
use crate::error::{Limit, Result};
use crate::limits::Budget;
use crate::number::{Context, Format, Num, Numeral, Style};

/// The work of printing one element, apart from the digits of a long number.
const ELEMENT_WORK: u64 = 40;

/// How a language spells its booleans.
#[derive(Debug)]
pub(crate) struct Vocabulary {
    pub truth: &'static str,
    pub falsehood: &'static str,
}

impl Vocabulary {
    pub const PLAIN: Vocabulary = Vocabulary { truth: "true", falsehood: "false" };
}

/// Everything that decides how a value prints.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Notation {
    pub style: Style,
    /// The decimal places that every number shows, if that is fixed.
    pub places: Option<u32>,
    pub vocabulary: &'static Vocabulary,
}

impl Default for Notation {
    #[inline]
    fn default() -> Notation {
        Notation { style: Style::default(), places: None, vocabulary: &Vocabulary::PLAIN }
    }
}

/// Appends one number to a text.
type WriteNumber<'a> = &'a dyn Fn(&Num, &mut String) -> Result<()>;

impl Notation {
    /// Appends `value` to `out`. On passing the limit it fails, leaving what it had written.
    pub fn write(&self, value: &Value, out: &mut String, cx: &Context) -> Result<()> {
        self.write_with(value, out, cx, &|number, out| self.write_number(number, out, cx))
    }

    /// How `value` is written as text for a script to work on. An exact integer keeps every digit.
    pub fn for_text(&self, value: &Value) -> Notation {
        let is_long = matches!(value.as_number().as_deref(), Some(Num::Big(_)))
            && self.style.format == Format::Auto;
        let format = if is_long { Format::Decimal } else { self.style.format };
        Notation { style: Style { format, ..self.style }, ..*self }
    }

    fn write_number(&self, number: &Num, out: &mut String, cx: &Context) -> Result<()> {
        if self.fixed_places().is_none() {
            return number.write(out, &self.style, &cx.budget);
        }
        number.write_parts(out, &cx.budget, |part| {
            let mut numeral = self.numeral(part, cx)?;
            numeral.grouping = self.style.grouping();
            Ok(numeral)
        })
    }

    /// The places that numbers show. Fractions, words and other bases have none.
    pub fn fixed_places(&self) -> Option<u32> {
        let is_decimal = !matches!(self.style.format, Format::Fraction | Format::Words);
        self.places.filter(|_| is_decimal && self.style.base == 10)
    }

    /// A real number as it prints.
    pub fn numeral(&self, x: &Num, cx: &Context) -> Result<Numeral> {
        match (self.fixed_places().filter(|_| x.is_finite()), self.style.format) {
            (None, _) => Numeral::of(x, &self.style, &cx.budget),
            (Some(places), format @ (Format::E | Format::Scientific)) => {
                Numeral::scientific(x, places as usize, format, cx)
            }
            (Some(places), _) => Numeral::fixed(x, places as usize, 0, cx),
        }
    }

    /// [`write`](Notation::write), with each number in `value` written by `number`.
    pub fn write_with(
        &self,
        value: &Value,
        out: &mut String,
        cx: &Context,
        number: WriteNumber,
    ) -> Result<()> {
        let budget = &cx.budget;
        match value {
            Value::Text(text) => out.push_str(within_limit(text.as_str(), budget)?),
            _ => Writer { text: out, notation: self, budget, write_number: number }.value(value)?,
        }
        check_length(out, budget)
    }
}

/// Where a value is being written, and how.
pub(super) struct Writer<'a> {
    pub text: &'a mut String,
    pub notation: &'a Notation,
    pub budget: &'a Budget<'a>,
    write_number: WriteNumber<'a>,
}

impl Writer<'_> {
    pub fn value(&mut self, root: &Value) -> Result<()> {
        let address = Value::items_address;
        if address(root).is_none() {
            return self.part(root, &mut 0).map(drop);
        }
        let (mut open, mut inner_open) = (vec![(root.clone(), 0)], HashSet::new());
        while let Some((container, next)) = open.last_mut() {
            self.budget.charge(ELEMENT_WORK)?;
            check_length(self.text, self.budget)?;
            match self.part(container, next)? {
                None => {
                    inner_open.remove(&address(container));
                    open.pop();
                }
                Some(item) if address(&item).is_none() => drop(self.part(&item, &mut 0)?),
                Some(item)
                    if address(&item) != address(root) && inner_open.insert(address(&item)) =>
                {
                    open.push((item, 0));
                }
                // It is inside itself.
                Some(Value::Map(_)) => self.text.push_str("{...}"),
                Some(_) => self.text.push_str("[...]"),
            }
        }
        Ok(())
    }

    /// See [`Kind::write`].
    fn part(&mut self, value: &Value, position: &mut usize) -> Result<Option<Value>> {
        with_kind!(value, kind => return kind.write(position, self), match value {
            Value::True => self.text.push_str(self.notation.vocabulary.truth),
            Value::False => self.text.push_str(self.notation.vocabulary.falsehood),
            _ if let Some(number) = value.as_number() => self.number(&number)?,
            _ => self.text.push_str("()"),
        });
        Ok(None)
    }

    pub fn number(&mut self, number: &Num) -> Result<()> {
        (self.write_number)(number, self.text)
    }

    /// The bracket or the comma that comes before the item at `position`, or at the end.
    pub fn separate(&mut self, position: usize, is_end: bool, [open, close]: [&str; 2]) {
        self.text.push_str(if position == 0 {
            open
        } else if is_end {
            ""
        } else {
            ", "
        });
        self.text.push_str(if is_end { close } else { "" });
    }

    pub fn quoted(&mut self, text: &str) -> Result<()> {
        self.text.push('"');
        for character in within_limit(text, self.budget)?.chars() {
            match character {
                '"' => self.text.push_str("\\\""),
                '\\' => self.text.push_str("\\\\"),
                '\n' => self.text.push_str("\\n"),
                '\t' => self.text.push_str("\\t"),
                other => self.text.push(other),
            }
        }
        self.text.push('"');
        Ok(())
    }
}

fn check_length(out: &str, budget: &Budget) -> Result<()> {
    if out.len() > budget.limits.printed_bytes {
        Err(budget.limits.exceeded(Limit::Output))
    } else {
        Ok(())
    }
}

/// Cuts `text` just past the output limit, so that the check fails without a long copy.
fn within_limit<'a>(text: &'a str, budget: &Budget) -> Result<&'a str> {
    let end =
        (budget.limits.printed_bytes..text.len()).skip(1).find(|end| text.is_char_boundary(*end));
    let shown = &text[..end.unwrap_or(text.len())];
    budget.charge(shown.len() as u64)?;
    Ok(shown)
}
