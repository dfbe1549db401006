//! Reading and writing `list[index]`, and reading `text[index]`.

use std::cell::Ref;
use std::mem;
use std::rc::Rc;

use super::{List, Run, Text, Value};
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

pub(crate) fn index(list: &Value, index: &Value, run: &Run) -> Result<Value> {
    if let Value::Text(text) = list {
        return character(text, index, run);
    }
    let (list, position) = locate(list, index, run)?;
    Ok(list.items()[position].clone())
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
    let (list, position) = locate(list, index, run)?;
    list.set(position, value.clone(), run)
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
            Value::Range(_) => error.with_help("`slice(a, from, to)` gives a part of a list"),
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
                "make a new one with `slice` and `+`, or take it apart with `split(text, \"\")`",
            );
    }
    let error = Error::new(
        ErrorKind::Type,
        format!("only a list or text can be indexed, not {}", value.kind()),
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
        _ if from_end => "indices start at 0; the last element is `a[len(a) - 1]`".to_owned(),
        _ => format!("indices start at 0, so the last one here is {}", length - 1),
    };
    Error::new(
        ErrorKind::Index,
        format!("index {index} is out of range for {what} of length {length}"),
    )
    .about_operand(1, format!("this is {index}"))
    .with_help(help)
}
