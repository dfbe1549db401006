//! Finding the corner, jump, singularity or peak at which a piece is best split.

use super::Integrator;
use crate::calculus::{NOTHING, power_of_two};
use crate::error::Result;
use crate::number::ball::{Ball, Complex, Magnitude, cost};

/// The halvings in a row over which a function must flatten like a smooth one.
const SMOOTH_ROUNDS: u32 = 3;

impl Integrator<'_> {
    /// Halves a window of nine points around its greatest fourth difference, starting 2 to the
    /// `first` apart, until it turns out smooth or what is left could not cost a piece of this
    /// `width` more than `floor`. A point around which the mass does not shrink is an error.
    pub(super) fn zoom(
        &self,
        near: &Ball,
        first: i64,
        width: &Ball,
        floor: Magnitude,
    ) -> Result<Ball> {
        let (floor, finest) = (floor.scaled(-12), width.exponent() - self.goal as i64 - 24);
        let (mut middle, mut exponent) = (self.cut_at(near).ball().clone(), first);
        let mut window: [Option<Complex>; 9] = Default::default();
        let (mut last, mut smooth_rounds, mut first_content) = (NOTHING, 0, None);
        loop {
            let bits = self.bits_at(near.exponent().max(first + 3), exponent);
            let (centre, step) = (middle.with_precision(bits), power_of_two(exponent, bits));
            let point = |index: usize| (&centre + step.mul_int(index as i64 - 4)).midpoint();
            let tolerance = floor.scaled(-width.exponent() - 4);
            let mut values = Vec::with_capacity(window.len());
            for (index, known) in window.into_iter().enumerate() {
                let value = if known.is_some() {
                    known
                } else {
                    self.try_sample(&point(index), tolerance)?
                };
                let Some(value) = value else { return Ok(point(index)) };
                values.push(value);
            }
            self.f.cx.budget.charge(40 * cost::sum(bits) + 500)?;
            let fourth = (0..4).fold(values.clone(), |row, _| {
                row.windows(2).map(|two| &two[1] - &two[0]).collect()
            });
            let sizes: Vec<f64> = fourth.iter().map(Complex::log2).collect();
            let by_size = |a: &usize, b: &usize| sizes[*a].total_cmp(&sizes[*b]);
            let at = [0, 4, 1, 3, 2].into_iter().max_by(by_size).unwrap_or(2);
            middle = point(at + 2);
            window = std::array::from_fn(|index| {
                (index % 2 == 0).then(|| values[at + index / 2].clone())
            });

            let flattens = (3.5..4.5).contains(&(last - sizes[at]));
            (last, smooth_rounds) = (sizes[at], if flattens { smooth_rounds + 1 } else { 0 });
            // Until the window is finer than the nodes come to an end, a node may feel the break.
            let reach = if exponent < finest { exponent } else { width.exponent() };
            let is_found = sizes[at] + (reach as f64) <= floor.log2() || fourth[at].may_hold_zero();
            let is_finest = self.grain(middle.exponent()).is_some_and(|grain| exponent <= grain);
            if smooth_rounds == SMOOTH_ROUNDS || is_found || is_finest {
                return Ok(middle);
            }
            let (content, depth) = (sizes[at] + exponent as f64, first - exponent);
            let fall = *first_content.get_or_insert(content) - content;
            if depth > 4 * self.bits as i64 && fall < depth as f64 / 16.0 {
                return Err(self.diverges_at(&middle));
            }
            exponent -= 1;
        }
    }
}
