//! The elementary functions on binary reals, good to a few units of their argument's last place.
//!
//! dashu sums each series. It cannot be stopped, and its time grows with the argument, so the
//! argument is first made small here, in steps that each poll the budget.

use std::cell::RefCell;

use dashu_base::{SquareRoot, UnsignedAbs};
use dashu_float::{ConstCache, FpResult, Repr};
use dashu_int::{IBig, UBig};

use super::constants::{real_ln_2, real_pi};
use super::cost;
use super::real::{self, Real, RealExt};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;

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

pub fn hypot(x: &Real, y: &Real, budget: &Budget) -> Result<Real> {
    budget.charge(2 * cost::real_multiply(x.precision()))?;
    sqrt(&(x.sqr() + y.sqr()), budget)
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

/// `ln |x|`, for an `x` that is not zero.
pub fn ln(x: &Real, budget: &Budget) -> Result<Real> {
    let twos = x.rough_log2().round() as i64;
    let near_zero = ln_1p(&(x.size().scaled(-twos) - 1u8), budget)?;
    Ok(match twos {
        0 => near_zero,
        _ => near_zero + real_ln_2(x.precision(), budget)? * real::int(twos, x.precision()),
    })
}

/// `ln(1 + x)`, for an `x` above -1.
pub fn ln_1p(x: &Real, budget: &Budget) -> Result<Real> {
    if x.magnitude() >= 0 {
        return ln(&(x + 1u8), budget);
    }
    // dashu doubles its precision below zero, and ln(1 + x) = -ln(1 - x / (1 + x)).
    let bits = x.precision() + GUARD;
    let small = small_enough(bits, 1.1);
    let mut size = x.size().rounded(bits);
    if x.is_negative() {
        budget.charge(cost::real_divide(bits))?;
        size = &size / (1u8 - &size);
    }
    let mut roots = 0;
    if size.magnitude() > small {
        roots = size.magnitude() - small;
        let point = bits + small.unsigned_abs() as usize + 2;
        let one = UBig::ONE << point;
        let mut root = size.scaled(point as i64).nearest_integer().unsigned_abs() + &one;
        for _ in 0..roots {
            budget.charge(cost::real_divide(point))?;
            root = (root << point).sqrt();
        }
        size = real::new((root - one).into(), -(point as i64), bits);
    }
    let log = sum_series(Library::ln_1p, &size, 2, budget)?;
    Ok(log.scaled(roots).negated_if(x.is_negative()).rounded(x.precision()))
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

/// The angle of the point `(x, y)`, in `(-π, π]`. Zero for the origin.
pub fn atan2(y: &Real, x: &Real, budget: &Budget) -> Result<Real> {
    let bits = y.precision().max(x.precision());
    let (height, width) = (y.size().rounded(bits + GUARD), x.size().rounded(bits + GUARD));
    let pi = || real_pi(bits + GUARD, budget);
    let acute = if y.is_zero() {
        height
    } else if height > width {
        pi()?.scaled(-1) - small_atan(&width, height, budget)?
    } else {
        small_atan(&height, width, budget)?
    };
    let angle = if x.is_negative() { pi()? - acute } else { acute };
    Ok(angle.negated_if(y.is_negative()).rounded(bits))
}

/// `atan(height / width)` for `0 <= height <= width`. Adding the radius to the width halves it.
fn small_atan(height: &Real, mut width: Real, budget: &Budget) -> Result<Real> {
    let bits = height.precision();
    let halvings = (height.magnitude() - width.magnitude() - small_enough(bits, 0.65)).max(0);
    for _ in 0..halvings {
        width += hypot(height, &width, budget)?;
    }
    budget.charge(cost::real_divide(bits))?;
    Ok(sum_series(Library::atan, &(height / width), 2, budget)?.scaled(halvings))
}
