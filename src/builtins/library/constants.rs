//! The constants.

use crate::builtins::Builtin;
use crate::number::constants;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::constant("pi", constants::pi).doc(
        "A circle's circumference over its diameter, also written `π`.",
        "pi",
        "3.14159265358979323846264338328",
    ),
    Builtin::constant("e", constants::e).doc(
        "The base of the natural logarithm.",
        "e",
        "2.71828182845904523536028747135",
    ),
    Builtin::constant("i", |_| Ok(constants::i())).doc(
        "The imaginary unit.",
        "(2 + i)^2",
        "3 + 4i",
    ),
    Builtin::constant("tau", constants::tau).doc(
        "A full turn in radians, `2pi`.",
        "tau",
        "6.28318530717958647692528676656",
    ),
    Builtin::constant("phi", constants::phi).doc("The golden ratio.", "phi^2 - phi", "1"),
    Builtin::constant("inf", constants::infinity).doc(
        "Infinity, also written `∞`: a bound, and a value to compare with.",
        "[min(inf, 3), -inf < 0]",
        "[3, true]",
    ),
];
