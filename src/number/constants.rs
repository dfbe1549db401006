//! The constants, each computed once at the greatest precision asked for so far.

use std::cell::RefCell;
use std::thread::LocalKey;

use dashu_float::ConstCache;

use super::real::{self, Real, RealExt};
use super::{Context, Num, cost};
use crate::error::Result;
use crate::limits::Budget;

type Cache = LocalKey<RefCell<Option<Real>>>;

thread_local! {
    static PI: RefCell<Option<Real>> = const { RefCell::new(None) };
    static LN_2: RefCell<Option<Real>> = const { RefCell::new(None) };
    static E: RefCell<Option<Real>> = const { RefCell::new(None) };
    static PHI: RefCell<Option<Real>> = const { RefCell::new(None) };
    static LN_10: RefCell<Option<Real>> = const { RefCell::new(None) };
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

pub(super) fn real_pi(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&PI, bits, 16, budget, Real::pi)
}

pub(super) fn real_ln_2(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&LN_2, bits, 80, budget, |bits| ConstCache::new().ln2(bits))
}

pub(super) fn real_ln_10(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&LN_10, bits, 120, budget, |bits| ConstCache::new().ln10(bits))
}

fn real_e(bits: usize, budget: &Budget) -> Result<Real> {
    cached(&E, bits, 16, budget, Real::e)
}

/// Whether `x` is what the constant `e` is at its precision.
pub(super) fn is_e(x: &Real, budget: &Budget) -> Result<bool> {
    Ok(x.magnitude() == 2
        && x.nearest_f64() == std::f64::consts::E
        && *x == real_e(x.precision(), budget)?)
}

pub fn pi(cx: &Context) -> Result<Num> {
    Num::from_real(real_pi(cx.precision(), &cx.budget)?, cx)
}

pub fn tau(cx: &Context) -> Result<Num> {
    Num::from_real(real_pi(cx.precision(), &cx.budget)?.scaled(1), cx)
}

pub fn e(cx: &Context) -> Result<Num> {
    Num::from_real(real_e(cx.precision(), &cx.budget)?, cx)
}

pub fn phi(cx: &Context) -> Result<Num> {
    let compute = |bits| (real::int(5, bits).sqrt() + 1u8).scaled(-1);
    Num::from_real(cached(&PHI, cx.precision(), 1, &cx.budget, compute)?, cx)
}

pub fn i() -> Num {
    Num::complex(Num::Int(0), Num::Int(1))
}
