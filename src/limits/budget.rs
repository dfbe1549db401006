//! The steps and the time that one run has left.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::interrupt::Watch;
use super::proofs::ProofBudget;
use super::warnings::{WarningPolicy, Warnings};
use super::{InterruptHandle, Limit, Limits};
use crate::error::{Error, ErrorKind, Result, Warning};

/// Steps between two polls. A poll checks the clock, the interrupts and the step limit.
const STEPS_PER_POLL: u64 = 1024;

/// The work, in nanoseconds of an optimised build, that counts as one step.
const WORK_PER_STEP: u64 = 128;

/// What any run may spend on proofs: about two seconds.
const BASE_STEPS: u64 = 2_000_000_000 / WORK_PER_STEP;

/// With fewer steps than this left, an attempt at a proof would only fail.
const MIN_STEPS: u64 = 64;

/// Counts a run's steps and watches its clock and its interrupts.
pub(crate) struct Budget<'a> {
    pub limits: Limits,
    pub warnings: Warnings<'a>,
    pub proofs: ProofBudget,
    /// Steps left until the next poll: the only thing that the hot path touches.
    fuel: Cell<i64>,
    /// Steps handed out as fuel so far.
    granted: Cell<u64>,
    /// Work that has been charged, but does not add up to a whole step yet.
    leftover_work: Cell<u64>,
    deadline: Option<Instant>,
    watches: [Option<Watch<'a>>; 2],
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    #[inline(always)]
    pub fn new(limits: Limits) -> Budget<'a> {
        let fuel = limits.steps.map_or(STEPS_PER_POLL, |most| most.min(STEPS_PER_POLL));
        Budget {
            limits,
            warnings: Warnings::default(),
            proofs: ProofBudget::new(&limits),
            fuel: Cell::new(fuel as i64),
            granted: Cell::new(fuel),
            leftover_work: Cell::new(0),
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time)),
            watches: [None; 2],
        }
    }

    /// Lets an engine's handle, and a session's, stop the run.
    #[inline(always)]
    pub fn watching(self, handles: [Option<&'a InterruptHandle>; 2]) -> Budget<'a> {
        Budget { watches: handles.map(|handle| handle.map(InterruptHandle::watch)), ..self }
    }

    /// A separate budget, whose steps do not count against this one. It shares the deadline and the
    /// interrupts.
    pub fn child(&self, limits: Limits) -> Budget<'a> {
        let own = Budget::new(limits);
        let deadline = own.deadline.into_iter().chain(self.deadline).min();
        Budget { deadline, watches: self.watches, limits: limits.time(self.limits.time), ..own }
    }

    /// Says what becomes of the run's warnings. Without this they are dropped.
    #[inline(always)]
    pub fn reporting(mut self, policy: &'a WarningPolicy) -> Budget<'a> {
        self.warnings.policy = Some(policy);
        self
    }

    /// Raises a warning without a source position. The running operation supplies one when it ends.
    #[cold]
    pub fn warn(&self, warning: impl FnOnce() -> Warning) {
        self.warnings.defer(warning);
    }

    /// Counts one call or one round of a loop.
    #[inline(always)]
    pub fn step(&self) -> Result<()> {
        let fuel = self.fuel.get() - 1;
        self.fuel.set(fuel);
        if fuel < 0 { self.poll(0) } else { Ok(()) }
    }

    /// Counts a step and gives `true`, unless a poll is due. Then it counts nothing.
    #[cfg(feature = "bytecode")]
    #[inline(always)]
    pub fn try_step(&self) -> bool {
        // Counting first compiles to one decrement in memory and a branch on its sign.
        let fuel = self.fuel.get() - 1;
        self.fuel.set(fuel);
        if fuel < 0 {
            self.refund_step();
        }
        fuel >= 0
    }

    #[cfg(feature = "bytecode")]
    #[cold]
    #[inline(never)]
    fn refund_step(&self) {
        self.fuel.set(self.fuel.get() + 1);
    }

    /// The steps left until the next poll, which native code counts down itself.
    #[cfg(feature = "jit")]
    pub fn fuel(&self) -> &Cell<i64> {
        &self.fuel
    }

    /// Pays for work that is about to start, in estimated nanoseconds of an optimised build.
    ///
    /// The estimate must follow from sizes alone, so that step counts repeat. Work that the steps
    /// or the time left would not cover is refused, since it cannot be stopped once begun.
    #[inline]
    pub fn charge(&self, work: u64) -> Result<()> {
        self.note(work);
        if self.fuel.get() < 0 { self.poll(work) } else { Ok(()) }
    }

    /// Counts a little work without polling. The next [`charge`](Budget::charge) polls if that is
    /// due.
    #[inline(always)]
    pub fn note(&self, work: u64) {
        let total = self.leftover_work.get().saturating_add(work);
        self.leftover_work.set(total % WORK_PER_STEP);
        self.fuel.update(|fuel| fuel.saturating_sub((total / WORK_PER_STEP) as i64));
    }

    /// Refuses an exact integer of this many bits before it is computed.
    #[inline]
    pub fn allow_integer(&self, bits: u64) -> Result<()> {
        if bits > self.limits.integer_bits {
            Err(self.limits.exceeded(Limit::IntegerBits))
        } else if bits / 8 > self.limits.memory_bytes as u64 {
            Err(self.limits.exceeded(Limit::Memory))
        } else {
            Ok(())
        }
    }

    /// Checks the clock and the interrupts now. Call it after work whose cost is unknown.
    pub fn poll_now(&self) -> Result<()> {
        self.poll(0)
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// How long the run may still take.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The steps used so far.
    pub fn steps(&self) -> u64 {
        self.granted.get().saturating_add_signed(self.fuel.get().saturating_neg())
    }

    #[cold]
    #[inline(never)]
    fn poll(&self, coming_work: u64) -> Result<()> {
        let used = self.steps();
        self.granted.set(used);
        self.fuel.set(0);
        if self.watches.iter().flatten().any(Watch::fired) {
            return Err(Error::new(ErrorKind::Interrupted, "interrupted"));
        }
        let Some(steps_left) = self.limits.steps.unwrap_or(u64::MAX).checked_sub(used) else {
            return Err(self.limits.exceeded(Limit::Steps));
        };
        if self.time_left().is_some_and(|left| left <= Duration::from_nanos(coming_work)) {
            return Err(self.limits.exceeded(Limit::Time));
        }
        let fuel = steps_left.min(STEPS_PER_POLL);
        self.granted.set(used + fuel);
        self.fuel.set(fuel as i64);
        Ok(())
    }
}

impl Budget<'_> {
    /// For an input of a session whose earlier inputs left this many bytes of recipes.
    pub fn holding_recipes(mut self, bytes: usize) -> Self {
        self.proofs.adopt(bytes);
        self
    }

    /// Allows no more proofs. It is for printing a value whose run has already tried to prove it.
    pub fn without_proofs(self) -> Self {
        self.proofs.steps.set(u64::MAX);
        self
    }

    /// Runs an attempt at a proof within the remaining allowance, and gives `None` if that runs
    /// out. The allowance is in steps, so that the outcome is reproducible.
    pub fn attempt_proof<T>(
        &self,
        attempt: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        let (proofs, limits) = (&self.proofs, &self.limits);
        let steps_in = |time: Duration| {
            u64::try_from(time.as_nanos() / u128::from(WORK_PER_STEP)).unwrap_or(u64::MAX)
        };
        let share =
            limits.steps.into_iter().chain(limits.time.map(steps_in)).min().unwrap_or(u64::MAX) / 4;
        let left = BASE_STEPS
            .saturating_add(self.steps().saturating_mul(2))
            .min(share)
            .saturating_sub(proofs.steps.get());
        if left < MIN_STEPS {
            return Ok(None);
        }
        // Keep a little back, so that one impossible proof does not starve the easy ones after it.
        let steps = left - left / 32;
        let time = limits.time.map(|whole| (whole / 4).saturating_sub(proofs.time.get()));
        let (budget, start) =
            (self.child(limits.steps(steps).time(time)), time.map(|_| Instant::now()));
        let result = attempt(&budget);
        proofs.steps.update(|spent| spent + budget.steps().clamp(1, steps));
        proofs.time.update(|spent| spent + start.map_or(Duration::ZERO, |start| start.elapsed()));
        match result {
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => Ok(None),
            other => other.map(Some),
        }
    }
}
