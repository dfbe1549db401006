//! What hardware floats need because nothing tracks their rounding errors.

use super::lu::Lu;
use super::scalar::Scalar;
use super::{Rows, transposed};
use crate::error::{Result, Warning, WarningKind};
use crate::number::{Context, Num};

/// A condition number that leaves a solution fewer than about two digits.
const WORST_CONDITION: f64 = 1e14;

fn greatest(sizes: impl Iterator<Item = f64>) -> f64 {
    sizes.fold(0.0, f64::max)
}

/// The factors that bring each row, and then each column, to a greatest entry of 1. Without them,
/// a mere choice of units would look like singularity.
fn scales<T: Scalar>(rows: &[Vec<T>]) -> (Vec<f64>, Vec<f64>) {
    let or_one = |size: f64| if size == 0.0 { 1.0 } else { size };
    let of_rows: Vec<f64> =
        rows.iter().map(|row| or_one(greatest(row.iter().map(T::rough_abs)))).collect();
    let of_column = |column: usize| {
        or_one(greatest(
            rows.iter().zip(&of_rows).map(|(row, scale)| row[column].rough_abs() / scale),
        ))
    };
    let of_columns = (0..rows[0].len()).map(of_column).collect();
    (of_rows, of_columns)
}

/// Warns if rounding may be all that keeps the matrix from being singular. The condition number
/// is estimated from the solutions for a few right sides.
pub(super) fn check_condition<T: Scalar>(rows: &[Vec<T>], lu: &Lu<T>, cx: &Context) -> Result<()> {
    let (of_rows, of_columns) = scales(rows);
    let mut condition = 0.0;
    for frequency in [0.0, std::f64::consts::PI, 1.0, 2.4] {
        let entry = |(row, scale): (usize, &f64)| {
            T::of(&Num::Float(scale * (frequency * row as f64).cos()))
        };
        let x = lu.solve(&of_rows.iter().enumerate().map(entry).collect::<Vec<_>>(), cx)?;
        condition = greatest(x.iter().zip(&of_columns).map(|(x, scale)| x.rough_abs() * scale))
            .max(condition);
    }
    if condition > WORST_CONDITION {
        let message = "the matrix is singular to the precision of hardware floats";
        cx.budget.warn(|| {
            Warning::new(WarningKind::NotProved, message).with_help(
                "the result may have no right digit; without `--float` it is exact or proved",
            )
        });
    }
    Ok(())
}

/// By complete pivoting, which leaves rounding error for last.
pub(super) fn rank<T: Scalar>(rows: &[Vec<T>], cx: &Context) -> Result<usize> {
    let (height, width) = (rows.len(), rows[0].len());
    let (of_rows, _) = scales(rows);
    let mut rest = Rows::new();
    for (row, scale) in rows.iter().zip(of_rows) {
        let scale = T::of(&Num::Float(scale));
        rest.push(row.iter().map(|entry| entry.over(&scale, cx)).collect::<Result<_>>()?);
    }
    let tolerance = 8.0 * height.max(width) as f64 * f64::EPSILON;
    for rank in 0..height.min(width) {
        cx.budget.charge((4 * rest.len() * rest[0].len()) as u64)?;
        let mut pivot = (tolerance, None);
        for (row, entries) in rest.iter().enumerate() {
            for (column, size) in entries.iter().map(T::rough_abs).enumerate() {
                if size > pivot.0 {
                    pivot = (size, Some((row, column)));
                }
            }
        }
        let Some((row, column)) = pivot.1 else { return Ok(rank) };
        let mut pivot_row = rest.swap_remove(row);
        let pivot = pivot_row.swap_remove(column);
        for row in &mut rest {
            let multiplier = row.swap_remove(column).over(&pivot, cx)?;
            subtract_multiple(row, &multiplier, &pivot_row, cx)?;
        }
    }
    Ok(height.min(width))
}

/// Least squares by modified Gram–Schmidt, since the normal equations would lose twice the digits.
/// It gives a solution for each column of `right`, unless the columns of `rows` are dependent.
pub(super) fn least_squares<T: Scalar>(
    rows: &[Vec<T>],
    right: &[Vec<T>],
    cx: &Context,
) -> Result<Option<Rows<T>>> {
    let (mut columns, width) = ([transposed(rows), transposed(right)].concat(), rows[0].len());
    let sizes: Vec<f64> =
        columns.iter().map(|column| greatest(column.iter().map(T::rough_abs))).collect();
    // For each column, how much of each earlier one was taken out of it.
    let mut shares: Rows<T> = vec![Vec::new(); columns.len()];
    for done in 0..width {
        let (unit, later) = columns[done..].split_first_mut().expect("it is one of the columns");
        let size = greatest(unit.iter().map(T::rough_abs));
        if size <= sizes[done] * 8.0 * width as f64 * f64::EPSILON {
            return Ok(None);
        }
        // Scaled, so that no square overflows.
        let scale = T::of(&Num::Float(size));
        let dual = unit
            .iter()
            .map(|entry| entry.conjugate(cx)?.over(&scale, cx))
            .collect::<Result<Vec<_>>>()?;
        let norm = T::dot(&dual, unit, cx)?;
        for (column, shares) in later.iter_mut().zip(&mut shares[done + 1..]) {
            let share = T::dot(&dual, column, cx)?.over(&norm, cx)?;
            subtract_multiple(column, &share, unit, cx)?;
            shares.push(share);
        }
    }
    let mut solutions = shares.split_off(width);
    for x in &mut solutions {
        for (column, shares) in shares.iter().enumerate().rev() {
            let known = x[column].clone();
            subtract_multiple(x, &known, shares, cx)?;
        }
    }
    Ok(Some(solutions))
}

fn subtract_multiple<T: Scalar>(from: &mut [T], factor: &T, of: &[T], cx: &Context) -> Result<()> {
    cx.budget.charge(of.len() as u64)?;
    for (entry, other) in from.iter_mut().zip(of) {
        *entry = entry.minus(&factor.times(other, cx)?, cx)?;
    }
    Ok(())
}
