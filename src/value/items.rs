//! Going through the items of a range or a list, the characters of a text, or the pairs of a map.

use super::{List, Map, Run, Value};
use crate::error::{Error, ErrorKind, Result};

/// A pass over them. It sees changes to the values of a list or a map, but not what is added.
#[derive(Clone, Copy)]
pub(crate) struct Items<'a> {
    pub source: &'a Value,
    pub next: i64,
    /// The length that it had at the start. For a map, this and `next` are serials of its keys.
    pub most: i64,
}

impl<'a> Items<'a> {
    /// Those of a list or a range.
    pub fn of(source: &'a Value) -> Option<Items<'a>> {
        let most = match source {
            Value::List(list) => list.len() as i64,
            Value::Range(_) => i64::MAX,
            _ => return None,
        };
        Some(Items { source, next: 0, most })
    }

    /// Those of anything that a loop can go through.
    pub fn of_any(source: &'a Value) -> Option<Items<'a>> {
        let most = match source {
            Value::Text(text) => text.char_count(),
            Value::Map(map) => map.keys().serial(map.keys().places()),
            _ => return Items::of(source),
        };
        Some(Items { source, next: 0, most: most as i64 })
    }

    /// The items of a `for`, a `sum` or a `product`.
    pub fn of_loop(source: &'a Value) -> Result<Items<'a>> {
        Items::of_any(source).ok_or_else(|| {
            Error::new(
                ErrorKind::Type,
                format!("a loop runs over a range, a list, a map or text, not {}", source.kind()),
            )
            .about_operand(0, format!("this is {}", source.kind()))
            .with_help("`1..=n` counts from 1 to n, and `0..n` from 0 to n - 1")
        })
    }

    /// A lower bound on the number of items. It saturates at `usize::MAX`.
    pub fn min_len(&self) -> usize {
        match self.source {
            Value::Range(range) => {
                let [start, end] = [&range.inner.start, &range.inner.end]
                    .map(|bound| bound.to_f64().unwrap_or(0.0));
                let rounding = start.abs().max(end.abs()).min(f64::MAX) * f64::EPSILON * 2.0;
                (end - start - rounding) as usize
            }
            Value::Map(map) => map.len(),
            _ => self.most as usize,
        }
    }

    #[inline]
    pub fn next(&mut self, run: &Run) -> Result<Option<Value>> {
        let index = self.next;
        if index >= self.most {
            return Ok(None);
        }
        self.next += 1;
        match self.source {
            Value::List(list) => Ok(list.get(index as usize)),
            Value::Range(range) => range.inner.item(index, run),
            _ => self.next_otherwise(index as usize, run),
        }
    }

    /// A character, or a pair. It is apart, so that lists and ranges need no room on the stack.
    #[inline(never)]
    fn next_otherwise(&mut self, serial: usize, run: &Run) -> Result<Option<Value>> {
        let map = match self.source {
            Value::Text(text) => return text.slice(serial..serial + 1, run).map(Some),
            Value::Map(map) => map,
            _ => return Ok(None),
        };
        let keys = map.keys();
        let Some((place, key)) = keys.iter(keys.place_of(serial)).next() else { return Ok(None) };
        self.next = keys.serial(place) as i64 + 1;
        if self.next > self.most {
            return Ok(None);
        }
        List::collect([Map::key_for_script(key, run)?, map.at(place)].into_iter(), run).map(Some)
    }
}
