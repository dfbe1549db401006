//! Sorting with a comparison that can fail or be interrupted.

use std::cmp::Ordering;
use std::mem;
use std::rc::Rc;

use super::Call;
use crate::error::{Error, Result};
use crate::syntax::ast::BinaryOp;
use crate::units::Operation;
use crate::value::heap::Held;
use crate::value::operators::quick;
use crate::value::{List, Value};

const COMPARISON_WORK: u64 = 12;

/// Sorts a new `list` of the first argument's items in ascending order, with NaN last.
pub(super) fn sorted(list: Rc<List>, call: &Call) -> Result<Rc<List>> {
    if let Some((misfit, wanted)) = misfit(&list.items()) {
        return Err(call.wrong_element(0, wanted, misfit));
    }
    let _scratch = call.run.heap.reserve(list.len() / 2 * size_of::<Value>())?;
    list.rearrange(|items| merge_sort(items, &mut Vec::new(), &|a, b| precedes(a, b, call), call))?;
    Ok(list)
}

/// An item that keeps `items` from being all real numbers or all texts, and which they should be.
pub(super) fn misfit(items: &[Value]) -> Option<(&Value, &'static str)> {
    let all_text = items.first().is_some_and(|first| first.as_text().is_some());
    let fits = |item: &Value| match item.as_number() {
        Some(number) => !all_text && !number.is_complex(),
        None => all_text && item.as_text().is_some(),
    };
    let found = items.iter().find(|item| !fits(item))?;
    Some((found, if all_text { "texts" } else { "real numbers" }))
}

/// Whether `items` are quantities, perhaps with plain numbers such as 0 among them.
pub(super) fn has_units(items: &[Value]) -> bool {
    items.iter().any(|item| item.as_quantity().is_some())
        && items.iter().all(|item| item.to_quantity().is_some())
}

/// The indices of `keys` in ascending order, with the memory that they hold. Equal keys keep their
/// order. The keys have no [`misfit`], or pass [`has_units`].
pub(super) fn order_of(keys: &[Value], call: &Call) -> Result<(Vec<usize>, Held)> {
    let by_key = |a: &Value, b: &Value| match a
        .as_quantity()
        .or(b.as_quantity())
        .and_then(|_| a.to_quantity().zip(b.to_quantity()))
    {
        Some((a, b)) => {
            let (a, b, _) =
                a.aligned(&b, Operation::Compare, call.cx()).map_err(Error::without_operands)?;
            precedes(&Value::number(a), &Value::number(b), call)
        }
        None => precedes(a, b, call),
    };
    order_by(keys, by_key, call)
}

/// [`order_of`], in any order.
pub(super) fn order_by(
    keys: &[Value],
    precedes: impl Fn(&Value, &Value) -> Result<bool>,
    call: &Call,
) -> Result<(Vec<usize>, Held)> {
    let held = call.run.heap.reserve(2 * keys.len() * size_of::<usize>())?;
    let mut order: Vec<usize> = (0..keys.len()).collect();
    merge_sort(&mut order, &mut Vec::new(), &|a, b| precedes(&keys[*a], &keys[*b]), call)?;
    Ok((order, held))
}

/// The standard sort cannot stop early, and may panic on an order that is not total, which
/// one with ties is not.
fn merge_sort<T: Default>(
    items: &mut [T],
    left: &mut Vec<T>,
    precedes: &impl Fn(&T, &T) -> Result<bool>,
    call: &Call,
) -> Result<()> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    merge_sort(&mut items[..middle], left, precedes, call)?;
    merge_sort(&mut items[middle..], left, precedes, call)?;
    call.cx().budget.charge(items.len() as u64 * COMPARISON_WORK)?;
    left.extend(items[..middle].iter_mut().map(mem::take));
    let (mut next, mut right) = (0, middle);
    for item in left.drain(..) {
        while right < items.len() && precedes(&items[right], &item)? {
            items.swap(next, right);
            (next, right) = (next + 1, right + 1);
        }
        items[next] = item;
        next += 1;
    }
    Ok(())
}

fn precedes(left: &Value, right: &Value, call: &Call) -> Result<bool> {
    let is_nan = |value: &Value| matches!(value, Value::Float(bits) if bits.get().is_nan());
    if is_nan(right) {
        return Ok(!is_nan(left));
    }
    if let Some(less) = quick::comparison(BinaryOp::Less, left, right) {
        return Ok(less);
    }
    if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
        return Ok(left.compare(&right, call.cx())? == Some(Ordering::Less));
    }
    call.cx().budget.charge(left.as_text().map_or(0, str::len) as u64 / 8)?;
    Ok(left.as_text() < right.as_text())
}
