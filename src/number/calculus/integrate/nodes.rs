//! The nodes of the tanh-sinh rule, which crowd towards the ends of an interval.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::number::calculus::floats::constants::real_pi;
use crate::number::calculus::floats::kernel;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::integer::cost;

/// A node's place is its `t` times 2 to this power.
pub const PLACE_BITS: u32 = 24;

/// Up to this precision a node takes microseconds, once for a thread, and is not charged.
const FREE_BITS: usize = 768;

/// Nodes of a greater precision are not kept, nor are more than this many bytes of them.
const KEPT_BITS: usize = 4096;
const KEPT_BYTES: usize = 16 << 20;

pub struct Node {
    /// The distance from the nearer end, as a share of the width.
    pub share: Real,
    /// The rate at which that share changes with `t`.
    pub weight: Real,
}

#[derive(Default)]
struct Kept {
    by_precision_and_place: HashMap<(usize, u64), Rc<Node>>,
    bytes: usize,
}

thread_local! {
    static KEPT: RefCell<Kept> = RefCell::default();
}

/// A node of at least `bits`. Neither it nor the charge depends on what was asked for before.
pub fn node(place: u64, bits: usize, budget: &Budget) -> Result<Rc<Node>> {
    let bits = bits.next_multiple_of(64);
    if bits > KEPT_BITS {
        return compute(place, bits, budget).map(Rc::new);
    }
    let work = 4 * bits.isqrt() as u64 * cost::real_multiply(bits);
    budget.charge(if bits > FREE_BITS { work } else { 100 })?;
    let key = (bits, place);
    if let Some(node) = KEPT.with_borrow(|kept| kept.by_precision_and_place.get(&key).cloned()) {
        return Ok(node);
    }
    let node = Rc::new(compute(place, bits, &Budget::new(Limits::default()))?);
    KEPT.with_borrow_mut(|kept| {
        if kept.bytes > KEPT_BYTES {
            *kept = Kept::default();
        }
        kept.bytes += bits / 4 + 2 * size_of::<Node>() + 64;
        kept.by_precision_and_place.insert(key, Rc::clone(&node));
    });
    Ok(node)
}

/// The share is `1 / (1 + e^(π sinh t))`.
fn compute(place: u64, bits: usize, budget: &Budget) -> Result<Node> {
    let wide = bits + 24;
    budget.charge(4 * cost::real_divide(wide))?;
    let rising = kernel::exp(&real::new(place.into(), -i64::from(PLACE_BITS), wide), budget)?;
    let (falling, half_pi) = (1u8 / &rising, real_pi(wide, budget)?.scaled(-1));
    let growth = kernel::exp(&((&rising - &falling) * &half_pi), budget)?;
    let share = 1u8 / (growth + 1u8);
    let weight = (rising + falling) * half_pi * &share * (1u8 - &share);
    Ok(Node { share: share.rounded(bits), weight: weight.rounded(bits) })
}
