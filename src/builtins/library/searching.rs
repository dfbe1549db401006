//! Looking through a list for an item, a repeat, or one that passes a test.

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::repeats::{same, unique};
use crate::builtins::{Builtin, Call};
use crate::error::Result;
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("contains(a, value)", |call| Ok(Value::bool(position(call)?.is_some())))
        .kinds("list|text, any -> bool")
        .units(Takes)
        .doc(
            "Whether a list has that item, or a text that part.",
            "[contains([1, 2], 2), contains(\"tea\", \"coffee\")]",
            "[true, false]",
        ),
    Builtin::on_values("index_of(a, value)", |call| {
        Ok(position(call)?.map_or(Value::Nothing, Value::Int))
    })
        .kinds("list|text, any -> any")
    .units(Takes)
    .doc(
        "The first index of an item in a list or of a part in a text, or `()` if there is none.",
        "index_of([5, 6, 6], 6)",
        "1",
    ),
    Builtin::on_values("unique(a)", unique).kinds("list -> items").takes_one_list().doc(
        "A new list of the items without their repeats, in the order in which they first come.",
        "unique([2, 1, 2])",
        "[2, 1]",
    ),
    Builtin::on_values("any(a, f?, others...)", |call| finds(call, true).map(Value::bool)).kinds("list|map|text|bool, test|bool -> bool").iterates().doc(
        "Whether `f` is true of some item. Without `f`, whether some item, or argument, is true.",
        "any([1, 2], k => k > 1)",
        "true",
    ),
    Builtin::on_values("all(a, f?, others...)", |call| Ok(Value::bool(!finds(call, false)?))).kinds("list|map|text|bool, test|bool -> bool").iterates().doc(
        "Whether `f` is true of every item. Without `f`, whether every item, or argument, is true.",
        "all([1, 2] > 1)",
        "false",
    ),
    Builtin::on_values("count(a, f?)", count).kinds("list|map|text, test -> number").iterates().doc(
        "The number of items of which `f` is true. Without `f`, the number of true items.",
        "count([5, 12, 20] > 10)",
        "2",
    ),
];

fn position(call: &Call) -> Result<Option<i64>> {
    if let Some(text) = call.arguments[0].as_text() {
        let part = call.text(1)?;
        call.cx().budget.charge((text.len() + part.len()) as u64 * 2)?;
        return Ok(text.find(part).map(|at| text[..at].chars().count() as i64));
    }
    let mut items = call.items(0)?;
    while let Some(item) = items.next(call.run)? {
        call.cx().budget.step()?;
        if same(&item, &call.arguments[1], call)? {
            return Ok(Some(items.next - 1));
        }
    }
    Ok(None)
}

/// Whether the test comes out as `wanted` for some item. It stops at the first.
fn finds(call: &Call, wanted: bool) -> Result<bool> {
    if call.arguments.len() > 2 || call.arguments[0].as_bool().is_some() {
        let truth = |at: usize| {
            call.arguments[at].as_bool().ok_or_else(|| call.wrong_type(at, "a boolean"))
        };
        return (0..call.arguments.len())
            .try_fold(false, |found, at| Ok(found | (truth(at)? == wanted)));
    }
    let items = call.items(0)?;
    let search = |truth: &mut dyn FnMut(&Value) -> Result<bool>| {
        let mut items = items;
        while let Some(item) = items.next(call.run)? {
            call.cx().budget.step()?;
            if truth(&item)? == wanted {
                return Ok(Value::True);
            }
        }
        Ok(Value::False)
    };
    let found = match call.is_given(1) {
        true => call.run.with_callback(call.function(1)?, |test| {
            search(&mut |item| call.passes(test, 1, item))
        }),
        false => search(&mut |item| {
            item.as_bool().ok_or_else(|| call.wrong_element(0, "booleans", item))
        }),
    };
    Ok(matches!(found?, Value::True))
}

fn count(call: &Call) -> Result<Value> {
    let mut found = 0;
    if call.is_given(1) {
        let test = call.function(1).map_err(|error| {
            error.with_help("to count one value, write `count(a, x => x == value)`")
        })?;
        return call.run.with_callback(test, |test| {
            call.for_each(0, |item| call.passes(test, 1, &item).map(|it| found += i64::from(it)))?;
            Ok(Value::Int(found))
        });
    }
    call.for_each_present(0, |item| {
        found += i64::from(item.as_bool().ok_or_else(|| {
            call.wrong_element(0, "booleans", &item).with_help(
                "`count(a > 0)` counts the items that meet a condition, `len(a)` all of them, and `tally(a)` each",
            )
        })?);
        Ok(())
    })?;
    Ok(Value::Int(found))
}
