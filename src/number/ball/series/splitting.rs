//! Long sums, by Smith's rectangular splitting.
//!
//! The first `m` powers of `x` are made once, each term then costs one product with a single limb,
//! and only every `m`th costs a full product. Denominators are gathered in one limb, and divided
//! out when that is full.

use super::{BIT, Series};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::{Ball, Magnitude, cost, limbs};

/// The most powers that a sum on the stack keeps.
const STACK_POWERS: usize = 8;

/// The sum at an `x` whose size is at most `2^(-shrink / BIT)`.
///
/// With `n` limbs, a truncated product is short by at most `n` units of the last place, and so each
/// power by at most `3 (n + 1)`. From one group of `m` terms to the next, an error is at least
/// halved. The sum is therefore within `8 (m + 2) (n + 1)` units, the terms left out included.
pub fn sum(series: Series, x: &Ball, shrink: i64, budget: &Budget) -> Result<Ball> {
    let (mut terms, mut size) = (0, 0);
    while size < x.precision() as i64 * BIT {
        terms += 1;
        size += shrink + series.decay(terms);
    }
    let (sum, group) = (Sum { series, x, terms, shrink, size }, terms.isqrt() as usize);
    // These are the lengths of a first refinement, and of 100 and 150 digits.
    match x.length {
        6 => sum.on_stack::<6, 7>(group, budget),
        7 => sum.on_stack::<7, 8>(group, budget),
        9 => sum.on_stack::<9, 10>(group, budget),
        _ => sum.on_heap(group, budget),
    }
}

/// A truncated product. A long sum pays for it, and for the `group` of terms that go with it.
#[inline(always)]
fn multiply(
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    group: usize,
    budget: Option<&Budget>,
) -> Result<()> {
    match budget {
        Some(budget) => {
            budget.charge(cost::product(64 * a.len()) + 2 * (group * a.len()) as u64)?;
            limbs::mul_high(out, a, b);
        }
        None => limbs::mul_columns(out, a, b),
    }
    Ok(())
}

struct Sum<'a> {
    series: Series,
    x: &'a Ball,
    /// The index of the first term that is left out.
    terms: u64,
    /// `-log2 |x|`, and that of the first term left out, in units of `BIT`.
    shrink: i64,
    size: i64,
}

impl Sum<'_> {
    #[inline(never)]
    fn on_stack<const N: usize, const WIDER: usize>(
        &self,
        group: usize,
        budget: &Budget,
    ) -> Result<Ball> {
        let group = group.min(STACK_POWERS);
        budget.charge((2 * group as u64 + self.terms / 2) * (N * N) as u64 / 2)?;
        let mut powers = [[0; N]; STACK_POWERS];
        self.evaluate(&mut [0; WIDER], &mut [0; WIDER], powers.as_flattened_mut(), group, None)
    }

    #[inline(never)]
    fn on_heap(&self, group: usize, budget: &Budget) -> Result<Ball> {
        let length = self.x.length as usize;
        // The powers may take a sixteenth of the memory limit.
        let group = group.min(budget.limits.memory_bytes / (128 * length)).max(1);
        let mut room = vec![0; (group + 2) * length + 2];
        let (sum, rest) = room.split_at_mut(length + 1);
        let (product, powers) = rest.split_at_mut(length + 1);
        self.evaluate(sum, product, powers, group, Some(budget))
    }

    /// Horner's rule from the last term. `sum` is `denominator` times the sum so far, with a limb
    /// before the point. A long sum is given the `budget`: it pays as it goes, and leaves out the
    /// limbs that small terms do not need.
    #[inline(always)]
    fn evaluate(
        &self,
        sum: &mut [u64],
        product: &mut [u64],
        powers: &mut [u64],
        group: usize,
        budget: Option<&Budget>,
    ) -> Result<Ball> {
        let (x, length) = (self.x, sum.len() - 1);
        limbs::align(&mut powers[..length], x.limbs(), x.exponent.unsigned_abs());
        for power in 2..=group {
            let of = |power: usize| &powers[(power - 1) * length..][..length];
            multiply(product, of(power / 2), of(power.div_ceil(2)), group, budget)?;
            powers[(power - 1) * length..][..length].copy_from_slice(&product[1..]);
        }

        let (mut denominator, mut size, mut k) = (1u64, self.size, self.terms);
        let mut count = (self.terms as usize - 1) % group + 1;
        while k > 0 {
            let mut skip = 0;
            if budget.is_some() {
                size -= (k + 1 - count as u64..=k)
                    .map(|k| self.shrink + self.series.decay(k))
                    .sum::<i64>();
                skip = ((size / BIT - 32).max(0) as usize / 64).min(length - 1);
            }
            let (sum, product, width) = (&mut sum[skip..], &mut product[skip..], length - skip);
            let power_of = |power: usize| &powers[(power - 1) * length + skip..][..width];
            if k < self.terms {
                multiply(product, &sum[..width], power_of(group), group, budget)?;
                let whole = sum[width];
                sum[..width].copy_from_slice(&product[1..]);
                sum[width] = limbs::add_mul(&mut sum[..width], power_of(group), whole);
            }
            for power in (0..count).rev() {
                let (numerator, factor) = self.series.ratio(k);
                k -= 1;
                if denominator.checked_mul(factor).is_none_or(|product| product >= 1 << 61) {
                    limbs::div_limb(sum, denominator);
                    denominator = 1;
                }
                denominator *= factor;
                if numerator > 1 {
                    limbs::mul_limb(sum, numerator);
                }
                if x.is_negative {
                    limbs::negate(sum);
                }
                let carry = match power {
                    0 => denominator,
                    _ => limbs::add_mul(&mut sum[..width], power_of(power), denominator),
                };
                sum[width] = sum[width].wrapping_add(carry);
                // The true sum is positive, so zero is nearer to it than a negative one is.
                if (sum[width] as i64) < 0 {
                    sum.fill(0);
                }
            }
            count = group;
        }
        limbs::div_limb(sum, denominator);
        let units = Magnitude::from_f64((8 * (group + 2) * (length + 1)) as f64);
        let radius = units.scaled(-(x.precision() as i64)) + x.radius;
        Ok(Ball::from_limbs(false, sum, 64, radius, false, x.length))
    }
}
