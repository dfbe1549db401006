//! The numeric tower: which kind of number an operation yields, and its exact cases.
//!
//! Start with [`Num`], then `arithmetic`, which chooses between `exact`, `inexact` and `complex`.
//! `functions`, `special` and `number_theory` build on those.
//!
//! An inexact function reads its arguments with `Num::to_real`, rules out its poles and finds the
//! side of its branch cuts with `decided` or `sign`, writes its formula on `Real`s, and ends with
//! `Num::from_real`. The digits then prove themselves.

mod arithmetic;
mod bits;
mod compare;
pub(super) mod complex;
pub(crate) mod constants;
pub(super) mod context;
pub(super) mod convert;
mod decimal;
pub(crate) mod errors;
pub(super) mod exact;
mod functions;
mod inexact;
pub(crate) mod number_theory;
mod polynomial;
pub(super) mod ratio;
mod saturation;
pub(crate) mod special;
mod symmetric;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::Result;
use crate::number::real::Real;
pub use context::Arithmetic;
pub(crate) use context::{Context, Settings};
pub(crate) use convert::SharedNum;
use decimal::Decimal;
pub(crate) use functions::{Rounding, Trig};
pub(crate) use ratio::SmallRatio;

/// A number in a run. It stays on its thread, since an inexact one shares its recipe.
pub(crate) type Num = Tower<Real>;

/// A number, always in the first variant that can hold it.
#[derive(Clone, Debug)]
pub(crate) enum Tower<R> {
    Int(i64),
    Ratio(SmallRatio),
    /// Arises under [`Arithmetic::Float`] alone, where it stands in for fractions and reals.
    Float(f64),
    Big(BigInt),
    /// A longer fraction, if it arose from decimals that fit.
    Decimal(Decimal),
    Fraction(Box<BigRational>),
    /// Inexact.
    Real(R),
    /// The real and the imaginary part. Neither is complex, and the second is not zero.
    Complex(Box<(Tower<R>, Tower<R>)>),
}

pub(super) const ZERO: &Num = &Num::Int(0);
pub(super) const ONE: &Num = &Num::Int(1);

impl<R> Tower<R> {
    pub fn is_exact(&self) -> bool {
        match self {
            Tower::Float(_) | Tower::Real(_) => false,
            Tower::Complex(z) => z.0.is_exact() && z.1.is_exact(),
            _ => true,
        }
    }

    pub fn is_complex(&self) -> bool {
        matches!(self, Tower::Complex(_))
    }

    /// Whether this is an exact integer.
    pub fn is_integer(&self) -> bool {
        matches!(self, Tower::Int(_) | Tower::Big(_))
    }

    /// The memory that it holds beyond its own size. An inexact real counts its own.
    pub fn heap_bytes(&self) -> usize {
        let bytes = |n: &BigInt| n.bits().div_ceil(64) as usize * 8;
        match self {
            Tower::Int(_)
            | Tower::Ratio(_)
            | Tower::Float(_)
            | Tower::Decimal(_)
            | Tower::Real(_) => 0,
            Tower::Big(n) => bytes(n),
            Tower::Fraction(q) => size_of::<BigRational>() + bytes(q.numer()) + bytes(q.denom()),
            Tower::Complex(z) => size_of::<(Num, Num)>() + z.0.heap_bytes() + z.1.heap_bytes(),
        }
    }
}

impl Num {
    /// Of an inexact number, this is the truth only once it is [`decided`](Num::decided).
    pub fn is_zero(&self) -> bool {
        match self {
            Num::Int(n) => *n == 0,
            Num::Float(x) => *x == 0.0,
            Num::Real(x) => x.is_zero(),
            _ => false,
        }
    }

    /// Whether this is an exact integer or fraction.
    pub fn is_rational(&self) -> bool {
        matches!(
            self,
            Num::Int(_) | Num::Ratio(_) | Num::Big(_) | Num::Decimal(_) | Num::Fraction(_)
        )
    }

    /// Whether this is a real below zero, with the proviso of [`is_zero`](Num::is_zero).
    pub fn is_negative(&self) -> bool {
        use num_traits::Signed;
        match self {
            Num::Int(n) => *n < 0,
            Num::Ratio(ratio) => ratio.numerator() < 0,
            Num::Float(x) => *x < 0.0,
            Num::Big(n) => n.is_negative(),
            Num::Decimal(decimal) => decimal.terms().0 < 0,
            Num::Fraction(fraction) => fraction.numer().is_negative(),
            Num::Real(x) => x.is_negative(),
            Num::Complex(_) => false,
        }
    }

    /// False when a part is an infinity or NaN.
    pub fn is_finite(&self) -> bool {
        match self {
            Num::Float(x) => x.is_finite(),
            Num::Complex(z) => z.0.is_finite() && z.1.is_finite(),
            _ => true,
        }
    }

    /// The memory that its inexact parts count for towards the script's limit.
    pub fn real_bytes(&self) -> usize {
        match self {
            Num::Real(x) => x.script_bytes(),
            Num::Complex(z) => z.0.real_bytes() + z.1.real_bytes(),
            _ => 0,
        }
    }

    /// Pays for a copy of this number.
    pub fn pay_for_copy(&self, cx: &Context) -> Result<&Num> {
        cx.budget.charge(self.heap_bytes() as u64 / 8).map(|()| self)
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> (&Num, &Num) {
        match self {
            Num::Complex(z) => (&z.0, &z.1),
            real => (real, ZERO),
        }
    }

    pub fn re(&self) -> Num {
        self.parts().0.clone()
    }

    pub fn im(&self) -> Num {
        self.parts().1.clone()
    }
}
