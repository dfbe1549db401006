//! Finding the corner, jump, singularity or peak at which an interval is best split.

use super::Integrator;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::calculus::{NOTHING, power_of_two};
use crate::number::integer::cost;

/// The precision of the values that `roughness` is given.
pub const SURVEY_BITS: usize = 128;

/// The order of the differences that leave little of a smooth function.
const SURVEY_ORDER: usize = 12;

/// The halvings in a row over which a function must flatten like a smooth one.
const SMOOTH_ROUNDS: u32 = 3;

pub enum Finding {
    /// The point, as nearly as it matters.
    Break(Real),
    /// The middle of a feature that turned out smooth.
    Smooth(Real),
    /// A point around which the integral does not shrink with the distance.
    Pole(Real),
}

/// The size of a high difference of evenly spaced values, by the index at its middle.
pub fn roughness(mut values: Vec<Option<Pair>>, budget: &Budget) -> Result<Vec<(usize, f64)>> {
    for _ in 0..SURVEY_ORDER {
        budget.charge(100 * values.len() as u64)?;
        let difference = |two: &[Option<Pair>]| Some(two[1].as_ref()? - two[0].as_ref()?);
        values = values.windows(2).map(difference).collect();
    }
    let sizes = values.iter().map(|value| value.as_ref().map_or(NOTHING, Pair::rough_log2));
    Ok((SURVEY_ORDER / 2..).zip(sizes).collect())
}

impl Integrator<'_> {
    /// Halves a window of nine points around its greatest fourth difference, starting 2 to the
    /// `first` apart, until what the window holds is below the size `floor`.
    pub(super) fn zoom(&self, near: &Real, first: i64, floor: f64) -> Result<Finding> {
        let f = self.f;
        let bits_at = |exponent: i64| {
            (self.boost.get() * (self.bits + (near.magnitude().max(first) - exponent) as usize + 8))
                .next_multiple_of(32)
        };
        // On a binary grid, a simple point is hit exactly.
        f.afford(bits_at(first))?;
        let mut middle =
            real::new(near.clone().scaled(-first).nearest_integer(), first, bits_at(first));
        let mut window: [Option<Pair>; 9] = Default::default();
        let (mut last, mut smooth_rounds, mut first_content) = (NOTHING, 0, None);
        let mut exponent = first;
        loop {
            let bits = bits_at(exponent);
            middle = middle.rounded(bits);
            let point = |index: usize| &middle + power_of_two(exponent, bits) * (index as i64 - 4);
            let mut values = Vec::with_capacity(window.len());
            for (index, known) in window.into_iter().enumerate() {
                let value =
                    if known.is_some() { known } else { self.sample(&point(index).into())? };
                let Some(value) = value else { return Ok(Finding::Break(point(index))) };
                values.push(value);
            }
            f.cx.budget.charge(30 * cost::linear(bits as u64) + 2000)?;
            let fourth = (0..4).fold(values.clone(), |row, _| {
                row.windows(2).map(|two| &two[1] - &two[0]).collect()
            });
            let sizes: Vec<f64> = fourth.iter().map(Pair::rough_log2).collect();
            let at = [0, 4, 1, 3, 2]
                .into_iter()
                .max_by(|a, b| sizes[*a].total_cmp(&sizes[*b]))
                .unwrap_or(2);
            middle = point(at + 2);
            window = std::array::from_fn(|index| {
                (index % 2 == 0).then(|| values[at + index / 2].clone())
            });

            let (content, depth) = (sizes[at] + exponent as f64, first - exponent);
            let flattens = (3.5..4.5).contains(&(last - sizes[at]));
            (last, smooth_rounds) = (sizes[at], if flattens { smooth_rounds + 1 } else { 0 });
            let is_finest = f.cx.is_float() && exponent <= (middle.magnitude() - 53).max(-1000);
            if smooth_rounds == SMOOTH_ROUNDS || (content < floor && depth == 0) {
                return Ok(Finding::Smooth(middle));
            } else if content < floor || is_finest {
                return Ok(Finding::Break(middle));
            }
            let fall = *first_content.get_or_insert(content) - content;
            if depth > 4 * self.bits as i64 && fall < depth as f64 / 16.0 {
                return Ok(Finding::Pole(middle));
            }
            exponent -= 1;
        }
    }
}
