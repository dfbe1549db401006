//! Powers: exact where the answer is rational, and else the principal value.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::angle::quadrant;
use super::comparing::as_floats;
use super::principal_power::principal_power;
use super::rational_power::{exact_power, exact_root};
use crate::error::{Error, ErrorKind, Result};
use crate::number::ball::constants::Constant;
use crate::number::tower::inexact::FRACTION_BITS;
use crate::number::tower::{Arithmetic, Context, Num, ONE, complex, errors, exact, saturation};
use crate::number::{float, integer};

/// Up to this exponent an inexact complex power multiplies. Each turn widens the parts' balls.
const MOST_COMPLEX_FACTORS: u64 = 64;

/// A real power multiplies while its own exponent stays below this, and cannot overflow unseen.
const MODEST_EXPONENT: u64 = 1 << 35;

impl Num {
    pub fn pow(&self, exponent: &Num, cx: &Context) -> Result<Num> {
        if let (Num::Int(base), Num::Int(exponent)) = (self, exponent)
            && let Some(power) = u32::try_from(*exponent).ok().and_then(|n| base.checked_pow(n))
        {
            return Ok(Num::Int(power));
        }
        if cx.is_float() && is_for_hardware(self, exponent) {
            let (base, exponent) = (self.paid_f64(&cx.budget)?, exponent.paid_f64(&cx.budget)?);
            return Ok(Num::Float(float::pow(base, exponent)));
        }
        match (self, exponent) {
            (Num::Float(_), _) | (_, Num::Float(_)) if !cx.is_float() => {
                return saturation::power(self, exponent, cx);
            }
            (Num::Int(1), _) | (_, Num::Int(0)) => return Ok(Num::Int(1)),
            (Num::Real(base), Num::Int(2)) => {
                return Num::from_real(base.square(&cx.working()), cx);
            }
            (Num::Ratio(base), &Num::Int(count @ 2..64))
                if let Some(power) = base.power(count as u32) =>
            {
                return Ok(power);
            }
            (Num::Decimal(_), Num::Int(2)) => return self.mul(self, cx),
            (Num::Real(base), _) if base.is_constant(Constant::E) => return exponent.exp(cx),
            (Num::Float(std::f64::consts::E), _) => return exponent.exp(cx),
            // A small power needs to know nothing of its base.
            (Num::Real(base), &Num::Int(count @ 1..=8)) => {
                return Num::from_real(base.power(count, &cx.working())?, cx);
            }
            _ => {}
        }
        let base = &*self.decided(cx)?;
        let power = match exponent {
            _ if base.is_zero() => power_of_zero(base, &*exponent.decided(cx)?, cx),
            Num::Int(_) | Num::Big(_) => whole_power(base, exponent, cx),
            Num::Ratio(half) if half.numerator() == 1 && half.denominator() == 2 => base.sqrt(cx),
            _ => fractional_power(base, exponent, cx),
        };
        power.or_else(|error| {
            match base.is_negative() || base.is_complex() || exponent.is_complex() {
                true => Err(error),
                false => saturation::saturated(error, false, cx),
            }
        })
    }

    /// The principal value of `self^(1 / degree)`.
    pub fn root(&self, degree: &Num, cx: &Context) -> Result<Num> {
        let budget = &cx.budget;
        if cx.is_float() && !self.is_complex() && !degree.is_complex() {
            let whole = match (self.is_integer() && !self.is_negative(), degree) {
                (true, &Num::Int(degree @ 1..)) => exact::root(self, degree as u64, budget)?,
                _ => None,
            };
            let rounded = float::root(self.paid_f64(budget)?, degree.paid_f64(budget)?);
            return Ok(whole.unwrap_or(Num::Float(rounded)));
        }
        if degree.decided(cx)?.is_zero() {
            return Err(errors::domain("root", "a degree other than 0", degree));
        }
        if !degree.is_finite() {
            return Ok(Num::Float(f64::NAN));
        }
        self.pow(&complex::raw_reciprocal(degree, cx)?, cx)
    }

    /// `self × 10^exponent`.
    pub fn scientific(&self, exponent: &Num, cx: &Context) -> Result<Num> {
        let ten = Num::Int(10);
        let is_negative = exponent.is_negative();
        match as_floats([self, exponent], cx) {
            Some([mantissa, exponent]) => Ok(Num::Float(float::scientific(mantissa, exponent))),
            None if cx.is_float() && is_negative && !self.is_complex() => {
                self.approx(cx)?.scientific(exponent, cx)
            }
            None => self.mul(&ten.pow(exponent, cx)?, cx),
        }
    }
}

fn fractional_power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    if base.is_exact()
        && exponent.is_rational()
        && let Some(degree) = exponent.denominator().to_u64()
        && let Some(root) = exact_root(base, degree, cx)?
    {
        return root.pow(&exponent.numerator().into_owned().into(), cx);
    }
    principal_power(base, exponent, cx)
}

fn is_for_hardware(base: &Num, exponent: &Num) -> bool {
    if base.is_complex() || exponent.is_complex() {
        return !(base.is_finite() && exponent.is_finite());
    }
    let stays_whole = !exponent.is_negative() || matches!(base, Num::Int(1 | -1));
    !(base.is_integer() && exponent.is_integer() && stays_whole)
}

fn power_of_zero(zero: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    let re = exponent.parts().0;
    if exponent.is_zero() {
        ONE.approx(cx)
    } else if re.is_negative() {
        Err(Error::new(ErrorKind::DivisionByZero, "division by zero: a negative power of 0"))
    } else if re.is_zero() {
        Err(errors::domain("^", "an exponent with a real part when the base is 0", exponent))
    } else {
        Ok(zero.clone())
    }
}

/// A power of a base that is not zero, with an exact integer as its exponent.
fn whole_power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    let (re, im) = base.parts();
    if re.is_zero() && base.is_complex() {
        let turns = quadrant(&exponent.numerator());
        return Ok((0..turns).fold(whole_power(im, exponent, cx)?, |z, _| z.turned_left(cx)));
    }
    if let Num::Int(1 | -1) = base {
        return Ok(if exponent.numerator().is_odd() { base.clone() } else { Num::Int(1) });
    }
    let count = exponent.numerator().magnitude().to_u64();
    if base.is_exact() {
        let inverse = exponent.is_negative().then(|| complex::raw_reciprocal(base, cx));
        let inverse = inverse.transpose()?;
        let (factor, count) = (inverse.as_ref().unwrap_or(base), count.unwrap_or(u64::MAX));
        if may_stay_exact(factor, count, cx) {
            return exact_power(factor, false, count, cx)?.bounded(cx);
        }
    }
    match count {
        Some(count)
            if !base.is_complex()
                && count.saturating_mul(base.exponent().unsigned_abs() + 2) < MODEST_EXPONENT =>
        {
            let (w, count) = (&cx.working(), count as i64);
            Num::from_real(
                base.to_real(w)?.power(if exponent.is_negative() { -count } else { count }, w)?,
                cx,
            )
        }
        Some(count @ ..=MOST_COMPLEX_FACTORS) if !base.is_exact() => {
            let power = integer::by_squaring(base, count, |a, b| complex::raw_mul(a, b, cx))?;
            if exponent.is_negative() { ONE.div(&power, cx) } else { complex::mul(&power, ONE, cx) }
        }
        _ => principal_power(base, exponent, cx),
    }
}

/// False when the denominator of `base^count` is sure to pass the bound.
fn may_stay_exact(base: &Num, count: u64, cx: &Context) -> bool {
    let (re, im) = base.parts();
    let bits =
        integer::log2(&re.denominator()).max(integer::log2(&im.denominator())) * count as f64;
    // Up to half of a complex denominator can cancel: ((1 + i) / 2)^2 is i / 2.
    let bound = FRACTION_BITS * if base.is_complex() { 4 } else { 1 };
    cx.settings.arithmetic == Arithmetic::Exact || bits <= bound as f64 + 1.0
}
