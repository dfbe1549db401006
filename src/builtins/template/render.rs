//! Writing one value as its field asks.

use super::field::{Align, Field, Kind};
use crate::builtins::Call;
use crate::error::{ErrorKind, Limit, Result};
use crate::number::{Context, Num, Style};
use crate::value::places::{self, Numeral};
use crate::value::{Notation, Value};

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
                let numeral = |part: &Num| numeral(part, field, call, position);
                places::write_parts(number, out, call.cx(), numeral, |numeral| {
                    signed(numeral, field)
                })
            };
            call.run.notation.write_with(value, &mut text, call.cx(), &write_number)?;
        }
    }
    make_room(out.len() + text.len(), call)?;
    call.cx().budget.charge((text.len() + field.width) as u64)?;
    let is_text = matches!(value, Value::Text(_) | Value::True | Value::False | Value::List(_));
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
    let fixed = |shift| places::fixed(x, field.precision.unwrap_or(USUAL_PLACES), shift, cx);
    let mut numeral = match (field.kind, field.precision) {
        _ if !x.is_finite() => Numeral::printed(x, &notation.style, cx)?,
        (Kind::Plain | Kind::Text, None) => {
            as_printed(x, field, &notation.for_text(&call.arguments[position]), cx)?
        }
        (Kind::Plain | Kind::Text | Kind::Fixed, _) => fixed(0)?,
        (Kind::Percent, _) => Numeral { suffix: "%".to_owned(), ..fixed(2)? },
        (Kind::Scientific, Some(places)) => places::scientific(x, places, cx)?,
        (Kind::Scientific, None) => {
            Numeral::printed(x, &places::e_style(notation.style.digits), cx)?
        }
        (Kind::Integer { radix }, _) => {
            let refuse = || {
                call.refuse(ErrorKind::Domain, position, "an integer for this field", &x.brief())
            };
            in_radix(&x.to_integer(cx)?.ok_or_else(refuse)?, radix, cx)?
        }
    };
    if field.is_upper_case {
        numeral.whole.make_ascii_uppercase();
        numeral.suffix.make_ascii_uppercase();
    }
    Ok(numeral)
}

fn as_printed(x: &Num, field: &Field, notation: &Notation, cx: &Context) -> Result<Numeral> {
    match field.separator {
        Some(_) => Numeral::printed(
            x,
            &Style { digits: notation.style.digits, ..places::decimal_style() },
            cx,
        ),
        None => notation.numeral(x, cx),
    }
}

fn in_radix(n: &Num, radix: u8, cx: &Context) -> Result<Numeral> {
    let Some(n) = n.to_bigint().filter(|_| radix != 10) else {
        return Numeral::printed(n, &places::decimal_style(), cx);
    };
    cx.budget.charge(n.bits())?;
    if n.bits() / u64::from(radix.ilog2()) > cx.budget.limits.printed_bytes as u64 {
        return Err(cx.budget.limits.exceeded(Limit::Output));
    }
    let whole = n.magnitude().to_str_radix(radix.into());
    Ok(Numeral { is_negative: n.sign() == num_bigint::Sign::Minus, whole, ..Numeral::default() })
}

/// The numeral with its sign, its leading zeros and its separators.
fn signed(mut numeral: Numeral, field: &Field) -> String {
    let mut text: String =
        if numeral.is_negative { Some('-') } else { field.plus }.into_iter().collect();
    let radix = if let Kind::Integer { radix } = field.kind { radix } else { 10 };
    text += match radix {
        16 if field.names_radix => "0x",
        8 if field.names_radix => "0o",
        2 if field.names_radix => "0b",
        _ => "",
    };
    let group = if radix == 10 { 3 } else { 4 };
    if field.pads_with_zeros && !numeral.whole.is_empty() {
        let room = field
            .width
            .saturating_sub(text.len() + numeral.fraction.len() + numeral.suffix.chars().count());
        let digits = if field.separator.is_some() {
            room - room.saturating_sub(1) / (group + 1)
        } else {
            room
        };
        numeral.whole.insert_str(0, &"0".repeat(digits.saturating_sub(numeral.whole.len())));
    }
    text + &numeral.unsigned(field.separator.map(|separator| (separator, group)))
}
