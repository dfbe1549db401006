//! The first pieces of a range. Their nodes decide how narrow a feature is sure to be seen.

use super::adaptive::{FEW_GAPS, mass_of};
use super::rule::Piece;
use super::span::Span;
use super::{Integrator, Total};
use crate::calculus::power_of_two;
use crate::error::Result;
use crate::number::Real;
use crate::number::ball::{Ball, Magnitude};

/// The widest gap of Chebyshev's nodes is π / 2 times the mean, so that with this many none is
/// over a thousandth of the range.
const NODES: usize = 1600;

/// The nodes of each integral in a multiple one.
const OUTER_NODES: usize = 128;
const INNER_NODES: usize = 64;

/// A function that seems 0 is tried again with this many times the nodes.
const SECOND_LOOK: usize = 5;

/// Up to 2 to this power, each octave of a vast range is a piece.
pub const LAST_OCTAVE: i64 = 20;

/// The pieces so far.
pub struct Layout {
    pub pieces: Vec<Piece>,
    pub mass: Magnitude,
}

impl Integrator<'_> {
    /// Whether this is one of the integrals of a multiple one, whose nodes multiply.
    pub(super) fn is_multiple(&self) -> bool {
        self.is_inner || self.f.integrates()
    }

    /// The integral between ends in ascending order, of which `None` is infinite.
    pub(super) fn total(&self, ends: &[Option<Real>; 2]) -> Result<Total> {
        let mut total = Total::zero();
        let mut firm = |side: usize| -> Result<Option<Real>> {
            let Some(end) = &ends[side] else { return Ok(None) };
            let (end, left_out) = self.firm_end(end, side)?;
            total.sum = total.sum.clone().widened(left_out);
            Ok(Some(end))
        };
        let ends = [firm(0)?, firm(1)?];
        // A tail starts from 0, or from a finite end that lies on its own side of 0.
        let origin = |other: &Option<Real>, is_left: bool| {
            other.clone().filter(|end| end.is_negative() == is_left).unwrap_or_else(Real::zero)
        };
        let from = ends[0].clone().unwrap_or_else(|| origin(&ends[1], true));
        let to = ends[1].clone().unwrap_or_else(|| origin(&ends[0], false));

        let width = self.gap(&from, &to)?;
        if !self.is_inner {
            // One value tells whether the function is itself an integral.
            let share = if width.is_zero() {
                Ball::int(1 - 2 * i64::from(ends[0].is_none()), 0)
            } else {
                width.clone()
            };
            self.try_sample(
                &self.beside(&from, &share.mul_int(3).div_int(7))?,
                Magnitude::INFINITE,
            )?;
        }
        let nodes = match () {
            () if self.is_inner => INNER_NODES,
            () if self.is_multiple() => OUTER_NODES,
            () => NODES,
        };
        let mut layout = Layout { pieces: Vec::new(), mass: Magnitude::ZERO };
        if !width.is_zero() {
            self.survey(&from, &to, nodes, &mut layout)?;
            if layout.mass.is_zero() && !self.is_multiple() && !self.has_vanished.get() {
                layout.pieces.clear();
                self.survey(&from, &to, SECOND_LOOK * nodes, &mut layout)?;
            }
        }
        for (side, origin) in [(1, &to), (0, &from)] {
            if ends[side].is_none() {
                total.add(self.tail(origin, side == 0, &mut layout)?);
            }
        }
        let elsewhere = total.mass;
        total.add(self.refine(layout.pieces, elsewhere)?);
        Ok(total)
    }

    pub(super) fn lay(&self, span: Span, layout: &mut Layout) -> Result<()> {
        let piece = self.piece(span, self.floor(layout.mass))?;
        layout.mass = layout.mass + piece.mass;
        layout.pieces.push(piece);
        Ok(())
    }

    /// Covers a finite range evenly. Features tend to lie near 0, so it is cut there, and the
    /// piece nearest to 0 is cut into octaves if it is vast.
    fn survey(&self, from: &Real, to: &Real, nodes: usize, layout: &mut Layout) -> Result<()> {
        let (zero, whole) = (Real::zero(), self.gap(from, to)?);
        let sides = match from.is_negative() {
            true if to.is_negative() || to.is_zero() => vec![(to, from)],
            true => vec![(&zero, to), (&zero, from)],
            false => vec![(from, to)],
        };
        let gaps = self.usual_gaps().min(nodes.next_power_of_two());
        for (near, far) in sides {
            let (width, is_left) = (self.gap(near, far)?, far.is_negative());
            let mut count =
                ((&width / &whole).abs().estimate() * nodes as f64 / gaps as f64).ceil();
            if let Some(grain) = self.grain(far.exponent()) {
                count = count.min(((width.exponent() - grain - 12) as f64).exp2());
            }
            let count = (count as u64).max(1);
            let mut cuts = vec![near.clone()];
            for index in 1..count {
                cuts.push(
                    self.cut_at(&self.beside(near, &width.mul_int(index as i64).div_int(count))?),
                );
            }
            cuts.push(far.clone());
            let (mut exponent, limit) = (near.exponent().max(0) + 1, cuts[1].exponent());
            let mut rungs = Vec::new();
            while exponent < limit - if rungs.is_empty() { 5 } else { 1 } {
                rungs.push(Real::point(&power_of_two(exponent, 0).negated_if(is_left)));
                exponent = self.next_rung(exponent);
            }
            let octaves = if rungs.is_empty() { 0..0 } else { 1..rungs.len() + 1 };
            cuts.splice(1..1, rungs);
            for (index, two) in cuts.windows(2).enumerate() {
                let mut span = match octaves.contains(&index) {
                    true => self.rung(&zero, [two[0].clone(), two[1].clone()]),
                    false => Span::new([two[0].clone(), two[1].clone()], gaps),
                };
                span.dives = [index == 0, index + 2 == cuts.len()].map(i64::from);
                self.lay(span.reversed_if(is_left), layout)?;
            }
        }
        layout.mass = mass_of(&layout.pieces);
        Ok(())
    }

    /// The exponent of the next cut on the way out from 0.
    pub(super) fn next_rung(&self, exponent: i64) -> i64 {
        match exponent < LAST_OCTAVE && !self.is_multiple() {
            true => exponent + 1,
            false => exponent + exponent.max(2),
        }
    }

    /// The span between two such cuts.
    pub(super) fn rung(&self, origin: &Real, ends: [Real; 2]) -> Span {
        let least_gaps = if self.is_multiple() { FEW_GAPS } else { 2 * FEW_GAPS };
        Span { pivot: Some(origin.clone()), ..Span::new(ends, least_gaps) }
    }
}

impl Span {
    /// For a span that was made with its ends in descending order.
    pub fn reversed_if(mut self, is_descending: bool) -> Span {
        if is_descending {
            self.ends.reverse();
            self.dives.reverse();
        }
        self
    }
}
