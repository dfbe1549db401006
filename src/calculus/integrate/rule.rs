//! The Clenshaw-Curtis rule on one piece: the integral of the polynomial through Chebyshev's nodes.
//!
//! Its error is estimated by that polynomial's last coefficients. The nodes include the ends, so
//! that no jump can hide between two pieces.

use super::Integrator;
use super::span::{Scale, Span};
use super::tables::{self, Node};
use crate::calculus::power_of_two;
use crate::calculus::sampled::is_lack_of_value;
use crate::error::Result;
use crate::number::ball::{Ball, Complex, Magnitude, cost};

/// The bits that a node gains on a smooth function, in a piece of the first layout.
const BITS_PER_NODE: usize = 5;

/// Second differences are taken this many times, which leaves little of a smooth function.
const ROUGHNESS_PASSES: usize = 12;

/// A function that seems 0 is tried this many bits near to a watched end.
const SEARCH_DEPTH: i64 = 700;

/// Why a piece's error is not smaller.
#[derive(Clone)]
pub enum Trouble {
    /// The error is small enough, or is the function's own rounding error.
    None,
    /// The function is smooth, but needs more nodes.
    Slow,
    /// It is rough all over.
    Everywhere,
    /// It is rough beside this end.
    End(usize),
    /// It has no value at this one point.
    Hole(Ball),
    /// It is rough about this point, where the nodes are 2 to this power apart.
    Near(Ball, i64),
}

pub struct Piece {
    pub span: Span,
    pub sum: Complex,
    /// Without the ends, where a singular function would swamp it.
    pub mass: Magnitude,
    pub error: Magnitude,
    pub trouble: Trouble,
}

/// A rule on the unit interval.
struct Sums {
    sum: Complex,
    mass: Magnitude,
    error: Magnitude,
}

struct Rule<'a> {
    integrator: &'a Integrator<'a>,
    span: &'a Span,
    scale: Scale,
    /// What the values are multiplied by to give an integral: the width, or 1.
    factor: Ball,
    /// The error in a value that does not matter.
    tolerance: Magnitude,
    values: Vec<Complex>,
    hole: Option<Ball>,
}

impl Integrator<'_> {
    /// The gaps that a smooth function usually needs.
    pub(super) fn usual_gaps(&self) -> usize {
        (self.goal / BITS_PER_NODE).next_power_of_two().max(32)
    }

    /// Doubles the nodes while the error is above `floor` and is falling as a smooth function's does.
    pub(super) fn piece(&self, span: Span, floor: Magnitude) -> Result<Piece> {
        let scale = self.scale(&span)?;
        let factor = if scale.is_logarithmic() { Ball::int(1, 0) } else { scale.width().clone() };
        let tolerance = factor.divide_bound(floor);
        let (values, hole) = (Vec::new(), None);
        let mut rule =
            Rule { integrator: self, span: &span, scale, factor, tolerance, values, hole };
        let mut gaps = span.least_gaps;
        let (mut sums, trouble) = loop {
            let nodes = tables::clenshaw_curtis(gaps, self.bits, &self.f.cx.budget)?;
            rule.take_values(&nodes)?;
            let mut sums = rule.sums(&nodes, 1)?;
            if let Some(x) = rule.hole.take() {
                break (sums, Trouble::Hole(x));
            }
            if sums.error <= rule.tolerance.max(rule.noise(&sums)) {
                let missed = rule.missed_at_ends(&nodes)?;
                sums.error = missed.map_or(sums.error, |(_, error)| error);
                break (sums, missed.map_or(Trouble::None, |(side, _)| Trouble::End(side)));
            }
            let coarse = rule.sums(&nodes, 2)?;
            let agreement = |error: Magnitude| sums.mass.log2() - error.log2();
            if agreement(sums.error) <= (1.5 * agreement(coarse.error)).max(12.0) {
                break (sums, rule.roughest(&nodes)?);
            } else if gaps >= 4 * self.usual_gaps() {
                break (sums, Trouble::Slow);
            }
            gaps *= 2;
        };
        sums.error = sums.error.max(rule.out_of_reach()?);
        if let Trouble::Hole(_) = trouble {
            sums.error = Magnitude::INFINITE;
        }
        let (sum, width) = (sums.sum.mul_real(&rule.factor), rule.factor.upper_bound());
        Ok(Piece { span, sum, mass: sums.mass * width, error: sums.error * width, trouble })
    }
}

/// The share of the node at `index`, of twice as many as the table holds.
fn share(nodes: &[Node], index: usize) -> Ball {
    match nodes.get(index) {
        Some(node) => node.share.clone(),
        None => (-nodes[2 * (nodes.len() - 1) - index].share.clone()).add_int(1),
    }
}

impl Rule<'_> {
    /// The function at a share of the span, times the window and the rate of a logarithmic scale.
    #[inline]
    fn value(&self, share: &Ball) -> Result<Complex> {
        let integrator = self.integrator;
        let (x, rate) = self.scale.at(share, integrator)?;
        let tolerance = rate.as_ref().map_or(self.tolerance, |it| it.divide_bound(self.tolerance));
        let mut value = integrator.sample(&x, tolerance)?;
        if value.precision() > integrator.bits + 64 {
            value = value.with_precision(integrator.bits);
        }
        if let Some(window) = &self.span.window {
            value = value.mul_real(&window.at(&x, integrator)?);
        }
        Ok(if let Some(rate) = rate { value.mul_real(&rate) } else { value })
    }

    /// The share that is `depth` bits from the end at `side`.
    fn near_end(&self, side: usize, depth: i64) -> Ball {
        let offset = power_of_two(-depth, self.integrator.bits);
        if side == 0 { offset } else { (-offset).add_int(1) }
    }

    /// The depth of the nearest that a node comes to an end. What the function does at the end
    /// itself, such as a jump or `0 / 0`, does not count.
    fn end_depth(&self, side: usize, least: i64) -> Result<i64> {
        let (integrator, end) = (self.integrator, &self.span.ends[side]);
        let depth = least.max(integrator.goal as i64 + 8);
        let Some(grain) = integrator.grain(end.exponent()) else { return Ok(depth) };
        let (_, rate) = self.scale.at(&Ball::int(side as i64, 0), integrator)?;
        Ok(depth.min(rate.as_ref().unwrap_or(&self.factor).exponent() - 1 - grain).max(1))
    }

    /// So near to an end, a step of the function may overflow. It is then tried further in.
    fn end_value(&self, side: usize) -> Result<Complex> {
        let mut depth = self.end_depth(side, 0)?;
        loop {
            match self.value(&self.near_end(side, depth)) {
                Err(error) if is_lack_of_value(&error) && depth > 12 => depth -= 1 + depth / 8,
                value => return value,
            }
        }
    }

    /// Fills in the values at the nodes, of which every other may be known.
    fn take_values(&mut self, nodes: &[Node]) -> Result<()> {
        let (integrator, gaps) = (self.integrator, 2 * (nodes.len() - 1));
        let mut known =
            std::mem::replace(&mut self.values, Vec::with_capacity(gaps + 1)).into_iter();
        let first = known.next();
        self.values.push(Complex::int(0, 0));
        let mut least = Magnitude::INFINITE;
        // Hardware floats would round the outer nodes of a tiny piece onto its ends.
        let depths = [self.end_depth(0, 0)?, self.end_depth(1, 0)?];
        for index in 1..gaps {
            let side = usize::from(2 * index > gaps);
            let is_too_near = nodes[index.min(gaps - index)].share.exponent() <= -depths[side];
            let place =
                if is_too_near { self.near_end(side, depths[side]) } else { share(nodes, index) };
            let known = if index % 2 == 0 { known.next() } else { None };
            let value = match known.map_or_else(|| self.value(&place), Ok) {
                Err(error) if is_lack_of_value(&error) => {
                    // A function that has no value beside the point either is at fault.
                    let beside = &place + nodes[1].share.clone().scaled(-8);
                    let value = self.value(&beside)?;
                    self.hole = Some(self.scale.at(&place, integrator)?.0);
                    value
                }
                value => value?,
            };
            if index % 4 == 2 && !value.may_hold_zero() {
                least = least.min(value.upper_bound());
            }
            self.values.push(value);
        }
        if !least.is_infinite() {
            self.tolerance = self.tolerance.max(integrator.floor(least));
        }
        self.values[0] = first.map_or_else(|| self.end_value(0), Ok)?;
        self.values.push(known.next().map_or_else(|| self.end_value(1), Ok)?);
        Ok(())
    }

    /// With a `stride` of 2, only the error means anything: it is that of half as many nodes.
    fn sums(&self, nodes: &[Node], stride: usize) -> Result<Sums> {
        let (integrator, half) = (self.integrator, nodes.len() - 1);
        integrator
            .f
            .cx
            .budget
            .charge(12 * (half / stride) as u64 * cost::product(integrator.bits))?;
        let (mut sum, mut mass) = (Complex::int(0, 0), Magnitude::ZERO);
        // With T(n - k) = T(n) T(k) at the nodes, the last three coefficients are alternating sums.
        let [mut last, mut odd, mut even] = [(); 3].map(|()| Complex::int(0, 0));
        for (count, index) in (0..=half).step_by(stride).enumerate() {
            let (node, left, right) =
                (&nodes[index], &self.values[index], &self.values[2 * half - index]);
            let (both, slope) = (left + right, left - right);
            sum = sum + both.mul_real(&node.weight);
            if index > 0 {
                let sure =
                    |y: &Complex| if y.may_hold_zero() { Magnitude::ZERO } else { y.upper_bound() };
                mass = mass + (sure(left) + sure(right)) * node.weight.upper_bound();
            }
            let halving = -i64::from(index == 0 || index == half);
            let [both, slope] = [both, slope].map(|y| y.scaled(halving).negated_if(count % 2 == 1));
            odd = odd + slope.mul_real(&(-node.share.clone()).scaled(1).add_int(1));
            even = even + both.mul_real(&share(nodes, 2 * index));
            last = last + both;
        }
        let greatest = [last, odd, even].map(|c| c.midpoint().upper_bound()).into_iter().max();
        let error = greatest.unwrap_or(Magnitude::ZERO).over((half / stride) as f64, -1);
        Ok(Sums { sum, mass, error })
    }

    /// The error that no number of nodes would remove.
    fn noise(&self, sums: &Sums) -> Magnitude {
        let (integrator, [from, to]) = (self.integrator, &self.span.ends);
        let radii = self.values.iter().fold(Magnitude::ZERO, |total, y| total + y.radius());
        let noise = integrator.floor(sums.mass) + radii.over(self.values.len() as f64, -3);
        let grain = integrator.grain(from.exponent().max(to.exponent()));
        let Some(grain) = grain.filter(|_| !self.scale.is_logarithmic()) else { return noise };
        // Rounding a node to an `f64` changes the value by the slope times the grain.
        let steps = self.values.windows(2).map(|two| (&two[1] - &two[0]).upper_bound());
        let variation = steps.fold(Magnitude::ZERO, |total, step| total + step);
        noise + sums.mass.scaled(-51) + self.factor.divide_bound(variation).scaled(grain - 1)
    }

    /// What a steep function may hold between an end of a tiny piece and the nearest `f64`.
    fn out_of_reach(&self) -> Result<Magnitude> {
        let (gaps, mut error) = (self.values.len() - 1, Magnitude::ZERO);
        for side in 0..2 {
            if let depth @ ..=10 = self.end_depth(side, 0)? {
                let rise = &self.values[side * gaps] - &self.values[gaps / 2];
                error = error + rise.upper_bound().over(0.3, depth);
            }
        }
        Ok(error)
    }

    /// A watched end beside which the function leaves the polynomial, and by how much that matters.
    fn missed_at_ends(&self, nodes: &[Node]) -> Result<Option<(usize, Magnitude)>> {
        let (integrator, gaps) = (self.integrator, self.values.len() - 1);
        for side in (0..2).filter(|side| self.span.dives[*side] > 0 && !integrator.is_multiple()) {
            // Newton's form of the polynomial through the nearest nodes, and its last term.
            let value = |index: usize| &self.values[if side == 0 { index } else { gaps - index }];
            let places: Vec<Ball> = (0..=gaps.min(16)).map(|index| share(nodes, index)).collect();
            let mut terms: Vec<Complex> = (0..places.len()).map(|k| value(k).clone()).collect();
            for order in 1..terms.len() {
                integrator.f.cx.budget.charge(16 * cost::quotient(integrator.bits))?;
                for k in (order..terms.len()).rev() {
                    let run = &places[k] - &places[k - order];
                    terms[k] = (&terms[k] - &terms[k - 1]).map(|rise| rise / &run);
                }
            }
            let mut depth = 1 - places[1].exponent();
            let is_empty = self.tolerance.is_zero() && !integrator.has_vanished.get();
            while depth < self.end_depth(side, if is_empty { SEARCH_DEPTH } else { 0 })? {
                let offset = self.factor.clone().scaled(-depth).negated_if(side == 1);
                let x = integrator.beside(&self.span.ends[side], &offset)?;
                let tolerance = self.tolerance.scaled(depth - 4);
                let Some(found) = integrator.try_sample(&x, tolerance)? else { break };
                let (mut rest, mut product, mut term) =
                    (found, Ball::int(1, 0), Complex::int(0, 0));
                for (coefficient, place) in terms.iter().zip(&places) {
                    term = coefficient.mul_real(&product);
                    rest = rest - &term;
                    product = product * (power_of_two(-depth, 0) - place);
                }
                let missed = rest.upper_bound().scaled(-depth);
                let is_clear = !rest.widened(term.upper_bound().scaled(4)).may_hold_zero();
                let margin = if integrator.f.uses_hardware() { 12 } else { 2 };
                if is_clear && missed > self.tolerance.scaled(margin) {
                    return Ok(Some((side, missed)));
                }
                depth += 1 + depth / 12;
            }
        }
        Ok(None)
    }

    /// Where a high difference of the values is greatest. Mirrored at the ends, a smooth function's
    /// values are smooth in their index.
    fn roughest(&self, nodes: &[Node]) -> Result<Trouble> {
        let (integrator, gaps) = (self.integrator, self.values.len() - 1);
        let mut row = self.values.clone();
        for _ in 0..ROUGHNESS_PASSES {
            integrator.f.cx.budget.charge(3 * gaps as u64 * cost::sum(integrator.bits))?;
            let second = |k: usize| {
                &row[k.abs_diff(1)] + &row[gaps - (k + 1).abs_diff(gaps)] - row[k].clone().scaled(1)
            };
            row = (0..=gaps).map(second).collect();
        }
        let sizes: Vec<Magnitude> = row.iter().map(|y| y.midpoint().upper_bound()).collect();
        let index = (0..=gaps).max_by_key(|index| sizes[*index]).unwrap_or(0);
        let rough = sizes.iter().filter(|size| **size > sizes[index].scaled(-4)).count();
        let distance = index.min(gaps - index);
        if rough > 2 * gaps / 5 + 1 {
            return Ok(Trouble::Everywhere);
        } else if distance <= 2 {
            return Ok(Trouble::End(usize::from(index > 2)));
        }
        let spacing = (share(nodes, distance + 1) - &nodes[distance].share) * &self.factor;
        let room = (&nodes[distance].share * &self.factor).div_int(5);
        let x = self.scale.at(&share(nodes, index), integrator)?.0;
        Ok(Trouble::Near(x.midpoint(), spacing.exponent().min(room.exponent()) - 1))
    }
}
