//! Extremes, signs and interpolation.

use std::cmp::Ordering;

use crate::error::{Error, ErrorKind, Result};
use crate::number::float;
use crate::number::tower::{Context, Num, errors};

/// The arguments as `f64`s, with hardware floats, if one is a `Float` and none is complex.
pub fn as_floats<const N: usize>(arguments: [&Num; N], cx: &Context) -> Option<[f64; N]> {
    let applies = cx.is_float()
        && arguments.iter().any(|x| matches!(x, Num::Float(_)))
        && !arguments.iter().any(|x| x.is_complex());
    applies.then(|| arguments.map(|x| x.to_f64().unwrap_or(f64::NAN)))
}

impl Num {
    pub fn min(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.extreme(other, "min", float::min, Ordering::Greater, cx)
    }

    pub fn max(&self, other: &Num, cx: &Context) -> Result<Num> {
        self.extreme(other, "max", float::max, Ordering::Less, cx)
    }

    fn extreme(
        &self,
        other: &Num,
        name: &str,
        hardware: fn(f64, f64) -> f64,
        loses_if: Ordering,
        cx: &Context,
    ) -> Result<Num> {
        let order = self.require_real(name)?.compare(other.require_real(name)?, cx)?;
        let winner = if order == Some(loses_if) { other } else { self };
        winner.pay_for_copy(cx)?;
        Ok(match as_floats([self, other], cx) {
            // An integer that an `f64` would round stays whole.
            Some([a, b]) if order.is_none() || !winner.is_long_integer() => {
                Num::Float(hardware(a, b))
            }
            _ => winner.clone(),
        })
    }

    fn is_long_integer(&self) -> bool {
        self.is_integer() && self.exponent() > f64::MANTISSA_DIGITS.into()
    }

    pub fn clamp(&self, low: &Num, high: &Num, cx: &Context) -> Result<Num> {
        for bound in [self, low, high] {
            bound.require_real("clamp")?;
        }
        if let Some([x, low, high]) = as_floats([self, low, high], cx) {
            return Ok(Num::Float(float::clamp(x, low, high)));
        }
        if low.compare(high, cx)? == Some(Ordering::Greater) {
            let (low, high) = (low.brief(), high.brief());
            let message = format!("`clamp` takes its lower bound first, but {low} is above {high}");
            return Err(Error::new(ErrorKind::Domain, message));
        }
        self.max(low, cx)?.min(high, cx)
    }

    /// -1, 0 or 1, or the direction of a complex number.
    pub fn sign(&self, cx: &Context) -> Result<Num> {
        match &*self.decided(cx)? {
            Num::Float(x) => Ok(Num::exact_if_whole(float::sign(*x))),
            z @ Num::Complex(_) => z.div(&z.abs(cx)?, cx),
            x if x.is_negative() => Ok(Num::Int(-1)),
            x => Ok(Num::Int((!x.is_zero()).into())),
        }
    }

    /// The point `fraction` of the way from this number to `end`.
    pub fn lerp(&self, end: &Num, fraction: &Num, cx: &Context) -> Result<Num> {
        match as_floats([self, end, fraction], cx) {
            Some([a, b, t]) => Ok(Num::Float(float::lerp(a, b, t))),
            None => self.add(&end.sub(self, cx)?.mul(fraction, cx)?, cx),
        }
    }

    /// How far `point` lies along the way from this number to `end`.
    pub fn invlerp(&self, end: &Num, point: &Num, cx: &Context) -> Result<Num> {
        if let Some([a, b, x]) = as_floats([self, end, point], cx) {
            return Ok(Num::Float(float::invlerp(a, b, x)));
        }
        let length = end.sub(self, cx)?;
        if length.decided(cx)?.is_zero() && !cx.is_float() {
            return Err(errors::domain("invlerp", "an end that differs from the start", end));
        }
        point.sub(self, cx)?.div(&length, cx)
    }
}
