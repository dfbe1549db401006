//! The operators on machine-sized numbers, for back ends to inline.
//!
//! Each gives `None` where it cannot answer at once, and the full operator takes over.

use crate::number::float;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::Value;

/// Integers up to this size are floats too.
const LARGEST_EXACT_FLOAT: u64 = 1 << 53;

#[inline(always)]
pub(crate) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    if op.is_comparison() {
        return comparison(op, left, right).map(Value::bool);
    }
    if let (Value::Int(left), Value::Int(right)) = (left, right) {
        return integers(op, *left, *right).map(Value::Int);
    }
    let (left, right) = match (left, right) {
        (Value::Float(left), Value::Float(right)) => (left.get(), right.get()),
        (Value::Float(left), Value::Int(right)) => (left.get(), *right as f64),
        (Value::Int(left), Value::Float(right)) => (*left as f64, right.get()),
        _ => return None,
    };
    floats(op, left, right).map(Value::float)
}

#[inline(always)]
pub(crate) fn comparison(op: BinaryOp, left: &Value, right: &Value) -> Option<bool> {
    if let (Value::Int(left), Value::Int(right)) = (left, right) {
        return compare(op, *left, *right);
    }
    compare(op, exact_float(left)?, exact_float(right)?)
}

#[inline(always)]
pub(crate) fn unary(op: UnaryOp, operand: &Value) -> Option<Value> {
    match (op, operand) {
        (UnaryOp::Not, Value::True) => Some(Value::False),
        (UnaryOp::Not, Value::False) => Some(Value::True),
        (UnaryOp::Negate, Value::Int(value)) => value.checked_neg().map(Value::Int),
        (UnaryOp::Negate, Value::Float(value)) => Some(Value::float(-value.get())),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Divide if left.checked_rem(right)? == 0 => left.checked_div(right),
        BinaryOp::Remainder => left.checked_rem(right),
        BinaryOp::Power if right == 2 => left.checked_mul(left),
        BinaryOp::Power => left.checked_pow(u32::try_from(right).ok()?),
        BinaryOp::BitAnd => Some(left & right),
        BinaryOp::BitOr => Some(left | right),
        BinaryOp::ShiftLeft if (0..63).contains(&right) => left.checked_mul(1 << right),
        BinaryOp::ShiftRight if (0..64).contains(&right) => Some(left >> right),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    match op {
        BinaryOp::Add => Some(float::add(left, right)),
        BinaryOp::Subtract => Some(float::sub(left, right)),
        BinaryOp::Multiply => Some(float::mul(left, right)),
        BinaryOp::Divide => Some(float::div(left, right)),
        BinaryOp::Remainder => Some(float::rem(left, right)),
        BinaryOp::Power => Some(float::pow(left, right)),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn compare<T: PartialOrd>(op: BinaryOp, left: T, right: T) -> Option<bool> {
    match op {
        BinaryOp::Equal => Some(left == right),
        BinaryOp::NotEqual => Some(left != right),
        BinaryOp::Less => Some(left < right),
        BinaryOp::LessOrEqual => Some(left <= right),
        BinaryOp::Greater => Some(left > right),
        BinaryOp::GreaterOrEqual => Some(left >= right),
        _ => None,
    }
}

#[inline(always)]
fn exact_float(value: &Value) -> Option<f64> {
    match value {
        Value::Float(value) => Some(value.get()),
        Value::Int(value) if value.unsigned_abs() <= LARGEST_EXACT_FLOAT => Some(*value as f64),
        _ => None,
    }
}
