//! The special functions on hardware floats. An argument outside the domain gives NaN.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, SQRT_2, TAU};

pub(crate) use libm::{erf, erfc, tgamma as gamma};

/// What `FRAC_1_SQRT_2` lacks of `1 / √2`.
const FRAC_1_SQRT_2_REST: f64 = -4.833_646_656_726_457e-17;

pub(crate) fn factorial(x: f64) -> f64 {
    match x {
        // Adding 1 would round, and the function is steep.
        1.0.. if x.fract() != 0.0 => x * gamma(x),
        0.0..=170.0 if x.fract() == 0.0 => {
            // The product is carried in two parts, so that it is rounded once.
            let (high, low) = (2..=x as u32).map(f64::from).fold((1.0, 0.0), |(high, low), k| {
                (high * k, low * k + f64::mul_add(high, k, -(high * k)))
            });
            high + low
        }
        _ => gamma(x + 1.0),
    }
}

pub(crate) fn inverse_erf(y: f64) -> f64 {
    if y.abs() > 0.5 {
        return inverse_erfc(1.0 - y.abs()).copysign(y);
    }
    let newton = |x: f64, _| x - (erf(x) - y) * (x * x).exp() / FRAC_2_SQRT_PI;
    (0..5).fold(y / FRAC_2_SQRT_PI, newton)
}

/// For a `tail` of at most a half.
fn inverse_erfc(tail: f64) -> f64 {
    if tail == 0.0 {
        return f64::INFINITY;
    }
    let x = inverse_erfc_of_exp(tail.ln());
    if x < 20.0 { x + (erfc(x) - tail) * (x * x).exp() / FRAC_2_SQRT_PI } else { x }
}

/// The `x` for which `ln erfc(x)` is `log`, which is at most about `ln(1/2)`.
pub(in crate::number) fn inverse_erfc_of_exp(log: f64) -> f64 {
    let newton = |x: f64, _| {
        let scaled = scaled_erfc(x);
        x + (scaled.ln() - x * x - log) * scaled / FRAC_2_SQRT_PI
    };
    (0..6).fold((-log).sqrt(), newton)
}

/// `e^(x^2) erfc(x)`, for a positive `x`.
fn scaled_erfc(x: f64) -> f64 {
    if x < 20.0 {
        return (x * x).exp() * erfc(x);
    }
    let series = (0..9).rev().fold(1.0, |sum, k| 1.0 - sum * f64::from(2 * k + 1) / (2.0 * x * x));
    series * FRAC_2_SQRT_PI / (2.0 * x)
}

/// The density of the standard normal distribution.
pub(crate) fn normal_density(z: f64) -> f64 {
    let square = z * z;
    let rounding = if square < 1e4 { z.mul_add(z, -square) } else { 0.0 };
    (-0.5 * square).exp() * (1.0 - 0.5 * rounding) / TAU.sqrt()
}

/// The chance that a standard normal variable is above `z`.
fn normal_tail(z: f64) -> f64 {
    let x = z * FRAC_1_SQRT_2;
    let rounding = z.mul_add(FRAC_1_SQRT_2, -x) + z * FRAC_1_SQRT_2_REST;
    0.5 * erfc(x) - if z < 40.0 { SQRT_2 * rounding * normal_density(z) } else { 0.0 }
}

/// The chance that a standard normal variable is between `a` and `b`.
pub(crate) fn normal_between(a: f64, b: f64) -> f64 {
    let (width, middle) = (b - a, a.midpoint(b));
    if width.abs() * middle.abs().max(1.0) < 0.5 {
        // The two tails would cancel: sum the Taylor series at `a`.
        let (mut before, mut term, mut sum) = (0.0, 1.0, 1.0);
        for k in (1..24).map(f64::from) {
            (before, term) = (term, -width * (a * term + width * before) / k);
            sum += term / (k + 1.0);
        }
        normal_density(a) * width * sum
    } else if a > 0.0 && b > 0.0 {
        normal_tail(a) - normal_tail(b)
    } else if a < 0.0 && b < 0.0 {
        normal_tail(-b) - normal_tail(-a)
    } else {
        0.5 * (erf(b * FRAC_1_SQRT_2) - erf(a * FRAC_1_SQRT_2))
    }
}

/// The point below which a standard normal variable has the chance `p`.
pub(crate) fn normal_quantile(p: f64) -> f64 {
    SQRT_2
        * match p {
            ..0.25 => -inverse_erfc(2.0 * p),
            _ => inverse_erf(2.0 * p - 1.0),
        }
}
