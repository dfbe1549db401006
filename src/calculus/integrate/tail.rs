//! The way out to infinity: pieces of an octave, and then of ever more, until one holds nothing.

use super::adaptive::FEW_GAPS;
use super::layout::{LAST_OCTAVE, Layout};
use super::rule::Trouble;
use super::span::{Ray, Span};
use super::{Integrator, Total};
use crate::calculus::power_of_two;
use crate::error::{Error, ErrorKind, Result};
use crate::number::Real;
use crate::number::ball::{Ball, Magnitude};

/// From 2 to this power, a function that still oscillates is taken to do so for ever.
const FIRST_WAVY_OCTAVE: i64 = 13;

/// A function that has been 0 all the way is looked at in each octave up to this one.
const LAST_EMPTY_OCTAVE: i64 = 64;

/// Past 2 to this power, the rest is extrapolated. Its terms end where numbers do.
const LAST_RUNG: i64 = 256;
const GREATEST_EXPONENT: i64 = 1 << 29;

impl Integrator<'_> {
    /// Lays the pieces of a half-line, and gives whatever lies beyond them.
    pub(super) fn tail(&self, origin: &Real, is_left: bool, layout: &mut Layout) -> Result<Total> {
        let (ray, laid) = (&Ray { origin, is_left }, layout.pieces.len());
        let mut exponent = self.grain(origin.exponent()).map_or(0, |grain| (grain + 24).max(0));
        let mut first = self.rung(origin, [origin.clone(), self.cut_along(ray, exponent)?]);
        (first.pivot, first.dives[0]) = (None, 1);
        self.lay(first.reversed_if(is_left), layout)?;
        let least = exponent + if self.is_multiple() { 4 } else { LAST_OCTAVE };
        while exponent < LAST_RUNG || self.f.cx.is_float() {
            let is_searching = layout.mass.is_zero() && exponent < LAST_EMPTY_OCTAVE;
            let next = match is_searching && !self.is_multiple() {
                true => exponent + 1,
                false => self.next_rung(exponent),
            };
            if next > f64::MAX_EXP.into() {
                return self.beyond_reach(ray, exponent, self.does_not_decay(ray));
            }
            match self.lay(self.rung_along(ray, exponent, next)?, layout) {
                Err(error) if self.is_overflow(&error) => {
                    return self.beyond_reach(ray, exponent, error);
                }
                other => other?,
            }
            let (last, floor) = (&layout.pieces[layout.pieces.len() - 1], self.floor(layout.mass));
            if last.mass + last.error <= floor {
                if next >= least && !is_searching {
                    return Ok(Total::of_error(last.mass, None));
                }
            } else if next > FIRST_WAVY_OCTAVE
                && !matches!(last.trouble, Trouble::None)
                && self.is_wavy(ray, exponent.max(FIRST_WAVY_OCTAVE), floor)?
                && self.is_wavy(ray, next, floor)?
            {
                layout.pieces.truncate(laid);
                return self.waves(ray);
            }
            exponent = next;
        }
        // A function such as 1 / (x ln(x)^2) gives terms that are a series in 1 / ln(x).
        let rest = self.limit(layout.mass, 0, |index| {
            let (from, to) = (exponent << index, exponent << (index + 1));
            if to > GREATEST_EXPONENT {
                return Ok(None);
            }
            let span = self.rung_along(ray, from, to)?;
            match self.piece(span, self.floor(layout.mass)) {
                Err(error) if self.is_overflow(&error) => Ok(None),
                piece => self.refine(vec![piece?], layout.mass).map(Some),
            }
        })?;
        rest.ok_or_else(|| self.does_not_decay(ray))
    }

    /// The point at this `distance` from the origin.
    pub(super) fn along(&self, ray: &Ray, distance: Ball) -> Result<Ball> {
        self.beside(ray.origin, &distance.negated_if(ray.is_left))
    }

    pub(super) fn cut_along(&self, ray: &Ray, exponent: i64) -> Result<Real> {
        Ok(self.cut_at(&self.along(ray, power_of_two(exponent, 0))?))
    }

    fn rung_along(&self, ray: &Ray, from: i64, to: i64) -> Result<Span> {
        let ends = [self.cut_along(ray, from)?, self.cut_along(ray, to)?];
        Ok(self.rung(ray.origin, ends).reversed_if(ray.is_left))
    }

    fn is_overflow(&self, error: &Error) -> bool {
        let is_not_finite = self.f.cx.is_float() && error.kind() == ErrorKind::Domain;
        is_not_finite || error.kind() == ErrorKind::Overflow
    }

    /// Where the function overflows on its way to a tiny value, its last values stand for the rest.
    fn beyond_reach(&self, ray: &Ray, exponent: i64, cause: Error) -> Result<Total> {
        let mut height = Magnitude::ZERO;
        for share in [0.97, 0.985, 1.0] {
            let x = self.along(ray, Ball::from_f64(share, 0).scaled(exponent))?;
            height = height.max(self.sample(&x, Magnitude::ZERO)?.upper_bound());
        }
        let logarithm = Magnitude::from_f64(exponent as f64 + 2.0);
        Ok(Total::of_error(height.scaled(exponent + 2) * logarithm, Some(cause)))
    }

    /// Whether the function matters, and is rough all over, in a short stretch at this distance.
    fn is_wavy(&self, ray: &Ray, exponent: i64, floor: Magnitude) -> Result<bool> {
        let at = |share| self.along(ray, Ball::from_f64(share, 0).scaled(exponent));
        let ends = [self.cut_at(&at(0.93)?), self.cut_at(&at(0.99)?)];
        let span = Span::new(ends, FEW_GAPS).reversed_if(ray.is_left);
        let piece = self.piece(span, floor)?;
        let is_noise = self.f.uses_hardware() && piece.error < piece.mass.scaled(-26);
        // The slope of a far peak is rough too, but its mass is all at one end.
        let is_steep = piece.error > piece.mass.scaled(2);
        Ok(!matches!(piece.trouble, Trouble::None) && !is_noise && !is_steep)
    }

    #[cold]
    pub(super) fn does_not_decay(&self, ray: &Ray) -> Error {
        let (name, sign) = (self.f.name, if ray.is_left { "-" } else { "" });
        let reason = format!("`{name}` does not die away fast enough towards {sign}inf");
        self.f.failure("`integrate`", &reason, "the integral may be infinite, or have no value")
    }
}
