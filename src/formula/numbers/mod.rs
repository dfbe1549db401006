//! Arithmetic in which integers stay exact, as they do with hardware floats, built from `f64`
//! operations alone.
//!
//! Start with [`Number`]: the nearest `f64`, and a flag that says whether it is an exact integer.
//! `operators.rs` and `builtins.rs` compute both for each operation. An operation on two integers
//! needs them to be *safe*, which means below 2^53 in absolute value, and bails out otherwise. Most
//! numbers are floats in every row, and then the flags and checks fold away.

mod builtins;
mod operators;

use super::graph::Graph;
use super::op::{Id, Op};
use crate::number::Num;

/// 2^53. From here up, two integers can have the same nearest `f64`.
const SAFE_LIMIT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Number {
    pub value: Id,
    /// True in the rows where it is an exact integer.
    pub exact: Id,
    /// An upper bound on its absolute value in those rows.
    bound: f64,
}

impl Number {
    pub fn float(value: Id) -> Number {
        Number { value, exact: Id::FALSE, bound: 0.0 }
    }

    /// A number that may be an integer of any size.
    pub fn unbounded(value: Id, exact: Id) -> Number {
        Number::new(value, exact, f64::INFINITY)
    }

    fn new(value: Id, exact: Id, bound: f64) -> Number {
        if exact == Id::FALSE { Number::float(value) } else { Number { value, exact, bound } }
    }

    fn is_float(self) -> bool {
        self.exact == Id::FALSE
    }

    fn may_exceed_safe_range(self) -> bool {
        self.bound >= SAFE_LIMIT
    }

    /// Its bound after [`Graph::require_safe_integer`].
    fn safe_bound(self) -> f64 {
        self.bound.min(SAFE_LIMIT - 1.0)
    }
}

impl Graph {
    /// `None` for a complex number.
    pub fn number(&mut self, number: &Num) -> Option<Number> {
        let value = number.to_f64()?;
        let exact = if number.is_integer() { Id::TRUE } else { Id::FALSE };
        Some(Number::new(self.constant(value), exact, value.abs()))
    }

    pub fn select_number(&mut self, test: Id, then: Number, otherwise: Number) -> Number {
        Number::new(
            self.select(test, then.value, otherwise.value),
            self.select(test, then.exact, otherwise.exact),
            then.bound.max(otherwise.bound),
        )
    }

    /// Bails out of the rows where `test` is true and `number` is an integer outside the safe
    /// range.
    pub fn require_safe_integer(&mut self, number: Number, test: Id) {
        if number.may_exceed_safe_range() && test != Id::FALSE {
            let (limit, abs) = (self.constant(SAFE_LIMIT), self.compute(Op::Abs, [number.value]));
            let out_of_range = self.compute(Op::LessOrEqual, [limit, abs]);
            let matters = self.and(number.exact, test);
            let test = self.and(matters, out_of_range);
            self.bail_out_if(test);
        }
    }
}
