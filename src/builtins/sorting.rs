//! Sorting with a comparison that can fail or be interrupted.

use std::cmp::Ordering;
use std::mem;
use std::rc::Rc;

use super::Call;
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::units::Operation;
use crate::value::heap::Held;
use crate::value::operators::quick;
use crate::value::{List, Value};

const COMPARISON_WORK: u64 = 12;

/// The positions of the arguments of `sort`, after the first.
const KEY: usize = 1;
const BY: usize = 2;
const REVERSE: usize = 3;

pub(super) fn sort(call: &Call) -> Result<Value> {
    let is_reversed = match call.arguments.get(REVERSE) {
        None | Some(Value::Nothing) => false,
        Some(given) => given.as_bool().ok_or_else(|| call.wrong_type(REVERSE, "a boolean"))?,
    };
    let source = match (call.is_given(KEY), call.is_given(BY)) {
        (false, false) => return sorted(call.collect(0)?, is_reversed, call).map(Value::List),
        (true, false) => KEY,
        (false, true) => BY,
        (true, true) => {
            return Err(Error::new(
                ErrorKind::ArgumentCount,
                "`sort` takes `key` or `by`, not both",
            )
            .with_help("to order by two things, write `by: zip(a, b)`"));
        }
    };
    let pick = |list: &List, order: &[usize]| {
        List::collect(order.iter().map(|at| list.get(*at).unwrap_or_default()), call.run)
    };
    if let Value::Map(table) = &call.arguments[0]
        && let Some(rows) = table.rows().filter(|_| source == BY)
    {
        let (order, _held) = order_of(&*listed_keys(rows, call)?, BY, is_reversed, call)?;
        let sorted = table.map_values(call.run, |column| match column {
            Value::List(column) => pick(column, &order),
            other => Ok(other.clone()),
        });
        return sorted.map(Value::Map);
    }
    let list = call.collect(0)?;
    let keys = match source == BY && !call.arguments[BY].is_function() {
        true => listed_keys(list.len(), call)?,
        false => computed_keys(&list, call.function(source)?, call)?,
    };
    pick(&list, &order_of(&keys, source, is_reversed, call)?.0)
}

fn listed_keys(count: usize, call: &Call) -> Result<Rc<List>> {
    let help =
        "`by:` is a list with a key for each item or row, as in `sort(rows, by: rows.price)`";
    call.items(BY).map_err(|error| error.with_help(help))?;
    let keys = call.collect(BY)?;
    if keys.len() != count {
        return Err(call.unequal_lengths(BY, [count, keys.len()]).with_help(help));
    }
    Ok(keys)
}

fn computed_keys(list: &List, key: &Value, call: &Call) -> Result<Rc<List>> {
    let keys = List::with_capacity(list.len(), call.run)?;
    call.run.with_callback(key, |key| {
        let mut items = (0..).map_while(|index| list.get(index));
        items.try_for_each(|item| keys.fill(key(&[item])?, call.run)).map(|()| Value::Nothing)
    })?;
    Ok(keys)
}

/// Sorts a new `list` of the first argument's items.
pub(super) fn sorted(list: Rc<List>, is_reversed: bool, call: &Call) -> Result<Rc<List>> {
    if let Some((misfit, wanted)) = misfit(&list.items()) {
        return Err(call.wrong_element(0, wanted, misfit));
    }
    let _scratch = call.run.heap.reserve(list.len() / 2 * size_of::<Value>())?;
    let precedes = |a: &Value, b: &Value| precedes(a, b, is_reversed, call);
    list.rearrange(|items| merge_sort(items, &mut Vec::new(), &precedes, call))?;
    Ok(list)
}

/// The name of the values that this one can be ordered among.
fn peers(value: &Value) -> Option<&'static str> {
    match value {
        Value::Text(_) => Some("texts"),
        Value::List(_) => Some("lists"),
        Value::True | Value::False => Some("booleans"),
        Value::Quantity(_) => Some("real numbers"),
        _ => value.as_number().filter(|number| !number.is_complex()).map(|_| "real numbers"),
    }
}

/// An item that cannot be ordered with the others, and what they should all be.
fn misfit(items: &[Value]) -> Option<(&Value, &'static str)> {
    let mut present = items.iter().filter(|item| !matches!(item, Value::Nothing)).peekable();
    let wanted = peers(present.peek()?).unwrap_or("real numbers");
    present.find(|item| peers(item) != Some(wanted)).map(|found| (found, wanted))
}

/// The sorted indices of `keys`, which the argument at `source` gave.
fn order_of(
    keys: &List,
    source: usize,
    is_reversed: bool,
    call: &Call,
) -> Result<(Vec<usize>, Held)> {
    match misfit(&keys.items()) {
        None => order_by(&keys.items(), |a, b| precedes(a, b, is_reversed, call), call),
        Some((misfit, wanted)) if call.arguments[source].is_function() => {
            let takes = format!("a function that gives {wanted}");
            let given = format!("one that gives {}", misfit.brief());
            Err(call.refuse(ErrorKind::Type, source, &takes, &given))
        }
        Some((misfit, wanted)) => Err(call.wrong_element(source, wanted, misfit)),
    }
}

/// The indices of `keys` in order, with the memory that they hold. Equal keys keep their order.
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

/// What has no place in an order: NaN, and after it a gap.
fn lateness(value: &Value) -> u8 {
    match value {
        Value::Nothing => 2,
        Value::Float(bits) => bits.get().is_nan().into(),
        Value::Quantity(quantity) => {
            matches!(quantity.inner.number, Num::Float(x) if x.is_nan()).into()
        }
        _ => 0,
    }
}

/// NaN and gaps come last in either direction.
#[inline]
fn precedes(left: &Value, right: &Value, is_reversed: bool, call: &Call) -> Result<bool> {
    if lateness(left) + lateness(right) > 0 {
        return Ok(lateness(left) < lateness(right));
    }
    let (left, right) = if is_reversed { (right, left) } else { (left, right) };
    match quick::comparison(BinaryOp::Less, left, right) {
        Some(less) => Ok(less),
        None => compare(left, right, call).map(Ordering::is_lt),
    }
}

fn compare(left: &Value, right: &Value, call: &Call) -> Result<Ordering> {
    let cx = call.cx();
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Ok(left.cmp(right)),
        (Value::Text(left), Value::Text(right)) => {
            cx.budget.charge(left.len().min(right.len()) as u64 / 8)?;
            Ok(left.as_str().cmp(right.as_str()))
        }
        (Value::List(left), Value::List(right)) => compare_lists(left, right, call),
        _ if lateness(left) + lateness(right) > 0 => Ok(lateness(left).cmp(&lateness(right))),
        _ if peers(left).is_none() || peers(left) != peers(right) => {
            let message = format!("`sort` cannot order {} and {}", left.brief(), right.brief());
            Err(Error::new(ErrorKind::Type, message).with_help(
                "lists order item by item; to go by one item, write `sort(a, row => row[0])`",
            ))
        }
        _ if let Some((left, right)) = left.as_number().zip(right.as_number()) => {
            Ok(left.compare(&right, cx)?.unwrap_or(Ordering::Equal))
        }
        _ if let Some((left, right)) = left.to_quantity().zip(right.to_quantity()) => {
            let (left, right, _) =
                left.aligned(&right, Operation::Compare, cx).map_err(Error::without_operands)?;
            compare(&Value::number(left), &Value::number(right), call)
        }
        _ => Ok(left.as_bool().cmp(&right.as_bool())),
    }
}

/// Each level of nesting counts as a call, which ends a list that contains itself.
fn compare_lists(left: &List, right: &List, call: &Call) -> Result<Ordering> {
    let run = call.run;
    run.check_depth().map_err(|error| {
        error.with_help("a list is nested too deeply to order, or contains itself")
    })?;
    run.with_stack_room(|| {
        run.one_call_deeper(|| {
            for (left, right) in left.items().iter().zip(right.items().iter()) {
                run.cx.budget.charge(2 * COMPARISON_WORK)?;
                match compare(left, right, call)? {
                    Ordering::Equal => {}
                    order => return Ok(order),
                }
            }
            Ok(left.len().cmp(&right.len()))
        })
    })
}
