//! A complex number as two binary reals, for the insides of long computations.
//!
//! As with `Real`, an operator rounds to the greater precision and charges nothing. A pair whose
//! imaginary part is zero costs little more than a real.

use std::ops::{Add, Div, Mul, Sub};

use super::real::{self, Real, RealExt};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::integer::cost;
use crate::number::tower::{Context, Num};

#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub re: Real,
    pub im: Real,
}

impl From<Real> for Pair {
    fn from(re: Real) -> Pair {
        Pair { im: real::int(0, re.precision()), re }
    }
}

impl Pair {
    pub fn int(n: i64, bits: usize) -> Pair {
        real::int(n, bits).into()
    }

    pub fn of(z: &Num, bits: usize, budget: &Budget) -> Result<Pair> {
        Ok(Pair { re: z.to_float(bits, budget)?, im: z.parts().1.to_float(bits, budget)? })
    }

    /// As a result: see `Num::from_reals`.
    pub fn into_num(self, cx: &Context) -> Result<Num> {
        let part = |x: Real| {
            if cx.is_float() {
                Num::Float(x.nearest_f64())
            } else {
                super::point(x.rounded(super::precision(cx)))
            }
        };
        Ok(Num::complex(part(self.re), part(self.im)))
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn precision(&self) -> usize {
        self.re.precision()
    }

    /// That of the greater part.
    pub fn magnitude(&self) -> i64 {
        self.re.magnitude().max(self.im.magnitude())
    }

    /// `log2 |self|` to about 15 digits, and minus infinity for zero.
    pub fn rough_log2(&self) -> f64 {
        if self.is_zero() {
            return f64::NEG_INFINITY;
        }
        let magnitude = self.magnitude();
        let near_one = |part: &Real| part.rounded(53).scaled(-magnitude).nearest_f64();
        near_one(&self.re).hypot(near_one(&self.im)).log2() + magnitude as f64
    }

    pub fn map(&self, change: impl Fn(&Real) -> Real) -> Pair {
        let im = if self.is_real() { None } else { Some(change(&self.im)) };
        let re = change(&self.re);
        Pair { im: im.unwrap_or_else(|| real::int(0, re.precision())), re }
    }

    pub fn rounded(&self, bits: usize) -> Pair {
        self.map(|part| part.rounded(bits))
    }

    /// `self × 2^power`.
    pub fn scaled(self, power: i64) -> Pair {
        Pair { re: self.re.scaled(power), im: self.im.scaled(power) }
    }

    pub fn negated_if(self, negate: bool) -> Pair {
        Pair { re: self.re.negated_if(negate), im: self.im.negated_if(negate) }
    }

    pub fn times(&self, factor: &Real) -> Pair {
        self.map(|part| part * factor)
    }

    pub fn plus(&self, term: &Real) -> Pair {
        Pair { re: &self.re + term, im: self.im.clone() }
    }

    /// The work of a product of this pair and `other`, with a sum or two.
    pub fn product_cost(&self, other: &Pair) -> u64 {
        let length = |z: &Pair| z.re.length().max(z.im.length());
        let each = cost::multiply(length(self), length(other)) + 4 * cost::linear(length(self));
        if self.is_real() && other.is_real() { each } else { 4 * each }
    }
}

impl Add for &Pair {
    type Output = Pair;

    fn add(self, other: &Pair) -> Pair {
        if other.is_real() {
            return self.plus(&other.re);
        }
        Pair { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Sub for &Pair {
    type Output = Pair;

    fn sub(self, other: &Pair) -> Pair {
        let im = if other.is_real() { self.im.clone() } else { &self.im - &other.im };
        Pair { re: &self.re - &other.re, im }
    }
}

impl Mul for &Pair {
    type Output = Pair;

    fn mul(self, other: &Pair) -> Pair {
        if other.is_real() {
            return self.times(&other.re);
        }
        Pair {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }
}

/// Dividing by zero panics.
impl Div for &Pair {
    type Output = Pair;

    fn div(self, other: &Pair) -> Pair {
        if other.is_real() {
            return self.map(|part| part / &other.re);
        }
        let norm = other.re.sqr() + other.im.sqr();
        (self * &Pair { re: other.re.clone(), im: -other.im.clone() }).map(|part| part / &norm)
    }
}
