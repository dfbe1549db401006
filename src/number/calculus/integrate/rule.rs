//! The tanh-sinh rule on one interval: ever finer sums, until two agree or they stop improving.

use super::nodes::{PLACE_BITS, node};
use super::{Integrator, zoom};
use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{Real, RealExt};
use crate::number::calculus::{NOTHING, add_sizes, power_of_two, size};
use crate::number::integer::cost;
use crate::number::tower::Num;

/// At a level, the nodes are 2 to minus that power apart in `t`.
const FIRST_LEVEL: u32 = 2;

/// Every interval is sampled this finely, since coarse sums can agree by missing the same peak.
const SURVEY_LEVEL: u32 = 6;

/// The nodes come within 2 to minus this power of an end, as a share of the width, or 16 times
/// the precision if that is more.
const GREATEST_DEPTH: i64 = 1 << 15;

/// How near to an end they look for anything at all, and come with hardware floats.
const SEARCH_DEPTH: i64 = 700;

/// The greatest multiple of the precision that is spent on a function that cancels.
const GREATEST_BOOST: usize = 8;

/// What the rule made of an interval. All but `sum` are sizes.
pub struct Quadrature {
    pub sum: Pair,
    /// The integral of the absolute value.
    pub mass: f64,
    /// The error that splitting the interval may remove.
    pub error: f64,
    /// The error from what lies nearer to each end than the nodes could go.
    pub tails: [f64; 2],
    /// Whether one node stands far above the rest, as on the slope of a peak between nodes.
    pub has_spike: bool,
    pub trouble: Trouble,
}

pub enum Trouble {
    None,
    /// The function has no value at this one point.
    Hole(Real),
    /// It is least smooth about this point, where the nodes are 2 to this power apart.
    Rough(Real, i64),
}

/// The nodes from the middle towards one end.
#[derive(Default)]
struct Side {
    /// The place from which they are left out.
    reach: u64,
    /// Whether they stop there although their terms still count.
    is_cut_short: bool,
    /// The place of the farthest with a value, and the size of that times its share.
    farthest: (u64, f64),
    /// Their values at the survey's level.
    survey: Vec<Option<Pair>>,
}

struct Rule<'a> {
    integrator: &'a Integrator<'a>,
    ends: [&'a Num; 2],
    width: Real,
    sides: [Side; 2],
    sum: Pair,
    /// The same sum with the sides opposed. Jumps that mirror each other cancel in `sum` alone.
    moment: Pair,
    mass: f64,
    greatest: f64,
    hole: Option<Real>,
}

impl Integrator<'_> {
    /// Whether a tail that the nodes cannot reach is enough to spoil the digits shown.
    pub(super) fn is_hopeless(&self, tail: f64, mass: f64, floor: f64) -> bool {
        tail > mass.max(floor + self.goal) - self.f.least_bits()
    }

    /// `floor` is the size of an error that is small enough whatever this interval holds.
    pub(super) fn apply_rule(&self, ends: [&Num; 2], floor: f64) -> Result<Quadrature> {
        let (width, zero) = (self.gap(ends)?, Pair::int(0, self.bits));
        loop {
            let mut rule = Rule {
                integrator: self,
                ends,
                width: width.clone(),
                sides: Default::default(),
                sum: zero.clone(),
                moment: zero.clone(),
                mass: NOTHING,
                greatest: NOTHING,
                hole: None,
            };
            let noise = rule.explore(0)?.max(rule.explore(1)?);
            if noise <= rule.mass - self.goal - 4.0 || self.boost.get() == GREATEST_BOOST {
                return rule.refine(floor);
            }
            self.boost.set(2 * self.boost.get());
        }
    }
}

impl Rule<'_> {
    /// The point at a share of the width from an end, with the bits that tell it from that end.
    fn point(&self, side: usize, share: &Real) -> Result<Pair> {
        let (integrator, end) = (self.integrator, self.ends[side]);
        let depth = (end.magnitude() - self.width.magnitude()).max(0) - share.magnitude();
        let bits = match integrator.f.cx.is_float() {
            true => integrator.bits,
            false => {
                (integrator.boost.get() * (integrator.bits + depth as usize)).next_multiple_of(32)
            }
        };
        integrator.f.afford(bits)?;
        let offset = (share * &self.width).negated_if(side == 1);
        Ok((end.to_float(bits, &integrator.f.cx.budget)? + offset).rounded(bits).into())
    }

    /// Adds a node's term, and gives its size and the function's value, unless there is none.
    fn take(&mut self, side: usize, place: u64) -> Result<Option<(f64, Pair)>> {
        let (integrator, f) = (self.integrator, self.integrator.f);
        let node = node(place, integrator.bits, &f.cx.budget)?;
        let x = self.point(side, &node.share)?;
        let Some(value) = integrator.sample(&x)? else {
            // Within rounding of an end, the function may be past the edge of its domain.
            let scale = (self.ends[side].magnitude() - self.width.magnitude()).max(0);
            if scale - node.share.magnitude() < f.precision() as i64 - 16 {
                let nudge = (&node.share * &self.width).scaled(-12);
                f.at(&x.plus(&nudge), x.precision())?;
                self.hole = Some(x.re);
            }
            return Ok(None);
        };
        f.cx.budget.charge(4 * cost::real_multiply(integrator.bits) + 600)?;
        let term = value.rounded(integrator.bits).times(&node.weight);
        let leaning = &term - &term.times(&node.share).scaled(1);
        self.moment = &self.moment + &leaning.negated_if(side == 0);
        self.sum = &self.sum + &term;
        let size = if term.is_zero() { NOTHING } else { term.magnitude() as f64 - 0.5 };
        (self.mass, self.greatest) = (add_sizes(self.mass, size), self.greatest.max(size));

        let side = &mut self.sides[side];
        if place >= side.farthest.0 {
            side.farthest =
                (place, size + (node.share.magnitude() - node.weight.magnitude()) as f64);
        }
        if place.trailing_zeros() >= PLACE_BITS - SURVEY_LEVEL {
            let index = (place >> (PLACE_BITS - SURVEY_LEVEL)) as usize;
            side.survey.resize(side.survey.len().max(index + 1), None);
            side.survey[index] = Some(value.rounded(zoom::SURVEY_BITS));
        }
        Ok(Some((size, value)))
    }

    /// Walks the first level towards an end until the terms vanish. It gives the size of the
    /// rounding error in a term, from a few that it computes twice.
    fn explore(&mut self, side: usize) -> Result<f64> {
        let (integrator, f) = (self.integrator, self.integrator.f);
        let bits = integrator.goal as i64 + 8;
        let deepest = if f.cx.is_float() { SEARCH_DEPTH } else { GREATEST_DEPTH.max(16 * bits) };
        let least = bits + (self.width.magnitude() - self.ends[side].magnitude().max(0)).max(0);
        let mut noise = NOTHING;
        for index in side as u64.. {
            let place = index << (PLACE_BITS - FIRST_LEVEL);
            self.sides[side].reach = place;
            let Some((size, value)) = self.take(side, place)? else {
                self.sides[side].is_cut_short = true;
                break;
            };
            let node = node(place, integrator.bits, &f.cx.budget)?;
            if index % 4 == 2 && !f.uses_hardware() {
                let x = self.point(side, &node.share)?;
                let finer = integrator.sample(&x.rounded(2 * x.precision()))?;
                let change = finer.map_or(NOTHING, |finer| (&finer - &value).rough_log2());
                noise = noise.max(change + node.weight.magnitude() as f64);
            }
            let depth = -node.share.magnitude();
            let has_vanished = match self.mass {
                NOTHING => depth >= SEARCH_DEPTH.max(least),
                mass => depth >= least && size < mass - bits as f64,
            };
            if has_vanished || depth > deepest {
                self.sides[side].is_cut_short = !has_vanished;
                break;
            }
        }
        Ok(noise)
    }

    fn refine(mut self, floor: f64) -> Result<Quadrature> {
        let integrator = self.integrator;
        let last_level = (integrator.bits.ilog2() + 2).min(PLACE_BITS);
        let (mut level, mut agreement) = (FIRST_LEVEL, 0.0);
        let mut error = f64::INFINITY;
        let mass = self.mass + size(&self.width) - f64::from(level);
        let is_hopeless = integrator.is_hopeless(self.beyond(0).max(self.beyond(1)), mass, floor);
        while self.hole.is_none() && level < last_level && !is_hopeless {
            level += 1;
            let coarser = [self.sum.clone().scaled(1), self.moment.clone().scaled(1)];
            let spacing = 1u64 << (PLACE_BITS - level);
            for side in 0..2 {
                for place in (spacing..self.sides[side].reach).step_by(2 * spacing as usize) {
                    self.take(side, place)?;
                }
            }
            let change = (&self.sum - &coarser[0])
                .rough_log2()
                .max((&self.moment - &coarser[1]).rough_log2());
            error = change + size(&self.width) - f64::from(level);
            // For a smooth function, each level doubles the bits that agree.
            let before = std::mem::replace(&mut agreement, self.mass - change);
            let is_improving = agreement > 20.0 && agreement > 1.4 * before;
            if level >= SURVEY_LEVEL
                && (error <= floor || agreement >= integrator.goal + 2.0 || !is_improving)
            {
                break;
            }
        }
        self.finish(level, error)
    }

    fn finish(mut self, level: u32, error: f64) -> Result<Quadrature> {
        let mass = self.mass + size(&self.width) - f64::from(level);
        let is_settled = error <= mass - self.integrator.goal - 2.0;
        let (error, tails, trouble) = match self.hole.take() {
            Some(x) => (f64::INFINITY, [NOTHING; 2], Trouble::Hole(x)),
            None if is_settled => (error, [self.tail(0)?, self.tail(1)?], Trouble::None),
            None => (error, [self.tail(0)?, self.tail(1)?], self.roughest()?),
        };
        let has_spike = !is_settled && self.greatest > self.mass - 1.6;
        let sum = self.sum.times(&self.width).scaled(-i64::from(level));
        Ok(Quadrature { sum, mass, error, tails, has_spike, trouble })
    }

    /// The size of what lies beyond the farthest node, if that counts.
    fn beyond(&self, side: usize) -> f64 {
        let side = &self.sides[side];
        if side.is_cut_short { side.farthest.1 + size(&self.width) + 3.0 } else { NOTHING }
    }

    fn tail(&self, side: usize) -> Result<f64> {
        let (f, end, bits) = (self.integrator.f, self.ends[side], self.integrator.bits);
        let beyond = self.beyond(side);
        let unit = end.magnitude() - f.precision() as i64;
        if !f.cx.is_float() || end.is_zero() || unit + 8 > self.width.magnitude() {
            return Ok(beyond);
        }
        // Hardware floats stop a unit short of the end, which matters if the function is steep.
        let end = Pair::of(end, bits, &f.cx.budget)?;
        let inside = |units| {
            f.try_at(&end.plus(&power_of_two(unit + units, bits).negated_if(side == 1)), bits)
        };
        let change = inside(2)?.zip(inside(6)?).map(|(near, far)| (&near - &far).rough_log2());
        Ok(change.map_or(beyond, |change| beyond.max(change + (unit + 3) as f64)))
    }

    fn roughest(&mut self) -> Result<Trouble> {
        let (bits, budget) = (self.integrator.bits, &self.integrator.f.cx.budget);
        let [left, right] = [0, 1].map(|side| std::mem::take(&mut self.sides[side].survey));
        let middle = left.len() as i64 - 1;
        let values = left.into_iter().rev().chain(right.into_iter().skip(1));
        let node_at = |index: usize| {
            node(
                (index as i64 - middle).unsigned_abs() << (PLACE_BITS - SURVEY_LEVEL),
                bits,
                budget,
            )
        };
        let mut roughest = (NOTHING, None);
        for (index, roughness) in zoom::roughness(values.collect(), budget)? {
            let weighted = roughness + size(&node_at(index)?.weight);
            if weighted > roughest.0 {
                roughest = (weighted, Some(index));
            }
        }
        let Some(index) = roughest.1 else { return Ok(Trouble::None) };
        let node = node_at(index)?;
        let spacing = node.weight.magnitude() - i64::from(SURVEY_LEVEL);
        let exponent = spacing.min(node.share.magnitude() - 5) + self.width.magnitude() - 1;
        Ok(Trouble::Rough(
            self.point(usize::from(index as i64 > middle), &node.share)?.re,
            exponent,
        ))
    }
}
