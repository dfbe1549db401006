//! Closing in on a change of sign: secant steps while they pay, and else bisection.

use super::{Outcome, Solver};
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::calculus::{brief, power_of_two};
use crate::number::integer::cost;
use crate::number::tower::Num;

/// A root of a lesser magnitude than this is not told from a jump at 0.
const LEAST_MAGNITUDE: i64 = -(1 << 30);

#[derive(Clone)]
struct Sample {
    x: Real,
    y: Real,
}

impl Sample {
    fn is_nearer_than(&self, other: &Sample) -> bool {
        self.y.size() < other.y.size()
    }
}

impl Solver<'_> {
    pub(super) fn between(&self, a: &Num, b: &Num) -> Result<Outcome> {
        let (f, name) = (self.f, self.f.name);
        let mut last = None;
        for boost in self.boosts() {
            let bits = boost * (crate::number::calculus::floats::precision(f.cx) + 40);
            let point = |x| -> Result<_> {
                Ok(f.nearest_point(&Pair::of(x, bits, &f.cx.budget)?, bits).re)
            };
            let (a, b) = (point(a)?, point(b)?);
            let (low, high) = if a < b { (a, b) } else { (b, a) };
            let (from, to) = (brief(&low), brief(&high));
            let Some((first, second)) =
                self.end(&low, &high, bits)?.zip(self.end(&high, &low, bits)?)
            else {
                return Ok(Outcome::Miss(format!("`{name}` is not real at both {from} and {to}")));
            };
            if first.y.is_zero() || second.y.is_zero() || first.x >= second.x {
                last = None;
                continue;
            }
            if first.y.is_negative() == second.y.is_negative() {
                return Ok(Outcome::Miss(format!(
                    "`{name}` does not change sign from {from} to {to}"
                )));
            }
            let x = Pair::from(self.narrow(first, second, bits)?);
            if let Some(root) = self.confirm(&x, 2 * bits)? {
                return Ok(Outcome::Root(root));
            }
            let is_final = self.is_clear_of_noise(&x, bits)?;
            last = Some((x, bits));
            if is_final {
                break;
            }
        }
        Ok(match last {
            Some((x, bits)) if self.is_on_plateau(&x.re, bits)? => Outcome::Root(x.into_num(f.cx)?),
            Some((x, _)) => {
                let place = brief(&x.re);
                Outcome::Miss(format!(
                    "`{name}` changes sign near {place}, but does not go to 0 there"
                ))
            }
            None => Outcome::Miss(format!("`{name}` does not change sign between those points")),
        })
    }

    /// The value at an end, or inside it if the function has a pole there or has underflowed.
    /// `None` if that is not real.
    fn end(&self, end: &Real, other: &Real, bits: usize) -> Result<Option<Sample>> {
        let (f, span) = (self.f, other - end);
        let at = |x: Real| f.nearest_point(&x.into(), bits);
        let mut x = at(end.clone());
        let mut y = match f.try_at(&x, bits)? {
            Some(y) => y,
            None => {
                let nudge = if end.is_zero() { span.magnitude().min(0) } else { end.magnitude() };
                let nudge = power_of_two(nudge + 12 - self.goal, bits);
                x = at(end + nudge.negated_if(span.is_negative()));
                f.at(&x, bits)?
            }
        };
        for halvings in (1..16).chain((4..12).map(|power| 1 << power)) {
            if !y.is_zero() {
                break;
            }
            x = at(other - span.clone().scaled(-halvings));
            y = f.at(&x, bits)?;
        }
        Ok(y.is_real().then_some(Sample { x: x.re, y: y.re }))
    }

    /// The point at which the sign changes, whether or not it is a root.
    fn narrow(&self, mut low: Sample, mut high: Sample, bits: usize) -> Result<Real> {
        let f = self.f;
        let (mut best, mut second) = (low.clone(), high.clone());
        if second.is_nearer_than(&best) {
            (best, second) = (second, best);
        }
        let (mut is_paying, mut dive) = (true, 1);
        for _ in 0..4 * self.goal + 400 {
            let outer = Pair::from(low.x.size().max(high.x.size()));
            let least = if f.cx.is_float() { -1070 } else { LEAST_MAGNITUDE };
            if (&high.x - &low.x).magnitude() <= self.tolerance(&outer) + 1
                || outer.magnitude() < least
            {
                break;
            }
            f.cx.budget.charge(2 * cost::real_divide(bits) + 2000)?;
            let spans_zero = low.x.is_negative() && !high.x.is_negative() && !high.x.is_zero();
            let secant =
                (is_paying && !spans_zero).then(|| self.secant(&best, &second, &low, bits));
            let secant = secant.flatten().filter(|x| low.x < *x && *x < high.x);
            let was_secant = secant.is_some();
            let x = secant.unwrap_or_else(|| middle(&low.x, &high.x, &mut dive));
            let x = f.nearest_point(&x.into(), bits).re;
            if x.is_zero() && f.holds_inexact && self.is_zero_a_root(bits)? {
                return Ok(x);
            }
            let sample = match self.real_at(&x, bits)? {
                Some(y) if y.is_zero() => return Ok(x),
                Some(y) => Sample { x, y },
                None => match self.beside_hole(&x, &low, &high, bits)? {
                    Some(sample) => sample,
                    None => return Ok(x),
                },
            };
            is_paying = !was_secant || sample.y.magnitude() < best.y.magnitude() - 2;
            if sample.is_nearer_than(&best) {
                second = std::mem::replace(&mut best, sample.clone());
            } else if sample.is_nearer_than(&second) {
                second = sample.clone();
            }
            if sample.y.is_negative() == low.y.is_negative() {
                low = sample;
            } else {
                high = sample;
            }
        }
        Ok(if low.is_nearer_than(&high) { low.x } else { high.x })
    }

    /// It moves at least the tolerance, so that the far end comes in once the near one is there.
    fn secant(&self, best: &Sample, second: &Sample, low: &Sample, bits: usize) -> Option<Real> {
        let rise = Some(&second.y - &best.y).filter(|rise| !rise.is_zero())?;
        let mut step = (&best.x - &second.x) * &best.y / rise;
        let tolerance = self.tolerance(&best.x.clone().into());
        if step.magnitude() <= tolerance {
            step = power_of_two(tolerance, bits).negated_if(best.x > low.x);
        }
        Some(self.f.nearest_point(&(&best.x + step).into(), bits).re)
    }

    /// A point beside one without a value, such that the change of sign is not across the hole.
    fn beside_hole(
        &self,
        x: &Real,
        low: &Sample,
        high: &Sample,
        bits: usize,
    ) -> Result<Option<Sample>> {
        let room = (x - &low.x).magnitude().min((&high.x - x).magnitude());
        let offset = power_of_two(room - self.goal / 2, bits);
        let (left, right) = (x - &offset, x + &offset);
        let Some((before, after)) = self.real_at(&left, bits)?.zip(self.real_at(&right, bits)?)
        else {
            return Ok(None);
        };
        Ok(if before.is_negative() != after.is_negative() {
            None
        } else if after.is_negative() == low.y.is_negative() {
            Some(Sample { x: right, y: after })
        } else {
            Some(Sample { x: left, y: before })
        })
    }
}

/// The point that halves the search: among the magnitudes while they differ, and 0 before all.
fn middle(low: &Real, high: &Real, dive: &mut i64) -> Real {
    let bits = low.precision();
    if low.is_zero() || high.is_zero() {
        *dive = (*dive * 2).min(-LEAST_MAGNITUDE);
        (low + high).scaled(-*dive / 2)
    } else if low.is_negative() != high.is_negative() {
        real::int(0, bits)
    } else if low.magnitude().abs_diff(high.magnitude()) > 3 {
        power_of_two(low.magnitude().midpoint(high.magnitude()), bits).negated_if(low.is_negative())
    } else {
        (low + high).scaled(-1)
    }
}
