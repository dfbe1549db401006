//! Quantities as values.

use std::borrow::Cow;

use super::{Counted, Run, Value};
use crate::error::Result;
use crate::units::Quantity;

impl Value {
    /// A plain number if it has no unit. Within a run, prefer [`Run::quantity`].
    pub fn quantity(quantity: Quantity) -> Value {
        if quantity.is_number() {
            return Value::number(quantity.number);
        }
        let bytes = quantity.heap_bytes();
        Value::Quantity(Counted::new(quantity, bytes))
    }

    pub fn as_quantity(&self) -> Option<&Quantity> {
        match self {
            Value::Quantity(quantity) => Some(&quantity.inner),
            _ => None,
        }
    }

    /// A quantity, or a number as a quantity with no unit.
    pub fn to_quantity(&self) -> Option<Cow<'_, Quantity>> {
        let plain = || Some(Cow::Owned(self.as_number()?.into_owned().into()));
        self.as_quantity().map(Cow::Borrowed).or_else(plain)
    }
}

impl Run<'_> {
    /// Like [`Value::quantity`], within the memory limit.
    pub fn quantity(&self, quantity: Quantity) -> Result<Value> {
        let value = Value::quantity(quantity);
        self.heap.allow(0)?;
        Ok(value)
    }
}
