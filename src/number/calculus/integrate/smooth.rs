//! The Clenshaw-Curtis rule: a short cut for a function that is smooth up to both ends.
//!
//! It takes about a tenth of the tanh-sinh rule's calls, but looks less closely beside the ends.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use dashu_int::IBig;

use super::Integrator;
use super::rule::{Quadrature, Trouble};
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::number::calculus::floats::constants::real_pi;
use crate::number::calculus::floats::kernel;
use crate::number::calculus::floats::pair::Pair;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::calculus::{NOTHING, add_sizes, size};
use crate::number::integer::cost;
use crate::number::tower::Num;

/// The gaps between nodes in the first sum, in the first that may be accepted, and in the last.
const FIRST_GAPS: usize = 16;
const LEAST_GAPS: usize = 64;
const MOST_GAPS: usize = 4096;

/// The greatest precision, which bounds the memory of a table and of its values.
const MOST_BITS: usize = 1 << 14;

/// A table of up to this much work is made once for a thread, and is not charged.
const FREE_WORK: u64 = 5_000_000;

const KEPT_BYTES: usize = 16 << 20;

/// The nodes from one end to the middle: a share of the width, and its weight.
type Table = Rc<[(Real, Real)]>;

thread_local! {
    /// By precision and number of gaps.
    static KEPT: RefCell<HashMap<(usize, usize), Table>> = RefCell::default();
}

impl Integrator<'_> {
    /// `None` unless the sums converge as those of a smooth function do.
    pub(super) fn apply_smooth_rule(&self, ends: [&Num; 2]) -> Result<Option<Quadrature>> {
        let (budget, width) = (&self.f.cx.budget, self.gap(ends)?);
        let depth = (ends[0].magnitude().max(ends[1].magnitude()) - width.magnitude()).max(0);
        let bits = self.bits.saturating_add(depth as usize).next_multiple_of(32);
        if bits > MOST_BITS {
            return Ok(None);
        }
        let (from, to) = (Pair::of(ends[0], bits, budget)?, Pair::of(ends[1], bits, budget)?);
        let (mut values, mut last) = (Vec::<[Pair; 2]>::new(), None::<[Pair; 2]>);
        let (mut gaps, mut agreement) = (FIRST_GAPS, 0.0);
        while gaps <= MOST_GAPS {
            let mut known = std::mem::take(&mut values).into_iter();
            let (mut sum, mut moment) = (Pair::int(0, self.bits), Pair::int(0, self.bits));
            let mut mass = NOTHING;
            for (index, (share, weight)) in table(gaps, self.bits, budget)?.iter().enumerate() {
                budget.charge(4 * cost::real_multiply(bits) + 600)?;
                let both = match (index % 2 == 0).then(|| known.next()).flatten() {
                    Some(both) => both,
                    None => {
                        let offset = (share * &width).rounded(bits);
                        let left = self.sample(&from.plus(&offset))?;
                        let both = left.zip(self.sample(&to.plus(&-offset))?);
                        let Some(both) = both else { return Ok(None) };
                        both.into()
                    }
                };
                let [left, right] = both.each_ref().map(|value| value.times(weight));
                if !(left.is_zero() && right.is_zero()) {
                    mass = add_sizes(mass, left.magnitude().max(right.magnitude()) as f64);
                }
                sum = &sum + &(&left + &right);
                moment = &moment + &(&right - &left).times(&(1u8 - share.clone().scaled(1)));
                values.push(both);
            }
            if let Some([last_sum, last_moment]) = last {
                let change = (&sum - &last_sum).rough_log2();
                let change = change.max((&moment - &last_moment).rough_log2());
                let before = std::mem::replace(&mut agreement, mass - change);
                if gaps >= LEAST_GAPS && agreement >= self.goal + 2.0 {
                    return Ok(Some(Quadrature {
                        sum: sum.times(&width),
                        mass: mass + size(&width),
                        error: change + size(&width),
                        tails: [NOTHING; 2],
                        has_spike: false,
                        trouble: Trouble::None,
                    }));
                }
                let is_improving = agreement > 24.0 && agreement > 1.4 * before;
                if gaps >= LEAST_GAPS && !is_improving {
                    break;
                }
            }
            (last, gaps) = (Some([sum, moment]), 2 * gaps);
        }
        Ok(None)
    }
}

/// Neither the table nor the charge depends on what was asked for before.
fn table(gaps: usize, bits: usize, budget: &Budget) -> Result<Table> {
    let bits = bits.next_multiple_of(64);
    let free = Budget::new(Limits::default());
    let budget = if row_cost(gaps, bits) * gaps as u64 / 2 <= FREE_WORK { &free } else { budget };
    if let Some(table) = KEPT.with_borrow(|kept| kept.get(&(bits, gaps)).cloned()) {
        (0..=gaps / 2).try_for_each(|_| budget.charge(row_cost(gaps, bits)))?;
        return Ok(table);
    }
    let table: Table = compute(gaps, bits, budget)?.into();
    KEPT.with_borrow_mut(|kept| {
        let bytes = |(bits, gaps): &(usize, usize)| gaps * (bits / 8 + size_of::<Real>());
        if kept.keys().map(bytes).sum::<usize>() > KEPT_BYTES {
            kept.clear();
        }
        kept.insert((bits, gaps), Rc::clone(&table));
    });
    Ok(table)
}

fn row_cost(gaps: usize, bits: usize) -> u64 {
    gaps as u64 / 2 * (2 * cost::linear(bits as u64) + bits as u64 / 32)
}

/// The weights are sums of cosines over small integers, which fixed point makes cheap.
fn compute(gaps: usize, bits: usize, budget: &Budget) -> Result<Vec<(Real, Real)>> {
    let (point, half, halvings) = (bits + 64, gaps / 2, i64::from(gaps.ilog2()));
    let free = Budget::new(Limits::default());
    let (_, first) = kernel::sin_cos(&real_pi(point, &free)?.scaled(-halvings), &free)?;
    let one = IBig::ONE << point;
    let mut cosines = vec![one.clone(), first.scaled(point as i64).nearest_integer()];
    for index in 2..=gaps {
        cosines.push(((&cosines[1] * &cosines[index - 1]) >> (point - 1)) - &cosines[index - 2]);
    }
    let row = |index: usize| {
        budget.charge(row_cost(gaps, bits))?;
        let mut weight = one.clone();
        for wave in 1..=half {
            let turn = 2 * wave * index % (2 * gaps);
            let term = &cosines[turn.min(2 * gaps - turn)] / (4 * wave * wave - 1);
            weight -= if wave == half { term } else { term << 1 };
        }
        // An end counts half, and so does the middle, which both sides take.
        let exponent = -(point as i64) - halvings - i64::from(index == 0 || index == half);
        let share = real::new(&one - &cosines[index], -(point as i64) - 1, bits);
        Ok((share, real::new(weight, exponent, bits)))
    };
    (0..=half).map(row).collect()
}
