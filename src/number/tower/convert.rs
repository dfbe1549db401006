//! Numbers to and from the host's types, and the form that threads can share.

use dashu_base::Gcd;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::{Context, Decimal, Num, Tower, ratio};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::integer::cost;
use crate::number::real::{Real, Snapshot, Working};
use crate::number::{float, integer};

impl From<i64> for Num {
    fn from(n: i64) -> Num {
        Num::Int(n)
    }
}

impl From<BigInt> for Num {
    #[inline]
    fn from(n: BigInt) -> Num {
        n.to_i64().map_or(Num::Big(n), Num::Int)
    }
}

impl From<BigRational> for Num {
    /// A zero denominator, which only `BigRational::new_raw` lets through, gives NaN.
    fn from(fraction: BigRational) -> Num {
        if fraction.denom().is_zero() {
            return Num::Float(f64::NAN);
        }
        if let (Some(numerator), Some(denominator @ 1..)) =
            (fraction.numer().to_i64(), fraction.denom().to_i64())
        {
            let common = integer::gcd_of_words(numerator.unsigned_abs(), denominator as u64) as i64;
            return ratio::from_lowest_terms(
                (numerator / common).into(),
                (denominator / common) as u128,
            );
        }
        let [numerator, denominator] = [fraction.numer(), fraction.denom()].map(integer::to_dashu);
        let common = (&numerator).gcd(&denominator);
        let [numerator, denominator] =
            [numerator, denominator].map(|n| integer::from_dashu(&(n / &common)));
        Num::from_lowest_terms(numerator, denominator)
    }
}

impl Num {
    /// A host's `f64`, which counts as its shortest decimal unless the arithmetic is `Float`.
    #[inline(always)]
    pub fn from_f64(x: f64, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            return Ok(Num::Float(x));
        }
        if x as i64 as f64 == x && x.abs() < 1e15 {
            return Ok(Num::Int(x as i64));
        }
        cx.host_floats.set(cx.host_floats.get() + 1);
        ratio::SmallRatio::of_decimal(x)
            .map_or_else(|| Num::from_long_f64(x, cx), |it| Ok(Num::Ratio(it)))
    }

    fn from_long_f64(x: f64, cx: &Context) -> Result<Num> {
        if !x.is_finite() {
            let message = format!("{x} is not a number that exact arithmetic can hold");
            return Err(Error::new(ErrorKind::Conversion, message)
                .with_help("infinities and NaN exist only with hardware floats (`--float`)"));
        }
        let (size, power) = float::shortest(x).unwrap_or_default();
        let signed = if x < 0.0 { -i128::from(size) } else { size.into() };
        if let Some(short) =
            u32::try_from(-power).ok().and_then(|places| Decimal::number(signed, places))
        {
            return Ok(short);
        }
        let (digits, leading) = float::shortest_digits(x);
        let exponent = leading + 1 - digits.len() as i64;
        Ok(Num::from_literal(&digits, 10, exponent, cx)?.negated_if(x < 0.0, cx))
    }

    /// Brings a number that was made elsewhere into this arithmetic and its limits.
    pub fn adapt(&self, cx: &Context) -> Result<Num> {
        self.map_parts(cx, |part| match part {
            Num::Int(_) => Ok(part.clone()),
            Num::Float(x) => Num::from_f64(*x, cx),
            Num::Ratio(_) | Num::Decimal(_) | Num::Fraction(_) | Num::Real(_) if cx.is_float() => {
                part.approx(cx)
            }
            Num::Ratio(_) | Num::Real(_) => Ok(part.clone()),
            _ => {
                cx.budget.allow_integer(part.numerator().bits().max(part.denominator().bits()))?;
                Ok(part.clone())
            }
        })
    }

    /// The nearest `f64`, unless this is complex. An inexact number gives its midpoint's.
    pub fn to_f64(&self) -> Option<f64> {
        Some(match self {
            Num::Int(n) => *n as f64,
            Num::Ratio(ratio) => f64::from(ratio.numerator()) / f64::from(ratio.denominator()),
            Num::Float(x) => *x,
            Num::Big(n) if n.bits() > 1024 && self.is_negative() => f64::NEG_INFINITY,
            Num::Big(n) if n.bits() > 1024 => f64::INFINITY,
            Num::Big(n) => Ball::from_integer(n, 1024).to_f64(),
            Num::Decimal(_) | Num::Fraction(_) => {
                ratio_to_f64(&self.numerator(), &self.denominator())
            }
            Num::Real(x) => x.ball().to_f64(),
            Num::Complex(_) => return None,
        })
    }

    /// The nearest `f64`, if that is finite and, for an integer, is the very integer or reads as it.
    pub fn to_lossless_f64(&self, cx: &Context) -> Result<Option<f64>> {
        let nearest = self.paid_f64(&cx.budget)?;
        let keeps_digits = || {
            let whole = self.to_bigint();
            BigInt::from_f64(nearest) == whole
                || Num::Float(nearest).to_rational() == whole.map(BigRational::from)
        };
        let may_lose_digits =
            self.is_integer() && nearest.abs() >= (1u64 << f64::MANTISSA_DIGITS) as f64;
        Ok((nearest.is_finite() && (!may_lose_digits || keeps_digits())).then_some(nearest))
    }

    /// The nearest `f64`, charged to the budget. NaN for a complex number.
    #[inline]
    pub(in crate::number) fn paid_f64(&self, budget: &Budget) -> Result<f64> {
        match self {
            Num::Fraction(_) => budget.charge(8 * cost::linear(8 * self.heap_bytes() as u64))?,
            Num::Real(x) => return x.to_f64(&Working::showing(64, budget)),
            _ => {}
        }
        Ok(self.to_f64().unwrap_or(f64::NAN))
    }

    /// As an exact integer, if it is whole. An error if its units digit cannot be found.
    pub fn to_integer(&self, cx: &Context) -> Result<Option<Num>> {
        Ok(match self {
            Num::Int(n) => Some(Num::Int(*n)),
            Num::Big(_) => Some(self.pay_for_copy(cx)?.clone()),
            Num::Float(x) if x.fract() == 0.0 && x.abs() < 1e18 => Some(Num::Int(*x as i64)),
            Num::Float(_) => self.to_bigint().map(Num::from),
            Num::Real(x) => {
                let half = self.require_units_digit(x, cx)?;
                let is_whole =
                    half.is_whole() && x.compare_with_point(&half, &cx.working())?.is_eq();
                is_whole.then(|| half.nearest_integer().into())
            }
            Num::Ratio(_) | Num::Decimal(_) | Num::Fraction(_) | Num::Complex(_) => None,
        })
    }

    /// An exact integer, or a whole `Float`.
    pub fn to_bigint(&self) -> Option<BigInt> {
        match self {
            Num::Int(_) | Num::Big(_) => Some(self.numerator().into_owned()),
            Num::Float(x) if x.fract() == 0.0 => BigInt::from_f64(*x),
            _ => None,
        }
    }

    /// An exact real, or a finite `Float` as its shortest decimal.
    pub fn to_rational(&self) -> Option<BigRational> {
        match self {
            Num::Float(x) if x.is_finite() => {
                let (digits, leading) = float::shortest_digits(*x);
                let size = digits.iter().fold(0, |size, &digit| 10 * size + i64::from(digit));
                let scale = BigRational::from(BigInt::from(10))
                    .pow(leading as i32 + 1 - digits.len() as i32);
                Some(scale * BigInt::from(if *x < 0.0 { -size } else { size }))
            }
            _ => self.is_rational().then(|| {
                BigRational::new_raw(self.numerator().into_owned(), self.denominator().into_owned())
            }),
        }
    }
}

/// The `f64` nearest to `numerator / denominator`.
pub fn ratio_to_f64(numerator: &BigInt, denominator: &BigInt) -> f64 {
    // At least 64 bits of the quotient, and then one that is set if anything remains.
    let shift = 66 + denominator.bits() as i64 - numerator.bits() as i64;
    let (a, b) =
        (numerator.magnitude() << shift.max(0), denominator.magnitude() << (-shift).max(0));
    let (whole, rest) = a.div_rem(&b);
    let marked = BigInt::from_biguint(
        numerator.sign() * denominator.sign(),
        whole * 2u8 + u8::from(!rest.is_zero()),
    );
    Ball::from_integer(&marked, 0).scaled(-shift - 1).to_f64()
}

/// A number that threads can share: a script's constant, or what a host keeps. An inexact part has
/// its ball, but no recipe.
pub(crate) type SharedNum = Tower<Snapshot>;

impl<R> Tower<R> {
    fn map_reals<S>(&self, change: fn(&R) -> S) -> Tower<S> {
        match self {
            Tower::Int(n) => Tower::Int(*n),
            Tower::Ratio(ratio) => Tower::Ratio(*ratio),
            Tower::Float(x) => Tower::Float(*x),
            Tower::Big(n) => Tower::Big(n.clone()),
            Tower::Decimal(decimal) => Tower::Decimal(*decimal),
            Tower::Fraction(fraction) => Tower::Fraction(fraction.clone()),
            Tower::Real(x) => Tower::Real(change(x)),
            Tower::Complex(z) => {
                Tower::Complex(Box::new((z.0.map_reals(change), z.1.map_reals(change))))
            }
        }
    }
}

impl Num {
    pub fn shared(&self) -> SharedNum {
        self.map_reals(Real::snapshot)
    }
}

impl SharedNum {
    /// An inexact part ties with whatever lies within its ball.
    pub fn to_num(&self) -> Num {
        self.map_reals(|snapshot| Real::from(snapshot))
    }
}
