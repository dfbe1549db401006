//! The eigenvalues of a real matrix of hardware floats, by Francis's double-shift QR algorithm.

use std::ops::Range;

use super::Rows;
use crate::error::Result;
use crate::limits::Budget;

/// Steps without a deflation before it gives up, and between two shifts that break a cycle.
const MOST_STEPS: usize = 300;
const STEPS_PER_ODD_SHIFT: usize = 10;

/// Each as its real and its imaginary part, unless the iteration does not converge.
pub(super) fn eigenvalues(mut a: Rows<f64>, budget: &Budget) -> Result<Option<Vec<(f64, f64)>>> {
    let size = a.len();
    let is_symmetric = (0..size).all(|row| (0..row).all(|column| a[row][column] == a[column][row]));
    balance(&mut a, budget)?;
    // A power of two, so that no product overflows and no digit changes.
    let largest = a.iter().flatten().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
    let scale = largest.log2().floor().exp2();
    a.iter_mut().flatten().for_each(|x| *x /= scale);
    for column in 0..size.saturating_sub(2) {
        let below: Vec<f64> = a[column + 1..].iter().map(|row| row[column]).collect();
        reflect(&mut a, below, column + 1, column..size, 0..size, budget)?;
        a[column + 2..].iter_mut().for_each(|row| row[column] = 0.0);
    }
    let (mut found, mut end, mut steps) = (Vec::new(), size, 0);
    while end > 0 {
        let is_split = |&row: &usize| {
            let beside = a[row - 1][row - 1].abs() + a[row][row].abs();
            a[row][row - 1].abs()
                <= f64::EPSILON * if steps > 30 || beside == 0.0 { 1.0 } else { beside }
        };
        let start = (1..end).rev().find(is_split).unwrap_or(0);
        match end - start {
            1 => found.push((a[start][start], 0.0)),
            2 => found.extend(of_two_by_two(&a, start)),
            _ if steps == MOST_STEPS => return Ok(None),
            _ => {
                steps += 1;
                step(&mut a, start..end, steps % STEPS_PER_ODD_SHIFT == 0, budget)?;
                continue;
            }
        }
        (end, steps) = (start, 0);
    }
    Ok(Some(
        found
            .into_iter()
            .map(|(re, im)| (re * scale, if is_symmetric { 0.0 } else { im * scale }))
            .collect(),
    ))
}

/// Scales each row against its column, which changes no eigenvalue and lessens their errors.
fn balance(a: &mut [Vec<f64>], budget: &Budget) -> Result<()> {
    let size = a.len();
    for _ in 0..MOST_STEPS {
        budget.charge((4 * size * size) as u64)?;
        let mut is_changed = false;
        (0..size).for_each(|at| is_changed |= balance_one(a, at));
        if !is_changed {
            break;
        }
    }
    Ok(())
}

/// Whether it was worth a change.
fn balance_one(a: &mut [Vec<f64>], at: usize) -> bool {
    let others = (0..a.len()).filter(|&other| other != at);
    let row: f64 = others.clone().map(|k| a[at][k].abs()).sum();
    let column: f64 = others.clone().map(|k| a[k][at].abs()).sum();
    let factor = ((row.log2() - column.log2()) / 2.0).round().exp2();
    let helps = factor.is_normal() && column * factor + row / factor < 0.95 * (column + row);
    if helps {
        others.for_each(|k| (a[at][k], a[k][at]) = (a[at][k] / factor, a[k][at] * factor));
    }
    helps
}

/// Makes a bulge at the top of the `block` from two shifts, and chases it out at the bottom.
fn step(a: &mut Rows<f64>, block: Range<usize>, is_odd: bool, budget: &Budget) -> Result<()> {
    let (top, last) = (block.start, block.end - 1);
    let [(first, im), (second, _)] = match is_odd {
        false => of_two_by_two(a, last - 1),
        true => {
            let nudge = a[last][last - 1].abs() + a[last - 1][last - 2].abs();
            [(a[last][last] + 0.75 * nudge, 0.66 * nudge); 2]
        }
    };
    // The first column of (A - first)(A - second).
    let mut bulge = vec![
        (a[top][top] - first) * (a[top][top] - second)
            + im * im
            + a[top][top + 1] * a[top + 1][top],
        a[top + 1][top] * ((a[top][top] - first) + (a[top + 1][top + 1] - second)),
        a[top + 1][top] * a[top + 2][top + 1],
    ];
    for row in top..last {
        let (left, below) = (row.saturating_sub(1).max(top), (row + 4).min(block.end));
        reflect(a, bulge, row, left..block.end, top..below, budget)?;
        if row > top {
            a[row + 1..(row + 3).min(block.end)].iter_mut().for_each(|row| row[left] = 0.0);
        }
        bulge = a[row + 1..below].iter().map(|entries| entries[row]).collect();
    }
    Ok(())
}

/// Applies to both sides of `a` the Householder reflection that leaves `x` only its first entry.
/// `x` stands for the rows from `at` on. Only these `columns` and `rows` can change.
fn reflect(
    a: &mut Rows<f64>,
    mut x: Vec<f64>,
    at: usize,
    columns: Range<usize>,
    rows: Range<usize>,
    budget: &Budget,
) -> Result<()> {
    budget.charge((100 + 2 * x.len() * (columns.len() + rows.len())) as u64)?;
    let length = x.iter().copied().fold(0.0, f64::hypot).copysign(x[0]);
    if length == 0.0 {
        return Ok(());
    }
    x.iter_mut().for_each(|entry| *entry /= length);
    x[0] += 1.0;
    let mut sums = vec![0.0; columns.len()];
    for (row, weight) in a[at..].iter().zip(&x) {
        sums.iter_mut().zip(&row[columns.clone()]).for_each(|(sum, entry)| *sum += weight * entry);
    }
    for (row, weight) in a[at..].iter_mut().zip(&x) {
        let weight = weight / x[0];
        row[columns.clone()].iter_mut().zip(&sums).for_each(|(entry, sum)| *entry -= weight * sum);
    }
    for row in &mut a[rows] {
        let sum =
            row[at..].iter().zip(&x).map(|(entry, weight)| entry * weight).sum::<f64>() / x[0];
        row[at..].iter_mut().zip(&x).for_each(|(entry, weight)| *entry -= sum * weight);
    }
    Ok(())
}

fn of_two_by_two(a: &Rows<f64>, at: usize) -> [(f64, f64); 2] {
    let (half_gap, cross, corner) =
        ((a[at][at] - a[at + 1][at + 1]) / 2.0, a[at][at + 1] * a[at + 1][at], a[at + 1][at + 1]);
    match half_gap * half_gap + cross {
        square @ ..0.0 => [-1.0, 1.0].map(|sign| (corner + half_gap, sign * (-square).sqrt())),
        square => match half_gap + square.sqrt().copysign(half_gap) {
            0.0 => [(corner, 0.0); 2],
            far => [(corner + far, 0.0), (corner - cross / far, 0.0)],
        },
    }
}
