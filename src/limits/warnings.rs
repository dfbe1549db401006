//! The warnings of one run: those that wait for a place, and those already given.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::error::{Result, Warning, WarningKind};

/// More than this many would bury the first, which is the likeliest cause of the rest.
const MOST_PER_RUN: usize = 20;

type Handler = dyn Fn(&Warning) + Send + Sync;

/// What the host wants done with a warning. The default drops it.
#[derive(Clone, Default)]
pub(crate) struct WarningPolicy {
    pub handler: Option<Arc<Handler>>,
    /// The first warning ends the run as an error, and the handler does not see it.
    pub strict: bool,
}

#[derive(Default)]
pub(crate) struct Warnings<'a> {
    pub(super) policy: Option<&'a WarningPolicy>,
    /// Whether `parked` holds any: all that an operation without a warning looks at.
    any_parked: Cell<bool>,
    parked: RefCell<Vec<Warning>>,
    given: RefCell<Vec<Warning>>,
    unproved: Cell<bool>,
    /// While there is a list here, warnings go to it and to nobody else.
    withheld: RefCell<Option<Vec<Warning>>>,
}

impl Warnings<'_> {
    /// Keeps a warning until the running operation ends. An operation on a long list may raise
    /// millions, so only the first of each kind is kept.
    pub(super) fn park(&self, warning: Warning) {
        let mut parked = self.parked.borrow_mut();
        if parked.iter().all(|earlier| earlier.kind() != warning.kind()) {
            parked.push(warning);
        }
        self.any_parked.set(true);
    }

    #[inline(always)]
    pub fn any_parked(&self) -> bool {
        self.any_parked.get()
    }

    pub fn take_parked(&self) -> Vec<Warning> {
        self.any_parked.set(false);
        self.parked.take()
    }

    /// Gives each parked warning, after `place` has said where it belongs.
    #[inline]
    pub fn give_parked(&self, place: impl Fn(Warning) -> Warning) -> Result<()> {
        if !self.any_parked() {
            return Ok(());
        }
        self.take_parked().into_iter().try_for_each(|warning| self.give(place(warning)))
    }

    /// Hands a warning to the host, unless its place has had one. It fails if the host is strict.
    #[cold]
    pub fn give(&self, warning: Warning) -> Result<()> {
        if let Some(withheld) = &mut *self.withheld.borrow_mut() {
            withheld.extend((withheld.len() < MOST_PER_RUN).then_some(warning));
            return Ok(());
        }
        // However many came before it, the host must hear that a result is not proved.
        let first_unproved =
            warning.kind() == WarningKind::NotProved && !self.unproved.replace(true);
        let handler = match self.policy {
            Some(WarningPolicy { strict: true, .. }) => return Err(warning.into_error()),
            Some(WarningPolicy { handler: Some(handler), .. }) => handler,
            _ => return Ok(()),
        };
        let mut given = self.given.borrow_mut();
        let has_room = given.len() < MOST_PER_RUN || first_unproved;
        if has_room && !given.iter().any(|earlier| earlier.repeats(&warning)) {
            handler(&warning);
            given.push(warning);
        }
        Ok(())
    }

    /// Does `work`, and returns its warnings for the caller to give or to drop.
    pub fn withheld<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Warning>) {
        self.withheld.replace(Some(Vec::new()));
        (work(), self.withheld.take().unwrap_or_default())
    }

    /// Whether no [`WarningKind::NotProved`] has been given, even to nobody.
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
        let policy = WarningPolicy { handler: Some(Arc::new(handler)), strict: false };
        let warnings = Warnings { policy: Some(&policy), ..Warnings::default() };
        let source = Source::new(None, "");
        for kind in [WarningKind::Notation, WarningKind::NotProved] {
            assert!(warnings.all_proved());
            for at in 0..50 {
                warnings.park(Warning::new(kind, ""));
                warnings.give_parked(|it| it.placed(Span::new(at, at), &[], &source)).unwrap();
            }
        }
        assert!(!warnings.all_proved());
        assert_eq!(kinds.lock().unwrap()[MOST_PER_RUN..], [WarningKind::NotProved]);
    }

    #[test]
    fn a_dropped_warning_still_counts_against_the_proof() {
        let warnings = Warnings::default();
        warnings.give(Warning::new(WarningKind::NotProved, "")).unwrap();
        assert!(!warnings.all_proved());
    }
}
