//! A real combined with a short integer or fraction, as in `1.05x` or `x + 1`: in linear time and
//! with one rounding, and at the default precision without allocating.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::real::{self, Real, RealExt};
use super::{Num, cost};
use crate::error::Result;
use crate::limits::Budget;

/// The numerator and the denominator, if each fits in 32 bits.
pub fn short_terms(x: &Num) -> Option<(i64, i64)> {
    match x {
        Num::Int(n) => i32::try_from(*n).is_ok().then_some((*n, 1)),
        Num::Ratio(q) => Some((q.numerator().into(), q.denominator().into())),
        _ => None,
    }
}

/// `(x × times + plus) / over`, whose terms are short and whose divisor is positive.
#[derive(Clone, Copy)]
pub struct Affine {
    pub times: i64,
    pub plus: i64,
    pub over: i64,
}

impl Affine {
    /// Unless `plus` is zero, `x` is neither huge nor tiny.
    pub fn apply(self, x: &Real, bits: usize, budget: &Budget) -> Result<Real> {
        budget.charge(cost::divide(bits as u64, 32))?;
        if bits == u128::BITS as usize
            && let Some(result) = self.in_words(x)
        {
            return Ok(result);
        }
        let exponent = x.repr().exponent();
        let last_place = if self.plus == 0 { exponent } else { exponent.min(0) };
        let product = (x.repr().significand() * self.times) << exponent.abs_diff(last_place);
        let top = product + (IBig::from(self.plus) << last_place.unsigned_abs());
        Ok(real::quotient(top, self.over.into(), last_place as i64, bits))
    }

    fn in_words(self, x: &Real) -> Option<Real> {
        let size = u128::try_from(x.repr().significand().unsigned_abs()).ok()?;
        let exponent = x.repr().exponent() as i64;
        let mut top = Wide::product(size, self.times.unsigned_abs())
            .negated_if(x.is_negative() != (self.times < 0));
        if self.plus != 0 {
            let places = u32::try_from(-exponent).ok().filter(|places| *places <= 200)?;
            let plus = Wide { high: 0, low: self.plus.unsigned_abs().into() }.shifted(places);
            top = top.plus(plus.negated_if(self.plus < 0));
        }
        let is_negative = top.high >> 127 == 1;
        let (size, places) = top.negated_if(is_negative).rounded_quotient(self.over as u128)?;
        Some(real::new(size.into(), exponent + places, u128::BITS as usize).negated_if(is_negative))
    }
}

/// An integer of 256 bits, in two's complement.
#[derive(Clone, Copy)]
struct Wide {
    high: u128,
    low: u128,
}

impl Wide {
    fn product(a: u128, b: u64) -> Wide {
        let times = |half: u64| Wide { high: 0, low: u128::from(half) * u128::from(b) };
        times((a >> 64) as u64).shifted(64).plus(times(a as u64))
    }

    fn plus(self, other: Wide) -> Wide {
        let (low, carry) = self.low.overflowing_add(other.low);
        Wide { high: self.high.wrapping_add(other.high).wrapping_add(carry.into()), low }
    }

    fn negated_if(self, negate: bool) -> Wide {
        match negate {
            true => Wide { high: !self.high, low: !self.low }.plus(Wide { high: 0, low: 1 }),
            false => self,
        }
    }

    fn shifted(self, places: u32) -> Wide {
        match places {
            0 => self,
            1..128 => Wide {
                high: self.high << places | self.low >> (128 - places),
                low: self.low << places,
            },
            _ => Wide { high: self.low << (places - 128), low: 0 },
        }
    }

    /// `self / divisor` as 128 bits, halves to even, and their power of two. `None` for zero, and
    /// when rounding carries out. The divisor has at most 32 bits.
    fn rounded_quotient(self, divisor: u128) -> Option<(u128, i64)> {
        let raised = match self.high {
            0 => 255 - self.low.checked_ilog2()?,
            high => high.leading_zeros(),
        };
        let Wide { high, low } = self.shifted(raised);
        let (upper, next) = (high / divisor, (high % divisor) << 64 | low >> 64);
        let room = upper.leading_zeros();
        let lower = (next / divisor) << room;
        let (size, dropped) = (upper << room | lower >> 64, lower as u64);
        let is_tie = dropped == 1 << 63 && next.is_multiple_of(divisor) && low as u64 == 0;
        let goes_up = dropped >> 63 == 1 && (size & 1 == 1 || !is_tie);
        Some((size.checked_add(goes_up.into())?, 128 - i64::from(raised + room)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::limits::Limits;

    fn terms() -> impl Strategy<Value = i64> {
        prop_oneof![-4i64..=4, any::<i32>().prop_map(i64::from), Just(i64::from(u32::MAX))]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn rounds_as_dashu_does(
            size in prop_oneof![any::<u128>(), 0..9u128, Just(u128::MAX)],
            negate in any::<bool>(),
            exponent in prop_oneof![-210..10i64, -130..-125i64],
            (times, plus, over) in (terms(), prop_oneof![Just(0), terms()], terms()),
            bits in prop_oneof![Just(128usize), Just(128), 129..200usize],
        ) {
            let (x, over) = (real::new(size.into(), exponent, 128).negated_if(negate), over.abs().max(1));
            let found = Affine { times, plus, over }.apply(&x, bits, &Budget::new(Limits::default()));
            let top = x.rounded(1000) * times + plus;
            let expected = real::at(bits).div(top.repr(), real::int(over, 64).repr());
            prop_assert_eq!(found.unwrap(), expected.unwrap().value());
        }
    }
}
