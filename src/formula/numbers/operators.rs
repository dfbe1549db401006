//! Operators applied to numbers that vary by row.

use std::cmp::Ordering;

use super::Number;
use crate::builtins::Kernel;
use crate::formula::graph::Graph;
use crate::formula::op::{Id, Op};
use crate::number::float;
use crate::syntax::ast::BinaryOp;
use crate::value::operators::quick;

impl Graph {
    pub fn negate(&mut self, x: Number) -> Number {
        let value = self.compute(Op::Negate, [x.value]);
        Number { value: self.compute(Op::ClearNegativeZero, [value, x.exact]), ..x }
    }

    /// Gives `None` for an operator that has no `f64` version.
    pub fn arithmetic(&mut self, op: BinaryOp, a: Number, b: Number) -> Option<Number> {
        let rule = match op {
            BinaryOp::Add => |graph: &mut Graph, a, b, both| graph.sum(Op::Add, a, b, both),
            BinaryOp::Subtract => |graph: &mut Graph, a, b, both| graph.sum(Op::Sub, a, b, both),
            BinaryOp::Multiply => Graph::product,
            BinaryOp::Divide => Graph::quotient,
            BinaryOp::Remainder => Graph::remainder,
            BinaryOp::Power => Graph::power,
            _ => return None,
        };
        let both_exact = self.and(a.exact, b.exact);
        self.require_safe_integer(a, both_exact);
        self.require_safe_integer(b, both_exact);
        Some(rule(self, a, b, both_exact))
    }

    fn sum(&mut self, op: Op, a: Number, b: Number, both_exact: Id) -> Number {
        let bound = a.safe_bound() + b.safe_bound();
        Number::new(self.compute(op, [a.value, b.value]), both_exact, bound)
    }

    fn product(&mut self, a: Number, b: Number, both_exact: Id) -> Number {
        let mut value = self.compute(Op::Mul, [a.value, b.value]);
        if !self.is_positive(a) && !self.is_positive(b) {
            value = self.compute(Op::ClearNegativeZero, [value, both_exact]);
        }
        Number::new(value, both_exact, a.safe_bound() * b.safe_bound())
    }

    /// The `f64` quotient of two safe integers is an integer only if the true quotient is one.
    fn quotient(&mut self, a: Number, b: Number, both_exact: Id) -> Number {
        let value = self.compute(Op::Div, [a.value, b.value]);
        let is_integer = self.compute(Op::IsInteger, [value]);
        let exact = self.and(both_exact, is_integer);
        let may_flip = if self.is_positive(b) { Id::FALSE } else { both_exact };
        Number::new(self.compute(Op::ClearNegativeZero, [value, may_flip]), exact, a.safe_bound())
    }

    fn remainder(&mut self, a: Number, b: Number, both_exact: Id) -> Number {
        let value = self.kernel("%", Kernel::Binary(float::rem), &[a.value, b.value]);
        let divides = self.compute(Op::NotEqual, [b.value, Id::FALSE]);
        let exact = self.and(both_exact, divides);
        Number::new(self.compute(Op::ClearNegativeZero, [value, exact]), exact, a.safe_bound())
    }

    fn power(&mut self, base: Number, exponent: Number, both_exact: Id) -> Number {
        let operands = [base.value, exponent.value];
        let value = match self.value_of(exponent.value) {
            Some(1.0) => base.value,
            Some(2.0) => self.compute(Op::Mul, [base.value; 2]),
            _ if both_exact == Id::FALSE => self.kernel("^", Kernel::Binary(float::pow), &operands),
            _ => {
                let whole = self.kernel("whole ^", Kernel::Binary(integer_power), &operands);
                let other = self.kernel("^", Kernel::Binary(float::pow), &operands);
                self.select(both_exact, whole, other)
            }
        };
        let grows = self.compute(Op::LessOrEqual, [Id::FALSE, exponent.value]);
        let abs = self.compute(Op::Abs, [base.value]);
        let is_unit = self.compute(Op::Equal, [abs, Id::TRUE]);
        let stays_integer = self.or(grows, is_unit);
        // Doubled, since `powf` may round down.
        let bound = 2.0 * base.bound.max(1.0).powf(exponent.bound);
        let power = Number::new(value, self.and(both_exact, stays_integer), bound);
        self.require_safe_integer(power, Id::TRUE);
        Number { bound: power.safe_bound(), ..power }
    }

    fn is_positive(&self, number: Number) -> bool {
        self.value_of(number.value).is_some_and(|value| value > 0.0)
    }

    /// Rounding to `f64` preserves order, so a large integer matters only when the two `f64`s are
    /// equal.
    pub fn compare_numbers(&mut self, op: BinaryOp, a: Number, b: Number) -> Id {
        let tie = self.compute(Op::Equal, [a.value, b.value]);
        self.require_safe_integer(a, tie);
        self.require_safe_integer(b, tie);
        self.compare(op, a.value, b.value)
    }

    /// Compares a float with a constant, where `tie` is their order if their `f64`s are equal.
    pub fn compare_with_tie(&mut self, op: BinaryOp, a: Id, b: Id, tie: Ordering) -> Id {
        let op = match (op, tie) {
            (BinaryOp::Equal, Ordering::Less | Ordering::Greater) => return Id::FALSE,
            (BinaryOp::NotEqual, Ordering::Less | Ordering::Greater) => return Id::TRUE,
            (BinaryOp::Less, Ordering::Less) => BinaryOp::LessOrEqual,
            (BinaryOp::GreaterOrEqual, Ordering::Less) => BinaryOp::Greater,
            (BinaryOp::Greater, Ordering::Greater) => BinaryOp::GreaterOrEqual,
            (BinaryOp::LessOrEqual, Ordering::Greater) => BinaryOp::Less,
            _ => op,
        };
        self.compare(op, a, b)
    }

    /// Compares two `f64`s, without regard to exactness.
    pub fn compare(&mut self, op: BinaryOp, a: Id, b: Id) -> Id {
        match op {
            BinaryOp::Less => self.compute(Op::Less, [a, b]),
            BinaryOp::LessOrEqual => self.compute(Op::LessOrEqual, [a, b]),
            BinaryOp::Greater => self.compute(Op::Less, [b, a]),
            BinaryOp::GreaterOrEqual => self.compute(Op::LessOrEqual, [b, a]),
            BinaryOp::Equal => self.compute(Op::Equal, [a, b]),
            BinaryOp::NotEqual => self.compute(Op::NotEqual, [a, b]),
            _ => {
                let near = self.compute(Op::Near, [a, b]);
                if op == BinaryOp::Near { near } else { self.not(near) }
            }
        }
    }
}

/// One safe integer to the power of another. It gives infinity if that overflows an `i64`.
fn integer_power(base: f64, exponent: f64) -> f64 {
    if exponent < 0.0 || base.abs() <= 1.0 {
        return float::pow(base, exponent);
    }
    let power = quick::integers(BinaryOp::Power, base as i64, exponent as i64);
    power.map_or(f64::INFINITY, |power| power as f64)
}
