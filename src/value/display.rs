//! How values print.

use std::collections::HashSet;
use std::rc::Rc;

use super::places::{self, Numeral};
use super::{List, Value};
use crate::error::{Limit, Result};
use crate::limits::Budget;
use crate::number::{Context, Format, Num, Style};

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
    fn default() -> Notation {
        Notation { style: Style::default(), places: None, vocabulary: &Vocabulary::PLAIN }
    }
}

/// Appends one number to a text.
type WriteNumber<'a> = &'a dyn Fn(&Num, &mut String) -> Result<()>;

impl Notation {
    /// Appends `value` to `out`. On passing the limit it fails, leaving what it had written.
    pub fn write(&self, value: &Value, out: &mut String, cx: &Context) -> Result<()> {
        let grouping = self.style.separators.then_some((',', 3));
        let lay_out =
            |it: Numeral| if it.is_negative { "-" } else { "" }.to_owned() + &it.unsigned(grouping);
        self.write_with(value, out, cx, &|number, out| match self.fixed_places() {
            None => number.write(out, &self.style, &cx.budget),
            Some(_) => places::write_parts(number, out, cx, |part| self.numeral(part, cx), lay_out),
        })
    }

    /// How `value` is written as text for a script to work on. An exact integer keeps every digit.
    pub fn for_text(&self, value: &Value) -> Notation {
        let is_long = matches!(value, Value::Big(number) if number.inner.is_integer());
        let format = if is_long && self.style.format == Format::Auto {
            Format::Decimal
        } else {
            self.style.format
        };
        Notation { style: Style { format, ..self.style }, ..*self }
    }

    /// The places that numbers show. Fractions, words and other bases have none.
    pub fn fixed_places(&self) -> Option<u32> {
        let is_decimal = !matches!(self.style.format, Format::Fraction | Format::Words);
        self.places.filter(|_| is_decimal && self.style.base == 10)
    }

    /// A real number as it prints.
    pub fn numeral(&self, x: &Num, cx: &Context) -> Result<Numeral> {
        let Some(places) = self.fixed_places().filter(|_| x.is_finite()) else {
            return Numeral::printed(x, &self.style, cx);
        };
        match self.style.format {
            Format::E => places::scientific(x, places as usize, cx),
            Format::Scientific => places::scientific(x, places as usize, cx)
                .map(|it| Numeral { suffix: it.suffix.replace('e', " × 10 ^ "), ..it }),
            _ => places::fixed(x, places as usize, 0, cx),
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
            Value::List(list) => self.write_list(list, out, budget, number)?,
            Value::Text(text) => out.push_str(within_limit(text.as_str(), budget)?),
            other => self.write_element(other, out, budget, number)?,
        }
        check_length(out, budget)
    }

    fn write_list(
        &self,
        root: &Rc<List>,
        out: &mut String,
        budget: &Budget,
        number: WriteNumber,
    ) -> Result<()> {
        let mut open = vec![(Rc::clone(root), 0)];
        let mut inner_lists_open: HashSet<*const List> = HashSet::new();
        out.push('[');
        while let Some((list, next)) = open.last_mut() {
            budget.charge(ELEMENT_WORK)?;
            check_length(out, budget)?;
            let Some(item) = list.get(*next) else {
                inner_lists_open.remove(&Rc::as_ptr(list));
                open.pop();
                out.push(']');
                continue;
            };
            if *next > 0 {
                out.push_str(", ");
            }
            *next += 1;
            match item {
                Value::List(inner)
                    if !Rc::ptr_eq(&inner, root) && inner_lists_open.insert(Rc::as_ptr(&inner)) =>
                {
                    open.push((inner, 0));
                    out.push('[');
                }
                other => self.write_element(&other, out, budget, number)?,
            }
        }
        Ok(())
    }

    /// Writes anything but a list. A list gets here only when it contains itself.
    fn write_element(
        &self,
        value: &Value,
        out: &mut String,
        budget: &Budget,
        number: WriteNumber,
    ) -> Result<()> {
        match value {
            Value::Int(_) | Value::Float(_) | Value::Ratio(_) | Value::Real(_) | Value::Big(_) => {
                value.as_number().map_or(Ok(()), |it| number(&it, out))?;
            }
            Value::Quantity(quantity) => {
                let mut text = String::new();
                number(&quantity.inner.number, &mut text)?;
                out.push_str(&quantity.inner.after(&text));
            }
            Value::True => out.push_str(self.vocabulary.truth),
            Value::False => out.push_str(self.vocabulary.falsehood),
            Value::Unit | Value::Unset => out.push_str("()"),
            Value::Text(text) => write_quoted(within_limit(text.as_str(), budget)?, out),
            Value::Range(range) => {
                range.inner.start.write(out, &self.style, budget)?;
                out.push_str(if range.inner.inclusive { "..=" } else { ".." });
                range.inner.end.write(out, &self.style, budget)?;
            }
            Value::Native(native) => out.extend(["<builtin function: ", &native.name, ">"]),
            Value::Closure(closure) => match &*closure.function().name {
                "" => out.push_str("<function>"),
                name => out.extend(["<function: ", name, ">"]),
            },
            Value::List(_) => out.push_str("[...]"),
        }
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

fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            other => out.push(other),
        }
    }
    out.push('"');
}
