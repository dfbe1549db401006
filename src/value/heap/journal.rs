//! Undoing a failed input's changes to the lists that its session already had.
//!
//! Each input starts an epoch, and only lists from earlier ones are logged. Changes are logged
//! one by one until a copy of the whole list is cheaper, so that neither one `push` to a long
//! list nor a long loop over a short one costs more than a constant factor.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Heap, Held};
use crate::error::Result;
use crate::limits::memory;
use crate::value::{List, Value, pop_entry};

/// What was done to a list, with what it takes to undo it.
pub(crate) enum Change {
    Set(usize, Value),
    Pushed,
    Popped(Value),
    /// The list is a map's, which has a new last entry.
    Inserted,
    /// A snapshot of the list's items, which undoes every later change.
    Since(Vec<Value>),
}

pub(super) struct Journal {
    pub epoch: Cell<u64>,
    /// Whether a run that ends without a commit is undone.
    undoes: bool,
    changes: RefCell<Vec<(Rc<List>, Change)>>,
    held: Held,
}

impl Journal {
    #[inline]
    pub fn off() -> Journal {
        Journal {
            epoch: Cell::new(0),
            undoes: false,
            changes: RefCell::default(),
            held: Held::default(),
        }
    }

    pub fn begin() -> Journal {
        Journal {
            epoch: Cell::new(memory::next_epoch()),
            undoes: true,
            changes: RefCell::default(),
            held: Held::default(),
        }
    }

    /// Notes changes from now on, even if it is not to undo them.
    pub fn watch(&self) {
        if !self.undoes {
            self.epoch.set(memory::next_epoch());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.changes.borrow().is_empty()
    }

    #[inline(always)]
    pub fn covers(&self, list: &List) -> bool {
        list.epoch.get() < self.epoch.get()
    }

    /// Even when it fails for want of memory, the change can be undone.
    pub fn record(&self, list: &Rc<List>, change: Change, heap: &Heap) -> Result<()> {
        self.append(list, change, 0);
        list.logged.set(list.logged.get().saturating_add(1));
        if list.logged.get() as usize > list.len() / 8 {
            self.record_whole(list, heap)?;
        }
        heap.allow(0)
    }

    pub fn record_whole(&self, list: &Rc<List>, heap: &Heap) -> Result<()> {
        let bytes = List::bytes_for(list.len());
        heap.allow(bytes)?;
        self.append(list, Change::Since(list.items().clone()), bytes);
        list.logged.set(0);
        list.epoch.set(self.epoch.get());
        Ok(())
    }

    fn append(&self, list: &Rc<List>, change: Change, bytes: usize) {
        let mut changes = self.changes.borrow_mut();
        let room = changes.capacity();
        changes.push((Rc::clone(list), change));
        let added = (changes.capacity() - room) * size_of::<(Rc<List>, Change)>();
        self.held.resize(self.held.bytes() + added + bytes);
    }

    pub fn commit_or_undo(&self, keep: bool) {
        let changes = self.changes.take();
        self.held.resize(0);
        changes.iter().for_each(|(list, _)| list.logged.set(0));
        if keep {
            return;
        }
        for (list, change) in changes.into_iter().rev() {
            let mut items = list.items.take();
            match change {
                Change::Set(index, old) => items[index] = old,
                Change::Pushed => drop(items.pop()),
                Change::Inserted => pop_entry(&mut items),
                Change::Popped(old) => items.push(old),
                Change::Since(old) => items = old,
            }
            list.held.resize(List::bytes_for(items.capacity()));
            list.items.replace(items);
        }
    }
}

impl Drop for Journal {
    /// If a host function panics, the run ends without a commit, so its changes are undone here.
    fn drop(&mut self) {
        if !self.changes.get_mut().is_empty() {
            self.commit_or_undo(!self.undoes);
        }
    }
}
