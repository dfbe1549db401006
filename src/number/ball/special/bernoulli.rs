//! The coefficients of Stirling's series, `B(2k) / (2k (2k - 1))`, from the tangent numbers.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::UBig;

use crate::error::{Limit, Result};
use crate::limits::{Budget, Limits};
use crate::number::ball::Ball;
use crate::number::integer::cost;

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

/// At least `count` coefficients, of at least `bits`. Neither they nor the charge depend on what
/// was asked for before.
pub fn stirling_coefficients(count: usize, bits: usize, budget: &Budget) -> Result<Rc<[Ball]>> {
    let bits = bits.next_multiple_of((bits.next_power_of_two() / 8).max(64));
    let count = count.next_multiple_of(16);
    let bytes = count.saturating_mul(bits + tangent_bits(count) as usize) / 8;
    if bytes > budget.limits.memory_bytes {
        return Err(budget.limits.exceeded(Limit::Memory));
    }
    let is_free = count <= FREE_COUNT && bits <= 4096;
    let kept = TABLES.with_borrow(|tables| {
        let fits = |(precision, table): &&(_, Rc<[_]>)| *precision == bits && table.len() >= count;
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
    let each = 2 * cost::linear(tangent_bits(k.midpoint(count)));
    (count - k + 1) as u64 * each + cost::divide((bits + 4 * k) as u64, 2 * k as u64)
}

/// Brent and Harvey's recurrence. Round `k` finishes the `k`th tangent number.
fn compute(count: usize, bits: usize, budget: &Budget) -> Result<Vec<Ball>> {
    let mut tangents = vec![UBig::ONE; count + 1];
    let mut coefficients = Vec::with_capacity(count);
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
