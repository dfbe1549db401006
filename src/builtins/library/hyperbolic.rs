//! The hyperbolic functions and their inverses.

use crate::builtins::{Builtin, FastPath};
use crate::number::{Trig, float};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("sinh(x)", |x, cx| x.hyperbolic(Trig::Sin, cx))
        .fast(FastPath::transcendental(float::sinh))
        .doc("The hyperbolic sine.", "sinh(ln(2))", "0.75"),
    Builtin::numeric("cosh(x)", |x, cx| x.hyperbolic(Trig::Cos, cx))
        .fast(FastPath::transcendental(float::cosh))
        .doc("The hyperbolic cosine.", "cosh(ln(2))", "1.25"),
    Builtin::numeric("tanh(x)", |x, cx| x.hyperbolic(Trig::Tan, cx))
        .fast(FastPath::transcendental(float::tanh))
        .doc("The hyperbolic tangent.", "tanh(ln(2))", "0.6"),
    Builtin::numeric("csch(x)", |x, cx| x.hyperbolic(Trig::Csc, cx))
        .fast(FastPath::transcendental(float::csch))
        .doc("The hyperbolic cosecant, `1 / sinh(x)`.", "csch(ln(3))", "0.75"),
    Builtin::numeric("sech(x)", |x, cx| x.hyperbolic(Trig::Sec, cx))
        .fast(FastPath::transcendental(float::sech))
        .doc("The hyperbolic secant, `1 / cosh(x)`.", "sech(ln(2))", "0.8"),
    Builtin::numeric("coth(x)", |x, cx| x.hyperbolic(Trig::Cot, cx))
        .fast(FastPath::transcendental(float::coth))
        .doc("The hyperbolic cotangent, `1 / tanh(x)`.", "coth(ln(3))", "1.25"),
    Builtin::numeric("asinh(x)", |x, cx| x.inverse_hyperbolic(Trig::Sin, cx))
        .fast(FastPath::transcendental(float::asinh))
        .doc("The inverse hyperbolic sine.", "exp(asinh(0.75))", "2"),
    Builtin::numeric("acosh(x)", |x, cx| x.inverse_hyperbolic(Trig::Cos, cx))
        .fast(FastPath::transcendental(float::acosh))
        .doc("The inverse hyperbolic cosine.", "exp(acosh(1.25))", "2"),
    Builtin::numeric("atanh(x)", |x, cx| x.inverse_hyperbolic(Trig::Tan, cx))
        .fast(FastPath::transcendental(float::atanh))
        .doc("The inverse hyperbolic tangent.", "exp(atanh(0.6))", "2"),
    Builtin::numeric("acsch(x)", |x, cx| x.inverse_hyperbolic(Trig::Csc, cx))
        .fast(FastPath::transcendental(float::acsch))
        .doc("The inverse hyperbolic cosecant, `asinh(1 / x)`.", "exp(acsch(0.75))", "3"),
    Builtin::numeric("asech(x)", |x, cx| x.inverse_hyperbolic(Trig::Sec, cx))
        .fast(FastPath::transcendental(float::asech))
        .doc("The inverse hyperbolic secant, `acosh(1 / x)`.", "exp(asech(0.8))", "2"),
    Builtin::numeric("acoth(x)", |x, cx| x.inverse_hyperbolic(Trig::Cot, cx))
        .fast(FastPath::transcendental(float::acoth))
        .doc("The inverse hyperbolic cotangent, `atanh(1 / x)`.", "exp(acoth(1.25))", "3"),
];
