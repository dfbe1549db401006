//! Powers: exact where the answer is rational, and else the principal value.

use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::angle::Angle;
use super::exponential::{EXPONENT_BITS, from_polar, ln_size, phase};
use super::roots::exact_sqrt;
use crate::error::{Error, ErrorKind, Result};
use crate::number::inexact::{self, FRACTION_BITS};
use crate::number::real::{self, RealExt};
use crate::number::{
    Arithmetic, Context, Num, ONE, complex, cost, errors, exact, float, integer, kernel,
};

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
            (Num::Int(1), _) | (_, Num::Int(0)) => Ok(Num::Int(1)),
            _ if self.is_zero() => power_of_zero(self, exponent, cx),
            (_, Num::Int(_) | Num::Big(_)) => whole_power(self, exponent, cx),
            (_, Num::Ratio(half)) if half.numerator() == 1 && half.denominator() == 2 => {
                self.sqrt(cx)
            }
            _ => match exact_root(self, exponent, cx)? {
                Some(root) => root.pow(&exponent.top().into_owned().into(), cx),
                None => principal_power(self, exponent, cx),
            },
        }
    }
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
    let budget = &cx.budget;
    let (re, im) = base.parts();
    if re.is_zero() && base.is_complex() {
        let turns = 2 * u8::from(exponent.top().bit(1)) + u8::from(exponent.top().bit(0));
        return Ok((0..turns).fold(whole_power(im, exponent, cx)?, |z, _| z.turned_left()));
    }
    if let Num::Int(1 | -1) = base {
        return Ok(if exponent.top().is_odd() { base.clone() } else { Num::Int(1) });
    }
    let count = exponent.top().magnitude().to_u64();
    if base.is_exact() {
        let inverse;
        let factor = if exponent.is_negative() {
            inverse = complex::raw_reciprocal(base, 0, cx)?;
            &inverse
        } else {
            base
        };
        let count = count.unwrap_or(u64::MAX);
        if may_stay_exact(factor, count, cx) {
            return match factor {
                Num::Complex(_) => exact_complex_power(factor, count, cx),
                _ => exact::pow(factor, count, budget),
            }?
            .bounded(cx);
        }
    }
    match count {
        Some(count) if !base.is_complex() => {
            let lost_bits = count.ilog2() as usize;
            let power =
                real::pow(&base.to_real(cx.guarded() + lost_bits, budget)?.size(), count, budget)?;
            budget.charge(cost::real_divide(power.precision()))?;
            let power = if exponent.is_negative() { 1u8 / power } else { power };
            Num::from_real(power.negated_if(base.is_negative() && count % 2 == 1), cx)
        }
        Some(count @ ..=64) if !base.is_exact() => {
            let power = by_squaring(base, count, |a, b| complex::raw_mul(a, b, cx))?;
            if exponent.is_negative() {
                ONE.div(&power, cx)
            } else {
                complex::mul(&power, &ONE, cx)
            }
        }
        _ => principal_power(base, exponent, cx),
    }
}

/// False when the denominator of `base^count` is sure to pass the bound.
fn may_stay_exact(base: &Num, count: u64, cx: &Context) -> bool {
    let (re, im) = base.parts();
    let bits = integer::log2(&re.bottom()).max(integer::log2(&im.bottom())) * count as f64;
    // Up to half of a complex denominator can cancel: ((1 + i) / 2)^2 is i / 2.
    let bound = FRACTION_BITS * if base.is_complex() { 4 } else { 1 };
    cx.settings.arithmetic == Arithmetic::Exact || bits <= bound as f64 + 1.0
}

fn exact_complex_power(base: &Num, count: u64, cx: &Context) -> Result<Num> {
    let norm = complex::norm(base, cx)?;
    let bits = integer::log2(&norm.top()).max(integer::log2(&norm.bottom())) / 2.0 * count as f64;
    cx.budget.allow_integer(bits as u64)?;
    by_squaring(base, count, |a, b| complex::raw_mul(a, b, cx))
}

/// `count` is not zero.
fn by_squaring(base: &Num, count: u64, mul: impl Fn(&Num, &Num) -> Result<Num>) -> Result<Num> {
    (0..count.ilog2()).rev().try_fold(base.clone(), |power, bit| {
        let square = mul(&power, &power)?;
        if count >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}

/// The principal root of `base` that the denominator of `exponent` names, if it is exact.
fn exact_root(base: &Num, exponent: &Num, cx: &Context) -> Result<Option<Num>> {
    if !base.is_exact() || !exponent.is_rational() {
        return Ok(None);
    }
    let Some(mut degree) = exponent.bottom().to_u64() else { return Ok(None) };
    let mut root = base.clone();
    while root.is_complex() || root.is_negative() {
        if degree.is_one() {
            return Ok(Some(root));
        }
        if degree.is_odd() {
            return Ok(None);
        }
        let Some(half_way) = exact_sqrt(&root, cx)? else { return Ok(None) };
        (root, degree) = (half_way, degree / 2);
    }
    exact::root(&root, degree, &cx.budget)
}

/// `e^(exponent × ln base)`.
fn principal_power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    let budget = &cx.budget;
    let bits = cx.guarded() + EXPONENT_BITS;
    if !exponent.is_complex()
        && let Some(right_angle) = exponent_for_right_angle(base, cx)?
    {
        let log = ln_size(base, bits, cx)? * exponent.to_real(bits, budget)?;
        let size = kernel::exp(&log, budget)?;
        return match right_angle {
            Num::Int(0) => Num::from_real(size, cx),
            _ => from_polar(&size, &Angle::from_units(exponent, &right_angle, bits, cx)?, cx),
        };
    }
    general_power(base, exponent, cx)
}

/// For a base on an axis or a diagonal, the exponent that turns it to a right angle: zero for a
/// positive base. Only these have an angle that is a rational part of a turn.
fn exponent_for_right_angle(base: &Num, cx: &Context) -> Result<Option<Num>> {
    let (re, im) = base.parts();
    let eighths = if !base.is_complex() {
        if !base.is_negative() {
            return Ok(Some(Num::Int(0)));
        }
        4
    } else if re.is_zero() {
        2
    } else if re.abs(cx)?.equals(&im.abs(cx)?, cx)? {
        if re.is_negative() { 3 } else { 1 }
    } else {
        return Ok(None);
    };
    let eighths = Num::Int(if im.is_negative() { -eighths } else { eighths });
    exact::div(&Num::Int(2), &eighths, &cx.budget).map(Some)
}

/// Raises the precision until the angle's distance from the axes is known, since the smaller part
/// of the result is proportional to it.
fn general_power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    let budget = &cx.budget;
    let trusted = inexact::jointly_trusted_bits(base, exponent, cx);
    let needed = cx.guarded() as i64;
    // With exact operands, a part that stays zero this far down is taken to be zero.
    let most_bits = 4 * cx.guarded() + 32 * (base.heap_bytes() + exponent.heap_bytes());
    let mut bits = cx.guarded() + EXPONENT_BITS + 16;
    loop {
        let (log, phase) = (ln_size(base, bits, cx)?, phase(base, bits, cx)?);
        let (a, b) = exponent.to_reals(bits, budget)?;
        budget.charge(4 * cost::real_multiply(bits))?;
        let (growth, decay, turn, twist) = (&a * &log, &b * &phase, a * phase, b * log);
        let growth_scale = growth.magnitude().max(decay.magnitude());
        let turn_scale = turn.magnitude().max(twist.magnitude());
        let growth = growth - decay;
        let is_sure = growth.magnitude() > growth_scale - needed;
        if is_sure && growth.magnitude() > EXPONENT_BITS as i64 {
            return Num::from_real(kernel::exp(&growth, budget)?, cx);
        }
        let scale = growth_scale.max(turn_scale);
        if trusted.is_some_and(|trusted| scale > trusted) {
            return Err(errors::no_units_digit("the angle of this power", scale));
        }
        if scale + needed > bits as i64 {
            bits = (scale + needed) as usize + 32;
            continue;
        }
        let is_real = turn.is_zero() && twist.is_zero();
        let mut angle = Angle::from_computed(&(turn + twist), cx)?;
        let known_bits = angle.clearance() - (turn_scale - bits as i64);
        let is_dust = trusted.is_some_and(|trusted| angle.clearance() <= turn_scale - trusted);
        if is_real || is_dust || (known_bits < needed && bits > most_bits) {
            angle.snap();
        } else if known_bits < needed {
            bits *= 2;
            continue;
        }
        return from_polar(&kernel::exp(&growth, budget)?, &angle, cx);
    }
}
