//! The gamma function.

use std::f64::consts::LN_2;

use super::stirling::{leading_bits, least_argument, ln_gamma};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, Complex, Magnitude, elementary};
use crate::number::integer::by_halves;

/// From this precision a short fraction's gamma comes sooner from a series that needs no table.
const SERIES_BITS: usize = 1500;

/// From this precision the table is too large, and the series serves any modest argument.
const TABLELESS_BITS: usize = 150_000;

/// An argument with a greater exponent has a gamma far out of range, unless it was designed not to.
const VAST: i64 = 40;

/// `Γ(z)`. If a `denominator` is given, `z` times that has whole parts.
pub fn gamma(z: &Complex, denominator: Option<u32>, budget: &Budget) -> Result<Complex> {
    let bits = z.precision();
    if z.re.estimate() >= 0.25 {
        return right_half(z, denominator, false, budget);
    }
    // |Γ(x + iy)| is below e^(-1.5 |y|) here, and the sine would overflow.
    if z.im.exponent() > 32 && !z.im.may_hold_zero() && z.re.radius() < Magnitude::ONE {
        let tiny = Ball::around_zero(Magnitude::power_of_two(-(1 << 32)), bits);
        return Ok(Complex { re: tiny.clone(), im: tiny });
    }
    // Γ(z) Γ(1 - z) sin(πz) = π.
    let pi = Constant::Pi.at(bits, budget)?;
    let reciprocal = right_half(&(-z.clone()).add_int(1), denominator, true, budget)?;
    let sine = sin_pi(z, &pi, budget)?;
    budget.charge(6 * sine.product_cost(&reciprocal))?;
    Ok(reciprocal.mul_real(&pi) / sine)
}

/// `sin(πz)`. Taking off the nearest integer first keeps it accurate beside its zeros.
fn sin_pi(z: &Complex, pi: &Ball, budget: &Budget) -> Result<Complex> {
    let (bits, whole) = (z.precision(), z.re.nearest_whole());
    let is_odd = !whole.clone().scaled(-1).is_whole();
    let angle = (&z.re - whole) * pi;
    let sin = elementary::sin(&angle, bits, budget)?.negated_if(is_odd);
    if z.is_real() {
        return Ok(sin.into());
    }
    let (cos, height) = (elementary::cos(&angle, bits, budget)?.negated_if(is_odd), &z.im * pi);
    Ok(Complex {
        re: sin * elementary::cosh(&height, budget)?,
        im: cos * elementary::sinh(&height, budget)?,
    })
}

/// `Γ(z)` or its reciprocal, where the real part of `z` is at least about a quarter.
fn right_half(
    z: &Complex,
    denominator: Option<u32>,
    invert: bool,
    budget: &Budget,
) -> Result<Complex> {
    let (bits, size) = (z.precision(), z.log2());
    let least = least_argument(bits) as f64;
    let is_modest = size < libm::log2(bits as f64 / 4.0) && !z.re.may_hold_zero();
    let whole_parts =
        |denominator: u32| z.map(|part| part.mul_int(denominator.into()).nearest_whole());
    let value = match denominator {
        Some(2) if z.is_real() && is_modest => {
            let count = z.re.estimate() as i64;
            let rising = rising_factorial(&Complex::int(1, bits).scaled(-1), count, budget)?;
            rising.mul_real(&Constant::SqrtPi.at(bits, budget)?)
        }
        Some(denominator) if bits >= SERIES_BITS && is_modest => {
            by_series(z, &whole_parts(denominator), denominator, budget)?
        }
        None if bits >= TABLELESS_BITS && is_modest => by_series(z, z, 1, budget)?,
        _ => {
            // The logarithm's bits before the point are lost to the exponential.
            let z = match z.exponent() {
                12..VAST => &z.with_precision(bits + leading_bits(z.exponent())),
                _ => z,
            };
            let steps =
                if size >= libm::log2(least) { 0 } else { (least - z.re.estimate()) as i64 + 1 };
            let raised = ln_gamma(&z.add_int(steps), budget)?.negated_if(invert).exp(budget)?;
            let rising = rising_factorial(z, steps, budget)?;
            budget.charge(4 * raised.product_cost(&rising))?;
            return Ok(if invert { raised * rising } else { raised / rising }.with_precision(bits));
        }
    };
    Ok(if invert { Complex::int(1, bits) / value } else { value })
}

/// `z (z + 1) ... (z + count - 1)`. The factors `k` from each end multiply to
/// `z (z + count - 1) + k (count - 1 - k)`, which halves the products.
fn rising_factorial(z: &Complex, count: i64, budget: &Budget) -> Result<Complex> {
    let middle = if count % 2 == 1 { z.add_int(count / 2) } else { Complex::int(1, z.precision()) };
    if count < 2 {
        return Ok(middle);
    }
    let outer = z * z.add_int(count - 1);
    let pair = |k: u64| outer.add_int(k as i64 * (count - 1 - k as i64));
    let times = |a: Complex, b| budget.charge(a.product_cost(&b)).map(|()| a * b);
    Ok(by_halves(0..count as u64 / 2, &pair, &times)? * middle)
}

/// Euler's integral up to a `cut`, for `z = numerator / denominator`:
/// `cut^z e^-cut (1/z + cut/(z (z + 1)) + ...)`.
///
/// With `cut` at least twice the real part `x`, the integral beyond is at most
/// `2 cut^(x - 1) e^-cut`. The terms left out fall by half, so they sum to less than the last kept.
fn by_series(
    z: &Complex,
    numerator: &Complex,
    denominator: u32,
    budget: &Budget,
) -> Result<Complex> {
    let bits = z.precision();
    let (x, y) = (z.re.estimate(), z.im.estimate().abs());
    // |Γ(z)| is at least Γ(x) e^(-πy/2), but for a small factor.
    let depth = bits as f64 * LN_2 + 1.6 * y + 8.0;
    let cut = (0..32).fold(depth + x, |cut, _| depth + x * libm::log(cut) - libm::lgamma(x));
    let cut = cut.max(3.0 * x).ceil();
    let (mut count, mut size) = (cut as i64, 0.0);
    while size > -depth || (count as f64) < 2.0 * cut {
        count += 1;
        size += libm::log(cut / (count as f64 + x));
    }
    budget.charge(20 * count as u64)?;
    let (cut, step) = (Ball::int(cut as i64, bits), i64::from(denominator));
    // The running products of `ratio / (numerator + k step)`: their numerators multiplied up, their
    // denominators, and their sum times the latter.
    let ratio = Complex::from(cut.mul_int(step));
    let leaf = |k: u64| [ratio.clone(), numerator.add_int(k as i64 * step), ratio.clone()];
    let [power, product, sum] =
        by_halves(0..count as u64, &leaf, &|[p, q, t], [next_p, next_q, next_t]| {
            budget.charge(4 * q.product_cost(&next_q))?;
            Ok([&p * next_p, q * &next_q, t * next_q + next_t * p])
        })?;
    let exponent = z.add_int(-1).mul_real(&elementary::ln(&cut, budget)?).add_real(&-cut);
    budget.charge(8 * sum.product_cost(&product))?;
    let remainder = (power / &product).upper_bound() + Magnitude::power_of_two(1);
    Ok((sum / product).widened(remainder) * exponent.exp(budget)?)
}
