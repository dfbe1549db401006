//! Fractions that fit in a machine word, and their arithmetic without allocation.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Num;

/// A fraction in lowest terms: an `i32` numerator above a `u32` denominator of 2 or more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SmallRatio(u64);

impl SmallRatio {
    pub(super) fn new(numerator: i32, denominator: u32) -> SmallRatio {
        SmallRatio(u64::from(numerator as u32) << 32 | u64::from(denominator))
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
pub(super) struct Small {
    pub top: i64,
    pub bottom: u64,
}

impl Small {
    #[inline]
    pub fn of(x: &Num) -> Option<Small> {
        match x {
            Num::Int(n) => Some(Small { top: *n, bottom: 1 }),
            Num::Ratio(q) => {
                Some(Small { top: q.numerator().into(), bottom: q.denominator().into() })
            }
            _ => None,
        }
    }

    /// `self + sign × other`.
    pub fn add(self, other: Small, sign: i128) -> Num {
        let common = gcd(self.bottom, other.bottom);
        let (mine, theirs) = (self.bottom / common, other.bottom / common);
        let top = i128::from(self.top) * i128::from(theirs)
            + sign * i128::from(other.top) * i128::from(mine);
        if common == 1 {
            return from_lowest_terms(top, (mine * theirs).into());
        }
        // Both are ratios, so that each product above is below 2^62.
        let shared = gcd(top.unsigned_abs() as u64, common);
        from_lowest_terms(
            (top as i64 / shared as i64).into(),
            (mine * (other.bottom / shared)).into(),
        )
    }

    pub fn mul(self, other: Small) -> Num {
        self.scale(other.top.unsigned_abs(), other.bottom, other.top < 0)
    }

    /// `other` is not zero.
    pub fn div(self, other: Small) -> Num {
        self.scale(other.bottom, other.top.unsigned_abs(), other.top < 0)
    }

    fn scale(self, times: u64, over: u64, negate: bool) -> Num {
        let size = self.top.unsigned_abs();
        let (first, second) = (gcd(size, over), gcd(times, self.bottom));
        let top = i128::from(size / first) * i128::from(times / second);
        let bottom = u128::from(self.bottom / second) * u128::from(over / first);
        from_lowest_terms(if (self.top < 0) == negate { top } else { -top }, bottom)
    }

    pub fn compare(self, other: Small) -> std::cmp::Ordering {
        (i128::from(self.top) * i128::from(other.bottom))
            .cmp(&(i128::from(other.top) * i128::from(self.bottom)))
    }
}

#[inline]
pub(super) fn from_lowest_terms(top: i128, bottom: u128) -> Num {
    if bottom == 1 || top == 0 {
        return i64::try_from(top).map_or_else(|_| Num::Big(top.into()), Num::Int);
    }
    match (i32::try_from(top), u32::try_from(bottom)) {
        (Ok(top), Ok(bottom)) => Num::Ratio(SmallRatio::new(top, bottom)),
        _ => Num::Fraction(Box::new(BigRational::new_raw(BigInt::from(top), bottom.into()))),
    }
}

/// The binary algorithm, after one division has made the sizes alike.
pub(super) fn gcd(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    match small {
        0 => large,
        1 => 1,
        _ => num_integer::gcd(small, large % small),
    }
}
