//! The memory that values hold: enforcing its limit, collecting cycles, and undoing changes.
//!
//! Start with [`Heap`], which is asked before anything large is allocated. The bytes themselves are
//! counted in `limits::memory`.

mod cycles;
mod graph;
mod journal;
mod loans;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::time::Instant;

use super::{List, Value};
use crate::error::{Error, Limit, Result};
use crate::limits::memory::{self, Running};
pub(crate) use crate::limits::memory::{Held, allocation_of, held_bytes};
use crate::limits::{Budget, Limits};
pub(crate) use cycles::Collector;
pub(super) use cycles::Mark;
pub(super) use graph::drop_flat;
pub(crate) use graph::{copy_fits, for_each_reachable, for_each_shown, reachable_bytes};
pub(super) use journal::Change;
use journal::Journal;
use loans::Loans;
pub(crate) use loans::mark_lent;

/// Growth below this is not worth a search for cycles.
const MIN_GROWTH: usize = 4 << 20;

/// One run's view of memory.
pub(crate) struct Heap {
    limits: Limits,
    /// A search for cycles is long and counts no steps, so it looks at the clock itself.
    deadline: Option<Instant>,
    /// What the thread holds for others: the host, and other sessions.
    baseline: Cell<usize>,
    /// The thread's total at which to look for cycles and at the limit.
    next_check: Cell<usize>,
    /// The most that the thread's footprint may come to.
    most_footprint: Cell<usize>,
    collector: OnceCell<Rc<Collector>>,
    journal: Journal,
    loans: Cell<Loans>,
    _running: Running,
}

impl Heap {
    /// For a run that starts from nothing, and whose changes are never undone.
    #[inline(always)]
    pub fn new(budget: &Budget) -> Heap {
        Heap::holding(budget, 0, OnceCell::new(), Journal::off())
    }

    /// For one input of a session whose variables hold `bytes`.
    pub fn resume(budget: &Budget, bytes: usize, collector: &Rc<Collector>) -> Heap {
        Heap::holding(budget, bytes, Rc::clone(collector).into(), Journal::begin())
    }

    #[inline(always)]
    fn holding(
        budget: &Budget,
        bytes: usize,
        collector: OnceCell<Rc<Collector>>,
        journal: Journal,
    ) -> Heap {
        let baseline = held_bytes().saturating_sub(bytes);
        let (limits, deadline) = (budget.limits, budget.deadline());
        let (_running, others) = Running::start();
        let most_footprint = others
            .saturating_sub(bytes)
            .saturating_add((limits.memory_bytes / 4).saturating_mul(9));
        let next_check = Cell::new(0);
        let heap = Heap {
            limits,
            deadline,
            baseline: Cell::new(baseline),
            next_check,
            most_footprint: Cell::new(most_footprint),
            loans: Cell::new(Loans::None),
            collector,
            journal,
            _running,
        };
        heap.schedule_check(0);
        heap
    }

    /// The bytes that this run, with its session, holds.
    pub fn in_use(&self) -> usize {
        held_bytes().saturating_sub(self.baseline.get())
    }

    /// Does `work` whose memory is not this run's, and gives the bytes that it has left held.
    pub fn exempting<T>(&self, work: impl FnOnce() -> T) -> (T, usize) {
        let (held, footprint) = (held_bytes(), memory::footprint_with(0));
        let result = work();
        let bytes = held_bytes().saturating_sub(held);
        let growth = memory::footprint_with(0).saturating_sub(footprint);
        self.baseline.update(|baseline| baseline + bytes);
        self.next_check.update(|next| next.saturating_add(bytes));
        self.most_footprint.update(|most| most.saturating_add(growth));
        (result, bytes)
    }

    /// Makes this run's the `bytes` that the thread held for others.
    #[inline]
    pub fn count(&self, bytes: usize) {
        self.baseline.update(|baseline| baseline.saturating_sub(bytes));
        self.next_check.update(|next| next.saturating_sub(bytes));
    }

    /// Checks that `bytes` more would be within the limit.
    #[inline]
    pub fn allow(&self, bytes: usize) -> Result<()> {
        if held_bytes().saturating_add(bytes) > self.next_check.get() {
            self.check_limit(bytes)?;
        }
        if memory::footprint().saturating_add(bytes) > self.most_footprint.get() {
            self.check_footprint(bytes)?;
        }
        Ok(())
    }

    /// Whether [`allow`](Heap::allow) has more to do than to agree to a small value.
    #[inline(always)]
    pub fn needs_check(&self) -> bool {
        held_bytes() > self.next_check.get()
    }

    /// Counts `bytes` as held for as long as the result lives.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<Held> {
        self.allow(bytes)?;
        Ok(Held::new(bytes))
    }

    pub fn exhausted(&self) -> Error {
        self.limits.exceeded(Limit::Memory)
    }

    #[cold]
    fn check_limit(&self, bytes: usize) -> Result<()> {
        let most = self.limits.memory_bytes;
        let was_over = self.in_use().saturating_add(bytes) > most;
        if self.deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            return Err(self.limits.exceeded(Limit::Time));
        }
        self.free_cycles();
        // Without the margin, a run just under the limit would do little but search for cycles.
        let margin = if was_over { most / 16 } else { 0 };
        if self.in_use().saturating_add(bytes) > most - margin {
            return Err(self.exhausted());
        }
        self.schedule_check(bytes);
        Ok(())
    }

    #[cold]
    fn check_footprint(&self, bytes: usize) -> Result<()> {
        if memory::footprint_with(bytes) <= self.most_footprint.get() {
            return Ok(());
        }
        Err(self.exhausted().with_help(
            "the gaps that freed values leave between the others count too; keep fewer at a time",
        ))
    }

    /// Sets when to check next. It includes the `coming` bytes, or work that asks for the same
    /// scratch memory repeatedly would cause a check each time.
    #[inline(always)]
    fn schedule_check(&self, coming: usize) {
        let doubled =
            self.in_use().saturating_add(coming).saturating_mul(2).saturating_add(MIN_GROWTH);
        self.next_check
            .set(self.baseline.get().saturating_add(doubled.min(self.limits.memory_bytes)));
    }

    pub fn free_cycles(&self) {
        if let Some(collector) = self.collector.get() {
            collector.collect();
        }
    }

    pub fn collector(&self) -> &Rc<Collector> {
        self.collector.get_or_init(Rc::default)
    }

    /// The write barrier. Call it for every value stored into an existing list, since only that can
    /// make a cycle.
    #[inline]
    pub(super) fn note_store(&self, list: &Rc<List>, value: &Value) {
        if value.is_container() && !list.mark.is_candidate() {
            self.collector().add_candidate(list);
        }
    }

    /// Whether a store of `value` into `list` concerns neither the collector nor the journal.
    #[inline(always)]
    pub(super) fn needs_no_note(&self, list: &List, value: &Value) -> bool {
        !self.must_log(list) && (!value.is_container() || list.mark.is_candidate())
    }

    #[inline(always)]
    pub(super) fn must_log(&self, list: &List) -> bool {
        self.journal.covers(list)
    }

    /// Changes to a list from before this epoch must be logged.
    #[cfg(feature = "jit")]
    pub fn epoch(&self) -> u64 {
        self.journal.epoch.get()
    }

    /// Call this after every change to a list, so that the change can be undone.
    #[inline]
    pub(super) fn log(&self, list: &Rc<List>, change: impl FnOnce() -> Change) -> Result<()> {
        if self.must_log(list) { self.journal.record(list, change(), self) } else { Ok(()) }
    }

    /// Call this before a change that no [`Change`] describes.
    pub(super) fn log_whole(&self, list: &Rc<List>) -> Result<()> {
        if self.must_log(list) { self.journal.record_whole(list, self) } else { Ok(()) }
    }

    /// Ends a session's input, keeping its changes to older lists or undoing them.
    pub fn commit_or_undo(&self, keep: bool) {
        self.journal.commit_or_undo(keep);
    }
}
