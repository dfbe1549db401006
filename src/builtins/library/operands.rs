//! Calls a function of several numbers with a builtin's arguments.

use crate::builtins::Call;
use crate::error::Result;
use crate::number::{Context, Num};
use crate::value::Value;

pub fn with_two(call: &Call, code: fn(&Num, &Num, &Context) -> Result<Num>) -> Result<Value> {
    call.run.number(code(&*call.number(0)?, &*call.number(1)?, call.cx())?)
}

pub fn with_three(
    call: &Call,
    code: fn(&Num, &Num, &Num, &Context) -> Result<Num>,
) -> Result<Value> {
    call.run.number(code(&*call.number(0)?, &*call.number(1)?, &*call.number(2)?, call.cx())?)
}
