//! What elimination needs of its entries, so that it is written once for numbers and for `f64`s.

use crate::error::Result;
use crate::number::{Context, Num};

pub(super) trait Scalar: Clone {
    fn of(number: &Num) -> Self;
    fn into_number(self) -> Num;
    fn dot(a: &[Self], b: &[Self], cx: &Context) -> Result<Self>;
    fn minus_dot(&self, a: &[Self], b: &[Self], cx: &Context) -> Result<Self>;
    fn minus(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn times(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn over(&self, other: &Self, cx: &Context) -> Result<Self>;
    fn conjugate(&self, cx: &Context) -> Result<Self>;
    /// A decision, where [`rough_abs`](Scalar::rough_abs) is only a hint.
    fn equals_zero(&self, cx: &Context) -> Result<bool>;
    fn rough_abs(&self) -> f64;
}

impl Scalar for Num {
    fn of(number: &Num) -> Num {
        number.clone()
    }

    fn into_number(self) -> Num {
        self
    }

    fn dot(a: &[Num], b: &[Num], cx: &Context) -> Result<Num> {
        cx.budget.charge(60 * a.len() as u64)?;
        Num::dot(a.iter().zip(b), cx)
    }

    fn minus_dot(&self, a: &[Num], b: &[Num], cx: &Context) -> Result<Num> {
        cx.budget.charge(60 * a.len() as u64)?;
        Num::minus_dot(self, a, b, cx)
    }

    fn minus(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.sub(other, cx)
    }

    fn times(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.mul(other, cx)
    }

    fn over(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.div(other, cx)
    }

    fn conjugate(&self, cx: &Context) -> Result<Num> {
        self.conj(cx)
    }

    fn equals_zero(&self, cx: &Context) -> Result<bool> {
        // Not `equals`, which in a long calculation ties sooner.
        let (re, im) = self.parts();
        Ok(re.decided(cx)?.is_zero() && im.decided(cx)?.is_zero())
    }

    fn rough_abs(&self) -> f64 {
        let (re, im) = self.parts();
        f64::of(re).hypot(f64::of(im))
    }
}

impl Scalar for f64 {
    fn of(number: &Num) -> f64 {
        number.to_f64().unwrap_or(f64::NAN)
    }

    fn into_number(self) -> Num {
        // Adding zero makes no negative zero.
        Num::Float(self + 0.0)
    }

    /// Several sums side by side, which the compiler turns into vector instructions.
    fn dot(a: &[f64], b: &[f64], cx: &Context) -> Result<f64> {
        let length = a.len().min(b.len());
        cx.budget.charge(4 + length as u64 / 2)?;
        let ((a, a_rest), (b, b_rest)) =
            (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
        let mut sums = [0.0; 8];
        for (a, b) in a.iter().zip(b) {
            (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
        }
        Ok(a_rest.iter().zip(b_rest).fold(sums.iter().sum(), |sum, (a, b)| sum + a * b))
    }

    fn minus_dot(&self, a: &[f64], b: &[f64], cx: &Context) -> Result<f64> {
        Ok(self - f64::dot(a, b, cx)?)
    }

    fn minus(&self, other: &f64, _: &Context) -> Result<f64> {
        Ok(self - other)
    }

    fn times(&self, other: &f64, _: &Context) -> Result<f64> {
        Ok(self * other)
    }

    fn over(&self, other: &f64, _: &Context) -> Result<f64> {
        Ok(self / other)
    }

    fn conjugate(&self, _: &Context) -> Result<f64> {
        Ok(*self)
    }

    fn equals_zero(&self, _: &Context) -> Result<bool> {
        Ok(*self == 0.0)
    }

    fn rough_abs(&self) -> f64 {
        self.abs()
    }
}
