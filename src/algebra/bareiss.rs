//! Bareiss's elimination: every entry stays an integer, and no larger than a minor.

use super::integers::{dot, exact_quotient};
use super::{Rows, Work};
use crate::error::Result;
use crate::number::Num;

/// Integers in echelon form.
pub(super) struct Echelon {
    rows: Rows,
    pub rank: usize,
    is_odd: bool,
}

impl Echelon {
    /// Looks for pivots in the first `width` columns. Any others are right sides.
    pub fn of(mut rows: Rows, width: usize, work: &Work) -> Result<Echelon> {
        let cx = work.cx;
        let (mut rank, mut is_odd, mut previous) = (0, false, Num::Int(1));
        for column in 0..width {
            cx.budget.charge(rows.len() as u64)?;
            let Some(found) = rows[rank..].iter().position(|row| !row[column].is_zero()) else {
                continue;
            };
            rows.swap(rank, rank + found);
            is_odd ^= found > 0;
            let (above, below) = rows.split_at_mut(rank + 1);
            let (pivot, pivot_row) = (&above[rank][column], &above[rank][column + 1..]);
            let mut held = 0;
            for row in below {
                cx.budget.charge(30 * pivot_row.len() as u64)?;
                let lead = std::mem::replace(&mut row[column], Num::Int(0));
                for (entry, over) in row[column + 1..].iter_mut().zip(pivot_row) {
                    let minor = entry.mul(pivot, cx)?.sub(&lead.mul(over, cx)?, cx)?;
                    *entry = exact_quotient(&minor, &previous, cx)?;
                    held += entry.heap_bytes();
                }
                (work.allow)(3 * held)?;
            }
            (previous, rank) = (pivot.clone(), rank + 1);
        }
        Ok(Echelon { rows, rank, is_odd })
    }

    /// For a square system: its determinant, and unless that is 0, each solution times it.
    pub fn solve(&self, work: &Work) -> Result<(Num, Rows)> {
        let (size, cx) = (self.rows.len(), work.cx);
        if self.rank < size {
            return Ok((Num::Int(0), Vec::new()));
        }
        let last = &self.rows[size - 1][size - 1];
        let determinant = if self.is_odd { last.neg(cx)? } else { last.clone() };
        let (mut solutions, mut held) = (Vec::new(), 0);
        for right in size..self.rows[0].len() {
            let mut x = vec![Num::Int(0); size];
            for (at, row) in self.rows.iter().enumerate().rev() {
                let known = dot(&row[at + 1..size], &x[at + 1..], cx)?;
                x[at] = exact_quotient(
                    &determinant.mul(&row[right], cx)?.sub(&known, cx)?,
                    &row[at],
                    cx,
                )?;
                held += x[at].heap_bytes();
            }
            (work.allow)(3 * held)?;
            solutions.push(x);
        }
        Ok((determinant, solutions))
    }
}
