//! Tables of nodes and weights, which each thread keeps.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::error::{Limit, Result};
use crate::limits::{Budget, Limits};
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, cost, elementary, whole_limbs};

/// A table of up to this much work is made once for a thread, and is not charged.
const FREE_WORK: u64 = 5_000_000;

const KEPT_BYTES: usize = 16 << 20;

pub struct Node {
    /// Where it lies in the range of its rule.
    pub share: Ball,
    pub weight: Ball,
}

pub type Table = Rc<[Node]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rule {
    ClenshawCurtis,
    /// The trapezoid rule under a bump, whose sides are as steep as this goal asks.
    Bump(usize),
}

#[derive(Default)]
struct Kept {
    /// By rule, number of gaps and precision.
    tables: HashMap<(Rule, usize, usize), Table>,
    bytes: usize,
}

thread_local! {
    static KEPT: RefCell<Kept> = RefCell::default();
}

/// A table whose nodes each take `work` to `make`. Neither it nor the charge depends on what was
/// asked for before.
pub fn cached(
    key @ (_, gaps, bits): (Rule, usize, usize),
    work: u64,
    budget: &Budget,
    make: impl Fn(usize, &Budget) -> Result<Node>,
) -> Result<Table> {
    let bytes = gaps * (bits / 4 + size_of::<Node>());
    if bytes > budget.limits.memory_bytes / 8 {
        return Err(budget.limits.exceeded(Limit::Memory));
    }
    let work = if work * gaps as u64 <= FREE_WORK { 0 } else { work };
    if let Some(table) = KEPT.with_borrow(|kept| kept.tables.get(&key).cloned()) {
        return budget.charge(work * table.len() as u64).map(|()| table);
    }
    let free = Budget::new(Limits::default());
    let nodes = (0..=gaps).map(|index| budget.charge(work).and_then(|()| make(index, &free)));
    let table: Table = nodes.collect::<Result<_>>()?;
    KEPT.with_borrow_mut(|kept| {
        if kept.bytes > KEPT_BYTES {
            *kept = Kept::default();
        }
        kept.bytes += bytes;
        kept.tables.insert(key, Rc::clone(&table));
    });
    Ok(table)
}

/// The nodes from 0 to the middle of the unit interval. The rest mirror them, and so the middle has
/// half its weight. `gaps` is a power of two.
pub fn clenshaw_curtis(gaps: usize, bits: usize, budget: &Budget) -> Result<Table> {
    let (bits, half, halvings) = (whole_limbs(bits), gaps / 2, i64::from(gaps.ilog2()));
    let (wide, cosines) = (bits + 64, RefCell::new(Vec::new()));
    let work = 4 * half as u64 * cost::sum(wide);
    cached((Rule::ClenshawCurtis, half, bits), work, budget, |index, budget| {
        // The cosines of multiples of π / gaps, by Chebyshev's recurrence.
        let cosines = &mut *cosines.borrow_mut();
        if cosines.is_empty() {
            let angle = Constant::Pi.at(wide, budget)?.scaled(-halvings);
            cosines.extend([Ball::int(1, wide), elementary::cos(&angle, wide, budget)?.midpoint()]);
            for k in 2..=gaps {
                cosines
                    .push(((&cosines[1] * &cosines[k - 1]).scaled(1) - &cosines[k - 2]).midpoint());
            }
        }
        let mut weight = Ball::int(1, wide);
        for wave in 1..=half {
            let turn = 2 * wave * index % (2 * gaps);
            let term = cosines[turn.min(2 * gaps - turn)].div_int(4 * (wave as u64).pow(2) - 1);
            weight = weight - term.scaled((wave < half).into());
        }
        let weight = weight.scaled(-halvings - i64::from(index == 0 || index == half));
        let share = (-cosines[index].clone()).add_int(1).scaled(-1);
        let [share, weight] =
            [share, weight].map(|x| x.rounded_midpoint(bits).with_precision(bits).midpoint());
        Ok(Node { share, weight })
    })
}
