//! Polynomials up to a constant factor, which is all that their roots depend on.

use super::integers::{self, Scaled};
use super::scalar::Scalar;
use super::{Matrix, Work, modular};
use crate::error::Result;
use crate::number::{Context, Num};

/// Coefficients from the highest power down; none for the polynomial 0. Exact ones are integers,
/// the first of them real. If any is inexact, the first is 1.
#[derive(Clone)]
pub(super) struct Polynomial(pub Vec<Num>);

/// A hardware float is taken as the fraction that it is.
fn is_rational(numbers: &[Num], cx: &Context) -> bool {
    cx.is_float() || numbers.iter().all(Num::is_exact)
}

impl Polynomial {
    pub fn new(mut coefficients: &[Num], work: &Work) -> Result<Polynomial> {
        let cx = work.cx;
        while let [first, rest @ ..] = coefficients
            && first.equals_zero(cx)?
        {
            coefficients = rest;
        }
        let [first, rest @ ..] = coefficients else { return Ok(Polynomial(Vec::new())) };
        if !is_rational(coefficients, cx) {
            let rest = rest.iter().map(|coefficient| coefficient.div(first, cx));
            return std::iter::once(Ok(Num::Int(1)))
                .chain(rest)
                .collect::<Result<_>>()
                .map(Polynomial);
        }
        let mut integers = Scaled::of(coefficients, work)?.integers;
        if first.is_complex() {
            let conjugate = integers[0].conj(cx)?;
            integers = integers
                .iter()
                .map(|integer| integer.mul(&conjugate, cx))
                .collect::<Result<_>>()?;
        }
        let mut parts = integers.iter().flat_map(|integer| <[_; 2]>::from(integer.parts()));
        let content = parts.try_fold(Num::Int(0), |content, part| content.gcd(part, cx))?;
        let divided =
            integers.iter().map(|integer| integers::exact_quotient(integer, &content, cx));
        divided.collect::<Result<_>>().map(Polynomial)
    }

    /// The characteristic polynomial, by Berkowitz's algorithm, which never divides.
    pub fn characteristic(matrix: &Matrix, work: &Work) -> Result<Polynomial> {
        let (size, cx) = (matrix.height(), work.cx);
        let entries: Vec<Num> = matrix.entries().cloned().collect();
        let is_rational = is_rational(&entries, cx);
        let Scaled { integers: entries, denominator } = match is_rational {
            true => Scaled::of(&entries, work)?,
            false => Scaled { integers: entries, denominator: Num::Int(1) },
        };
        let dot = if is_rational { integers::dot } else { <Num as Scalar>::dot };
        let rows: Vec<&[Num]> = entries.chunks(size).collect();
        let mut coefficients = vec![Num::Int(1)];
        for corner in 0..size {
            // The column of a Toeplitz matrix: a, R C, R A C, R A² C and so on.
            let mut toeplitz = vec![rows[corner][corner].clone()];
            let mut column: Vec<Num> =
                rows[..corner].iter().map(|row| row[corner].clone()).collect();
            for _ in 0..corner {
                let products = rows[..=corner].iter().map(|row| dot(&row[..corner], &column, cx));
                column = products.collect::<Result<_>>()?;
                (work.allow)(4 * column.iter().map(Num::heap_bytes).sum::<usize>())?;
                toeplitz.push(column.swap_remove(corner));
            }
            toeplitz.reverse();
            coefficients.push(Num::Int(0));
            for at in (1..=corner + 1).rev() {
                let (a, b) = (&toeplitz[corner + 1 - at..], &coefficients[..at]);
                coefficients[at] = match is_rational {
                    true => coefficients[at].sub(&dot(a, b, cx)?, cx)?,
                    false => Scalar::minus_dot(&coefficients[at], a, b, cx)?,
                };
            }
        }
        work.allow_numbers(size, size as u64 * denominator.bit_length())?;
        let mut scale = Num::Int(1);
        for coefficient in coefficients.iter_mut().rev().skip(1) {
            scale = scale.mul(&denominator, cx)?;
            *coefficient = coefficient.mul(&scale, cx)?;
        }
        Polynomial::new(&coefficients, work)
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Factors with no repeated root, each with its multiplicity, by Musser's algorithm.
    pub fn square_free_factors(&self, work: &Work) -> Result<Vec<(Polynomial, usize)>> {
        let derivative = self.derivative(work)?;
        // Nearly every polynomial has none, which one prime shows far sooner than a gcd.
        if self.degree() > 0 && modular::are_coprime(&self.0, &derivative.0, work.cx)? {
            return Ok(vec![(self.clone(), 1)]);
        }
        let mut repeated = self.gcd(&derivative, work)?;
        let (mut distinct, mut factors) = (self.over(&repeated, work)?, Vec::new());
        // Each round takes a degree from `repeated`. The bound holds even if a tie went wrong.
        for multiplicity in 1..=self.degree() {
            let further = distinct.gcd(&repeated, work)?;
            factors.push((distinct.over(&further, work)?, multiplicity));
            if further.degree() == 0 {
                break;
            }
            (repeated, distinct) = (repeated.over(&further, work)?, further);
        }
        factors.retain(|(factor, _)| factor.degree() > 0);
        Ok(factors)
    }

    /// The quotient by a factor.
    pub fn over(&self, factor: &Polynomial, work: &Work) -> Result<Polynomial> {
        if factor.degree() == 0 {
            return Ok(self.clone());
        }
        Polynomial::new(&self.pseudo_divide(factor, work)?.0, work)
    }

    fn derivative(&self, work: &Work) -> Result<Polynomial> {
        let terms = self.0.iter().zip((1..=self.degree() as i64).rev());
        let terms = terms.map(|(coefficient, power)| coefficient.mul(&Num::Int(power), work.cx));
        Polynomial::new(&terms.collect::<Result<Vec<_>>>()?, work)
    }

    fn gcd(&self, other: &Polynomial, work: &Work) -> Result<Polynomial> {
        let mut pair = (self.clone(), other.clone());
        while pair.1.degree() > 0 {
            let rest = Polynomial::new(&pair.0.pseudo_divide(&pair.1, work)?.1, work)?;
            pair = (pair.1, rest);
        }
        Ok(if pair.1.0.is_empty() { pair.0 } else { pair.1 })
    }

    /// The quotient and the remainder, both times whatever keeps them free of fractions.
    fn pseudo_divide(&self, divisor: &Polynomial, work: &Work) -> Result<(Vec<Num>, Vec<Num>)> {
        let (mut all, lead, cx) = (self.0.clone(), &divisor.0[0], work.cx);
        let steps = all.len().saturating_sub(divisor.degree());
        for step in 0..steps {
            cx.budget.charge(30 * all.len() as u64)?;
            let factor = all[step].clone();
            for (at, coefficient) in all.iter_mut().enumerate().filter(|(at, _)| *at != step) {
                if !matches!(lead, Num::Int(1)) {
                    *coefficient = coefficient.mul(lead, cx)?;
                }
                if let Some(term) = at.checked_sub(step).and_then(|at| divisor.0.get(at)) {
                    *coefficient = coefficient.sub(&factor.mul(term, cx)?, cx)?;
                }
            }
            (work.allow)(4 * all.iter().map(Num::heap_bytes).sum::<usize>())?;
        }
        let remainder = all.split_off(steps);
        Ok((all, remainder))
    }
}
