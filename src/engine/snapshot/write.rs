//! From a session to its text.

use std::collections::{HashMap, VecDeque};
use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;

use super::words::{Choice, Output, check_length};
use crate::engine::Session;
use crate::engine::host::Host;
use crate::error::Result;
use crate::limits::WarningPolicy;
use crate::number::{Num, Style};
use crate::value::{Closure, Code, Map, Run, Value};

/// An inexact number is refined to so many digits beyond those shown, since the stored form loses
/// a few bits.
const SPARE_DIGITS: u32 = 5;

/// The work of writing one value, apart from its digits or its characters.
const VALUE_WORK: u64 = 60;

struct Writer<'a> {
    run: &'a Run<'a>,
    host: &'a Host,
    out: Output,
    /// How many objects were made, and the numbers of those that may come again, by address.
    objects: usize,
    known: HashMap<*const (), usize>,
    scripts: HashMap<*const Code, (usize, usize)>,
    definitions: HashMap<(usize, u32), usize>,
    /// The lists and the maps whose items are still to be written.
    unfilled: VecDeque<Value>,
}

pub(super) fn session(session: &Session) -> Result<String> {
    let (state, history) = (&session.state, &session.history);
    let (config, style) = (&state.engine.config, state.notation.style);
    let mut out = Output::default();
    out.word(config.language.name()).word(state.settings.arithmetic.name());
    out.word(style.digits).word(state.settings.degrees).word(style.format.name());
    out.optional(state.notation.places).word(style.base).word(style.separators);
    out.optional(state.random).word(history.had_units);
    out.texts(history.unread.iter().map(|name| &**name)).word(session.variables.len()).end_line();

    // A session grows over many inputs, so the steps of one are no measure for it.
    let silent = WarningPolicy::default();
    let memory = config.limits.memory_bytes.max(state.limits.memory_bytes);
    let run = &state.start_run(config.limits.steps(None).memory_bytes(memory), 0, &|_| {}, &silent);
    let (known, scripts, definitions, unfilled) = Default::default();
    let mut writer =
        Writer { run, host: &config.host, out, objects: 0, known, scripts, definitions, unfilled };
    let mut variables: Vec<_> = session.variables.iter().collect();
    variables.sort_unstable_by_key(|(name, _)| *name);
    for (name, value) in variables {
        writer.out.text(name);
        writer.value(value)?;
        writer.out.end_line();
    }
    while let Some(container) = writer.unfilled.pop_front() {
        match &container {
            Value::Map(map) => map.entries().try_for_each(|(_, item)| writer.value(&item))?,
            Value::List(list) => list.items().iter().try_for_each(|item| writer.value(item))?,
            _ => {}
        }
        writer.out.end_line();
    }
    Ok(writer.out.0)
}

impl Writer<'_> {
    /// Writes the functions that a value leads to, each after those that it captured, and then it.
    fn value(&mut self, value: &Value) -> Result<()> {
        let mut waiting = Vec::new();
        let mut next = self.unwritten(value);
        loop {
            waiting.extend(next.map(|closure| (closure, closure.captured().iter())));
            let Some((closure, captured)) = waiting.last_mut() else { return self.atom(value) };
            next = captured.find_map(|it| self.unwritten(it));
            if next.is_none() {
                self.function(closure)?;
                waiting.pop();
            }
        }
    }

    fn unwritten<'v>(&self, value: &'v Value) -> Option<&'v Rc<Closure>> {
        let Value::Closure(closure) = value else { return None };
        let is_new = !self.known.contains_key(&Rc::as_ptr(closure).cast());
        (is_new && self.name_in_library(closure).is_none()).then_some(closure)
    }

    fn name_in_library<'c>(&self, closure: &'c Closure) -> Option<&'c str> {
        let definition = self.host.definition(self.host.place_of(closure.name())?)?;
        std::ptr::eq(definition.function()?, closure.function()).then(|| closure.name())
    }

    fn function(&mut self, closure: &Rc<Closure>) -> Result<()> {
        let ((script, offset), function) =
            (self.script(&closure.instance.code), closure.function());
        let count = self.definitions.len();
        let definition = *self.definitions.entry((script, closure.index)).or_insert(count);
        if definition == count {
            let names = function.captures.iter().map(|it| &*function.slot_names[it.to as usize]);
            self.out.word("definition").word(script).word(function.span.start() - offset);
            self.out.word(function.span.end() - offset).texts(names);
        }
        self.out.word("function").word(definition);
        closure.captured().iter().try_for_each(|value| self.atom(value))?;
        self.made(Some(Rc::as_ptr(closure).cast()));
        self.run.cx.budget.charge(VALUE_WORK)
    }

    /// The number of a script, and where its text starts in its source.
    fn script(&mut self, code: &Arc<Code>) -> (usize, usize) {
        let count = self.scripts.len();
        *self.scripts.entry(Arc::as_ptr(code)).or_insert_with(|| {
            let source = &code.source;
            if let Some(it) =
                self.host.definitions().find(|it| Arc::ptr_eq(&it.resolved.code, code))
            {
                self.out.word("library").text(it.text());
                return (count, it.span.start());
            }
            self.out.word("script").text(source.name.as_deref().unwrap_or_default());
            self.out.text(&source.text).texts(code.variables.iter().map(|name| &**name));
            (count, 0)
        })
    }

    fn made(&mut self, address: Option<*const ()>) {
        self.known.extend(address.map(|address| (address, self.objects)));
        self.objects += 1;
    }

    /// A value that needs no function to be written first.
    fn atom(&mut self, value: &Value) -> Result<()> {
        let address = match value {
            Value::Closure(closure) => Some(Rc::as_ptr(closure).cast()),
            _ => value.shared_address(),
        };
        let budget = &self.run.cx.budget;
        budget.charge(VALUE_WORK)?;
        check_length(self.out.0.len(), &budget.limits)?;
        if let Some(object) = address.and_then(|address| self.known.get(&address).copied()) {
            return self.plain(format_args!("#{object}"));
        }
        let out = &mut self.out;
        match value {
            Value::Int(n) => return self.plain(n),
            Value::True => return self.plain(true),
            Value::False => return self.plain(false),
            Value::Nothing | Value::Keys(_) => return self.plain("nothing"),
            Value::Unset => return self.plain("unset"),
            Value::Float(_) | Value::Ratio(_) | Value::Real(_) | Value::BoxedNumber(_) => {
                let encoded = value.as_number().map(|x| number(&x, self.run)).transpose()?;
                out.word("number").optional(encoded)
            }
            Value::Text(text) => {
                budget.charge(text.len() as u64)?;
                out.word("text").text(text.as_str())
            }
            Value::Range(range) => {
                out.word("range").word(number(&range.inner.start, self.run)?);
                out.word(number(&range.inner.end, self.run)?).word(range.inner.inclusive)
            }
            Value::Quantity(quantity) => {
                let (unit, label) = (&quantity.inner.unit, quantity.inner.unit.label());
                out.word(if label.is_some() { "labelled" } else { "quantity" });
                out.word(number(&quantity.inner.number, self.run)?);
                out.text(&unit.unlabelled().to_string());
                match label {
                    Some((name, size)) => out.text(name).word(number(&size, self.run)?),
                    None => out,
                }
            }
            Value::Native(native) => {
                let origin = if native.builtin().is_some() { "builtin" } else { "host" };
                out.word(origin).text(&native.signature.name)
            }
            Value::Closure(closure) => out.word("host").text(closure.name()),
            Value::List(list) => out.word("list").word(list.len()),
            Value::Map(map) => self.keys(map)?,
        };
        self.unfilled.extend(value.items_address().map(|_| value.clone()));
        self.made(address);
        Ok(())
    }

    /// A word that makes no object.
    fn plain(&mut self, word: impl Display) -> Result<()> {
        self.out.word(word);
        Ok(())
    }

    fn keys(&mut self, map: &Map) -> Result<&mut Output> {
        let keys = map.keys();
        let address = std::ptr::from_ref(&*keys).cast();
        if let Some(first) = self.known.get(&address) {
            return Ok(self.out.word("like").word(first));
        }
        self.out.word("map").word(keys.len());
        keys.iter(0).try_for_each(|(_, key)| self.key(key))?;
        self.known.insert(address, self.objects);
        Ok(&mut self.out)
    }

    /// A key's lists are its own, and nest only so deep.
    fn key(&mut self, key: &Value) -> Result<()> {
        let Value::List(list) = key else { return self.atom(key) };
        self.out.word("tuple").word(list.len());
        list.items().iter().try_for_each(|item| self.key(item))
    }
}

/// A recipe is not stored, so this is the last chance to prove an inexact number's digits.
fn number(x: &Num, run: &Run) -> Result<String> {
    let (budget, style) = (&run.cx.budget, run.notation.style);
    x.settle(&Style { digits: style.digits + SPARE_DIGITS, ..Style::default() }, budget)?;
    budget.charge(x.heap_bytes() as u64 * 100)?;
    Ok(x.encode())
}
