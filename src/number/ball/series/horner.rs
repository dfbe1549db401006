//! Short sums, by Horner's rule on coefficients that are worked out when the crate is compiled.

use super::{BIT, Series};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::{Ball, Magnitude, limbs};

const TERMS: usize = 48;

/// The most limbs that a sum here has.
const LENGTH: usize = 5;

struct Coefficients {
    /// In fixed point, cut towards zero. The first, which is 1, is not held.
    values: [[u64; LENGTH]; TERMS],
    /// At most `-log2` of each, in units of `BIT`.
    sizes: [i64; TERMS],
}

static COEFFICIENTS: [Coefficients; 5] = [
    coefficients(Series::Exp),
    coefficients(Series::Sin),
    coefficients(Series::Cos),
    coefficients(Series::Log),
    coefficients(Series::Atan),
];

/// Each comes from the one before, with a guard limb below and a whole limb above.
const fn coefficients(series: Series) -> Coefficients {
    let mut table = Coefficients { values: [[0; LENGTH]; TERMS], sizes: [0; TERMS] };
    let (mut value, mut k) = ([0u64; LENGTH + 2], 1);
    value[LENGTH + 1] = 1;
    while k < TERMS {
        let (numerator, denominator) = series.ratio(k as u64);
        let (mut index, mut carried) = (0, 0u128);
        while index < value.len() {
            carried = value[index] as u128 * numerator as u128 + (carried >> 64);
            value[index] = carried as u64;
            index += 1;
        }
        carried = 0;
        while index > 0 {
            index -= 1;
            carried = carried << 64 | value[index] as u128;
            value[index] = (carried / denominator as u128) as u64;
            carried %= denominator as u128;
            if 1 <= index && index <= LENGTH {
                table.values[k][index - 1] = value[index];
            }
        }
        table.sizes[k] = table.sizes[k - 1] + series.decay(k as u64);
        k += 1;
    }
    table
}

/// The sum at an `x` of `N` limbs, whose size is at most `2^(-shrink / BIT)`. `None` if that takes
/// too many terms.
///
/// A step is off by at most `N + 3` units of the last place, and shrinks the error before it to
/// 5/8. With the terms left out, the sum is within 32 units.
#[inline(never)]
pub fn sum<const N: usize, const WIDER: usize>(
    series: Series,
    x: &Ball,
    shrink: i64,
    budget: &Budget,
) -> Result<Option<Ball>> {
    let table = &COEFFICIENTS[series as usize];
    let is_negligible = |k: &usize| *k as i64 * shrink + table.sizes[*k] >= 64 * N as i64 * BIT;
    let Some(terms) = (1..TERMS).find(is_negligible) else { return Ok(None) };
    budget.charge((terms * N * N) as u64 / 2)?;
    let (mut argument, mut sum, mut product) = ([0; N], [0; N], [0; WIDER]);
    limbs::align(&mut argument, x.limbs(), x.exponent.unsigned_abs());
    for coefficient in table.values[1..terms].iter().rev() {
        sum.copy_from_slice(&coefficient[LENGTH - N..]);
        if !x.is_negative {
            limbs::add(&mut sum, &product[1..]);
        } else if limbs::sub(&mut sum, &product[1..]) {
            // The true sum is positive, so zero is nearer to it.
            sum = [0; N];
        }
        limbs::mul_columns(&mut product, &sum, &argument);
    }
    let mut total = [0; WIDER];
    total[N] = 1;
    if x.is_negative {
        limbs::sub(&mut total, &product[1..])
    } else {
        limbs::add(&mut total, &product[1..])
    };
    let radius = Magnitude::power_of_two(5 - 64 * N as i64) + x.radius;
    Ok(Some(Ball::from_limbs(false, &mut total, 64, radius, false, N as u32)))
}
