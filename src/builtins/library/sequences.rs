//! Lists that are worked out an item at a time.

use std::cmp::Ordering;

use crate::builtins::quantities::{ALL, Gives::Amount, OnUnits::Shares};
use crate::builtins::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Num, Rounding};
use crate::syntax::ast::BinaryOp;
use crate::value::{List, Value, operators};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("range(from, to?, step = 1)", range).kinds("tried").units(Shares(ALL, Amount)).doc(
        "A list from `from` in equal steps, up to but not including `to`. `range(n)` starts at 0.",
        "[range(10, 0, -3), range(0, 1, 0.25)]",
        "[[10, 7, 4, 1], [0, 0.25, 0.5, 0.75]]",
    ),
    Builtin::on_values("zip(a, b, others...)", zip).kinds("list -> list").doc(
        "A list of the first items, the second items and so on, of lists of one length.",
        "zip([1, 2], [3, 4])",
        "[[1, 3], [2, 4]]",
    ),
    Builtin::on_values("cumsum(a)", cumsum).kinds("tried").takes_one_list().doc(
        "A list of the running totals.",
        "cumsum([1, 2, 3])",
        "[1, 3, 6]",
    ),
    Builtin::on_values("digits(n, base = 10)", digits).kinds("number -> numbers").doc(
        "A list of the digits of an integer from 0 up, the most significant first.",
        "[digits(2026), digits(10, base: 2)]",
        "[[2, 0, 2, 6], [1, 0, 1, 0]]",
    ),
];

fn range(call: &Call) -> Result<Value> {
    let cx = call.cx();
    let (from, to) = match call.is_given(1) {
        true => (call.real(0)?.into_owned(), call.real(1)?),
        false => (Num::Int(0), call.real(0)?),
    };
    let step = if call.is_given(2) { call.real(2)?.into_owned() } else { Num::Int(1) };
    let Some(direction @ (Ordering::Less | Ordering::Greater)) = step.compare(&Num::Int(0), cx)?
    else {
        return Err(call.wrong_number(2, "a number other than 0"));
    };
    let count = to.sub(&from, cx)?.round_to(&step, Rounding::Ceil, cx)?.div(&step, cx)?;
    let count = count.to_f64().unwrap_or(f64::INFINITY).round().max(0.0) as usize;
    let list = List::with_capacity(count, call.run)?;
    for index in 0..count {
        cx.budget.step()?;
        let item = if index == 0 {
            from.clone()
        } else {
            from.add(&step.mul(&Num::Int(index as i64), cx)?, cx)?
        };
        // With hardware floats, the count may be one too many.
        if index + 1 < count || to.compare(&item, cx)? == Some(direction) {
            list.fill(call.run.number(item)?, call.run)?;
        }
    }
    Ok(Value::List(list))
}

fn zip(call: &Call) -> Result<Value> {
    let columns = (0..call.arguments.len()).map(|position| call.collect(position));
    let columns = columns.collect::<Result<Vec<_>>>()?;
    let length = columns[0].len();
    if let Some(other) = columns.iter().position(|column| column.len() != length) {
        return Err(call.unequal_lengths(other, [length, columns[other].len()]));
    }
    let rows = List::with_capacity(length, call.run)?;
    for index in 0..length {
        let row = columns.iter().map(|column| column.get(index).unwrap_or_default());
        rows.fill(List::collect(row, call.run)?, call.run)?;
    }
    Ok(Value::List(rows))
}

fn cumsum(call: &Call) -> Result<Value> {
    let totals = List::with_capacity(call.items(0)?.min_len(), call.run)?;
    let mut total = None;
    call.for_each(0, |item| {
        if item.as_text().is_some() || item.as_bool().is_some() || item.is_function() {
            return Err(call.wrong_element(0, "numbers", &item));
        }
        let next = match &total {
            Some(total) => operators::binary(BinaryOp::Add, total, &item, call.run),
            None => operators::binary(BinaryOp::Multiply, &item, &Value::Int(1), call.run),
        };
        totals.fill(total.insert(next.map_err(Error::without_operands)?).clone(), call.run)
    })?;
    Ok(Value::List(totals))
}

fn digits(call: &Call) -> Result<Value> {
    let (n, cx) = (call.natural(0)?, call.cx());
    let base = if call.is_given(1) { call.integer(1)? } else { Num::Int(10) };
    if base.compare(&Num::Int(2), cx)? == Some(Ordering::Less) {
        return Err(call.refuse(ErrorKind::Domain, 1, "an integer from 2 up", &base.brief()));
    }
    let list = List::with_capacity((n.bit_length() / base.bit_length()) as usize, call.run)?;
    // Halving the number at the powers base^(2^k) takes far less than one long division a digit.
    let mut powers = vec![base];
    while let Some(last) = powers.last().filter(|last| 2 * last.bit_length() - 1 <= n.bit_length())
    {
        powers.push(last.mul(last, cx)?);
    }
    push_digits(&n, &powers, &list, call)?;
    if list.len() == 0 {
        list.fill(Value::Int(0), call.run)?;
    }
    Ok(Value::List(list))
}

/// Appends the digits of an `n` below the square of the last of the `powers`, but no leading zero.
fn push_digits(n: &Num, powers: &[Num], list: &List, call: &Call) -> Result<()> {
    let cx = call.cx();
    if n.is_zero() && list.len() == 0 {
        return Ok(());
    }
    let Some((power, smaller)) = powers.split_last() else {
        cx.budget.step()?;
        return list.fill(call.run.number(n.clone())?, call.run);
    };
    let high = n.floored_div(power, cx)?;
    push_digits(&high, smaller, list, call)?;
    push_digits(&n.sub(&high.mul(power, cx)?, cx)?, smaller, list, call)
}
