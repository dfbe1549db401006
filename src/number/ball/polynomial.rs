//! The roots of a polynomial that has no repeated root and none at 0.
//!
//! Aberth's method finds them all at once, and Newton's method narrows one. Both are proved by the
//! same fact: a disc of radius `n |p(z) / p'(z)|` around any `z` holds a root of a polynomial of
//! degree `n`. So `n` such discs that lie apart hold one root each.

use std::f64::consts::TAU;

use super::{Ball, Complex, Magnitude, cost};
use crate::error::Result;
use crate::limits::Budget;

/// Newton's method doubles the digits in each step, so this many reach any precision.
const MOST_NEWTON_STEPS: usize = 40;

/// Where one root is, and no other.
pub struct Isolated {
    /// It is real just when the root is known to be.
    pub center: Complex,
    /// The root is this near to the center.
    pub error: Magnitude,
    /// No other root is this near to it.
    reach: Magnitude,
}

/// Starting points on circles, whose radii are the slopes of the coefficients' Newton polygon.
pub fn first_guesses(coefficients: &[Complex], bits: usize) -> Vec<Complex> {
    let heights =
        coefficients.iter().map(Complex::log2).zip(0..).map(|(height, at)| (f64::from(at), height));
    let mut hull: Vec<(f64, f64)> = Vec::new();
    let slope = |from: (f64, f64), to: (f64, f64)| (to.1 - from.1) / (to.0 - from.0);
    for (at, height) in heights {
        let point = (at, height.max(-1e10));
        while let [.., before, last] = hull[..]
            && slope(before, last) <= slope(last, point)
        {
            hull.pop();
        }
        hull.push(point);
    }
    let circle = |edge: &[(f64, f64)]| {
        let (size, count, start) = (slope(edge[0], edge[1]), edge[1].0 - edge[0].0, edge[0].0);
        (0..count as usize).map(move |k| {
            // The turn keeps the points from any symmetry that the roots may have.
            let (sin, cos) = libm::sincos(TAU * k as f64 / count + 0.7 + start);
            let part = |x: f64| {
                Ball::from_f64(x * libm::exp2(size - size.floor()), bits)
                    .scaled(size.floor() as i64)
            };
            Complex { re: part(cos), im: part(sin) }
        })
    };
    hull.windows(2).flat_map(circle).collect()
}

/// Improves `guesses` as far as the coefficients' precision goes. `None` if that does not tell
/// the roots apart.
pub fn isolate(
    coefficients: &[Complex],
    guesses: &mut [Complex],
    budget: &Budget,
) -> Result<Option<Vec<Isolated>>> {
    let (degree, bits) = (guesses.len(), coefficients[0].precision());
    guesses.iter_mut().for_each(|guess| *guess = guess.with_precision(bits).midpoint());
    let mut moving: Vec<usize> = (0..degree).collect();
    // Points close in on a cluster at only about a bit a round.
    for _ in 0..100 + bits {
        for at in std::mem::take(&mut moving) {
            if let Some(step) = aberth_step(coefficients, guesses, at, budget)? {
                guesses[at] = (&guesses[at] - step).midpoint();
                moving.push(at);
            }
        }
    }
    let is_real = coefficients.iter().all(Complex::is_real);
    let mut roots = Vec::new();
    for (at, center) in guesses.iter().enumerate() {
        let (value, slope) = evaluate(coefficients, center, budget)?;
        let error = root_distance(&value, &slope, degree);
        budget.charge(degree as u64 * (100 + 2 * cost::sum(bits)))?;
        let others = guesses.iter().enumerate().filter(|(other, _)| *other != at);
        let nearest =
            others.map(|(_, other)| (center - other).log2()).fold(f64::INFINITY, f64::min);
        let reach = Magnitude::power_of_two(nearest.clamp(-1e12, 1e12).floor() as i64 - 2);
        // With this much room, Newton's method converges from the center.
        if nearest == f64::NEG_INFINITY
            || error * Magnitude::from_f64(16.0 * degree as f64) >= reach
        {
            return Ok(None);
        }
        // If its conjugate is in the same disc, the two are one.
        let is_real = is_real && center.im.upper_bound() <= error.scaled(1);
        roots.push(Isolated {
            center: if is_real { center.re.clone().into() } else { center.clone() },
            error,
            reach,
        });
    }
    Ok(Some(roots))
}

/// `None` once the point is as near to a root as this precision can tell.
fn aberth_step(
    coefficients: &[Complex],
    guesses: &[Complex],
    at: usize,
    budget: &Budget,
) -> Result<Option<Complex>> {
    let (z, bits) = (&guesses[at], guesses[at].precision());
    let (value, slope) = evaluate(coefficients, z, budget)?;
    if is_lost(&value) {
        return Ok(None);
    }
    budget.charge(guesses.len() as u64 * 4 * cost::quotient(bits))?;
    let gaps = guesses.iter().map(|other| z - other).filter(|gap| !gap.may_hold_zero());
    let repulsion = gaps.fold(Complex::int(0, bits), |sum, gap| sum + Complex::int(1, bits) / gap);
    let divisor = (slope - &value * repulsion).midpoint();
    let step = (!divisor.may_hold_zero()).then(|| value.midpoint() / divisor);
    Ok(step.filter(|step| step.exponent() > z.exponent() - bits as i64 + 2))
}

impl Isolated {
    /// A ball that holds the root, at about the coefficients' precision.
    pub fn enclose(&self, coefficients: &[Complex], budget: &Budget) -> Result<Complex> {
        let bits = coefficients[0].precision();
        let mut z = self.center.with_precision(bits).midpoint();
        let mut best = (self.center.clone(), self.error);
        for _ in 0..MOST_NEWTON_STEPS {
            let (value, slope) = evaluate(coefficients, &z, budget)?;
            let error = root_distance(&value, &slope, coefficients.len() - 1);
            if (&z - &self.center).upper_bound() + error >= self.reach {
                break;
            }
            let is_slow = error.scaled(2) >= best.1 && best.1 < self.error;
            if error < best.1 {
                best = (z.clone(), error);
            }
            if is_slow || is_lost(&value) {
                break;
            }
            z = (&z - value / slope).midpoint();
        }
        let (z, error) = (best.0.with_precision(bits), best.1);
        Ok(match self.center.is_real() && coefficients.iter().all(Complex::is_real) {
            true => z.widened(error),
            false => Complex { re: z.re.widened(error), im: z.im.widened(error) },
        })
    }
}

/// The polynomial and its derivative at `z`, by Horner's rule.
fn evaluate(coefficients: &[Complex], z: &Complex, budget: &Budget) -> Result<(Complex, Complex)> {
    let (mut value, mut slope) = (coefficients[0].clone(), Complex::int(0, z.precision()));
    for coefficient in &coefficients[1..] {
        budget.charge(2 * value.product_cost(z))?;
        slope = slope * z + &value;
        value = value * z + coefficient;
    }
    Ok((value, slope))
}

/// How near a root must be to a point with this value and slope.
fn root_distance(value: &Complex, slope: &Complex, degree: usize) -> Magnitude {
    let dividend = value.upper_bound() * Magnitude::from_f64(degree as f64);
    let bounds = [&slope.re, &slope.im].into_iter().filter(|part| !part.may_hold_zero());
    bounds
        .map(|part| part.divide_bound(dividend))
        .fold(Magnitude::INFINITE, |least, bound| if bound < least { bound } else { least })
}

/// Whether a value is little more than its rounding error.
fn is_lost(value: &Complex) -> bool {
    value.midpoint().upper_bound() <= value.radius().scaled(1)
}
