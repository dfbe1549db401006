//! Upper bounds: small floats whose arithmetic rounds upwards.

use std::ops::{Add, Mul};

const FRACTION_BITS: u32 = 24;
const ONE: u64 = 1 << FRACTION_BITS;

/// Above this exponent a bound is infinite, and below its negative it is rounded up.
const GREATEST_EXPONENT: i64 = 1 << 37;

/// `1.fraction × 2^exponent`, with the exponent above the fraction, so that they order as integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Magnitude(i64);

impl Magnitude {
    pub const ZERO: Magnitude = Magnitude(-(2 * GREATEST_EXPONENT) << FRACTION_BITS);
    pub const ONE: Magnitude = Magnitude(0);
    pub const INFINITE: Magnitude = Magnitude(GREATEST_EXPONENT << FRACTION_BITS);

    #[inline(always)]
    pub fn power_of_two(exponent: i64) -> Magnitude {
        Magnitude(exponent.clamp(-GREATEST_EXPONENT, GREATEST_EXPONENT) << FRACTION_BITS)
    }

    /// A bound on `0.word... × 2^exponent`, where the top bit of `word` is set.
    #[inline(always)]
    pub(super) fn above(word: u64, exponent: i64) -> Magnitude {
        Magnitude(((exponent - 2) << FRACTION_BITS) + (word >> (63 - FRACTION_BITS)) as i64 + 1)
    }

    /// A bound on `|x|`, with room for a few roundings in the making of `x`.
    #[inline]
    pub fn from_f64(x: f64) -> Magnitude {
        match x.abs() {
            0.0 => Magnitude::ZERO,
            size @ ..f64::INFINITY => {
                let biased = (size.to_bits() >> (52 - FRACTION_BITS)) as i64;
                Magnitude(biased - (1023 << FRACTION_BITS) + 2)
            }
            _ => Magnitude::INFINITE,
        }
    }

    /// `self / 2^exponent` as an `f64`, or a greater one if that is tiny. `None` if it is vast.
    #[inline(always)]
    pub(super) fn relative_to(self, exponent: i64) -> Option<f64> {
        let relative = self.0 - (exponent << FRACTION_BITS);
        let bits =
            (relative.max(-400 << FRACTION_BITS) + (1023 << FRACTION_BITS)) << (52 - FRACTION_BITS);
        (relative < 100 << FRACTION_BITS)
            .then(|| if self.is_zero() { 0.0 } else { f64::from_bits(bits as u64) })
    }

    /// [`from_f64`](Magnitude::from_f64) times `2^exponent`, for an ordinary `x` that is not negative.
    #[inline(always)]
    pub(super) fn from_relative(x: f64, exponent: i64) -> Magnitude {
        let biased = (x.to_bits() >> (52 - FRACTION_BITS)) as i64;
        if biased == 0 {
            Magnitude::ZERO
        } else {
            Magnitude(biased + ((exponent - 1023) << FRACTION_BITS) + 2)
        }
    }

    /// The same number, or a greater one where an `f64` cannot hold it.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exponent() {
            _ if self.is_zero() => 0.0,
            ..-1000 => 1e-300,
            1024.. => f64::INFINITY,
            _ => {
                f64::from_bits(((self.0 + (1023 << FRACTION_BITS)) as u64) << (52 - FRACTION_BITS))
            }
        }
    }

    /// About 2 to the power `log2`, which may be infinite either way.
    pub fn from_log2(log2: f64) -> Magnitude {
        match log2 {
            f64::NEG_INFINITY => Magnitude::ZERO,
            _ => Magnitude::from_f64(libm::exp2(log2.fract())).scaled(log2 as i64),
        }
    }

    /// Its logarithm to about 7 digits, and minus infinity for zero.
    pub fn log2(self) -> f64 {
        libm::log2(self.scaled(-self.exponent()).to_f64()) + self.exponent() as f64
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self == Magnitude::ZERO
    }

    #[inline(always)]
    pub fn is_infinite(self) -> bool {
        self == Magnitude::INFINITE
    }

    /// The least `e` with `self < 2^e`.
    #[inline(always)]
    pub fn exponent(self) -> i64 {
        (self.0 >> FRACTION_BITS) + 1
    }

    /// `self × 2^power`.
    #[inline(always)]
    pub fn scaled(self, power: i64) -> Magnitude {
        if self.is_zero() || self.is_infinite() {
            return self;
        }
        let power = power.clamp(-2 * GREATEST_EXPONENT, 2 * GREATEST_EXPONENT);
        Magnitude::within_range(self.0 + (power << FRACTION_BITS))
    }

    /// A bound on `self / (divisor × 2^exponent)`. It is infinite unless `divisor` is positive.
    #[inline]
    pub fn over(self, divisor: f64, exponent: i64) -> Magnitude {
        match divisor > 0.0 {
            true => self * Magnitude::from_f64(1.0 / divisor).scaled(-exponent),
            false => self * Magnitude::INFINITE,
        }
    }

    pub fn sqrt(self) -> Magnitude {
        let half = self.exponent() / 2;
        Magnitude::from_f64(self.scaled(-2 * half).to_f64().sqrt()).scaled(half)
    }

    #[inline(always)]
    fn significand(self) -> u64 {
        self.0 as u64 & (ONE - 1) | ONE
    }

    /// From a significand of at least one and below four, whose last bit is rounded up.
    #[inline(always)]
    fn normalized(significand: u64, exponent: i64) -> Magnitude {
        let carry = significand >> (FRACTION_BITS + 1);
        let fraction = (significand >> carry) + 1 - ONE;
        Magnitude::within_range(((exponent + carry as i64) << FRACTION_BITS) + fraction as i64)
    }

    #[inline(always)]
    fn within_range(bits: i64) -> Magnitude {
        Magnitude(bits.clamp(-Magnitude::INFINITE.0, Magnitude::INFINITE.0))
    }
}

impl Add for Magnitude {
    type Output = Magnitude;

    #[inline(always)]
    fn add(self, other: Magnitude) -> Magnitude {
        let (small, large) = (self.min(other), self.max(other));
        if small.is_zero() {
            return large;
        }
        let gap = (large.exponent() - small.exponent()).min(63);
        Magnitude::normalized(
            large.significand() + (small.significand() >> gap),
            large.exponent() - 1,
        )
    }
}

/// Zero times infinity is zero, as it is for the numbers that they bound.
impl Mul for Magnitude {
    type Output = Magnitude;

    #[inline(always)]
    fn mul(self, other: Magnitude) -> Magnitude {
        if self.min(other).is_zero() {
            return Magnitude::ZERO;
        }
        if self.max(other).is_infinite() {
            return Magnitude::INFINITE;
        }
        let product = (self.significand() * other.significand()) >> FRACTION_BITS;
        Magnitude::normalized(product, self.exponent() + other.exponent() - 2)
    }
}
