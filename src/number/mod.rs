//! Integers, fractions, reals and complex numbers: their arithmetic, functions and printing.
//!
//! From the bottom up:
//! - `integer`, `radix`, `real`, `affine`, `kernel`, `constants` and `float` work on bare big
//!   integers, binary reals and `f64`s, and `cost` estimates their time for the budget.
//! - `exact` and `inexact` are the two halves of the tower. `arithmetic`, `complex`, `compare` and
//!   `bits` choose between them.
//! - `functions` and `print` build on all of that, and `whole`, `primes`, `special` and
//!   `calculus` on them.
//!
//! An inexact function reads its arguments with `Num::to_real` at `Context::guarded` bits, works
//! on `Real`s with operators and `kernel`, and ends with `Num::from_real` or `Num::from_reals`.

mod affine;
mod arithmetic;
mod bits;
pub(crate) mod calculus;
mod compare;
mod complex;
pub(crate) mod constants;
mod context;
mod convert;
mod cost;
#[cfg(any(feature = "serde", test))]
mod encoding;
pub(crate) mod errors;
mod exact;
pub(crate) mod float;
mod functions;
mod inexact;
mod integer;
mod kernel;
mod literal;
mod pair;
mod primes;
mod print;
mod radix;
mod ratio;
mod real;
pub(crate) mod special;
#[cfg(test)]
mod tests;
pub(crate) mod whole;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::Result;
pub use context::Arithmetic;
pub(crate) use context::{Context, Settings};
pub(crate) use functions::{Rounding, Trig};
pub use print::Format;
pub(crate) use print::Style;
pub(crate) use ratio::SmallRatio;
use real::{Real, RealExt};

/// A number, always in the first variant that can hold it.
#[derive(Clone, Debug)]
pub(crate) enum Num {
    Int(i64),
    Ratio(SmallRatio),
    /// Arises under [`Arithmetic::Float`] alone, where it stands in for fractions and reals.
    Float(f64),
    Big(BigInt),
    Fraction(Box<BigRational>),
    /// Inexact. It remembers the precision that it was computed at.
    Real(Real),
    /// The real and the imaginary part. Neither is complex, and the second is not zero.
    Complex(Box<(Num, Num)>),
}

static ZERO: Num = Num::Int(0);
static ONE: Num = Num::Int(1);

impl Num {
    pub fn is_zero(&self) -> bool {
        match self {
            Num::Int(n) => *n == 0,
            Num::Float(x) => *x == 0.0,
            Num::Real(x) => x.is_zero(),
            _ => false,
        }
    }

    pub fn is_exact(&self) -> bool {
        match self {
            Num::Float(_) | Num::Real(_) => false,
            Num::Complex(z) => z.0.is_exact() && z.1.is_exact(),
            _ => true,
        }
    }

    pub fn is_complex(&self) -> bool {
        matches!(self, Num::Complex(_))
    }

    /// Whether this is an exact integer.
    pub fn is_integer(&self) -> bool {
        matches!(self, Num::Int(_) | Num::Big(_))
    }

    /// Whether this is an exact integer or fraction.
    pub fn is_rational(&self) -> bool {
        matches!(self, Num::Int(_) | Num::Ratio(_) | Num::Big(_) | Num::Fraction(_))
    }

    /// Whether this is a real below zero.
    pub fn is_negative(&self) -> bool {
        use num_traits::Signed;
        match self {
            Num::Int(n) => *n < 0,
            Num::Ratio(ratio) => ratio.numerator() < 0,
            Num::Float(x) => *x < 0.0,
            Num::Big(n) => n.is_negative(),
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

    /// The memory that it holds beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        let bytes = |n: &BigInt| n.bits().div_ceil(64) as usize * 8;
        match self {
            Num::Int(_) | Num::Ratio(_) | Num::Float(_) => 0,
            Num::Big(n) => bytes(n),
            Num::Fraction(q) => size_of::<BigRational>() + bytes(q.numer()) + bytes(q.denom()),
            Num::Real(x) => x.precision().div_ceil(64) * 8,
            Num::Complex(z) => size_of::<(Num, Num)>() + z.0.heap_bytes() + z.1.heap_bytes(),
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
            real => (real, &ZERO),
        }
    }

    pub fn re(&self) -> Num {
        self.parts().0.clone()
    }

    pub fn im(&self) -> Num {
        self.parts().1.clone()
    }
}
