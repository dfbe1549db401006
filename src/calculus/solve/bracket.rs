//! Closing in on a change of sign: secant steps while they pay, and else bisection.

use super::{Outcome, ROUGH, Solver, sure_parts};
use crate::calculus::{brief, power_of_two};
use crate::error::Result;
use crate::number::ball::{Ball, cost};

/// A root with a lower exponent than this is not told from a jump at 0.
const LEAST_EXPONENT: i64 = -(1 << 30);

#[derive(Clone)]
struct Point {
    x: Ball,
    y: Ball,
}

impl Point {
    fn is_nearer_than(&self, other: &Point) -> bool {
        is_below(&self.y.abs(), &other.y.abs())
    }
}

fn is_below(a: &Ball, b: &Ball) -> bool {
    a.compare_midpoints(b).is_lt()
}

impl Solver<'_> {
    pub(super) fn between(&self, a: &Ball, b: &Ball) -> Result<Outcome> {
        let (name, (low, high)) = (self.f.name, if is_below(a, b) { (a, b) } else { (b, a) });
        let miss = |reason: &str| {
            Ok(Outcome::Miss(format!("`{name}` {reason} {} and {}", brief(low), brief(high))))
        };
        let Some((first, second)) = self.end(low, high)?.zip(self.end(high, low)?) else {
            return miss("is not real at both");
        };
        let is_flat = first.y.is_zero() || second.y.is_zero() || !is_below(&first.x, &second.x);
        if is_flat || first.y.is_negative() == second.y.is_negative() {
            return miss("does not change sign between");
        }
        let x = self.narrow(first, second)?;
        Ok(match self.confirm(&x.clone().into())? {
            Some(root) => Outcome::Root(root),
            None if self.is_on_plateau(&x)? => Outcome::Root(self.f.point(&x)),
            None => Outcome::Miss(format!(
                "`{name}` changes sign near {}, but does not go to 0 there",
                brief(&x)
            )),
        })
    }

    /// The value at an end, or inside it if the function has a pole there or has underflowed.
    /// `None` if that is not real.
    fn end(&self, end: &Ball, other: &Ball) -> Result<Option<Point>> {
        let (f, span) = (self.f, other - end);
        let at = |x: &Ball| f.at(&f.point(x), &self.demand(ROUGH)).map(|y| sure_parts(&y));
        let mut x = end.clone();
        let mut y = match self.value_at(&x.clone().into(), ROUGH)? {
            Some(y) => y,
            None => {
                let scale = if end.is_zero() { span.exponent().min(0) } else { end.exponent() };
                let nudge = power_of_two(scale + 12 - self.goal as i64, self.bits);
                x = self.nearest_point(&(end + nudge.negated_if(span.is_negative())));
                at(&x)?
            }
        };
        for halvings in (1..16).chain((4..12).map(|power| 1 << power)) {
            if !y.is_zero() {
                break;
            }
            x = self.nearest_point(&(other - span.clone().scaled(-halvings)));
            y = at(&x)?;
        }
        Ok(y.is_real().then_some(Point { x, y: y.re }))
    }

    /// The point at which the sign changes, whether or not it is a root.
    fn narrow(&self, mut low: Point, mut high: Point) -> Result<Ball> {
        let (mut best, mut second) = (low.clone(), high.clone());
        if second.is_nearer_than(&best) {
            (best, second) = (second, best);
        }
        let least = if self.f.cx.is_float() { -1070 } else { LEAST_EXPONENT };
        let (mut is_paying, mut dive) = (true, 1);
        for _ in 0..4 * self.goal + 400 {
            let outer = low.x.exponent().max(high.x.exponent());
            if (&high.x - &low.x).exponent() <= self.tolerance(outer) + 1 || outer < least {
                break;
            }
            self.f.cx.budget.charge(2 * cost::quotient(self.bits) + 500)?;
            let spans_zero = low.x.is_negative() && !high.x.is_negative() && !high.x.is_zero();
            let secant = (is_paying && !spans_zero).then(|| self.secant(&best, &second, &low));
            let secant = secant.flatten().filter(|x| is_below(&low.x, x) && is_below(x, &high.x));
            let was_secant = secant.is_some();
            let x =
                self.nearest_point(&secant.unwrap_or_else(|| middle(&low.x, &high.x, &mut dive)));
            let point = match self.real_at(&x)? {
                Some(y) if y.is_zero() => return Ok(x),
                Some(y) => Point { x, y },
                None => match self.beside_hole(&x, &low, &high)? {
                    Some(point) => point,
                    None => return Ok(x),
                },
            };
            is_paying = !was_secant || point.y.exponent() < best.y.exponent() - 2;
            if point.is_nearer_than(&best) {
                second = std::mem::replace(&mut best, point.clone());
            } else if point.is_nearer_than(&second) {
                second = point.clone();
            }
            if point.y.is_negative() == low.y.is_negative() {
                low = point;
            } else {
                high = point;
            }
        }
        Ok(if low.is_nearer_than(&high) { low.x } else { high.x })
    }

    /// It moves at least the tolerance, so that the far end comes in once the near one is there.
    fn secant(&self, best: &Point, second: &Point, low: &Point) -> Option<Ball> {
        let rise = Some(&second.y - &best.y).filter(|rise| !rise.is_zero())?;
        let mut step = (&best.x - &second.x) * &best.y / rise;
        let tolerance = self.tolerance(best.x.exponent());
        if step.exponent() <= tolerance {
            step = power_of_two(tolerance, self.bits).negated_if(is_below(&low.x, &best.x));
        }
        Some(self.nearest_point(&(&best.x + step)))
    }

    /// A point beside one without a value, such that the change of sign is not across the hole.
    fn beside_hole(&self, x: &Ball, low: &Point, high: &Point) -> Result<Option<Point>> {
        let room = (x - &low.x).exponent().min((&high.x - x).exponent());
        let offset = power_of_two(room.max(2 * LEAST_EXPONENT) - self.goal as i64 / 2, self.bits);
        let [left, right] = [x - &offset, x + &offset].map(|x| self.nearest_point(&x));
        let Some((before, after)) = self.real_at(&left)?.zip(self.real_at(&right)?) else {
            return Ok(None);
        };
        Ok(if before.is_negative() != after.is_negative() {
            None
        } else if after.is_negative() == low.y.is_negative() {
            Some(Point { x: right, y: after })
        } else {
            Some(Point { x: left, y: before })
        })
    }
}

/// The point that halves the search: among the exponents while they differ, and 0 before all.
fn middle(low: &Ball, high: &Ball, dive: &mut i64) -> Ball {
    if low.is_zero() || high.is_zero() {
        *dive = (*dive * 2).min(-LEAST_EXPONENT);
        (low + high).scaled(-*dive / 2)
    } else if low.is_negative() != high.is_negative() {
        Ball::int(0, 0)
    } else if low.exponent().abs_diff(high.exponent()) > 3 {
        power_of_two(low.exponent().midpoint(high.exponent()), 0).negated_if(low.is_negative())
    } else {
        (low + high).scaled(-1)
    }
}
