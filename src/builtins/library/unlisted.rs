//! Builtins that only a lowering or the resolver refers to.

use crate::builtins::Builtin;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("derivative(f, order, x)", super::calculus::derivative),
    Builtin::function("kind(x)", |call| {
        call.run.text(call.arguments[0].kind().trim_start_matches("a "))
    }),
];
