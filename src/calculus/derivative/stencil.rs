//! Finite differences at one step: from both sides of a point, and from each side alone.

use crate::calculus::sampled::Demand;
use crate::calculus::{NOTHING, SampledFunction};
use crate::error::Result;
use crate::number::Num;
use crate::number::ball::{Ball, Complex, Magnitude, cost, elementary};

pub struct Estimate {
    pub central: Complex,
    /// The size of the gap between that and the farther of the one-sided estimates.
    pub spread: f64,
    /// The size of the rounding error in any of the three.
    pub noise: f64,
    /// The size of the greatest value of the function.
    pub height: f64,
    /// The size by which an error in a value is magnified.
    pub gain: f64,
    /// What the bias of the values may do to the derivative.
    pub bias: Magnitude,
}

/// The alternating binomial sum of `order + 1` values.
struct Difference {
    order: u64,
    taken: u64,
    weight: Ball,
    total: Complex,
}

impl Difference {
    fn take(&mut self, value: &Complex) {
        self.total = value.mul_real(&self.weight) - &self.total;
        self.weight = self.weight.mul_int((self.order - self.taken) as i64).div_int(self.taken + 1);
        self.taken += 1;
    }
}

/// `None` if the function lacks a value at one of the points.
pub fn estimate(
    f: &SampledFunction,
    x: &Num,
    order: u64,
    step: &Ball,
    demand: &Demand,
) -> Result<Option<Estimate>> {
    let (budget, bits, reach) = (&f.cx.budget, demand.bits, order as i64);
    f.afford(bits)?;
    let (weight, total) = (Ball::int(1, bits), Complex::int(0, bits));
    let start = || Difference { order, taken: 0, weight: weight.clone(), total: total.clone() };
    let (mut left, mut central, mut right) = (start(), start(), start());
    let (mut height, mut least_bias, mut bias) = (NOTHING, Magnitude::INFINITE, Magnitude::ZERO);
    for offset in -reach..=reach {
        let point = f.working_at(bits, || x.add(&f.point(&step.mul_int(offset)), f.cx))?;
        let Some(sample) = f.try_at(&point, demand)? else { return Ok(None) };
        height = height.max(sample.value.log2());
        (least_bias, bias) = (least_bias.min(sample.bias), bias.max(sample.bias));
        if offset <= 0 {
            left.take(&sample.value);
        }
        if offset >= 0 {
            right.take(&sample.value);
        }
        if (offset + reach) % 2 == 0 {
            central.take(&sample.value);
        }
    }
    budget.charge(2 * cost::quotient(bits))?;
    let volume = elementary::power(&step.with_precision(bits), reach, budget)?;
    let (central, shrink) = (central.total.scaled(-reach), volume.log2());
    let gaps = [&left.total - &central, &right.total - &central];
    Ok(Some(Estimate {
        central: central.map(|part| part / &volume),
        spread: gaps[0].log2().max(gaps[1].log2()) - shrink,
        noise: gaps[0].radius().max(gaps[1].radius()).log2() + 2.0 - shrink,
        height,
        gain: order as f64 - shrink,
        // A bias that changes over so short a step is that of a factor, and scales the slope.
        bias: if least_bias < bias.scaled(-1) { step.divide_bound(bias) } else { bias },
    }))
}
