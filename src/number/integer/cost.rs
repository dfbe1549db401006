//! Estimates of work for the budget, in nanoseconds of an optimised build, from sizes in bits.

/// A call and an allocation.
const OVERHEAD: u64 = 40;

fn words(bits: u64) -> u64 {
    bits / 64 + 1
}

/// One pass over a number: a copy, a sum, a shift.
pub fn linear(bits: u64) -> u64 {
    OVERHEAD + words(bits)
}

pub fn multiply(a: u64, b: u64) -> u64 {
    let (short, long) = (words(a.min(b)), words(a.max(b)));
    // Schoolbook, then Toom-Cook, then a transform.
    let per_word = match short {
        ..=64 => short + 1,
        _ => (9 * short.isqrt()).min(36 * u64::from(short.ilog2())),
    };
    long.saturating_mul(per_word).saturating_add(OVERHEAD)
}

pub fn divide(dividend: u64, divisor: u64) -> u64 {
    multiply(dividend.saturating_sub(divisor), divisor).saturating_mul(3)
}

/// Lehmer's algorithm, after one division has made the sizes alike.
pub fn gcd(a: u64, b: u64) -> u64 {
    let short = words(a.min(b));
    divide(a.max(b), a.min(b)).saturating_add(short.saturating_mul(300 + 3 * short))
}
