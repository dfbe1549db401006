//! Whole powers and roots.

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::{Ball, LEAST_PRECISION, Magnitude, cost};
use crate::number::integer::by_squaring;

/// By squaring, which loses about as many bits as `exponent` has.
pub fn power(base: &Ball, exponent: i64, budget: &Budget) -> Result<Ball> {
    let (bits, count) = (base.precision(), exponent.unsigned_abs());
    if count == 0 {
        return Ok(Ball::int(1, bits));
    }
    let times = |a: &Ball, b: &Ball| budget.charge(cost::product_of(a, b)).map(|()| a * b);
    let power = by_squaring(base, count, times)?;
    if exponent > 0 {
        return Ok(power);
    }
    budget.charge(cost::quotient(bits))?;
    Ok(power.reciprocal())
}

/// The `degree`th root of `|x|`.
///
/// For any estimate `y`, the root is `y (1 + t)^(1 / n)` with `t = x / y^n - 1`, and that is within
/// `y t^2` of `y (1 + t / n)` while `|t|` is below a half. So Newton's step bounds its own error.
pub fn root(x: &Ball, degree: u32, budget: &Budget) -> Result<Ball> {
    let bits = x.precision();
    let estimate = |x: &Ball| {
        let twos = x.exponent().div_euclid(degree.into());
        let rest = libm::log2(x.leading_fraction()) + x.exponent().rem_euclid(degree.into()) as f64;
        Ball::from_f64(libm::exp2(rest / f64::from(degree)), bits).scaled(twos)
    };
    if x.may_hold_zero() {
        let bound =
            Magnitude::power_of_two(x.upper_bound().exponent().div_euclid(degree.into()) + 2);
        return Ok(match x.is_zero() {
            true if x.is_point() => x.clone(),
            true => Ball::around_zero(bound.max(x.radius()), bits),
            false => root(&x.midpoint(), degree, budget)?.widened(bound.max(x.radius())),
        });
    }
    let step = |y: Ball, x: &Ball| -> Result<Ball> {
        budget.charge(2 * cost::quotient(bits))?;
        let y = y.midpoint().with_precision(bits);
        let t = (x.abs() / power(&y, degree.into(), budget)?).add_int(-1);
        let size = t.upper_bound();
        let error = if size.exponent() < 0 { size * size } else { Magnitude::INFINITE };
        Ok(&y + &y * t.div_int(degree.into()).widened(error))
    };
    let point = x.midpoint();
    let half = match bits {
        ..=LEAST_PRECISION => step(step(estimate(x), &point)?, &point)?,
        _ => root(&point.with_precision(bits / 2 + 32).midpoint(), degree, budget)?,
    };
    step(half, x)
}
