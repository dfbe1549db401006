//! Exact numbers as integers over a common denominator. An integer here may be complex.

use num_rational::BigRational;

use super::{Rows, Work};
use crate::error::Result;
use crate::number::{Context, Num};

/// Integers, and the positive integer that they are all over.
pub(super) struct Scaled {
    pub integers: Vec<Num>,
    pub denominator: Num,
}

impl Scaled {
    pub fn of(numbers: &[Num], work: &Work) -> Result<Scaled> {
        let cx = work.cx;
        cx.budget.charge(8 * numbers.len() as u64)?;
        let mut denominator = Num::Int(1);
        for part in numbers.iter().flat_map(|number| <[_; 2]>::from(number.parts())) {
            if !part.is_integer() {
                denominator = denominator.lcm(&split(part, cx)?.1, cx)?;
            }
        }
        if matches!(denominator, Num::Int(1)) && numbers.iter().all(Num::is_exact) {
            return Ok(Scaled { integers: numbers.to_vec(), denominator });
        }
        work.allow_numbers(numbers.len(), denominator.bit_length())?;
        let scaled = |part: &Num| {
            let (numerator, own) = split(part, cx)?;
            numerator.mul(&exact_quotient(&denominator, &own, cx)?, cx)
        };
        let integers =
            numbers.iter().map(|number| by_parts(number, scaled)).collect::<Result<_>>()?;
        Ok(Scaled { integers, denominator })
    }

    /// Each row over a denominator of its own.
    pub fn rows(rows: &[Vec<Num>], work: &Work) -> Result<(Rows, Vec<Num>)> {
        let mut held = 0;
        let scaled = rows.iter().map(|row| {
            let Scaled { integers, denominator } = Scaled::of(row, work)?;
            held += integers.iter().map(Num::heap_bytes).sum::<usize>();
            (work.allow)(held)?;
            Ok((integers, denominator))
        });
        scaled.collect()
    }
}

/// The numerator and the denominator of an exact real number, or of a finite `f64`.
fn split(x: &Num, cx: &Context) -> Result<(Num, Num)> {
    Ok(match x.pay_for_copy(cx)? {
        Num::Ratio(x) => (Num::Int(x.numerator().into()), Num::Int(x.denominator().into())),
        Num::Int(_) | Num::Big(_) => (x.clone(), Num::Int(1)),
        _ => {
            let exact =
                if let Num::Float(x) = x { BigRational::from_float(*x) } else { x.to_rational() };
            let (numerator, denominator) = exact.unwrap_or_default().into_raw();
            (numerator.into(), denominator.into())
        }
    })
}

fn by_parts(z: &Num, change: impl Fn(&Num) -> Result<Num>) -> Result<Num> {
    match z.parts() {
        (re, im) if z.is_complex() => Ok(Num::complex(change(re)?, change(im)?)),
        _ => change(z),
    }
}

/// Divides each part by a real integer, after making `divisor` one.
fn divide(
    dividend: &Num,
    divisor: &Num,
    of_reals: fn(&Num, &Num, &Context) -> Result<Num>,
    cx: &Context,
) -> Result<Num> {
    if !divisor.is_complex() {
        return by_parts(dividend, |part| of_reals(part, divisor, cx));
    }
    let conjugate = divisor.conj(cx)?;
    divide(&dividend.mul(&conjugate, cx)?, &divisor.mul(&conjugate, cx)?, of_reals, cx)
}

/// The quotient of two integers, which is exact at any length.
pub(super) fn quotient(dividend: &Num, divisor: &Num, cx: &Context) -> Result<Num> {
    divide(dividend, divisor, Num::div, cx)
}

/// The same when it is known to be an integer, which spares a gcd.
pub(super) fn exact_quotient(dividend: &Num, divisor: &Num, cx: &Context) -> Result<Num> {
    match (dividend, divisor) {
        (_, Num::Int(1)) => Ok(dividend.clone()),
        (Num::Int(a), Num::Int(b @ 1..)) => Ok(Num::Int(a / b)),
        _ => divide(dividend, divisor, Num::floored_div, cx),
    }
}

pub(super) fn dot(a: &[Num], b: &[Num], cx: &Context) -> Result<Num> {
    cx.budget.charge(4 * a.len() as u64)?;
    let (mut short, mut long) = (0i64, Num::Int(0));
    for (a, b) in a.iter().zip(b) {
        if let (Num::Int(a), Num::Int(b)) = (a, b)
            && let Some(sum) = a.checked_mul(*b).and_then(|product| product.checked_add(short))
        {
            short = sum;
        } else {
            long = long.add(&a.mul(b, cx)?, cx)?;
        }
    }
    long.add(&Num::Int(short), cx)
}

/// The bits of the longer part.
pub(super) fn bits(integer: &Num) -> u64 {
    let (re, im) = integer.parts();
    re.bit_length().max(im.bit_length())
}
