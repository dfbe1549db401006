//! Summaries of a list of numbers.

use crate::builtins::sorting::sorted;
use crate::builtins::{Builtin, Call};
use crate::error::{ErrorKind, Result};
use crate::number::Num;
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] =
    &[
        Builtin::function("mean(a)", |call| call.run.number(mean(call, 1)?.0)).doc(
            "The average.",
            "mean([1, 2, 6])",
            "3",
        ),
        Builtin::function("median(a)", median).doc(
            "The middle item in ascending order, or the average of the middle two.",
            "median([9, 1, 2, 5])",
            "3.5",
        ),
        Builtin::function("variance(a)", |call| call.run.number(variance(call)?)).doc(
            "The variance of a sample, which divides by one less than its length.",
            "variance([1, 2, 6])",
            "7",
        ),
        Builtin::function("stdev(a)", |call| call.run.number(variance(call)?.sqrt(call.cx())?))
            .doc("The standard deviation of a sample.", "stdev([1, 4, 7])", "3"),
    ];

/// The sum of `term` over the items, and their number.
fn sum_of(call: &Call, term: impl Fn(&Num) -> Result<Num>) -> Result<(Num, i64)> {
    let (mut sum, mut count) = (Num::Int(0), 0);
    call.for_each_present(0, |item| {
        let number = item.as_number().ok_or_else(|| call.wrong_element(0, "numbers", &item))?;
        sum = sum.add(&term(&number)?, call.cx())?;
        count += 1;
        Ok(())
    })?;
    Ok((sum, count))
}

fn require_count(call: &Call, count: i64, least: i64) -> Result<()> {
    if count >= least {
        return Ok(());
    }
    let takes = if least == 1 { "at least one number" } else { "at least two numbers" };
    Err(call.refuse(
        ErrorKind::Domain,
        0,
        takes,
        if count == 0 { "an empty list" } else { "a list of one" },
    ))
}

fn mean(call: &Call, least_count: i64) -> Result<(Num, i64)> {
    let (sum, count) = sum_of(call, |number| Ok(number.clone()))?;
    require_count(call, count, least_count)?;
    Ok((sum.div(&Num::Int(count), call.cx())?, count))
}

fn median(call: &Call) -> Result<Value> {
    let list = sorted(call.collect_present(0)?, call)?;
    let items = list.items();
    require_count(call, items.len() as i64, 1)?;
    let number = |index: usize| {
        items[index].as_number().ok_or_else(|| call.wrong_element(0, "numbers", &items[index]))
    };
    let (lower, upper, last) =
        (number((items.len() - 1) / 2)?, number(items.len() / 2)?, number(items.len() - 1)?);
    let middle = match *last {
        Num::Float(nan) if nan.is_nan() => Num::Float(nan),
        _ if items.len() % 2 == 1 => lower.into_owned(),
        _ => lower.add(&upper, call.cx())?.div(&Num::Int(2), call.cx())?,
    };
    call.run.number(middle)
}

/// In two passes, since the difference of two sums would cancel.
fn variance(call: &Call) -> Result<Num> {
    let cx = call.cx();
    let (mean, count) = mean(call, 2)?;
    let (squares, _) = sum_of(call, |number| {
        let deviation = number.sub(&mean, cx)?;
        let (re, im) = (deviation.re(), deviation.im());
        re.mul(&re, cx)?.add(&im.mul(&im, cx)?, cx)
    })?;
    squares.div(&Num::Int(count - 1), cx)
}
