//! Builtins that only a lowering or the resolver refers to.

use crate::builtins::Builtin;
use crate::number::Num;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("derivative(f, order, x)", super::calculus::derivative),
    Builtin::function("kind(x)", |call| {
        call.run.text(call.arguments[0].kind().trim_start_matches("a "))
    }),
    // As a constant it counts no step.
    Builtin::constant("poll", |cx| cx.budget.poll_now().map(|()| Num::Int(0))),
];
