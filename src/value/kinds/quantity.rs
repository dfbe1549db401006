//! Quantities as values.

use std::borrow::Cow;
use std::rc::Rc;

use super::{Allocation, Contents, Counted, Kind};
use crate::error::Result;
use crate::units::Quantity;
use crate::value::display::Writer;
use crate::value::operators::Comparison;
use crate::value::{Run, Value};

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

impl Kind for Rc<Counted<Quantity>> {
    const NAME: &str = "a quantity";

    fn allocation(&self) -> Option<Allocation> {
        Allocation::of(self, &self.held)
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Numbers(&self.inner.number, None)
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        let start = out.text.len();
        out.number(&self.inner.number)?;
        let number = out.text.split_off(start);
        out.text.push_str(&self.inner.after(&number));
        Ok(None)
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        other.to_quantity().map_or(Ok(None), |other| comparison.quantities(&self.inner, &other))
    }

    fn adapted(&self, run: &Run) -> Result<Option<Value>> {
        run.quantity(self.inner.adapt(&run.cx)?).map(Some)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}
