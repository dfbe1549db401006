//! The hyperbolic functions and their inverses.

use crate::builtins::Kernel::Unary;
use crate::builtins::{Builtin, InFormula};
use crate::number::{Trig, float};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("sinh(x)", |x, cx| x.hyperbolic(Trig::Sin, cx))
        .float(Unary(float::sinh))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The hyperbolic sine.", "sinh(ln(2))", "0.75"),
    Builtin::numeric("cosh(x)", |x, cx| x.hyperbolic(Trig::Cos, cx))
        .float(Unary(float::cosh))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The hyperbolic cosine.", "cosh(ln(2))", "1.25"),
    Builtin::numeric("tanh(x)", |x, cx| x.hyperbolic(Trig::Tan, cx))
        .float(Unary(float::tanh))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The hyperbolic tangent.", "tanh(ln(2))", "0.6"),
    Builtin::numeric("csch(x)", |x, cx| x.hyperbolic(Trig::Csc, cx))
        .float(Unary(float::csch))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The hyperbolic cosecant, `1 / sinh(x)`.", "csch(ln(3))", "0.75"),
    Builtin::numeric("sech(x)", |x, cx| x.hyperbolic(Trig::Sec, cx))
        .float(Unary(float::sech))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The hyperbolic secant, `1 / cosh(x)`.", "sech(ln(2))", "0.8"),
    Builtin::numeric("coth(x)", |x, cx| x.hyperbolic(Trig::Cot, cx))
        .float(Unary(float::coth))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The hyperbolic cotangent, `1 / tanh(x)`.", "coth(ln(3))", "1.25"),
    Builtin::numeric("asinh(x)", |x, cx| x.inverse_hyperbolic(Trig::Sin, cx))
        .float(Unary(float::asinh))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse hyperbolic sine.", "exp(asinh(0.75))", "2"),
    Builtin::numeric("acosh(x)", |x, cx| x.inverse_hyperbolic(Trig::Cos, cx))
        .float(Unary(float::acosh))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse hyperbolic cosine.", "exp(acosh(1.25))", "2"),
    Builtin::numeric("atanh(x)", |x, cx| x.inverse_hyperbolic(Trig::Tan, cx))
        .float(Unary(float::atanh))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse hyperbolic tangent.", "exp(atanh(0.6))", "2"),
    Builtin::numeric("acsch(x)", |x, cx| x.inverse_hyperbolic(Trig::Csc, cx))
        .float(Unary(float::acsch))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse hyperbolic cosecant, `asinh(1 / x)`.", "exp(acsch(0.75))", "3"),
    Builtin::numeric("asech(x)", |x, cx| x.inverse_hyperbolic(Trig::Sec, cx))
        .float(Unary(float::asech))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse hyperbolic secant, `acosh(1 / x)`.", "exp(asech(0.8))", "2"),
    Builtin::numeric("acoth(x)", |x, cx| x.inverse_hyperbolic(Trig::Cot, cx))
        .float(Unary(float::acoth))
        .protected()
        .in_formula(InFormula::Transcendental)
        .doc("The inverse hyperbolic cotangent, `atanh(1 / x)`.", "exp(acoth(1.25))", "3"),
];
