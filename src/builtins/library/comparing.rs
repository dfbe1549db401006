//! Extremes, signs, interpolation and truth.

use super::operands::with_three;
use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::quantities::{
    ALL,
    Gives::{Choice, Plain, Point},
    OnUnits::{Shares, Signs},
};
use crate::builtins::{Builtin, Call, FastPath, Intrinsic};
use crate::error::{ErrorKind, Result};
use crate::number::{Context, Num, float};
use crate::value::{Items, Value};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("min(x, others...)", |call| extreme(call, Num::min))
        .fast(FastPath::binary(float::min).or_intrinsic(Intrinsic::Min))
        .units(Shares(ALL, Choice))
        .doc("The least of several real numbers, or of one list.", "min(3, -1, 2)", "-1"),
    Builtin::function("max(x, others...)", |call| extreme(call, Num::max))
        .fast(FastPath::binary(float::max).or_intrinsic(Intrinsic::Max))
        .units(Shares(ALL, Choice))
        .doc("The greatest of several real numbers, or of one list.", "max([3, -1, 2])", "3"),
    Builtin::function("clamp(x, lo, hi)", |call| with_three(call, Num::clamp))
        .maps_lists()
        .units(Shares(ALL, Choice))
        .fast(FastPath::intrinsic(Intrinsic::Clamp))
        .doc("The number from `lo` to `hi` that is nearest to `x`.", "clamp(12, 0, 10)", "10"),
    sign("sign(x)").doc(
        "-1, 0 or 1. For a complex number, `x / abs(x)`.",
        "sign([-7, 0, 3 + 4i])",
        "[-1, 0, 0.6 + 0.8i]",
    ),
    sign("sgn(x)").doc("Another name for `sign`.", "sgn(0.2)", "1"),
    Builtin::function("lerp(a, b, t)", |call| with_three(call, Num::lerp))
        .units(Shares(2, Point))
        .fast(FastPath::intrinsic(Intrinsic::Lerp))
        .doc("The point a fraction `t` of the way from `a` to `b`.", "lerp(10, 20, 0.25)", "12.5"),
    Builtin::function("invlerp(a, b, x)", |call| with_three(call, Num::invlerp))
        .units(Shares(ALL, Plain))
        .fast(FastPath::intrinsic(Intrinsic::Invlerp))
        .doc(
            "The fraction of the way from `a` to `b` at which `x` lies.",
            "invlerp(10, 20, 12.5)",
            "0.25",
        ),
    Builtin::function("bool(value)", truth)
        .fast(FastPath::intrinsic(Intrinsic::ToBool))
        .units(Takes)
        .doc(
            "False for 0, `false`, `()` and whatever is empty, and true for all else.",
            "[bool(0), bool(-2), bool([])]",
            "[false, true, false]",
        ),
];

const fn sign(signature: &'static str) -> Builtin {
    Builtin::numeric(signature, Num::sign).units(Signs).fast(FastPath::intrinsic(Intrinsic::Sign))
}

type Chooser = fn(&Num, &Num, &Context) -> Result<Num>;

fn extreme(call: &Call, choose: Chooser) -> Result<Value> {
    let mut best: Option<Num> = None;
    let mut consider = |number: &Num| {
        best = Some(choose(best.as_ref().unwrap_or(number), number, call.cx())?);
        Ok(())
    };
    match call.arguments {
        [only] if only.as_number().is_none() => call.for_each_present(0, |item| {
            consider(&*item.as_number().ok_or_else(|| call.wrong_element(0, "numbers", &item))?)
        })?,
        [Value::List(_), key] if key.is_function() => {
            return Err(call.wrong_number(1, "a number").with_help(
                "to choose by a key, sort by it: `sort(a, key)[0]` is the least, and `pop(sort(a, key))` the greatest",
            ));
        }
        several => {
            (0..several.len()).try_for_each(|position| consider(&*call.number(position)?))?
        }
    }
    let empty = || call.refuse(ErrorKind::Domain, 0, "at least one number", "an empty list");
    call.run.number(best.ok_or_else(empty)?)
}

fn truth(call: &Call) -> Result<Value> {
    let value = &call.arguments[0];
    Ok(Value::bool(if let Some(quantity) = value.to_quantity() {
        !quantity.number.decided(call.cx())?.is_zero()
    } else if let Some(mut items) = Items::of_any(value) {
        items.next(call.run)?.is_some()
    } else {
        !matches!(value, Value::False | Value::Nothing)
    }))
}
