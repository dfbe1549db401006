//! The operations on matrices. Their callers have checked the shapes.

use super::bareiss::Echelon;
use super::integers::{self, Scaled};
use super::lu::Lu;
use super::scalar::Scalar;
use super::{Rows, Work, modular, rounding, transposed, try_map};
use crate::error::Result;
use crate::number::{Context, Num, by_squaring};

/// One or more rows, of one length that is not 0.
#[derive(Clone)]
pub(crate) struct Matrix {
    pub rows: Rows,
}

/// How a set of entries is worked on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Exact,
    Numbers,
    Floats,
}

impl Method {
    /// For an operation that takes integers to integers, which stay exact even among floats.
    pub fn without_division(matrices: &[&Matrix], cx: &Context) -> Method {
        let is_exact = matrices.iter().all(|matrix| matrix.entries().all(Num::is_exact));
        if is_exact { Method::Exact } else { Method::inexact(matrices, cx) }
    }

    pub fn with_division(matrices: &[&Matrix], cx: &Context) -> Method {
        if cx.is_float() {
            Method::inexact(matrices, cx)
        } else {
            Method::without_division(matrices, cx)
        }
    }

    fn inexact(matrices: &[&Matrix], cx: &Context) -> Method {
        let is_complex = || matrices.iter().any(|matrix| matrix.entries().any(Num::is_complex));
        if cx.is_float() && !is_complex() { Method::Floats } else { Method::Numbers }
    }
}

impl Matrix {
    pub fn row(entries: Vec<Num>) -> Matrix {
        Matrix { rows: vec![entries] }
    }

    pub fn column(entries: Vec<Num>) -> Matrix {
        Matrix { rows: entries.into_iter().map(|entry| vec![entry]).collect() }
    }

    pub fn identity(size: usize, work: &Work) -> Result<Matrix> {
        work.allow_numbers(size.saturating_mul(size), 0)?;
        work.cx.budget.charge(4 * (size * size) as u64)?;
        let row = |row: usize| (0..size).map(|column| Num::Int((row == column).into())).collect();
        Ok(Matrix { rows: (0..size).map(row).collect() })
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.rows[0].len()
    }

    pub fn entries(&self) -> impl Iterator<Item = &Num> {
        self.rows.iter().flatten()
    }

    pub fn into_entries(self) -> Vec<Num> {
        self.rows.into_iter().flatten().collect()
    }

    pub fn product(&self, other: &Matrix, work: &Work) -> Result<Matrix> {
        work.allow_numbers(self.height().saturating_mul(other.width()), 0)?;
        let (columns, cx) = (Matrix { rows: transposed(&other.rows) }, work.cx);
        match Method::without_division(&[self, other], cx) {
            Method::Numbers => product_of::<Num>(self, &columns, work),
            Method::Floats => product_of::<f64>(self, &columns, work),
            Method::Exact => {
                let (rows, of_rows) = Scaled::rows(&self.rows, work)?;
                let (columns, of_columns) = Scaled::rows(&columns.rows, work)?;
                Matrix::tabulate(rows.len(), columns.len(), work, |row, column| {
                    let sum = integers::dot(&rows[row], &columns[column], cx)?;
                    integers::quotient(&sum, &of_rows[row].mul(&of_columns[column], cx)?, cx)
                })
            }
        }
    }

    /// `None` for a negative power of a singular matrix.
    pub fn power(&self, exponent: i64, work: &Work) -> Result<Option<Matrix>> {
        if exponent == 0 {
            return Matrix::identity(self.height(), work).map(Some);
        }
        let base = if exponent < 0 { self.inverse(work)? } else { Some(self.clone()) };
        let power =
            |base: Matrix| by_squaring(&base, exponent.unsigned_abs(), |a, b| a.product(b, work));
        base.map(power).transpose()
    }

    pub fn determinant(&self, work: &Work) -> Result<Num> {
        let cx = work.cx;
        match Method::without_division(&[self], cx) {
            Method::Numbers => self.decomposed::<Num>(cx)?.determinant(cx),
            Method::Floats => self.decomposed::<f64>(cx)?.determinant(cx),
            Method::Exact => {
                let (rows, denominators) = Scaled::rows(&self.rows, work)?;
                let scale =
                    denominators.iter().try_fold(Num::Int(1), |scale, next| scale.mul(next, cx))?;
                integers::quotient(&solve_integers(rows, work)?.0, &scale, cx)
            }
        }
    }

    pub fn rank(&self, work: &Work) -> Result<usize> {
        let cx = work.cx;
        match Method::without_division(&[self], cx) {
            Method::Exact => {
                Ok(Echelon::of(Scaled::rows(&self.rows, work)?.0, self.width(), work)?.rank)
            }
            Method::Floats => rounding::rank(&self.scalars::<f64>(), cx),
            Method::Numbers if cx.is_float() => rounding::rank(&self.rows, cx),
            Method::Numbers => Ok(Lu::of(&self.rows, cx)?.rank()),
        }
    }

    /// `None` if it is singular.
    pub fn inverse(&self, work: &Work) -> Result<Option<Matrix>> {
        self.solve(&Matrix::identity(self.height(), work)?, work)
    }

    /// The `x` for which `self @ x` is `right`. `None` if this is singular.
    pub fn solve(&self, right: &Matrix, work: &Work) -> Result<Option<Matrix>> {
        let cx = work.cx;
        match Method::with_division(&[self, right], cx) {
            Method::Numbers => solve_by_lu::<Num>(self, right, cx),
            Method::Floats => solve_by_lu::<f64>(self, right, cx),
            Method::Exact => {
                let joined = self
                    .rows
                    .iter()
                    .zip(&right.rows)
                    .map(|(left, right)| [&left[..], right].concat());
                let (rows, _) = Scaled::rows(&joined.collect::<Rows>(), work)?;
                let (determinant, solutions) = solve_integers(rows, work)?;
                let entry = |row: usize, side: usize| {
                    integers::quotient(&solutions[side][row], &determinant, cx)
                };
                (!determinant.is_zero())
                    .then(|| Matrix::tabulate(self.height(), right.width(), work, entry))
                    .transpose()
            }
        }
    }

    /// The `x` that brings `self @ x` nearest to `right`. `None` if the columns are dependent.
    pub fn least_squares(&self, right: &Matrix, work: &Work) -> Result<Option<Matrix>> {
        let cx = work.cx;
        match Method::with_division(&[self, right], cx) {
            _ if self.height() < self.width() => Ok(None),
            Method::Floats => {
                Ok(rounding::least_squares::<f64>(&self.scalars(), &right.scalars(), cx)?
                    .map(from_columns))
            }
            Method::Numbers if cx.is_float() => {
                Ok(rounding::least_squares(&self.rows, &right.rows, cx)?.map(from_columns))
            }
            _ => {
                let adjoint =
                    Matrix { rows: try_map(&transposed(&self.rows), |entry| entry.conj(cx))? };
                adjoint.product(self, work)?.solve(&adjoint.product(right, work)?, work)
            }
        }
    }

    /// A row for each of `points`, of its powers from `degree` down to 0.
    pub fn vandermonde(points: &[Num], degree: usize, work: &Work) -> Result<Matrix> {
        work.allow_numbers(points.len().saturating_mul(degree + 1), 0)?;
        let cx = work.cx;
        Matrix::tabulate(points.len(), degree + 1, work, |row, column| {
            let (point, exponent) = (&points[row], Num::Int((degree - column) as i64));
            if column == degree || column + 1 == degree {
                return Ok(if column == degree { Num::Int(1) } else { point.clone() });
            } else if !point.is_exact() {
                return point.pow(&exponent, cx);
            }
            let Scaled { integers, denominator } = Scaled::of(std::slice::from_ref(point), work)?;
            integers::quotient(
                &integers[0].pow(&exponent, cx)?,
                &denominator.pow(&exponent, cx)?,
                cx,
            )
        })
    }

    fn tabulate(
        height: usize,
        width: usize,
        work: &Work,
        entry: impl Fn(usize, usize) -> Result<Num>,
    ) -> Result<Matrix> {
        let mut held = 0;
        let mut counted = |row: usize, column: usize| {
            work.cx.budget.charge(20)?;
            let entry = entry(row, column)?;
            held += size_of::<Num>() + entry.heap_bytes();
            (work.allow)(2 * held).map(|()| entry)
        };
        let rows = (0..height).map(|row| (0..width).map(|column| counted(row, column)).collect());
        Ok(Matrix { rows: rows.collect::<Result<_>>()? })
    }

    pub(super) fn scalars<T: Scalar>(&self) -> Rows<T> {
        self.rows.iter().map(|row| row.iter().map(T::of).collect()).collect()
    }

    fn decomposed<T: Scalar>(&self, cx: &Context) -> Result<Lu<T>> {
        let rows = self.scalars();
        let lu = Lu::of(&rows, cx)?;
        if cx.is_float() && !lu.is_singular() {
            rounding::check_condition(&rows, &lu, cx)?;
        }
        Ok(lu)
    }
}

fn from_columns<T: Scalar>(columns: Rows<T>) -> Matrix {
    let rows = transposed(&columns).into_iter();
    Matrix { rows: rows.map(|row| row.into_iter().map(T::into_number).collect()).collect() }
}

fn product_of<T: Scalar>(rows: &Matrix, columns: &Matrix, work: &Work) -> Result<Matrix> {
    let (rows, columns) = (rows.scalars::<T>(), columns.scalars::<T>());
    Matrix::tabulate(rows.len(), columns.len(), work, |row, column| {
        T::dot(&rows[row], &columns[column], work.cx).map(T::into_number)
    })
}

fn solve_by_lu<T: Scalar>(matrix: &Matrix, right: &Matrix, cx: &Context) -> Result<Option<Matrix>> {
    let lu = matrix.decomposed::<T>(cx)?;
    if lu.is_singular() {
        return Ok(None);
    }
    let sides = transposed(&right.scalars::<T>());
    Ok(Some(from_columns(sides.iter().map(|side| lu.solve(side, cx)).collect::<Result<_>>()?)))
}

/// See [`Echelon::solve`].
fn solve_integers(rows: Rows, work: &Work) -> Result<(Num, Rows)> {
    let size = rows.len();
    if modular::suits(&rows) {
        modular::solve(&rows, work)
    } else {
        Echelon::of(rows, size, work)?.solve(work)
    }
}
