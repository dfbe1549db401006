//! The elementary functions on binary reals, good to a few units of their argument's last place.
//!
//! dashu sums each series. It cannot be stopped, and its time grows with the argument, so the
//! argument is first made small here, in steps that each poll the budget.

use std::cell::RefCell;

use dashu_float::{ConstCache, FpResult, Repr};
use dashu_int::IBig;

use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::number::calculus::floats::constants::real_ln_2;
use crate::number::calculus::floats::real::{self, Real, RealExt};
use crate::number::integer::cost;

/// Bits for the roundings of the reduction and its undoing.
const GUARD: usize = 16;

/// `exp` treats a greater argument as of this magnitude: its result is far out of range already.
const GREATEST_EXP_MAGNITUDE: i64 = 44;

type Library = dashu_float::Context<dashu_float::round::mode::HalfEven>;
type Series = fn(&Library, &Repr<2>, Option<&mut ConstCache>) -> FpResult<Real>;

thread_local! {
    /// The sums behind dashu's own constants, and the greatest precision that they have served.
    static CONSTANTS: RefCell<(ConstCache, usize)> = const { RefCell::new((ConstCache::new(), 0)) };
}

/// Calls dashu on a small `x`, for a function that is `x` to first order and whose terms shrink by
/// `x^stride`.
fn sum_series(function: Series, x: &Real, stride: u64, budget: &Budget) -> Result<Real> {
    let bits = x.precision();
    if x.magnitude() < -(bits as i64) {
        return Ok(x.clone());
    }
    let terms = (bits as u64 + 64) / (stride * x.magnitude().unsigned_abs().max(1)) + 8;
    budget.charge(terms * (3 * cost::real_multiply(bits + 64) / 2 + 900))?;
    let sum = CONSTANTS.with_borrow_mut(|(cache, greatest)| {
        // dashu works through the whole of a sum, however few digits are wanted of it.
        if *greatest > 4 * bits {
            (*cache, *greatest) = (ConstCache::new(), 0);
        }
        *greatest = bits.max(*greatest);
        function(&real::at(bits), x.repr(), Some(cache))
    });
    sum.map(|rounded| rounded.value())
        .map_err(|error| Error::new(ErrorKind::Precision, error.to_string()))
}

/// The magnitude below which a series is cheaper than halving its argument again. The best
/// `depth` is measured: it is greater where a halving is cheap beside a term.
fn small_enough(bits: usize, depth: f64) -> i64 {
    -((depth * (bits as f64).sqrt()) as i64).max(2)
}

/// The square root of `|x|`.
pub fn sqrt(x: &Real, budget: &Budget) -> Result<Real> {
    budget.charge(cost::real_divide(x.precision()))?;
    Ok(if x.is_negative() { x.size().sqrt() } else { x.sqrt() })
}

/// `e^x`. The error in `x` counts absolutely: a large `x` needs that many more bits.
pub fn exp(x: &Real, budget: &Budget) -> Result<Real> {
    let bits = x.precision();
    if x.magnitude() > GREATEST_EXP_MAGNITUDE {
        let power = if x.is_negative() { -1 } else { 1 } << GREATEST_EXP_MAGNITUDE;
        return Ok(real::int(1, bits).scaled(power));
    }
    let twos = (x.nearest_f64() / std::f64::consts::LN_2).round() as i64;
    let rest = match twos {
        0 => x.clone(),
        _ => (x - real_ln_2(bits + 64, budget)? * IBig::from(twos)).rounded(bits),
    };
    Ok((exp_m1(&rest, budget)? + 1u8).scaled(twos))
}

/// `e^x - 1`.
pub fn exp_m1(x: &Real, budget: &Budget) -> Result<Real> {
    if x.magnitude() > 0 {
        return Ok(exp(x, budget)? - 1u8);
    }
    let bits = x.precision() + GUARD;
    let halvings = (x.magnitude() - small_enough(bits, 2.0)).max(0);
    let small = sum_series(Library::exp_m1, &x.rounded(bits).scaled(-halvings), 1, budget)?;
    Ok(double_back(small, halvings, Doubling::ExpM1, budget)?.rounded(x.precision()))
}

enum Doubling {
    /// `y = e^x - 1` becomes `2 (y + y^2 / 2)`.
    ExpM1,
    /// `y = 1 - cos x` becomes `4 (y - y^2 / 2)`.
    Versine,
}

/// From a function's value at `x` to its value at `2^times × x`. Nothing cancels, and the
/// significand keeps its length, so that it can be a bare integer.
fn double_back(y: Real, times: i64, doubling: Doubling, budget: &Budget) -> Result<Real> {
    let bits = y.precision();
    if times == 0 {
        return Ok(y);
    }
    let mut point = bits as i64 - y.magnitude();
    let mut whole = y.scaled(point).nearest_integer();
    for _ in 0..times {
        budget.charge(cost::real_multiply(bits))?;
        let half_square = whole.sqr() >> (point + 1) as usize;
        (whole, point) = match doubling {
            Doubling::ExpM1 => (whole + half_square, point - 1),
            Doubling::Versine => (whole - half_square, point - 2),
        };
    }
    Ok(real::new(whole, -point, bits))
}

/// The sine and the cosine of an `x` of at most about π/4.
pub fn sin_cos(x: &Real, budget: &Budget) -> Result<(Real, Real)> {
    if x.is_zero() {
        return Ok((x.clone(), real::int(1, x.precision())));
    }
    let bits = x.precision() + GUARD;
    let doublings = (x.magnitude() - small_enough(bits, 1.5)).max(0);
    let half_angle = x.rounded(bits).scaled(-doublings - 1);
    let versine = sum_series(Library::sin, &half_angle, 2, budget)?.sqr().scaled(1);
    let versine = double_back(versine, doublings, Doubling::Versine, budget)?;
    let sine = sqrt(&(&versine * (2u8 - &versine)).rounded(x.precision()), budget)?;
    Ok((sine.negated_if(x.is_negative()), (1u8 - versine).rounded(x.precision())))
}
