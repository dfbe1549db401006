//! The kinds of value that live on the heap. Each has a file, in which it implements [`Kind`].
//!
//! Printing, equality, proofs, memory accounting and the cycle collector are written against that
//! trait, and reach it through the one `match` in [`with_kind`].

pub(super) mod function;
pub(super) mod keys;
pub(super) mod list;
pub(super) mod map;
mod number;
mod quantity;
pub(super) mod range;
pub(super) mod text;

use std::rc::Rc;

use super::display::Writer;
use super::heap::{Held, Mark, allocation_of};
use super::operators::Comparison;
use super::{Run, Value};
use crate::error::Result;
use crate::number::Num;

/// What every kind of value on the heap must say of itself. No method has a default, so that a
/// new kind cannot pass one over.
pub(super) trait Kind {
    /// As it reads in a sentence.
    const NAME: &str;

    /// Where it lives and what it holds there itself, unless that is not the script's memory.
    fn allocation(&self) -> Option<Allocation>;

    /// What it holds: numbers whose digits must be proved, or other values.
    fn contents(&self) -> Contents<'_>;

    /// Writes the part of it that comes before its inner value at `position`, gives that value and
    /// moves on. At the end it writes the rest, which is all of a kind that shows no other values.
    fn write(&self, position: &mut usize, out: &mut Writer) -> Result<Option<Value>>;

    /// Whether it is equal to `other`, or `None` if the two cannot be compared.
    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>>;

    /// A copy that is in the arithmetic and the limits of `run`, or `None` if this will do.
    fn adapted(&self, run: &Run) -> Result<Option<Value>>;

    /// The values that dropping it would drop, so that the caller can do so without recursion.
    fn into_inner_values(self) -> Option<Vec<Value>>;
}

pub(super) enum Contents<'a> {
    Nothing,
    /// It is a number itself.
    Number,
    Numbers(&'a Num, Option<&'a Num>),
    /// Values that print with it and that a script may change, and how to make another of its kind.
    Items(&'a Rc<list::List>, fn(Rc<list::List>) -> Value),
    /// Values that do neither.
    Captures(&'a Mark, &'a [Value]),
}

/// Evaluates `$on_heap` with the [`Kind`] that a value holds, or else `$inline`.
macro_rules! with_kind {
    ($value:expr, $kind:ident => $on_heap:expr, $inline:expr) => {
        match $value {
            Value::Int(_)
            | Value::Float(_)
            | Value::False
            | Value::True
            | Value::Ratio(_)
            | Value::Nothing
            | Value::Unset => $inline,
            Value::Real($kind) => $on_heap,
            Value::BoxedNumber($kind) => $on_heap,
            Value::Text($kind) => $on_heap,
            Value::Range($kind) => $on_heap,
            Value::Quantity($kind) => $on_heap,
            Value::Native($kind) => $on_heap,
            Value::Keys($kind) => $on_heap,
            Value::Map($kind) => $on_heap,
            Value::List($kind) => $on_heap,
            Value::Closure($kind) => $on_heap,
        }
    };
}
pub(super) use with_kind;

pub(super) struct Allocation {
    pub address: *const (),
    pub references: usize,
    pub bytes: usize,
}

impl Allocation {
    fn of<T>(shared: &Rc<T>, held: &Held) -> Option<Allocation> {
        let (address, references) = (Rc::as_ptr(shared).cast(), Rc::strong_count(shared));
        Some(Allocation { address, references, bytes: held.bytes() })
    }
}

/// Something on the heap that counts towards the memory limit while it lives.
pub(crate) struct Counted<T> {
    pub inner: T,
    held: Held,
}

impl<T> Counted<T> {
    pub(super) fn new(inner: T, extra_bytes: usize) -> Rc<Counted<T>> {
        Rc::new(Counted { inner, held: Held::new(allocation_of::<Counted<T>>() + extra_bytes) })
    }
}

impl Value {
    #[inline(always)]
    pub fn is_on_heap(&self) -> bool {
        with_kind!(self, _kind => true, false)
    }

    /// Whether it holds other values, and so may be part of a cycle.
    #[inline(always)]
    pub fn is_container(&self) -> bool {
        matches!(self.contents(), Contents::Items(..) | Contents::Captures(..))
    }

    #[inline(always)]
    pub(super) fn contents(&self) -> Contents<'_> {
        with_kind!(self, kind => kind.contents(), Contents::Nothing)
    }

    /// What tells apart the containers that print and compare by their items.
    #[inline]
    pub fn items_address(&self) -> Option<*const list::List> {
        if let Contents::Items(items, _) = self.contents() { Some(Rc::as_ptr(items)) } else { None }
    }

    #[inline]
    pub(super) fn allocation(&self) -> Option<Allocation> {
        with_kind!(self, kind => kind.allocation(), None)
    }

    /// Where it lives on the heap, if something else refers to it too.
    pub fn shared_address(&self) -> Option<*const ()> {
        self.allocation().filter(|found| found.references > 1).map(|found| found.address)
    }

    /// Visits the numbers that it holds on the heap, apart from those of the values inside it.
    pub fn for_each_number(&self, mut visit: impl FnMut(&Num)) {
        match self.contents() {
            Contents::Number => self.as_number().iter().for_each(|number| visit(number)),
            Contents::Numbers(first, second) => [first].into_iter().chain(second).for_each(visit),
            Contents::Nothing | Contents::Items(..) | Contents::Captures(..) => {}
        }
    }

    /// A value of another run or of the host's, in the arithmetic and the limits of `run`.
    pub fn adapted(&self, run: &Run) -> Result<Value> {
        let adapt = |leaf: &Value| Ok(leaf.adapted_leaf(run)?.unwrap_or_else(|| leaf.clone()));
        super::deep_copy(self, run, adapt).map_err(|error| self.locate(error))
    }

    pub(super) fn adapted_leaf(&self, run: &Run) -> Result<Option<Value>> {
        with_kind!(self, kind => kind.adapted(run), number::adapted(self, run))
    }

    /// The kind of value, as it reads in a sentence.
    pub fn kind(&self) -> &'static str {
        fn name<K: Kind>(_: &K) -> &'static str {
            K::NAME
        }
        with_kind!(self, kind => name(kind), match self {
            Value::False | Value::True => "a boolean",
            Value::Nothing | Value::Unset => "`()`",
            _ => "a number",
        })
    }
}
