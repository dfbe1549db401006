//! Shrinks two very long integers without changing their gcd, in less than quadratic time and in
//! steps that poll the budget.
//!
//! The leading bits of a pair suggest a matrix that shortens the whole pair. Any matrix of
//! determinant ±1 keeps the gcd, so that a poor suggestion can cost time but never the answer.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::{div_rem, mul};
use crate::error::Result;
use crate::limits::Budget;

type Matrix = [[BigInt; 2]; 2];

/// A number, and the multiples of the first pair that add up to it.
struct Row {
    value: BigInt,
    multiples: [BigInt; 2],
}

/// A pair with the gcd of `a` and `b`, of which the second has at most `bits` bits.
pub fn shrink(a: &BigInt, b: &BigInt, bits: u64, budget: &Budget) -> Result<[BigInt; 2]> {
    // With no multiples to start from, none are carried along.
    let row = |n: &BigInt| Row { value: n.abs(), multiples: Default::default() };
    Ok(reduce([row(a), row(b)], bits, budget)?.map(|row| row.value))
}

fn reduce(mut rows: [Row; 2], bits: u64, budget: &Budget) -> Result<[Row; 2]> {
    rows.sort_by(|a, b| b.value.cmp(&a.value));
    let longest_stride = (rows[0].value.bits() / 4).max(62);
    while rows[1].value.bits() > bits {
        let length = rows[0].value.bits();
        let stride = (length - bits).min(longest_stride).min(length / 2);
        let [a, b] = [0, 1].map(|index| &rows[index].value >> (length - 2 * stride));
        if b.bits() > stride {
            let next = transform(&halving_matrix(a, b, budget)?, &rows, budget)?;
            if next[0].value < rows[0].value {
                rows = next;
                continue;
            }
        }
        let [large, small] = rows;
        let (quotient, value) = div_rem(&large.value, &small.value, budget)?;
        let less = |index: usize| -> Result<BigInt> {
            Ok(&large.multiples[index] - mul(&quotient, &small.multiples[index], budget)?)
        };
        let rest = Row { value, multiples: [less(0)?, less(1)?] };
        rows = [small, rest];
    }
    Ok(rows)
}

/// The matrix that takes `a >= b` to about half their length.
fn halving_matrix(a: BigInt, b: BigInt, budget: &Budget) -> Result<Matrix> {
    let half = a.bits() / 2 + 1;
    if let (Some(mut a), Some(mut b)) = (a.to_i128(), b.to_i128()) {
        budget.charge(2000)?;
        let mut matrix = [[1i128, 0], [0, 1]];
        while b >> half > 0 {
            let quotient = a / b;
            (a, b) = (b, a - quotient * b);
            matrix = [matrix[1], [0, 1].map(|k| matrix[0][k] - quotient * matrix[1][k])];
        }
        return Ok(matrix.map(|row| row.map(BigInt::from)));
    }
    let rows = [(a, [1, 0]), (b, [0, 1])]
        .map(|(value, multiples)| Row { value, multiples: multiples.map(BigInt::from) });
    Ok(reduce(rows, half, budget)?.map(|row| row.multiples))
}

/// The rows that `matrix` makes, with no negative value and the greater first.
fn transform(matrix: &Matrix, [first, second]: &[Row; 2], budget: &Budget) -> Result<[Row; 2]> {
    let row = |[p, q]: &[BigInt; 2]| -> Result<Row> {
        let combine = |a, b| -> Result<BigInt> { Ok(mul(p, a, budget)? + mul(q, b, budget)?) };
        let value = combine(&first.value, &second.value)?;
        let multiple = |k: usize| combine(&first.multiples[k], &second.multiples[k]);
        let multiples = [multiple(0)?, multiple(1)?];
        Ok(match value.is_negative() {
            true => Row { value: -value, multiples: multiples.map(|n| -n) },
            false => Row { value, multiples },
        })
    };
    let mut rows = [row(&matrix[0])?, row(&matrix[1])?];
    rows.sort_by(|a, b| b.value.cmp(&a.value));
    Ok(rows)
}
