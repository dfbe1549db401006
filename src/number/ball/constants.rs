//! The constants, by binary splitting. Each thread keeps the longest value that it has made.

use std::cell::RefCell;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::{Ball, Magnitude, cost};
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::number::integer::by_halves;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Pi,
    E,
    Phi,
    Ln2,
    Ln10,
    SqrtPi,
}

thread_local! {
    static KNOWN: RefCell<[Option<Ball>; 6]> = const { RefCell::new([const { None }; 6]) };
}

/// Up to this precision a constant takes a millisecond, once for a thread, and is not charged.
const FREE_BITS: usize = 1 << 14;

impl Constant {
    /// Neither the ball nor the charge depends on what was asked for before, so that runs repeat.
    #[inline]
    pub fn at(self, bits: usize, budget: &Budget) -> Result<Ball> {
        if bits > FREE_BITS {
            budget.charge(self.products() * cost::product(bits))?;
        }
        let cut = |known: &Ball| {
            let mut ball = known.with_precision(bits);
            ball.radius = Magnitude::power_of_two(ball.exponent - ball.precision() as i64 + 1);
            ball
        };
        let known = KNOWN.with_borrow(|known| {
            known[self as usize].as_ref().filter(|known| known.precision() >= bits + 192).map(cut)
        });
        match known {
            Some(known) => Ok(known),
            None => self.make(bits + bits / 16 + 384, budget).map(|made| cut(&made)),
        }
    }

    /// The time that it takes, in products.
    fn products(self) -> u64 {
        match self {
            Constant::Phi => 3,
            Constant::Pi | Constant::SqrtPi | Constant::E => 24,
            Constant::Ln2 => 80,
            Constant::Ln10 => 140,
        }
    }

    /// The work is paid for already, but it can still be interrupted.
    #[cold]
    fn make(self, bits: usize, paid: &Budget) -> Result<Ball> {
        let budget = &paid.child(Limits::default());
        let atanh = |n| atanh_of_reciprocal(n, bits, budget);
        let value = match self {
            Constant::Pi => chudnovsky(bits, budget)?,
            Constant::E => e(bits, budget)?,
            Constant::Phi => Ball::int(5, bits).sqrt().add_int(1).scaled(-1),
            Constant::Ln2 => {
                atanh(26)?.mul_int(18) - atanh(4801)?.mul_int(2) + atanh(8749)?.mul_int(8)
            }
            Constant::Ln10 => Constant::Ln2.at(bits, budget)?.mul_int(3) + atanh(9)?.scaled(1),
            Constant::SqrtPi => Constant::Pi.at(bits, budget)?.sqrt(),
        };
        KNOWN.with_borrow_mut(|known| known[self as usize] = Some(value.clone()));
        Ok(value)
    }
}

/// The first `terms` of the series whose term `k` is `a(k) p(0) ... p(k) / (q(0) ... q(k))`, where
/// `term` gives `[p, q, a]`. They are enough for `bits`, and their sum is positive.
fn sum(terms: u64, term: &dyn Fn(u64) -> [IBig; 3], bits: usize, budget: &Budget) -> Result<Ball> {
    let leaf = |k: u64| {
        let [p, q, a] = term(k);
        let t = a * &p;
        [p, q, t]
    };
    let times = |a: &IBig, b: &IBig| match b.bit_len() {
        ..8192 => Ok(a * b),
        _ => budget.poll_now().map(|()| a * b),
    };
    let [_, q, t] = by_halves(0..terms, &leaf, &|[p, q, t], [next_p, next_q, next_t]| {
        Ok([times(&p, &next_p)?, times(&q, &next_q)?, times(&t, &next_q)? + times(&p, &next_t)?])
    })?;
    let total =
        Ball::from_natural(&t.unsigned_abs(), bits) / Ball::from_natural(&q.unsigned_abs(), bits);
    budget.poll_now()?;
    let tail = Magnitude::power_of_two(total.exponent - bits as i64);
    Ok(total.widened(tail))
}

/// Each term is below the last by more than 47 bits.
fn chudnovsky(bits: usize, budget: &Budget) -> Result<Ball> {
    let term = |k: u64| {
        let n = IBig::from(k);
        let a = &n * 545_140_134 + 13_591_409;
        match k {
            0 => [IBig::ONE, IBig::ONE, a],
            _ => [
                IBig::from(6 * k - 5) * (2 * k - 1) * (1 - 6 * &n),
                n.pow(3) * 10_939_058_860_032_000u64,
                a,
            ],
        }
    };
    let series = sum(bits as u64 / 47 + 3, &term, bits, budget)?;
    Ok(Ball::int(10_005, bits).sqrt().mul_int(426_880) / series)
}

fn e(bits: usize, budget: &Budget) -> Result<Ball> {
    let (mut terms, mut size) = (1u64, 0.0);
    while size < bits as f64 + 8.0 {
        terms += 1;
        size += libm::log2(terms as f64);
    }
    sum(terms, &|k| [IBig::ONE, k.max(1).into(), IBig::ONE], bits, budget)
}

fn atanh_of_reciprocal(n: u64, bits: usize, budget: &Budget) -> Result<Ball> {
    let term = |k: u64| match k {
        0 => [IBig::ONE, n.into(), IBig::ONE],
        _ => [(2 * k - 1).into(), IBig::from(2 * k + 1) * (n * n), IBig::ONE],
    };
    sum((bits as f64 / libm::log2((n * n) as f64)) as u64 + 3, &term, bits, budget)
}
