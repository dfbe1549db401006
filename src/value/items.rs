//! Going through the items of a range or a list.

use super::{Run, Value};
use crate::error::{Error, ErrorKind, Result};

/// A pass over a range or a list. It sees changes to a list's elements, but not what is appended.
#[derive(Clone, Copy)]
pub(crate) struct Items<'a> {
    pub source: &'a Value,
    pub next: i64,
    /// The length that a list had at the start.
    pub most: i64,
}

impl<'a> Items<'a> {
    pub fn of(source: &'a Value) -> Option<Items<'a>> {
        let most = match source {
            Value::List(list) => list.len() as i64,
            Value::Range(_) => i64::MAX,
            _ => return None,
        };
        Some(Items { source, next: 0, most })
    }

    /// The items of a `for`, a `sum` or a `product`.
    pub fn of_loop(source: &'a Value) -> Result<Items<'a>> {
        Items::of(source).ok_or_else(|| {
            Error::new(
                ErrorKind::Type,
                format!("a loop runs over a range or a list, not {}", source.kind()),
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
            _ => Ok(None),
        }
    }
}
