//! Fractions that fit in a machine word, and their arithmetic without allocation.

use num_rational::BigRational;

use crate::number::integer::gcd_of_words as gcd;
use crate::number::tower::Num;

/// A fraction in lowest terms: an `i32` numerator above a `u32` denominator of 2 or more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SmallRatio(u64);

impl SmallRatio {
    pub(in crate::number) fn new(numerator: i32, denominator: u32) -> SmallRatio {
        SmallRatio(u64::from(numerator as u32) << 32 | u64::from(denominator))
    }

    /// Of lowest terms with a denominator of 2 or more, if they fit.
    #[inline]
    pub(super) fn fitting(numerator: i128, denominator: u128) -> Option<Num> {
        Some(Num::Ratio(SmallRatio::new(numerator.try_into().ok()?, denominator.try_into().ok()?)))
    }

    pub fn numerator(self) -> i32 {
        (self.0 >> 32) as i32
    }

    pub fn denominator(self) -> u32 {
        self.0 as u32
    }
}

/// An `Int` or a `Ratio`, in lowest terms. No product of two of its fields passes 127 bits.
#[derive(Clone, Copy)]
pub(in crate::number) struct Small {
    pub numerator: i64,
    pub denominator: u64,
}

impl Small {
    #[inline]
    pub fn of(x: &Num) -> Option<Small> {
        match x {
            Num::Int(n) => Some(Small { numerator: *n, denominator: 1 }),
            Num::Ratio(q) => {
                Some(Small { numerator: q.numerator().into(), denominator: q.denominator().into() })
            }
            _ => None,
        }
    }

    /// `self + sign × other`.
    pub fn add(self, other: Small, sign: i128) -> Num {
        let common = gcd(self.denominator, other.denominator);
        let (mine, theirs) = (self.denominator / common, other.denominator / common);
        let numerator = i128::from(self.numerator) * i128::from(theirs)
            + sign * i128::from(other.numerator) * i128::from(mine);
        if common == 1 {
            return from_lowest_terms(numerator, (mine * theirs).into());
        }
        // Both are ratios, so that each product above is below 2^62.
        let shared = gcd(numerator.unsigned_abs() as u64, common);
        from_lowest_terms(
            (numerator as i64 / shared as i64).into(),
            (mine * (other.denominator / shared)).into(),
        )
    }

    pub fn mul(self, other: Small) -> Num {
        self.scale(other.numerator.unsigned_abs(), other.denominator, other.numerator < 0)
    }

    /// `other` is not zero.
    pub fn div(self, other: Small) -> Num {
        self.scale(other.denominator, other.numerator.unsigned_abs(), other.numerator < 0)
    }

    fn scale(self, times: u64, over: u64, negate: bool) -> Num {
        let size = self.numerator.unsigned_abs();
        let (first, second) = (gcd(size, over), gcd(times, self.denominator));
        let numerator = i128::from(size / first) * i128::from(times / second);
        let denominator = u128::from(self.denominator / second) * u128::from(over / first);
        from_lowest_terms(
            if (self.numerator < 0) == negate { numerator } else { -numerator },
            denominator,
        )
    }

    pub fn compare(self, other: Small) -> std::cmp::Ordering {
        (i128::from(self.numerator) * i128::from(other.denominator))
            .cmp(&(i128::from(other.numerator) * i128::from(self.denominator)))
    }
}

#[inline]
pub(in crate::number) fn from_lowest_terms(numerator: i128, denominator: u128) -> Num {
    if denominator == 1 || numerator == 0 {
        return i64::try_from(numerator).map_or_else(|_| Num::Big(numerator.into()), Num::Int);
    }
    SmallRatio::fitting(numerator, denominator).unwrap_or_else(|| {
        Num::Fraction(Box::new(BigRational::new_raw(numerator.into(), denominator.into())))
    })
}
