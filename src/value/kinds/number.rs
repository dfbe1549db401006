//! The numbers that a value cannot hold in itself.

use std::rc::Rc;

use super::{Allocation, Contents, Counted, Kind};
use crate::error::Result;
use crate::number::{Num, Real};
use crate::value::display::Writer;
use crate::value::operators::Comparison;
use crate::value::{Run, Value};

pub(super) fn adapted(value: &Value, run: &Run) -> Result<Option<Value>> {
    value.as_number().map(|number| run.number(number.adapt(&run.cx)?)).transpose()
}

impl Kind for Real {
    const NAME: &str = "a number";

    fn allocation(&self) -> Option<Allocation> {
        // A real counts its own memory.
        let (address, references) = self.identity();
        Some(Allocation { address, references, bytes: 0 })
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Number
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        out.number(&Num::Real(self.clone())).map(|()| None)
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        comparison.with_number(&Num::Real(self.clone()), other)
    }

    fn adapted(&self, run: &Run) -> Result<Option<Value>> {
        adapted(&Value::Real(self.clone()), run)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}

impl Kind for Rc<Counted<Num>> {
    const NAME: &str = "a number";

    fn allocation(&self) -> Option<Allocation> {
        Allocation::of(self, &self.held)
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Number
    }

    fn write(&self, _: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        out.number(&self.inner).map(|()| None)
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        comparison.with_number(&self.inner, other)
    }

    fn adapted(&self, run: &Run) -> Result<Option<Value>> {
        let is_infinity = matches!(self.inner, Num::Float(_));
        run.number(if is_infinity { self.inner.clone() } else { self.inner.adapt(&run.cx)? })
            .map(Some)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        None
    }
}
