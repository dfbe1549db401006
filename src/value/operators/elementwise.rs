//! Operations that apply to each element of a list.

use std::collections::HashSet;
use std::rc::Rc;

use crate::error::{Error, ErrorKind, Result};
use crate::syntax::ast::BinaryOp;
use crate::value::{List, Run, Value};

/// The work of one operation on an element, apart from what long arithmetic charges.
const ELEMENT_WORK: u64 = 24;

/// The work and the memory that it takes to remember one row.
const ROW_WORK: u64 = 120;
const ROW_BYTES: usize = 48;

/// A new list of what `operation` gives for each position and element. It must call no script
/// function. Each level of nesting counts as a call, which ends a list that contains itself.
pub(crate) fn map_list(
    list: &List,
    run: &Run,
    operation: impl Fn(usize, &Value) -> Result<Value>,
) -> Result<Value> {
    run.check_depth().map_err(|error| {
        error.with_help("this list is nested too deeply to go through, or contains itself")
    })?;
    let result = List::with_capacity(list.len(), run)?;
    run.with_stack_room(|| {
        run.one_call_deeper(|| {
            list.items().iter().enumerate().try_for_each(|(index, element)| {
                run.cx.budget.charge(ELEMENT_WORK)?;
                result.fill(operation(index, element).map_err(Error::without_operands)?, run)
            })
        })
    })?;
    Ok(Value::List(result))
}

pub(super) fn binary(op: BinaryOp, left: &Value, right: &Value, run: &Run) -> Result<Value> {
    match (left, right) {
        (Value::List(left), Value::List(right)) if left.len() != right.len() => {
            Err(unequal_lengths(op, left.len(), right.len()))
        }
        (Value::List(left), Value::List(right)) => {
            let right = right.items();
            map_list(left, run, |index, left| super::binary(op, left, &right[index], run))
        }
        (Value::List(left), _) => {
            map_list(left, run, |_, left| super::binary(op, left, right, run))
        }
        (_, Value::List(right)) => {
            map_list(right, run, |_, right| super::binary(op, left, right, run))
        }
        _ => super::binary(op, left, right, run),
    }
}

/// Moves the elements of `result`, which an operator has just computed from `target`, into `target`
/// and its rows. If one row occurs twice, the second occurrence is replaced by a new row.
pub(super) fn overwrite(target: &Rc<List>, result: &Rc<List>, run: &Run) -> Result<()> {
    let (mut written, mut waiting) = (HashSet::new(), Vec::new());
    let mut next = Some((Rc::clone(target), Rc::clone(result)));
    while let Some((target, result)) = next {
        for (index, element) in result.items.take().into_iter().enumerate() {
            if let Value::List(new_row) = &element
                && let Some(Value::List(row)) = target.get(index)
                && written.insert(Rc::as_ptr(&row))
            {
                run.cx.budget.charge(ROW_WORK)?;
                run.heap.allow(written.len() * ROW_BYTES)?;
                waiting.push((row, Rc::clone(new_row)));
            } else {
                target.set(index, element, run)?;
            }
        }
        next = waiting.pop();
    }
    Ok(())
}

fn unequal_lengths(op: BinaryOp, left: usize, right: usize) -> Error {
    let message = format!(
        "`{}` needs lists of one length, but these have {left} and {right} elements",
        op.symbol()
    );
    Error::new(ErrorKind::Domain, message)
        .about_operand(0, format!("length {left}"))
        .about_operand(1, format!("length {right}"))
        .with_help("operators apply element by element; `concat(a, b)` joins two lists")
}
