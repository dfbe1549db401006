//! The operators, where an operand has a unit.

use super::{blame_divisor, numbers};
use crate::error::{Error, ErrorKind, Result, Warning, WarningKind};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::units::{Operation, Quantity};
use crate::value::{Run, Value};

/// `left op right`, where one of them may be a plain number.
pub(super) fn binary(op: BinaryOp, left: &Quantity, right: &Quantity, run: &Run) -> Result<Value> {
    let cx = &run.cx;
    let result = match op {
        BinaryOp::Add => left.add(right, cx),
        BinaryOp::Subtract => left.sub(right, cx),
        BinaryOp::Multiply => left.mul(right, cx),
        BinaryOp::Divide => left.div(right, cx).map_err(blame_divisor),
        BinaryOp::Remainder => left.rem(right, cx).map_err(blame_divisor),
        _ if op.is_comparison() => {
            let (left, right, _) = left.aligned(right, Operation::Compare, cx)?;
            return numbers(op, &left, &right, run);
        }
        _ => match (left.to_plain(cx)?, right.to_plain(cx)?) {
            (Some(left), Some(right)) => return numbers(op, &left, &right, run),
            (None, Some(exponent)) if op == BinaryOp::Power => {
                left.pow(&exponent, |base| base.pow(&exponent, cx), cx)
            }
            _ => Err(refuse(op.symbol(), &[left, right])),
        },
    };
    run.quantity(result?)
}

pub(super) fn unary(op: UnaryOp, operand: &Quantity, run: &Run) -> Result<Value> {
    match op {
        UnaryOp::Plus => run.quantity(operand.clone()),
        UnaryOp::Negate => {
            operand.unit.refuse_reading("negate")?;
            run.quantity(Quantity::new(operand.number.neg(&run.cx)?, &operand.unit))
        }
        _ => match operand.to_plain(&run.cx)? {
            Some(plain) => super::unary(op, &run.number(plain)?, run),
            None => Err(refuse(op.symbol(), &[operand])),
        },
    }
}

/// In `10 kip / 2 kip`, a variable does not stay with its number as a unit would.
pub(super) fn after_divisor(name: &str) -> Warning {
    let message = format!("`{name}` is a variable, so it multiplies and is no part of the divisor");
    Warning::new(WarningKind::Notation, message).about_operand(1, "this multiplies").with_help(
        format!("to divide by it, write `x / (2 {name})`; to multiply, write `x / 2 * {name}`"),
    )
}

#[cold]
fn refuse(symbol: &str, operands: &[&Quantity]) -> Error {
    let kinds: Vec<_> = operands.iter().map(|operand| operand.unit.describe()).collect();
    let message = format!("cannot apply `{symbol}` to {}", kinds.join(" and "));
    let label = |error: Error, (at, kind)| error.about_operand(at, format!("this is {kind}"));
    let error = kinds.iter().enumerate().fold(Error::new(ErrorKind::Type, message), label);
    let culprit = operands.iter().rfind(|operand| !operand.unit.is_plain());
    culprit.into_iter().fold(error, |error, it| error.with_help(it.unit.how_to_drop()))
}
