//! Matrices and polynomials of numbers. It knows nothing of the language.
//!
//! Start with `matrix`, which has the operations and picks one of three methods for each:
//!
//! - Exact entries are scaled to integers (`integers`), so that no step meets the fraction bound.
//!   Those are eliminated free of fractions (`bareiss`), or modulo many primes (`modular`).
//! - Inexact entries go through `lu`, whose every step is an operation on numbers and so proves its
//!   own digits.
//! - Hardware floats go through the same `lu` as plain `f64`s (`scalar`), and `rounding` has what
//!   only they need.
//!
//! `roots` finds a polynomial's roots, and so a matrix's eigenvalues, once `polynomial` has parted
//! the repeated ones. Large matrices of hardware floats go to `francis` instead, and Hermitian ones
//! to [`Num::symmetric_eigenvalues`].

mod bareiss;
mod francis;
mod integers;
mod lu;
mod matrix;
mod modular;
mod polynomial;
mod roots;
mod rounding;
mod scalar;

use crate::error::Result;
use crate::number::{Context, Num};
pub(crate) use matrix::Matrix;
pub(crate) use roots::{eigenvalues, roots};

/// Rows of one length.
type Rows<T = Num> = Vec<Vec<T>>;

/// The arithmetic and the memory that an operation may use.
pub(crate) struct Work<'a> {
    pub cx: &'a Context<'a>,
    /// Fails if this many more bytes would pass the limit.
    pub allow: &'a dyn Fn(usize) -> Result<()>,
}

impl Work<'_> {
    /// Asks for the few copies that an operation makes of `count` numbers of `bits` each.
    pub fn allow_numbers(&self, count: usize, bits: u64) -> Result<()> {
        let each = size_of::<Num>().saturating_add(usize::try_from(bits / 8).unwrap_or(usize::MAX));
        (self.allow)(count.saturating_mul(each).saturating_mul(3))
    }
}

fn transposed<T: Clone>(rows: &[Vec<T>]) -> Rows<T> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

fn try_map<T, U>(rows: &[Vec<T>], mut change: impl FnMut(&T) -> Result<U>) -> Result<Rows<U>> {
    rows.iter().map(|row| row.iter().map(&mut change).collect()).collect()
}
