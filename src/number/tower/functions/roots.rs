//! Square and cube roots and absolute values, exact where they can be.

use super::apply;
use super::rational_power::exact_root;
use crate::error::Result;
use crate::number::float;
use crate::number::real::{Function, Real, Working};
use crate::number::tower::{Context, Num, SmallRatio, complex, exact};

impl Num {
    pub fn sqrt(&self, cx: &Context) -> Result<Num> {
        if self.is_exact()
            && !(cx.is_float() && self.is_negative())
            && let Some(root) = exact_root(self, 2, cx)?
        {
            return root.bounded(cx);
        }
        apply(self, cx, float::sqrt, || {
            let (w, z) = (&cx.working(), &*self.decided(cx)?);
            if let Num::Complex(parts) = z {
                let [re, im] = complex_sqrt(&parts.0.to_real(w)?, &parts.1.to_real(w)?, w)?;
                return Num::from_reals(re, im, cx);
            }
            let size = Num::from_real(z.to_real(w)?.apply(Function::Sqrt, w)?, cx)?;
            Ok(if z.is_negative() { size.turned_left(cx) } else { size })
        })
    }

    /// Real for a real number, and the principal value for a complex one.
    pub fn cbrt(&self, cx: &Context) -> Result<Num> {
        if self.is_rational()
            && let Some(root) = exact::root(self, 3, &cx.budget)?
        {
            return root.negated_if(self.is_negative(), cx).bounded(cx);
        }
        apply(self, cx, float::cbrt, || {
            if self.is_complex() {
                return self.pow(&Num::Ratio(SmallRatio::new(1, 3)), cx);
            }
            let w = &cx.working();
            let x = self.to_real(w)?.decided(w)?;
            Num::from_real(x.apply(Function::Root(3), w)?.negated_if(x.is_negative(), w), cx)
        })
    }

    pub fn abs(&self, cx: &Context) -> Result<Num> {
        match self {
            Num::Float(x) => Ok(Num::Float(float::abs(*x))),
            Num::Real(x) => x.abs(&cx.working()).map(Num::Real),
            Num::Complex(z) => z.0.hypot(&z.1, cx),
            _ => {
                self.pay_for_copy(cx)?;
                Ok(if self.is_negative() { self.negated(cx) } else { self.clone() })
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
        if cx.is_float() {
            let (a, b) = (self.abs(cx)?, other.abs(cx)?);
            return Ok(Num::Float(float::hypot(a.paid_f64(budget)?, b.paid_f64(budget)?)));
        }
        let w = &cx.working();
        let norm =
            complex::norm(self, cx)?.to_real(w)?.add(&complex::norm(other, cx)?.to_real(w)?, w);
        Num::from_real(norm.apply(Function::Sqrt, w)?, cx)
    }
}

/// The principal square root of `x + y i`, where `y` is decided and is not zero.
pub fn complex_sqrt(x: &Real, y: &Real, w: &Working) -> Result<[Real; 2]> {
    let size = x.square(w).add(&y.square(w), w).apply(Function::Sqrt, w)?;
    // Either side gives the same root. That of the midpoint cancels least.
    let is_left = x.is_negative();
    let large =
        size.add(&x.clone().negated_if(is_left, w), w).scale(1, 2, w).apply(Function::Sqrt, w)?;
    let small = y.abs(w)?.div(&large, w).scale(1, 2, w);
    let (re, im) = if is_left { (small, large) } else { (large, small) };
    Ok([re, im.negated_if(y.is_negative(), w)])
}
