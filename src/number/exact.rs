//! Arithmetic on exact integers and fractions. It never rounds: see `Num::bounded` for that.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::ratio::{self, Small, SmallRatio};
use super::{Num, cost, errors, integer};
use crate::error::Result;
use crate::limits::Budget;

impl Num {
    /// The numerator of an exact real. Zero for any other number.
    pub(super) fn top(&self) -> Cow<'_, BigInt> {
        match self {
            Num::Int(n) => Cow::Owned((*n).into()),
            Num::Ratio(ratio) => Cow::Owned(ratio.numerator().into()),
            Num::Big(n) => Cow::Borrowed(n),
            Num::Fraction(fraction) => Cow::Borrowed(fraction.numer()),
            _ => Cow::Owned(BigInt::ZERO),
        }
    }

    /// The denominator of a fraction. One for any other number.
    pub(super) fn bottom(&self) -> Cow<'_, BigInt> {
        match self {
            Num::Ratio(ratio) => Cow::Owned(ratio.denominator().into()),
            Num::Fraction(fraction) => Cow::Borrowed(fraction.denom()),
            _ => Cow::Owned(BigInt::one()),
        }
    }

    /// `top / bottom`, which have no common factor. `bottom` is not zero.
    pub(super) fn from_lowest_terms(top: BigInt, bottom: BigInt) -> Num {
        if bottom.is_negative() {
            return Num::from_lowest_terms(-top, -bottom);
        }
        if bottom.is_one() || top.is_zero() {
            return top.into();
        }
        match (top.to_i32(), bottom.to_u32()) {
            (Some(top), Some(bottom)) => Num::Ratio(SmallRatio::new(top, bottom)),
            _ => Num::Fraction(Box::new(BigRational::new_raw(top, bottom))),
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
        budget.allow_integer(x.top().bits())?;
    }
    Ok(x)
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
    let combine = |a: &BigInt, b: &BigInt| {
        budget.charge(cost::linear(a.bits().max(b.bits())))?;
        let total = if subtract { a - b } else { a + b };
        budget.allow_integer(total.bits()).map(|()| total)
    };
    if a.is_integer() && b.is_integer() {
        return Ok(combine(&a.top(), &b.top())?.into());
    }
    if let (Num::Fraction(a), Num::Ratio(b)) = (a, b) {
        return add_short(a, *b, subtract, budget);
    }
    // Knuth 4.5.1: only a factor that the denominators share can divide the sum.
    let (a_bottom, b_bottom) = (a.bottom(), b.bottom());
    let common = integer::gcd(&a_bottom, &b_bottom, budget)?;
    let a_rest = without(&a_bottom, &common, budget)?;
    let b_rest = without(&b_bottom, &common, budget)?;
    let mut top = combine(&times(&a.top(), &b_rest, budget)?, &times(&b.top(), &a_rest, budget)?)?;
    let shared = integer::gcd(&top, &common, budget)?;
    if !shared.is_one() {
        top = integer::div(&top, &shared, budget)?;
    }
    let b_kept = without(&b_bottom, &shared, budget)?;
    Ok(Num::from_lowest_terms(top, times(&a_rest, &b_kept, budget)?))
}

/// The same sum for a long and a short fraction, the usual step of a series, in word arithmetic.
fn add_short(a: &BigRational, b: SmallRatio, subtract: bool, budget: &Budget) -> Result<Num> {
    budget.charge(10 * cost::linear(a.numer().bits().max(a.denom().bits())))?;
    let common_with = |n: &BigInt, word: u32| match word {
        1 => 1,
        _ => ratio::gcd(integer::rem_word(n, word.into()), word.into()) as u32,
    };
    let over = |n: BigInt, word: u32| if word == 1 { n } else { n / word };
    let common = common_with(a.denom(), b.denominator());
    let a_rest = over(a.denom().clone(), common);
    let b_top = i64::from(b.numerator()) * if subtract { -1 } else { 1 };
    let top = a.numer() * (b.denominator() / common) + &a_rest * b_top;
    let shared = common_with(&top, common);
    let (top, bottom) = (over(top, shared), a_rest * (b.denominator() / shared));
    budget.allow_integer(top.bits().max(bottom.bits()))?;
    Ok(Num::from_lowest_terms(top, bottom))
}

pub fn mul(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return small_result(a.mul(b), budget);
    }
    if a.is_integer() && b.is_integer() {
        return Ok(times(&a.top(), &b.top(), budget)?.into());
    }
    cross_multiply([&a.top(), &b.top()], [&a.bottom(), &b.bottom()], budget)
}

pub fn div(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    if b.is_zero() {
        return Err(errors::division_by_zero());
    }
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return small_result(a.div(b), budget);
    }
    if a.is_integer() && b.is_integer() {
        return quotient(&a.top(), &b.top(), budget);
    }
    cross_multiply([&a.top(), &b.bottom()], [&a.bottom(), &b.top()], budget)
}

/// `top / bottom` in lowest terms. Dividing first spares the gcd when nothing remains.
pub fn quotient(top: &BigInt, bottom: &BigInt, budget: &Budget) -> Result<Num> {
    let (whole, rest) = integer::div_rem(top, bottom, budget)?;
    if rest.is_zero() {
        return Ok(whole.into());
    }
    let common = integer::gcd(&rest, bottom, budget)?;
    let reduce = |n| without(n, &common, budget).map(Cow::into_owned);
    Ok(Num::from_lowest_terms(reduce(top)?, reduce(bottom)?))
}

/// The product of two fractions that are each in lowest terms.
fn cross_multiply(tops: [&BigInt; 2], bottoms: [&BigInt; 2], budget: &Budget) -> Result<Num> {
    let first = integer::gcd(tops[0], bottoms[1], budget)?;
    let second = integer::gcd(tops[1], bottoms[0], budget)?;
    let reduced_product = |a, b| {
        let (a, b) = (without(a, &first, budget)?, without(b, &second, budget)?);
        times(&a, &b, budget)
    };
    let top = reduced_product(tops[0], tops[1])?;
    Ok(Num::from_lowest_terms(top, reduced_product(bottoms[1], bottoms[0])?))
}

/// The remainder with the sign of `a`. `b` is not zero.
pub fn rem(a: &Num, b: &Num, budget: &Budget) -> Result<Num> {
    if let (Num::Int(a), Num::Int(b)) = (a, b) {
        return Ok(Num::Int(a.wrapping_rem(*b)));
    }
    if a.is_integer() && b.is_integer() {
        return Ok(integer::div_rem(&a.top(), &b.top(), budget)?.1.into());
    }
    let (left, right) = over_one_denominator(a, b, budget)?;
    let rest = integer::div_rem(&left, &right, budget)?.1;
    quotient(&rest, &times(&a.bottom(), &b.bottom(), budget)?, budget)
}

/// The numerators that `a` and `b` have over the product of their denominators.
pub fn over_one_denominator(a: &Num, b: &Num, budget: &Budget) -> Result<(BigInt, BigInt)> {
    Ok((integer::mul(&a.top(), &b.bottom(), budget)?, integer::mul(&b.top(), &a.bottom(), budget)?))
}

pub fn compare(a: &Num, b: &Num, budget: &Budget) -> Result<Ordering> {
    if let (Some(a), Some(b)) = (Small::of(a), Small::of(b)) {
        return Ok(a.compare(b));
    }
    let (a_top, b_top) = (a.top(), b.top());
    budget.charge(cost::linear(a_top.bits().min(b_top.bits())))?;
    if a_top.sign() != b_top.sign() || a.bottom() == b.bottom() {
        return Ok(a_top.cmp(&b_top));
    }
    let (left, right) = over_one_denominator(a, b, budget)?;
    Ok(left.cmp(&right))
}

pub fn pow(base: &Num, exponent: u64, budget: &Budget) -> Result<Num> {
    let (top, bottom) = (base.top(), base.bottom());
    let bits = integer::log2(&top).max(integer::log2(&bottom)) * exponent as f64;
    budget.allow_integer((bits as u64).saturating_add(1))?;
    let top = integer::pow(&top, exponent, budget)?;
    Ok(Num::from_lowest_terms(top, integer::pow(&bottom, exponent, budget)?))
}

/// `1 / x`, for an `x` that is not zero.
pub fn reciprocal(x: &Num) -> Num {
    Num::from_lowest_terms(x.bottom().into_owned(), x.top().into_owned())
}

/// The rational `degree`th root of `|x|`, if there is one.
pub fn root(x: &Num, degree: u64, budget: &Budget) -> Result<Option<Num>> {
    if let (Num::Int(n), 2) = (x, degree) {
        let root = n.unsigned_abs().isqrt();
        return Ok((root * root == n.unsigned_abs()).then_some(Num::Int(root as i64)));
    }
    let Some(bottom) = integer::exact_root(&x.bottom(), degree, budget)? else { return Ok(None) };
    let top = integer::exact_root(&x.top().abs(), degree, budget)?;
    Ok(top.map(|top| Num::from_lowest_terms(top, bottom)))
}
