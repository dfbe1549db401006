//! Newton's method, held to steps that bring the function nearer to 0.

use super::{MOST_FALSE_LEADS, Solver};
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, RealExt};
use crate::number::calculus::power_of_two;
use crate::number::integer::cost;
use crate::number::tower::Num;

/// A search that has grown by this many bits is running away.
const RUNAWAY_BITS: i64 = 1100;

/// The times that a step is shortened before the search counts as stuck.
const MOST_RETREATS: i64 = 24;

enum Progress {
    Moved,
    /// At a root, or stuck.
    Stopped,
    Found(Num),
}

struct Descent<'a> {
    solver: &'a Solver<'a>,
    is_real: bool,
    bits: usize,
    x: Pair,
    y: Pair,
    /// The last point, and Newton's step from it.
    last: Option<(Pair, Pair)>,
    /// A step is at most 2 to this power, times the size of the point. Short first steps keep the
    /// search by the guess.
    reach: i64,
    false_leads: usize,
}

impl Solver<'_> {
    pub(super) fn descend(&self, start: &Pair, is_real: bool, bits: usize) -> Result<Option<Num>> {
        let (mut x, mut has_tried_zero) = (start.clone(), false);
        for boost in self.boosts() {
            let bits = boost * bits;
            let Some(y) = self.f.try_at(&x, bits)? else { break };
            x = x.rounded(bits);
            let first_size = y.rough_log2();
            let mut descent = Descent {
                solver: self,
                is_real,
                bits,
                x,
                y,
                last: None,
                reach: -1,
                false_leads: 0,
            };
            for _ in 0..200 + self.goal / 8 {
                let progress = descent.advance()?;
                // No number of steps would bring a root of 0 within a share of itself.
                if !has_tried_zero && descent.x.magnitude() < start.magnitude().min(0) - 10 {
                    has_tried_zero = true;
                    if let Some(zero) = self.confirm(&Pair::int(0, bits), 4 * bits)? {
                        return Ok(Some(zero));
                    }
                }
                match progress {
                    Progress::Found(root) => return Ok(Some(root)),
                    _ if descent.x.magnitude() > start.magnitude().max(0) + RUNAWAY_BITS => {
                        return Ok(None);
                    }
                    Progress::Stopped => break,
                    Progress::Moved => {}
                }
            }
            x = descent.x;
            if let Some(root) = self.confirm(&x, 2 * bits)? {
                return Ok(Some(root));
            }
            let is_stuck = *boost > 1 && descent.y.rough_log2() > first_size - 1.0;
            if is_stuck && self.is_clear_of_noise(&x, bits)? {
                break;
            }
        }
        Ok(None)
    }
}

impl Descent<'_> {
    fn value_at(&self, x: &Pair) -> Result<Option<Pair>> {
        Ok(self.solver.f.try_at(x, self.bits)?.filter(|y| y.is_real() || !self.is_real))
    }

    /// The value over the slope, unless there is no slope.
    fn newton_step(&self) -> Result<Option<Pair>> {
        let solver = self.solver;
        let magnitude = if self.x.is_zero() { 0 } else { self.x.magnitude() };
        let exponent = if solver.f.uses_hardware() {
            // By a multiple root, the slope changes over the distance that is left.
            let left = self.last.as_ref().map_or(magnitude, |(_, step)| step.magnitude() - 6);
            left.clamp(magnitude - 51, magnitude - 26)
        } else {
            magnitude - solver.goal - 16
        };
        for is_left in [false, true] {
            let run = power_of_two(exponent, self.bits).negated_if(is_left);
            if let Some(beside) = self.value_at(&self.x.plus(&run))? {
                let rise = Some(&beside - &self.y).filter(|rise| !rise.is_zero());
                return Ok(rise.map(|rise| (&self.y / &rise).times(&run)));
            }
        }
        Ok(None)
    }

    fn advance(&mut self) -> Result<Progress> {
        let f = self.solver.f;
        f.cx.budget.charge(8 * cost::real_divide(self.bits) + 3000)?;
        let step = if self.y.is_zero() { None } else { self.newton_step()? };
        let Some(step) = step else { return Ok(Progress::Stopped) };
        if step.magnitude() < self.solver.tolerance(&self.x) - 4 {
            self.x = f.nearest_point(&(&self.x - &step), self.bits);
            return Ok(Progress::Stopped);
        }
        // Newton's step is the distance to a root over its multiplicity.
        let last = self.last.replace((self.x.clone(), step.clone()));
        if let Some((x, last_step)) = last {
            let (moved, change) = (&x - &self.x, &last_step - &step);
            let multiplicity = match change.is_zero() {
                true => power_of_two(self.solver.goal, self.bits),
                false => (&moved / &change).re,
            };
            let is_vast = multiplicity.magnitude() > 10;
            // Stopping just short keeps to this side of a cluster of roots.
            let multiplicity = &multiplicity - multiplicity.clone().scaled(-16);
            if (is_vast || multiplicity > real::from_f64(1.3, 64))
                && let Some(progress) = self.try_step(&step.times(&multiplicity.size()), 0)?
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
    fn try_step(&mut self, step: &Pair, halvings: i64) -> Result<Option<Progress>> {
        let solver = self.solver;
        let excess = (step.rough_log2() - self.x.rough_log2().max(0.0)).ceil() as i64 - self.reach;
        let step = step.clone().scaled(-excess.max(0) - halvings);
        let x = solver.f.nearest_point(&(&self.x - &step), self.bits);
        let Some(y) = self.value_at(&x)? else { return Ok(None) };
        if self.is_real && !y.is_zero() && y.re.is_negative() != self.y.re.is_negative() {
            if self.false_leads == MOST_FALSE_LEADS {
                return Ok(Some(Progress::Stopped));
            }
            self.false_leads += 1;
            return Ok(solver.follow_lead(&self.x.re, &x.re)?.map(Progress::Found));
        }
        let is_nearer = match self.is_real {
            true => y.re.size() < self.y.re.size(),
            false => y.rough_log2() < self.y.rough_log2(),
        };
        if !is_nearer {
            return Ok(None);
        }
        self.reach += i64::from(excess > 0 && halvings == 0);
        (self.x, self.y) = (x, y);
        Ok(Some(Progress::Moved))
    }
}
