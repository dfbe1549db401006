//! The normal distribution.

use super::erf::inverse;
use crate::error::Result;
use crate::number::ball::constants::Constant;
use crate::number::ball::special::ErrorFunction;
use crate::number::float::special as hardware;
use crate::number::real::{Function, Operator, Real, Working};
use crate::number::tower::{Context, Num, ONE, SmallRatio, inexact};

/// Every number given to it is real, and the deviation is above zero.
pub(crate) struct Normal<'a> {
    pub mean: &'a Num,
    pub deviation: &'a Num,
}

impl Normal<'_> {
    pub fn density(&self, x: &Num, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            let density = hardware::normal_density(self.hardware_score(x, cx)?);
            return Ok(Num::Float(density / self.deviation.paid_f64(&cx.budget)?));
        }
        let (w, unit) = (&cx.working(), self.unit(&cx.working())?);
        let height =
            self.distance(x, &unit, cx)?.square(w).negated_if(true, w).apply(Function::Exp, w)?;
        Num::from_real(height.div(&unit.mul(&Real::constant(Constant::SqrtPi, w)?, w), w), cx)
    }

    /// The chance of a value from `a` to `b`, negated if they are the other way round.
    pub fn between(&self, a: &Num, b: &Num, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            let (a, b) = (self.hardware_score(a, cx)?, self.hardware_score(b, cx)?);
            return Ok(Num::Float(hardware::normal_between(a, b)));
        }
        if a.is(b, cx)? {
            return Ok(Num::Int(0));
        }
        let (w, unit) = (&cx.working(), self.unit(&cx.working())?);
        if !a.is_finite() || !b.is_finite() {
            let (infinite, other) = if a.is_finite() { (b, a) } else { (a, b) };
            let is_backwards = a.compare(b, cx)?.is_some_and(|order| order.is_gt());
            if !other.is_finite() {
                return Ok(Num::Int(1).negated_if(is_backwards, cx));
            }
            let distance = self.distance(other, &unit, cx)?.negated_if(infinite.is_negative(), w);
            let twice = distance.apply(Function::Error(ErrorFunction::Erfc), w)?;
            return Num::from_real(twice.scale(if is_backwards { -1 } else { 1 }, 2, w), cx);
        }
        let (from, to) = (self.distance(a, &unit, cx)?, self.distance(b, &unit, cx)?);
        // Within one tail, the difference of the tails cancels least.
        let is_left = from.is_negative();
        let twice = if is_left == to.is_negative() && from.exponent().min(to.exponent()) >= 0 {
            let tail =
                |x: Real| x.negated_if(is_left, w).apply(Function::Error(ErrorFunction::Erfc), w);
            tail(from)?.sub(&tail(to)?, w).negated_if(is_left, w)
        } else {
            let erf = |x: Real| x.apply(Function::Error(ErrorFunction::Erf), w);
            erf(to)?.sub(&erf(from)?, w)
        };
        Num::from_real(twice.scale(1, 2, w), cx)
    }

    /// The value below which the chance is `p`, which is strictly between 0 and 1.
    pub fn quantile(&self, p: &Num, cx: &Context) -> Result<Num> {
        let budget = &cx.budget;
        if cx.is_float() {
            let score = Num::Float(hardware::normal_quantile(p.paid_f64(budget)?));
            return self.mean.add(&self.deviation.mul(&score, cx)?, cx);
        }
        let w = &cx.working();
        let body = inexact::operate(Operator::Sub, p, &Num::Ratio(SmallRatio::new(1, 2)), cx)?
            .decided(w)?;
        if body.is_zero() {
            return Ok(self.mean.clone());
        }
        let tail = if body.is_negative() {
            p.to_real(w)?
        } else {
            inexact::operate(Operator::Sub, ONE, p, cx)?
        };
        let offset = inverse(&body.scale(2, 1, w), &tail.scale(2, 1, w), w)?.mul(&self.unit(w)?, w);
        Num::from_real(self.mean.to_real(w)?.add(&offset, w), cx)
    }

    fn hardware_score(&self, x: &Num, cx: &Context) -> Result<f64> {
        let float = |x: &Num| x.paid_f64(&cx.budget);
        Ok((float(x)? - float(self.mean)?) / float(self.deviation)?)
    }

    /// The deviation times √2: the unit of the error function's argument.
    fn unit(&self, w: &Working) -> Result<Real> {
        Ok(Real::int(2, w).apply(Function::Sqrt, w)?.mul(&self.deviation.to_real(w)?, w))
    }

    /// From the mean to `x`, in units.
    fn distance(&self, x: &Num, unit: &Real, cx: &Context) -> Result<Real> {
        Ok(inexact::operate(Operator::Sub, x, self.mean, cx)?.div(unit, &cx.working()))
    }
}
