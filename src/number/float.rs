//! What each operator and real function means on hardware floats.
//!
//! Every back end and `Formula` call these, and so agree to the bit. Angles are in radians: with
//! degrees, a function is wrapped by `of_degrees` or `rtd`.

macro_rules! unary {
    ($($name:ident($x:ident) = $body:expr;)*) => {
        $(#[inline] pub(crate) fn $name($x: f64) -> f64 { $body })*
    };
}

macro_rules! binary {
    ($($name:ident($a:ident, $b:ident) = $body:expr;)*) => {
        $(#[inline] pub(crate) fn $name($a: f64, $b: f64) -> f64 { $body })*
    };
}

binary! {
    add(a, b) = a + b;
    sub(a, b) = a - b;
    mul(a, b) = a * b;
    div(a, b) = a / b;
    rem(a, b) = a % b;
    atan2(y, x) = y.atan2(x);
    hypot(a, b) = a.hypot(b);
}

unary! {
    abs(x) = x.abs();
    sqrt(x) = x.sqrt();
    cbrt(x) = x.cbrt();
    exp(x) = x.exp();
    ln(x) = x.ln();
    log2(x) = x.log2();
    log10(x) = x.log10();
    sin(x) = x.sin();
    cos(x) = x.cos();
    tan(x) = x.tan();
    floor(x) = x.floor();
    ceil(x) = x.ceil();
    round(x) = x.round();
    trunc(x) = x.trunc();
}

/// The exponents 2, 3 and 4 multiply, which is much faster than `powf`.
#[inline]
pub(crate) fn pow(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 {
        base * base
    } else if exponent == 3.0 {
        base * base * base
    } else if exponent == 4.0 {
        (base * base) * (base * base)
    } else {
        base.powf(exponent)
    }
}

/// `~==`.
#[inline]
pub(crate) fn near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-6
}

/// The fewest digit values that read back as the finite `|x|`, and the first one's power of ten.
pub(super) fn shortest_digits(x: f64) -> (Vec<u8>, i64) {
    let text = format!("{:e}", x.abs());
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let values = digits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0');
    (values.collect(), exponent.parse().unwrap_or(0))
}
