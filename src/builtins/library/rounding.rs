//! Rounding to an integer, a step, decimal places or significant digits.

use super::operands::with_two;
use crate::builtins::quantities::{
    Gives::Point,
    OnUnits::{Rounds, Shares},
};
use crate::builtins::{Builtin, Call, FastPath, Intrinsic, Written};
use crate::error::{ErrorKind, Result, Warning, WarningKind};
use crate::number::{Num, Rounding, float};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("round(x, step = 1)", |call| to_step(call, Rounding::Nearest))
        .maps_lists()
        .named_only(&["places"])
        .checked(written_step)
        .units(Rounds)
        .fast(FastPath::binary(float::round_to).widens_beside(1).or_intrinsic(Intrinsic::Round(Rounding::Nearest)))
        .unlike_spreadsheet(2, "write `round(x, places: 2)` for decimal places; `round(x, step: 5)` rounds to a multiple of 5")
        .doc(
            "The nearest multiple of `step`, or the nearest with so many `places:`. Halves go away from zero.",
            "[round(-2.5), round(17, step: 5), round(pi, places: 2)]",
            "[-3, 15, 3.14]",
        ),
    Builtin::function("floor(x, step = 1)", |call| to_step(call, Rounding::Floor))
        .maps_lists()
        .named_only(&["places"])
        .checked(written_step)
        .units(Rounds)
        .fast(FastPath::binary(float::floor_to).widens_beside(1).or_intrinsic(Intrinsic::Round(Rounding::Floor)))
        .doc(
            "Rounds down to a multiple of `step`, or to `places:`.",
            "[floor(-2.5), floor(7.3, 0.25)]",
            "[-3, 7.25]",
        ),
    Builtin::function("ceil(x, step = 1)", |call| to_step(call, Rounding::Ceil))
        .maps_lists()
        .named_only(&["places"])
        .checked(written_step)
        .units(Rounds)
        .fast(FastPath::binary(float::ceil_to).widens_beside(1).or_intrinsic(Intrinsic::Round(Rounding::Ceil)))
        .doc("Rounds up to a multiple of `step`, or to `places:`.", "[ceil(-2.5), ceil(101, 50)]", "[-2, 150]"),
    Builtin::function("trunc(x, step = 1)", |call| to_step(call, Rounding::Trunc))
        .maps_lists()
        .named_only(&["places"])
        .checked(written_step)
        .units(Rounds)
        .fast(FastPath::binary(float::trunc_to).widens_beside(1).or_intrinsic(Intrinsic::Round(Rounding::Trunc)))
        .unlike_spreadsheet(2, "write `trunc(x, places: 2)` for decimal places; `trunc(x, 5)` cuts to a multiple of 5")
        .doc(
            "Rounds towards zero to a multiple of `step`, or to `places:`.",
            "[trunc(-2.5), trunc(9.99, 0.1)]",
            "[-2, 9.9]",
        ),
    Builtin::function("siground(x, digits)", |call| with_two(call, Num::siground))
        .fast(FastPath::binary(float::siground).widens_beside(1))
        .maps_lists()
        .units(Shares(1, Point))
        .doc("Rounds to that many significant digits.", "siground(0.012345, 3)", "0.0123"),
];

/// The third argument is `places:`, or `()` where the step is surely meant as one.
fn to_step(call: &Call, mode: Rounding) -> Result<Value> {
    match call.arguments {
        [_, _, Value::Nothing] => {}
        [_, Value::Int(1), _] => return to_places(call, mode),
        [_, _, _] => {
            return Err(call.refuse(
                ErrorKind::ArgumentCount,
                1,
                "nothing beside `places:`",
                "a step",
            ));
        }
        [x, Value::Int(step @ -9..=9)] => {
            // Nobody wants the decimal places of `round(17, 5)`.
            let has_places = |x: f64| x.fract().abs() > 0.0;
            if *step < 0
                || *step > 0 && x.as_number().and_then(|x| x.to_f64()).is_some_and(has_places)
            {
                call.cx().budget.warn(|| step_as_places(call.builtin.name(), *step));
            }
        }
        _ => {}
    }
    call.run.number(call.number(0)?.round_to(&*call.number_or(1, 1)?, mode, call.cx())?)
}

fn to_places(call: &Call, mode: Rounding) -> Result<Value> {
    let Num::Int(count) = call.integer(2)? else {
        return Err(call.wrong_number(2, "a smaller integer"));
    };
    call.run.number(call.number(0)?.round_to_places(count, mode, call.cx())?)
}

/// Most languages take the 2 of `round(x, 2)` for decimal places.
fn step_as_places(name: &str, step: i64) -> Warning {
    let message = format!("this rounds to a multiple of {step}, not to {step} decimal places");
    let help =
        format!("write `{name}(x, places: {step})`, or `{name}(x, step: {step})` for the multiple");
    Warning::new(WarningKind::Argument, message).with_help(help)
}

/// A formula's rows give no warnings, so there the step is judged as it is written.
fn written_step(call: &Written) -> Option<Warning> {
    let [x, step] = call.arguments else { return None };
    let step = step.small_integer().filter(|step| (1..=9).contains(&step.abs()))?;
    let is_doubtful = call.is_in_formula && (step < 0 || x.small_integer().is_none());
    is_doubtful.then(|| step_as_places(call.name, step))
}
