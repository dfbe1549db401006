//! Roots. A search proposes a point, and `confirm` decides whether it is one.

mod bracket;
mod confirm;
mod newton;

use super::Subject;
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::tower::Num;

/// The multiples of the precision that are tried in turn: a root of multiplicity `m` may need `m`.
const BOOSTS: [usize; 5] = [1, 2, 4, 8, 16];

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
    f: &'a Subject<'a>,
    /// The bits to which a root is located.
    goal: i64,
}

/// A root between two finite reals at which the function has opposite signs.
pub(crate) fn solve_between(f: &Subject, a: &Num, b: &Num) -> Result<Num> {
    let solver = Solver::new(f);
    for end in [a, b] {
        if solver.is_root_as_given(end)? {
            return end.approx(f.cx);
        }
    }
    match solver.between(a, b)? {
        Outcome::Root(root) => Ok(root),
        Outcome::Miss(reason) => {
            let help = "give two points with opposite signs and no pole or jump between them, \
                        or one guess: `solve(f, guess)`";
            Err(f.failure("`solve`", &reason, help))
        }
    }
}

/// A root found from a finite guess. It is real if the guess and the function's value there are.
pub(crate) fn solve_near(f: &Subject, guess: &Num) -> Result<Num> {
    let solver = Solver::new(f);
    if solver.is_root_as_given(guess)? {
        return guess.approx(f.cx);
    }
    let bits = 3 * f.precision() / 2 + 48;
    let start = f.nearest_point(&Pair::of(guess, bits, &f.cx.budget)?, bits);
    let value = f.at(&start, bits)?;
    let is_real = start.is_real() && value.is_real();
    if let Some(root) = solver.descend(&start, is_real, bits)? {
        return Ok(root);
    }
    if is_real && let Some(root) = solver.scan(&start.re, &value.re, bits)? {
        return Ok(root);
    }
    let reason = format!("no root of `{}` was found from {}", f.name, guess.brief());
    let help = "try another guess, a complex one for a complex root, \
                or two points with opposite signs: `solve(f, a, b)`";
    Err(f.failure("`solve`", &reason, help))
}

impl<'a> Solver<'a> {
    fn new(f: &'a Subject<'a>) -> Solver<'a> {
        Solver { f, goal: f.precision() as i64 + if f.cx.is_float() { 0 } else { 8 } }
    }

    fn boosts(&self) -> &'static [usize] {
        if self.f.cx.is_float() { &BOOSTS[..1] } else { &BOOSTS }
    }

    /// The magnitude of the distance within which a root near `x` is to be located.
    fn tolerance(&self, x: &Pair) -> i64 {
        let least = if self.f.cx.is_float() { f64::MIN_EXP.into() } else { i64::MIN };
        x.magnitude().max(least) - self.goal
    }

    /// `None` where the function has no real value.
    fn real_at(&self, x: &Real, bits: usize) -> Result<Option<Real>> {
        let value = self.f.try_at(&x.clone().into(), bits)?;
        Ok(value.filter(Pair::is_real).map(|value| value.re))
    }

    /// The root between two points that a search came upon, unless it is a pole or a jump.
    fn follow_lead(&self, a: &Real, b: &Real) -> Result<Option<Num>> {
        Ok(
            match self.between(
                &crate::number::calculus::floats::point(a.clone()),
                &crate::number::calculus::floats::point(b.clone()),
            )? {
                Outcome::Root(root) => Some(root),
                Outcome::Miss(_) => None,
            },
        )
    }

    /// Looks for a change of sign ever farther out on both sides of `start`.
    fn scan(&self, start: &Real, value: &Real, bits: usize) -> Result<Option<Num>> {
        let scale = start.magnitude().max(0);
        let mut sides = [(); 2].map(|()| Some((start.clone(), value.is_negative())));
        let (mut radius, mut false_leads) = (real::int(1, bits).scaled(scale - 8), 0);
        while radius.magnitude() <= scale + SCAN_REACH && false_leads < MOST_FALSE_LEADS {
            for (last, x) in sides.iter_mut().zip([start + &radius, start - &radius]) {
                let value = self.real_at(&x, bits)?.filter(|value| !value.is_zero());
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
            let growth = if radius.magnitude() > scale + 8 { 0 } else { -3 };
            radius = (&radius + radius.clone().scaled(growth)).rounded(16).rounded(bits);
        }
        Ok(None)
    }
}
