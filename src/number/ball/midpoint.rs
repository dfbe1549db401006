//! How a ball is held, and what can be read off it.

use smallvec::SmallVec;

use super::{Magnitude, limbs};

/// The bits that fit inside a ball itself, and the fewest that it works with.
pub const LEAST_PRECISION: usize = 192;

/// The exponent of zero: below any other, and safe to add to.
pub const ZERO_EXPONENT: i64 = i64::MIN / 4;

/// Far outside the range of a script's numbers. A midpoint stays within it.
pub(super) const GREATEST_EXPONENT: i64 = 1 << 36;

/// Room for an intermediate result, on the stack up to a few hundred digits.
pub(super) type Scratch = SmallVec<[u64; 24]>;

/// The limbs of a significand, least significant first. The top bit is set, unless all are zero.
#[derive(Clone, Debug)]
pub(super) enum Significand {
    Short([u64; 3]),
    /// More than three, without zeros at the low end.
    Long(Box<[u64]>),
}

/// The reals within `radius` of the midpoint `±0.significand × 2^exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub(super) significand: Significand,
    pub(super) exponent: i64,
    pub(super) radius: Magnitude,
    /// The precision in limbs. The significand may be shorter, but is never longer.
    pub(super) length: u32,
    pub(super) is_negative: bool,
}

#[inline(always)]
pub(super) fn length_for(bits: usize) -> u32 {
    bits.max(LEAST_PRECISION).div_ceil(64) as u32
}

/// The precision that a ball has when it is asked for `bits`.
#[inline(always)]
pub fn whole_limbs(bits: usize) -> usize {
    64 * length_for(bits) as usize
}

impl Ball {
    /// The ball around zero with this radius.
    #[inline]
    pub fn around_zero(radius: Magnitude, bits: usize) -> Ball {
        Ball {
            significand: Significand::Short([0; 3]),
            exponent: ZERO_EXPONENT,
            radius,
            length: length_for(bits),
            is_negative: false,
        }
    }

    /// `±0.limbs × 2^exponent`, cut to `length` limbs. `radius` grows by what is cut off, or by a
    /// unit of the last place if `is_inexact`, which must cover the error in `limbs`.
    #[inline]
    pub(super) fn from_limbs(
        is_negative: bool,
        limbs: &mut [u64],
        exponent: i64,
        radius: Magnitude,
        is_inexact: bool,
        length: u32,
    ) -> Ball {
        let Some(top) = limbs.iter().rposition(|&limb| limb != 0) else {
            return Ball::around_zero(radius, 64 * length as usize);
        };
        let shift = limbs[top].leading_zeros();
        let exponent = exponent - 64 * (limbs.len() - 1 - top) as i64 - i64::from(shift);
        let limbs = &mut limbs[..=top];
        if shift > 0 {
            limbs::shift_left(limbs, shift);
        }
        let (cut, kept) = limbs.split_at(limbs.len().saturating_sub(length as usize));
        let significand = match kept[kept.iter().position(|&limb| limb != 0).unwrap_or(0)..] {
            [high] => Significand::Short([0, 0, high]),
            [middle, high] => Significand::Short([0, middle, high]),
            [low, middle, high] => Significand::Short([low, middle, high]),
            ref long => Significand::Long(long.into()),
        };
        let units = u8::from(is_inexact) + u8::from(cut.iter().rev().any(|&limb| limb != 0));
        let radius = match units {
            0 => radius,
            _ => {
                radius
                    + Magnitude::power_of_two(
                        exponent - 64 * i64::from(length) + i64::from(units) - 1,
                    )
            }
        };
        Ball { significand, exponent, radius, length, is_negative }.within_range()
    }

    /// Holds the exponent to its range: a tiny midpoint becomes zero, and a vast one means nothing.
    #[inline(always)]
    pub(super) fn within_range(self) -> Ball {
        if self.exponent.abs() > GREATEST_EXPONENT { self.out_of_range() } else { self }
    }

    #[cold]
    fn out_of_range(self) -> Ball {
        match self.exponent > 0 {
            true => Ball { exponent: GREATEST_EXPONENT, radius: Magnitude::INFINITE, ..self },
            false => {
                let radius = self.radius + Magnitude::power_of_two(-GREATEST_EXPONENT);
                Ball::around_zero(radius, self.precision())
            }
        }
    }

    #[inline(always)]
    pub(super) fn limbs(&self) -> &[u64] {
        match &self.significand {
            Significand::Short(limbs) => limbs,
            Significand::Long(limbs) => limbs,
        }
    }

    /// The limbs without zeros at the low end. Zero has none.
    #[inline]
    pub(super) fn significant_limbs(&self) -> &[u64] {
        let limbs = self.limbs();
        &limbs[limbs.iter().position(|&limb| limb != 0).unwrap_or(limbs.len())..]
    }

    #[inline(always)]
    pub(super) fn top_limb(&self) -> u64 {
        self.limbs().last().map_or(0, |&limb| limb)
    }

    /// The bits that operations on it keep.
    #[inline(always)]
    pub fn precision(&self) -> usize {
        64 * self.length as usize
    }

    /// The bits that its midpoint takes.
    #[inline]
    pub fn significant_bits(&self) -> usize {
        64 * self.significant_limbs().len()
    }

    /// The memory that it holds beyond its own size.
    #[inline(always)]
    pub fn heap_bytes(&self) -> usize {
        match &self.significand {
            Significand::Short(_) => 0,
            Significand::Long(limbs) => 8 * limbs.len() + 16,
        }
    }

    /// The `e` for which `2^(e - 1) <= |midpoint| < 2^e`.
    #[inline(always)]
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    #[inline(always)]
    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    /// How many leading bits of the midpoint are sure. It is negative if none are.
    #[inline]
    pub fn accuracy(&self) -> i64 {
        if self.is_point() { i64::MAX } else { self.exponent - 1 - self.radius.exponent() }
    }

    #[inline(always)]
    pub fn is_point(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether the midpoint is zero.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.exponent == ZERO_EXPONENT
    }

    /// Whether the midpoint is below zero.
    #[inline(always)]
    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    /// False only when the whole ball is well to one side of zero.
    #[inline(always)]
    pub fn may_hold_zero(&self) -> bool {
        self.radius.exponent() >= self.exponent - 1
    }

    /// A bound on `|midpoint|`.
    #[inline(always)]
    pub fn midpoint_bound(&self) -> Magnitude {
        if self.is_zero() {
            Magnitude::ZERO
        } else {
            Magnitude::above(self.top_limb(), self.exponent)
        }
    }

    /// A bound on the absolute value of every point.
    #[inline(always)]
    pub fn upper_bound(&self) -> Magnitude {
        self.midpoint_bound() + self.radius
    }

    /// A bound on `dividend / |x|` for every point `x`.
    #[inline]
    pub fn divide_bound(&self, dividend: Magnitude) -> Magnitude {
        if dividend.is_zero() {
            return dividend;
        }
        let gap = self.leading_fraction() - self.radius.scaled(-self.exponent).to_f64();
        dividend.over(gap, self.exponent)
    }

    /// The first 53 bits of the significand, from a half up to one.
    #[inline(always)]
    pub(super) fn leading_fraction(&self) -> f64 {
        (self.top_limb() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    #[inline]
    pub fn midpoint(&self) -> Ball {
        Ball { radius: Magnitude::ZERO, ..self.clone() }
    }

    #[inline(always)]
    pub fn widened(self, error: Magnitude) -> Ball {
        Ball { radius: self.radius + error, ..self }
    }

    /// The same ball at another precision, which may be greater.
    #[inline]
    pub fn with_precision(&self, bits: usize) -> Ball {
        let (length, limbs) = (length_for(bits), self.limbs());
        match limbs.len().checked_sub(length as usize + 1) {
            None => Ball { length, ..self.clone() },
            Some(cut) => {
                let kept = &mut Scratch::from_slice(&limbs[cut + 1..]);
                Ball::from_limbs(self.is_negative, kept, self.exponent, self.radius, true, length)
            }
        }
    }

    /// `self × 2^power`.
    #[inline]
    pub fn scaled(self, power: i64) -> Ball {
        let radius = self.radius.scaled(power);
        match self.is_zero() {
            true => Ball { radius, ..self },
            false => Ball { exponent: self.exponent + power, radius, ..self }.within_range(),
        }
    }

    #[inline(always)]
    pub fn negated_if(self, negate: bool) -> Ball {
        Ball { is_negative: self.is_negative != (negate && !self.is_zero()), ..self }
    }

    #[inline]
    pub fn abs(&self) -> Ball {
        Ball { is_negative: false, ..self.clone() }
    }
}
