//! `json(value)`.

use std::collections::HashSet;
use std::fmt::Write;

use crate::builtins::Call;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Format, Num, Numeral};
use crate::value::{Items, Map, Value};

/// The work of writing one item, apart from its characters.
const ITEM_WORK: u64 = 100;

/// The memory that it takes to remember one open list or map.
const LEVEL_BYTES: usize = 128;

/// A list, a range or a map that is being written.
struct Open {
    container: Value,
    /// The index of its next item, or the place of its next key.
    next: usize,
}

struct Writer<'a> {
    call: &'a Call<'a>,
    text: String,
    open: Vec<Open>,
    /// The addresses of the lists and maps among those.
    addresses: HashSet<usize>,
}

pub(in crate::builtins) fn write(call: &Call) -> Result<Value> {
    let mut writer =
        Writer { call, text: String::new(), open: Vec::new(), addresses: HashSet::new() };
    writer.begin(&call.arguments[0])?;
    while let Some(open) = writer.open.pop() {
        call.cx().budget.charge(ITEM_WORK)?;
        call.run.heap.allow(2 * writer.text.len() + writer.open.len() * LEVEL_BYTES)?;
        writer.resume(open)?;
    }
    call.run.text(writer.text)
}

impl Writer<'_> {
    /// Writes a value, or opens it if it holds others.
    fn begin(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Text(text) => return self.quote(text.as_str()),
            Value::List(_) | Value::Range(_) => self.text.push('['),
            Value::Map(_) => self.text.push('{'),
            _ => return self.scalar(value).map(|text| self.text.push_str(&text)),
        }
        if value.items_address().is_some_and(|it| !self.addresses.insert(it.addr())) {
            let what = format!("{} that is inside itself", value.kind());
            return Err(refuse(&what, "store a name or an index in place of the link"));
        }
        self.open.push(Open { container: value.clone(), next: 0 });
        Ok(())
    }

    /// Begins the next item of a container, or closes it.
    fn resume(&mut self, Open { container, next }: Open) -> Result<()> {
        let found = match &container {
            Value::Map(map) => map
                .keys()
                .iter(next)
                .next()
                .map(|(place, key)| (place, Some(key.clone()), map.at(place))),
            _ => Items { source: &container, next: next as i64, most: i64::MAX }
                .next(self.call.run)?
                .map(|item| (next, None, item)),
        };
        let Some((place, key, item)) = found else {
            self.text.push(if matches!(container, Value::Map(_)) { '}' } else { ']' });
            container.items_address().map(|it| self.addresses.remove(&it.addr()));
            return Ok(());
        };
        self.text.push_str(if next == 0 { "" } else { "," });
        if let (Value::Map(map), Some(key)) = (&container, key) {
            self.key(&key, map)?;
        }
        self.open.push(Open { container, next: place + 1 });
        self.begin(&item)
    }

    /// JSON's keys are text, so another is spelled out, if that keeps it apart from the rest.
    fn key(&mut self, key: &Value, map: &Map) -> Result<()> {
        let help = "give the map text keys, or write its pairs with `json(list(m))`";
        let name = match (key, key.as_number()) {
            (Value::Text(text), _) => {
                return self.quote(text.as_str()).map(|()| self.text.push(':'));
            }
            (Value::List(_), _) => return Err(refuse("a key that is a list", help)),
            (_, Some(x)) if x.is_rational() => match x.decimal_places(self.call.cx())? {
                Some(places) => self.spell(&Numeral::fixed(&x, places, 0, self.call.cx())?)?,
                None => return Err(refuse("a key whose decimal does not end", help)),
            },
            (Value::Float(x), _) => x.get().to_string(),
            _ => self.scalar(key)?,
        };
        if map.get(&Value::text(&*name), self.call.run)?.is_some() {
            return Err(refuse("two keys that are the same as text", help));
        }
        self.quote(&name).map(|()| self.text.push(':'))
    }

    fn scalar(&self, value: &Value) -> Result<String> {
        match (value, value.as_number()) {
            (Value::Int(n), _) => Ok(n.to_string()),
            (_, Some(x)) if x.is_complex() => {
                Err(refuse("a complex number", "write its parts: `[re(z), im(z)]`"))
            }
            (_, Some(x)) if !x.is_finite() => {
                Err(refuse(&x.brief(), "write `()`, which is `null`, or text in its place"))
            }
            (_, Some(x)) => self.spell(&self.numeral(&x)?),
            (Value::Quantity(it), _) => {
                let help = format!("{}; `str(x)` keeps it, as text", it.inner.unit.how_to_drop());
                Err(refuse("a unit", &help))
            }
            (Value::Nothing, _) => Ok("null".to_owned()),
            _ => value.as_bool().map(|it| it.to_string()).ok_or_else(|| {
                refuse(value.kind(), "it holds numbers, text, booleans, `()`, lists and maps")
            }),
        }
    }

    fn numeral(&self, x: &Num) -> Result<Numeral> {
        let (cx, notation) = (self.call.cx(), &self.call.run.notation);
        let asked = notation.places.filter(|_| !x.is_integer()).map(|places| places as usize);
        match asked.or(x.decimal_places(cx)?) {
            Some(places) => Numeral::fixed(x, places, 0, cx),
            None => Numeral::of(x, &notation.style.plain(Format::Decimal), &cx.budget),
        }
    }

    fn spell(&self, numeral: &Numeral) -> Result<String> {
        let (mut text, budget) = (String::new(), &self.call.cx().budget);
        budget.charge(8 * ITEM_WORK)?;
        numeral.write(&mut text, budget).map(|()| text)
    }

    fn quote(&mut self, text: &str) -> Result<()> {
        self.call.cx().budget.charge(text.len() as u64 * 4)?;
        let escaped = text.bytes().filter(|byte| matches!(byte, ..b' ' | b'"' | b'\\')).count();
        self.call.cx().budget.charge(escaped as u64 * 40)?;
        let bytes = (self.text.len() + text.len()).saturating_add(escaped.saturating_mul(5));
        self.call.run.heap.allow(bytes.saturating_mul(2))?;
        self.text.push('"');
        for character in text.chars() {
            match character {
                '"' | '\\' => self.text.extend(['\\', character]),
                '\n' => self.text.push_str("\\n"),
                '\r' => self.text.push_str("\\r"),
                '\t' => self.text.push_str("\\t"),
                ..' ' => _ = write!(self.text, "\\u{:04x}", u32::from(character)),
                _ => self.text.push(character),
            }
        }
        self.text.push('"');
        Ok(())
    }
}

#[cold]
fn refuse(what: &str, help: &str) -> Error {
    Error::new(ErrorKind::Conversion, format!("JSON has no form for {what}"))
        .about_operand(0, "this is, or holds, one")
        .with_help(help)
}
