//! Stirling's series for the logarithm of the gamma function, and the table of its coefficients.

use std::cell::RefCell;
use std::f64::consts::TAU;
use std::rc::Rc;

use dashu_int::UBig;

use crate::error::{Limit, Result};
use crate::limits::{Budget, Limits};
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, Complex, Magnitude, cost, elementary};
use crate::number::integer;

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
    let count = term_count(z, bits);
    let table = coefficients(count + 1, bits, budget)?;
    let leading = (shifted * z.ln(budget)? - z).add_real(&table[0].with_precision(bits));
    let coefficients = &table[1..];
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

/// A table of up to this many takes a few milliseconds, once for a thread, and is not charged.
const FREE_COUNT: usize = 512;

/// The most that one table may hold to be kept, and the most tables.
const KEPT_BYTES: usize = 8 << 20;
const KEPT_TABLES: usize = 4;

/// Tables by their precision, the most recently made last.
type Tables = Vec<(usize, Rc<[Ball]>)>;

thread_local! {
    static TABLES: RefCell<Tables> = const { RefCell::new(Vec::new()) };
}

/// `ln √(2π)`, and then at least `count` of `B(2k) / (2k (2k - 1))`, of at least `bits`. Neither
/// they nor the charge depend on what was asked for before.
fn coefficients(count: usize, bits: usize, budget: &Budget) -> Result<Rc<[Ball]>> {
    let bits = bits.next_multiple_of((bits.next_power_of_two() / 8).max(64));
    let count = count.next_multiple_of(16);
    let bytes = count.saturating_mul(bits + tangent_bits(count) as usize) / 8;
    if bytes > budget.limits.memory_bytes {
        return Err(budget.limits.exceeded(Limit::Memory));
    }
    let is_free = count <= FREE_COUNT && bits <= 4096;
    budget.charge(if is_free { 0 } else { 500 * cost::product(bits) })?;
    let kept = TABLES.with_borrow(|tables| {
        let fits = |(precision, table): &&(_, Rc<[_]>)| *precision == bits && table.len() > count;
        tables.iter().find(fits).map(|(_, table)| Rc::clone(table))
    });
    if let Some(table) = kept {
        if !is_free {
            (1..=count).try_for_each(|k| budget.charge(round_cost(k, count, bits)))?;
        }
        return Ok(table);
    }
    let free = budget.child(Limits::default());
    let table: Rc<[Ball]> = compute(count, bits, if is_free { &free } else { budget })?.into();
    if count * bits / 8 <= KEPT_BYTES {
        TABLES.with_borrow_mut(|tables| {
            tables.retain(|(precision, _)| *precision != bits);
            tables.drain(..(tables.len() + 1).saturating_sub(KEPT_TABLES));
            tables.push((bits, Rc::clone(&table)));
        });
    }
    Ok(table)
}

fn tangent_bits(k: usize) -> u64 {
    2 * k as u64 * u64::from(k.max(2).ilog2())
}

fn round_cost(k: usize, count: usize, bits: usize) -> u64 {
    let each = 2 * integer::cost::linear(tangent_bits(k.midpoint(count)));
    (count - k + 1) as u64 * each + integer::cost::divide((bits + 4 * k) as u64, 2 * k as u64)
}

/// Brent and Harvey's recurrence. Round `k` finishes the `k`th tangent number.
fn compute(count: usize, bits: usize, budget: &Budget) -> Result<Vec<Ball>> {
    let mut tangents = vec![UBig::ONE; count + 1];
    let paid = &budget.child(Limits::default());
    let tau = Constant::Pi.at(bits + 64, paid)?.scaled(1);
    let mut coefficients = vec![elementary::ln(&tau, paid)?.scaled(-1).with_precision(bits)];
    for k in 1..=count {
        budget.charge(round_cost(k, count, bits))?;
        for j in k.max(2)..=count {
            let from_left = &tangents[j - 1] * (j - k);
            if k == 1 {
                tangents[j] = from_left;
            } else {
                tangents[j] *= j - k + 2;
                tangents[j] += from_left;
            }
        }
        let bottom = ((UBig::ONE << (2 * k)) - 1u8) * (2 * k - 1);
        let size = Ball::from_natural(&tangents[k], bits) / Ball::from_natural(&bottom, bits);
        coefficients.push(size.scaled(-2 * k as i64).negated_if(k % 2 == 0));
        tangents[k - 1] = UBig::ZERO;
    }
    Ok(coefficients)
}
