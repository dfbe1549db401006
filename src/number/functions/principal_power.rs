//! Powers by way of the logarithm.

use super::angle::Angle;
use super::exponential::{EXPONENT_BITS, from_polar, ln_size, phase};
use crate::error::Result;
use crate::number::real::RealExt;
use crate::number::{Context, Num, cost, errors, exact, inexact, kernel};

/// `e^(exponent × ln base)`.
pub fn principal_power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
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
    let most_bits = super::bits_to_tell_zero([base, exponent], cx);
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
