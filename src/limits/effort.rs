//! The steps and the memory that a run may spend on proving digits and comparisons. They are
//! counted apart from the script's own. A *recipe* is the record of how an inexact number was
//! computed, which lets `number::real` compute it again at a higher precision.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::budget::WORK_PER_STEP;
use super::memory::{self, Account};
use super::{Budget, Limits};
use crate::error::{ErrorKind, Result};

/// About two seconds.
const BASE_STEPS: u64 = 2_000_000_000 / WORK_PER_STEP;

/// With fewer steps than this left, an attempt would only fail.
const MIN_STEPS: u64 = 64;

const MAX_ALLOWANCE: usize = 64 << 20;

pub(crate) struct Effort {
    steps: Cell<u64>,
    time: Cell<Duration>,
    has_unproved_decision: Cell<bool>,
    /// The count of sure digits that the last warning gave.
    reported_digits: Cell<Option<usize>>,
    /// The bytes of recipes that the thread holds for others: the host, and other sessions.
    baseline: usize,
    allowance: usize,
}

impl Effort {
    pub(super) fn new(limits: &Limits) -> Effort {
        Effort {
            steps: Cell::new(0),
            time: Cell::new(Duration::ZERO),
            has_unproved_decision: Cell::new(false),
            reported_digits: Cell::new(None),
            baseline: memory::bytes(Account::Recipes),
            allowance: MAX_ALLOWANCE.min(limits.memory_bytes / 4),
        }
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
        self.recipe_bytes() < self.allowance - if is_long { self.allowance / 16 } else { 0 }
    }

    /// Whether long calculations have used up their share.
    #[inline(always)]
    pub fn is_scarce(&self) -> bool {
        !self.has_room(true)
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

impl Budget<'_> {
    /// For an input of a session whose earlier inputs left this many bytes of recipes.
    pub fn holding_recipes(mut self, bytes: usize) -> Self {
        self.effort.baseline = self.effort.baseline.saturating_sub(bytes);
        self
    }

    /// Allows no more proofs. It is for printing a value whose run has already tried to prove it.
    pub fn without_effort(self) -> Self {
        self.effort.steps.set(u64::MAX);
        self
    }

    /// Runs an attempt at a proof within the remaining allowance, and gives `None` if that runs
    /// out. The allowance is in steps, so that the outcome is reproducible.
    pub fn with_effort<T>(&self, attempt: impl FnOnce(&Budget) -> Result<T>) -> Result<Option<T>> {
        let (effort, limits) = (&self.effort, &self.limits);
        let steps_in = |time: Duration| {
            u64::try_from(time.as_nanos() / u128::from(WORK_PER_STEP)).unwrap_or(u64::MAX)
        };
        let share =
            limits.steps.into_iter().chain(limits.time.map(steps_in)).min().unwrap_or(u64::MAX) / 4;
        let left = BASE_STEPS
            .saturating_add(self.steps().saturating_mul(2))
            .min(share)
            .saturating_sub(effort.steps.get());
        if left < MIN_STEPS {
            return Ok(None);
        }
        // Keep a little back, so that one impossible proof does not starve the easy ones after it.
        let steps = left - left / 32;
        let time = limits.time.map(|whole| (whole / 4).saturating_sub(effort.time.get()));
        let (budget, start) =
            (self.aside(limits.steps(steps).time(time)), time.map(|_| Instant::now()));
        let result = attempt(&budget);
        effort.steps.update(|spent| spent + budget.steps().clamp(1, steps));
        effort.time.update(|spent| spent + start.map_or(Duration::ZERO, |start| start.elapsed()));
        match result {
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => Ok(None),
            other => other.map(Some),
        }
    }
}
