//! Arithmetic on exact integers and fractions. It never rounds: see `Num::bounded` for that.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Decimal;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::{self, cost};
use crate::number::tower::ratio::{Small, SmallRatio};
use crate::number::tower::{Num, errors};

impl Num {
    /// The numerator of an exact real. Zero for any other number.
    pub(in crate::number) fn numerator(&self) -> Cow<'_, BigInt> {
        match self {
            Num::Int(n) => Cow::Owned((*n).into()),
            Num::Ratio(ratio) => Cow::Owned(ratio.numerator().into()),
            Num::Big(n) => Cow::Borrowed(n),
            Num::Decimal(decimal) => Cow::Owned(decimal.numerator()),
            Num::Fraction(fraction) => Cow::Borrowed(fraction.numer()),
            _ => Cow::Owned(BigInt::ZERO),
        }
    }

    /// The denominator of a fraction. One for any other number.
    pub(in crate::number) fn denominator(&self) -> Cow<'_, BigInt> {
        match self {
            Num::Ratio(ratio) => Cow::Owned(ratio.denominator().into()),
            Num::Decimal(decimal) => Cow::Owned(decimal.denominator()),
            Num::Fraction(fraction) => Cow::Borrowed(fraction.denom()),
            _ => Cow::Owned(BigInt::one()),
        }
    }

    /// `numerator / denominator`, which have no common factor. `denominator` is not zero.
    pub(in crate::number) fn from_lowest_terms(numerator: BigInt, denominator: BigInt) -> Num {
        if denominator.is_negative() {
            return Num::from_lowest_terms(-numerator, -denominator);
        }
        if denominator.is_one() || numerator.is_zero() {
            return numerator.into();
        }
        match (numerator.to_i32(), denominator.to_u32()) {
            (Some(numerator), Some(denominator)) => {
                Num::Ratio(SmallRatio::new(numerator, denominator))
            }
            _ => Num::Fraction(Box::new(BigRational::new_raw(numerator, denominator))),
        }
    }
}

/// A product that is refused beforehand when it is sure to pass the limit.
fn times(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.allow_integer((a.bits() + b.bits()).saturating_sub(1))?;
    let product = integer::mul(a, b, budget)?;
    budget.allow_integer(product.bits())?;
    Ok(product)
}

fn without<'a>(n: &'a BigInt, factor: &BigInt, budget: &Budget) -> Result<Cow<'a, BigInt>> {
    Ok(if factor.is_one() {
        Cow::Borrowed(n)
    } else {
        Cow::Owned(integer::div(n, factor, budget)?)
    })
}

/// Holds a result of word arithmetic to a limit that may be as low as one word.
#[inline]
fn small_result(x: Num, budget: &Budget) -> Result<Num> {
    if matches!(x, Num::Big(_) | Num::Fraction(_)) {
        budget.allow_integer(x.numerator().bits())?;
    }
    Ok(x)
}

/// The operands as decimals, unless the limit on integers is lower than their results may be.
#[inline]
fn decimals(a: &Num, b: &Num, budget: &Budget) -> Option<(Decimal, Decimal)> {
    Decimal::pair(a, b).filter(|_| budget.limits.integer_bits >= 128)
}

pub fn add(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    add_or_sub(a, b, false, budget)
}

pub fn sub(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    add_or_sub(a, b, true, budget)
}

pub fn add_or_sub(a: &Num, b: &Num, subtract: bool, budget: &Budget) -> Result<Num> {
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return small_result(a.add(b, if subtract { -1 } else { 1 }), budget);
    }
    if let Some(total) = decimals(a, b, budget).and_then(|(a, b)| a.add_or_sub(b, subtract)) {
        return Ok(total);
    }
    let combine = |a: &BigInt, b: &BigInt| {
        budget.charge(cost::linear(a.bits().max(b.bits())))?;
        let total = if subtract { a - b } else { a + b };
        budget.allow_integer(total.bits()).map(|()| total)
    };
    if a.is_integer() && b.is_integer() {
        return Ok(combine(&a.numerator(), &b.numerator())?.into());
    }
    if let (Num::Fraction(a), Num::Ratio(b)) = (a, b) {
        return add_short(a, *b, subtract, budget);
    }
    // Knuth 4.5.1: only a factor that the denominators share can divide the sum.
    let (a_denominator, b_denominator) = (a.denominator(), b.denominator());
    let common = integer::gcd(&a_denominator, &b_denominator, budget)?;
    let a_rest = without(&a_denominator, &common, budget)?;
    let b_rest = without(&b_denominator, &common, budget)?;
    let mut numerator = combine(
        &times(&a.numerator(), &b_rest, budget)?,
        &times(&b.numerator(), &a_rest, budget)?,
    )?;
    let shared = integer::gcd(&numerator, &common, budget)?;
    if !shared.is_one() {
        numerator = integer::div(&numerator, &shared, budget)?;
    }
    let b_kept = without(&b_denominator, &shared, budget)?;
    Ok(Num::from_lowest_terms(numerator, times(&a_rest, &b_kept, budget)?))
}

/// The same sum for a long and a short fraction, the usual step of a series, in word arithmetic.
fn add_short(a: &BigRational, b: SmallRatio, subtract: bool, budget: &Budget) -> Result<Num> {
    budget.charge(10 * cost::linear(a.numer().bits().max(a.denom().bits())))?;
    let common_with = |n: &BigInt, word: u32| match word {
        1 => 1,
        _ => integer::gcd_of_words(integer::rem_word(n, word.into()), word.into()) as u32,
    };
    let over = |n: BigInt, word: u32| if word == 1 { n } else { n / word };
    let common = common_with(a.denom(), b.denominator());
    let a_rest = over(a.denom().clone(), common);
    let b_numerator = i64::from(b.numerator()) * if subtract { -1 } else { 1 };
    let numerator = a.numer() * (b.denominator() / common) + &a_rest * b_numerator;
    let shared = common_with(&numerator, common);
    let (numerator, denominator) = (over(numerator, shared), a_rest * (b.denominator() / shared));
    budget.allow_integer(numerator.bits().max(denominator.bits()))?;
    Ok(Num::from_lowest_terms(numerator, denominator))
}

pub fn mul(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return small_result(a.mul(b), budget);
    }
    if let Some(product) = decimals(a, b, budget).and_then(|(a, b)| a.mul(b)) {
        return Ok(product);
    }
    if a.is_integer() && b.is_integer() {
        return Ok(times(&a.numerator(), &b.numerator(), budget)?.into());
    }
    cross_multiply([&a.numerator(), &b.numerator()], [&a.denominator(), &b.denominator()], budget)
}

pub fn div(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    if b.is_zero() {
        return Err(errors::division_by_zero());
    }
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return small_result(a.div(b), budget);
    }
    if a.is_integer() && b.is_integer() {
        return quotient(&a.numerator(), &b.numerator(), budget);
    }
    cross_multiply([&a.numerator(), &b.denominator()], [&a.denominator(), &b.numerator()], budget)
}

/// `numerator / denominator` in lowest terms. Dividing first spares the gcd when nothing remains.
pub fn quotient(numerator: &BigInt, denominator: &BigInt, budget: &Budget) -> Result<Num> {
    let (whole, rest) = integer::div_rem(numerator, denominator, budget)?;
    if rest.is_zero() {
        return Ok(whole.into());
    }
    let common = integer::gcd(&rest, denominator, budget)?;
    let reduce = |n| without(n, &common, budget).map(Cow::into_owned);
    Ok(Num::from_lowest_terms(reduce(numerator)?, reduce(denominator)?))
}

/// The product of two fractions that are each in lowest terms.
fn cross_multiply(
    numerators: [&BigInt; 2],
    denominators: [&BigInt; 2],
    budget: &Budget,
) -> Result<Num> {
    let first = integer::gcd(numerators[0], denominators[1], budget)?;
    let second = integer::gcd(numerators[1], denominators[0], budget)?;
    let reduced_product = |a, b| {
        let (a, b) = (without(a, &first, budget)?, without(b, &second, budget)?);
        times(&a, &b, budget)
    };
    let numerator = reduced_product(numerators[0], numerators[1])?;
    Ok(Num::from_lowest_terms(numerator, reduced_product(denominators[1], denominators[0])?))
}

/// The remainder with the sign of `a`. `b` is not zero.
pub fn rem(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    if let (Num::Int(a), Num::Int(b)) = (a, b) {
        return Ok(Num::Int(a.wrapping_rem(*b)));
    }
    if a.is_integer() && b.is_integer() {
        return Ok(integer::div_rem(&a.numerator(), &b.numerator(), budget)?.1.into());
    }
    let (left, right) = over_one_denominator(a, b, budget)?;
    let rest = integer::div_rem(&left, &right, budget)?.1;
    quotient(&rest, &times(&a.denominator(), &b.denominator(), budget)?, budget)
}

/// The numerators that `a` and `b` have over the product of their denominators.
pub fn over_one_denominator(a: &Num, b: &Num, budget: &Budget) -> Result<(BigInt, BigInt)> {
    Ok((
        integer::mul(&a.numerator(), &b.denominator(), budget)?,
        integer::mul(&b.numerator(), &a.denominator(), budget)?,
    ))
}

pub fn compare(a: &Num, b: &Num, budget: &Budget) -> Result<Ordering> {
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return Ok(a.compare(b));
    }
    if let Some((a, b, _)) = Decimal::pair(a, b).and_then(|(a, b)| a.aligned(b)) {
        return Ok(a.cmp(&b));
    }
    let (a_numerator, b_numerator) = (a.numerator(), b.numerator());
    budget.charge(cost::linear(a_numerator.bits().min(b_numerator.bits())))?;
    if a_numerator.sign() != b_numerator.sign() || a.denominator() == b.denominator() {
        return Ok(a_numerator.cmp(&b_numerator));
    }
    let (left, right) = over_one_denominator(a, b, budget)?;
    Ok(left.cmp(&right))
}

pub fn pow(base: &Num, exponent: u64, budget: &Budget) -> Result<Num> {
    let (numerator, denominator) = (base.numerator(), base.denominator());
    let bits = integer::log2(&numerator).max(integer::log2(&denominator)) * exponent as f64;
    budget.allow_integer((bits as u64).saturating_add(1))?;
    let numerator = integer::pow(&numerator, exponent, budget)?;
    Ok(Num::from_lowest_terms(numerator, integer::pow(&denominator, exponent, budget)?))
}

/// `1 / x`, for an `x` that is not zero.
pub fn reciprocal(x: &Num) -> Num {
    Num::from_lowest_terms(x.denominator().into_owned(), x.numerator().into_owned())
}

/// The rational `degree`th root of `|x|`, if there is one.
pub fn root(x: &Num, degree: u64, budget: &Budget) -> Result<Option<Num>> {
    if let (Num::Int(n), 2) = (x, degree) {
        let root = n.unsigned_abs().isqrt();
        return Ok((root * root == n.unsigned_abs()).then_some(Num::Int(root as i64)));
    }
    let Some(denominator) = integer::exact_root(&x.denominator(), degree, budget)? else {
        return Ok(None);
    };
    let numerator = integer::exact_root(&x.numerator().abs(), degree, budget)?;
    Ok(numerator.map(|numerator| Num::from_lowest_terms(numerator, denominator)))
}
