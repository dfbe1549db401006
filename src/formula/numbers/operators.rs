//! The operators on numbers that vary.

use std::cmp::Ordering;

use super::Number;
use crate::builtins::Kernel;
use crate::formula::graph::Graph;
use crate::formula::node::Id;
use crate::formula::op::Op;
use crate::number::float;
use crate::syntax::ast::BinaryOp;
use crate::value::operators::quick;

impl Graph {
    pub fn negate(&mut self, x: Number) -> Number {
        let value = self.compute(Op::Negate, [x.value]);
        Number { value: self.compute(Op::MendZero, [value, x.exact]), ..x }
    }

    /// `None` for an operator that has no form on `f64`s.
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
        self.require_short(a, both_exact);
        self.require_short(b, both_exact);
        Some(rule(self, a, b, both_exact))
    }

    fn sum(&mut self, op: Op, a: Number, b: Number, both_exact: Id) -> Number {
        let bound = a.short_bound() + b.short_bound();
        Number::new(self.compute(op, [a.value, b.value]), both_exact, bound)
    }

    fn product(&mut self, a: Number, b: Number, both_exact: Id) -> Number {
        let mut value = self.compute(Op::Mul, [a.value, b.value]);
        if !self.is_positive(a) && !self.is_positive(b) {
            value = self.compute(Op::MendZero, [value, both_exact]);
        }
        Number::new(value, both_exact, a.short_bound() * b.short_bound())
    }

    /// Short integers never have a quotient so near to a whole number that it rounds to one.
    fn quotient(&mut self, a: Number, b: Number, both_exact: Id) -> Number {
        let value = self.compute(Op::Div, [a.value, b.value]);
        let is_whole = self.compute(Op::IsWhole, [value]);
        let exact = self.and(both_exact, is_whole);
        let may_flip = if self.is_positive(b) { Id::FALSE } else { both_exact };
        Number::new(self.compute(Op::MendZero, [value, may_flip]), exact, a.short_bound())
    }

    fn remainder(&mut self, a: Number, b: Number, both_exact: Id) -> Number {
        let value = self.kernel("%", Kernel::Binary(float::rem), &[a.value, b.value]);
        let divides = self.compute(Op::NotEqual, [b.value, Id::FALSE]);
        let exact = self.and(both_exact, divides);
        Number::new(self.compute(Op::MendZero, [value, exact]), exact, a.short_bound())
    }

    fn power(&mut self, base: Number, exponent: Number, both_exact: Id) -> Number {
        let operands = [base.value, exponent.value];
        let value = match self.value_of(exponent.value) {
            Some(1.0) => base.value,
            Some(2.0) => self.compute(Op::Mul, [base.value; 2]),
            _ if both_exact == Id::FALSE => self.kernel("^", Kernel::Binary(float::pow), &operands),
            _ => {
                let whole = self.kernel("whole ^", Kernel::Binary(whole_power), &operands);
                let other = self.kernel("^", Kernel::Binary(float::pow), &operands);
                self.choose(both_exact, whole, other)
            }
        };
        let grows = self.compute(Op::LessOrEqual, [Id::FALSE, exponent.value]);
        let size = self.compute(Op::Abs, [base.value]);
        let is_unit = self.compute(Op::Equal, [size, Id::TRUE]);
        let stays_whole = self.or(grows, is_unit);
        // Doubled, since `powf` may round down.
        let bound = 2.0 * base.bound.max(1.0).powf(exponent.bound);
        let power = Number::new(value, self.and(both_exact, stays_whole), bound);
        self.require_short(power, Id::TRUE);
        Number { bound: power.short_bound(), ..power }
    }

    fn is_positive(&self, number: Number) -> bool {
        self.value_of(number.value).is_some_and(|value| value > 0.0)
    }

    /// Rounding keeps the order of numbers, so only a tie can hide that of a long integer.
    pub fn compare_numbers(&mut self, op: BinaryOp, a: Number, b: Number) -> Id {
        let tie = self.compute(Op::Equal, [a.value, b.value]);
        self.require_short(a, tie);
        self.require_short(b, tie);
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

    /// Any comparison, of `f64`s as they are.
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

/// The power of two short integers. One that is too long to compute here is infinite.
fn whole_power(base: f64, exponent: f64) -> f64 {
    if exponent < 0.0 || base.abs() <= 1.0 {
        return float::pow(base, exponent);
    }
    let power = quick::integers(BinaryOp::Power, base as i64, exponent as i64);
    power.map_or(f64::INFINITY, |power| power as f64)
}
