//! LU decomposition with partial pivoting, in Crout's order: each entry is one dot product.

use super::Rows;
use super::scalar::Scalar;
use crate::error::Result;
use crate::number::{Context, Num};

pub(super) struct Lu<T> {
    /// For each row, its multipliers: the entries left of the diagonal of ones.
    lower: Rows<T>,
    /// For each pivot, its row from the pivot on.
    upper: Rows<T>,
    /// The row of the matrix that each row here is.
    order: Vec<usize>,
    is_odd: bool,
}

impl<T: Scalar> Lu<T> {
    /// A column with no pivot is passed over, so any matrix will do.
    pub fn of(rows: &[Vec<T>], cx: &Context) -> Result<Lu<T>> {
        let height = rows.len();
        let order = (0..height).collect();
        let mut lu =
            Lu { lower: vec![Vec::new(); height], upper: Vec::new(), order, is_odd: false };
        for (column, _) in rows[0].iter().enumerate() {
            let (rank, mut entries) = (lu.rank(), lu.forward(|row| &rows[row][column], cx)?);
            lu.upper.iter_mut().zip(&entries).for_each(|(row, entry)| row.push(entry.clone()));
            let Some(pivot) = find_pivot(&entries[rank..], cx)? else { continue };
            entries.swap(rank, rank + pivot);
            lu.lower.swap(rank, rank + pivot);
            lu.order.swap(rank, rank + pivot);
            lu.is_odd ^= pivot > 0;
            for row in rank + 1..height {
                lu.lower[row].push(entries[row].over(&entries[rank], cx)?);
            }
            lu.upper.push(vec![entries.swap_remove(rank)]);
        }
        Ok(lu)
    }

    pub fn rank(&self) -> usize {
        self.upper.len()
    }

    /// Of a square matrix.
    pub fn is_singular(&self) -> bool {
        self.rank() < self.order.len()
    }

    pub fn determinant(&self, cx: &Context) -> Result<Num> {
        if self.is_singular() {
            return Ok(Num::Int(0));
        }
        let sign = T::of(&Num::Int(if self.is_odd { -1 } else { 1 }));
        self.upper
            .iter()
            .try_fold(sign, |product, row| product.times(&row[0], cx))
            .map(T::into_number)
    }

    /// The solution for one right side, unless the matrix [`is_singular`](Lu::is_singular).
    pub fn solve(&self, right: &[T], cx: &Context) -> Result<Vec<T>> {
        let mut x = self.forward(|row| &right[row], cx)?;
        for (row, upper) in self.upper.iter().enumerate().rev() {
            x[row] = x[row].minus_dot(&upper[1..], &x[row + 1..], cx)?.over(&upper[0], cx)?;
        }
        Ok(x)
    }

    /// A column after the elimination so far.
    fn forward<'a>(&self, entry: impl Fn(usize) -> &'a T, cx: &Context) -> Result<Vec<T>>
    where
        T: 'a,
    {
        let mut column: Vec<T> = Vec::with_capacity(self.order.len());
        for (&row, multipliers) in self.order.iter().zip(&self.lower) {
            column.push(entry(row).minus_dot(multipliers, &column[..multipliers.len()], cx)?);
        }
        Ok(column)
    }
}

/// The entry that looks largest among those that are not zero.
fn find_pivot<T: Scalar>(entries: &[T], cx: &Context) -> Result<Option<usize>> {
    cx.budget.charge(30 * entries.len() as u64)?;
    let mut candidates: Vec<(f64, usize)> = entries.iter().map(T::rough_abs).zip(0..).collect();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, row) in candidates {
        if !entries[row].equals_zero(cx)? {
            return Ok(Some(row));
        }
    }
    Ok(None)
}
