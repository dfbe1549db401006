//! The operators and the square root. A midpoint is cut towards zero, within two units of its
//! last place, and a result that needs no cutting stays a point.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use smallvec::smallvec;

use super::midpoint::Scratch;
use super::short::Short;
use super::{Ball, Magnitude, limbs};

impl Ball {
    #[inline(always)]
    pub fn add_or_sub(&self, other: &Ball, subtract: bool) -> Ball {
        match (Short::of(self), Short::of(other)) {
            (Some(a), Some(mut b)) => {
                b.is_negative ^= subtract;
                a.add(b)
            }
            _ => long_sum(self, other, subtract),
        }
    }

    #[inline(always)]
    pub fn product(&self, other: &Ball) -> Ball {
        match (Short::of(self), Short::of(other)) {
            (Some(a), Some(b)) => a.mul(b),
            _ => long_product(self, other),
        }
    }

    pub fn square(&self) -> Ball {
        self * self
    }

    /// A divisor that holds zero gives an infinite radius.
    pub fn quotient(&self, divisor: &Ball) -> Ball {
        if let Some(quotient) = Short::of(self).zip(Short::of(divisor)).and_then(|(a, b)| a.div(b))
        {
            return quotient;
        }
        let quotient = long_quotient(self, divisor);
        let error = divisor.divide_bound(self.radius + quotient.upper_bound() * divisor.radius);
        quotient.widened(error)
    }

    pub fn reciprocal(&self) -> Ball {
        &Ball::int(1, self.precision()) / self
    }

    pub fn add_int(&self, term: i64) -> Ball {
        self + &Ball::int(term, 0)
    }

    #[inline]
    pub fn mul_int(&self, factor: i64) -> Ball {
        self.mul_ratio(factor, 1)
    }

    /// `divisor` is not zero.
    #[inline]
    pub fn div_int(&self, divisor: u64) -> Ball {
        self.mul_ratio(1, divisor)
    }

    /// `denominator` is not zero.
    pub fn mul_ratio(&self, numerator: i64, denominator: u64) -> Ball {
        match Short::of(self) {
            Some(mut a) if numerator != 0 => {
                a.is_negative ^= numerator < 0;
                a.scale(numerator.unsigned_abs(), denominator)
            }
            _ => {
                long_multiple(self, numerator.unsigned_abs(), denominator).negated_if(numerator < 0)
            }
        }
    }

    /// The square root of the absolute value.
    pub fn sqrt(&self) -> Ball {
        if let Some(root) = Short::of(self).and_then(Short::sqrt) {
            return root;
        }
        let root = long_sqrt(self);
        // |√a - √b| is |a - b| / (√a + √b), and never above √|a - b|.
        let error = match self.accuracy() {
            i64::MAX => Magnitude::ZERO,
            20.. => self.radius.over(1.999 * root.leading_fraction(), root.exponent),
            _ => root.divide_bound(self.radius).min(self.radius.sqrt()),
        };
        root.widened(error)
    }

    /// The order of two balls that are plainly apart: a quick test, which may give `None` for others.
    #[inline]
    pub fn separated_order(&self, other: &Ball) -> Option<Ordering> {
        let scale = self.exponent.max(other.exponent);
        let leading = |x: &Ball| {
            let size = (x.top_limb() >> 2 >> (scale - x.exponent).min(63)) as i64;
            if x.is_negative { -size } else { size }
        };
        let gap = leading(self) - leading(other);
        let is_narrow = self.radius.max(other.radius).exponent() < scale - 60;
        (is_narrow && gap.abs() > 16).then(|| gap.cmp(&0))
    }

    /// The order of the midpoints.
    pub fn compare_midpoints(&self, other: &Ball) -> Ordering {
        let by_size = self.exponent.cmp(&other.exponent).then_with(|| {
            self.significant_limbs().iter().rev().cmp(other.significant_limbs().iter().rev())
        });
        let by_size = if self.is_negative { by_size.reverse() } else { by_size };
        other.is_negative.cmp(&self.is_negative).then(by_size)
    }
}

/// `limbs` with zeros below them, up to `length`.
fn padded(limbs: &[u64], length: usize) -> Scratch {
    let mut padded: Scratch = smallvec![0; length];
    padded[length - limbs.len()..].copy_from_slice(limbs);
    padded
}

#[inline(never)]
fn long_sum(a: &Ball, b: &Ball, subtract: bool) -> Ball {
    let (length, radius) = (a.length.max(b.length), a.radius + b.radius);
    let (a, b) = ((a, a.is_negative), (b, b.is_negative != subtract));
    let ((large, mut is_negative), (small, other_sign)) =
        if a.0.exponent >= b.0.exponent { (a, b) } else { (b, a) };
    if small.is_zero() {
        return Ball {
            radius,
            length,
            is_negative: is_negative && !large.is_zero(),
            ..large.clone()
        };
    }
    let gap = (large.exponent - small.exponent) as u64;
    let reach = (gap / 64 + 1 + small.limbs().len() as u64).min(u64::from(length) + 1);
    let width = large.limbs().len().max(reach as usize);
    // One more limb at the top takes a carry.
    let mut total: Scratch = smallvec![0; width + 1];
    let is_lost = limbs::align(&mut total[..width], small.limbs(), gap);
    let start = width - large.limbs().len();
    if is_negative == other_sign {
        limbs::add(&mut total[start..], large.limbs());
    } else if limbs::sub(&mut total[start..], large.limbs()) {
        limbs::negate(&mut total);
    } else {
        is_negative = other_sign;
    }
    let lost = Magnitude::power_of_two(large.exponent - 64 * width as i64);
    let radius = if is_lost { radius + lost } else { radius };
    Ball::from_limbs(is_negative, &mut total, large.exponent + 64, radius, false, length)
}

#[inline(never)]
fn long_product(a: &Ball, b: &Ball) -> Ball {
    let radius = a.upper_bound() * b.radius + b.midpoint_bound() * a.radius;
    let length = a.length.max(b.length);
    if a.is_zero() || b.is_zero() {
        return Ball::around_zero(radius, 64 * length as usize);
    }
    let (x, y) = (a.significant_limbs(), b.significant_limbs());
    let width = (x.len() + y.len()).min(length as usize + 2);
    let mut product: Scratch = smallvec![0; width];
    limbs::mul_high(&mut product, x, y);
    let (is_negative, is_cut) = (a.is_negative != b.is_negative, width < x.len() + y.len());
    Ball::from_limbs(is_negative, &mut product, a.exponent + b.exponent, radius, is_cut, length)
}

#[inline(never)]
fn long_multiple(a: &Ball, factor: u64, divisor: u64) -> Ball {
    let radius = a.radius * Magnitude::from_f64(factor as f64 / divisor as f64);
    let (is_shift, limbs) = (divisor.is_power_of_two(), a.significant_limbs());
    let mut result = padded(limbs, if is_shift { limbs.len() } else { a.length as usize + 2 });
    let carry = limbs::mul_limb(&mut result, factor);
    result.push(carry);
    let remains = !is_shift && limbs::div_limb(&mut result, divisor);
    let exponent = a.exponent + 64 - if is_shift { i64::from(divisor.ilog2()) } else { 0 };
    Ball::from_limbs(a.is_negative, &mut result, exponent, radius, remains, a.length)
}

/// The quotient of the midpoints.
#[inline(never)]
fn long_quotient(a: &Ball, b: &Ball) -> Ball {
    let length = a.length.max(b.length);
    if a.is_zero() || b.is_zero() {
        let radius = if b.is_zero() { Magnitude::INFINITE } else { Magnitude::ZERO };
        return Ball::around_zero(radius, 64 * length as usize);
    }
    let divisor = b.significant_limbs();
    let mut rest = padded(a.limbs(), length as usize + divisor.len());
    rest.push(0);
    let mut quotient: Scratch = smallvec![0; length as usize + 1];
    let remains = limbs::div(&mut quotient, &mut rest, divisor);
    let (is_negative, exponent) = (a.is_negative != b.is_negative, a.exponent - b.exponent + 64);
    Ball::from_limbs(is_negative, &mut quotient, exponent, Magnitude::ZERO, remains, length)
}

/// The root of the midpoint's absolute value.
#[inline(never)]
fn long_sqrt(a: &Ball) -> Ball {
    if a.is_zero() {
        return a.midpoint();
    }
    let (length, shift) = (a.length as usize, 2 + (a.exponent & 1));
    let mut rest: Scratch = smallvec![0; 2 * length];
    limbs::align(&mut rest, a.limbs(), shift as u64);
    let mut doubled: Scratch = smallvec![0; length];
    let exponent = (a.exponent + shift) / 2 - 1;
    let radius = match limbs::sqrt(&mut doubled, &mut rest) {
        true => Magnitude::power_of_two(exponent - a.precision() as i64 + 1),
        false => Magnitude::ZERO,
    };
    Ball::from_limbs(false, &mut doubled, exponent, radius, false, a.length)
}

/// Implements an operator for references, and then for values by way of those.
macro_rules! operator {
    ($Type:ty, $Trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $Trait<&$Type> for &$Type {
            type Output = $Type;

            fn $method(self, $b: &$Type) -> $Type {
                let $a = self;
                $body
            }
        }
        operator!($Type, $Trait, $method, $Type, &$Type);
        operator!($Type, $Trait, $method, &$Type, $Type);
        operator!($Type, $Trait, $method, $Type, $Type);
    };
    ($Type:ty, $Trait:ident, $method:ident, $Left:ty, $Right:ty) => {
        impl $Trait<$Right> for $Left {
            type Output = $Type;

            #[inline(always)]
            fn $method(self, other: $Right) -> $Type {
                <&$Type as $Trait<&$Type>>::$method(&self, &other)
            }
        }
    };
}
pub(super) use operator;

operator!(Ball, Add, add, |a, b| a.add_or_sub(b, false));
operator!(Ball, Sub, sub, |a, b| a.add_or_sub(b, true));
operator!(Ball, Mul, mul, |a, b| a.product(b));
operator!(Ball, Div, div, |a, b| a.quotient(b));

impl Neg for Ball {
    type Output = Ball;

    #[inline(always)]
    fn neg(self) -> Ball {
        self.negated_if(true)
    }
}
