//! The constants, each computed once at the greatest precision asked for so far.

use std::cell::RefCell;
use std::thread::LocalKey;

use dashu_float::ConstCache;

use super::real::{Real, RealExt};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::cost;

type Cache = LocalKey<RefCell<Option<Real>>>;

thread_local! {
    static PI: RefCell<Option<Real>> = const { RefCell::new(None) };
    static LN_2: RefCell<Option<Real>> = const { RefCell::new(None) };
}

/// Up to this precision a constant takes milliseconds, once for a thread, and is not charged.
const FREE_BITS: usize = 1 << 14;

/// Looks a constant up, or computes it in the time of `divisions` divisions. The charge does not
/// depend on which, so that step counts repeat.
fn cached(
    cache: &'static Cache,
    bits: usize,
    divisions: u64,
    budget: &Budget,
    compute: impl FnOnce(usize) -> Real,
) -> Result<Real> {
    let computing = if bits > FREE_BITS { divisions * cost::real_divide(bits) } else { 0 };
    budget.charge(computing + 2 * cost::linear(bits as u64))?;
    // The spare bits make the rounding independent of what was asked for before.
    let needed = bits + 64;
    let known = cache.with_borrow(|known| {
        known.as_ref().filter(|x| x.precision() >= needed).map(|x| x.rounded(bits))
    });
    if let Some(known) = known {
        return Ok(known);
    }
    let generous = needed + needed / 16 + 128;
    let value = compute(generous);
    let rounded = value.rounded(bits);
    cache.set(Some(value));
    Ok(rounded)
}

pub fn real_pi(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&PI, bits, 16, budget, Real::pi)
}

pub fn real_ln_2(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&LN_2, bits, 80, budget, |bits| ConstCache::new().ln2(bits))
}
