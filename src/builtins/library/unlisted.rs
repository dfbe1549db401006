//! Builtins that only a lowering or the resolver refers to.

use super::notation;
use crate::builtins::Kernel::Unary;
use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::{Builtin, FastPath, naming};
use crate::number::{Num, float};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("derivative(f, order, x)", super::calculus::derivative).units(Takes),
    Builtin::function("kind(x)", |call| {
        call.run.text(call.arguments[0].kind().trim_start_matches("a "))
    })
    .units(Takes),
    Builtin::numeric("°(angle)", notation::degrees)
        .fast(FastPath::unary(float::dtr).in_degrees(Unary(|angle| angle))),
    Builtin::function("%(base, rate)", notation::share).units(Takes),
    Builtin::function("unpack(a, count)", notation::unpack).units(Takes),
    Builtin::function("call(f, names, arguments...)", naming::call).units(Takes),
    // As a constant it counts no step.
    Builtin::constant("poll", |cx| cx.budget.poll_now().map(|()| Num::Int(0))),
];
