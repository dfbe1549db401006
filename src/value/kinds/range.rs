//! Ranges.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Allocation, Contents, Counted, Kind};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Context, Num, Rounding};
use crate::value::display::Writer;
use crate::value::operators::Comparison;
use crate::value::{Run, Value};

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
    pub fn item(&self, index: i64, run: &Run) -> Result<Option<Value>> {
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

impl Kind for Rc<Counted<Range>> {
    const NAME: &str = "a range";

    fn allocation(&self) -> Option<Allocation> {
        Allocation::of(self, &self.held)
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Numbers(&self.inner.start, Some(&self.inner.end))
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        let (Range { start, end, inclusive }, style) = (&self.inner, &out.notation.style);
        start.write(out.text, style, out.budget)?;
        out.text.push_str(if *inclusive { "..=" } else { ".." });
        end.write(out.text, style, out.budget).map(|()| None)
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        let Value::Range(other) = other else { return Ok(None) };
        let (left, right) = (&self.inner, &other.inner);
        Ok(Some(
            left.inclusive == right.inclusive
                && comparison.numbers(&left.start, &right.start)?
                && comparison.numbers(&left.end, &right.end)?,
        ))
    }

    fn adapted(&self, run: &Run) -> Result<Option<Value>> {
        let (Range { start, end, inclusive }, cx) = (&self.inner, &run.cx);
        let (start, end) = (run.number(start.adapt(cx)?)?, run.number(end.adapt(cx)?)?);
        Range::between(&start, &end, *inclusive, run).map(Some)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}
