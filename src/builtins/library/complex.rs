//! The parts of a complex number.

use crate::builtins::quantities::{
    Gives::{Amount, Point},
    OnUnits::{Shares, Signs},
};
use crate::builtins::{Builtin, FastPath, Intrinsic};
use crate::number::{Num, float};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("re(z)", |z, cx| Ok(z.pay_for_copy(cx)?.re()))
        .fast(FastPath::unary(float::re))
        .units(Shares(1, Point))
        .doc("The real part.", "re(3 - 4i)", "3"),
    Builtin::numeric("im(z)", |z, cx| Ok(z.pay_for_copy(cx)?.im()))
        .fast(FastPath::unary(float::im))
        .units(Shares(1, Amount))
        .doc("The imaginary part.", "im(3 - 4i)", "-4"),
    Builtin::numeric("arg(z)", Num::arg).fast(FastPath::unary(float::arg)).units(Signs).doc(
        "The angle from the positive real axis, above `-pi` and up to `pi`. Always in radians.",
        "arg(-i) / pi",
        "-0.5",
    ),
    Builtin::numeric("conj(z)", Num::conj)
        .fast(FastPath::unary(std::convert::identity))
        .units(Shares(1, Point))
        .doc("The complex conjugate.", "conj(3 - 4i)", "3 + 4i"),
    Builtin::numeric("abs(z)", Num::abs)
        .fast(FastPath::unary(float::abs).or_intrinsic(Intrinsic::Abs))
        .units(Shares(1, Amount))
        .doc("The distance from zero.", "abs([-2, 3 - 4i])", "[2, 5]"),
];
