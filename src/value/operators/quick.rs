//! The operators on machine-sized numbers, for back ends to inline.
//!
//! Each gives `None` where it cannot answer at once, and the full operator takes over.

use crate::number::float;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::{Run, Value};

/// Up to this size, an integer is a float too, and no other integer rounds to that float.
pub(crate) const LARGEST_SAFE_INTEGER: i64 = (1 << f64::MANTISSA_DIGITS) - 1;

/// A [`Value`], or an `i64` or `f64` whose type is known and needs no check.
pub(crate) trait Operand: Copy {
    fn int(self) -> Option<i64>;
    fn float(self) -> Option<f64>;

    /// As an operand of arithmetic with a float.
    #[inline(always)]
    fn widened(self) -> Option<f64> {
        match self.float() {
            None => Some(self.int()? as f64),
            float => float,
        }
    }

    /// As a float, if the conversion is exact.
    #[inline(always)]
    fn exactly_widened(self) -> Option<f64> {
        match self.int() {
            Some(value) if value.unsigned_abs() > LARGEST_SAFE_INTEGER as u64 => None,
            _ => self.widened(),
        }
    }
}

impl Operand for &Value {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        if let Value::Int(value) = self { Some(*value) } else { None }
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        if let Value::Float(value) = self { Some(value.get()) } else { None }
    }
}

impl Operand for i64 {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        Some(self)
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        None
    }
}

impl Operand for f64 {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        None
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        Some(self)
    }
}

#[inline(always)]
pub(crate) fn binary(op: BinaryOp, left: impl Operand, right: impl Operand) -> Option<Value> {
    match (left.int(), right.int()) {
        (Some(left), Some(right)) if op.is_comparison() => {
            compare(op, left, right).map(Value::bool)
        }
        (Some(left), Some(right)) => integers(op, left, right).map(Value::Int),
        _ if op.is_comparison() => comparison(op, left, right).map(Value::bool),
        _ => floats(op, left.widened()?, right.widened()?).map(Value::float),
    }
}

/// [`binary`], with the case that depends on the run's arithmetic.
#[inline(always)]
pub(crate) fn binary_in(
    op: BinaryOp,
    left: impl Operand,
    right: impl Operand,
    run: &Run,
) -> Option<Value> {
    if op == BinaryOp::Divide
        && let Some(quotient) = float_quotient(left, right, run)
    {
        return Some(Value::float(quotient));
    }
    binary(op, left, right)
}

/// In float arithmetic, a quotient of integers is a float unless it is whole.
#[inline(always)]
fn float_quotient(left: impl Operand, right: impl Operand, run: &Run) -> Option<f64> {
    let (left, right) = (left.int()?, right.int()?);
    (run.cx.is_float() && left.checked_rem(right)? != 0).then(|| float::quotient(left, right))
}

#[inline(always)]
pub(crate) fn comparison(op: BinaryOp, left: impl Operand, right: impl Operand) -> Option<bool> {
    match (left.int(), right.int()) {
        (Some(left), Some(right)) => compare(op, left, right),
        _ => compare(op, left.exactly_widened()?, right.exactly_widened()?),
    }
}

#[inline(always)]
pub(crate) fn unary(op: UnaryOp, operand: &Value) -> Option<Value> {
    match (op, operand) {
        (UnaryOp::Not, Value::True) => Some(Value::False),
        (UnaryOp::Not, Value::False) => Some(Value::True),
        (UnaryOp::Complement, Value::Int(value)) => Some(Value::Int(!value)),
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
        BinaryOp::Power if left == -1 && right >= 0 => Some(1 - 2 * (right & 1)),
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
