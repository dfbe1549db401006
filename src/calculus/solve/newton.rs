//! Newton's method, held to steps that bring the function nearer to 0.

use super::{MOST_FALSE_LEADS, Solver};
use crate::calculus::power_of_two;
use crate::error::Result;
use crate::number::Num;
use crate::number::ball::{Ball, Complex, cost};

/// A search that has grown by this many bits is running away.
const RUNAWAY_BITS: i64 = 1100;

/// The times that a step is shortened before the search counts as stuck.
const MOST_RETREATS: i64 = 24;

/// The sure bits that a slope should have.
const SLOPE_BITS: i64 = 24;

/// The greatest multiple of the goal that is spent on finding the slope of a flat function.
const GREATEST_BOOST: usize = 16;

enum Progress {
    Moved,
    /// At a root, or stuck.
    Stopped,
    Found(Num),
}

struct Descent<'a> {
    solver: &'a Solver<'a>,
    is_real: bool,
    /// The sure bits of the values, most of which cancel in a slope.
    accuracy: usize,
    x: Complex,
    y: Complex,
    /// The last point, and Newton's step from it.
    last: Option<(Complex, Complex)>,
    /// A step is at most 2 to this power, times the size of the point. Short first steps keep the
    /// search by the guess.
    reach: i64,
    false_leads: usize,
}

impl Solver<'_> {
    pub(super) fn descend(&self, start: &Complex, is_real: bool) -> Result<Option<Num>> {
        let (x, accuracy) = (start.clone(), self.goal + 64);
        let Some(y) = self.value_at(&x, accuracy)? else { return Ok(None) };
        let mut descent = Descent {
            solver: self,
            is_real,
            accuracy,
            x,
            y,
            last: None,
            reach: -1,
            false_leads: 0,
        };
        let mut has_tried_zero = false;
        for _ in 0..1000 + self.goal / 2 {
            let progress = descent.advance()?;
            // No number of steps would bring a root of 0 within a share of itself.
            if !has_tried_zero && descent.x.exponent() < start.exponent().min(0) - 10 {
                has_tried_zero = true;
                if let Some(zero) = self.confirm(&Complex::int(0, 0))? {
                    return Ok(Some(zero));
                }
            }
            match progress {
                Progress::Found(root) => return Ok(Some(root)),
                _ if descent.x.exponent() > start.exponent().max(0) + RUNAWAY_BITS => {
                    return Ok(None);
                }
                Progress::Stopped => break,
                Progress::Moved => {}
            }
        }
        self.confirm(&descent.x)
    }
}

impl Descent<'_> {
    fn value_at(&self, x: &Complex) -> Result<Option<Complex>> {
        Ok(self.solver.value_at(x, self.accuracy)?.filter(|y| y.is_real() || !self.is_real))
    }

    /// The value over the slope, unless there is no slope.
    fn newton_step(&mut self) -> Result<Option<Complex>> {
        let solver = self.solver;
        let scale = if self.x.is_zero() { 0 } else { self.x.exponent() };
        let exponent = if solver.f.uses_hardware() {
            // By a multiple root, the slope changes over the distance that is left.
            let left = self.last.as_ref().map_or(scale, |(_, step)| step.exponent() - 6);
            left.clamp(scale - 51, scale - 26)
        } else {
            scale - solver.goal as i64 - 16
        };
        for is_left in [false, true] {
            let run = power_of_two(exponent, solver.bits).negated_if(is_left);
            let Some(beside) = self.value_at(&self.x.add_real(&run))? else { continue };
            let rise = beside - &self.y;
            let is_lost = rise.exponent() < self.y.exponent() - self.accuracy as i64 + SLOPE_BITS;
            let may_boost = !solver.f.uses_hardware() && !solver.f.integrates();
            if is_lost && may_boost && self.accuracy < GREATEST_BOOST * solver.goal {
                self.accuracy *= 2;
                let Some(y) = self.value_at(&self.x)? else { break };
                self.y = y;
                return self.newton_step();
            }
            return Ok((!rise.is_zero()).then(|| (&self.y / rise).mul_real(&run).midpoint()));
        }
        Ok(None)
    }

    fn advance(&mut self) -> Result<Progress> {
        let solver = self.solver;
        solver.f.cx.budget.charge(8 * cost::quotient(solver.bits + self.accuracy) + 1000)?;
        let step = if self.y.is_zero() { None } else { self.newton_step()? };
        let Some(step) = step else { return Ok(Progress::Stopped) };
        if step.exponent() < solver.tolerance(self.x.exponent()) - 4 {
            self.x = (&self.x - &step).map(|part| solver.nearest_point(part));
            return Ok(Progress::Stopped);
        }
        // Newton's step is the distance to a root over its multiplicity.
        if let Some((x, last_step)) = self.last.replace((self.x.clone(), step.clone())) {
            let (moved, change) = (x - &self.x, last_step - &step);
            let multiplicity = match change.is_zero() {
                true => power_of_two(solver.goal as i64, 0),
                false => (moved / change).re,
            };
            let is_vast = multiplicity.exponent() > 10;
            // Stopping just short keeps to this side of a cluster of roots.
            let multiplicity: Ball = &multiplicity - multiplicity.clone().scaled(-16);
            if (is_vast || multiplicity.estimate() > 1.3)
                && let Some(progress) = self.try_step(&step.mul_real(&multiplicity.abs()), 0)?
            {
                return Ok(progress);
            }
        }
        for retreat in 0..MOST_RETREATS {
            if let Some(progress) = self.try_step(&step, retreat + (retreat - 8).max(0).pow(2))? {
                return Ok(progress);
            }
            self.reach = -1;
        }
        Ok(Progress::Stopped)
    }

    /// Goes back by `step`, held to the reach and then halved `halvings` times, if that helps.
    fn try_step(&mut self, step: &Complex, halvings: i64) -> Result<Option<Progress>> {
        let solver = self.solver;
        let excess = (step.log2() - self.x.log2().max(0.0)).max(-1e9).ceil() as i64 - self.reach;
        let step = step.clone().scaled(-excess.max(0) - halvings);
        let x = (&self.x - step).map(|part| solver.nearest_point(part));
        let Some(y) = self.value_at(&x)? else { return Ok(None) };
        if self.is_real && !y.is_zero() && y.re.is_negative() != self.y.re.is_negative() {
            if self.false_leads == MOST_FALSE_LEADS {
                return Ok(Some(Progress::Stopped));
            }
            self.false_leads += 1;
            return Ok(solver.follow_lead(&self.x.re, &x.re)?.map(Progress::Found));
        }
        let is_nearer = match self.is_real {
            true => y.re.abs().compare_midpoints(&self.y.re.abs()).is_lt(),
            false => y.log2() < self.y.log2(),
        };
        if !is_nearer {
            return Ok(None);
        }
        self.reach += i64::from(excess > 0 && halvings == 0);
        (self.x, self.y) = (x, y);
        Ok(Some(Progress::Moved))
    }
}
