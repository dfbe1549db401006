//! The operators on machine-sized numbers, for back ends to inline.
//!
//! Each gives `None` where it cannot answer at once, and the full operator takes over.

use crate::number::float;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::Value;

/// Integers up to this size are floats too.
const LARGEST_EXACT_FLOAT: u64 = 1 << 53;

/// A number that owns nothing.
#[derive(Clone, Copy)]
pub(crate) enum Small {
    Int(i64),
    Float(f64),
}

impl Small {
    #[inline(always)]
    pub fn of(value: &Value) -> Option<Small> {
        match value {
            Value::Int(value) => Some(Small::Int(*value)),
            Value::Float(value) => Some(Small::Float(value.get())),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn into_value(self) -> Value {
        match self {
            Small::Int(value) => Value::Int(value),
            Small::Float(value) => Value::float(value),
        }
    }
}

#[inline(always)]
pub(crate) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    if op.is_comparison() {
        return comparison(op, left, right).map(Value::bool);
    }
    arithmetic(op, Small::of(left)?, Small::of(right)?).map(Small::into_value)
}

#[inline(always)]
pub(crate) fn arithmetic(op: BinaryOp, left: Small, right: Small) -> Option<Small> {
    match (left, right) {
        (Small::Int(left), Small::Int(right)) => integers(op, left, right).map(Small::Int),
        (Small::Float(left), Small::Float(right)) => floats(op, left, right).map(Small::Float),
        (Small::Float(left), Small::Int(right)) => floats(op, left, right as f64).map(Small::Float),
        (Small::Int(left), Small::Float(right)) => floats(op, left as f64, right).map(Small::Float),
    }
}

/// `left / 2^exponent` or `left % 2^exponent`, without a division where it can do without.
#[cfg(feature = "bytecode")]
#[inline(always)]
pub(crate) fn by_power_of_two(op: BinaryOp, left: Small, exponent: u32) -> Option<Small> {
    match (op, left) {
        (BinaryOp::Divide, Small::Int(left)) => {
            is_multiple_of_power_of_two(left, exponent).then_some(Small::Int(left >> exponent))
        }
        (BinaryOp::Remainder, Small::Int(left @ 0..)) => {
            Some(Small::Int(left & ((1 << exponent) - 1)))
        }
        _ => arithmetic(op, left, Small::Int(1 << exponent)),
    }
}

#[cfg(feature = "bytecode")]
#[inline(always)]
pub(crate) fn is_multiple_of_power_of_two(value: i64, exponent: u32) -> bool {
    value & ((1 << exponent) - 1) == 0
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
