//! Splitting an interval until the rule converges on every piece.

use super::Integrator;
use super::rule::{Quadrature, Trouble};
use super::zoom::Finding;
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{Real, RealExt};
use crate::number::calculus::{NOTHING, add_sizes, brief, power_of_two};
use crate::number::integer::cost;
use crate::number::tower::Num;

/// The calls of the function that one integral may take, for each bit of its goal.
const SAMPLES_PER_BIT: f64 = 1600.0;

/// From this goal, a smooth function is surveyed to `SURVEY_GOAL` and finished by the shorter rule.
const LONG_GOAL: f64 = 300.0;
const SURVEY_GOAL: f64 = 104.0;

/// The evenly spaced points, as a power of two, at which a function that seems 0 is tried again.
const SWEEP_BITS: i64 = 12;

/// The splits in a row that may lead to one piece, and those spent on a spike that may be nothing.
const MOST_GENERATIONS: u32 = 100;
const SPIKE_GENERATIONS: u32 = 12;

/// Ends whose magnitudes differ by more than this are split among the magnitudes.
const WIDE: u64 = 8;

/// An integral. All but `sum` are sizes.
pub struct Total {
    pub sum: Pair,
    pub mass: f64,
    pub error: f64,
    /// Where most of the error is.
    pub worst: Num,
}

struct Piece {
    ends: [Num; 2],
    rule: Quadrature,
    generation: u32,
    /// Whether splitting it cannot help.
    is_final: bool,
}

fn is_wide([from, to]: &[Num; 2]) -> bool {
    !from.is_zero() && !to.is_zero() && from.magnitude().abs_diff(to.magnitude()) > WIDE
}

impl Piece {
    fn tail(&self) -> f64 {
        self.rule.tails[0].max(self.rule.tails[1])
    }

    fn total_error(&self) -> f64 {
        add_sizes(self.rule.error, self.tail())
    }

    fn needs_split(&self, floor: f64) -> bool {
        let error = self.rule.error;
        let is_off = if is_wide(&self.ends) {
            self.total_error() > floor
        } else {
            error > floor.max(self.tail())
        };
        !self.is_final && (is_off || self.rule.has_spike && self.generation < SPIKE_GENERATIONS)
    }
}

impl Integrator<'_> {
    /// The integral between ends in ascending order.
    pub(super) fn total(&self, ends: &[Num; 2]) -> Result<Total> {
        let mut pieces = Vec::new();
        for two in self.first_cuts(ends)?.windows(2) {
            let floor = self.floor(&pieces);
            pieces.push(self.piece([two[0].clone(), two[1].clone()], 0, floor)?);
        }
        if self.floor(&pieces) == NOTHING
            && let Some(cut) = self.sweep(ends)?
        {
            let halves = [[ends[0].clone(), cut.clone()], [cut, ends[1].clone()]];
            pieces = halves
                .into_iter()
                .map(|ends| self.piece(ends, 1, NOTHING))
                .collect::<Result<_>>()?;
        }
        while (self.samples.get() as f64) < SAMPLES_PER_BIT * self.goal.max(128.0) {
            self.f.cx.budget.charge(100 * pieces.len() as u64)?;
            let floor = self.floor(&pieces);
            let open = (0..pieces.len()).filter(|at| pieces[*at].needs_split(floor));
            let Some(worst) =
                open.max_by(|a, b| pieces[*a].rule.error.total_cmp(&pieces[*b].rule.error))
            else {
                break;
            };
            match self.split(&pieces[worst], floor)? {
                Some([left, right]) => {
                    pieces[worst] = left;
                    pieces.push(right);
                }
                None => pieces[worst].is_final = true,
            }
        }
        let mut total = Total {
            sum: Pair::int(0, self.bits),
            mass: NOTHING,
            error: NOTHING,
            worst: ends[0].clone(),
        };
        let mut greatest = NOTHING;
        for piece in &pieces {
            self.f.cx.budget.charge(4 * cost::linear(self.bits as u64))?;
            total.sum = &total.sum + &piece.rule.sum;
            total.mass = add_sizes(total.mass, piece.rule.mass);
            total.error = add_sizes(total.error, piece.total_error());
            if piece.total_error() > greatest {
                greatest = piece.total_error();
                total.worst = match &piece.rule.trouble {
                    Trouble::Hole(x) | Trouble::Rough(x, _) if piece.rule.error > piece.tail() => {
                        crate::number::calculus::floats::point(x.clone())
                    }
                    _ => piece.ends[usize::from(piece.rule.tails[1] > piece.rule.tails[0])].clone(),
                };
            }
        }
        Ok(total)
    }

    /// The size of the error that each piece may have.
    fn floor(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().map(|piece| piece.rule.mass).fold(NOTHING, add_sizes) - self.goal - 2.0
    }

    /// The ends, with 0 and a few powers of two between them: a function's features tend to lie
    /// near 0, where the nodes of a vast interval would miss them.
    fn first_cuts(&self, ends: &[Num; 2]) -> Result<Vec<Num>> {
        let [from, to] = ends;
        let spans_zero = from.is_negative() && !to.is_negative() && !to.is_zero();
        let outwards = |inner: &Num, outer: &Num| -> Vec<Num> {
            let least = if spans_zero { 0 } else { inner.magnitude() };
            let exponents = (2..32).map(|power| 1 << power);
            let inside = exponents.filter(|cut| *cut > least && cut + 2 < outer.magnitude());
            let cut = |exponent| {
                crate::number::calculus::floats::point(
                    power_of_two(exponent, self.bits).negated_if(outer.is_negative()),
                )
            };
            if outer.magnitude() > 10 { inside.map(cut).collect() } else { Vec::new() }
        };
        let mut cuts = vec![from.clone()];
        if from.is_negative() {
            cuts.extend(outwards(to, from).into_iter().rev());
        }
        cuts.extend(spans_zero.then_some(Num::Int(0)));
        if !to.is_negative() {
            cuts.extend(outwards(from, to));
        }
        cuts.push(to.clone());
        Ok(cuts)
    }

    /// A point inside at which the function is not 0.
    fn sweep(&self, [from, to]: &[Num; 2]) -> Result<Option<Num>> {
        let step = self.gap([from, to])?.scaled(-SWEEP_BITS);
        let bits = self.bits + (from.magnitude() - step.magnitude()).max(0) as usize;
        let start = Pair::of(from, bits, &self.f.cx.budget)?;
        for index in 1..if self.f.is_nested() { 0 } else { 1 << SWEEP_BITS } {
            let x = start.plus(&(&step * index));
            if self.sample(&x)?.is_some_and(|value| !value.is_zero()) {
                return Ok(Some(crate::number::calculus::floats::point(x.re)));
            }
        }
        Ok(None)
    }

    /// The rule for smooth functions, where the full one would be slow. At many digits, the full
    /// one still has to agree on the first thirty.
    fn short_cut(&self, ends: [&Num; 2]) -> Result<Option<Quadrature>> {
        if !self.f.is_nested() && self.goal < LONG_GOAL {
            return Ok(None);
        }
        let Some(smooth) = self.apply_smooth_rule(ends)? else { return Ok(None) };
        if self.f.is_nested() {
            return Ok(Some(smooth));
        }
        let survey = Integrator::new(self.f, SURVEY_GOAL).apply_rule(ends, NOTHING)?;
        let agrees = (&survey.sum - &smooth.sum).rough_log2() < smooth.mass - SURVEY_GOAL;
        Ok(agrees.then_some(smooth))
    }

    fn piece(&self, ends: [Num; 2], generation: u32, floor: f64) -> Result<Piece> {
        let short_cut = if generation == 0 { self.short_cut(ends.each_ref())? } else { None };
        let rule = short_cut.map_or_else(|| self.apply_rule(ends.each_ref(), floor), Ok)?;
        for (tail, end) in rule.tails.iter().zip(&ends) {
            if self.is_hopeless(*tail, rule.mass, floor) && !is_wide(&ends) {
                return Err(self.diverges_at(&end.brief()));
            }
        }
        Ok(Piece { ends, rule, generation, is_final: generation == MOST_GENERATIONS })
    }

    /// `None` if the piece is too narrow.
    fn split(&self, piece: &Piece, floor: f64) -> Result<Option<[Piece; 2]>> {
        let [from, to] = &piece.ends;
        let width = self.gap([from, to])?;
        let depth = (from.magnitude() - width.magnitude()).max(0);
        if self.f.cx.is_float() && depth > 42 {
            return Ok(None);
        }
        let cut = match self
            .cut_at_trouble(piece, floor)?
            .map(crate::number::calculus::floats::point)
        {
            Some(cut) if self.is_ascending([from, &cut])? && self.is_ascending([&cut, to])? => cut,
            _ => crate::number::calculus::floats::point(
                from.to_float(self.bits + depth as usize, &self.f.cx.budget)? + width.scaled(-1),
            ),
        };
        let generation = piece.generation + 1;
        let mut halves = [
            self.piece([from.clone(), cut.clone()], generation, floor)?,
            self.piece([cut, to.clone()], generation, floor)?,
        ];
        // An `f64`'s rounding error is no less in the halves.
        let error = add_sizes(halves[0].rule.error, halves[1].rule.error);
        if self.f.uses_hardware()
            && error > piece.rule.error - 1.0
            && error < piece.rule.mass - 34.0
        {
            halves.iter_mut().for_each(|half| half.is_final = true);
        }
        Ok(Some(halves))
    }

    /// `None` where the middle will do as well.
    fn cut_at_trouble(&self, piece: &Piece, floor: f64) -> Result<Option<Real>> {
        let ([from, to], rule) = (&piece.ends, &piece.rule);
        let among_magnitudes = is_wide(&piece.ends).then(|| {
            power_of_two(from.magnitude().midpoint(to.magnitude()), self.bits)
                .negated_if(from.is_negative())
        });
        let (near, exponent) = match &rule.trouble {
            Trouble::Hole(x) => return Ok(Some(x.clone())),
            Trouble::Rough(x, exponent) if piece.tail() < rule.error => (x, *exponent),
            _ => return Ok(among_magnitudes),
        };
        Ok(match self.zoom(near, exponent, floor.min(rule.mass - self.goal) - 16.0)? {
            Finding::Pole(x) => return Err(self.diverges_at(&brief(&x))),
            Finding::Break(x) => Some(x),
            Finding::Smooth(x) if rule.has_spike => Some(x),
            // The roughest point may be by an end, and not be the trouble at all.
            Finding::Smooth(x) => {
                among_magnitudes.or(piece.generation.is_multiple_of(2).then_some(x))
            }
        })
    }
}
