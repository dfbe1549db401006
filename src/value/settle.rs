//! Proves a value's digits before its run ends, while there is still a budget to charge and a way
//! to warn.

use super::{Notation, Run, Value, heap};
use crate::error::Result;
use crate::number::{Context, Num};

/// Proves the digits that printing `value` would show.
pub(crate) fn settle(value: &Value, notation: &Notation, cx: &Context) -> Result<()> {
    for_each_inexact(value, |number| match notation.fixed_places() {
        None => number.settle(&notation.style, &cx.budget),
        Some(_) => <[&Num; 2]>::from(number.parts())
            .into_iter()
            .try_for_each(|part| notation.numeral(part, cx).map(drop)),
    })
}

/// Proves what a host function may ask of its argument: the nearest `f64`, and if it
/// `may_be_anything`, also its digits and whether it is an integer.
pub(crate) fn decide_conversions(value: &Value, may_be_anything: bool, run: &Run) -> Result<()> {
    for_each_inexact(value, |number| {
        number.to_lossless_f64(&run.cx)?;
        if may_be_anything && number.to_f64().is_some_and(|it| it.abs() < LONGEST_INTEGER) {
            number.to_integer(&run.cx)?;
        }
        if may_be_anything { number.settle(&run.notation.style, &run.cx.budget) } else { Ok(()) }
    })
}

/// Above this, no integer type but `BigInt` can hold the number.
const LONGEST_INTEGER: f64 = 1e300;

fn for_each_inexact(value: &Value, visit: impl Fn(&Num) -> Result<()>) -> Result<()> {
    if !value.is_on_heap() {
        return Ok(());
    }
    let mut outcome = Ok(());
    let mut meet = |number: &Num| {
        let has_ball =
            <[&Num; 2]>::from(number.parts()).iter().any(|part| matches!(part, Num::Real(_)));
        if outcome.is_ok() && has_ball {
            outcome = visit(number);
        }
    };
    heap::for_each_shown(value, |part| part.for_each_number(&mut meet));
    outcome
}
