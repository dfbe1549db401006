//! Making text, and taking it apart.

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::{Builtin, Call, template};
use crate::error::{ErrorKind, Result};
use crate::number::Num;
use crate::syntax;
use crate::value::{List, Value};

/// The work of parsing one byte.
const PARSING_WORK: u64 = 300;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("format(template, values...)", template::format)
        .units(Takes)
        .doc(
            "The template with a value in place of each `{}`. A field such as `{:>8,.2}` sets the layout.",
            "format(\"{:,.2} is {:.1%} more\", 163220.1, 1 / 8)",
            "163,220.10 is 12.5% more",
        ),
    Builtin::on_values("number(text)", number)
        .maps_lists()
        .doc(
            "The number that the text spells, as one literal with or without a sign.",
            "number(\"19.99\") * 3",
            "59.97",
        ),
    Builtin::on_values("split(text, separator?)", split)
        .doc(
            "The pieces between the separators, or else the words. With `\"\"` it gives the characters.",
            "split(\"a,b\", \",\")",
            "[\"a\", \"b\"]",
        ),
    Builtin::on_values("join(a, separator = \"\")", join)
        .doc(
            "The items as one text, with the separator between them.",
            "join(1..=3, \"-\")",
            "1-2-3",
        ),
];

fn number(call: &Call) -> Result<Value> {
    let (given, cx) = (call.text(0)?, call.cx());
    cx.budget.charge(given.len() as u64 * PARSING_WORK)?;
    // What `str` writes reads back.
    let text = given.trim().replace(" × 10 ^ ", "e");
    let refuse = || {
        let quote = format!("{:?}", &given[..given.floor_char_boundary(40)]);
        call.refuse(ErrorKind::Domain, 0, "the text of one number", &quote)
            .with_help("it reads `12`, `-0.5`, `1_000`, `2.5e-3` or `0xff`, and works nothing out")
    };
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(&text);
    let literal = syntax::number_literal(unsigned).ok_or_else(refuse)?;
    let size = Num::from_literal(&literal.digits, literal.radix, literal.exponent, cx)?;
    call.run.number(if text.starts_with(['-', '−']) { size.neg(cx)? } else { size })
}

fn split(call: &Call) -> Result<Value> {
    let text = call.text(0)?;
    let separator = call.is_given(1).then(|| call.text(1)).transpose()?;
    call.cx().budget.charge(text.len() as u64 * 2)?;
    let pieces: &mut dyn Iterator<Item = &str> = match separator {
        None => &mut text.split_whitespace(),
        Some("") => &mut text.split_inclusive(|_| true),
        Some(separator) => &mut text.split(separator),
    };
    let list = List::with_capacity(0, call.run)?;
    for piece in pieces {
        call.cx().budget.step()?;
        list.fill(call.run.text(piece)?, call.run)?;
    }
    Ok(Value::List(list))
}

fn join(call: &Call) -> Result<Value> {
    let items = call.items(0)?;
    let separator = if call.is_given(1) { call.text(1)? } else { "" };
    let (mut text, mut is_first) = (String::new(), true);
    call.go_through(items, |item| {
        if !std::mem::take(&mut is_first) {
            call.cx().budget.charge(separator.len() as u64)?;
            text.push_str(separator);
        }
        call.run.notation.for_text(&item).write(&item, &mut text, call.cx())?;
        call.run.heap.allow(text.len())
    })?;
    call.run.text(text)
}
