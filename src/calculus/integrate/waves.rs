//! Half-lines on which the function oscillates for ever, as `sin(x) / x` does.
//!
//! A range that ends abruptly leaves an error as large as the last wave. One that fades out under a
//! smooth window leaves next to nothing of any wave, whatever its length. So the integral is taken
//! under windows of doubling width. The difference of two is a bump, under which the trapezoid rule
//! converges without having to follow the waves.

use std::f64::consts::LN_2;

use super::layout::Layout;
use super::span::{MARGIN, Ray, Window, fall};
use super::tables::{self, Node, Rule, Table};
use super::{Integrator, Total};
use crate::calculus::{NOTHING, power_of_two};
use crate::error::Result;
use crate::number::ball::{Ball, Complex, Magnitude, cost, whole_limbs};

/// The exponents of the first window's width, tried in turn. A bump takes only a smooth function.
const FIRST_WIDTHS: [i64; 2] = [2, 9];

/// The exponent of the last window's width.
const LAST_WIDTH: i64 = 80;

/// The grids that are tried under one bump, each half as fine again as the last.
const GRIDS: usize = 11;

impl Integrator<'_> {
    pub(super) fn waves(&self, ray: &Ray) -> Result<Total> {
        let last_rise = self.last_rise(ray)?.ok_or_else(|| self.does_not_decay(ray))?;
        for first in FIRST_WIDTHS {
            let mut total = self.head(ray, first)?;
            let mut is_rough = false;
            let rest = self.limit(total.mass, (last_rise - first).max(0) as usize, |index| {
                if first + index as i64 > LAST_WIDTH {
                    return Ok(None);
                }
                let bump = self.bump(ray, first + index as i64, self.floor(total.mass))?;
                is_rough = bump.is_none();
                Ok(bump)
            })?;
            match rest {
                Some(rest) => {
                    total.add(rest);
                    return Ok(total);
                }
                None if is_rough => {}
                None => return Err(self.does_not_decay(ray)),
            }
        }
        Err(self.irregular_at(if ray.is_left { "-inf" } else { "inf" }))
    }

    /// The last octave in which the waves of the running integral grow, or `None` if they never die
    /// away. Windows would give `sin(x)` an integral, and would stop short of a far peak.
    fn last_rise(&self, ray: &Ray) -> Result<Option<i64>> {
        let (last, mut far) = if self.f.uses_hardware() { (20, 10) } else { (48, 256) };
        let swings: Vec<_> =
            (0..=last).map_while(|k| self.swing(ray, k).transpose()).collect::<Result<_>>()?;
        let last_rise = (3..swings.len()).rev().find(|k| swings[*k] > swings[k - 3]);
        while far >= 8 {
            if let Some((near, far)) = self.swing(ray, far)?.zip(self.swing(ray, 2 * far)?) {
                let is_dying = far == NOTHING || far < near - 2.0;
                return Ok(is_dying.then_some(last_rise.map_or(0, |k| k as i64)));
            }
            far /= 2;
        }
        Ok(None)
    }

    /// The size of the area of a wave in this octave: its height squared over its slope.
    fn swing(&self, ray: &Ray, octave: i64) -> Result<Option<f64>> {
        let step = if self.f.uses_hardware() { octave - 46 } else { -3 * octave - 32 };
        let bits = self.bits_at(ray.origin.exponent().max(octave + 1), step);
        let (mut height, mut rise) = (NOTHING, NOTHING);
        for index in 1..=6 {
            let share = Ball::from_f64(1.0 + (f64::from(index) * LN_2).fract(), 0);
            // The division fills the low bits, which fix the phase.
            let distance = share.with_precision(bits).scaled(octave + 3).div_int(7);
            let x = self.along(ray, distance)?.with_precision(bits);
            let beside = self.try_sample(&(&x + power_of_two(step, 0)), Magnitude::ZERO)?;
            let Some((y, beside)) = self.try_sample(&x, Magnitude::ZERO)?.zip(beside) else {
                return Ok(None);
            };
            (height, rise) = (height.max(y.log2()), rise.max((beside - y).log2()));
        }
        Ok(Some(if height == NOTHING { NOTHING } else { 2.0 * height - rise + step as f64 }))
    }

    /// The integral under the first window.
    fn head(&self, ray: &Ray, exponent: i64) -> Result<Total> {
        let (origin, start) = (ray.origin, self.cut_along(ray, exponent - 1)?);
        let end = self.cut_at(&self.along(ray, Ball::int(3, 0).scaled(exponent - 1))?);
        let mut flat = self.rung(origin, [origin.clone(), start.clone()]);
        let mut falling = self.rung(origin, [start, end]);
        (flat.pivot, flat.dives[0], falling.pivot) = (None, 1, None);
        let origin = self.f.enclose(origin, self.bits_at(origin.exponent(), 0))?;
        falling.window = Some(Window { origin, exponent });
        let mut layout = Layout { pieces: Vec::new(), mass: Magnitude::ZERO };
        for span in [flat, falling] {
            self.lay(span.reversed_if(ray.is_left), &mut layout)?;
        }
        self.refine(layout.pieces, Magnitude::ZERO)
    }

    /// The integral between the window of this width and the next. A grid is misled only by waves
    /// that keep step with it, so two grids that agree are right. `None` if no two do.
    fn bump(&self, ray: &Ray, exponent: i64, floor: Magnitude) -> Result<Option<Total>> {
        let origin = self.along(ray, power_of_two(exponent, 0))?;
        let bits = self.bits_at(origin.exponent(), exponent.min(0));
        let origin = self.f.enclose(ray.origin, bits)?.with_precision(bits);
        let (mut gaps, mut sums) = (5 * (self.goal + MARGIN) / 4, Vec::<Complex>::new());
        for _ in 0..GRIDS {
            let (mut sum, mut mass) = (Complex::int(0, 0), Magnitude::ZERO);
            for node in self.bump_table(gaps)?.iter() {
                let x = &origin + node.share.clone().scaled(exponent).negated_if(ray.is_left);
                let y = self.try_sample(&x, floor.scaled(-exponent - 2))?;
                let term = y.unwrap_or_else(|| Complex::int(0, 0)).mul_real(&node.weight);
                (mass, sum) = (mass + term.upper_bound(), sum + term);
            }
            let (sum, mass) = (sum.scaled(exponent), mass.scaled(exponent));
            // Rounding a node moves it by a share of a wave that grows with the distance.
            let sure = if self.f.uses_hardware() { 46 } else { self.bits as i64 - 4 };
            let noise = mass.scaled(exponent.min(sure - 20) - sure) + sum.radius().scaled(2);
            let gap = sums.iter().map(|earlier| (earlier - &sum).midpoint().upper_bound()).min();
            if let Some(gap) = gap.filter(|gap| *gap <= floor.max(self.floor(mass)) + noise) {
                let error = gap.scaled(1) + mass.scaled(-sure - 6);
                return Ok(Some(Total { mass: sum.upper_bound(), sum, error, cause: None }));
            }
            sums.push(sum);
            gaps += gaps / 2 + 1;
        }
        Ok(None)
    }

    /// Even steps from a half to three, and the bump of width 1 times the step.
    fn bump_table(&self, gaps: usize) -> Result<Table> {
        let (goal, bits) = (self.goal, whole_limbs(self.bits));
        let work = 2 * bits as u64 * cost::product(bits);
        tables::cached((Rule::Bump(goal), gaps, bits), work, &self.f.cx.budget, |index, budget| {
            // The offset keeps the nodes off the simple points at which a function may be 0 / 0.
            let step = Ball::int(5, bits).div_int(2 * gaps as u64);
            let place = Ball::from_f64(LN_2, bits).add_int(index as i64);
            let share = (place * &step + power_of_two(-1, 0)).midpoint();
            let bump = fall(&share.clone().scaled(-1), goal, budget)? - fall(&share, goal, budget)?;
            Ok(Node { weight: (bump * step).midpoint(), share })
        })
    }
}
