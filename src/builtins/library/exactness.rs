//! Between exact and inexact numbers.

use crate::builtins::quantities::{
    Gives::Point,
    OnUnits::{Ignores, Shares},
};
use crate::builtins::{Builtin, Call, FastPath, Intrinsic};
use crate::error::Result;
use crate::number::Num;
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] =
    &[
        Builtin::function("numerator(x)", |call| call.run.number(terms(call)?.0)).maps_lists().doc(
            "The numerator in lowest terms, which carries the sign.",
            "numerator(-0.75)",
            "-3",
        ),
        Builtin::function("denominator(x)", |call| call.run.number(terms(call)?.1))
            .maps_lists()
            .doc("The denominator in lowest terms.", "denominator(-0.75)", "4"),
        Builtin::function("is_exact(x)", |call| Ok(Value::bool(call.number(0)?.is_exact())))
            .maps_lists()
            .units(Ignores)
            .fast(FastPath::intrinsic(Intrinsic::IsExact))
            .doc(
                "Whether the number has never been rounded.",
                "is_exact([sqrt(9 / 4), sqrt(2)])",
                "[true, false]",
            ),
        Builtin::numeric("approx(x)", Num::approx)
            .fast(FastPath::unary(std::convert::identity))
            .units(Shares(1, Point))
            .doc(
                "The nearest inexact number, whose arithmetic takes the same time at any size.",
                "approx(2)^(10^9)",
                "4.61297600116906939311611922104 × 10 ^ 301029995",
            ),
    ];

/// The numerator and the denominator.
fn terms(call: &Call) -> Result<(Num, Num)> {
    match call.number(0)?.pay_for_copy(call.cx())?.to_rational().map(|fraction| fraction.into_raw())
    {
        Some((numerator, denominator)) => Ok((numerator.into(), denominator.into())),
        None => Err(call.wrong_number(0, "an exact real number")),
    }
}
