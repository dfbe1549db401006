//! Powers, roots and logarithms.

use super::operands::with_two;
use crate::builtins::quantities::{
    ALL,
    Gives::Amount,
    OnUnits::{Raises, Shares},
};
use crate::builtins::{Builtin, Call, FastPath, Intrinsic, Written};
use crate::error::{Result, Warning, WarningKind};
use crate::number::{Num, float};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("exp(x)", Num::exp).fast(FastPath::transcendental(float::exp)).doc(
        "`e` to the power `x`.",
        "exp(2)",
        "7.38905609893065022723042746058",
    ),
    Builtin::numeric("ln(x)", Num::ln).fast(FastPath::transcendental(float::ln)).doc(
        "The natural logarithm.",
        "ln(e^3)",
        "3",
    ),
    Builtin::function("log(x, base = 10)", log)
        .fast(FastPath::transcendental(float::log10).or_binary(float::log))
        .maps_lists()
        .doc(
            "The logarithm, which is exact when it is rational.",
            "[log(1000), log(8, 4)]",
            "[3, 1.5]",
        ),
    Builtin::numeric("log2(x)", |x, cx| x.log(&Num::Int(2), "log2", cx))
        .fast(FastPath::transcendental(float::log2))
        .doc("The logarithm to base 2.", "log2(1 / 8)", "-3"),
    Builtin::numeric("log10(x)", |x, cx| x.log(&Num::Int(10), "log10", cx))
        .fast(FastPath::transcendental(float::log10))
        .doc("The logarithm to base 10.", "log10(0.01)", "-2"),
    Builtin::function("pow(x, exponent)", |call| with_two(call, Num::pow))
        .fast(FastPath::binary(float::pow).or_intrinsic(Intrinsic::Power))
        .maps_lists()
        .units(Raises(|call| Ok(call.number(1)?.into_owned())))
        .checked(modulus)
        .doc("`x^exponent`.", "pow(27, 2 / 3)", "9"),
    Builtin::numeric("sqrt(x)", Num::sqrt)
        .fast(FastPath::unary(float::sqrt).or_intrinsic(Intrinsic::SquareRoot))
        .units(Raises(|call| reciprocal(&Num::Int(2), call)))
        .doc("The principal square root.", "sqrt([9 / 4, -4])", "[1.5, 2i]"),
    Builtin::numeric("cbrt(x)", Num::cbrt)
        .fast(FastPath::unary(float::cbrt))
        .units(Raises(|call| reciprocal(&Num::Int(3), call)))
        .doc("The cube root, which is real for a real number.", "cbrt(-125)", "-5"),
    Builtin::function("root(x, n)", |call| with_two(call, Num::root))
        .fast(FastPath::binary(float::root).widens_beside(1))
        .maps_lists()
        .units(Raises(|call| reciprocal(&*call.number(1)?, call)))
        .doc("The principal `n`th root, `x^(1 / n)`.", "[root(32, 5), root(-4, 4)]", "[2, 1 + i]"),
    Builtin::function("hypot(a, b)", |call| with_two(call, Num::hypot))
        .fast(FastPath::binary(float::hypot).widens_beside(1))
        .units(Shares(ALL, Amount))
        .doc("The length of the hypotenuse, `sqrt(abs(a)^2 + abs(b)^2)`.", "hypot(5, 12)", "13"),
    Builtin::function("scientific(m, n)", |call| with_two(call, Num::scientific))
        .fast(FastPath::binary(float::scientific).widens_beside(1))
        .units(Shares(1, Amount))
        .doc("`m * 10^n`.", "scientific(1.5, 3)", "1500"),
];

fn reciprocal(degree: &Num, call: &Call) -> Result<Num> {
    Num::Int(1).div(degree, call.cx())
}

fn log(call: &Call) -> Result<Value> {
    call.run.number(call.number(0)?.log(&*call.number_or(1, 10)?, "log", call.cx())?)
}

/// Python's `pow` takes a modulus.
fn modulus(call: &Written) -> Option<Warning> {
    let warning = || Warning::new(WarningKind::Argument, "`pow` takes no modulus");
    (call.arguments.len() == 3).then(|| warning().with_help("write `powmod(b, n, m)`"))
}
