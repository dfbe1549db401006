//! The error function and its complement, and their inverses by Newton's method.

use std::f64::consts::{LN_2, LOG2_E};

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, Complex, LEAST_PRECISION, Magnitude, cost, elementary};
use crate::number::float::special as hardware;

/// From this exponent of `z`, `e^(-z^2)` is far out of range except near the diagonals.
const VAST: i64 = 24;

/// A formula that loses more bits than this is given as many more.
const TOLERATED_LOSS: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorFunction {
    Erf,
    Erfc,
}

pub fn error_function(kind: ErrorFunction, z: &Complex, budget: &Budget) -> Result<Complex> {
    let (bits, flip) = (z.precision(), z.re.is_negative());
    let point = z.midpoint().negated_if(flip);
    let guarded = |lost: f64| {
        point.with_precision(if lost > TOLERATED_LOSS { bits + lost as usize } else { bits })
    };
    // In the right half-plane, erf is `constant + rest`.
    let (constant, rest) = if libm::exp2(2.0 * point.log2()) * LOG2_E > (bits + 24) as f64 {
        (1, -asymptotic_erfc(&guarded(2.0 * point.exponent().min(VAST) as f64), bits, budget)?)
    } else {
        let (x, y) = (point.re.estimate(), point.im.estimate());
        let is_tail = kind == ErrorFunction::Erfc && !flip;
        let lost = 2.0 * y * y + if is_tail { (x * x - y * y).max(0.0) } else { 0.0 };
        (0, power_series(&guarded(lost * LOG2_E), budget)?)
    };
    let constant = if flip { -constant } else { constant };
    let value = match kind {
        ErrorFunction::Erf => rest.negated_if(flip).add_int(constant),
        ErrorFunction::Erfc => rest.negated_if(!flip).add_int(1 - constant),
    };
    let error = z.radius() * slope_bound(z);
    let Complex { re, im } = value.with_precision(bits);
    Ok(Complex { re: re.widened(error), im: if z.is_real() { im } else { im.widened(error) } })
}

/// A bound on `|erf'|`, which is `2 e^(y^2 - x^2) / √π`, over the whole ball.
fn slope_bound(z: &Complex) -> Magnitude {
    let z = z.with_precision(0);
    let exponent = z.im.square() - z.re.square();
    let greatest = exponent.add_or_sub(&Ball::from_magnitude(exponent.radius()), false).estimate();
    match exponent.radius().is_infinite() {
        true if z.is_real() => Magnitude::power_of_two(1),
        true => Magnitude::INFINITE,
        false => {
            let greatest = if z.is_real() { greatest.min(0.0) } else { greatest };
            Magnitude::power_of_two(((greatest * LOG2_E).clamp(-1e12, 1e12) + 1.2).ceil() as i64)
        }
    }
}

/// `e^(-square) / √π`.
fn bell(square: Complex, budget: &Budget) -> Result<Complex> {
    let root = Constant::SqrtPi.at(square.precision(), budget)?;
    budget.charge(2 * cost::quotient(root.precision()))?;
    Ok((-square).exp(budget)?.map(|part| part / &root))
}

/// `erf z = 2z bell(z^2) (1 + w/3 + w^2/15 + ...)` with `w = 2z^2`, by rectangular splitting.
///
/// The terms left out fall by half, so they sum to at most twice the first.
fn power_series(z: &Complex, budget: &Budget) -> Result<Complex> {
    let bits = z.precision();
    let square = z * z;
    let ratio = square.clone().scaled(1);
    let bound = ratio.upper_bound();
    let (mut terms, mut term, mut greatest) = (0, Magnitude::ONE, Magnitude::ONE);
    while term > greatest.scaled(-(bits as i64)) || bound.to_f64() > terms as f64 + 1.0 {
        terms += 1;
        term = (term * bound).over((2 * terms + 1) as f64, 0);
        greatest = greatest.max(term);
    }
    let group =
        ((terms as f64).sqrt() as usize).min(budget.limits.memory_bytes / (4 * bits)).max(1);
    let mut powers = Vec::with_capacity(group + 1);
    powers.extend([Complex::int(1, bits), ratio]);
    for power in 2..=group {
        budget.charge(square.product_cost(&powers[power - 1]))?;
        powers.push(&powers[power / 2] * &powers[power.div_ceil(2)]);
    }
    // Horner's rule, on `denominator` times the sum so far.
    let (mut sum, mut denominator) = (Complex::int(0, bits), 1i64);
    for k in (0..terms).rev() {
        if (k + 1) % group == 0 {
            budget.charge(sum.product_cost(&powers[group]) + 3 * group as u64 * cost::sum(bits))?;
            sum = sum * &powers[group];
        }
        let factor = 2 * k as i64 + 3;
        if denominator.checked_mul(factor).is_none() {
            (sum, denominator) = (sum.map(|part| part.div_int(denominator as u64)), 1);
        }
        denominator *= factor;
        let power = &powers[k % group];
        sum.re = power.re.mul_int(denominator) + &sum.re;
        if !power.is_real() {
            sum.im = power.im.mul_int(denominator) + &sum.im;
        }
    }
    let Complex { re, im } = sum.map(|part| part.div_int(denominator as u64));
    let tail = term.scaled(1);
    let sum =
        Complex { re: re.widened(tail), im: if square.is_real() { im } else { im.widened(tail) } };
    Ok((sum * z * bell(square, budget)?).scaled(1))
}

/// `erfc z = bell(z^2) / z (1 - 1/(2z^2) + 3/(4z^4) - ...)`, whose least term is about `e^-|z|^2`.
///
/// In the right half-plane, the remainder after `n` terms is at most `4 (n + 1)` times the first
/// that is left out (DLMF 13.7.5).
fn asymptotic_erfc(z: &Complex, bits: usize, budget: &Budget) -> Result<Complex> {
    budget.charge(cost::quotient(z.precision()) * if z.is_real() { 3 } else { 8 })?;
    let (square, one) = (z * z, Complex::int(1, bits));
    let ratio = -(&one / square.with_precision(bits)).scaled(-1);
    // The size is followed by itself, since a complex ball's own bound grows at each turn.
    let (shrink, mut size) = (ratio.upper_bound(), Magnitude::ONE);
    let (mut term, mut sum, mut count) = (one, Complex::int(0, bits), 0);
    while size.exponent() > -(bits as i64) && count < bits as i64 {
        budget.charge(term.product_cost(&ratio) + 2 * cost::sum(bits))?;
        sum = sum + &term;
        term = (term * &ratio).map(|part| part.mul_int(2 * count + 1));
        size = size * shrink * Magnitude::from_f64((2 * count + 1) as f64);
        count += 1;
    }
    let remainder = size * Magnitude::from_f64(4.0 * (count + 1) as f64);
    let im = if z.is_real() { sum.im } else { sum.im.widened(remainder) };
    Ok(Complex { re: sum.re.widened(remainder), im } / z * bell(square, budget)?)
}

/// The `x` at which the function is `y`: for `erf`, a `y` up to about a half in size, and for
/// `erfc` a positive one up to about a half.
pub fn inverse_error_function(kind: ErrorFunction, y: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = y.precision();
    if y.is_zero() || kind == ErrorFunction::Erfc && y.is_negative() || y.exponent() > 0 {
        let is_small = kind == ErrorFunction::Erf && y.upper_bound().exponent() < 0;
        return Ok(Ball::around_zero(
            if is_small { y.upper_bound() } else { Magnitude::INFINITE },
            bits,
        ));
    }
    let target = y.midpoint();
    let estimate = match bits {
        ..=LEAST_PRECISION => {
            let first = first_estimate(kind, &target, budget)?;
            (0..2).try_fold(first, |x, _| {
                Ok((newton_step(kind, &target, &x, budget)? + x).midpoint())
            })?
        }
        _ => {
            inverse_error_function(kind, &target.with_precision(bits / 2 + 48).midpoint(), budget)?
        }
    };
    // Interval Newton: if the step by every slope in a ball stays inside it, so does the root.
    let x = estimate.midpoint().with_precision(bits);
    let residual = y - error_function(kind, &x.clone().into(), budget)?.re;
    let rough = residual.with_precision(0) * flatness(kind, &x.with_precision(0), budget)?;
    let reach = rough.upper_bound().scaled(2);
    let step = residual * flatness(kind, &x.clone().widened(reach), budget)?;
    let is_proved = step.upper_bound() <= reach;
    Ok((x + step).widened(if is_proved { Magnitude::ZERO } else { Magnitude::INFINITE }))
}

fn first_estimate(kind: ErrorFunction, y: &Ball, budget: &Budget) -> Result<Ball> {
    let bits = y.precision();
    Ok(match kind {
        ErrorFunction::Erf if y.exponent() < -40 => {
            (y * Constant::SqrtPi.at(bits, budget)?).scaled(-1).midpoint()
        }
        ErrorFunction::Erf => Ball::from_f64(hardware::inverse_erf(y.estimate()), bits),
        ErrorFunction::Erfc => Ball::from_f64(hardware::inverse_erfc_of_exp(y.log2() * LN_2), bits),
    })
}

fn newton_step(kind: ErrorFunction, y: &Ball, x: &Ball, budget: &Budget) -> Result<Ball> {
    Ok((y - error_function(kind, &x.clone().into(), budget)?.re) * flatness(kind, x, budget)?)
}

/// One over the function's slope.
fn flatness(kind: ErrorFunction, x: &Ball, budget: &Budget) -> Result<Ball> {
    budget.charge(3 * cost::product(x.precision()))?;
    let size =
        elementary::exp(&x.square(), budget)? * Constant::SqrtPi.at(x.precision(), budget)?;
    Ok(size.scaled(-1).negated_if(kind == ErrorFunction::Erfc))
}
