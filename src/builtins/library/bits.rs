//! What the bitwise operators lack.

use crate::builtins::{Builtin, Call, FastPath, Intrinsic, Written};
use crate::error::{Result, Warning, WarningKind};
use crate::syntax::ast::{Expr, ExprKind};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::function("xor(a, b)", xor)
    .maps_lists()
    .checked(of_a_spreadsheet)
    .fast(FastPath::intrinsic(Intrinsic::Xor))
    .doc(
        "Exclusive or, of two booleans or of the bits of two integers.",
        "[xor(12, 10), xor(true, true)]",
        "[6, false]",
    )];

fn xor(call: &Call) -> Result<Value> {
    if let Some(a) = call.arguments[0].as_bool() {
        let b = call.arguments[1].as_bool().ok_or_else(|| call.wrong_type(1, "a boolean"))?;
        return Ok(Value::bool(a != b));
    }
    let (a, b, cx) = (call.integer(0)?, call.integer(1)?, call.cx());
    call.run.number(a.bit_or(&b, cx)?.sub(&a.bit_and(&b, cx)?, cx)?)
}

/// `XOR(5, 3)`
fn of_a_spreadsheet(call: &Written) -> Option<Warning> {
    let is_number = |argument: &Expr| matches!(argument.kind, ExprKind::Number(_));
    (call.name == "XOR" && call.arguments.iter().any(is_number)).then(|| {
        Warning::new(WarningKind::Argument, "`XOR` works on bits here, unlike in a spreadsheet")
            .with_help("for truth values write `xor(a != 0, b != 0)`, and for bits `xor(a, b)`")
    })
}
