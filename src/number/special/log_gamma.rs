//! Stirling's series for the logarithm of the gamma function.

use std::f64::consts::TAU;

use super::bernoulli::stirling_coefficients;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::constants::real_pi;
use crate::number::pair::Pair;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Num, integer, kernel};

/// The size from which the series reaches `bits` with a modest number of terms.
pub fn least_argument(bits: usize) -> usize {
    if bits < 4096 { bits / 3 } else { bits }
}

/// The bits that `ln Γ` has before its point, for an argument of this magnitude.
pub fn leading_bits(magnitude: i64) -> usize {
    let magnitude = magnitude.max(1);
    magnitude as usize + magnitude.ilog2() as usize + 2
}

/// `ln Γ(z)` to `bits` after the point, as far as the precision of `z` goes. `z` is in the right
/// half-plane, and as large as [`least_argument`] says.
pub fn stirling(z: &Pair, bits: usize, budget: &Budget) -> Result<Pair> {
    let precision = z.precision();
    let half = real::int(1, precision).scaled(-1);
    let ln_tau = kernel::ln(&real_pi(bits + 8, budget)?.scaled(1), budget)?;
    budget.charge(6 * z.product_cost(z))?;
    let leading = (&(&z.plus(&-half) * &z.ln(budget)?) - z).plus(&ln_tau.scaled(-1));

    let count = term_count(z, bits);
    let coefficients = stirling_coefficients(count, bits, budget)?;
    let reciprocal = &Pair::int(1, bits + 8) / &z.rounded(bits + 8);
    let square = &reciprocal * &reciprocal;
    let mut sum = Pair::int(0, bits + 8);
    for coefficient in coefficients[..count].iter().rev() {
        budget.charge(sum.product_cost(&square))?;
        sum = (&sum * &square).plus(&coefficient.rounded(bits + 8));
    }
    Ok(&leading + &(&sum * &reciprocal))
}

/// Off the real axis the remainder may pass the first term left out, by up to 2 for each term.
fn term_count(z: &Pair, bits: usize) -> usize {
    let shrink = 2.0 * (z.rough_log2() + TAU.log2()) - if z.is_real() { 0.0 } else { 1.0 };
    let (mut count, mut size) = (1, 0.0);
    while size > -(bits as f64) && count < bits {
        size += ((2 * count * (2 * count - 1)) as f64).log2() - shrink;
        count += 1;
    }
    count
}

/// `ln n!` to `bits` after the point, for an integer that is not negative.
pub fn ln_factorial(n: &Num, bits: usize, budget: &Budget) -> Result<Real> {
    let precision = bits + leading_bits(n.magnitude());
    match *n {
        Num::Int(n) if n as usize <= bits => {
            let product = Num::from(integer::product(1, n.max(1) as u64, budget)?);
            kernel::ln(&product.to_real(precision, budget)?, budget)
        }
        _ => Ok(stirling(&(n.to_real(precision, budget)? + 1u8).into(), bits, budget)?.re),
    }
}
