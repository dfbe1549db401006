//! Lists: shared, mutable, and counted towards the memory limit.

use std::cell::{Cell, Ref, RefCell};
use std::mem;
use std::rc::Rc;

use super::{Allocation, Contents, Kind};
use crate::error::Result;
use crate::limits::memory;
use crate::value::display::Writer;
use crate::value::heap::{self, Change, Held, Mark};
use crate::value::operators::Comparison;
use crate::value::{Run, Value};

/// The work of writing one element.
pub(in crate::value) const ELEMENT_WORK: u64 = 4;

/// A buffer for this many elements is no likelier to be refused than the list's own header.
const SHORT: usize = 16;

pub(crate) struct List {
    /// Never borrowed mutably while script code or the cycle collector runs.
    pub(in crate::value) items: RefCell<Vec<Value>>,
    pub(in crate::value) held: Held,
    /// Its changes need no logging during this epoch of the undo journal.
    pub(in crate::value) epoch: Cell<u64>,
    /// Changes logged by the current input.
    pub(in crate::value) logged: Cell<u32>,
    pub(in crate::value) mark: Mark,
}

impl List {
    /// A list made outside any run.
    #[inline]
    pub fn from_vec(items: Vec<Value>) -> Rc<List> {
        Rc::new(List {
            held: Held::new(List::bytes_for(items.capacity())),
            items: RefCell::new(items),
            epoch: Cell::new(memory::epoch()),
            logged: Cell::new(0),
            mark: Mark::default(),
        })
    }

    /// An empty list to [`fill`](List::fill). The work and the memory for `count` items are charged
    /// now.
    pub fn with_capacity(count: usize, run: &Run) -> Result<Rc<List>> {
        List::buffer(count, run).map(List::from_vec)
    }

    #[inline(always)]
    fn buffer(count: usize, run: &Run) -> Result<Vec<Value>> {
        run.heap.allow(List::bytes_for(count))?;
        run.cx.budget.charge(count as u64 * ELEMENT_WORK)?;
        if count <= SHORT {
            return Ok(Vec::with_capacity(count));
        }
        let mut items = Vec::new();
        items.try_reserve_exact(count).map_err(|_| run.heap.exhausted())?;
        Ok(items)
    }

    /// A new list of these values.
    pub fn collect(values: impl ExactSizeIterator<Item = Value>, run: &Run) -> Result<Value> {
        List::of(values, run).map(Value::List)
    }

    #[inline(always)]
    pub(super) fn of(values: impl ExactSizeIterator<Item = Value>, run: &Run) -> Result<Rc<List>> {
        let mut items = List::buffer(values.len(), run)?;
        items.extend(values);
        if run.cx.budget.proofs.is_scarce() {
            items.iter_mut().for_each(|item| *item = run.for_keeping(mem::take(item)));
        }
        Ok(List::from_vec(items))
    }

    pub(in crate::value) fn bytes_for(count: usize) -> usize {
        count.saturating_mul(size_of::<Value>()).saturating_add(heap::allocation_of::<List>())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.items.borrow().len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.items.try_borrow().ok()?.get(index).map(Value::duplicate)
    }

    /// The elements. No script function may be called while they are borrowed.
    #[inline(always)]
    pub fn items(&self) -> Ref<'_, Vec<Value>> {
        self.items.borrow()
    }

    /// Appends to a list that no script has seen yet.
    #[inline]
    pub fn fill(&self, value: Value, run: &Run) -> Result<()> {
        if self.len() == self.items.borrow().capacity() {
            self.grow(run)?;
        }
        self.items.borrow_mut().push(run.for_keeping(value));
        Ok(())
    }

    #[inline(never)]
    fn grow(&self, run: &Run) -> Result<()> {
        let room = self.len();
        let more = (room / 2).max(4);
        run.heap.allow(more * size_of::<Value>())?;
        self.items.borrow_mut().try_reserve_exact(more).map_err(|_| run.heap.exhausted())?;
        self.held.resize(List::bytes_for(room + more));
        Ok(())
    }

    /// Changes the items with no entry in the undo journal. Meanwhile the list seems empty.
    pub fn rearrange<T>(&self, reorder: impl FnOnce(&mut [Value]) -> T) -> T {
        let mut items = self.items.take();
        let result = reorder(&mut items);
        self.items.replace(items);
        result
    }

    pub fn push(self: &Rc<Self>, value: Value, run: &Run) -> Result<()> {
        run.heap.note_store(self, &value);
        self.fill(value, run)?;
        run.heap.log(self, || Change::Pushed)
    }

    /// The fast path of [`push`](List::push). It changes nothing and gives `None` if the full
    /// method is needed.
    #[inline(always)]
    pub fn quick_push(&self, value: &Value, run: &Run) -> Option<()> {
        let mut items = self.items.try_borrow_mut().ok()?;
        if items.len() == items.capacity()
            || !run.heap.needs_no_note(self, value)
            || run.hoards(value)
        {
            return None;
        }
        items.push(value.duplicate());
        Some(())
    }

    /// The fast path of [`pop`](List::pop), likewise.
    #[inline(always)]
    pub fn quick_pop(&self, run: &Run) -> Option<Value> {
        if run.heap.must_log(self) { None } else { self.items.try_borrow_mut().ok()?.pop() }
    }

    pub fn pop(self: &Rc<Self>, run: &Run) -> Result<Option<Value>> {
        let Some(last) = self.items.borrow_mut().pop() else { return Ok(None) };
        run.heap.log(self, || Change::Popped(last.clone()))?;
        Ok(Some(last))
    }

    /// Replaces the element at an `index` that is in range.
    pub(in crate::value) fn set(
        self: &Rc<Self>,
        index: usize,
        value: Value,
        run: &Run,
    ) -> Result<()> {
        run.heap.note_store(self, &value);
        let old = mem::replace(&mut self.items.borrow_mut()[index], run.for_keeping(value));
        run.heap.log(self, || Change::Set(index, old))
    }
}

impl Drop for List {
    #[inline]
    fn drop(&mut self) {
        let items = self.items.get_mut();
        if items.iter().any(Value::is_on_heap) {
            heap::drop_flat(mem::take(items));
        } else {
            // This spares a call for each element.
            mem::take(items).into_iter().for_each(mem::forget);
        }
    }
}

impl Kind for Rc<List> {
    const NAME: &str = "a list";

    fn allocation(&self) -> Option<Allocation> {
        Allocation::of(self, &self.held)
    }

    #[inline(always)]
    fn contents(&self) -> Contents<'_> {
        Contents::Items(self, Value::List)
    }

    fn write(&self, position: &mut usize, out: &mut Writer) -> Result<Option<Value>> {
        let item = self.get(*position);
        out.separate(*position, item.is_none(), ["[", "]"]);
        *position += 1;
        Ok(item)
    }

    fn equals(&self, other: &Value, comparison: &mut Comparison) -> Result<Option<bool>> {
        let Value::List(other) = other else { return Ok(None) };
        let (left, right) = (self.items(), other.items());
        Ok(Some(left.len() == right.len() && comparison.pairs(left.iter().zip(right.iter()))?))
    }

    fn adapted(&self, _: &Run) -> Result<Option<Value>> {
        Ok(None)
    }

    fn into_inner_values(self) -> Option<Vec<Value>> {
        Rc::into_inner(self).map(|list| list.items.take())
    }
}
