//! Hardware-float arithmetic, in which integers stay exact, on `f64`s alone.
//!
//! A number is held as its nearest `f64`, beside a truth that says whether it is an exact integer.
//! That is all an operation with a float needs. One between integers needs them to be short enough
//! for an `f64` to hold, and has no negative zero. Most numbers are floats in every row, and then
//! all of this folds away.

mod builtins;
mod operators;

use super::graph::Graph;
use super::node::Id;
use super::op::Op;
use crate::number::Num;

/// Integers of this size and more are long: their nearest `f64` may be that of a neighbour too.
const LONG: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Number {
    pub value: Id,
    /// Holds for the rows in which it is an exact integer.
    pub exact: Id,
    /// Its greatest size in those rows.
    bound: f64,
}

impl Number {
    pub fn float(value: Id) -> Number {
        Number { value, exact: Id::FALSE, bound: 0.0 }
    }

    /// One that may be an integer of any size.
    pub fn unbounded(value: Id, exact: Id) -> Number {
        Number::new(value, exact, f64::INFINITY)
    }

    fn new(value: Id, exact: Id, bound: f64) -> Number {
        if exact == Id::FALSE { Number::float(value) } else { Number { value, exact, bound } }
    }

    fn is_float(self) -> bool {
        self.exact == Id::FALSE
    }

    fn may_be_long(self) -> bool {
        self.bound >= LONG
    }

    /// Its bound in the rows that [`Graph::require_short`] lets pass.
    fn short_bound(self) -> f64 {
        self.bound.min(LONG - 1.0)
    }
}

impl Graph {
    /// `None` for a complex number.
    pub fn number(&mut self, number: &Num) -> Option<Number> {
        let value = number.to_f64()?;
        let exact = if number.is_integer() { Id::TRUE } else { Id::FALSE };
        Some(Number::new(self.constant(value), exact, value.abs()))
    }

    pub fn choose_number(&mut self, test: Id, then: Number, otherwise: Number) -> Number {
        Number::new(
            self.choose(test, then.value, otherwise.value),
            self.choose(test, then.exact, otherwise.exact),
            then.bound.max(otherwise.bound),
        )
    }

    /// Doubts the rows in which `test` holds and `number` is a long integer.
    pub fn require_short(&mut self, number: Number, test: Id) {
        if number.may_be_long() && test != Id::FALSE {
            let (least, size) = (self.constant(LONG), self.compute(Op::Abs, [number.value]));
            let is_long = self.compute(Op::LessOrEqual, [least, size]);
            let matters = self.and(number.exact, test);
            let test = self.and(matters, is_long);
            self.doubt(test);
        }
    }
}
