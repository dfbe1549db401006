//! Square and cube roots and absolute values, exact where they can be.

use super::apply;
use super::rational_power::exact_root;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, SmallRatio, complex, cost, exact, float, kernel};

impl Num {
    pub fn sqrt(&self, cx: &Context) -> Result<Num> {
        if self.is_exact()
            && !(cx.is_float() && self.is_negative())
            && let Some(root) = exact_root(self, 2, cx)?
        {
            return root.bounded(cx);
        }
        apply(self, cx, float::sqrt, || {
            if self.is_complex() {
                let (re, im) = complex_sqrt(&self.to_reals(cx.guarded(), &cx.budget)?, &cx.budget)?;
                return Num::from_reals(re, im, cx);
            }
            let size = match self {
                Num::Real(x) if x.precision() == cx.precision() => kernel::sqrt(x, &cx.budget)?,
                _ => kernel::sqrt(&self.to_real(cx.precision(), &cx.budget)?, &cx.budget)?,
            };
            let size = Num::from_real(size, cx)?;
            Ok(if self.is_negative() { size.turned_left() } else { size })
        })
    }

    /// Real for a real number, and the principal value for a complex one.
    pub fn cbrt(&self, cx: &Context) -> Result<Num> {
        if self.is_rational()
            && let Some(root) = exact::root(self, 3, &cx.budget)?
        {
            return root.negated_if(self.is_negative()).bounded(cx);
        }
        apply(self, cx, float::cbrt, || {
            if self.is_complex() {
                return self.pow(&Num::Ratio(SmallRatio::new(1, 3)), cx);
            }
            Num::from_real(real::cbrt(&self.to_real(cx.precision(), &cx.budget)?, &cx.budget)?, cx)
        })
    }

    pub fn abs(&self, cx: &Context) -> Result<Num> {
        match self {
            Num::Float(x) => Ok(Num::Float(float::abs(*x))),
            Num::Complex(z) => z.0.hypot(&z.1, cx),
            _ => {
                self.pay_for_copy(cx)?;
                Ok(if self.is_negative() { self.negated() } else { self.clone() })
            }
        }
    }

    /// `sqrt(|self|^2 + |other|^2)`.
    pub fn hypot(&self, other: &Num, cx: &Context) -> Result<Num> {
        let budget = &cx.budget;
        if self.is_exact() && other.is_exact() {
            let norm = exact::add(&complex::norm(self, cx)?, &complex::norm(other, cx)?, budget)?;
            if !cx.is_float() || exact::root(&norm, 2, budget)?.is_some() {
                return norm.sqrt(cx);
            }
        }
        let (a, b) = (self.abs(cx)?, other.abs(cx)?);
        if cx.is_float() {
            return Ok(Num::Float(float::hypot(a.paid_f64(budget)?, b.paid_f64(budget)?)));
        }
        let (a, b) = (a.to_real(cx.guarded(), budget)?, b.to_real(cx.guarded(), budget)?);
        Num::from_real(kernel::hypot(&a, &b, budget)?, cx)
    }
}

/// The principal square root, taking a zero imaginary part as +0.
pub fn complex_sqrt((x, y): &(Real, Real), budget: &Budget) -> Result<(Real, Real)> {
    let (large, small) = if y.is_zero() {
        (kernel::sqrt(x, budget)?, y.clone())
    } else {
        let large = kernel::sqrt(&(kernel::hypot(x, y, budget)? + x.size()).scaled(-1), budget)?;
        budget.charge(cost::real_divide(y.precision()))?;
        let small = (y.size() / &large).scaled(-1);
        (large, small)
    };
    let (re, im) = if x.is_negative() { (small, large) } else { (large, small) };
    Ok((re, im.negated_if(y.is_negative())))
}
