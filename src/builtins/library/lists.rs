//! Making, changing and going through lists.

use super::operands::reducing;
use crate::builtins::quantities::Gives::Point;
use crate::builtins::quantities::OnUnits::{Shares, Takes};
use crate::builtins::sorting::sort;
use crate::builtins::{Builtin, Call, FastPath, Intrinsic};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::value::{Items, List, Value, operators};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("len(a)", len)
        .kinds("list|map|text -> number")
        .fast(FastPath::intrinsic(Intrinsic::Length))
        .takes_one_list()
        .doc(
            "The number of items in a list or a range, of entries in a map, or of characters in text.",
            "len([4, 5, 6])",
            "3",
        ),
    Builtin::on_values("list(a)", |call| call.collect(0).map(Value::List)).kinds("list|map|text -> items").iterates()
        .takes_one_list()
        .doc(
            "A new list of the items of a range or a list, the pairs of a map, or the characters of a text.",
            "list(1..=4)",
            "[1, 2, 3, 4]",
        ),
    Builtin::on_values("push(a, value)", push).mutates()
        .kinds("list, any -> any")
        .fast(FastPath::intrinsic(Intrinsic::Push))
        .units(Takes)
        .doc(
            "Appends a value to the list itself.",
            "a = [1]; push(a, 2); a",
            "[1, 2]",
        ),
    Builtin::on_values("pop(a)", pop).mutates()
        .kinds("list -> item")
        .fast(FastPath::intrinsic(Intrinsic::Pop))
        .takes_one_list()
        .doc(
            "Removes the last element from the list itself, and gives it.",
            "a = [1, 2]; [pop(a), a]",
            "[2, [1]]",
        ),
    Builtin::on_values("first(a)", |call| end(call, false))
        .kinds("list|text -> item")
        .takes_one_list()
        .doc("The first item, or character.", "first([4, 5, 6])", "4"),
    Builtin::on_values("last(a)", |call| end(call, true))
        .kinds("list|text -> item")
        .takes_one_list()
        .doc("The last item, or character.", "last([4, 5, 6])", "6"),
    Builtin::on_values("sort(a, key?)", sort).kinds("list|map|text, each, any -> same").iterates()
        .named_only(&["by", "reverse"])
        .units(Takes)
        .doc(
            "A new list in ascending order, or descending with `reverse: true`. It orders the items themselves, what `key` gives for them, or the list `by:`, which also orders a table's rows.",
            "[sort([3, -5, 1], abs), sort([\"a\", \"b\"], by: [1, 2], reverse: true)]",
            "[[1, 3, -5], [\"b\", \"a\"]]",
        ),
    Builtin::on_values("reverse(a)", reverse)
        .kinds("list|text -> same")
        .takes_one_list()
        .doc(
            "A new list, or text, in the opposite order.",
            "reverse(1..=3)",
            "[3, 2, 1]",
        ),
    Builtin::on_values("slice(a, from, to)", slice)
        .kinds("list|text, number -> same")
        .doc(
            "A new list of the items, or a text of the characters, from index `from` up to, but not including, `to`.",
            "slice([10, 20, 30, 40], 1, 3)",
            "[20, 30]",
        ),
    Builtin::on_values("concat(lists...)", concat)
        .kinds("list -> list")
        .doc(
            "A new list of the items of each in turn.",
            "concat([0], 5..7)",
            "[0, 5, 6]",
        ),
    Builtin::on_values("map(a, f)", map).kinds("list|map|text, each -> results").iterates()
        .doc(
            "A new list of `f` of each item.",
            "map(1..=3, k => k^2)",
            "[1, 4, 9]",
        ),
    Builtin::on_values("filter(a, f)", filter).kinds("list|map|text, test -> items").iterates()
        .doc(
            "A new list of the items for which `f` is true.",
            "filter(1..10, k => k % 3 == 0)",
            "[3, 6, 9]",
        ),
    Builtin::on_values("fold(a, start, f)", fold).kinds("list|map|text, any, function -> any").iterates()
        .units(Takes)
        .doc(
            "Combines the items from the left: `f(f(start, a[0]), a[1])` and so on.",
            "fold([1, 0, 1], 0, (n, bit) => 2n + bit)",
            "5",
        ),
    Builtin::on_values("linspace(from, to, n)", linspace)
        .kinds("tried")
        .units(Shares(2, Point))
        .doc(
            "A list of `n` evenly spaced numbers, both ends included.",
            "linspace(0, 1, 5)",
            "[0, 0.25, 0.5, 0.75, 1]",
        ),
    Builtin::on_values("sum(a, others...)", |call| reducing(call, |call| total(call, BinaryOp::Add, 0)))
        .kinds("tried")
        .units(Takes)
        .doc(
            "The sum of a list's items, or of several numbers.",
            "sum(1..=100)",
            "5050",
        ),
    Builtin::on_values("product(a, others...)", |call| reducing(call, |call| total(call, BinaryOp::Multiply, 1)))
        .kinds("numbers|number -> any")
        .units(Takes)
        .doc(
            "The product of a list's items, or of several numbers.",
            "product([2, 3, 7])",
            "42",
        ),
];

/// A product of integers that is longer than this waits for another as long.
const LONG_FACTOR_BYTES: usize = 256;

fn len(call: &Call) -> Result<Value> {
    match &call.arguments[0] {
        Value::List(list) => Ok(Value::Int(list.len() as i64)),
        Value::Range(range) => call.run.number(range.inner.length(call.cx())?),
        Value::Text(text) => Ok(Value::Int(text.char_count() as i64)),
        Value::Map(map) => Ok(Value::Int(map.len() as i64)),
        _ => Err(call.wrong_type(0, "a list, a range, a map or text")),
    }
}

fn push(call: &Call) -> Result<Value> {
    call.list(0)?.push(call.arguments[1].duplicate(), call.run)?;
    Ok(Value::Nothing)
}

fn pop(call: &Call) -> Result<Value> {
    call.list(0)?
        .pop(call.run)?
        .ok_or_else(|| call.refuse(ErrorKind::Index, 0, "a list with elements", "an empty list"))
}

/// The first item of a list, a range or a text, or the last.
fn end(call: &Call, is_last: bool) -> Result<Value> {
    let (given, cx) = (&call.arguments[0], call.cx());
    let items = Items::of_any(given).filter(|_| !matches!(given, Value::Map(_)));
    let mut items = items.ok_or_else(|| call.wrong_type(0, "a list, a range or text"))?;
    let Some(first) = items.next(call.run)? else {
        return Err(call.refuse(ErrorKind::Index, 0, "something with items", "one that is empty"));
    };
    match given {
        _ if !is_last => Ok(first),
        Value::Range(range) => {
            let steps = range.inner.length(cx)?.sub(&Num::Int(1), cx)?;
            call.run.number(range.inner.start.add(&steps, cx)?)
        }
        _ => Ok(Items { next: items.most - 1, ..items }.next(call.run)?.unwrap_or(first)),
    }
}

fn reverse(call: &Call) -> Result<Value> {
    if let Some(text) = call.arguments[0].as_text() {
        call.cx().budget.charge(text.len() as u64 * 2)?;
        call.run.heap.allow(text.len())?;
        return call.run.text(text.chars().rev().collect::<String>());
    }
    let list = call.collect(0)?;
    list.rearrange(<[Value]>::reverse);
    Ok(Value::List(list))
}

fn slice(call: &Call) -> Result<Value> {
    let text = if let Value::Text(text) = &call.arguments[0] { Some(text) } else { None };
    if text.is_none() {
        call.items(0)?;
    }
    let length = match len(call)? {
        Value::Int(length) => length,
        _ => i64::MAX,
    };
    let bound = |position: usize, least: i64| match call.integer(position)? {
        Num::Int(bound) if (least..=length).contains(&bound) => Ok(bound),
        other => Err(call.refuse(
            ErrorKind::Index,
            position,
            &format!("an index from {least} to {length}"),
            &other.brief(),
        )),
    };
    let from = bound(1, 0)?;
    let to = bound(2, from)?;
    if let Some(text) = text {
        return text.slice(from as usize..to as usize, call.run);
    }
    let items = Items { next: from, most: to, ..call.items(0)? };
    let list = List::with_capacity(
        usize::try_from(items.most - items.next).unwrap_or(usize::MAX),
        call.run,
    )?;
    call.go_through(items, |item| list.fill(item, call.run))?;
    Ok(Value::List(list))
}

fn concat(call: &Call) -> Result<Value> {
    let positions = 0..call.arguments.len();
    let add_count = |count: usize, position| {
        Ok::<_, Error>(count.saturating_add(call.items(position)?.min_len()))
    };
    let list = List::with_capacity(positions.clone().try_fold(0, add_count)?, call.run)?;
    for position in positions {
        call.for_each(position, |item| list.fill(item, call.run))?;
    }
    Ok(Value::List(list))
}

fn map(call: &Call) -> Result<Value> {
    let (count, function) = (call.items(0)?.min_len(), call.function(1)?);
    let list = List::with_capacity(count, call.run)?;
    call.run.with_callback(function, |f| {
        call.for_each(0, |item| list.fill(f(&[item])?, call.run))?;
        Ok(Value::List(list.clone()))
    })
}

fn filter(call: &Call) -> Result<Value> {
    let (items, function) = (call.items(0)?, call.function(1)?);
    call.run.with_callback(function, |test| {
        let list = List::with_capacity(0, call.run)?;
        call.go_through(items, |item| match call.passes(test, 1, &item)? {
            true => list.fill(item, call.run),
            false => Ok(()),
        })?;
        Ok(Value::List(list))
    })
}

fn fold(call: &Call) -> Result<Value> {
    let (items, function) = (call.items(0)?, call.function(2)?);
    call.run.with_callback(function, |f| {
        let mut total = call.arguments[1].clone();
        call.go_through(items, |item| {
            total = f(&[std::mem::take(&mut total), item])?;
            Ok(())
        })?;
        Ok(total)
    })
}

fn linspace(call: &Call) -> Result<Value> {
    let (from, to, cx) = (call.number(0)?, call.number(1)?, call.cx());
    let count = match call.integer(2)? {
        Num::Int(count) if count >= 0 => count,
        _ => return Err(call.wrong_number(2, "a number of points from 0 up")),
    };
    let list = List::with_capacity(usize::try_from(count).unwrap_or(usize::MAX), call.run)?;
    let width = to.sub(&from, cx)?;
    for index in 0..count {
        cx.budget.step()?;
        let point = match index {
            0 => from.as_ref().clone(),
            _ if index == count - 1 => to.as_ref().clone(),
            _ => from.add(&width.mul(&Num::Int(index), cx)?.div(&Num::Int(count - 1), cx)?, cx)?,
        };
        list.fill(call.run.number(point)?, call.run)?;
    }
    Ok(Value::List(list))
}

fn total(call: &Call, op: BinaryOp, of_none: i64) -> Result<Value> {
    let join = |a: &Value, b: &Value| {
        operators::binary(op, a, b, call.run).map_err(Error::without_operands)
    };
    // Long integers are multiplied in pairs of like length, or the time would be quadratic.
    let (mut total, mut factors) = (Value::Int(of_none), Vec::<Value>::new());
    let length = |x: &Value| {
        x.as_number().filter(|x| x.is_integer() && !x.is_zero()).map(|x| x.heap_bytes())
    };
    call.for_each_present(0, |item| {
        if item.as_number().is_none() && !matches!(item, Value::List(_) | Value::Quantity(_)) {
            return Err(call.wrong_element(0, "numbers", &item));
        }
        let is_long = op == BinaryOp::Multiply
            && matches!(total, Value::BoxedNumber(_))
            && length(&total) > Some(LONG_FACTOR_BYTES);
        let may_wait =
            op == BinaryOp::Multiply && (is_long || !factors.is_empty()) && length(&item).is_some();
        if may_wait && is_long {
            while let Some(earlier) =
                factors.pop_if(|it| length(it) <= length(&total).map(|n| 2 * n))
            {
                total = join(&earlier, &total)?;
            }
            factors.push(std::mem::replace(&mut total, item));
            return Ok(());
        }
        while let Some(earlier) = factors.pop_if(|_| !may_wait) {
            total = join(&earlier, &total)?;
        }
        total = join(&total, &item)?;
        Ok(())
    })?;
    factors.iter().rev().try_fold(total, |total, earlier| join(earlier, &total))
}
