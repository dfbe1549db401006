//! The values of a running script, and the operations on them that every back end shares.
//!
//! Start with [`Value`], then `kinds/` for those on the heap, and `operators/`. `run.rs` is the
//! state of one run, and `heap/` counts its memory.

mod code;
mod copy;
mod display;
mod entry;
pub(crate) mod heap;
mod index;
mod items;
mod kinds;
#[cfg(feature = "jit")]
pub(crate) mod layout;
pub(crate) mod matrix;
pub(crate) mod operators;
mod run;
mod settle;
mod stack;

use std::borrow::Cow;
use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use crate::error::Result;
use crate::ir::Literal;
use crate::number::{Num, Real, SmallRatio};
use crate::units::Quantity;
pub(crate) use code::{Code, Constant, Instance};
pub(crate) use copy::{deep_copy, repeat};
pub(crate) use display::{Notation, Vocabulary};
#[cfg(feature = "serde")]
pub(crate) use entry::at_path;
pub(crate) use index::{
    index, quick_cell, quick_entry, quick_index, quick_scalar, quick_store, quick_store_entry,
    store,
};
pub(crate) use items::Items;
pub(crate) use kinds::function::{Arity, Closure, FloatCode, Native, NativeKind, Signature};
use kinds::keys::Keys;
pub(crate) use kinds::list::List;
pub(crate) use kinds::map::Map;
use kinds::map::pop_entry;
pub(crate) use kinds::range::Range;
pub(crate) use kinds::text::Text;
use kinds::{Contents, Counted, Kind, with_kind};
pub(crate) use run::{Callback, Caller, Inputs, Printer, Run};
pub(crate) use settle::{decide_conversions, settle};
pub(crate) use stack::Stack;

/// A value in a running script.
///
/// Every payload is one integer or pointer, which lets the compiler keep a value in two
/// registers; that is why booleans are two variants and a float is held as its bits.
#[derive(Clone, Default)]
// Native code needs to find the tag and the payload.
#[cfg_attr(feature = "jit", repr(u64))]
pub(crate) enum Value {
    Int(i64),
    Float(FloatBits),
    False,
    True,
    Ratio(SmallRatio),
    #[default]
    Nothing,
    /// What a variable holds until it is assigned. No expression gives it.
    Unset,
    /// An inexact real, which counts its own memory.
    Real(Real),
    /// Any number that the variants above cannot hold.
    BoxedNumber(Rc<Counted<Num>>),
    Text(Rc<Text>),
    Range(Rc<Counted<Range>>),
    /// A number with a unit.
    Quantity(Rc<Counted<Quantity>>),
    Native(Arc<Native>),
    /// What a map's literal starts from. No expression gives it.
    Keys(Rc<Keys>),
    Map(Map),
    List(Rc<List>),
    Closure(Rc<Closure>),
}

// It is 12 on i686, where a `u64` is aligned to four bytes.
const _: () = assert!(size_of::<Value>() <= 16);

#[derive(Clone, Copy)]
pub(crate) struct FloatBits(u64);

impl FloatBits {
    #[inline(always)]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Value {
    #[inline(always)]
    pub fn float(value: f64) -> Value {
        Value::Float(FloatBits(value.to_bits()))
    }

    #[inline(always)]
    pub fn bool(value: bool) -> Value {
        if value { Value::True } else { Value::False }
    }

    /// The value of a literal, unless it is among the script's constants.
    #[inline(always)]
    pub fn inline_literal(literal: Literal) -> Option<Value> {
        match literal {
            Literal::Unit => Some(Value::Nothing),
            Literal::Bool(value) => Some(Value::bool(value)),
            Literal::Int(value) => Some(Value::Int(value)),
            Literal::Ratio(value) => Some(Value::Ratio(value)),
            Literal::Float(value) => Some(Value::float(value)),
            Literal::Constant(_) => None,
        }
    }

    /// Within a run, prefer [`Run::number`], which checks the memory limit.
    #[inline(always)]
    pub fn number(number: Num) -> Value {
        let value = match number {
            Num::Int(value) => Value::Int(value),
            Num::Ratio(value) => Value::Ratio(value),
            Num::Float(value) => Value::float(value),
            _ => return Value::number_on_heap(number),
        };
        // Forgetting a number that owns nothing spares a call.
        mem::forget(number);
        value
    }

    #[inline]
    fn number_on_heap(number: Num) -> Value {
        match number {
            Num::Real(value) => Value::Real(value),
            big => {
                let bytes = big.heap_bytes();
                Value::BoxedNumber(Counted::new(big, bytes))
            }
        }
    }

    /// Within a run, prefer [`Run::text`], which checks the memory limit.
    pub fn text(text: impl Into<Box<str>> + AsRef<str>) -> Value {
        Value::Text(Text::tiny(text.as_ref()).unwrap_or_else(|| Text::new(text.into())))
    }

    #[inline]
    pub fn as_number(&self) -> Option<Cow<'_, Num>> {
        Some(Cow::Owned(match self {
            Value::Int(value) => Num::Int(*value),
            Value::Ratio(value) => Num::Ratio(*value),
            Value::Float(value) => Num::Float(value.get()),
            Value::Real(value) => Num::Real(value.clone()),
            Value::BoxedNumber(big) => return Some(Cow::Borrowed(&big.inner)),
            _ => return None,
        }))
    }

    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Value::True => Some(true),
            Value::False => Some(false),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        match self {
            Value::Text(text) => Some(text.as_str()),
            _ => None,
        }
    }

    /// The value as an exact integer, if it is a whole number.
    pub fn to_integer(&self, run: &Run) -> Result<Option<Num>> {
        self.as_number().map_or(Ok(None), |number| number.to_integer(&run.cx))
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Value::Closure(_) | Value::Native(_))
    }

    /// A copy of a machine number or a boolean.
    #[inline(always)]
    pub fn copy_inline(&self) -> Option<Value> {
        match self {
            Value::Int(value) => Some(Value::Int(*value)),
            Value::Float(value) => Some(Value::Float(*value)),
            Value::False => Some(Value::False),
            Value::True => Some(Value::True),
            _ => None,
        }
    }

    /// `clone`, with the commonest values decided by a branch instead of a jump table.
    #[inline(always)]
    pub fn duplicate(&self) -> Value {
        match self.copy_inline() {
            Some(copy) => copy,
            None => self.clone_out_of_line(),
        }
    }

    #[inline(never)]
    fn clone_out_of_line(&self) -> Value {
        self.clone()
    }

    /// `drop`, without a call for a value that owns nothing.
    #[inline(always)]
    pub fn discard(self) {
        if self.is_on_heap() { self.drop_out_of_line() } else { mem::forget(self) }
    }

    #[cold]
    #[inline(never)]
    fn drop_out_of_line(self) {}

    /// Assignment, without a call when the old value owns nothing.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        if self.is_on_heap() {
            self.set_out_of_line(value)
        } else {
            mem::forget(mem::replace(self, value))
        }
    }

    #[cold]
    #[inline(never)]
    fn set_out_of_line(&mut self, value: Value) {
        *self = value;
    }

    /// Drops whatever this holds on the heap.
    #[inline(always)]
    pub fn release(&mut self) {
        if self.is_on_heap() {
            self.set_out_of_line(Value::Nothing);
        }
    }

    /// A number's digits, or else the kind of value, for an error message.
    pub fn brief(&self) -> String {
        if let Some(quantity) = self.as_quantity() {
            return format!("{} of {}", quantity.unit.describe(), quantity.brief());
        }
        self.as_number().map_or_else(|| self.kind().to_owned(), |number| number.brief())
    }
}
