//! The four operators on inexact reals and short fractions, and the simplest comparisons, straight
//! from values to a value.

use super::quick;
use crate::number::{Num, Operator, RealOrShort, Short};
use crate::syntax::ast::BinaryOp;
use crate::value::{Run, Text, Value};

/// `left op right`, or `None` where the full operator has more to do. It raises no warning.
#[inline(always)]
pub(crate) fn binary(op: BinaryOp, left: &Value, right: &Value, run: &Run) -> Option<Value> {
    let operator = match op {
        BinaryOp::Add => Operator::Add,
        BinaryOp::Subtract => Operator::Sub,
        BinaryOp::Multiply => Operator::Mul,
        BinaryOp::Divide => Operator::Div,
        _ => return comparison(op, left, right).map(Value::bool),
    };
    let (left, right) = (operand(left)?, operand(right)?);
    if run.cx.is_float() || run.heap.needs_check() {
        return None;
    }
    let w = &run.cx.working();
    match (left, right) {
        (RealOrShort::Real(real), _) => real.quick(operator, right, false, w).map(Value::Real),
        (_, RealOrShort::Real(real)) => real.quick(operator, left, true, w).map(Value::Real),
        (RealOrShort::Short(a), RealOrShort::Short(b)) => {
            Num::of_short(operator, a, b).map(Value::number)
        }
    }
}

/// Whether two short texts are equal, which is too quick to charge for.
#[inline(always)]
pub(crate) fn same_texts(left: &Value, right: &Value) -> Option<bool> {
    match (left, right) {
        (Value::Text(left), Value::Text(right)) if right.len() <= 64 => {
            Some(Text::same(left, right))
        }
        _ => None,
    }
}

/// Of short fractions, of booleans, of short texts, or with `()`.
fn comparison(op: BinaryOp, left: &Value, right: &Value) -> Option<bool> {
    match (operand(left), operand(right)) {
        (Some(RealOrShort::Short(a)), Some(RealOrShort::Short(b))) => {
            let product = |a: Short, b: Short| i64::from(a.numerator) * i64::from(b.denominator);
            quick::compare(op, product(a, b), product(b, a))
        }
        _ if matches!(right, Value::Nothing) && !op.is_ordering() => {
            quick::compare(op, matches!(left, Value::Nothing), true)
        }
        _ if !op.is_ordering()
            && let Some(is_same) = same_texts(left, right) =>
        {
            quick::compare(op, is_same, true)
        }
        _ => quick::compare(op, left.as_bool()?, right.as_bool()?),
    }
}

#[inline(always)]
fn operand(value: &Value) -> Option<RealOrShort<'_>> {
    Some(match value {
        Value::Real(real) => RealOrShort::Real(real),
        Value::Int(n) => {
            RealOrShort::Short(Short { numerator: i32::try_from(*n).ok()?, denominator: 1 })
        }
        Value::Ratio(q) => {
            RealOrShort::Short(Short { numerator: q.numerator(), denominator: q.denominator() })
        }
        _ => return None,
    })
}
