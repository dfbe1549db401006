//! Splitting the piece with the greatest error, until every piece is good enough.

use std::collections::BinaryHeap;

use super::rule::{Piece, Trouble};
use super::span::Span;
use super::{Integrator, Total};
use crate::calculus::brief;
use crate::calculus::sampled::is_lack_of_value;
use crate::error::{Error, Result};
use crate::number::ball::{Ball, Magnitude};

/// The calls of the function that one integral may take, for each bit of its goal.
const SAMPLES_PER_BIT: usize = 3000;

/// The most pieces, which bounds their memory.
const MOST_PIECES: usize = 1 << 14;

/// The bits by which the first cut comes nearer to a rough end. Each later cut doubles them.
const FIRST_DIVE: i64 = 4;

/// From a dive this deep, the mass beside an end must be falling. Beside 0 depth costs no precision.
const TELLING_DIVE: i64 = 1 << 10;
const TELLING_DIVE_AT_ZERO: i64 = 1 << 14;

/// The gaps of a piece that is cut from another, and of one that is expected to be singular.
pub const FEW_GAPS: usize = 32;
const FEWEST_GAPS: usize = 16;

pub fn mass_of(pieces: &[Piece]) -> Magnitude {
    pieces.iter().fold(Magnitude::ZERO, |mass, piece| mass + piece.mass)
}

impl Integrator<'_> {
    /// The integral over the pieces, as a part of one whose other parts have the mass `elsewhere`.
    pub(super) fn refine(&self, mut pieces: Vec<Piece>, elsewhere: Magnitude) -> Result<Total> {
        let mut open: BinaryHeap<_> = pieces.iter().map(|piece| piece.error).zip(0..).collect();
        let (mut mass, mut splits_to_recount) = (Magnitude::ZERO, 0);
        let mut lack: Option<(usize, Error)> = None;
        while let Some((error, worst)) = open.pop() {
            if let Trouble::None = pieces[worst].trouble {
                continue;
            }
            // The first guess at the mass may be far too high, or too low.
            if splits_to_recount == 0 || error <= self.floor(mass) {
                self.f.cx.budget.charge(4 * pieces.len() as u64)?;
                (mass, splits_to_recount) = (elsewhere + mass_of(&pieces), 1 + pieces.len() / 64);
            }
            splits_to_recount -= 1;
            let is_spent = self.samples.get() > SAMPLES_PER_BIT * self.goal.max(100);
            if error <= self.floor(mass) || is_spent || pieces.len() > MOST_PIECES {
                break;
            }
            match self.split(&pieces[worst], self.floor(mass)) {
                Ok(Some([left, right])) => {
                    open.extend([(left.error, worst), (right.error, pieces.len())]);
                    pieces[worst] = left;
                    pieces.push(right);
                }
                Ok(None) => {}
                Err(error) if is_lack_of_value(&error) => {
                    lack.get_or_insert((worst, error));
                }
                Err(error) => return Err(error),
            }
        }
        let mut total = Total::zero();
        for Piece { sum, mass, error, .. } in &pieces {
            total.add(Total { sum: sum.clone(), mass: *mass, error: *error, cause: None });
        }
        let worst = (0..pieces.len()).max_by_key(|index| pieces[*index].error);
        if let Some(worst) = worst.filter(|_| total.error > self.floor(total.mass).scaled(8)) {
            let lack = lack.filter(|(index, _)| *index == worst).map(|(_, error)| error);
            total.cause = Some(self.cause(&pieces[worst], lack));
        }
        Ok(total)
    }

    /// What to say of the worst piece, in which the function may `lack` a value.
    #[cold]
    fn cause(&self, Piece { span, trouble, .. }: &Piece, lack: Option<Error>) -> Error {
        match (trouble, lack) {
            (Trouble::End(side), _) if span.dives[*side] > FIRST_DIVE => {
                self.diverges_at(&span.ends[*side].ball())
            }
            (_, Some(error)) => error,
            (Trouble::End(side), _) => self.irregular_at(&brief(&span.ends[*side].ball())),
            (Trouble::Near(x, _) | Trouble::Hole(x), _) => self.irregular_at(&brief(x)),
            _ => self.irregular_at(&brief(&span.ends[0].ball())),
        }
    }

    /// `None` if splitting cannot help.
    fn split(&self, piece: &Piece, floor: Magnitude) -> Result<Option<[Piece; 2]>> {
        let (span, scale) = (&piece.span, self.scale(&piece.span)?);
        let is_linear = !scale.is_logarithmic();
        if self.f.uses_hardware() {
            // The rounding error of a function on `f64`s is no less in the halves.
            let bits = if let Trouble::Everywhere = piece.trouble { 26 } else { 44 };
            let grain = self.grain(span.ends[0].exponent().max(span.ends[1].exponent()));
            let is_grainy = grain.is_some_and(|grain| scale.width().exponent() <= grain + 3);
            let is_noise =
                !matches!(piece.trouble, Trouble::Slow) && piece.error < piece.mass.scaled(-bits);
            if is_noise || is_linear && is_grainy {
                return Ok(None);
            }
        }
        let (cut, least_gaps) = match &piece.trouble {
            Trouble::End(side) if is_linear => {
                return self.dive(piece, *side, scale.width(), floor);
            }
            Trouble::Near(x, spacing) if is_linear => {
                (self.zoom(x, *spacing, scale.width(), floor)?, span.least_gaps)
            }
            Trouble::Near(x, _) | Trouble::Hole(x) => (x.clone(), span.least_gaps),
            _ => (scale.at(&Ball::int(1, 0).scaled(-1), self)?.0, span.least_gaps / 2),
        };
        let cut = self.cut_at(&cut);
        let part = |side: usize| {
            self.piece(
                Span { least_gaps: least_gaps.max(FEW_GAPS), ..span.part(side, &cut) },
                floor,
            )
        };
        Ok(Some([part(0)?, part(1)?]))
    }

    /// Cuts close to a rough end. A power of the distance from that end is smooth in its logarithm,
    /// so the far part is soon done, and the near part soon holds too little to matter.
    fn dive(
        &self,
        piece: &Piece,
        side: usize,
        width: &Ball,
        floor: Magnitude,
    ) -> Result<Option<[Piece; 2]>> {
        let (span, end) = (&piece.span, &piece.span.ends[side]);
        let room =
            self.grain(end.exponent()).map_or(i64::MAX, |grain| width.exponent() - grain - 3);
        let depth = (2 * span.dives[side]).max(FIRST_DIVE).min(room);
        if depth < 1 {
            return Ok(None);
        }
        let cut =
            self.cut_at(&self.beside(end, &width.clone().scaled(-depth).negated_if(side == 1))?);
        let mut near = Span { pivot: None, least_gaps: FEWEST_GAPS, ..span.part(side, &cut) };
        near.dives[side] = depth.max(span.dives[side]);
        let near = self.piece(near, floor)?;
        let telling = if end.is_zero() { TELLING_DIVE_AT_ZERO } else { TELLING_DIVE };
        let is_heavy = near.mass > piece.mass.scaled(-depth / 256).max(floor);
        if depth >= telling && is_heavy && matches!(near.trouble, Trouble::End(_)) {
            return Err(self.diverges_at(&end.ball()));
        }
        let least_gaps = span.least_gaps.max(FEW_GAPS);
        let far = Span { pivot: Some(end.clone()), least_gaps, ..span.part(1 - side, &cut) };
        Ok(Some([near, self.piece(far, floor)?]))
    }
}
