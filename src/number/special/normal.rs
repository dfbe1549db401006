//! The normal distribution.

use super::erf::{self, Kind, square_bits};
use super::inverse_erf::invert;
use super::{SPARE_BITS, hardware, sqrt_pi, whole_bits};
use crate::error::Result;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, ONE, SmallRatio, cost, inexact, kernel};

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
        let bits = cx.precision() + SPARE_BITS + square_bits(i64::MAX);
        let height = bell(&self.distance(x, self.mean, bits, cx)?, cx)?;
        Num::from_real(height / self.unit(bits, cx)?, cx)
    }

    /// The chance of a value from `a` to `b`, negated if they are the other way round.
    pub fn between(&self, a: &Num, b: &Num, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            let (a, b) = (self.hardware_score(a, cx)?, self.hardware_score(b, cx)?);
            return Ok(Num::Float(hardware::normal_between(a, b)));
        }
        let bits = cx.precision() + SPARE_BITS;
        let ends = |bits| -> Result<_> {
            let bits = bits + square_bits(i64::MAX);
            Ok((self.distance(a, self.mean, bits, cx)?, self.distance(b, self.mean, bits, cx)?))
        };
        let (width, (from, to)) = (self.distance(b, a, bits, cx)?, ends(bits)?);
        if width.is_zero() {
            return Ok(Num::Int(0));
        }
        let evaluate = |kind, x: Real, bits| -> Result<Real> {
            let x = x.rounded(bits + square_bits(x.magnitude()));
            Ok(erf::evaluate(kind, &x.into(), bits, cx)?.re.scaled(-1))
        };
        let lost = whole_bits(-width.magnitude() - from.magnitude().max(0));
        let chance = if 2 * lost > bits + 8 {
            bell(&(from + to).scaled(-1), cx)? * width
        } else if from.is_negative() != to.is_negative() || from.is_zero() || to.is_zero() {
            evaluate(Kind::Erf, to, bits)? - evaluate(Kind::Erf, from, bits)?
        } else {
            let (bits, is_left) = (bits + lost, from.is_negative());
            let (from, to) = ends(bits)?;
            let tail = |x: Real| evaluate(Kind::Erfc, x.size(), bits);
            (tail(from)? - tail(to)?).negated_if(is_left)
        };
        Num::from_real(chance, cx)
    }

    /// The value below which the chance is `p`, which is strictly between 0 and 1.
    pub fn quantile(&self, p: &Num, cx: &Context) -> Result<Num> {
        let budget = &cx.budget;
        if cx.is_float() {
            let score = Num::Float(hardware::normal_quantile(p.paid_f64(budget)?));
            return self.mean.add(&self.deviation.mul(&score, cx)?, cx);
        }
        let is_exact = p.is_exact() && self.mean.is_exact() && self.deviation.is_exact();
        let mut bits = cx.precision() + SPARE_BITS;
        loop {
            let body = inexact::add_or_sub(p, &Num::Ratio(SmallRatio::new(1, 2)), true, bits, cx)?;
            if body.is_zero() {
                return Ok(self.mean.clone());
            }
            let tail = match body.is_negative() {
                true => p.to_real(bits, budget)?,
                false => inexact::add_or_sub(&ONE, p, true, bits, cx)?,
            };
            let score = invert(&body.size().scaled(1), &tail.scaled(1), cx)?;
            let offset = (score * self.unit(bits, cx)?).negated_if(body.is_negative());
            let value = self.mean.to_real(bits, budget)? + &offset;
            let lost = whole_bits(offset.magnitude() - value.magnitude()).min(bits);
            if !is_exact && lost + inexact::DUST_BITS >= cx.precision() {
                return Num::from_real(real::int(0, bits), cx);
            }
            if bits - lost >= cx.precision() + 4 {
                return Num::from_real(value, cx);
            }
            bits += lost;
        }
    }

    fn hardware_score(&self, x: &Num, cx: &Context) -> Result<f64> {
        let float = |x: &Num| x.paid_f64(&cx.budget);
        Ok((float(x)? - float(self.mean)?) / float(self.deviation)?)
    }

    /// The deviation times √2: the unit of the error function's argument.
    fn unit(&self, bits: usize, cx: &Context) -> Result<Real> {
        cx.budget.charge(2 * cost::real_divide(bits))?;
        let root = kernel::sqrt(&real::int(2, bits), &cx.budget)?;
        Ok(self.deviation.to_real(bits, &cx.budget)? * root)
    }

    /// `x - origin`, in units.
    fn distance(&self, x: &Num, origin: &Num, bits: usize, cx: &Context) -> Result<Real> {
        let unit = self.unit(bits, cx)?;
        Ok(inexact::add_or_sub(x, origin, true, bits, cx)? / unit)
    }
}

/// `e^(-x^2) / √π`.
fn bell(x: &Real, cx: &Context) -> Result<Real> {
    let height = kernel::exp(&x.sqr().negated_if(true), &cx.budget)?;
    Ok(height / sqrt_pi(x.precision(), &cx.budget)?)
}
