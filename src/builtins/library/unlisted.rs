//! Builtins that only a lowering or the resolver refers to.

use super::notation;
use crate::builtins::Kernel::Unary;
use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::{Builtin, Call, FastPath, naming};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Num, float};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("derivative(f, order, x)", super::calculus::derivative)
        .kinds("function, number -> any")
        .units(Takes),
    Builtin::function("kind(x)", |call| {
        call.run.text(call.arguments[0].kind().trim_start_matches("a "))
    })
    .kinds("-> text")
    .units(Takes),
    Builtin::numeric("°(angle)", notation::degrees)
        .fast(FastPath::unary(float::dtr).in_degrees(Unary(|angle| angle))),
    Builtin::function("%(base, rate)", notation::share).units(Takes),
    Builtin::function("unpack(a, count)", notation::unpack).kinds("-> same").units(Takes),
    Builtin::function("call(f, names, arguments...)", naming::call).units(Takes),
    Builtin::on_values("input(name)", input).units(Takes),
    // As a constant it counts no step.
    Builtin::constant("poll", |cx| cx.budget.poll_now().map(|()| Num::Int(0))),
];

fn input(call: &Call) -> Result<Value> {
    let name = call.arguments[0].as_text().unwrap_or_default();
    let ended = || Error::new(ErrorKind::UnknownName, format!("input `{name}` ended with its run"));
    call.run.inputs.ok_or_else(ended)?(name, call.run)
}
