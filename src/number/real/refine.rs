//! Evaluating a recipe again at a higher precision, without recursion.

use super::node::{LOST, UNCERTAIN};
use super::recipe::Recipe;
use super::tie::{self, LONG_CALCULATION_BITS, SHORT_FORMULA_BITS, VISIT_WORK};
use super::{Real, Working};
use crate::error::{Limit, Result};
use crate::limits::Budget;
use crate::number::ball::{Ball, LEAST_PRECISION, whole_limbs};

/// So many reals next to the question keep their refined balls, even when there is little room.
const NEAREST: usize = 8;

/// One product at this precision takes most of the effort.
const GREATEST_PRECISION: usize = 1 << 25;

/// How an attempt at a proof ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Proved,
    /// A fixed uncertainty keeps the ball from narrowing further.
    Uncertain,
    /// There is no recipe, or no effort left.
    GaveUp,
}

impl Real {
    /// Refines it at rising precisions until `is_settled`, within the effort that the run may spend.
    #[inline]
    pub(super) fn pursue(
        &self,
        w: &Working,
        is_settled: impl Fn(&Ball) -> bool,
    ) -> Result<Outcome> {
        if is_settled(&self.ball()) { Ok(Outcome::Proved) } else { self.climb(w, &is_settled) }
    }

    #[cold]
    fn climb(&self, w: &Working, is_settled: &dyn Fn(&Ball) -> bool) -> Result<Outcome> {
        if self.has(LOST) {
            return Ok(Outcome::GaveUp);
        }
        let attempt = w.budget.attempt_proof(|budget| {
            let mut bits = self.ball().precision();
            while self.can_narrow() {
                bits = next_precision(bits, w);
                if bits > GREATEST_PRECISION.min(budget.limits.memory_bytes / 32) {
                    return Ok(Outcome::GaveUp);
                }
                let before = self.ball().radius();
                let is_complete = self.refine(bits, w, budget)?;
                if is_settled(&self.ball()) {
                    return Ok(Outcome::Proved);
                }
                if self.has(UNCERTAIN) && is_complete && self.ball().radius() > before.scaled(-8) {
                    break;
                }
            }
            Ok(Outcome::Uncertain)
        })?;
        Ok(attempt.unwrap_or(if self.can_narrow() { Outcome::GaveUp } else { Outcome::Uncertain }))
    }

    fn can_narrow(&self) -> bool {
        !matches!(self.0.recipe, Recipe::None) && !self.ball().is_point()
    }

    /// Evaluates its recipe once at `bits`, at the cost of `budget`. It gives false if it stopped at
    /// a step that this precision is too low for.
    pub fn refine(&self, bits: usize, w: &Working, budget: &Budget) -> Result<bool> {
        let mut pass = Pass { steps: Vec::new(), bits: whole_limbs(bits) };
        pass.plan(self, budget)?;
        pass.run(w, budget)
    }
}

/// The bits past the working precision double, but stop where a tie can first be called.
fn next_precision(bits: usize, w: &Working) -> usize {
    let doubled =
        bits.max(w.bits) + bits.saturating_sub(w.bits).max(w.bits / 8).max(LEAST_PRECISION);
    let ties = [w.shown + LONG_CALCULATION_BITS + 128, w.shown + SHORT_FORMULA_BITS + 256];
    let tie = ties.into_iter().find(|tie| (bits + 1..=doubled.max(3 * bits + 128)).contains(tie));
    whole_limbs(tie.unwrap_or(doubled))
}

struct Step {
    real: Real,
    /// The later steps that have yet to read it.
    readers: usize,
    /// The precision to cut its ball back to when they have, unless it is worth keeping.
    old_bits: usize,
    /// Whether something other than these recipes holds it, and so may ask about it again.
    is_shared: bool,
}

/// The reals to evaluate, each after its operands.
struct Pass {
    steps: Vec<Step>,
    bits: usize,
}

impl Pass {
    fn needs(&self, x: &Real) -> bool {
        x.0.place.get() == 0 && x.can_narrow() && x.ball().precision() < self.bits
    }

    fn plan(&mut self, root: &Real, budget: &Budget) -> Result<()> {
        let mut pending = vec![(root, false)];
        while let Some((x, is_open)) = pending.pop() {
            if !self.needs(x) {
                continue;
            }
            let operands = x.0.recipe.operands();
            if is_open {
                for place in operands.iter().filter_map(place_of) {
                    self.steps[place].readers += 1;
                }
                let old_bits = x.ball().precision();
                self.steps.push(Step { real: x.clone(), readers: 0, old_bits, is_shared: false });
                x.0.place.set(self.steps.len() as u32);
                continue;
            }
            budget.charge(VISIT_WORK * (1 + operands.len() as u64))?;
            pending.push((x, true));
            // The deeper operand goes first, so that few long balls wait at a time.
            match operands {
                [a, b] if a.0.depth > b.0.depth => pending.extend([(b, false), (a, false)]),
                _ => pending.extend(operands.iter().map(|operand| (operand, false))),
            }
        }
        for step in &mut self.steps {
            step.is_shared = step.real.identity().1 > step.readers + 1;
        }
        Ok(())
    }

    fn run(&mut self, w: &Working, budget: &Budget) -> Result<bool> {
        for index in 0..self.steps.len() {
            let x = self.steps[index].real.clone();
            let mut ball = x.0.recipe.evaluate(self.bits, budget)?;
            if ball.radius().is_infinite() {
                return Ok(false);
            }
            if ball.may_hold_zero() && !ball.is_point() {
                if tie::holds(&x, &ball, w, budget)? {
                    ball = Ball::int(0, w.bits);
                } else if ball.radius() <= x.ball().radius() {
                    x.set_cancellation(tie::classify(&ball, &x.0.recipe, x.0.depth, w));
                }
            }
            let old = x.ball().radius() < ball.radius();
            let better = if old { x.ball().with_precision(self.bits) } else { ball };
            x.set_ball(better);
            if w.budget.proofs.is_far_over_allowance() {
                return Err(budget.limits.exceeded(Limit::Memory));
            }
            for place in x.0.recipe.operands().iter().filter_map(place_of) {
                self.steps[place].readers -= 1;
                if self.steps[place].readers == 0 {
                    self.release(place, w);
                }
            }
        }
        Ok(true)
    }

    /// Cuts back a ball that no later step reads. A variable's is kept while there is room, or a
    /// loop that tests its value in each round would start from the beginning each time.
    fn release(&self, place: usize, w: &Working) {
        let (step, proofs) = (&self.steps[place], &w.budget.proofs);
        let is_near = place + NEAREST >= self.steps.len();
        if !(step.is_shared && (proofs.is_half_empty() || is_near && proofs.has_room(false))) {
            step.cut_back();
        }
    }
}

impl Step {
    fn cut_back(&self) {
        // A point is never evaluated again, so it must not lose a bit.
        if self.real.can_narrow() && self.real.ball().precision() > self.old_bits {
            let short = self.real.ball().with_precision(self.old_bits);
            self.real.set_ball(short);
        }
    }
}

fn place_of(x: &Real) -> Option<usize> {
    (x.0.place.get() as usize).checked_sub(1)
}

/// However a pass ends, it leaves no mark, and no long ball that was waiting for a reader.
impl Drop for Pass {
    fn drop(&mut self) {
        for step in &self.steps {
            step.real.0.place.set(0);
            if step.readers > 0 {
                step.cut_back();
            }
        }
    }
}
