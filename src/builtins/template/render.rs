//! Writing one value as its field asks.

use super::field::{Align, Field, Kind};
use crate::builtins::Call;
use crate::error::{ErrorKind, Limit, Result};
use crate::number::{Format, Num, Numeral, Style};
use crate::value::Value;

/// What Python's `f` and `%` show unless told.
const USUAL_PLACES: usize = 6;

/// Appends the argument at `position`.
pub(super) fn write(field: &Field, call: &Call, position: usize, out: &mut String) -> Result<()> {
    // A fill character takes up to four bytes.
    make_room(out.len().saturating_add(field.width.saturating_mul(4)), call)?;
    let value = &call.arguments[position];
    let is_for_numbers =
        !matches!(field.kind, Kind::Plain | Kind::Text) || field.separator.is_some();
    let mut text = String::new();
    match value {
        Value::Text(_) | Value::True | Value::False | Value::Nothing if is_for_numbers => {
            return Err(call.refuse(
                ErrorKind::Type,
                position,
                "a number for this field",
                value.kind(),
            ));
        }
        Value::Text(whole) => {
            text.extend(whole.as_str().chars().take(field.precision.unwrap_or(usize::MAX)))
        }
        _ => {
            let write_number = |number: &Num, out: &mut String| {
                number.write_parts(out, &call.cx().budget, |part| {
                    numeral(part, field, call, position)
                })
            };
            call.run.notation.write_with(value, &mut text, call.cx(), &write_number)?;
        }
    }
    make_room(out.len() + text.len(), call)?;
    call.cx().budget.charge((text.len() + field.width) as u64)?;
    let is_text = matches!(
        value,
        Value::Text(_) | Value::True | Value::False | Value::List(_) | Value::Map(_)
    );
    let gap = field.width.saturating_sub(text.chars().count());
    let before = match field.align.unwrap_or(if is_text { Align::Left } else { Align::Right }) {
        Align::Left => 0,
        Align::Centre => gap / 2,
        Align::Right => gap,
    };
    let fill = field.fill.unwrap_or(' ');
    out.extend(std::iter::repeat_n(fill, before));
    out.push_str(&text);
    out.extend(std::iter::repeat_n(fill, gap - before));
    Ok(())
}

fn make_room(bytes: usize, call: &Call) -> Result<()> {
    let limits = &call.cx().budget.limits;
    if bytes > limits.printed_bytes {
        return Err(limits.exceeded(Limit::Output));
    }
    call.run.heap.allow(bytes)
}

fn numeral(x: &Num, field: &Field, call: &Call, position: usize) -> Result<Numeral> {
    let (cx, notation) = (call.cx(), &call.run.notation);
    let styled = |format| Numeral::of(x, &notation.style.plain(format), &cx.budget);
    let fixed = |shift| Numeral::fixed(x, field.precision.unwrap_or(USUAL_PLACES), shift, cx);
    let mut numeral = match (field.kind, field.precision) {
        _ if !x.is_finite() => Numeral::of(x, &notation.style, &cx.budget)?,
        (Kind::Plain | Kind::Text, None) if field.separator.is_some() => styled(Format::Decimal)?,
        (Kind::Plain | Kind::Text, None) => {
            notation.for_text(&call.arguments[position]).numeral(x, cx)?
        }
        (Kind::Plain | Kind::Text | Kind::Fixed, _) => fixed(0)?,
        (Kind::Percent, _) => fixed(2)?,
        (Kind::Scientific, Some(places)) => Numeral::scientific(x, places, Format::E, cx)?,
        (Kind::Scientific, None) => styled(Format::E)?,
        (Kind::Integer { radix }, _) => {
            let refuse = || {
                call.refuse(ErrorKind::Domain, position, "an integer for this field", &x.brief())
            };
            let style = Style { base: radix, ..notation.style.plain(Format::Decimal) };
            Numeral::of(&x.to_integer(cx)?.ok_or_else(refuse)?, &style, &cx.budget)?
        }
    };
    let (prefix, group) = match field.kind {
        Kind::Integer { radix: 16 } => ("0x", 4),
        Kind::Integer { radix: 8 } => ("0o", 4),
        Kind::Integer { radix: 2 } => ("0b", 4),
        _ => ("", 3),
    };
    // Where the settings give another base or separators, they also rule out leading zeros.
    let is_plain = !prefix.is_empty() || numeral.prefix.is_empty() && numeral.grouping.is_none();
    numeral.width = if field.pads_with_zeros && is_plain { field.width } else { 0 };
    if !prefix.is_empty() {
        numeral.prefix = if field.names_radix { prefix } else { "" }.to_owned();
    }
    if field.kind == Kind::Percent && x.is_finite() {
        numeral.suffix.push('%');
    }
    numeral.grouping = field.separator.map(|separator| (separator, group)).or(numeral.grouping);
    (numeral.plus, numeral.is_upper_case) = (field.plus, field.is_upper_case);
    Ok(numeral)
}
