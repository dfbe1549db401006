//! Estimates of work on balls, in nanoseconds of an optimised build, from precisions in bits.

use super::{Ball, LEAST_PRECISION};
use crate::number::integer;

/// A sum, or a product or a quotient with one limb.
#[inline]
pub fn sum(bits: usize) -> u64 {
    if bits <= LEAST_PRECISION { 12 } else { 40 + bits as u64 / 32 }
}

#[inline]
pub fn product(bits: usize) -> u64 {
    match bits as u64 / 64 {
        ..=3 => 12,
        limbs @ ..400 => 50 + limbs * (limbs + 12) / 3,
        _ => integer::cost::multiply(bits as u64, bits as u64),
    }
}

/// A quotient or a square root.
#[inline]
pub fn quotient(bits: usize) -> u64 {
    3 * product(bits)
}

/// A product of these two, either of which may be far shorter than its precision.
#[inline]
pub fn product_of(a: &Ball, b: &Ball) -> u64 {
    if a.precision().max(b.precision()) <= LEAST_PRECISION {
        return sum(LEAST_PRECISION) + product(LEAST_PRECISION);
    }
    let (a, b) = (a.significant_bits(), b.significant_bits());
    sum(a.max(b)) + product(a.max(b)).min(integer::cost::multiply(a as u64, b as u64))
}
