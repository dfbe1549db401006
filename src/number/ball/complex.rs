//! A complex number as two balls. One whose imaginary part is exactly zero costs little more than
//! a real, so that a special function is written once for both.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::arithmetic::operator;
use super::{Ball, Magnitude, cost, elementary};
use crate::error::Result;
use crate::limits::Budget;

#[derive(Clone, Debug)]
pub(crate) struct Complex {
    pub re: Ball,
    pub im: Ball,
}

impl From<Ball> for Complex {
    #[inline]
    fn from(re: Ball) -> Complex {
        Complex { im: Ball::int(0, re.precision()), re }
    }
}

impl Complex {
    pub fn int(n: i64, bits: usize) -> Complex {
        Ball::int(n, bits).into()
    }

    #[inline]
    pub fn is_real(&self) -> bool {
        self.im.is_zero() && self.im.is_point()
    }

    /// Whether the midpoint is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    #[inline]
    pub fn may_hold_zero(&self) -> bool {
        self.re.may_hold_zero() && self.im.may_hold_zero()
    }

    /// A bound on the distance from the midpoint to every point.
    #[inline]
    pub fn radius(&self) -> Magnitude {
        self.re.radius() + self.im.radius()
    }

    pub fn precision(&self) -> usize {
        self.re.precision()
    }

    /// That of the midpoint's greater part.
    pub fn exponent(&self) -> i64 {
        self.re.exponent().max(self.im.exponent())
    }

    /// A bound on the absolute value of every point.
    pub fn upper_bound(&self) -> Magnitude {
        let (re, im) = (self.re.upper_bound(), self.im.upper_bound());
        if self.is_real() { re } else { (re * re + im * im).sqrt() }
    }

    /// `log2` of the midpoint's absolute value to about 15 digits, and minus infinity for zero.
    pub fn log2(&self) -> f64 {
        let (re, im) = (self.re.log2(), self.im.log2());
        match self.im.is_zero() {
            true => re,
            false => re.max(im) + libm::log2(1.0 + libm::exp2(-2.0 * (re - im).abs())) / 2.0,
        }
    }

    /// Applies a change that leaves zero as it is to each part.
    #[inline]
    pub fn map(&self, change: impl Fn(&Ball) -> Ball) -> Complex {
        match self.is_real() {
            true => change(&self.re).into(),
            false => Complex { re: change(&self.re), im: change(&self.im) },
        }
    }

    pub fn midpoint(&self) -> Complex {
        self.map(Ball::midpoint)
    }

    pub fn with_precision(&self, bits: usize) -> Complex {
        self.map(|part| part.with_precision(bits))
    }

    /// A real stays real: the caller knows that its error is real too.
    pub fn widened(self, error: Magnitude) -> Complex {
        match self.is_real() {
            true => self.re.widened(error).into(),
            false => Complex { re: self.re.widened(error), im: self.im.widened(error) },
        }
    }

    /// `self × 2^power`.
    pub fn scaled(self, power: i64) -> Complex {
        Complex { re: self.re.scaled(power), im: self.im.scaled(power) }
    }

    pub fn negated_if(self, negate: bool) -> Complex {
        Complex { re: self.re.negated_if(negate), im: self.im.negated_if(negate) }
    }

    #[inline]
    pub fn add_real(&self, term: &Ball) -> Complex {
        Complex { re: &self.re + term, im: self.im.clone() }
    }

    #[inline]
    pub fn add_int(&self, term: i64) -> Complex {
        self.add_real(&Ball::int(term, 0))
    }

    #[inline]
    pub fn mul_real(&self, factor: &Ball) -> Complex {
        self.map(|part| part * factor)
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Ball {
        self.re.square() + self.im.square()
    }

    /// The work of a product with `other`, and of a sum.
    pub fn product_cost(&self, other: &Complex) -> u64 {
        match self.is_real() && other.is_real() {
            true => cost::product_of(&self.re, &other.re),
            false => {
                2 * (cost::product_of(&self.re, &other.re) + cost::product_of(&self.im, &other.im))
            }
        }
    }

    /// The principal logarithm.
    pub fn ln(&self, budget: &Budget) -> Result<Complex> {
        if self.is_real() && !self.re.is_negative() {
            return Ok(elementary::ln(&self.re, budget)?.into());
        }
        budget.charge(self.product_cost(self))?;
        let re = elementary::ln(&self.norm(), budget)?.scaled(-1);
        Ok(Complex { re, im: elementary::atan2(&self.im, &self.re, budget)? })
    }

    pub fn exp(&self, budget: &Budget) -> Result<Complex> {
        let size = elementary::exp(&self.re, budget)?;
        if self.is_real() {
            return Ok(size.into());
        }
        if size.is_zero() {
            return Ok(Complex { re: size.clone(), im: size });
        }
        let sin = elementary::sin(&self.im, self.precision(), budget)?;
        let cos = elementary::cos(&self.im, self.precision(), budget)?;
        Ok(Complex { re: cos * &size, im: sin * size })
    }
}

operator!(Complex, Add, add, |a, b| match b.is_real() {
    true => a.add_real(&b.re),
    false => Complex { re: &a.re + &b.re, im: &a.im + &b.im },
});

operator!(Complex, Sub, sub, |a, b| Complex {
    re: &a.re - &b.re,
    im: if b.is_real() { a.im.clone() } else { &a.im - &b.im },
});

operator!(Complex, Mul, mul, |a, b| match b.is_real() {
    true => a.mul_real(&b.re),
    false => Complex { re: &a.re * &b.re - &a.im * &b.im, im: &a.re * &b.im + &a.im * &b.re },
});

operator!(Complex, Div, div, |a, b| match b.is_real() {
    true => a.map(|part| part / &b.re),
    false => {
        let norm = b.norm();
        (a * Complex { re: b.re.clone(), im: -b.im.clone() }).map(|part| part / &norm)
    }
});

impl Neg for Complex {
    type Output = Complex;

    fn neg(self) -> Complex {
        self.negated_if(true)
    }
}
