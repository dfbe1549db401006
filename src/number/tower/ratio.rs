//! Fractions that fit in a machine word, and their arithmetic without allocation.

use num_rational::BigRational;

use crate::number::integer::gcd_of_words as gcd;
use crate::number::tower::{Decimal, Num};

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

    /// The shortest decimal of `x`, if it has one to six places and fits. No two decimals of 15
    /// digits are one `f64`, so any such decimal that reads back as `x` is its shortest.
    #[inline]
    pub fn of_decimal(x: f64) -> Option<SmallRatio> {
        let millionths = (x.abs() * 1e6 + 0.5) as i64;
        if millionths >= 10_i64.pow(15) || millionths as f64 / 1e6 != x.abs() {
            return None;
        }
        let twos = millionths.trailing_zeros().min(6);
        let (mut size, mut fives) = (millionths as u64 >> twos, 15_625_u32);
        for factor in [625, 25, 5] {
            if size.is_multiple_of(factor.into()) && fives >= factor {
                (size, fives) = (size / u64::from(factor), fives / factor);
            }
        }
        let (size, denominator) = (i32::try_from(size).ok()?, fives << (6 - twos));
        (denominator > 1).then(|| SmallRatio::new(if x < 0.0 { -size } else { size }, denominator))
    }

    /// A power whose terms fit in words.
    pub(super) fn power(self, count: u32) -> Option<Num> {
        let numerator = i64::from(self.numerator()).checked_pow(count)?;
        Some(from_lowest_terms(
            numerator.into(),
            u64::from(self.denominator()).checked_pow(count)?.into(),
        ))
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
    #[inline]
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

    #[inline]
    pub fn mul(self, other: Small) -> Num {
        self.scale(other.numerator.unsigned_abs(), other.denominator, other.numerator < 0)
    }

    /// `other` is not zero.
    pub fn div(self, other: Small) -> Num {
        self.scale(other.denominator, other.numerator.unsigned_abs(), other.numerator < 0)
    }

    #[inline]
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

#[inline(always)]
pub(in crate::number) fn from_lowest_terms(numerator: i128, denominator: u128) -> Num {
    let is_whole = denominator == 1 || numerator == 0;
    match is_whole {
        true if let Ok(whole) = i64::try_from(numerator) => Num::Int(whole),
        false if let Some(short) = SmallRatio::fitting(numerator, denominator) => short,
        _ => long(numerator, denominator, is_whole),
    }
}

#[inline(never)]
fn long(numerator: i128, denominator: u128, is_whole: bool) -> Num {
    if is_whole {
        return Num::Big(numerator.into());
    }
    let fraction = || Box::new(BigRational::new_raw(numerator.into(), denominator.into()));
    Decimal::of_fraction(numerator, denominator)
        .map_or_else(|| Num::Fraction(fraction()), Num::Decimal)
}

#[test]
fn a_short_decimal_is_in_lowest_terms() {
    for millionths in (-3000..3000).chain((1..3000).map(|k| 625 * k)).chain([2_000_000_000_500_000])
    {
        let fraction = BigRational::new(i64::into(millionths), 1_000_000.into());
        let expected = if let Num::Ratio(short) = fraction.into() { Some(short) } else { None };
        assert_eq!(SmallRatio::of_decimal(format!("{millionths}e-6").parse().unwrap()), expected);
    }
    assert_eq!([0.1 + 0.2, 1e-7, f64::NAN, f64::INFINITY].map(SmallRatio::of_decimal), [None; 4]);
}
