//! What the bitwise operators lack.

use crate::builtins::{Builtin, Call, Intrinsic};
use crate::error::Result;
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] =
    &[Builtin::function("xor(a, b)", xor).maps_lists().intrinsic(Intrinsic::Xor).doc(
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
