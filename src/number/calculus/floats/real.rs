//! Binary reals of any precision, and the few primitives that dashu does not give in this form.
//!
//! An operator on two `Real`s rounds to the greater of their precisions, and charges nothing.
//! Dividing by zero panics.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_float::round::mode::HalfEven;
use dashu_float::{FBig, Repr};
use dashu_int::IBig;
use num_traits::float::FloatCore;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::cost;

pub(crate) type Real = FBig<HalfEven, 2>;

/// The magnitude of zero: below any other, and safe to add to.
pub const NO_MAGNITUDE: i64 = i64::MIN / 4;

/// dashu's operations at one precision.
pub fn at(bits: usize) -> dashu_float::Context<HalfEven> {
    dashu_float::Context::new(bits)
}

/// `significand × 2^exponent`, rounded to `bits`, halves to even. dashu's own rounding serves any
/// base, and takes several times as long.
pub fn new(significand: IBig, exponent: i64, bits: usize) -> Real {
    let (sign, mut size) = significand.into_parts();
    let excess = size.bit_len().saturating_sub(bits);
    if excess > 0 {
        let is_tie = || size.trailing_zeros() == Some(excess - 1);
        let goes_up = size.bit(excess - 1) && (size.bit(excess) || !is_tie());
        size >>= excess;
        size += u8::from(goes_up);
    }
    let exponent = if size.is_zero() { 0 } else { exponent + excess as i64 };
    Real::from_repr(Repr::new(IBig::from_parts(sign, size), exponent as isize), at(bits))
}

pub fn int(n: i64, bits: usize) -> Real {
    new(n.into(), 0, bits)
}

/// The binary value of a finite `x`.
pub fn from_f64(x: f64, bits: usize) -> Real {
    let (significand, exponent, sign) = x.integer_decode();
    new(IBig::from(significand) * sign, exponent.into(), bits)
}

/// `base^exponent` by squaring, which loses about as many bits as `exponent` has. It stops early,
/// with a result far out of range, rather than let the magnitude overflow.
pub fn pow(base: &Real, exponent: u64, budget: &Budget) -> Result<Real> {
    let Some(top_bit) = exponent.checked_ilog2() else { return Ok(int(1, base.precision())) };
    let mut power = base.clone();
    for bit in (0..top_bit).rev() {
        budget.charge(2 * cost::real_multiply(base.precision()))?;
        if power.magnitude().abs() > 1 << 48 {
            break;
        }
        power = power.sqr();
        if exponent >> bit & 1 == 1 {
            power *= base;
        }
    }
    Ok(power)
}

pub(crate) trait RealExt {
    fn is_zero(&self) -> bool;
    fn is_negative(&self) -> bool;
    /// The `m` for which `2^(m - 1) <= |self| < 2^m`.
    fn magnitude(&self) -> i64;
    /// The bits from its first one to its last.
    fn length(&self) -> u64;
    /// The nearest value of `bits` bits, which also becomes its precision.
    fn rounded(&self, bits: usize) -> Real;
    /// `self × 2^power`.
    fn scaled(self, power: i64) -> Real;
    fn negated_if(self, negate: bool) -> Real;
    fn size(&self) -> Real;
    /// The nearest integer, halves away from zero. The caller has checked its magnitude.
    fn nearest_integer(&self) -> IBig;
    fn nearest_f64(&self) -> f64;
    /// `log2 |self|` to about 15 digits.
    fn rough_log2(&self) -> f64;
}

impl RealExt for Real {
    fn is_zero(&self) -> bool {
        self.repr().significand().is_zero()
    }

    fn is_negative(&self) -> bool {
        self.repr().significand().sign() == Sign::Negative
    }

    fn magnitude(&self) -> i64 {
        match self.repr().significand().as_sign_words().1 {
            [] => NO_MAGNITUDE,
            [lower @ .., top] => {
                let length = lower.len() * dashu_int::Word::BITS as usize + top.bit_len();
                self.repr().exponent() as i64 + length as i64
            }
        }
    }

    fn length(&self) -> u64 {
        if self.is_zero() { 0 } else { self.magnitude().abs_diff(self.repr().exponent() as i64) }
    }

    fn rounded(&self, bits: usize) -> Real {
        if self.is_zero() {
            Real::from_repr(Repr::zero(), at(bits))
        } else if self.length() <= bits as u64 {
            Real::from_repr(self.repr().clone(), at(bits))
        } else {
            new(self.repr().significand().clone(), self.repr().exponent() as i64, bits)
        }
    }

    fn scaled(self, power: i64) -> Real {
        if self.is_zero() { self } else { self << power as isize }
    }

    fn negated_if(self, negate: bool) -> Real {
        if negate && !self.is_zero() { -self } else { self }
    }

    fn size(&self) -> Real {
        self.clone().negated_if(self.is_negative())
    }

    fn nearest_integer(&self) -> IBig {
        let (significand, exponent) = (self.repr().significand(), self.repr().exponent());
        if self.magnitude() < 0 {
            IBig::ZERO
        } else if exponent >= 0 {
            significand << exponent as usize
        } else {
            let halves = significand.unsigned_abs() >> (exponent.unsigned_abs() - 1);
            IBig::from_parts(significand.sign(), (halves + 1u8) >> 1)
        }
    }

    fn nearest_f64(&self) -> f64 {
        let sign = if self.is_negative() { -1.0 } else { 1.0 };
        match self.magnitude() {
            1025.. => sign * f64::INFINITY,
            ..-1074 => sign * 0.0,
            // Half the least subnormal is a tie, which goes to zero.
            -1074 if self.repr().exponent() == -1075 => sign * 0.0,
            -1074 => sign * f64::from_bits(1),
            magnitude => {
                let (significand, exponent) =
                    self.rounded((magnitude + 1074).min(53) as usize).into_repr().into_parts();
                // In two steps, since the power of two may itself be out of range.
                let half = exponent as i32 / 2;
                significand.to_f64().value() * 2f64.powi(half) * 2f64.powi(exponent as i32 - half)
            }
        }
    }

    fn rough_log2(&self) -> f64 {
        let magnitude = self.magnitude();
        self.rounded(53).scaled(-magnitude).nearest_f64().abs().log2() + magnitude as f64
    }
}
