//! The eigenvalues of a real symmetric matrix: Givens rotations make it tridiagonal, and the QR
//! algorithm makes it diagonal.
//!
//! Each rotation is exact, and is applied in balls. Their radii are then taken off the entries and
//! added to one sum. By Weyl's inequality no eigenvalue has moved further than that sum, so errors
//! add up and never multiply, and repeated eigenvalues need no care.

use std::ops::Range;

use super::{Ball, Magnitude, cost};
use crate::error::{Limit, Result};
use crate::limits::Budget;

/// A few steps find an eigenvalue. After this many, what is left counts as error.
const MOST_STEPS: usize = 100;

/// Balls of one radius for the eigenvalues in rising order. `entries` has the rows in turn.
pub fn eigenvalues(entries: &[Ball], bits: usize, budget: &Budget) -> Result<Vec<Ball>> {
    if entries.len().saturating_mul(bits / 8) > budget.limits.memory_bytes / 4 {
        return Err(budget.limits.exceeded(Limit::Memory));
    }
    budget.charge(4 * entries.len() as u64 * cost::sum(bits))?;
    let size = entries.len().isqrt();
    let row = |row: usize| entries[row * size..][..=row].iter().map(Ball::midpoint).collect();
    let mut matrix = Similar { lower: (0..size).map(row).collect(), error: Magnitude::ZERO };
    // Twice the distance, which by Kahan's bound holds even if the entries only tie with symmetry.
    for (at, entry) in entries.iter().enumerate() {
        let distance = (entry - &*matrix.entry(at / size, at % size)).upper_bound();
        matrix.error = matrix.error + distance.scaled(1);
    }
    for column in 0..size {
        for row in (column + 2..size).rev() {
            matrix.eliminate(row, column, size, budget)?;
        }
    }
    let largest = entries.iter().map(Ball::midpoint_bound).fold(Magnitude::ZERO, Ord::max);
    let negligible = largest.scaled(4 - bits as i64);
    for last in (1..size).rev() {
        for _ in 0..MOST_STEPS {
            let is_split = |&row: &usize| matrix.lower[row][row - 1].midpoint_bound() <= negligible;
            let first = (1..=last).rev().find(is_split).unwrap_or(0);
            if first == last {
                break;
            } else if first > 0 {
                matrix.discard(first, first - 1);
            }
            matrix.step(first, last, budget)?;
        }
        matrix.discard(last, last - 1);
    }
    let mut diagonal: Vec<Ball> = matrix.lower.iter_mut().filter_map(Vec::pop).collect();
    diagonal.sort_by(Ball::compare_midpoints);
    Ok(diagonal.into_iter().map(|value| value.widened(matrix.error)).collect())
}

/// A symmetric matrix of points, whose eigenvalues are within `error` of those that are wanted.
struct Similar {
    lower: Vec<Vec<Ball>>,
    error: Magnitude,
}

impl Similar {
    fn entry(&mut self, row: usize, column: usize) -> &mut Ball {
        &mut self.lower[row.max(column)][row.min(column)]
    }

    fn set(&mut self, row: usize, column: usize, value: Ball) {
        self.error = self.error + value.radius();
        *self.entry(row, column) = value.midpoint();
    }

    fn discard(&mut self, row: usize, column: usize) {
        let entry = &self.lower[row][column];
        self.set(row, column, Ball::around_zero(entry.upper_bound(), entry.precision()));
    }

    /// One implicit QR step on a tridiagonal block, with Wilkinson's shift.
    fn step(&mut self, first: usize, last: usize, budget: &Budget) -> Result<()> {
        let a = &self.lower;
        let half_gap = (&a[last - 1][last - 1] - &a[last][last]).scaled(-1);
        let cross = a[last][last - 1].square();
        let root = (half_gap.square() + &cross).sqrt().negated_if(half_gap.is_negative());
        let shift = &a[last][last] - cross / (half_gap + root);
        let direction = [(&a[first][first] - shift).midpoint(), a[first + 1][first].clone()];
        self.rotate(first + 1, direction, first..(first + 3).min(last + 1), budget)?;
        (first + 2..=last)
            .try_for_each(|row| self.eliminate(row, row - 2, (row + 2).min(last + 1), budget))
    }

    /// Turns an entry into the one above it. Both rows are zero before `column`, and from `end` on.
    fn eliminate(&mut self, row: usize, column: usize, end: usize, budget: &Budget) -> Result<()> {
        if !self.lower[row][column].is_zero() {
            let direction = [row - 1, row].map(|row| self.lower[row][column].clone());
            self.rotate(row, direction, column..end, budget)?;
            self.discard(row, column);
        }
        Ok(())
    }

    /// Rotates `row` with the one above it, and their columns alike, so that `[x, y]` would become
    /// `[length, 0]`. The two rows are zero outside `columns`.
    fn rotate(
        &mut self,
        row: usize,
        [x, y]: [Ball; 2],
        columns: Range<usize>,
        budget: &Budget,
    ) -> Result<()> {
        let (above, bits) = (row - 1, y.precision());
        budget.charge((4 * columns.len() as u64 + 16) * (cost::product(bits) + cost::sum(bits)))?;
        let length = (x.square() + y.square()).sqrt();
        let (cos, sin) = (x / &length, y / &length);
        let turn = |x: &Ball, y: &Ball| (&cos * x + &sin * y, &cos * y - &sin * x);
        for column in columns.filter(|&column| column != above && column != row) {
            let at = |row: usize| &self.lower[row.max(column)][row.min(column)];
            let (upper, lower) = turn(at(above), at(row));
            self.set(above, column, upper);
            self.set(row, column, lower);
        }
        let a = &self.lower;
        let (left, right) =
            (turn(&a[above][above], &a[row][above]), turn(&a[row][above], &a[row][row]));
        let (corner, beside) = turn(&left.0, &right.0);
        self.set(above, above, corner);
        self.set(row, above, beside);
        self.set(row, row, &cos * right.1 - &sin * left.1);
        Ok(())
    }
}
