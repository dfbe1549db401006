//! Decimal fractions of up to 38 digits, in word arithmetic and without a gcd.
//!
//! `rand()` and a host's `f64` are such numbers, and so are their sums and products.

use num_bigint::BigInt;

use super::{Num, SmallRatio, ratio};

/// The most places whose power of ten is an `i128`.
const MOST_PLACES: u32 = 38;

const POWERS_OF_TEN: [i128; MOST_PLACES as usize + 1] = {
    let (mut powers, mut places) = ([1; MOST_PLACES as usize + 1], 1);
    while places < powers.len() {
        powers[places] = 10 * powers[places - 1];
        places += 1;
    }
    powers
};

/// `digits / 10^places`. It is packed, so that it does not make every number more aligned.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(crate) struct Decimal {
    digits: i128,
    places: u32,
}

impl Decimal {
    /// Two operands as decimals, if one of them is held as one and the other can be.
    #[inline]
    pub fn pair(a: &Num, b: &Num) -> Option<(Decimal, Decimal)> {
        match (a, b) {
            (Num::Decimal(a), b) => Some((*a, Decimal::of(b)?)),
            (a, Num::Decimal(b)) => Some((Decimal::of(a)?, *b)),
            _ => None,
        }
    }

    #[inline]
    fn of(x: &Num) -> Option<Decimal> {
        match x {
            Num::Decimal(decimal) => Some(*decimal),
            Num::Int(n) => Some(Decimal { digits: (*n).into(), places: 0 }),
            Num::Ratio(q) => Decimal::of_fraction(q.numerator().into(), q.denominator().into()),
            _ => None,
        }
    }

    /// A fraction of words, such as a product of prices and rates, if it has 18 places at most.
    pub fn of_fraction(numerator: i128, denominator: u128) -> Option<Decimal> {
        let (numerator, denominator) =
            (i64::try_from(numerator).ok()?, u64::try_from(denominator).ok()?);
        let scale = |places: u32| POWERS_OF_TEN[places as usize] as u64;
        if !scale(18).is_multiple_of(denominator) {
            return None;
        }
        let places = (denominator.trailing_zeros()..=18)
            .find(|it| scale(*it).is_multiple_of(denominator))?;
        Some(Decimal {
            digits: i128::from(numerator) * i128::from(scale(places) / denominator),
            places,
        })
    }

    /// `digits / 10^places` in the first variant that can hold it. `None` for too many places.
    pub fn number(mut digits: i128, mut places: u32) -> Option<Num> {
        while places > 0 && digits % 2 == 0 && digits.unsigned_abs().is_multiple_of(5) {
            (digits, places) = (digits / 10, places - 1);
        }
        let decimal = (places <= MOST_PLACES).then_some(Decimal { digits, places })?;
        // Unless fives cancel, 14 of them are too many for a short denominator, and only the twos
        // can shorten the numerator.
        let size = digits.unsigned_abs();
        let is_long =
            places >= 14 || places > 0 && size >> size.trailing_zeros().min(places) > 1 << 31;
        if is_long && !size.is_multiple_of(5) {
            return Some(Num::Decimal(decimal));
        }
        Some(match decimal.lowest_terms() {
            (numerator, 1) => ratio::from_lowest_terms(numerator, 1),
            (above, below) => SmallRatio::fitting(above, below).unwrap_or(Num::Decimal(decimal)),
        })
    }

    pub fn lowest_terms(self) -> (i128, u128) {
        let twos = self.digits.trailing_zeros().min(self.places);
        let (mut size, mut fives) = (self.digits.unsigned_abs() >> twos, self.places);
        while fives > 0 && size.is_multiple_of(5) {
            (size, fives) = (size / 5, fives - 1);
        }
        let denominator = POWERS_OF_TEN[fives as usize] as u128 >> fives << (self.places - twos);
        ((size as i128).wrapping_mul(self.digits.signum()), denominator)
    }

    /// The digits and the power of ten below them, which may have a factor in common.
    pub fn terms(self) -> (i128, i128) {
        (self.digits, POWERS_OF_TEN[self.places as usize])
    }

    pub fn numerator(self) -> BigInt {
        self.lowest_terms().0.into()
    }

    pub fn denominator(self) -> BigInt {
        self.lowest_terms().1.into()
    }

    /// The digits of both at the places of the finer, and those places.
    #[inline]
    pub fn aligned(self, other: Decimal) -> Option<(i128, i128, u32)> {
        let places = self.places.max(other.places);
        let digits = |x: Decimal| match places - x.places {
            0 => Some(x.digits),
            more => x.digits.checked_mul(POWERS_OF_TEN[more as usize]),
        };
        Some((digits(self)?, digits(other)?, places))
    }

    pub fn add_or_sub(self, other: Decimal, subtract: bool) -> Option<Num> {
        let (a, b, places) = self.aligned(other)?;
        Decimal::number(if subtract { a.checked_sub(b) } else { a.checked_add(b) }?, places)
    }

    pub fn mul(self, other: Decimal) -> Option<Num> {
        Decimal::number(self.digits.checked_mul(other.digits)?, self.places + other.places)
    }
}
