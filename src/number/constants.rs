//! The constants, each computed once at the greatest precision asked for so far.

use std::cell::RefCell;
use std::thread::LocalKey;

use dashu_float::ConstCache;

use super::real::{self, Real, RealExt};
use super::{Context, Num, cost, kernel};
use crate::error::Result;
use crate::limits::Budget;

type Cache = LocalKey<RefCell<Option<Real>>>;

thread_local! {
    static PI: RefCell<Option<Real>> = const { RefCell::new(None) };
    static LN_2: RefCell<Option<Real>> = const { RefCell::new(None) };
    static E: RefCell<Option<Real>> = const { RefCell::new(None) };
    static PHI: RefCell<Option<Real>> = const { RefCell::new(None) };
    /// The series that dashu sums for its own constants.
    static SERIES: RefCell<ConstCache> = const { RefCell::new(ConstCache::new()) };
}

pub(super) fn with_series_cache<T>(work: impl FnOnce(&mut ConstCache) -> T) -> T {
    SERIES.with_borrow_mut(work)
}

/// Looks a constant up, or computes it at the price of `divisions` divisions.
fn cached(
    cache: &'static Cache,
    bits: usize,
    divisions: u64,
    budget: &Budget,
    compute: impl FnOnce(usize) -> Real,
) -> Result<Real> {
    budget.charge(2 * cost::linear(bits as u64))?;
    // The spare bits make the rounding independent of what was asked for before.
    let needed = bits + 64;
    let known = cache.with_borrow(|known| {
        known.as_ref().filter(|x| x.precision() >= needed).map(|x| x.rounded(bits))
    });
    if let Some(known) = known {
        return Ok(known);
    }
    let generous = needed + needed / 16 + 128;
    budget.charge(divisions * cost::real_divide(generous))?;
    let value = compute(generous);
    let rounded = value.rounded(bits);
    cache.set(Some(value));
    Ok(rounded)
}

pub(super) fn real_pi(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&PI, bits, 16, budget, |bits| with_series_cache(|series| series.pi(bits).value()))
}

pub(super) fn real_ln_2(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&LN_2, bits, 80, budget, |bits| ConstCache::new().ln2(bits))
}

pub fn pi(cx: &Context) -> Result<Num> {
    Num::from_real(real_pi(cx.precision(), &cx.budget)?, cx)
}

pub fn tau(cx: &Context) -> Result<Num> {
    Num::from_real(real_pi(cx.precision(), &cx.budget)?.scaled(1), cx)
}

pub fn e(cx: &Context) -> Result<Num> {
    Num::from_real(cached(&E, cx.precision(), 16, &cx.budget, Real::e)?, cx)
}

pub fn phi(cx: &Context) -> Result<Num> {
    let compute = |bits| (kernel::unpaid_sqrt(&real::int(5, bits)) + 1u8).scaled(-1);
    Num::from_real(cached(&PHI, cx.precision(), 1, &cx.budget, compute)?, cx)
}

pub fn i() -> Num {
    Num::complex(Num::Int(0), Num::Int(1))
}
