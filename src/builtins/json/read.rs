//! `from_json(text)`.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::builtins::Call;
use crate::error::{Error, ErrorKind, Result, Warning, WarningKind};
use crate::number::Num;
use crate::value::heap::Held;
use crate::value::{List, Map, Run, Value};

/// The work of reading one value, apart from its characters.
const VALUE_WORK: u64 = 120;

/// So many shapes of object are remembered, each of up to so many keys.
const SHAPES: usize = 1024;
const SHAPE_KEYS: usize = 128;

/// An array or an object that has not ended. Its items are the reader's `values` from `start` on.
#[derive(Clone, Copy)]
struct Open {
    start: usize,
    closer: char,
}

struct Reader<'a> {
    run: &'a Run<'a>,
    text: &'a str,
    rest: &'a str,
    open: Vec<Open>,
    values: Vec<Value>,
    /// The keys of the open objects.
    names: Vec<Cow<'a, str>>,
    /// The first object with these keys, which later ones share.
    shapes: HashMap<Vec<Cow<'a, str>>, Map>,
    /// The memory of the three stacks, and of the copies that undid escapes in keys.
    stacks: Held,
    copies: Held,
}

pub(in crate::builtins) fn read(call: &Call) -> Result<Value> {
    let text = call.text(0)?;
    call.cx().budget.charge(text.len() as u64 * 4)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let (open, values, names, shapes, stacks, copies) = Default::default();
    Reader { run: call.run, text, rest: text, open, values, names, shapes, stacks, copies }.all()
}

impl<'a> Reader<'a> {
    fn all(mut self) -> Result<Value> {
        loop {
            self.pay()?;
            let Some(mut value) = self.begin()? else { continue };
            loop {
                let Some(&open) = self.open.last() else {
                    self.skip_space();
                    return if self.rest.is_empty() {
                        Ok(value)
                    } else {
                        Err(self.expected("the end"))
                    };
                };
                self.values.push(value);
                if self.takes(',') {
                    self.key_for(open)?;
                    break;
                } else if !self.takes(open.closer) {
                    return Err(self.expected(&format!("`,` or `{}`", open.closer)));
                }
                self.pay()?;
                self.open.pop();
                value = self.close(open)?;
            }
        }
    }

    /// Charges for one value, and asks for room for the stacks to double.
    fn pay(&self) -> Result<()> {
        let bytes = self.open.capacity() * size_of::<Open>()
            + self.values.capacity() * size_of::<Value>()
            + self.names.capacity() * size_of::<Cow<str>>();
        if bytes > self.stacks.bytes() {
            self.stacks.resize(bytes);
            self.run.heap.allow(bytes)?;
        }
        self.run.cx.budget.charge(VALUE_WORK)
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
    }

    fn takes(&mut self, symbol: char) -> bool {
        self.skip_space();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    /// Reads a whole value, or else opens an array or an object that has items.
    fn begin(&mut self) -> Result<Option<Value>> {
        for (opener, closer) in [('[', ']'), ('{', '}')] {
            if self.takes(opener) {
                let open = Open { start: self.values.len(), closer };
                if self.takes(closer) {
                    return self.close(open).map(Some);
                }
                self.open.push(open);
                return self.key_for(open).map(|()| None);
            }
        }
        if self.takes('"') {
            let text = self.string()?;
            self.run.heap.allow(text.len())?;
            return self.run.text(text).map(Some);
        }
        for (word, value) in
            [("true", Value::True), ("false", Value::False), ("null", Value::Nothing)]
        {
            if let Some(rest) = self.rest.strip_prefix(word) {
                self.rest = rest;
                return Ok(Some(value));
            }
        }
        self.number().map(Some)
    }

    /// Reads the key that comes before a value in an object.
    fn key_for(&mut self, open: Open) -> Result<()> {
        if open.closer == ']' {
            return Ok(());
        } else if !self.takes('"') {
            return Err(self.expected("a key in double quotes"));
        }
        let name = self.string()?;
        if let Cow::Owned(copy) = &name {
            self.copies.resize(self.copies.bytes() + copy.capacity());
        }
        self.names.push(name);
        if self.takes(':') { Ok(()) } else { Err(self.expected("`:`")) }
    }

    fn close(&mut self, open: Open) -> Result<Value> {
        let (run, values) = (self.run, self.values.drain(open.start..));
        if open.closer == ']' {
            return List::collect(values, run);
        }
        let first_name = self.names.len() - values.len();
        if let Some(like) = self.shapes.get(&self.names[first_name..]) {
            self.names.truncate(first_name);
            return like.with_values(values, run).map(Value::Map);
        }
        let (names, map) = (self.names.split_off(first_name), Map::empty(run)?);
        for (name, value) in names.iter().zip(values) {
            run.cx.budget.charge(2 * VALUE_WORK)?;
            run.heap.allow(name.len())?;
            let before = map.len();
            map.set(&run.text(&**name)?, value, run)?;
            if map.len() == before {
                run.cx.budget.warn(|| {
                    Warning::new(WarningKind::Argument, "an object in this JSON repeats a key")
                        .with_help(format!("the last value for {:?} is kept", start_of(name)))
                });
            }
        }
        if map.len() == names.len() && names.len() <= SHAPE_KEYS && self.shapes.len() < SHAPES {
            self.shapes.insert(names, map.clone());
        }
        Ok(Value::Map(map))
    }

    /// Reads on from an opening quote.
    fn string(&mut self) -> Result<Cow<'a, str>> {
        let mut copy = String::new();
        loop {
            let is_special = |byte| matches!(byte, b'"' | b'\\' | ..b' ');
            let end = self.rest.bytes().position(is_special).unwrap_or(self.rest.len());
            let (plain, rest) = self.rest.split_at(end);
            self.rest = rest;
            let closed = rest.strip_prefix('"').inspect(|rest| self.rest = rest);
            if closed.is_some() && copy.is_empty() {
                return Ok(Cow::Borrowed(plain));
            }
            self.run.cx.budget.charge(30)?;
            self.run.heap.allow(2 * (copy.len() + plain.len()))?;
            copy.push_str(plain);
            if closed.is_some() {
                return Ok(Cow::Owned(copy));
            } else if !rest.starts_with('\\') {
                let help =
                    "end the text with `\"`; a new line in it is written `\\n`, and a tab `\\t`";
                return Err(self.expected("a closing `\"`").with_help(help));
            }
            copy.push(self.escape()?);
        }
    }

    fn escape(&mut self) -> Result<char> {
        let rest = self.rest;
        let unit = |at: usize| {
            let digits = rest.get(at..at + 6)?.strip_prefix("\\u")?;
            u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
        };
        let simple = rest[1..].chars().next().and_then(|letter| "\"\\/bfnrt".find(letter));
        let (character, length) = match simple {
            Some(at) => (char::from(b"\"\\/\x08\x0c\n\r\t"[at]), 2),
            None => match char::decode_utf16([0, 6].into_iter().map_while(unit)).next() {
                Some(Ok(character)) => (character, 6 * character.len_utf16()),
                Some(Err(_)) => {
                    let help =
                        "a character above `\\uffff` takes two escapes, as in `\\ud83d\\ude00`";
                    return Err(self.expected("a whole character").with_help(help));
                }
                None => {
                    let help = "write a backslash as `\\\\`; the others are `\\\"`, `\\/`, `\\b`, `\\f`, `\\n`, `\\r`, `\\t` and `\\u20ac`";
                    return Err(self.expected("an escape").with_help(help));
                }
            },
        };
        self.rest = &rest[length..];
        Ok(character)
    }

    fn number(&mut self) -> Result<Value> {
        let start = self.rest;
        let is_negative = self.sign(&['-']);
        if !self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            self.rest = start;
            return Err(self.expected("a value"));
        }
        let whole = self.digits()?;
        if whole.len() > 1 && whole.starts_with('0') {
            self.rest = start;
            let help = "drop the leading zeros, or put a code in quotes";
            return Err(self.expected("a number with no leading 0").with_help(help));
        }
        let (mut fraction, mut exponent) = ("", 0);
        if let Some(rest) = self.rest.strip_prefix('.') {
            self.rest = rest;
            fraction = self.digits()?;
        }
        if let Some(rest) = self.rest.strip_prefix(['e', 'E']) {
            self.rest = rest;
            let sign = if self.sign(&['-', '+']) { -1 } else { 1 };
            exponent = sign * self.digits()?.parse().unwrap_or(i64::MAX);
        }
        let cx = &self.run.cx;
        self.run.heap.allow(whole.len() + fraction.len())?;
        let digits: Vec<u8> = whole.bytes().chain(fraction.bytes()).map(|it| it - b'0').collect();
        let size =
            Num::from_literal(&digits, 10, exponent.saturating_sub(fraction.len() as i64), cx)?;
        self.run.number(if is_negative { size.neg(cx)? } else { size })
    }

    /// Passes one of these signs, and says whether it was a minus.
    fn sign(&mut self, signs: &[char]) -> bool {
        let is_minus = self.rest.starts_with('-');
        self.rest = self.rest.strip_prefix(signs).unwrap_or(self.rest);
        is_minus
    }

    fn digits(&mut self) -> Result<&'a str> {
        let count = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        if count == 0 { Err(self.expected("a digit")) } else { Ok(digits) }
    }

    /// The error for what the reader has reached.
    #[cold]
    fn expected(&self, what: &str) -> Error {
        let (before, rest) = (&self.text[..self.text.len() - self.rest.len()], self.rest);
        let line = before.bytes().filter(|byte| *byte == b'\n').count() + 1;
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        let found = match rest {
            "" => "the text ends".to_owned(),
            _ => format!(
                "found `{}`",
                start_of(rest).replace('\n', "\\n").replace(char::is_control, " ")
            ),
        };
        let starts = |words: &[&str]| words.iter().any(|word| rest.starts_with(word));
        let help = match () {
            () if self.text.trim().is_empty() => "the text is empty; JSON's empty value is `null`",
            () if rest.is_empty() => "it may have been cut short",
            () if starts(&["]", "}"]) && before.trim_end().ends_with(',') => {
                "JSON has no comma after the last item"
            }
            () if starts(&["'", "“", "‘"]) => "JSON puts text in straight double quotes",
            () if starts(&["//", "/*", "#"]) => "JSON has no comments",
            () if starts(&["NaN", "Infinity", "-Infinity"]) => {
                "JSON has only finite numbers; `null` marks a gap"
            }
            () if self.open.is_empty() && what == "the end" && before.trim_end() != before => {
                "for a value on each line, write `from_json(split(trim(text), \"\\n\"))`"
            }
            () => {
                "JSON looks like `{\"name\": \"tea\", \"sizes\": [1, 0.5], \"hot\": true, \"note\": null}`"
            }
        };
        let message =
            format!("bad JSON at line {line}, column {column}: expected {what}, but {found}");
        Error::new(ErrorKind::Domain, message).about_operand(0, "this is not JSON").with_help(help)
    }
}

fn start_of(text: &str) -> &str {
    &text[..text.floor_char_boundary(20)]
}
