//! What each operator means.
//!
//! Start with [`binary`], which tries the fast paths in `quick.rs` and then chooses by the
//! operands' types. Numbers are handled here, lists in `elementwise.rs`, units in `quantities.rs`,
//! the order of texts in `text.rs`, and other comparisons in `equality.rs`. `mismatch.rs` has the
//! type errors.

pub(crate) mod direct;
mod elementwise;
mod equality;
mod mismatch;
mod quantities;
pub(crate) mod quick;
mod text;

use std::cmp::Ordering;

use super::{Code, Run, Value, matrix};
use crate::error::{Error, ErrorKind, Result};
use crate::ir::{SiteId, Spelling};
use crate::number::Num;
use crate::syntax::ast::{BinaryOp, EachKind, UnaryOp};
pub(crate) use elementwise::map_list;
pub(super) use equality::Comparison;

/// `left op right`. The back ends short-circuit `&&` and `||` themselves.
pub(crate) fn binary(op: BinaryOp, left: &Value, right: &Value, run: &Run) -> Result<Value> {
    if let Some(value) =
        quick::binary(op, left, right).or_else(|| direct::binary(op, left, right, run))
    {
        return Ok(value);
    }
    if op == BinaryOp::MatrixProduct {
        return matrix::product(op.symbol(), left, right, run);
    }
    if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
        return numbers(op, &left, &right, run);
    }
    let equality = op.is_comparison() && !op.is_ordering();
    match (left, right) {
        (Value::Nothing, Value::Nothing) if op.is_ordering() => {
            Ok(Value::bool(holds(op, Some(Ordering::Equal))))
        }
        (Value::Nothing, _) | (_, Value::Nothing) if op.is_ordering() => Ok(Value::False),
        (Value::Nothing, _) | (_, Value::Nothing) | (Value::List(_), Value::List(_))
            if equality =>
        {
            equality::compare(op, left, right, run)
        }
        (Value::List(_), _) | (_, Value::List(_)) => elementwise::binary(op, left, right, run),
        (Value::Quantity(_), _) | (_, Value::Quantity(_)) => {
            match (left.to_quantity(), right.to_quantity()) {
                (Some(left), Some(right)) => quantities::binary(op, &left, &right, run),
                _ => Err(mismatch::binary(op, left, right)),
            }
        }
        _ if equality => equality::compare(op, left, right, run),
        (Value::Text(left), Value::Text(right)) if op == BinaryOp::Add => left.join(right, run),
        (Value::Text(left), Value::Text(right)) if op.is_ordering() => {
            let order = text::order(left.as_str(), right.as_str(), &run.cx.budget)?;
            Ok(Value::bool(holds(op, Some(order))))
        }
        _ => match (op, left.as_bool(), right.as_bool()) {
            (BinaryOp::BitAnd | BinaryOp::And, Some(left), Some(right)) => {
                Ok(Value::bool(left & right))
            }
            (BinaryOp::BitOr | BinaryOp::Or, Some(left), Some(right)) => {
                Ok(Value::bool(left | right))
            }
            (_, Some(left), Some(right)) if op.is_ordering() => {
                Ok(Value::bool(holds(op, Some(left.cmp(&right)))))
            }
            _ => Err(mismatch::binary(op, left, right)),
        },
    }
}

/// The operator written at `site`, which may be that of a compound assignment.
pub(crate) fn binary_at(
    op: BinaryOp,
    left: &Value,
    right: &Value,
    code: &Code,
    site: SiteId,
    run: &Run,
) -> Result<Value> {
    match direct::binary(op, left, right, run) {
        Some(value) => Ok(value),
        None => general_binary_at(op, left, right, code, site, run),
    }
}

#[inline(never)]
fn general_binary_at(
    op: BinaryOp,
    left: &Value,
    right: &Value,
    code: &Code,
    site: SiteId,
    run: &Run,
) -> Result<Value> {
    let result = match (left, right.as_number()) {
        (Value::BoxedNumber(left), Some(right)) if op != BinaryOp::MatrixProduct => {
            numbers(op, &left.inner, &right, run)
        }
        (Value::List(_), _) => of_list(op, left, right, code.sites.spelling(site), run),
        _ => binary(op, left, right, run),
    };
    if let Value::Quantity(_) = right
        && code.sites.spelling(site) == Spelling::AfterDivisor
    {
        run.cx.budget.warn(|| quantities::after_divisor(code.quote(code.sites.operands(site)[1])));
    }
    code.with_warnings(result.map_err(|error| code.place(error, site)), site, run)
}

/// An operator whose left operand is a list.
fn of_list(
    op: BinaryOp,
    left: &Value,
    right: &Value,
    spelling: Spelling,
    run: &Run,
) -> Result<Value> {
    let operator = if spelling == Spelling::Compound { compound } else { binary };
    let result = operator(op, left, right, run);
    match op {
        BinaryOp::Multiply | BinaryOp::Power => {
            matrix::advise(op, spelling, left, right, result, run)
        }
        _ => result,
    }
}

/// The new value of `target` in `target op= right`. A list is changed in place, with its rows.
fn compound(op: BinaryOp, target: &Value, right: &Value, run: &Run) -> Result<Value> {
    let result = binary(op, target, right, run)?;
    let (Value::List(target), Value::List(result)) = (target, &result) else { return Ok(result) };
    elementwise::overwrite(target, result, run)?;
    Ok(Value::List(target.clone()))
}

pub(crate) fn unary(op: UnaryOp, operand: &Value, run: &Run) -> Result<Value> {
    if let Some(value) = quick::unary(op, operand) {
        return Ok(value);
    }
    if let Value::List(list) = operand {
        return map_list(list, run, |_, element| unary(op, element, run));
    }
    let Some(number) = operand.as_number() else {
        return match operand.as_quantity() {
            Some(quantity) => quantities::unary(op, quantity, run),
            None => Err(mismatch::unary(op, operand)),
        };
    };
    match op {
        UnaryOp::Plus => Ok(operand.clone()),
        UnaryOp::Not => Ok(Value::bool(number.decided(&run.cx)?.is_zero())),
        UnaryOp::Negate => run.number(number.neg(&run.cx)?),
        UnaryOp::Complement => run.number(number.complement(&run.cx)?),
        UnaryOp::Factorial => run.number(number.factorial(&run.cx)?),
    }
}

/// The truth of a condition.
#[inline(always)]
pub(crate) fn truth(condition: &Value) -> Result<bool> {
    condition.as_bool().ok_or_else(|| mismatch::condition(condition))
}

/// `so_far && operand`, or `||` if it is `decided_by` true, for an `operand` that is no boolean.
#[cold]
pub(crate) fn join_mask(
    decided_by: bool,
    so_far: &Value,
    operand: &Value,
    run: &Run,
) -> Result<Value> {
    if !matches!(operand, Value::List(_)) {
        return Err(mismatch::condition(operand));
    }
    let op = if decided_by { BinaryOp::Or } else { BinaryOp::And };
    binary(op, so_far, operand, run).map_err(|error| match error.kind() {
        ErrorKind::Type => mismatch::condition(operand),
        _ => error.without_operands(),
    })
}

/// The operator that joins the terms of a `sum` or a `product`, and the total of no terms.
pub(crate) fn accumulation(kind: EachKind) -> Option<(BinaryOp, i64)> {
    match kind {
        EachKind::For => None,
        EachKind::Sum => Some((BinaryOp::Add, 0)),
        EachKind::Product => Some((BinaryOp::Multiply, 1)),
    }
}

fn numbers(op: BinaryOp, left: &Num, right: &Num, run: &Run) -> Result<Value> {
    let cx = &run.cx;
    let result = match op {
        BinaryOp::Add => left.add(right, cx),
        BinaryOp::Subtract => left.sub(right, cx),
        BinaryOp::Multiply => left.mul(right, cx),
        BinaryOp::Divide => left.div(right, cx).map_err(blame_divisor),
        BinaryOp::Remainder => left.rem(right, cx).map_err(blame_divisor),
        BinaryOp::Power => left.pow(right, cx),
        BinaryOp::BitAnd => left.bit_and(right, cx),
        BinaryOp::BitOr => left.bit_or(right, cx),
        BinaryOp::ShiftLeft => left.shl(right, cx),
        BinaryOp::ShiftRight => left.shr(right, cx),
        BinaryOp::Equal => return left.equals(right, cx).map(Value::bool),
        BinaryOp::NotEqual => return left.equals(right, cx).map(|equal| Value::bool(!equal)),
        BinaryOp::Near => return left.near(right, cx).map(Value::bool),
        BinaryOp::NotNear => return left.near(right, cx).map(|near| Value::bool(!near)),
        BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual => {
            return left.compare_as_operator(right, cx).map(|order| Value::bool(holds(op, order)));
        }
        BinaryOp::MatrixProduct => {
            return binary(op, &Value::number(left.clone()), &Value::number(right.clone()), run);
        }
        BinaryOp::And | BinaryOp::Or | BinaryOp::Fallback => {
            return Err(mismatch::condition(&Value::number(left.clone())));
        }
    };
    run.number(result?)
}

/// Whether an ordering operator holds between operands that stand in `order`.
fn holds(op: BinaryOp, order: Option<Ordering>) -> bool {
    order.is_some_and(|order| quick::compare(op, order, Ordering::Equal) == Some(true))
}

fn blame_divisor(error: Error) -> Error {
    if error.kind() == ErrorKind::DivisionByZero {
        error.about_operand(1, "this is zero")
    } else {
        error
    }
}
