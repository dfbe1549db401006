//! Finite differences at one step: from both sides of a point, and from each side alone.

use dashu_int::IBig;

use crate::error::Result;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real};
use crate::number::calculus::{NOTHING, Subject};
use crate::number::integer::cost;
use crate::number::tower::Num;

pub struct Estimate {
    pub central: Pair,
    /// The size of the gap between that and the farther of the one-sided estimates.
    pub spread: f64,
    /// The size of the greatest value of the function.
    pub height: f64,
    /// The size by which an error in a value is magnified.
    pub gain: f64,
}

/// The alternating binomial sum of `order + 1` values.
struct Difference {
    order: u64,
    taken: u64,
    weight: IBig,
    total: Pair,
}

impl Difference {
    fn take(&mut self, value: &Pair) {
        let weight = real::new(self.weight.clone(), 0, value.precision());
        self.total = &value.times(&weight) - &self.total;
        self.weight = &self.weight * (self.order - self.taken) / (self.taken + 1);
        self.taken += 1;
    }
}

/// `None` if the function lacks a value at one of the points.
pub fn estimate(
    f: &Subject,
    x: &Num,
    order: u64,
    step: &Real,
    bits: usize,
) -> Result<Option<Estimate>> {
    f.afford(bits)?;
    let (budget, reach) = (&f.cx.budget, order as i64);
    let x = Pair::of(x, bits, budget)?;
    let start = || Difference { order, taken: 0, weight: IBig::ONE, total: Pair::int(0, bits) };
    let (mut left, mut central, mut right, mut height) = (start(), start(), start(), NOTHING);
    for offset in -reach..=reach {
        let Some(value) = f.try_at(&x.plus(&(step * offset)), bits)? else { return Ok(None) };
        budget.charge(6 * cost::multiply(bits as u64, order))?;
        height = height.max(value.rough_log2());
        if offset <= 0 {
            left.take(&value);
        }
        if offset >= 0 {
            right.take(&value);
        }
        if (offset + reach) % 2 == 0 {
            central.take(&value);
        }
    }
    let volume = Pair::from(real::pow(step, order, budget)?);
    let central = central.total.scaled(-reach);
    let spread = (&left.total - &central).rough_log2().max((&right.total - &central).rough_log2());
    let shrink = volume.rough_log2();
    budget.charge(3 * central.product_cost(&volume))?;
    let central = &central / &volume;
    Ok(Some(Estimate { central, spread: spread - shrink, height, gain: order as f64 - shrink }))
}
