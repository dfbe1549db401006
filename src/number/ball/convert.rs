//! Balls from integers, fractions and `f64`s, and midpoints back to them.

use dashu_int::UBig;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::float::FloatCore;
use smallvec::smallvec;

use super::midpoint::{Scratch, Significand, length_for};
use super::{Ball, Magnitude, limbs};

impl Ball {
    #[inline]
    pub fn int(n: i64, bits: usize) -> Ball {
        let size = n.unsigned_abs();
        let Some(log) = size.checked_ilog2() else {
            return Ball::around_zero(Magnitude::ZERO, bits);
        };
        Ball {
            significand: Significand::Short([0, 0, size << (63 - log)]),
            exponent: i64::from(log) + 1,
            radius: Magnitude::ZERO,
            length: length_for(bits),
            is_negative: n < 0,
        }
    }

    /// The binary value of a finite `x`.
    #[inline]
    pub fn from_f64(x: f64, bits: usize) -> Ball {
        let (significand, exponent, sign) = x.integer_decode();
        Ball::int(significand as i64 * i64::from(sign), bits).scaled(exponent.into())
    }

    /// A point with the value of a finite bound.
    pub fn from_magnitude(bound: Magnitude) -> Ball {
        Ball::from_f64(bound.scaled(-bound.exponent()).to_f64().min(1.0), 0)
            .scaled(bound.exponent())
    }

    pub fn from_integer(n: &BigInt, bits: usize) -> Ball {
        let (length, all) = (length_for(bits), n.iter_u64_digits().len());
        let cut = all.saturating_sub(length as usize + 1);
        let mut top: Scratch = n.iter_u64_digits().skip(cut).collect();
        let is_cut = n.trailing_zeros().is_some_and(|zeros| zeros < 64 * cut as u64);
        Ball::from_limbs(
            n.sign() == Sign::Minus,
            &mut top,
            64 * all as i64,
            Magnitude::ZERO,
            is_cut,
            length,
        )
    }

    pub(super) fn from_natural(n: &UBig, bits: usize) -> Ball {
        let mut all: Scratch = smallvec![0; size_of_val(n.as_words()).div_ceil(8)];
        limbs::from_ubig(&mut all, n);
        let exponent = 64 * all.len() as i64;
        Ball::from_limbs(false, &mut all, exponent, Magnitude::ZERO, false, length_for(bits))
    }

    /// The midpoint as `significand × 2^power`, with an odd significand unless it is zero.
    pub fn to_dyadic(&self) -> (BigInt, i64) {
        let limbs = self.significant_limbs();
        let Some(zeros) = limbs.first().map(|limb| limb.trailing_zeros()) else {
            return (BigInt::ZERO, 0);
        };
        let halves = limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        let sign = if self.is_negative { Sign::Minus } else { Sign::Plus };
        let significand = BigInt::from_biguint(sign, BigUint::new(halves.collect()) >> zeros);
        (significand, self.exponent - 64 * limbs.len() as i64 + i64::from(zeros))
    }

    /// The midpoint rounded to `bits` bits, halves away from zero. It is a point.
    pub fn rounded_midpoint(&self, bits: usize) -> Ball {
        let (top, length) = (self.top_limb(), self.length);
        if top == 0 || bits >= 64 * self.limbs().len() {
            return self.midpoint();
        }
        let mut kept = Scratch::from_slice(self.limbs());
        kept.push(0);
        let half = 64 * self.limbs().len() - bits - 1;
        limbs::add(&mut kept[half / 64..], &[1 << (half % 64)]);
        kept[..half / 64].fill(0);
        kept[half / 64] &= (u64::MAX << (half % 64)) << 1;
        Ball::from_limbs(
            self.is_negative,
            &mut kept,
            self.exponent + 64,
            Magnitude::ZERO,
            false,
            length,
        )
    }

    /// The integer nearest to the midpoint, halves away from zero. It is a point.
    pub fn nearest_whole(&self) -> Ball {
        match usize::try_from(self.exponent) {
            Ok(bits) => self.rounded_midpoint(bits),
            Err(_) => Ball::int(0, self.precision()),
        }
    }

    pub fn is_whole(&self) -> bool {
        let limbs = self.significant_limbs();
        limbs.first().is_none_or(|last| {
            64 * limbs.len() as i64 - i64::from(last.trailing_zeros()) <= self.exponent
        })
    }

    /// A whole midpoint, if it is small enough.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        let size = match self.exponent {
            ..=0 => 0,
            bits @ 1..64 => (self.top_limb() >> (64 - bits)) as i64,
            _ => return None,
        };
        Some(if self.is_negative { -size } else { size })
    }

    /// The integer nearest to the midpoint. The caller has checked its size.
    pub fn nearest_integer(&self) -> BigInt {
        let (significand, power) = self.nearest_whole().to_dyadic();
        significand << power as u64
    }

    /// The `f64` nearest to the midpoint, halves to even.
    pub fn to_f64(&self) -> f64 {
        let size = match self.exponent {
            1025.. => f64::INFINITY,
            ..-1074 => 0.0,
            exponent => {
                let (limbs, bits) = (self.limbs(), (exponent + 1074).min(53));
                let has_more = !limbs::is_zero(&limbs[..limbs.len() - 1]);
                let wide = limbs::join(self.top_limb(), has_more.into()) >> (64 - bits)
                    | u128::from(has_more);
                let (whole, rest) = ((wide >> 64) as u64, wide as u64);
                let whole = whole + u64::from(rest > 1 << 63 || rest == 1 << 63 && whole % 2 == 1);
                libm::scalbn(whole as f64, (exponent - bits) as i32)
            }
        };
        if self.is_negative { -size } else { size }
    }

    /// The midpoint to about 15 digits, held to the range of ordinary `f64`s.
    #[inline]
    pub fn estimate(&self) -> f64 {
        let scale = f64::from_bits(((self.exponent.clamp(-1000, 1000) + 1023) as u64) << 52);
        self.leading_fraction() * if self.is_negative { -scale } else { scale }
    }

    /// `log2 |midpoint|` to about 15 digits, and minus infinity for zero.
    pub fn log2(&self) -> f64 {
        libm::log2(self.leading_fraction()) + self.exponent as f64
    }
}
