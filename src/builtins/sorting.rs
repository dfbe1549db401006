//! Sorting with a comparison that can fail or be interrupted.

use std::cmp::Ordering;
use std::mem;
use std::rc::Rc;

use super::Call;
use crate::error::Result;
use crate::syntax::ast::BinaryOp;
use crate::value::operators::quick;
use crate::value::{List, Value};

const COMPARISON_WORK: u64 = 12;

/// Sorts a new `list` of the first argument's items in ascending order, with NaN last.
pub(super) fn sorted(list: Rc<List>, call: &Call) -> Result<Rc<List>> {
    let all_text = list.items().first().is_some_and(|first| first.as_text().is_some());
    let fits = |item: &Value| match item.as_number() {
        Some(number) => !all_text && !number.is_complex(),
        None => all_text && item.as_text().is_some(),
    };
    if let Some(misfit) = list.items().iter().find(|item| !fits(item)) {
        return Err(call.wrong_element(0, if all_text { "texts" } else { "real numbers" }, misfit));
    }
    let _scratch = call.run.heap.reserve(list.len() / 2 * size_of::<Value>())?;
    list.rearrange(|items| merge_sort(items, &mut Vec::new(), call))?;
    Ok(list)
}

/// The standard sort cannot stop early, and may panic on an order that is not total, which
/// the dust rule's is not.
fn merge_sort(items: &mut [Value], left: &mut Vec<Value>, call: &Call) -> Result<()> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    merge_sort(&mut items[..middle], left, call)?;
    merge_sort(&mut items[middle..], left, call)?;
    call.cx().budget.charge(items.len() as u64 * COMPARISON_WORK)?;
    left.extend(items[..middle].iter_mut().map(mem::take));
    let (mut next, mut right) = (0, middle);
    for item in left.drain(..) {
        while right < items.len() && precedes(&items[right], &item, call)? {
            items.swap(next, right);
            (next, right) = (next + 1, right + 1);
        }
        items[next].set(item);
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
