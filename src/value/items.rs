//! Ranges, and going through the items of a range or a list.

use std::cmp::Ordering;

use super::{Counted, Run, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Context, Num, Rounding};

/// Steps of one from `start`.
pub(crate) struct Range {
    pub start: Num,
    pub end: Num,
    pub inclusive: bool,
}

impl Range {
    pub fn between(start: &Value, end: &Value, inclusive: bool, run: &Run) -> Result<Value> {
        let bound = |value: &Value, position: usize| match value.as_number() {
            Some(number) if !number.is_complex() => Ok(number.into_owned()),
            _ => Err(Error::new(
                ErrorKind::Type,
                format!("a range needs real numbers, not {}", value.brief()),
            )
            .about_operand(position, format!("this is {}", value.brief()))),
        };
        let range = Range { start: bound(start, 0)?, end: bound(end, 1)?, inclusive };
        run.cx.budget.charge(range.heap_bytes() as u64 / 8)?;
        run.heap.allow(range.heap_bytes())?;
        Ok(range.into_value())
    }

    pub fn into_value(self) -> Value {
        let bytes = self.heap_bytes();
        Value::Range(Counted::new(self, bytes))
    }

    /// The bounds of a loop over machine integers, which can run without allocating a range.
    #[inline(always)]
    pub fn counted(start: &Value, end: &Value, inclusive: bool) -> Option<std::ops::Range<i64>> {
        let (Value::Int(start), Value::Int(end)) = (start, end) else { return None };
        Some(*start..end.checked_add(inclusive.into())?)
    }

    /// The number of its items.
    pub fn length(&self, cx: &Context) -> Result<Num> {
        let width = self.end.sub(&self.start, cx)?;
        if width.compare(&Num::Int(0), cx)?.is_none_or(Ordering::is_lt) {
            return Ok(Num::Int(0));
        }
        if self.inclusive {
            width.round(Rounding::Floor, cx)?.add(&Num::Int(1), cx)
        } else {
            width.round(Rounding::Ceil, cx)
        }
    }

    fn heap_bytes(&self) -> usize {
        self.start.heap_bytes() + self.end.heap_bytes()
    }

    #[inline(always)]
    fn item(&self, index: i64, run: &Run) -> Result<Option<Value>> {
        if let (Num::Int(start), Num::Int(end)) = (&self.start, &self.end) {
            let item =
                start.checked_add(index).filter(|item| item < end || self.inclusive && item == end);
            return Ok(item.map(Value::Int));
        }
        self.any_item(index, run)
    }

    #[inline(never)]
    fn any_item(&self, index: i64, run: &Run) -> Result<Option<Value>> {
        let item = self.start.add(&Num::Int(index), &run.cx)?;
        match item.compare(&self.end, &run.cx)? {
            Some(Ordering::Less) => run.number(item).map(Some),
            Some(Ordering::Equal) if self.inclusive => run.number(item).map(Some),
            _ => Ok(None),
        }
    }
}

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
