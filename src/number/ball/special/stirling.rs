//! Stirling's series for the logarithm of the gamma function.

use std::f64::consts::TAU;

use super::bernoulli::stirling_coefficients;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, Complex, Magnitude, cost};

/// The size from which the series reaches `bits` with a modest number of terms.
pub fn least_argument(bits: usize) -> usize {
    if bits < 4096 { bits / 3 } else { bits }
}

/// The bits that `ln Γ` has before its point, for an argument with this exponent.
pub fn leading_bits(exponent: i64) -> usize {
    let exponent = exponent.max(1);
    exponent as usize + exponent.ilog2() as usize + 2
}

/// `ln Γ(z)`, for a `z` in the right half-plane that is as large as [`least_argument`] says.
///
/// For a real `z` the remainder is at most the first term left out. Off the axis it is at most
/// that times 2 for each term (DLMF 5.11.ii).
pub fn ln_gamma(z: &Complex, budget: &Budget) -> Result<Complex> {
    let bits = z.precision();
    budget.charge(6 * z.product_cost(z))?;
    let shifted = z.add_real(&Ball::from_f64(-0.5, bits));
    let leading = (shifted * z.ln(budget)? - z).add_real(&Constant::LnSqrtTau.at(bits, budget)?);

    let count = term_count(z, bits);
    let coefficients = stirling_coefficients(count + 1, bits, budget)?;
    let reciprocal = Complex::int(1, bits) / z;
    let square = &reciprocal * &reciprocal;
    let shrink = square.upper_bound().scaled((!z.is_real()).into());
    let mut remainder = (coefficients[count].upper_bound() * reciprocal.upper_bound()).scaled(1);
    let mut sum = Complex::int(0, bits);
    for coefficient in coefficients[..count].iter().rev() {
        budget.charge(cost::sum(bits) + square.product_cost(&square))?;
        sum = (sum * &square).add_real(coefficient);
        remainder = remainder * shrink;
    }
    let remainder = if z.re.may_hold_zero() { Magnitude::INFINITE } else { remainder };
    Ok((leading + sum * reciprocal).with_precision(bits).widened(remainder))
}

/// It need only be about right, since the remainder is bounded afterwards.
fn term_count(z: &Complex, bits: usize) -> usize {
    let shrink =
        libm::exp2(-2.0 * z.log2().min(400.0)) / (TAU * TAU) * if z.is_real() { 1.0 } else { 2.0 };
    let (mut count, mut size, mut gained) = (1, 1.0, 0);
    while gained < bits && count < bits {
        size *= (2 * count * (2 * count - 1)) as f64 * shrink;
        while size < 1.0 / 4096.0 {
            (size, gained) = (size * 4096.0, gained + 12);
        }
        count += 1;
    }
    count
}
