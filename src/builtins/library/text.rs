//! Making text, and taking it apart.

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::{Builtin, Call, json, template};
use crate::error::{ErrorKind, Result};
use crate::number::Num;
use crate::syntax;
use crate::value::{List, Value};

/// The work of parsing one byte.
const PARSING_WORK: u64 = 300;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("format(template, values...)", template::format)
        .kinds("text, any -> text")
        .units(Takes)
        .doc(
            "The template with a value in place of each `{}`. A field such as `{:>8,.2}` sets the layout.",
            "format(\"{:,.2} is {:.1%} more\", 163220.1, 1 / 8)",
            "163,220.10 is 12.5% more",
        ),
    Builtin::on_values("number(text)", number)
        .kinds("text -> number")
        .maps_lists()
        .doc(
            "The number that the text spells, as one literal with or without a sign.",
            "number(\"19.99\") * 3",
            "59.97",
        ),
    Builtin::on_values("split(text, separator?)", split)
        .kinds("text -> texts")
        .doc(
            "The pieces between the separators, or else the words. With `\"\"` it gives the characters.",
            "split(\"a,b\", \",\")",
            "[\"a\", \"b\"]",
        ),
    Builtin::on_values("join(a, separator = \"\")", join)
        .kinds("list, text -> text")
        .doc(
            "The items as one text, with the separator between them.",
            "join(1..=3, \"-\")",
            "1-2-3",
        ),
    Builtin::on_values("lower(text)", |call| recased(call, str::to_lowercase))
        .kinds("text -> text")
        .maps_lists()
        .doc("The text in lower case.", "lower(\"Rye\")", "rye"),
    Builtin::on_values("upper(text)", |call| recased(call, str::to_uppercase))
        .kinds("text -> text")
        .maps_lists()
        .doc("The text in capitals.", "upper(\"Rye\")", "RYE"),
    Builtin::on_values("trim(text)", trim)
        .kinds("text -> text")
        .maps_lists()
        .doc("The text without the white space at its ends.", "trim([\" a b \"])", "[\"a b\"]"),
    Builtin::on_values("replace(text, old, new)", replace)
        .kinds("text -> text")
        .maps_lists()
        .doc(
            "The text with `new` in place of each `old`.",
            "replace(\"1,200\", \",\", \"\")",
            "1200",
        ),
    Builtin::on_values("starts_with(text, part)", |call| has_end(call, |text, part| text.starts_with(part)))
        .kinds("text -> bool")
        .maps_lists()
        .doc(
            "Whether the text starts with that part.",
            "starts_with(\"2026-03-20\", \"2026-03\")",
            "true",
        ),
    Builtin::on_values("ends_with(text, part)", |call| has_end(call, |text, part| text.ends_with(part)))
        .kinds("text -> bool")
        .maps_lists()
        .doc(
            "Whether the text ends with that part.",
            "ends_with([\"a.csv\", \"b.txt\"], \".csv\")",
            "[true, false]",
        ),
    Builtin::on_values("ord(character)", ord)
        .kinds("text -> number")
        .maps_lists()
        .doc("The Unicode code point of one character.", "ord(\"A\")", "65"),
    Builtin::on_values("chr(code)", chr)
        .kinds("number -> text")
        .maps_lists()
        .doc("The character with that Unicode code point.", "chr(0x20ac)", "€"),
    Builtin::on_values("json(value)", json::write)
        .kinds("-> text")
        .units(Takes)
        .doc(
            "The value as JSON text. A decimal that ends is written in full, and any other number to the digits shown.",
            "json({share: 1 / 4, note: ()})",
            "{\"share\":0.25,\"note\":null}",
        ),
    Builtin::on_values("from_json(text)", json::read)
        .kinds("text -> any")
        .maps_lists()
        .doc(
            "The value that JSON text spells. Numbers are exact as they are written, an object is a map, and `null` is `()`.",
            "from_json(\"{\\\"price\\\": 19.99, \\\"note\\\": null}\")",
            "{price: 19.99, note: ()}",
        ),
];

fn recased(call: &Call, change: fn(&str) -> String) -> Result<Value> {
    let text = call.text(0)?;
    // Beyond ASCII each letter is looked up, and may become three.
    let (work, growth) = if text.is_ascii() { (1, 1) } else { (30, 3) };
    call.cx().budget.charge(text.len() as u64 * work)?;
    call.run.heap.allow(text.len().saturating_mul(growth))?;
    call.run.text(change(text))
}

fn trim(call: &Call) -> Result<Value> {
    let text = call.text(0)?;
    call.cx().budget.charge(text.len() as u64 * 2)?;
    call.run.heap.allow(text.len())?;
    call.run.text(text.trim())
}

fn replace(call: &Call) -> Result<Value> {
    let (text, old, new) = (call.text(0)?, call.text(1)?, call.text(2)?);
    let budget = &call.cx().budget;
    budget.charge((text.len() + old.len()) as u64 * 4)?;
    let count = text.matches(old).try_fold(0, |count, _| budget.charge(40).map(|()| count + 1))?;
    let bytes = (text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len()));
    call.run.heap.allow(bytes)?;
    budget.charge(bytes as u64)?;
    let (mut result, mut pieces) = (String::with_capacity(bytes), text.split(old));
    result.extend(pieces.next());
    pieces.for_each(|piece| result.extend([new, piece]));
    call.run.text(result)
}

fn has_end(call: &Call, test: fn(&str, &str) -> bool) -> Result<Value> {
    let (text, part) = (call.text(0)?, call.text(1)?);
    call.cx().budget.charge(part.len() as u64 / 8)?;
    Ok(Value::bool(test(text, part)))
}

fn ord(call: &Call) -> Result<Value> {
    let mut characters = call.text(0)?.chars();
    let given = match (characters.next(), characters.next()) {
        (Some(only), None) => return Ok(Value::Int(u32::from(only).into())),
        (None, _) => "empty text",
        _ => "longer text",
    };
    Err(call
        .refuse(ErrorKind::Domain, 0, "one character", given)
        .with_help("`ord(list(text))` gives the code point of each character"))
}

fn chr(call: &Call) -> Result<Value> {
    let code = if let Num::Int(code) = call.integer(0)? { u32::try_from(code).ok() } else { None };
    let character = code.and_then(char::from_u32).ok_or_else(|| {
        call.wrong_number(0, "a code point from 0 to 0x10ffff, outside 0xd800 to 0xdfff,")
    })?;
    call.run.text(character.to_string())
}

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
