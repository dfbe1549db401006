//! Reading and writing `a[index]`: items, entries, characters, slices and masks.

use std::cell::Ref;
use std::mem;
use std::rc::Rc;

use super::operators::map_list;
use super::{List, Map, Range, Run, Text, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;

/// The fast path of [`index`]. It gives `None` if the full function is needed.
#[inline(always)]
pub(crate) fn quick_index(list: &Value, index: i64) -> Option<Value> {
    Some(items_of(list)?.get(position(index)?)?.duplicate())
}

/// [`quick_index`] twice, without cloning the row's `Rc`.
#[inline(always)]
pub(crate) fn quick_cell(rows: &Value, row: i64, column: i64) -> Option<Value> {
    quick_index(items_of(rows)?.get(position(row)?)?, column)
}

/// [`quick_index`], for an element that is a machine number or a boolean.
#[inline(always)]
pub(crate) fn quick_scalar(list: &Value, index: i64) -> Option<Value> {
    items_of(list)?.get(position(index)?)?.copy_inline()
}

#[inline(always)]
fn items_of(list: &Value) -> Option<Ref<'_, Vec<Value>>> {
    if let Value::List(list) = list { list.items.try_borrow().ok() } else { None }
}

/// A negative index becomes one that is past the end of any list.
#[inline(always)]
fn position(index: i64) -> Option<usize> {
    usize::try_from(index as u64).ok()
}

/// The fast path of [`index`] on a map.
#[inline(always)]
pub(crate) fn quick_entry(map: &Value, key: &Value, is_optional: bool) -> Option<Value> {
    let Value::Map(map) = map else { return None };
    map.quick_get(key)?.or(is_optional.then_some(Value::Nothing))
}

/// The fast path of [`store`] on a map.
#[inline(always)]
pub(crate) fn quick_store_entry(map: &Value, key: &Value, value: &Value, run: &Run) -> Option<()> {
    if let Value::Map(map) = map { map.quick_set(key, value, run) } else { None }
}

/// If it `is_optional`, a missing key gives `()`, and so does any index into `()`.
pub(crate) fn index(whole: &Value, index: &Value, is_optional: bool, run: &Run) -> Result<Value> {
    match (whole, index) {
        (Value::Map(table), Value::List(mask)) if is_row_mask(table, mask, run)? => {
            table.map_values(run, |column| self::index(column, index, false, run)).map(Value::Map)
        }
        (Value::Map(map), key) => match map.get(key, run).map_err(|error| about_key(error, key))? {
            Some(value) => Ok(value),
            None if is_optional => Ok(Value::Nothing),
            None => Err(map.missing(key).about_operand(1, "it has no such key")),
        },
        (Value::Nothing, _) if is_optional => Ok(Value::Nothing),
        (Value::Text(text), Value::Range(range)) => {
            text.slice(bounds(&range.inner, "a text", text.char_count(), run)?, run)
        }
        (Value::Text(text), _) => character(text, index, run),
        (Value::List(list), Value::Range(range)) => {
            let places = bounds(&range.inner, "a list", list.len(), run)?;
            List::collect(list.items()[places].iter().map(Value::duplicate), run)
        }
        (Value::List(list), Value::List(choice)) => select(list, choice, run),
        (Value::List(rows), Value::Text(_)) if holds_rows(rows) => {
            map_list(rows, run, |_, row| match row {
                Value::Nothing => Ok(Value::Nothing),
                _ => self::index(row, index, is_optional, run),
            })
        }
        (_, Value::Text(name)) if !matches!(whole, Value::List(_)) => Err(no_field(whole, name)),
        _ => {
            let (list, position) = locate(whole, index, run)?;
            Ok(list.items()[position].clone())
        }
    }
}

/// Whether a field may be asked of it, by its first item that is no gap.
fn holds_rows(list: &List) -> bool {
    let items = list.items();
    items
        .iter()
        .find(|item| !matches!(item, Value::Nothing))
        .is_none_or(|row| row.items_address().is_some())
}

fn is_row_mask(table: &Map, mask: &List, run: &Run) -> Result<bool> {
    if !mask.items().iter().all(|item| item.as_bool().is_some()) {
        return Ok(false);
    }
    // Only a map that starts with a list can take long to tell from a table.
    let is_long = table.entries().next().is_some_and(|(_, first)| matches!(first, Value::List(_)));
    run.cx.budget.charge((mask.len() + if is_long { 32 * table.len() } else { 0 }) as u64)?;
    Ok(table.rows().is_some_and(|rows| rows == 0 || mask.len() > 0))
}

fn about_key(error: Error, key: &Value) -> Error {
    match error.kind() {
        ErrorKind::Type => error.about_operand(1, format!("this is {}", key.brief())),
        _ => error,
    }
}

/// The items where a list of booleans is true, or those at a list of indices.
fn select(list: &Rc<List>, choice: &List, run: &Run) -> Result<Value> {
    if choice.get(0).is_none_or(|first| first.as_bool().is_none()) {
        let whole = Value::List(Rc::clone(list));
        return map_list(choice, run, |_, at| Ok(list.items()[locate(&whole, at, run)?.1].clone()))
            .map_err(|error| error.about_operand(1, "this list holds that index"));
    }
    if choice.len() != list.len() {
        let message = format!(
            "a mask of length {} cannot choose from a list of length {}",
            choice.len(),
            list.len()
        );
        return Err(Error::new(ErrorKind::Index, message)
            .about_operand(0, format!("length {}", list.len()))
            .about_operand(1, format!("length {}", choice.len()))
            .with_help("a mask has a boolean for each item, as in `a[a > 0]`"));
    }
    run.cx.budget.charge(list.len() as u64 * 8)?;
    let chosen = List::with_capacity(0, run)?;
    for (item, is_chosen) in list.items().iter().zip(choice.items().iter()) {
        let refuse = || {
            Error::new(ErrorKind::Type, format!("a mask holds booleans, not {}", is_chosen.kind()))
                .about_operand(1, format!("this holds {}", is_chosen.brief()))
        };
        if is_chosen.as_bool().ok_or_else(refuse)? {
            chosen.fill(item.duplicate(), run)?;
        }
    }
    Ok(Value::List(chosen))
}

/// The positions that a slice takes from `what`, which has this `length`.
fn bounds(range: &Range, what: &str, length: usize, run: &Run) -> Result<std::ops::Range<usize>> {
    let whole = |bound: &Num| whole_index(&Value::number(bound.clone()), run);
    let (start, end) = (whole(&range.start)?, whole(&range.end)?);
    let place = |bound: &Num, past: bool| match bound {
        Num::Int(at) => {
            usize::try_from(at.checked_add(past.into())?).ok().filter(|at| *at <= length)
        }
        _ => None,
    };
    let places = place(&start, false).zip(place(&end, range.inclusive));
    places.filter(|(start, end)| start <= end).map(|(start, end)| start..end).ok_or_else(|| {
        let slice = [start.brief(), end.brief()].join(if range.inclusive { "..=" } else { ".." });
        Error::new(
            ErrorKind::Index,
            format!("the slice {slice} is out of range for {what} of length {length}"),
        )
        .about_operand(1, format!("this is {slice}"))
        .with_help(format!("a slice goes upwards, within `0..{length}`"))
    })
}

/// The fast path of [`store`]. It changes nothing and gives `None` if the full function is needed.
#[inline(always)]
pub(crate) fn quick_store(list: &Value, index: i64, value: &Value, run: &Run) -> Option<()> {
    let Value::List(list) = list else { return None };
    if run.heap.must_log(list) {
        return None;
    }
    let mut items = list.items.try_borrow_mut().ok()?;
    let element = items.get_mut(position(index)?)?;
    if element.is_on_heap() {
        return None;
    }
    mem::forget(mem::replace(element, value.copy_inline()?));
    Some(())
}

pub(crate) fn store(list: &Value, index: &Value, value: &Value, run: &Run) -> Result<()> {
    match (list, index) {
        (Value::Map(table), Value::List(mask))
            if mask.len() > 0 && is_row_mask(table, mask, run)? =>
        {
            return Err(not_one_place("the rows of a table"));
        }
        (Value::Map(map), key) => {
            return map.set(key, value.clone(), run).map_err(|error| about_key(error, key));
        }
        (_, Value::Text(name)) if !matches!(list, Value::List(_)) => {
            return Err(no_field(list, name));
        }
        (Value::List(_), Value::List(_) | Value::Range(_)) => {
            return Err(not_one_place("several items"));
        }
        (Value::List(rows), Value::Text(_)) if rows.len() > 0 && holds_rows(rows) => {
            return Err(not_one_place("a field of several maps"));
        }
        _ => {}
    }
    let (list, position) = locate(list, index, run)?;
    list.set(position, value.clone(), run)
}

#[cold]
fn no_field(whole: &Value, name: &Text) -> Error {
    let name = &name.as_str()[..name.as_str().floor_char_boundary(40)];
    let help = match whole {
        Value::Nothing => "`a.b ?? 0` gives a default where `a` is `()`",
        _ => "only a map has fields, as in `{price: 5}`",
    };
    Error::new(ErrorKind::Type, format!("{} has no field {name:?}", whole.kind()))
        .about_operand(0, format!("this is {}", whole.kind()))
        .with_help(help)
}

fn not_one_place(what: &str) -> Error {
    Error::new(ErrorKind::Type, format!("{what} cannot be assigned at once"))
        .about_operand(1, "this chooses several places")
        .with_help("assign each in a loop, or make a new list with `[... for x in a]`")
}

fn character(text: &Text, index: &Value, run: &Run) -> Result<Value> {
    match whole_index(index, run)? {
        Num::Int(at) if (at as u64) < text.char_count() as u64 => {
            text.slice(at as usize..at as usize + 1, run)
        }
        whole => Err(out_of_range(&whole, "a text", text.char_count())),
    }
}

#[inline]
fn locate<'a>(list: &'a Value, index: &Value, run: &Run) -> Result<(&'a Rc<List>, usize)> {
    let Value::List(list) = list else { return Err(not_a_list(list)) };
    if let Value::Int(at) = *index
        && (at as u64) < list.len() as u64
    {
        return Ok((list, at as usize));
    }
    match whole_index(index, run)? {
        Num::Int(position) if (position as u64) < list.len() as u64 => {
            Ok((list, position as usize))
        }
        whole => Err(out_of_range(&whole, "a list", list.len())),
    }
}

#[inline(never)]
fn whole_index(index: &Value, run: &Run) -> Result<Num> {
    let Some(whole) = index.to_integer(run)? else {
        let kind = if index.as_number().is_some() { ErrorKind::Index } else { ErrorKind::Type };
        let error = Error::new(kind, format!("an index must be an integer, not {}", index.brief()));
        return Err(match index {
            Value::Text(_) => error.with_help("only a map has fields, as in `{price: 5}`"),
            _ if kind == ErrorKind::Index => {
                error.with_help("`floor` or `div` gives a whole number")
            }
            _ => error,
        }
        .about_operand(1, format!("this is {}", index.brief())));
    };
    Ok(whole)
}

fn not_a_list(value: &Value) -> Error {
    if value.as_text().is_some() {
        return Error::new(ErrorKind::Type, "text cannot be changed in place")
            .about_operand(0, "this is text")
            .with_help(
                "make a new one with `replace`, or with slices and `+`, or take it apart with `split(text, \"\")`",
            );
    }
    let error = Error::new(
        ErrorKind::Type,
        format!("only a list, a map or text can be indexed, not {}", value.kind()),
    )
    .about_operand(0, format!("this is {}", value.kind()));
    match value {
        Value::Range(_) => error.with_help("`list(range)` makes a list of it"),
        Value::Nothing => error.with_help(
            "`()` is the value of a loop, of a block that ends in `;`, and of `push`, which changes its list in place",
        ),
        _ if value.is_function() => error.with_help("arguments go in parentheses: `f(x)`"),
        _ if value.as_number().is_some() => error.with_help("to multiply by a list, write the `*`"),
        _ => error,
    }
}

fn out_of_range(index: &Num, what: &str, length: usize) -> Error {
    let from_end = matches!(index, Num::Int(..0));
    let index = index.brief();
    let help = match length {
        0 => "it is empty; `push(list, value)` adds to a list".to_owned(),
        _ if from_end => "indices start at 0; the last element is `last(a)`".to_owned(),
        _ => format!("indices start at 0, so the last one here is {}", length - 1),
    };
    Error::new(
        ErrorKind::Index,
        format!("index {index} is out of range for {what} of length {length}"),
    )
    .about_operand(1, format!("this is {index}"))
    .with_help(help)
}
