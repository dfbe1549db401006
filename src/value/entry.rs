//! Bringing the host's values into a run, and saying where in one a fault lies.

use std::collections::HashSet;
use std::rc::Rc;

use super::copy::INNER_LIST_WORK;
use super::kinds::list::ELEMENT_WORK;
use super::{Contents, List, Run, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::memory;
use crate::number::Num;
use crate::syntax;

/// Nothing here recurses further than this.
const DEEPEST: usize = 128;

impl Value {
    /// Like [`adapted`](Value::adapted), but copies nothing if no one else holds a list in it. It
    /// adds to `kept` the bytes of what it has not copied.
    #[inline(always)]
    pub fn into_adapted(mut self, run: &Run, kept: &mut usize) -> Result<Value> {
        let mut bytes = 0;
        match self.adapt_in_place(run, &mut bytes, 0) {
            Ok(true) => *kept += bytes,
            Ok(false) => return self.adapted(run),
            Err(error) => return Err(self.locate(error)),
        }
        Ok(self)
    }

    /// Gives `false`, with the work half done, on meeting a list that must be copied.
    #[inline(always)]
    fn adapt_in_place(&mut self, run: &Run, bytes: &mut usize, depth: usize) -> Result<bool> {
        match self {
            Value::Int(_) | Value::False | Value::True | Value::Nothing => {}
            Value::Float(x) => {
                let number = Num::from_f64(x.get(), &run.cx)?;
                self.set(Value::number(number));
                if self.is_on_heap() {
                    run.heap.allow(0)?;
                }
            }
            Value::Text(_) => *bytes += self.allocation().map_or(0, |it| it.bytes),
            _ => return self.adapt_other(run, bytes, depth),
        }
        Ok(true)
    }

    fn adapt_other(&mut self, run: &Run, bytes: &mut usize, depth: usize) -> Result<bool> {
        let Contents::Items(list, _) = self.contents() else {
            match self.adapted_leaf(run)? {
                Some(adapted) => *self = adapted,
                None => *bytes += self.allocation().map_or(0, |it| it.bytes / it.references),
            }
            return Ok(true);
        };
        if Rc::strong_count(list) > 1 || Rc::weak_count(list) > 0 || depth == DEEPEST {
            return Ok(false);
        }
        let inner_work = if depth > 0 { INNER_LIST_WORK } else { 0 };
        run.cx.budget.charge(inner_work + list.len() as u64 * ELEMENT_WORK)?;
        *bytes += list.held.bytes();
        list.epoch.set(memory::epoch());
        for item in list.items.borrow_mut().iter_mut() {
            if !item.adapt_in_place(run, bytes, depth + 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds to the error for NaN or an infinity where in this value it is.
    #[cold]
    pub(super) fn locate(&self, error: Error) -> Error {
        let is_of_float = error.kind() == ErrorKind::Conversion;
        match is_of_float.then(|| self.path_to_bad_float(&mut HashSet::new(), 0)).flatten() {
            Some(path) => at_path(error, &path),
            None => error,
        }
    }

    fn path_to_bad_float(&self, seen: &mut HashSet<*const List>, depth: usize) -> Option<String> {
        if self.items_address().is_some_and(|address| depth == DEEPEST || !seen.insert(address)) {
            return None;
        }
        let inside = |(key, item): (Value, Value)| {
            item.path_to_bad_float(seen, depth + 1).map(|rest| key.as_step() + &rest)
        };
        match self {
            Value::Float(x) if !x.get().is_finite() => Some(String::new()),
            Value::List(list) => {
                (0..).map(Value::Int).zip(list.items().iter().cloned()).find_map(inside)
            }
            Value::Map(map) => map.entries().find_map(inside),
            _ => None,
        }
    }

    /// A key or an index as a path has it: `.price`, `[2]` or `["unit price"]`.
    pub fn as_step(&self) -> String {
        match self.as_text().map(|text| &text[..text.floor_char_boundary(64)]) {
            Some(name) if syntax::is_name(name) => format!(".{name}"),
            Some(text) => format!("[{text:?}]"),
            None => format!("[{}]", self.brief()),
        }
    }
}

/// Puts a path of [steps](Value::as_step) before an error's message.
pub(crate) fn at_path(error: Error, path: &str) -> Error {
    if path.is_empty() {
        return error;
    }
    let path = path.trim_start_matches('.');
    let (shown, rest) = path.split_at(path.floor_char_boundary(200));
    let message = format!("at `{shown}{}`: {error}", if rest.is_empty() { "" } else { "…" });
    error.with_message(message)
}
