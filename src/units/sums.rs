//! Adding, subtracting and comparing quantities, with the rules for readings of temperature.

use super::definition::Role;
use super::{Operation, Quantity, Unit, errors, mismatch};
use crate::error::Result;
use crate::number::{Context, Num};

impl Quantity {
    pub fn add(&self, other: &Quantity, cx: &Context) -> Result<Quantity> {
        match (self.unit.is_reading(), other.unit.is_reading()) {
            (true, true) => Err(errors::reading("add two temperatures", &self.unit)),
            (false, true) if self.unit.role() == Role::Difference => other.add(self, cx),
            _ => {
                let (left, right, unit) = self.with_step(other, Operation::Add, cx)?;
                let unit = unit.plus(&other.unit);
                Ok(Quantity { number: left.add(&right, cx)?, unit })
            }
        }
    }

    pub fn sub(&self, other: &Quantity, cx: &Context) -> Result<Quantity> {
        let (left, right, unit) = if other.unit.is_reading() {
            let (left, right, unit) = self.aligned(other, Operation::Subtract, cx)?;
            (left, right, unit.of_spreads())
        } else {
            self.with_step(other, Operation::Subtract, cx)?
        };
        let unit = unit.minus(&other.unit, [&left, &right]);
        Ok(Quantity { number: left.sub(&right, cx)?, unit })
    }

    pub fn rem(&self, other: &Quantity, cx: &Context) -> Result<Quantity> {
        self.unit.refuse_reading("take the remainder of")?;
        other.unit.refuse_reading("divide by")?;
        let (left, right, unit) = self.aligned(other, Operation::Remainder, cx)?;
        Ok(Quantity { number: left.rem(&right, cx)?, unit })
    }

    /// The numbers of both in one unit, which is this one's unless this is a plain 0.
    pub fn aligned(
        &self,
        other: &Quantity,
        operation: Operation,
        cx: &Context,
    ) -> Result<(Num, Num, Unit)> {
        for (turns, number) in [(self, other), (other, self)] {
            if turns.unit.counts_turns() {
                number.doubt_as_turns(cx);
            }
        }
        let unit = if self.is_zero_for(&other.unit) { &other.unit } else { &self.unit };
        let (left, right) =
            (self.operand_in(unit, operation, cx), other.operand_in(unit, operation, cx));
        Ok((left?, right?, unit.clone()))
    }

    /// Its number in `unit`, which is that of the left operand of `operation`.
    pub fn operand_in(&self, unit: &Unit, operation: Operation, cx: &Context) -> Result<Num> {
        if self.is_zero_for(unit) {
            Ok(self.number.clone())
        } else if self.unit.is_comparable_with(unit) {
            self.number_in(unit, operation, cx)
        } else {
            Err(mismatch(operation, unit, &self.unit))
        }
    }

    /// Like [`aligned`](Quantity::aligned), where `step` moves a reading along its scale.
    fn with_step(
        &self,
        step: &Quantity,
        operation: Operation,
        cx: &Context,
    ) -> Result<(Num, Num, Unit)> {
        if !self.unit.is_reading() || !step.unit.matches(&self.unit) {
            return self.aligned(step, operation, cx);
        }
        let step = step.number_in(&self.unit.of_differences(), operation, cx)?;
        Ok((self.number.clone(), step, self.unit.clone()))
    }

    pub fn is_comparable_with(&self, other: &Quantity) -> bool {
        self.unit.is_comparable_with(&other.unit)
            || self.is_zero_for(&other.unit)
            || other.is_zero_for(&self.unit)
    }

    /// A plain 0 is 0 in any unit but a reading's. That lets a total start from it.
    fn is_zero_for(&self, unit: &Unit) -> bool {
        let is_zero = matches!(self.number, Num::Int(0) | Num::Float(0.0));
        is_zero && self.is_number() && !unit.is_reading()
    }
}

impl Unit {
    /// Whether quantities in the two can be compared.
    fn is_comparable_with(&self, other: &Unit) -> bool {
        let clash = |a: &Unit, b: &Unit| a.is_reading() && b.role() == Role::Difference;
        self.matches(other) && !clash(self, other) && !clash(other, self)
    }
}
