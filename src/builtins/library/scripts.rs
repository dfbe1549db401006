//! Output, checks and chance.

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("print(values...)", print).units(Takes).doc(
        "Writes a line of the values, with spaces between them.",
        "print(\"half:\", 1 / 2)",
        "half: 0.5",
    ),
    Builtin::on_values("str(x)", text_of).kinds("-> text").units(Takes).doc(
        "The text that `x` prints as. An exact integer has all its digits.",
        "str(3 / 4) + \" cup\"",
        "0.75 cup",
    ),
    Builtin::on_values("assert(condition, message = \"\")", assert)
        .kinds("bool, any -> any")
        .units(Takes)
        .doc(
            "Stops the script with an error unless the condition is true.",
            "assert(2 + 2 == 4, \"arithmetic is broken\"); \"fine\"",
            "fine",
        ),
    Builtin::on_values("rand()", rand).kinds("-> number").doc(
        "A random number from 0 up to, but not including, 1. Not for secrets.",
        "0 <= rand() < 1",
        "true",
    ),
];

fn line(call: &Call, values: &[Value]) -> Result<String> {
    let mut line = String::new();
    for (position, value) in values.iter().enumerate() {
        if position > 0 {
            line.push(' ');
        }
        call.run.notation.write(value, &mut line, call.cx())?;
    }
    Ok(line)
}

fn text_of(call: &Call) -> Result<Value> {
    let (value, mut text) = (&call.arguments[0], String::new());
    call.run.notation.for_text(value).write(value, &mut text, call.cx())?;
    call.run.text(text)
}

fn print(call: &Call) -> Result<Value> {
    call.run.print(&line(call, call.arguments)?)?;
    Ok(Value::Nothing)
}

fn assert(call: &Call) -> Result<Value> {
    if call.arguments[0].as_bool().ok_or_else(|| call.wrong_type(0, "a boolean"))? {
        return Ok(Value::Nothing);
    }
    let message = match line(call, &call.arguments[1..])?.as_str() {
        "" => "assertion failed".to_owned(),
        reason => format!("assertion failed: {reason}"),
    };
    Err(Error::new(ErrorKind::Assertion, message).about_operand(0, "this is false"))
}

fn rand(call: &Call) -> Result<Value> {
    let fraction = (call.run.random_bits() >> 11) as f64 / (1u64 << 53) as f64;
    call.run.number(Num::from_f64(fraction, call.cx())?)
}
