//! Builtins that only a lowering or the resolver refers to.

use super::notation;
use crate::builtins::Kernel::Unary;
use crate::builtins::{Builtin, InFormula, naming};
use crate::number::{Num, float};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("derivative(f, order, x)", super::calculus::derivative)
        .in_formula(InFormula::RefusedAs("a derivative")),
    Builtin::function("kind(x)", |call| {
        call.run.text(call.arguments[0].kind().trim_start_matches("a "))
    }),
    Builtin::numeric("°(angle)", notation::degrees)
        .float_angles(Unary(float::dtr), Unary(|angle| angle)),
    Builtin::function("%(base, rate)", notation::share),
    Builtin::function("unpack(a, count)", notation::unpack),
    Builtin::function("call(f, names, arguments...)", naming::call)
        .in_formula(InFormula::NamedCall),
    // As a constant it counts no step.
    Builtin::constant("poll", |cx| cx.budget.poll_now().map(|()| Num::Int(0))),
];
