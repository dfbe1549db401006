//! A running estimate of the memory that this thread's values hold.
//!
//! A value's `Drop` has no access to the run, and values never leave their thread, so the total is
//! thread-local. A run compares it with what it was at the start.

use std::cell::Cell;

use super::footprint;
use crate::limits::memory::{self, Account};

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// The reference counts, and what an allocator adds to a block and its buffer.
const ALLOCATION_OVERHEAD: usize = 40;

/// The estimated size of an `Rc<T>`.
pub(crate) const fn allocation_of<T>() -> usize {
    size_of::<T>() + ALLOCATION_OVERHEAD
}

#[inline]
pub(crate) fn held_bytes() -> usize {
    HELD.get() + memory::bytes(Account::Values)
}

/// Bytes that count as held until this is dropped.
#[derive(Default)]
pub(crate) struct Held(Cell<usize>);

impl Held {
    #[inline]
    pub fn new(bytes: usize) -> Held {
        let held = Held::default();
        held.resize(bytes);
        held
    }

    pub fn bytes(&self) -> usize {
        self.0.get()
    }

    #[inline]
    pub fn resize(&self, bytes: usize) {
        let old = self.0.replace(bytes);
        let held = HELD.get() - old + bytes;
        HELD.set(held);
        footprint::resize(old, bytes, held + memory::bytes(Account::Values));
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        self.resize(0);
    }
}
