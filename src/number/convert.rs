//! Numbers to and from the host's types.

use dashu_base::Gcd;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::real::{self, RealExt};
use super::{Context, Num, cost, float, integer};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;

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
        let [top, bottom] = [fraction.numer(), fraction.denom()].map(integer::to_dashu);
        let common = (&top).gcd(&bottom);
        let [top, bottom] = [top, bottom].map(|n| integer::from_dashu(&(n / &common)));
        Num::from_lowest_terms(top, bottom)
    }
}

impl Num {
    /// A host's `f64`, which counts as its shortest decimal unless the arithmetic is `Float`.
    pub fn from_f64(x: f64, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            return Ok(Num::Float(x));
        }
        if !x.is_finite() {
            let message = format!("{x} is not a number that exact arithmetic can hold");
            return Err(Error::new(ErrorKind::Conversion, message)
                .with_help("infinities and NaN exist only with hardware floats (`--float`)"));
        }
        if x.fract() == 0.0 && x.abs() < 1e15 {
            return Ok(Num::Int(x as i64));
        }
        cx.host_floats.set(cx.host_floats.get() + 1);
        let (digits, leading) = float::shortest_digits(x);
        let exponent = leading + 1 - digits.len() as i64;
        Ok(Num::from_literal(&digits, 10, exponent, cx)?.negated_if(x < 0.0))
    }

    /// Brings a number that was made elsewhere into this arithmetic and its limits.
    pub fn adapt(&self, cx: &Context) -> Result<Num> {
        self.map_parts(|part| match part {
            Num::Int(_) => Ok(part.clone()),
            Num::Float(x) => Num::from_f64(*x, cx),
            Num::Ratio(_) | Num::Fraction(_) | Num::Real(_) if cx.is_float() => part.approx(cx),
            Num::Real(x) => Ok(Num::Real(x.rounded(x.precision().min(cx.precision())))),
            Num::Ratio(_) => Ok(part.clone()),
            _ => {
                cx.budget.allow_integer(part.top().bits().max(part.bottom().bits()))?;
                Ok(part.clone())
            }
        })
    }

    /// The nearest `f64`, unless this is complex.
    pub fn to_f64(&self) -> Option<f64> {
        Some(match self {
            Num::Int(n) => *n as f64,
            Num::Ratio(ratio) => f64::from(ratio.numerator()) / f64::from(ratio.denominator()),
            Num::Float(x) => *x,
            Num::Big(n) if n.bits() > 1024 && self.is_negative() => f64::NEG_INFINITY,
            Num::Big(n) if n.bits() > 1024 => f64::INFINITY,
            Num::Big(n) => real::new(integer::to_dashu(n), 0, 53).nearest_f64(),
            Num::Fraction(fraction) => ratio_to_f64(fraction.numer(), fraction.denom()),
            Num::Real(x) => x.nearest_f64(),
            Num::Complex(_) => return None,
        })
    }

    /// The nearest `f64`, if that is finite and, for an integer, is the very integer or reads as it.
    pub fn to_lossless_f64(&self) -> Option<f64> {
        let nearest = self.to_f64().filter(|nearest| nearest.is_finite())?;
        let keeps_digits = || {
            let whole = self.to_bigint();
            BigInt::from_f64(nearest) == whole
                || Num::Float(nearest).to_rational() == whole.map(BigRational::from)
        };
        let may_lose_digits =
            self.is_integer() && nearest.abs() >= (1u64 << f64::MANTISSA_DIGITS) as f64;
        (!may_lose_digits || keeps_digits()).then_some(nearest)
    }

    /// The nearest `f64`, charged to the budget. NaN for a complex number.
    #[inline]
    pub(super) fn paid_f64(&self, budget: &Budget) -> Result<f64> {
        if let Num::Fraction(_) = self {
            budget.charge(8 * cost::linear(8 * self.heap_bytes() as u64))?;
        }
        Ok(self.to_f64().unwrap_or(f64::NAN))
    }

    /// As an exact integer, if it is whole by the dust rule. An error if it has no units digit.
    pub fn to_integer(&self, cx: &Context) -> Result<Option<Num>> {
        Ok(match self {
            Num::Int(n) => Some(Num::Int(*n)),
            Num::Big(_) => Some(self.pay_for_copy(cx)?.clone()),
            Num::Float(x) if x.fract() == 0.0 && x.abs() < 1e18 => Some(Num::Int(*x as i64)),
            Num::Float(_) => self.to_bigint().map(Num::from),
            Num::Real(x) => {
                self.require_units_digit(cx)?;
                let (whole, rest) = self.split_at_nearest(x, cx)?;
                rest.is_zero().then(|| whole.into())
            }
            Num::Ratio(_) | Num::Fraction(_) | Num::Complex(_) => None,
        })
    }

    /// An exact integer, or a whole `Float`.
    pub fn to_bigint(&self) -> Option<BigInt> {
        match self {
            Num::Int(_) | Num::Big(_) => Some(self.top().into_owned()),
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
            _ => self
                .is_rational()
                .then(|| BigRational::new_raw(self.top().into_owned(), self.bottom().into_owned())),
        }
    }
}

/// The `f64` nearest to `top / bottom`.
pub fn ratio_to_f64(top: &BigInt, bottom: &BigInt) -> f64 {
    let quotient =
        |bits| real::quotient(integer::to_dashu(top), integer::to_dashu(bottom), 0, bits);
    let normal = quotient(53);
    // A subnormal has fewer bits, and must be rounded only once.
    match normal.magnitude() + 1074 {
        bits @ 1..53 => quotient(bits as usize),
        _ => normal,
    }
    .nearest_f64()
}
