//! The value stack that holds the frames of calls in progress.

use std::cell::Cell;

use super::heap::Held;
use super::{Run, Value};
use crate::error::Result;

/// The most slots that a thread keeps from one run for the next.
const MOST_SPARE: usize = 512;

thread_local! {
    static SPARE: Cell<Vec<Value>> = const { Cell::new(Vec::new()) };
}

/// Slots for call frames. The slots above the frames in use hold stale values.
#[derive(Default)]
pub(crate) struct Stack {
    pub slots: Vec<Value>,
    held: Held,
}

impl Stack {
    /// A stack of `length` slots, in the buffer of the last one that was [recycled](Stack::recycle).
    #[inline(always)]
    pub fn with_slots(length: usize, run: &Run) -> Result<Stack> {
        let held = run.heap.reserve(length * size_of::<Value>())?;
        let mut slots = SPARE.try_with(Cell::take).unwrap_or_default();
        slots.resize_with(length, Value::default);
        Ok(Stack { slots, held })
    }

    #[inline(always)]
    pub fn recycle(self) {
        let mut slots = self.slots;
        slots.drain(..).for_each(Value::discard);
        if slots.capacity() <= MOST_SPARE {
            _ = SPARE.try_with(|spare| spare.set(slots));
        }
    }

    /// Makes sure that there are `length` slots.
    #[inline(always)]
    pub fn ensure(&mut self, length: usize, run: &Run) -> Result<()> {
        if self.slots.len() < length { self.grow(length, run) } else { Ok(()) }
    }

    /// Copies `values` into the slots from `start` on.
    #[inline(always)]
    pub fn fill(&mut self, start: usize, values: &[Value]) {
        for (slot, value) in self.slots[start..].iter_mut().zip(values) {
            slot.set(value.duplicate());
        }
    }

    /// Drops the values in the slots from `start` up to `end`.
    #[inline(always)]
    pub fn release(&mut self, start: usize, end: usize) {
        self.slots[start..end].iter_mut().for_each(Value::release);
    }

    #[inline(never)]
    fn grow(&mut self, length: usize, run: &Run) -> Result<()> {
        let length = length.max(self.slots.len() * 3 / 2);
        let more = length - self.slots.len();
        run.heap.allow(more * size_of::<Value>())?;
        self.slots.try_reserve_exact(more).map_err(|_| run.heap.exhausted())?;
        self.slots.resize_with(length, Value::default);
        self.held.resize(length * size_of::<Value>());
        Ok(())
    }
}
