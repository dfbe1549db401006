//! Summaries of a list of numbers.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::operands::reducing;
use crate::builtins::quantities::ALL;
use crate::builtins::quantities::Gives::{Point, Spread};
use crate::builtins::quantities::OnUnits::{Ignores, Shares};
use crate::builtins::sorting::sorted;
use crate::builtins::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Num, Rounding};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("mean(a, others...)", |call| reducing(call, |call| call.run.number(mean(call, 1)?.0)))
        .kinds("tried")
        .units(Shares(ALL, Point))
        .doc("The average of a list, or of several numbers.", "mean(1, 2, 6)", "3"),
    Builtin::on_values("median(a, others...)", |call| reducing(call, median))
        .kinds("tried")
        .units(Shares(ALL, Point))
        .doc(
            "The middle item in ascending order, or the average of the middle two.",
            "median([9, 1, 2, 5])",
            "3.5",
        ),
    Builtin::on_values("variance(a, others...)", |call| reducing(call, |call| call.run.number(variance(call)?)))
        .kinds("tried")
        .units(Shares(ALL, Spread(2)))
        .doc(
            "The variance of a sample, which divides by one less than its length.",
            "variance([1, 2, 6])",
            "7",
        ),
    Builtin::on_values("stdev(a, others...)", |call| reducing(call, |call| call.run.number(variance(call)?.sqrt(call.cx())?)))
        .kinds("tried")
        .units(Shares(ALL, Spread(1)))
        .doc("The standard deviation of a sample.", "stdev([1, 4, 7])", "3"),
    Builtin::on_values("quantile(a, p)", quantile)
        .kinds("tried")
        .units(Shares(1, Point))
        .doc(
            "The value a share `p` of the way through the sorted items, as a spreadsheet's `PERCENTILE`.",
            "quantile([1, 2, 3, 4], 25%)",
            "1.75",
        ),
    Builtin::on_values("correlation(a, b)", correlation)
        .kinds("list -> number")
        .units(Ignores)
        .doc(
            "Pearson's correlation of two lists, from -1 to 1.",
            "correlation([1, 2, 3], [1, 3, 2])",
            "0.5",
        ),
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
    let list = sorted(call.collect_present(0)?, false, call)?;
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

/// Interpolates between the two items on either side.
fn quantile(call: &Call) -> Result<Value> {
    let (share, cx) = (call.real(1)?, call.cx());
    let passes = |bound, side| {
        Ok::<_, Error>(share.compare(&Num::Int(bound), cx)?.is_none_or(|order| order == side))
    };
    if passes(0, Ordering::Less)? || passes(1, Ordering::Greater)? {
        return Err(call
            .refuse(ErrorKind::Domain, 1, "a share from 0 to 1", &share.brief())
            .with_help("the 90th percentile is `quantile(a, 90%)`"));
    }
    let list = sorted(call.collect_present(0)?, false, call)?;
    let items = list.items();
    require_count(call, items.len() as i64, 1)?;
    let last = items.len() - 1;
    let number = |index: usize| {
        let item = &items[index.min(last)];
        item.as_number().ok_or_else(|| call.wrong_element(0, "numbers", item))
    };
    let rank = share.mul(&Num::Int(last as i64), cx)?;
    let below = rank.round(Rounding::Floor, cx)?;
    let index = below.to_f64().unwrap_or_default() as usize;
    call.run.number(match number(last)?.as_ref() {
        Num::Float(nan) if nan.is_nan() => Num::Float(*nan),
        _ if rank.equals(&below, cx)? => number(index)?.into_owned(),
        _ => number(index)?.lerp(&*number(index + 1)?, &rank.sub(&below, cx)?, cx)?,
    })
}

/// In two passes, like the variance. A pair with a gap in it is skipped.
fn correlation(call: &Call) -> Result<Value> {
    let (lists, cx) = ([call.collect(0)?, call.collect(1)?], call.cx());
    let [a, b] = [lists[0].items(), lists[1].items()];
    if a.len() != b.len() {
        return Err(call.unequal_lengths(1, [a.len(), b.len()]));
    }
    let pairs = || {
        a.iter()
            .zip(b.iter())
            .filter(|pair| !matches!(pair, (Value::Nothing, _) | (_, Value::Nothing)))
    };
    let real = |item: &Value, position| {
        let number = item.as_number().filter(|number| !number.is_complex());
        number
            .map(Cow::into_owned)
            .ok_or_else(|| call.wrong_element(position, "real numbers", item))
    };
    let total = |term: &dyn Fn(Num, Num) -> Result<Num>| {
        pairs().try_fold(Num::Int(0), |sum, (x, y)| {
            cx.budget.step()?;
            sum.add(&term(real(x, 0)?, real(y, 1)?)?, cx)
        })
    };
    let count = pairs().count() as i64;
    require_count(call, count, 2)?;
    let mean_x = total(&|x, _| Ok(x))?.div(&Num::Int(count), cx)?;
    let mean_y = total(&|_, y| Ok(y))?.div(&Num::Int(count), cx)?;
    let square = |deviation: Num| deviation.mul(&deviation, cx);
    let spreads =
        [total(&|x, _| square(x.sub(&mean_x, cx)?))?, total(&|_, y| square(y.sub(&mean_y, cx)?))?];
    for (position, spread) in spreads.iter().enumerate() {
        if spread.equals(&Num::Int(0), cx)? {
            return Err(call.refuse(
                ErrorKind::Domain,
                position,
                "numbers that vary",
                "a list of equal ones",
            ));
        }
    }
    let joint = total(&|x, y| x.sub(&mean_x, cx)?.mul(&y.sub(&mean_y, cx)?, cx))?;
    call.run.number(joint.div(&spreads[0].mul(&spreads[1], cx)?.sqrt(cx)?, cx)?)
}
