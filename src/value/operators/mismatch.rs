//! The errors for operands of the wrong kind.

use crate::error::{Error, ErrorKind};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::Value;

#[cold]
pub(super) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Error {
    let (left_kind, right_kind) = (left.kind(), right.kind());
    let message = format!("cannot apply `{}` to {left_kind} and {right_kind}", op.symbol());
    let error = Error::new(ErrorKind::Type, message)
        .about_operand(0, format!("this is {left_kind}"))
        .about_operand(1, format!("this is {right_kind}"));
    let help = if op == BinaryOp::Multiply && left.is_function() {
        Some(
            "only a name is called, with its argument in parentheses: `sin(x)`. To call a function that an \
             expression gives, give it a name first: `g = f(1); g(2)`",
        )
    } else if op == BinaryOp::Multiply
        && matches!(right, Value::Native(native) if native.signature.arity.least == 2)
    {
        Some("a function's name goes before both of its arguments, as in `mod(7, 2)`")
    } else if op == BinaryOp::Power && left.is_function() {
        Some("raise the function's result instead: `sin(x)^2`; the inverse of `sin` is `asin`")
    } else {
        advice(op, left).or_else(|| advice(op, right))
    };
    help.into_iter().fold(error, Error::with_help)
}

fn advice(op: BinaryOp, operand: &Value) -> Option<&'static str> {
    match operand {
        Value::Closure(_) | Value::Native(_) => Some("call the function to get a value: `f(x)`"),
        Value::Nothing => Some(
            "`()` is the value of a loop, of an `if` that took no branch, and of a block that ends in `;`",
        ),
        Value::Text(_) if op == BinaryOp::Add => Some("`str(x)` turns a value into text"),
        Value::Text(_) if op == BinaryOp::BitAnd => {
            Some("`+` joins two texts, as in `\"Total: \" + str(5)`")
        }
        Value::Text(_) if op == BinaryOp::Remainder => {
            Some("to put values into text, write `format(\"{:.2}\", x)`")
        }
        Value::Text(_) if op == BinaryOp::Multiply => {
            Some("`join([text; 3])` repeats a text, and `number(text)` reads one")
        }
        Value::Text(_) => Some("`number(text)` reads the number that a text spells"),
        Value::Map(_) => {
            Some("take a value out of the map, as in `m.price`, or all of them with `values(m)`")
        }
        Value::Range(_) => {
            Some("`list(range)` makes a list, to which operators apply element by element")
        }
        Value::True | Value::False if op.is_comparison() => {
            Some("join two comparisons with `&&` or `||`")
        }
        Value::True | Value::False => {
            Some("a boolean is no number; `if b then 1 else 0` makes one of it")
        }
        _ => None,
    }
}

#[cold]
pub(super) fn unary(op: UnaryOp, operand: &Value) -> Error {
    let error = Error::new(
        ErrorKind::Type,
        format!("cannot apply `{}` to {}", op.symbol(), operand.kind()),
    )
    .about_operand(0, format!("this is {}", operand.kind()));
    match operand {
        Value::True | Value::False => error.with_help("`not` gives the opposite of a boolean"),
        _ => advice(BinaryOp::Subtract, operand).into_iter().fold(error, Error::with_help),
    }
}

#[cold]
pub(super) fn condition(value: &Value) -> Error {
    let error =
        Error::new(ErrorKind::Type, format!("a condition must be a boolean, not {}", value.kind()))
            .about_operand(0, format!("this is {}", value.brief()));
    match value {
        Value::List(list) if list.get(0).is_some_and(|first| first.as_bool().is_some()) => {
            error.with_help("`any(a)` and `all(a)` make one boolean of a list of them")
        }
        Value::List(_) => error.with_help("to ask whether a list has elements, write `len(a) > 0`"),
        _ if value.as_number().is_some() => {
            error.with_help("compare it with something, as in `x != 0` or `x == 1`")
        }
        _ => advice(BinaryOp::And, value).into_iter().fold(error, Error::with_help),
    }
}
