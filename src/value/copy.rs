//! Deep copies of lists and maps.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Contents, List, Run, Value, heap};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;

/// The work of finding and making one inner list's copy.
pub(super) const INNER_LIST_WORK: u64 = 150;

/// Copies `value` and the lists and maps in it, passing everything else through `leaf`. Shared and cyclic
/// lists are shared and cyclic in the copy too.
pub(crate) fn deep_copy(
    value: &Value,
    run: &Run,
    leaf: impl Fn(&Value) -> Result<Value>,
) -> Result<Value> {
    let Contents::Items(root, like_root) = value.contents() else { return leaf(value) };
    let root_copy = List::with_capacity(root.len(), run)?;
    let mut copies: HashMap<*const List, Rc<List>> = HashMap::new();
    let mut unfilled = vec![(Rc::clone(root), Rc::clone(&root_copy))];
    while let Some((original, copy)) = unfilled.pop() {
        for item in original.items().iter() {
            let Contents::Items(inner, like_inner) = item.contents() else {
                copy.fill(leaf(item)?, run)?;
                continue;
            };
            let known = if Rc::ptr_eq(inner, root) {
                Some(&root_copy)
            } else {
                copies.get(&Rc::as_ptr(inner))
            };
            let inner_copy = match known {
                Some(known) => {
                    let known = like_inner(Rc::clone(known));
                    run.heap.note_store(&copy, &known);
                    known
                }
                None => {
                    run.cx.budget.charge(INNER_LIST_WORK)?;
                    let fresh = List::with_capacity(inner.len(), run)?;
                    copies.insert(Rc::as_ptr(inner), Rc::clone(&fresh));
                    unfilled.push((Rc::clone(inner), Rc::clone(&fresh)));
                    like_inner(fresh)
                }
            };
            copy.fill(inner_copy, run)?;
        }
    }
    Ok(like_root(root_copy))
}

/// `[value; count]`, in which each element is a copy of its own.
pub(crate) fn repeat(value: &Value, count: &Value, run: &Run) -> Result<Value> {
    let length = match count.to_integer(run)? {
        Some(Num::Int(length)) if length >= 0 => usize::try_from(length).unwrap_or(usize::MAX),
        Some(huge) if huge.compare(&Num::Int(0), &run.cx)?.is_some_and(|order| order.is_gt()) => {
            usize::MAX
        }
        _ => {
            let kind =
                if count.as_number().is_some() { ErrorKind::Domain } else { ErrorKind::Type };
            let message =
                format!("a list's length must be a whole number from 0 up, not {}", count.brief());
            return Err(Error::new(kind, message)
                .about_operand(1, format!("this is {}", count.brief()))
                .with_help("`[value; count]` repeats a value; elements are separated by commas"));
        }
    };
    let list = List::with_capacity(length, run)?;
    if value.items_address().is_none() {
        list.items.borrow_mut().resize_with(length, || value.duplicate());
        return Ok(Value::List(list));
    }
    for row in 0..length {
        run.cx.budget.charge(INNER_LIST_WORK)?;
        let before = heap::held_bytes();
        list.fill(deep_copy(value, run, |leaf| Ok(leaf.duplicate()))?, run)?;
        if row == 0 {
            run.heap.allow(heap::held_bytes().saturating_sub(before).saturating_mul(length - 1))?;
        }
    }
    Ok(Value::List(list))
}
