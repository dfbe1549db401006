//! The circular functions and their inverses, in radians or in degrees.

use super::operands::with_two;
use crate::builtins::Kernel::{Binary, Unary};
use crate::builtins::quantities::{ALL, Gives::Ratio, OnUnits::Shares};
use crate::builtins::{Builtin, FastPath};
use crate::number::float::{self, degrees};
use crate::number::{Num, Trig};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("sin(x)", |x, cx| x.circular(Trig::Sin, cx))
        .fast(FastPath::transcendental(float::sin).in_degrees(Unary(degrees::sin)))
        .doc("The sine of an angle.", "sin(pi / 6)", "0.5"),
    Builtin::numeric("cos(x)", |x, cx| x.circular(Trig::Cos, cx))
        .fast(FastPath::transcendental(float::cos).in_degrees(Unary(degrees::cos)))
        .doc("The cosine of an angle.", "cos(pi)", "-1"),
    Builtin::numeric("tan(x)", |x, cx| x.circular(Trig::Tan, cx))
        .fast(FastPath::transcendental(float::tan).in_degrees(Unary(degrees::tan)))
        .doc("The tangent of an angle.", "tan(pi / 4)", "1"),
    Builtin::numeric("csc(x)", |x, cx| x.circular(Trig::Csc, cx))
        .fast(FastPath::transcendental(float::csc).in_degrees(Unary(degrees::csc)))
        .doc("The cosecant, `1 / sin(x)`.", "csc(pi / 6)", "2"),
    Builtin::numeric("sec(x)", |x, cx| x.circular(Trig::Sec, cx))
        .fast(FastPath::transcendental(float::sec).in_degrees(Unary(degrees::sec)))
        .doc("The secant, `1 / cos(x)`.", "sec(pi / 3)", "2"),
    Builtin::numeric("cot(x)", |x, cx| x.circular(Trig::Cot, cx))
        .fast(FastPath::transcendental(float::cot).in_degrees(Unary(degrees::cot)))
        .doc("The cotangent, `1 / tan(x)`.", "cot(pi / 2)", "0"),
    Builtin::numeric("asin(x)", |x, cx| x.inverse_circular(Trig::Sin, cx))
        .fast(FastPath::transcendental(float::asin).in_degrees(Unary(degrees::asin)))
        .doc("The angle whose sine is `x`, within a right angle of 0.", "asin(1) / pi", "0.5"),
    Builtin::numeric("acos(x)", |x, cx| x.inverse_circular(Trig::Cos, cx))
        .fast(FastPath::transcendental(float::acos).in_degrees(Unary(degrees::acos)))
        .doc("The angle whose cosine is `x`, from 0 to half a turn.", "acos(-1) / pi", "1"),
    Builtin::numeric("atan(x)", |x, cx| x.inverse_circular(Trig::Tan, cx))
        .fast(FastPath::transcendental(float::atan).in_degrees(Unary(degrees::atan)))
        .doc("The angle whose tangent is `x`, within a right angle of 0.", "atan(1) / pi", "0.25"),
    Builtin::function("atan2(y, x)", |call| with_two(call, Num::atan2))
        .fast(FastPath::binary(float::atan2).widens_beside(0).in_degrees(Binary(degrees::atan2)))
        .units(Shares(ALL, Ratio))
        .unlike_spreadsheet(
            2,
            "a spreadsheet's `ATAN2(x, y)` is `atan2(y, x)` here, with `y` first",
        )
        .doc(
            "The angle of the point `(x, y)`, within half a turn of 0.",
            "atan2(1, -1) / pi",
            "0.75",
        ),
    Builtin::numeric("acsc(x)", |x, cx| x.inverse_circular(Trig::Csc, cx))
        .fast(FastPath::transcendental(float::acsc).in_degrees(Unary(degrees::acsc)))
        .doc("The inverse cosecant, `asin(1 / x)`.", "acsc(-1) / pi", "-0.5"),
    Builtin::numeric("asec(x)", |x, cx| x.inverse_circular(Trig::Sec, cx))
        .fast(FastPath::transcendental(float::asec).in_degrees(Unary(degrees::asec)))
        .doc("The inverse secant, `acos(1 / x)`.", "deg(asec(2))", "60"),
    Builtin::numeric("acot(x)", |x, cx| x.inverse_circular(Trig::Cot, cx))
        .fast(FastPath::transcendental(float::acot).in_degrees(Unary(degrees::acot)))
        .unlike_spreadsheet(
            1,
            "a spreadsheet's `ACOT(x)` is `atan2(1, x)` here; `acot(x)` is negative where `x` is",
        )
        .doc("The inverse cotangent, `atan(1 / x)`.", "acot(-1) / pi", "-0.25"),
];
