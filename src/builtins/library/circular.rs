//! The circular functions and their inverses, in radians or in degrees.

use super::operands::with_two;
use crate::builtins::Kernel::{Binary, Unary};
use crate::builtins::quantities::{ALL, Gives::Ratio, OnUnits::Shares};
use crate::builtins::{Builtin, InFormula};
use crate::number::float::{self, degrees};
use crate::number::{Num, Trig};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("sin(x)", |x, cx| x.circular(Trig::Sin, cx))
        .float_angles(Unary(float::sin), Unary(degrees::sin))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The sine of an angle.", "sin(pi / 6)", "0.5"),
    Builtin::numeric("cos(x)", |x, cx| x.circular(Trig::Cos, cx))
        .float_angles(Unary(float::cos), Unary(degrees::cos))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The cosine of an angle.", "cos(pi)", "-1"),
    Builtin::numeric("tan(x)", |x, cx| x.circular(Trig::Tan, cx))
        .float_angles(Unary(float::tan), Unary(degrees::tan))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The tangent of an angle.", "tan(pi / 4)", "1"),
    Builtin::numeric("csc(x)", |x, cx| x.circular(Trig::Csc, cx))
        .float_angles(Unary(float::csc), Unary(degrees::csc))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The cosecant, `1 / sin(x)`.", "csc(pi / 6)", "2"),
    Builtin::numeric("sec(x)", |x, cx| x.circular(Trig::Sec, cx))
        .float_angles(Unary(float::sec), Unary(degrees::sec))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The secant, `1 / cos(x)`.", "sec(pi / 3)", "2"),
    Builtin::numeric("cot(x)", |x, cx| x.circular(Trig::Cot, cx))
        .float_angles(Unary(float::cot), Unary(degrees::cot))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The cotangent, `1 / tan(x)`.", "cot(pi / 2)", "0"),
    Builtin::numeric("asin(x)", |x, cx| x.inverse_circular(Trig::Sin, cx))
        .float_angles(Unary(float::asin), Unary(degrees::asin))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The angle whose sine is `x`, within a right angle of 0.", "asin(1) / pi", "0.5"),
    Builtin::numeric("acos(x)", |x, cx| x.inverse_circular(Trig::Cos, cx))
        .float_angles(Unary(float::acos), Unary(degrees::acos))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The angle whose cosine is `x`, from 0 to half a turn.", "acos(-1) / pi", "1"),
    Builtin::numeric("atan(x)", |x, cx| x.inverse_circular(Trig::Tan, cx))
        .float_angles(Unary(float::atan), Unary(degrees::atan))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The angle whose tangent is `x`, within a right angle of 0.", "atan(1) / pi", "0.25"),
    Builtin::function("atan2(y, x)", |call| with_two(call, Num::atan2))
        .float_angles(Binary(float::atan2), Binary(degrees::atan2))
        .protected()
        .units(Shares(ALL, Ratio))
        .in_formula(InFormula::Transcendental)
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
        .float_angles(Unary(float::acsc), Unary(degrees::acsc))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse cosecant, `asin(1 / x)`.", "acsc(-1) / pi", "-0.5"),
    Builtin::numeric("asec(x)", |x, cx| x.inverse_circular(Trig::Sec, cx))
        .float_angles(Unary(float::asec), Unary(degrees::asec))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse secant, `acos(1 / x)`.", "deg(asec(2))", "60"),
    Builtin::numeric("acot(x)", |x, cx| x.inverse_circular(Trig::Cot, cx))
        .float_angles(Unary(float::acot), Unary(degrees::acot))
        .protected()
        .in_formula(InFormula::Transcendental)
        .unlike_spreadsheet(
            1,
            "a spreadsheet's `ACOT(x)` is `atan2(1, x)` here; `acot(x)` is negative where `x` is",
        )
        .doc("The inverse cotangent, `atan(1 / x)`.", "acot(-1) / pi", "-0.25"),
];
