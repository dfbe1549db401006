//! Rounding to an integer, a step or a number of digits.

use super::operands::with_two;
use crate::builtins::Kernel::Binary;
use crate::builtins::{Builtin, Call};
use crate::error::Result;
use crate::number::{Num, Rounding, float};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("round(x, step = 1)", |call| to_step(call, Rounding::Nearest))
        .maps_lists()
        .protected()
        .doc(
            "The nearest multiple of `step`. Halves go away from zero.",
            "[round(-2.5), round(pi, 0.01)]",
            "[-3, 3.14]",
        ),
    Builtin::function("floor(x, step = 1)", |call| to_step(call, Rounding::Floor))
        .maps_lists()
        .protected()
        .doc(
            "Rounds down to a multiple of `step`.",
            "[floor(-2.5), floor(7.3, 0.25)]",
            "[-3, 7.25]",
        ),
    Builtin::function("ceil(x, step = 1)", |call| to_step(call, Rounding::Ceil))
        .maps_lists()
        .protected()
        .doc("Rounds up to a multiple of `step`.", "[ceil(-2.5), ceil(101, 50)]", "[-2, 150]"),
    Builtin::function("trunc(x, step = 1)", |call| to_step(call, Rounding::Trunc))
        .maps_lists()
        .protected()
        .doc(
            "Rounds towards zero to a multiple of `step`.",
            "[trunc(-2.5), trunc(9.99, 0.1)]",
            "[-2, 9.9]",
        ),
    Builtin::function("siground(x, digits)", |call| with_two(call, Num::siground))
        .float(Binary(float::siground))
        .maps_lists()
        .doc("Rounds to that many significant digits.", "siground(0.012345, 3)", "0.0123"),
];

fn to_step(call: &Call, mode: Rounding) -> Result<Value> {
    match call.arguments {
        [Value::Int(whole)] => Ok(Value::Int(*whole)),
        [Value::Float(x)] => Ok(Value::number(Num::exact_if_whole(mode.of_float(x.get())))),
        _ => call.run.number(call.number(0)?.round_to(&*call.number_or(1, 1)?, mode, call.cx())?),
    }
}
