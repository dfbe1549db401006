//! Angles from one unit to another.

use crate::builtins::Kernel::Unary;
use crate::builtins::{Builtin, FastPath};
use crate::number::{Num, float};

pub(super) static BUILTINS: &[Builtin] = &[
    to_radians("dtr(degrees)").doc("Degrees as radians.", "dtr(180) == pi", "true"),
    to_radians("rad(degrees)").doc("Another name for `dtr`.", "sin(rad(30))", "0.5"),
    to_degrees("rtd(radians)").doc("Radians as degrees.", "rtd(pi / 4)", "45"),
    to_degrees("deg(radians)").doc("Another name for `rtd`.", "deg(acos(0.5))", "60"),
    Builtin::numeric("circle(turns)", Num::turns)
        .fast(FastPath::unary(float::circle).in_degrees(Unary(float::degrees::circle)))
        .doc(
            "The angle of that many turns, in the unit that the circular functions take.",
            "cos(circle(1 / 2))",
            "-1",
        ),
];

const fn to_radians(signature: &'static str) -> Builtin {
    Builtin::numeric(signature, Num::to_radians).fast(FastPath::unary(float::dtr))
}

const fn to_degrees(signature: &'static str) -> Builtin {
    Builtin::numeric(signature, Num::to_degrees).fast(FastPath::unary(float::rtd))
}
