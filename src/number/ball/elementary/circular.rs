//! The sine, the cosine and the arctangent.

use std::f64::consts::FRAC_2_PI;

use super::exponential::nearest;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::series::Series;
use crate::number::ball::tables::{self, STEP_BITS, Table};
use crate::number::ball::{Ball, Magnitude, cost};

/// Up to this exponent the hardware counts an angle's right angles closely enough.
const MODEST: i64 = 32;

/// To `bits`. A large angle needs more of them than its sine has.
pub fn sin(x: &Ball, bits: usize, budget: &Budget) -> Result<Ball> {
    shifted_sine(x, 0, bits, budget)
}

pub fn cos(x: &Ball, bits: usize, budget: &Budget) -> Result<Ball> {
    shifted_sine(x, 1, bits, budget)
}

/// The sine of `x` and that many right angles.
fn shifted_sine(x: &Ball, right_angles: i64, bits: usize, budget: &Budget) -> Result<Ball> {
    // The midpoint's own last place is more than a turn.
    if x.exponent() > x.precision() as i64 + 8 && !x.is_point() {
        return Ok(Ball::around_zero(Magnitude::ONE, bits));
    }
    let (count, rest) = reduce(x.midpoint(), bits, budget)?;
    let quadrant = (count + right_angles) & 3;
    budget.charge(3 * cost::product(bits))?;
    let square = -rest.square();
    let (value, slope) = match quadrant % 2 {
        0 => (Series::Sin.at(&square, budget)? * rest, Magnitude::ONE),
        _ if rest.is_zero() && rest.is_point() => (Ball::int(1, bits), x.radius()),
        _ => (Series::Cos.at(&square, budget)?, rest.upper_bound() + x.radius()),
    };
    let error = (x.radius() * slope.min(Magnitude::ONE)).min(Magnitude::power_of_two(1));
    Ok(value.negated_if(quadrant >= 2).widened(error))
}

/// A point as a count of right angles, of which the last two bits matter, and at most about half
/// of one more.
fn reduce(x: Ball, bits: usize, budget: &Budget) -> Result<(i64, Ball)> {
    if x.exponent() <= MODEST {
        let x = if x.precision() == bits { x } else { x.with_precision(bits) };
        let count = nearest(x.estimate() * FRAC_2_PI);
        return Ok(match count {
            0 => (0, x),
            _ => (count, x - Constant::Pi.at(bits, budget)?.mul_ratio(count, 2)),
        });
    }
    budget.allow_integer(x.exponent() as u64 - 1)?;
    let wide = bits + x.exponent() as usize;
    budget.charge(2 * cost::quotient(wide))?;
    let right_angle = Constant::Pi.at(wide, budget)?.scaled(-1);
    let count = (&x / &right_angle).nearest_whole();
    let quadrant = &count - count.clone().scaled(-2).nearest_whole().scaled(2);
    Ok((quadrant.to_i64().unwrap_or(0), (x - count * right_angle).with_precision(bits)))
}

pub fn atan(x: &Ball, budget: &Budget) -> Result<Ball> {
    let (bits, size) = (x.precision(), x.midpoint().negated_if(x.is_negative()));
    let one = Ball::int(1, bits);
    let angle = match x.exponent() > 0 {
        true => {
            Constant::Pi.at(bits, budget)?.scaled(-1) - shallow_angle(&one, &size, bits, budget)?
        }
        false => shallow_angle(&size, &one, bits, budget)?,
    };
    // The slope is at most 1, and at most 1 / x^2.
    let error =
        if x.exponent() > 1 { x.divide_bound(x.divide_bound(x.radius())) } else { x.radius() };
    Ok(angle
        .negated_if(x.is_negative())
        .widened(error.min(x.radius()).min(Magnitude::power_of_two(2))))
}

/// The angle of the point `(x, y)`, in `(-π, π]`. A `y` of exactly zero counts as positive.
pub fn atan2(y: &Ball, x: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = y.precision().max(x.precision());
    let (height, width) = (y.midpoint().abs(), x.midpoint().abs());
    let is_steep = height.compare_midpoints(&width).is_gt();
    let pi = || Constant::Pi.at(bits, budget);
    let acute = match is_steep {
        true => pi()?.scaled(-1) - shallow_angle(&width, &height, bits, budget)?,
        false => shallow_angle(&height, &width, bits, budget)?,
    };
    let angle = if x.is_negative() { pi()? - acute } else { acute };
    // The gradient is (-y, x) / (x^2 + y^2), unless the ball reaches the origin or crosses the cut.
    let longer = if is_steep { y } else { x };
    let moment = x.upper_bound() * y.radius() + y.upper_bound() * x.radius();
    let is_clear = x.is_point() && y.is_point()
        || !y.may_hold_zero()
        || !x.may_hold_zero() && (y.is_point() || !x.is_negative());
    let error = if is_clear {
        longer.divide_bound(longer.divide_bound(moment))
    } else {
        Magnitude::INFINITE
    };
    Ok(angle.negated_if(y.is_negative()).widened(error.min(Magnitude::power_of_two(3))))
}

/// For points with `0 <= height <= width`. Turning back by an angle from a table leaves a small one.
fn shallow_angle(height: &Ball, width: &Ball, bits: usize, budget: &Budget) -> Result<Ball> {
    if height.is_zero() {
        return Ok(Ball::int(0, bits));
    }
    budget.charge(3 * cost::quotient(bits))?;
    let gap = width.exponent() - height.exponent();
    if gap > 24 {
        return small_atan(height.with_precision(bits) / width, budget);
    }
    let tangent = height.leading_fraction() / width.leading_fraction() / (1 << gap) as f64;
    if bits > tables::GREATEST_PRECISION {
        return angle_by_sine(height, width, Ball::from_f64(libm::atan(tangent), bits), budget);
    }
    let (index, unit) = (nearest(tangent * f64::from(1 << STEP_BITS)), 1 << STEP_BITS);
    let across = width.with_precision(bits) + height.mul_ratio(index, unit);
    let rest = small_atan((height - width.mul_ratio(index, unit)) / across, budget)?;
    let of_point = |x: &Ball, budget: &Budget| {
        angle_by_sine(
            x,
            &Ball::int(1, 0),
            Ball::from_f64(libm::atan(x.estimate()), x.precision()),
            budget,
        )
    };
    Ok(if index == 0 { rest } else { Table::Atan.entry(index, bits, of_point)? + rest })
}

/// Turning back by the hardware's `estimate` leaves a tiny angle.
fn angle_by_sine(height: &Ball, width: &Ball, estimate: Ball, budget: &Budget) -> Result<Ball> {
    let sin = Series::Sin.at(&-estimate.square(), budget)? * &estimate;
    let cos = (-sin.square()).add_int(1).sqrt();
    Ok(estimate
        + small_atan((height * &cos - width * &sin) / (width * cos + height * sin), budget)?)
}

fn small_atan(t: Ball, budget: &Budget) -> Result<Ball> {
    Ok(Series::Atan.at(&-t.square(), budget)? * t)
}
