//! Stopping a run from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Stops runs from another thread or a signal handler.
#[derive(Clone, Debug)]
pub struct InterruptHandle(Arc<AtomicU64>);

impl InterruptHandle {
    /// Ends the runs that are in progress with [`ErrorKind::Interrupted`](crate::ErrorKind).
    /// Runs that start later are not affected, so there is nothing to reset.
    pub fn interrupt(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn new() -> InterruptHandle {
        InterruptHandle(Arc::default())
    }

    #[inline]
    pub(super) fn watch(&self) -> Watch<'_> {
        Watch { count: &self.0, at_start: self.0.load(Ordering::Relaxed) }
    }
}

/// One run's view of a handle.
#[derive(Clone, Copy)]
pub(super) struct Watch<'a> {
    count: &'a AtomicU64,
    at_start: u64,
}

impl Watch<'_> {
    pub fn fired(&self) -> bool {
        self.count.load(Ordering::Relaxed) != self.at_start
    }
}
