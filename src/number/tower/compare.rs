//! Equality and order.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::{Context, Num, SmallRatio, errors, exact};
use crate::error::{Error, ErrorKind, Result};
use crate::number::float;
use crate::number::real::{Real, Working};

impl Num {
    /// The operator `==`.
    pub fn equals(&self, other: &Num, cx: &Context) -> Result<bool> {
        if self.is_complex() || other.is_complex() {
            let ((a, b), (c, d)) = (self.parts(), other.parts());
            return Ok(a.equals(c, cx)? && b.equals(d, cx)?);
        }
        Ok(self.compare_as_operator(other, cx)? == Some(Ordering::Equal))
    }

    /// Whether the two are within 10^-6.
    pub fn near(&self, other: &Num, cx: &Context) -> Result<bool> {
        let is_float = |x: &Num| matches!(x, Num::Float(_));
        if (is_float(self) || is_float(other)) && !self.is_complex() && !other.is_complex() {
            return Ok(float::near(self.paid_f64(&cx.budget)?, other.paid_f64(&cx.budget)?));
        }
        let tolerance = Num::Ratio(SmallRatio::new(1, 1_000_000)).bounded(cx)?;
        match self.sub(other, cx).and_then(|gap| gap.abs(cx)) {
            Ok(distance) => Ok(distance.compare(&tolerance, cx)?.is_some_and(Ordering::is_le)),
            Err(error) if error.kind() == ErrorKind::Overflow => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The true order. `None` when either is NaN.
    pub fn compare(&self, other: &Num, cx: &Context) -> Result<Option<Ordering>> {
        self.order(other, Real::compare, cx)
    }

    /// The order that `<` and its kin see, in which a long calculation ties sooner.
    pub fn compare_as_operator(&self, other: &Num, cx: &Context) -> Result<Option<Ordering>> {
        self.order(other, Real::compare_with_tolerance, cx)
    }

    /// Whether this is the real number `other`.
    pub(super) fn is(&self, other: &Num, cx: &Context) -> Result<bool> {
        Ok(!self.is_complex() && self.compare(other, cx)? == Some(Ordering::Equal))
    }

    #[inline(always)]
    fn order(
        &self,
        other: &Num,
        of_reals: fn(&Real, &Real, &Working) -> Result<Ordering>,
        cx: &Context,
    ) -> Result<Option<Ordering>> {
        let w = &cx.working();
        Ok(match (self, other) {
            (z @ Num::Complex(_), _) | (_, z @ Num::Complex(_)) => return Err(unordered(z)),
            (Num::Float(a), Num::Float(b)) => a.partial_cmp(b),
            (Num::Float(a), b) => compare_float(*a, b, cx)?,
            (a, Num::Float(b)) => compare_float(*b, a, cx)?.map(Ordering::reverse),
            (Num::Real(a), Num::Real(b)) => Some(of_reals(a, b, w)?),
            (Num::Real(a), Num::Int(0)) => Some(a.sign(w)?),
            (Num::Int(0), Num::Real(b)) => Some(b.sign(w)?.reverse()),
            (Num::Real(a), b) => Some(of_reals(a, &b.to_real(w)?, w)?),
            (a, Num::Real(b)) => Some(of_reals(&a.to_real(w)?, b, w)?),
            _ => Some(exact::compare(self, other, &cx.budget)?),
        })
    }

    /// This number, unless it is complex.
    pub fn require_real(&self, function: &str) -> Result<&Num> {
        match self {
            Num::Complex(_) => Err(errors::domain(function, "a real number", self)),
            _ => Ok(self),
        }
    }
}

/// Exact against an integer, however long.
fn compare_float(a: f64, b: &Num, cx: &Context) -> Result<Option<Ordering>> {
    let rounded = b.paid_f64(&cx.budget)?;
    if a != rounded || !b.is_integer() {
        return Ok(a.partial_cmp(&rounded));
    }
    Ok(match (b, a.is_finite()) {
        (Num::Int(b), _) => Some((a as i128).cmp(&i128::from(*b))),
        (_, true) => BigInt::from_f64(a).map(|a| a.cmp(&b.numerator())),
        (_, false) => a.partial_cmp(&0.0),
    })
}

#[cold]
fn unordered(z: &Num) -> Error {
    Error::new(ErrorKind::Domain, format!("{} is complex, and so has no order", z.brief()))
        .with_help("compare its `abs`, `re` or `im`")
}
