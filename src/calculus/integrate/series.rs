//! The limit of a sum of integrals over ranges that double, by Levin's transformation.
//!
//! What is left after term `j` is taken to be that term times a power series in `2^-j`. Divided
//! differences remove the series (Sidi's W-algorithm).

use super::{Integrator, Total};
use crate::calculus::power_of_two;
use crate::error::Result;
use crate::number::ball::{Complex, Magnitude, cost};

/// A divergent series has a Levin limit too, so each term must be at most this share of the last.
const GREATEST_RATIO: f64 = 0.97;

/// The bits by which the transformation may magnify the errors of the terms.
const GAIN_BITS: i64 = 5;

impl Integrator<'_> {
    /// The sum of at least `least` terms and all the rest, as a part of an integral of this `mass`.
    /// `None` if the terms run out first.
    pub(super) fn limit(
        &self,
        mass: Magnitude,
        least: usize,
        mut term: impl FnMut(usize) -> Result<Option<Total>>,
    ) -> Result<Option<Total>> {
        let (mut total, mut last_size) = (Total::zero(), f64::INFINITY);
        // The divided differences of `sum / term` and of `1 / term` that end at the last term.
        let mut differences: Vec<[Complex; 2]> = Vec::new();
        let mut limits: Vec<Complex> = Vec::new();
        for index in 0.. {
            let Some(next) = term(index)? else { break };
            let (value, before) = (next.sum.midpoint(), total.sum.midpoint());
            let noise = next.error + next.sum.radius();
            total.add(next);
            let floor = self.floor(mass + total.mass).scaled(4);
            if value.upper_bound() <= floor.max(noise.scaled(1)) && index >= least {
                total.error = total.error + value.upper_bound();
                return Ok(Some(total));
            }
            let is_falling = value.log2() < last_size + GREATEST_RATIO.log2();
            last_size = value.log2();
            if !is_falling || value.is_zero() {
                (differences, limits) = (Vec::new(), Vec::new());
                continue;
            }
            self.f.cx.budget.charge(8 * (index as u64 + 2) * cost::quotient(self.bits))?;
            let mut entry = [before / &value, Complex::int(1, self.bits) / &value];
            for (order, earlier) in (1..).zip(&mut differences) {
                let place = |index: i64| power_of_two(-index, self.bits);
                let run = place(index as i64) - place(index as i64 - order);
                let divided = [0, 1].map(|k| (&entry[k] - &earlier[k]).map(|rise| rise / &run));
                *earlier = std::mem::replace(&mut entry, divided);
            }
            limits.push((&entry[0] / &entry[1]).midpoint());
            differences.push(entry);
            if let [.., older, old, new] = &limits[..] {
                let change = (new - old).upper_bound().max((old - older).upper_bound());
                let noise = (total.error + total.sum.radius()).scaled(GAIN_BITS);
                if change <= floor.max(noise) && index >= least {
                    let sum = new.clone().widened(total.sum.radius().scaled(GAIN_BITS));
                    let error = change + total.error.scaled(GAIN_BITS);
                    return Ok(Some(Total { sum, error, ..total }));
                }
            }
        }
        Ok(None)
    }
}
