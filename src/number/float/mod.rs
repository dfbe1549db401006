//! What each operator and real function means on hardware floats.
//!
//! Every back end and `Formula` call these, and so agree to the bit. None allocates or fails: an
//! argument outside the domain gives NaN. Angles are in radians here, and `degrees` has the rest.

macro_rules! kernels {
    ($($name:ident($($parameter:ident),*) = $body:expr;)*) => {
        $(#[inline] pub(crate) fn $name($($parameter: f64),*) -> f64 { $body })*
    };
}

mod decimal;
pub(crate) mod degrees;
pub(crate) mod special;

use std::f64::consts::{LN_2, TAU};

pub(crate) use decimal::{scientific, siground};
pub(super) use decimal::{shortest, shortest_digits};

kernels! {
    add(a, b) = a + b;
    sub(a, b) = a - b;
    mul(a, b) = a * b;
    div(a, b) = a / b;
    rem(a, b) = a % b;

    sqrt(x) = x.sqrt();
    cbrt(x) = x.cbrt();
    hypot(a, b) = a.hypot(b);
    exp(x) = x.exp();
    ln(x) = x.ln();
    log2(x) = x.log2();
    log10(x) = x.log10();

    sin(x) = x.sin();
    cos(x) = x.cos();
    tan(x) = x.tan();
    csc(x) = 1.0 / sin(x);
    sec(x) = 1.0 / cos(x);
    cot(x) = 1.0 / tan(x);
    asin(x) = x.asin();
    acos(x) = x.acos();
    atan(x) = x.atan();
    atan2(y, x) = y.atan2(x);
    acsc(x) = asin(1.0 / x);
    asec(x) = acos(1.0 / x);
    acot(x) = atan(1.0 / x);

    sinh(x) = x.sinh();
    cosh(x) = x.cosh();
    tanh(x) = x.tanh();
    csch(x) = 1.0 / sinh(x);
    sech(x) = 1.0 / cosh(x);
    coth(x) = 1.0 / tanh(x);
    // The standard library's forms of these three overflow early, or lose digits near ±1.
    asinh(x) = if x.abs() > 1e9 { (x.abs().ln() + LN_2).copysign(x) } else { x.asinh() };
    acosh(x) = match x {
        1e9.. => x.ln() + LN_2,
        1.0.. => (x - 1.0 + ((x - 1.0) * (x + 1.0)).sqrt()).ln_1p(),
        _ => f64::NAN,
    };
    atanh(x) = (0.5 * (2.0 * x.abs() / (1.0 - x.abs())).ln_1p()).copysign(x);
    acsch(x) = asinh(1.0 / x);
    asech(x) = ((1.0 - x + ((1.0 - x) * (1.0 + x)).sqrt()) / x).ln_1p();
    acoth(x) = (0.5 * (2.0 / (x.abs() - 1.0)).ln_1p()).copysign(x);

    dtr(x) = x.to_radians();
    rtd(x) = x.to_degrees();
    circle(turns) = turns * TAU;

    abs(x) = x.abs();
    re(x) = x;
    im(_x) = 0.0;
    arg(x) = atan2(0.0, x + 0.0);

    floor(x) = x.floor();
    ceil(x) = x.ceil();
    round(x) = x.round();
    trunc(x) = x.trunc();
    floor_to(x, step) = in_steps(floor, x, step);
    ceil_to(x, step) = in_steps(ceil, x, step);
    round_to(x, step) = in_steps(round, x, step);
    trunc_to(x, step) = in_steps(trunc, x, step);

    // NaN wins, so that it is not lost.
    min(a, b) = if b < a || b.is_nan() { b } else { a };
    max(a, b) = if b > a || b.is_nan() { b } else { a };
    clamp(x, low, high) = if low <= high { min(max(x, low), high) } else { f64::NAN };
    sign(x) = if x == 0.0 { 0.0 } else { x.signum() };
    lerp(a, b, t) = a + (b - a) * t;
    invlerp(a, b, x) = (x - a) / (b - a);
}

/// A square is one multiplication, and so rounds once. Further ones would each round again.
#[inline]
pub(crate) fn pow(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { base.powf(exponent) }
}

/// The `f64` nearest to the quotient of two integers, of which neither is 0.
#[inline]
pub(crate) fn quotient(a: i64, b: i64) -> f64 {
    let (numerator, denominator) = (a.unsigned_abs(), b.unsigned_abs());
    if numerator.max(denominator) <= 1 << f64::MANTISSA_DIGITS {
        return a as f64 / b as f64;
    }
    // This gives at least 64 bits, and the last is set if anything remains. So it rounds once.
    let shift = u128::from(numerator).leading_zeros();
    let (scaled, denominator) = (u128::from(numerator) << shift, u128::from(denominator));
    let marked = (scaled / denominator) | u128::from(scaled % denominator != 0);
    let size = marked as f64 / (1u128 << shift) as f64;
    if (a < 0) == (b < 0) { size } else { -size }
}

pub(crate) fn root(x: f64, degree: f64) -> f64 {
    match degree {
        2.0 => sqrt(x),
        3.0 if x >= 0.0 => cbrt(x),
        _ => whole_if(x.powf(1.0 / degree), |whole| whole.powf(degree) == x),
    }
}

pub(crate) fn log(x: f64, base: f64) -> f64 {
    match base {
        2.0 => log2(x),
        10.0 => log10(x),
        _ => whole_if(ln(x) / ln(base), |whole| base.powf(whole) == x),
    }
}

/// Mends a result that two roundings took just off the integer that is the true answer.
fn whole_if(result: f64, is_answer: impl FnOnce(f64) -> bool) -> f64 {
    let whole = result.round();
    if (result - whole).abs() < 1e-14 * whole.abs() && is_answer(whole) { whole } else { result }
}

/// A step such as 0.01 is no `f64`, but its reciprocal is.
#[inline]
fn in_steps(to_whole: fn(f64) -> f64, x: f64, step: f64) -> f64 {
    let per_unit = 1.0 / step;
    if step == 1.0 {
        to_whole(x)
    } else if step != 0.0 && x.abs() > step.abs() * (1u64 << 54) as f64 {
        // No other `f64` is within a step of `x`, and the count of steps could overflow.
        x
    } else if per_unit != 0.0 && per_unit.fract() == 0.0 {
        to_whole(x * per_unit) / per_unit
    } else {
        to_whole(x / step) * step
    }
}

/// `~==`.
#[inline]
pub(crate) fn near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-6
}
