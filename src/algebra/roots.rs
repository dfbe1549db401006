//! The roots of a polynomial and the eigenvalues of a matrix, repeated by multiplicity and sorted.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::integers::{self, Scaled};
use super::matrix::Method;
use super::polynomial::Polynomial;
use super::scalar::Scalar;
use super::{Matrix, Work, francis, try_map};
use crate::error::Result;
use crate::number::{Context, Num, Rounding};

/// Up to this size even hardware floats go by the exact characteristic polynomial, which keeps
/// repeated eigenvalues together.
const MOST_ROWS_BY_POLYNOMIAL: usize = 12;

/// Up to this size so does an inexact Hermitian matrix, whose entries may then differ in size by
/// any number of digits at no cost.
const MOST_INEXACT_ROWS: usize = 4;

/// With longer integers than this, to show an eigenvalue irrational is too much of a proof.
const MOST_BITS: u64 = 512;

/// `None` for the polynomial 0. The highest power comes first, and all are finite.
pub(crate) fn roots(coefficients: &[Num], work: &Work) -> Result<Option<Vec<Num>>> {
    let polynomial = Polynomial::new(coefficients, work)?;
    (!polynomial.0.is_empty()).then(|| of_polynomial(polynomial, work)).transpose()
}

/// Of a square matrix whose entries are finite.
pub(crate) fn eigenvalues(matrix: &Matrix, work: &Work) -> Result<Vec<Num>> {
    let cx = work.cx;
    if matrix.height() > MOST_ROWS_BY_POLYNOMIAL
        && Method::with_division(&[matrix], cx) == Method::Floats
        && let Some(found) = francis::eigenvalues(matrix.scalars(), &cx.budget)?
    {
        let number = |(re, im): (f64, f64)| (Num::complex(re.into_number(), im.into_number()), 1);
        return sorted(found.into_iter().map(number).collect(), cx);
    }
    match of_hermitian(matrix, work)? {
        Some(found) => Ok(found),
        None => of_polynomial(Polynomial::characteristic(matrix, work)?, work),
    }
}

/// `None` if the matrix is not Hermitian, or is better served by its characteristic polynomial.
fn of_hermitian(matrix: &Matrix, work: &Work) -> Result<Option<Vec<Num>>> {
    let (size, cx) = (matrix.height(), work.cx);
    let is_exact = Method::with_division(&[matrix], cx) == Method::Exact;
    if size <= if is_exact || cx.is_float() { MOST_ROWS_BY_POLYNOMIAL } else { MOST_INEXACT_ROWS } {
        return Ok(None);
    }
    // A + Bi has the eigenvalues that [[A, -B], [B, A]] has twice.
    let copies = 1 + usize::from(matrix.entries().any(Num::is_complex));
    work.allow_numbers(4 * (copies * size).pow(2), 0)?;
    let mut rows = try_map(&matrix.rows, |entry| Ok(entry.re()))?;
    if copies == 2 {
        for (at, row) in matrix.rows.iter().enumerate() {
            rows.push(row.iter().map(Num::im).chain(row.iter().map(Num::re)).collect());
            for entry in row {
                rows[at].push(entry.parts().1.neg(cx)?);
            }
        }
    }
    let nullity = || Ok(copies * (size - matrix.rank(work)?));
    let Some(found) = Num::symmetric_eigenvalues(&rows, nullity, cx)? else { return Ok(None) };
    let found = found.into_iter().step_by(copies).collect();
    if is_exact { exact_where_rational(found, matrix, work) } else { Ok(Some(found)) }
}

/// A rational eigenvalue is an integer over the entries' denominator, and a rank counts its copies.
/// `None` where the characteristic polynomial is the better way to find them.
fn exact_where_rational(
    mut values: Vec<Num>,
    matrix: &Matrix,
    work: &Work,
) -> Result<Option<Vec<Num>>> {
    let Scaled { integers, denominator } = Scaled::of(&matrix.rows.concat(), work)?;
    if integers.iter().any(|integer| integers::bits(integer) > MOST_BITS) {
        return Ok(None);
    }
    let (size, cx) = (matrix.height(), work.cx);
    let mut candidates: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (at, value) in values.iter().enumerate() {
        let multiple = value.mul(&denominator, cx)?;
        let nearest = multiple.round(Rounding::Nearest, cx)?;
        if !nearest.is_zero() && multiple.sub(&nearest, cx)?.may_be_zero() {
            candidates.entry(nearest.to_bigint()).or_default().push(at);
        }
    }
    if candidates.len() > size / 8 {
        return Ok(None);
    }
    for (numerator, places) in candidates {
        let Some(numerator) = numerator.map(Num::from) else { return Ok(None) };
        let mut shifted = Matrix { rows: integers.chunks(size).map(<[Num]>::to_vec).collect() };
        for (at, row) in shifted.rows.iter_mut().enumerate() {
            row[at] = row[at].sub(&numerator, cx)?;
        }
        if shifted.rank(work)? + places.len() != size {
            return Ok(None);
        }
        for at in places {
            values[at] = integers::quotient(&numerator, &denominator, cx)?;
        }
    }
    Ok(Some(values))
}

fn of_polynomial(mut polynomial: Polynomial, work: &Work) -> Result<Vec<Num>> {
    let (cx, degree) = (work.cx, polynomial.degree());
    while polynomial.degree() > 0 && polynomial.0[polynomial.degree()].equals_zero(cx)? {
        polynomial.0.pop();
    }
    let mut found = vec![(Num::Int(0), degree - polynomial.degree())];
    found.retain(|(_, count)| *count > 0);
    for (Polynomial(factor), multiplicity) in polynomial.square_free_factors(work)? {
        let is_exact = factor.iter().all(Num::is_exact);
        let roots = match &factor[..] {
            [lead, constant] if is_exact => vec![integers::quotient(&constant.neg(cx)?, lead, cx)?],
            [_, constant] => vec![constant.neg(cx)?],
            _ if is_exact && !cx.is_float() => {
                let roots = Num::simple_roots(&factor, work.allow, cx)?.into_iter();
                roots.map(|root| exact_if_rational(root, &factor, cx)).collect::<Result<_>>()?
            }
            _ => Num::simple_roots(&factor, work.allow, cx)?,
        };
        found.extend(roots.into_iter().map(|root| (root, multiplicity)));
    }
    sorted(found, cx)
}

/// A rational root of a polynomial of integers is an integer over the first coefficient.
fn exact_if_rational(root: Num, coefficients: &[Num], cx: &Context) -> Result<Num> {
    let lead = &coefficients[0];
    let numerator = root.mul(lead, cx)?.round(Rounding::Nearest, cx)?;
    if !numerator.is_exact() {
        return Ok(root);
    }
    // Horner's rule. At a root each partial value is an integer, so the first that is not ends it.
    let mut value = Num::Int(0);
    for coefficient in coefficients {
        value = integers::quotient(&value.mul(&numerator, cx)?, lead, cx)?.add(coefficient, cx)?;
        if !<[_; 2]>::from(value.parts()).iter().all(|part| part.is_integer()) {
            return Ok(root);
        }
    }
    let candidate = integers::quotient(&numerator, lead, cx)?;
    // The candidate can be a root, and yet another one.
    Ok(if value.is_zero() && root.sub(&candidate, cx)?.equals_zero(cx)? { candidate } else { root })
}

/// By real part and then imaginary part. Insertion, since a comparison can fail, and few are needed
/// once the midpoints are in order.
fn sorted(mut found: Vec<(Num, usize)>, cx: &Context) -> Result<Vec<Num>> {
    let rough = |z: &Num| <[_; 2]>::from(z.parts()).map(f64::of);
    found.sort_by(|a, b| {
        let ([a, b], [c, d]) = (rough(&a.0), rough(&b.0));
        a.total_cmp(&c).then(b.total_cmp(&d))
    });
    let order = |a: &Num, b: &Num| -> Result<Ordering> {
        let ((a, b), (c, d)) = (a.parts(), b.parts());
        cx.budget.charge(30)?;
        Ok(match a.compare(c, cx)? {
            Some(Ordering::Equal) => b.compare(d, cx)?,
            order => order,
        }
        .unwrap_or(Ordering::Equal))
    };
    for next in 1..found.len() {
        let mut at = next;
        while at > 0 && order(&found[at - 1].0, &found[at].0)?.is_gt() {
            found.swap(at - 1, at);
            at -= 1;
        }
    }
    Ok(found.into_iter().flat_map(|(root, count)| std::iter::repeat_n(root, count)).collect())
}
