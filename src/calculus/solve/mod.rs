//! Roots. A search (`newton` or `bracket`) proposes a point, and `confirm` decides if it is one.

mod bracket;
mod confirm;
mod newton;

use super::sampled::{Demand, Sample};
use super::{SampledFunction, power_of_two};
use crate::error::Result;
use crate::number::Num;
use crate::number::ball::{Ball, Complex};

/// The sure bits of a value whose sign and rough size are wanted.
const ROUGH: usize = 12;

/// A root is located up to this much further than other answers. That takes one more step, and
/// lets it serve as the singular end of an integral.
const BONUS_BITS: usize = 512;

/// A search for a change of sign goes out to 2 to this power, times the size of the guess.
const SCAN_REACH: i64 = 32;

/// The most changes of sign that may turn out to be poles or jumps.
const MOST_FALSE_LEADS: usize = 8;

enum Outcome {
    Root(Num),
    /// The reason that there is none.
    Miss(String),
}

struct Solver<'a> {
    f: &'a SampledFunction<'a>,
    /// The bits to which a root is located.
    goal: usize,
    /// The precision of the points.
    bits: usize,
}

/// A root between two finite reals at which the function has opposite signs.
pub(crate) fn solve_between(f: &SampledFunction, a: &Num, b: &Num) -> Result<Num> {
    let solver = Solver::new(f, a)?;
    for end in [a, b] {
        if let Some(root) = solver.root_as_given(end)? {
            return Ok(root);
        }
    }
    match solver.between(&solver.start(a)?.re, &solver.start(b)?.re)? {
        Outcome::Root(root) => Ok(root),
        Outcome::Miss(reason) => {
            let help = "give two points with opposite signs and no pole or jump between them, \
                        or one guess: `solve(f, guess)`";
            Err(f.failure("`solve`", &reason, help))
        }
    }
}

/// A root found from a finite guess. It is real if the guess and the function's value there are.
pub(crate) fn solve_near(f: &SampledFunction, guess: &Num) -> Result<Num> {
    let solver = Solver::new(f, guess)?;
    if let Some(root) = solver.root_as_given(guess)? {
        return Ok(root);
    }
    let start = solver.start(guess)?;
    let value = sure_parts(&f.at(&f.complex_point(&start), &solver.demand(ROUGH))?);
    let is_real = start.is_real() && value.is_real();
    if let Some(root) = solver.descend(&start, is_real)? {
        return Ok(root);
    }
    if is_real && let Some(root) = solver.scan(&start.re, &value.re)? {
        return Ok(root);
    }
    let reason = format!("no root of `{}` was found from {}", f.name, guess.brief());
    let help = "try another guess, a complex one for a complex root, \
                or two points with opposite signs: `solve(f, a, b)`";
    Err(f.failure("`solve`", &reason, help))
}

/// The midpoint, with zero for a part that no precision tells from zero.
fn sure_parts(sample: &Sample) -> Complex {
    sample.value.map(|part| if part.may_hold_zero() { Ball::int(0, 0) } else { part.midpoint() })
}

impl<'a> Solver<'a> {
    /// It tries the function at `x`, to learn whether further bits are cheap.
    fn new(f: &'a SampledFunction<'a>, x: &Num) -> Result<Solver<'a>> {
        f.try_at(&x.approx(f.cx)?, &Demand::new(f.goal, 0, f.goal).with_one_retry())?;
        let goal = match () {
            () if f.cx.is_float() => f.goal,
            () if f.is_nested || f.integrates() => f.goal + 8,
            () => f.goal + (f.goal - 40).min(BONUS_BITS),
        };
        Ok(Solver { f, goal, bits: goal + 32 })
    }

    fn start(&self, x: &Num) -> Result<Complex> {
        Ok(self.f.enclose_number(x, self.bits)?.map(|part| self.nearest_point(part)))
    }

    /// The point nearest to `x` at which the function can be called.
    fn nearest_point(&self, x: &Ball) -> Ball {
        match self.f.cx.is_float() {
            true => x.rounded_midpoint(self.goal),
            false => x.with_precision(self.bits).midpoint(),
        }
    }

    /// The exponent of the distance within which a root is to be located, from the root's own.
    fn tolerance(&self, exponent: i64) -> i64 {
        let least = if self.f.cx.is_float() { f64::MIN_EXP.into() } else { i64::MIN };
        exponent.max(least) - self.goal as i64
    }

    /// For a value with this many sure bits, even at the last bit's distance from a simple root.
    fn demand(&self, accuracy: usize) -> Demand {
        Demand::new(self.bits + accuracy, accuracy, self.goal + accuracy + 8)
    }

    /// `None` where the function has no value.
    fn value_at(&self, x: &Complex, accuracy: usize) -> Result<Option<Complex>> {
        let sample = self.f.try_at(&self.f.complex_point(x), &self.demand(accuracy))?;
        Ok(sample.as_ref().map(sure_parts))
    }

    /// `None` where the function has no real value.
    fn real_at(&self, x: &Ball) -> Result<Option<Ball>> {
        Ok(self.value_at(&x.clone().into(), ROUGH)?.filter(Complex::is_real).map(|y| y.re))
    }

    /// The root between two points that a search came upon, unless it is a pole or a jump.
    fn follow_lead(&self, a: &Ball, b: &Ball) -> Result<Option<Num>> {
        Ok(match self.between(a, b)? {
            Outcome::Root(root) => Some(root),
            Outcome::Miss(_) => None,
        })
    }

    /// Looks for a change of sign ever farther out on both sides of `start`.
    fn scan(&self, start: &Ball, value: &Ball) -> Result<Option<Num>> {
        let scale = start.exponent().max(0);
        let mut sides = [(); 2].map(|()| Some((start.clone(), value.is_negative())));
        let (mut radius, mut false_leads) = (power_of_two(scale - 8, self.bits), 0);
        while radius.exponent() <= scale + SCAN_REACH && false_leads < MOST_FALSE_LEADS {
            for (last, x) in sides.iter_mut().zip([start + &radius, start - &radius]) {
                let x = self.nearest_point(&x);
                let value = self.real_at(&x)?.filter(|value| !value.is_zero());
                let Some(is_negative) = value.map(|value| value.is_negative()) else { continue };
                if let Some((before, was_negative)) = last.replace((x.clone(), is_negative))
                    && was_negative != is_negative
                {
                    if let Some(root) = self.follow_lead(&before, &x)? {
                        return Ok(Some(root));
                    }
                    false_leads += 1;
                }
            }
            let growth = if radius.exponent() > scale + 8 { 0 } else { -3 };
            radius = (&radius + radius.clone().scaled(growth)).rounded_midpoint(16);
        }
        Ok(None)
    }
}
