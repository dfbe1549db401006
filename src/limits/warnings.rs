//! The warnings of one run. A warning is *pending* until its source position is known, and is then
//! *emitted* to the host.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::error::{Result, Warning, WarningKind};

/// More than this many would bury the first, which is the likeliest cause of the rest.
const MAX_PER_RUN: usize = 20;

type Handler = dyn Fn(&Warning) + Send + Sync;

/// What the host wants done with a warning. The default drops it.
#[derive(Clone, Default)]
pub(crate) struct WarningPolicy {
    pub handler: Option<Arc<Handler>>,
    /// The first warning ends the run as an error, and the handler does not see it.
    pub strict: bool,
    /// No warning is even built, so that none allocates.
    pub muted: bool,
}

#[derive(Default)]
pub(crate) struct Warnings<'a> {
    pub(super) policy: Option<&'a WarningPolicy>,
    /// Whether any warning is pending. Every operation checks this, so it is a plain flag.
    any_pending: Cell<bool>,
    pending: RefCell<Vec<Warning>>,
    emitted: RefCell<Vec<Warning>>,
    unproved: Cell<bool>,
}

impl Warnings<'_> {
    /// Keeps a warning until the running operation ends. An operation on a long list may raise
    /// millions, so only the first of each kind is kept.
    pub(super) fn defer(&self, warning: impl FnOnce() -> Warning) {
        if self.policy.is_some_and(|policy| policy.muted) {
            return;
        }
        let (warning, mut pending) = (warning(), self.pending.borrow_mut());
        if !pending.iter().any(|earlier| earlier.says_as_much_as(&warning)) {
            pending.push(warning);
        }
        self.any_pending.set(true);
    }

    #[inline(always)]
    pub fn any_pending(&self) -> bool {
        self.any_pending.get()
    }

    pub fn take_pending(&self) -> Vec<Warning> {
        self.any_pending.set(false);
        self.pending.take()
    }

    /// Emits each pending warning, after `place` has set its position.
    #[inline]
    pub fn emit_pending(&self, place: impl Fn(Warning) -> Warning) -> Result<()> {
        if !self.any_pending() {
            return Ok(());
        }
        self.take_pending().into_iter().try_for_each(|warning| self.emit(place(warning)))
    }

    /// Passes a warning to the host, unless it repeats one at the same position. It fails if the
    /// host is strict.
    #[cold]
    pub fn emit(&self, warning: Warning) -> Result<()> {
        // However many came before it, the host must hear that a result is not proved.
        let first_unproved =
            warning.kind() == WarningKind::NotProved && !self.unproved.replace(true);
        let handler = match self.policy {
            Some(WarningPolicy { strict: true, .. }) => return Err(warning.into_error()),
            Some(WarningPolicy { handler, muted: false, .. }) => handler,
            _ => return Ok(()),
        };
        let mut emitted = self.emitted.borrow_mut();
        let has_room = emitted.len() < MAX_PER_RUN || first_unproved;
        if has_room && !emitted.iter().any(|earlier| earlier.repeats(&warning)) {
            handler.iter().for_each(|handler| handler(&warning));
            emitted.push(warning);
        }
        Ok(())
    }

    /// Whether there has been none at all.
    #[inline]
    pub fn is_silent(&self) -> bool {
        !self.any_pending() && self.all_proved() && self.emitted.borrow().is_empty()
    }

    /// Those that have been emitted, with or without a handler.
    #[inline]
    pub fn emitted(&self) -> Vec<Warning> {
        self.emitted.borrow().clone()
    }

    /// Counts as emitted the warnings that compiling has given.
    #[inline]
    pub fn recall(&self, earlier: &[Warning]) {
        if !earlier.is_empty() {
            self.emitted.borrow_mut().extend_from_slice(earlier);
        }
    }

    /// Whether no [`WarningKind::NotProved`] has been emitted, with or without a handler.
    pub fn all_proved(&self) -> bool {
        !self.unproved.get()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::error::{Source, Span};

    #[test]
    fn a_full_run_still_says_that_it_is_not_proved() {
        let kinds = Arc::new(Mutex::new(Vec::new()));
        let sink = Arc::clone(&kinds);
        let handler = move |warning: &Warning| sink.lock().unwrap().push(warning.kind());
        let policy = WarningPolicy { handler: Some(Arc::new(handler)), ..WarningPolicy::default() };
        let warnings = Warnings { policy: Some(&policy), ..Warnings::default() };
        let source = Source::new(None, "");
        for kind in [WarningKind::Notation, WarningKind::NotProved] {
            assert!(warnings.all_proved());
            for at in 0..50 {
                warnings.defer(|| Warning::new(kind, ""));
                warnings.emit_pending(|it| it.placed(Span::new(at, at), &[], &source)).unwrap();
            }
        }
        assert!(!warnings.all_proved());
        assert_eq!(kinds.lock().unwrap()[MAX_PER_RUN..], [WarningKind::NotProved]);
    }

    #[test]
    fn a_dropped_warning_still_counts_against_the_proof() {
        let warnings = Warnings::default();
        warnings.emit(Warning::new(WarningKind::NotProved, "")).unwrap();
        assert!(!warnings.all_proved());
    }
}
