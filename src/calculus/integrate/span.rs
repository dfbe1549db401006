//! The stretch that a piece covers, the window over it, and where a share of it lies.

use std::f64::consts::LN_2;

use super::Integrator;
use crate::calculus::{HARDWARE_BITS, power_of_two};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::Real;
use crate::number::ball::special::{ErrorFunction, error_function};
use crate::number::ball::{Ball, Magnitude, elementary};

#[derive(Clone)]
pub struct Span {
    /// In ascending order. A bound such as `pi` is refined as the nodes come near it.
    pub ends: [Real; 2],
    /// If there is one, the nodes are spread by the logarithm of their distance from it.
    pub pivot: Option<Real>,
    /// For each end, the bits by which the last cut came nearer to it. Above 0, the end is watched
    /// for features that lie nearer to it than any node.
    pub dives: [i64; 2],
    /// The fewest gaps between nodes that its rule may have.
    pub least_gaps: usize,
    /// What the function is multiplied by.
    pub window: Option<Window>,
}

impl Span {
    pub fn new(ends: [Real; 2], least_gaps: usize) -> Span {
        Span { ends, pivot: None, dives: [0; 2], least_gaps, window: None }
    }

    /// The part from the end at `side` to `cut`.
    pub fn part(&self, side: usize, cut: &Real) -> Span {
        let mut part = self.clone();
        (part.ends[1 - side], part.dives[1 - side]) = (cut.clone(), 0);
        part
    }
}

/// The bits past the goal to which a window is 1 at its start and 0 at its end.
pub const MARGIN: usize = 16;

/// It falls from 1 to 0 between a half and one and a half times its width from the origin.
#[derive(Clone)]
pub struct Window {
    pub origin: Ball,
    pub exponent: i64,
}

impl Window {
    pub fn at(&self, x: &Ball, integrator: &Integrator) -> Result<Ball> {
        let share = (x - &self.origin).abs().scaled(-self.exponent).with_precision(integrator.bits);
        fall(&share.midpoint(), integrator.goal, &integrator.f.cx.budget)
    }
}

/// The window of width 1.
pub fn fall(x: &Ball, goal: usize, budget: &Budget) -> Result<Ball> {
    let offset = x.add_int(-1);
    if offset.exponent() >= 0 {
        return Ok(Ball::int(offset.is_negative().into(), 0));
    }
    let steepness = (2.0 * ((goal + MARGIN) as f64 * LN_2).sqrt()).ceil() as i64;
    let erf = error_function(ErrorFunction::Erf, &offset.mul_int(steepness).into(), budget)?;
    Ok((-erf.re).add_int(1).scaled(-1).midpoint())
}

/// A half-line.
pub struct Ray<'a> {
    pub origin: &'a Real,
    pub is_left: bool,
}

/// The way from a share of a span, between 0 and 1, to a point.
pub struct Scale {
    /// The left end, or the pivot.
    origin: Ball,
    /// The width, or the way from the pivot to the left end.
    length: Ball,
    /// The logarithm of the ratio of the ends' distances from the pivot.
    growth: Option<Ball>,
}

impl Scale {
    pub fn is_logarithmic(&self) -> bool {
        self.growth.is_some()
    }

    /// The width, if the scale is linear.
    pub fn width(&self) -> &Ball {
        &self.length
    }

    /// The point at `share`, and if the scale is logarithmic, its rate of change there.
    #[inline]
    pub fn at(&self, share: &Ball, integrator: &Integrator) -> Result<(Ball, Option<Ball>)> {
        let Some(growth) = &self.growth else {
            return Ok((&self.origin + &self.length * share, None));
        };
        let offset = elementary::exp(&(growth * share), &integrator.f.cx.budget)? * &self.length;
        let bits = integrator.bits_at(self.origin.exponent(), offset.exponent());
        let x = self.origin.with_precision(bits) + offset.with_precision(bits);
        Ok((x, Some((offset * growth).with_precision(integrator.bits))))
    }
}

impl Integrator<'_> {
    /// The precision of a point with this `exponent`, where the function may change over a distance
    /// with the exponent `scale`.
    pub(super) fn bits_at(&self, exponent: i64, scale: i64) -> usize {
        self.bits + (exponent - scale).clamp(0, 1 << 30) as usize
    }

    /// The exponent of a few units in the last place of an `f64`, with hardware floats.
    pub(super) fn grain(&self, exponent: i64) -> Option<i64> {
        self.f.cx.is_float().then(|| (exponent - HARDWARE_BITS as i64).max(-1020))
    }

    /// `to - from`, however near they are.
    pub(super) fn gap(&self, from: &Real, to: &Real) -> Result<Ball> {
        let mut bits = self.bits;
        if from.identity().0 == to.identity().0 {
            return Ok(Ball::int(0, bits));
        }
        loop {
            self.f.afford(bits)?;
            let gap = self.f.enclose(to, bits)? - self.f.enclose(from, bits)?;
            if gap.accuracy() >= self.bits as i64 - 8 || bits > 64 * self.bits && gap.is_zero() {
                return Ok(gap.with_precision(self.bits).midpoint());
            }
            bits += if gap.may_hold_zero() { bits } else { self.bits.min(bits / 2) };
        }
    }

    /// The point at `offset` from `end`, with the bits that tell it from that end.
    pub(super) fn beside(&self, end: &Real, offset: &Ball) -> Result<Ball> {
        let bits = self.bits_at(end.exponent(), offset.exponent());
        self.f.afford(bits)?;
        Ok((self.f.enclose(end, bits)?.with_precision(bits) + offset).midpoint())
    }

    /// A point at which to cut. With hardware floats, it is one of those.
    pub(super) fn cut_at(&self, x: &Ball) -> Real {
        Real::point(&x.rounded_midpoint(if self.f.cx.is_float() {
            HARDWARE_BITS
        } else {
            usize::MAX
        }))
    }

    /// A pivot is passed over where the ends are within a factor of four of each other.
    pub(super) fn scale(&self, span: &Span) -> Result<Scale> {
        let ([from, to], f) = (&span.ends, self.f);
        if let Some(pivot) = &span.pivot {
            let (first, last) = (self.gap(pivot, from)?, self.gap(pivot, to)?);
            let octaves = first.exponent().abs_diff(last.exponent());
            if octaves > 2 && !first.is_zero() && !last.is_zero() {
                let ratio = last.with_precision(self.bits + octaves.ilog2() as usize) / &first;
                let growth = Some(elementary::ln(&ratio, &f.cx.budget)?.midpoint());
                let bits = self.bits_at(pivot.exponent(), first.exponent().min(last.exponent()));
                return Ok(Scale { origin: f.enclose(pivot, bits)?, length: first, growth });
            }
        }
        let length = self.gap(from, to)?;
        let bits = self.bits_at(from.exponent().max(to.exponent()), length.exponent());
        f.afford(bits)?;
        Ok(Scale { origin: f.enclose(from, bits)?.with_precision(bits), length, growth: None })
    }

    /// A bound with a fixed uncertainty becomes a point just inside it, since the function may be
    /// singular anywhere within. With the point comes a bound on what is left out.
    pub(super) fn firm_end(&self, end: &Real, side: usize) -> Result<(Real, Magnitude)> {
        if end.is_refinable() {
            return Ok((end.clone(), Magnitude::ZERO));
        }
        let ball = self.f.enclose(end, 2 * self.bits)?;
        let (center, reach) = (Real::point(&ball), ball.radius().exponent());
        let inside =
            |exponent| self.beside(&center, &power_of_two(exponent, 0).negated_if(side == 1));
        let height = |x: &Ball| -> Result<_> {
            Ok(self.try_sample(x, Magnitude::ZERO)?.map_or(Magnitude::ZERO, |y| y.upper_bound()))
        };
        let point = inside(reach + 2)?;
        let (near, far) = (height(&point)?, height(&inside(reach + 18)?)?);
        if !far.is_zero() && near > far.scaled(15) {
            return Err(self.diverges_at(&ball));
        }
        Ok((Real::point(&point), near.scaled(reach + 6)))
    }
}
