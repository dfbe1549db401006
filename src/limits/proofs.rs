//! The steps and the memory that a run may spend on proving digits and comparisons. They are
//! counted apart from the script's own. A *recipe* is the record of how an inexact number was
//! computed, which lets `number::real` compute it again at a higher precision.

use std::cell::Cell;
use std::time::Duration;

use super::Limits;
use super::memory::{self, Account};

const MAX_ALLOWANCE: usize = 64 << 20;

pub(crate) struct ProofBudget {
    pub(super) steps: Cell<u64>,
    pub(super) time: Cell<Duration>,
    has_unproved_decision: Cell<bool>,
    /// The count of sure digits that the last warning gave.
    reported_digits: Cell<Option<usize>>,
    /// The bytes of recipes that the thread holds for others: the host, and other sessions.
    baseline: usize,
    allowance: usize,
    /// The thread's total at which long calculations get no more.
    scarce_at: usize,
}

impl ProofBudget {
    #[inline(always)]
    pub(super) fn new(limits: &Limits) -> ProofBudget {
        let (baseline, allowance) =
            (memory::bytes(Account::Recipes), MAX_ALLOWANCE.min(limits.memory_bytes / 4));
        ProofBudget {
            steps: Cell::new(0),
            time: Cell::new(Duration::ZERO),
            has_unproved_decision: Cell::new(false),
            reported_digits: Cell::new(None),
            baseline,
            allowance,
            scarce_at: baseline + allowance - allowance / 16,
        }
    }

    /// Counts `bytes` of the thread's recipes as this run's own.
    pub(super) fn adopt(&mut self, bytes: usize) {
        let bytes = bytes.min(self.baseline);
        (self.baseline, self.scarce_at) = (self.baseline - bytes, self.scarce_at - bytes);
    }

    /// The bytes of recipes that this run, with its session, holds.
    #[inline(always)]
    pub fn recipe_bytes(&self) -> usize {
        memory::bytes(Account::Recipes).saturating_sub(self.baseline)
    }

    /// Whether there is memory for a new real's recipe. Long calculations may not use the last
    /// sixteenth, which is kept for short ones.
    #[inline(always)]
    pub fn has_room(&self, is_long: bool) -> bool {
        !self.is_scarce() || !is_long && self.recipe_bytes() < self.allowance
    }

    /// Whether long calculations have used up their share.
    #[inline(always)]
    pub fn is_scarce(&self) -> bool {
        memory::bytes(Account::Recipes) >= self.scarce_at
    }

    pub fn is_half_empty(&self) -> bool {
        self.recipe_bytes() < self.allowance / 2
    }

    /// Refinement may exceed the allowance by a quarter, to hold its intermediate results.
    pub fn is_far_over_allowance(&self) -> bool {
        self.recipe_bytes() > self.allowance + self.allowance / 4
    }

    pub fn is_first_unproved_decision(&self) -> bool {
        !self.has_unproved_decision.replace(true)
    }

    /// The count of sure digits to warn with, if any. A run warns of the first number that is not
    /// proved, and once more, with no count, if a later one has fewer.
    pub fn digits_to_report(&self, sure: usize) -> Option<usize> {
        let count = match self.reported_digits.get() {
            None => sure,
            Some(reported) if sure < reported => 0,
            Some(_) => return None,
        };
        self.reported_digits.set(Some(count));
        Some(count)
    }
}
