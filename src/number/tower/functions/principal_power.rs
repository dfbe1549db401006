//! Powers by way of the logarithm.

use super::angle::Angle;
use super::exponential::{from_polar, ln_abs, phase};
use crate::error::Result;
use crate::number::real::{Function, Real};
use crate::number::tower::{Context, Num, exact};

/// Up to these terms, a fraction as an exponent is quicker as a root and a whole power.
const GREATEST_DEGREE: u32 = 8;
const GREATEST_COUNT: u32 = 8;

/// `e^(exponent × ln base)`, for a decided base that is not zero.
pub fn principal_power(base: &Num, exponent: &Num, cx: &Context) -> Result<Num> {
    let w = &cx.working();
    if !exponent.is_complex()
        && let Some(right_angle) = exponent_for_right_angle(base, cx)?
    {
        let size = power_of_abs(base, exponent, cx)?;
        return match right_angle {
            Num::Int(0) => Num::from_real(size, cx),
            _ => from_polar(&size, &Angle::from_units(exponent, &right_angle, cx)?, cx),
        };
    }
    let (log, phase, (a, b)) = (ln_abs(base, cx)?, phase(base, cx)?, exponent.parts());
    let (a, b) = (a.to_real(w)?, b.to_real(w)?);
    let size = a.mul(&log, w).sub(&b.mul(&phase, w), w).apply(Function::Exp, w)?;
    match Num::from_real(size.clone(), cx)? {
        // Zero has no angle to find.
        zero if zero.is_zero() && size.ball().upper_bound().exponent() < 0 => Ok(zero),
        _ => {
            from_polar(&size, &Angle::from_real(a.mul(&phase, w).add(&b.mul(&log, w), w), cx)?, cx)
        }
    }
}

/// `|base|^exponent`, for a real exponent.
fn power_of_abs(base: &Num, exponent: &Num, cx: &Context) -> Result<Real> {
    let w = &cx.working();
    match exponent {
        Num::Ratio(q)
            if !base.is_complex()
                && q.denominator() <= GREATEST_DEGREE
                && q.numerator().unsigned_abs() <= GREATEST_COUNT =>
        {
            let root =
                if q.denominator() == 2 { Function::Sqrt } else { Function::Root(q.denominator()) };
            base.to_real(w)?.apply(root, w)?.power(q.numerator().into(), w)
        }
        _ => ln_abs(base, cx)?.mul(&exponent.to_real(w)?, w).apply(Function::Exp, w),
    }
}

/// For a base on an axis or an exact one on a diagonal, the exponent that turns it to a right
/// angle: zero for a positive base. Only these have an angle that is a rational part of a turn.
fn exponent_for_right_angle(base: &Num, cx: &Context) -> Result<Option<Num>> {
    let (re, im) = base.parts();
    let eighths = if !base.is_complex() {
        if !base.is_negative() {
            return Ok(Some(Num::Int(0)));
        }
        4
    } else if re.is_zero() {
        2
    } else if base.is_exact() && re.abs(cx)?.equals(&im.abs(cx)?, cx)? {
        if re.is_negative() { 3 } else { 1 }
    } else {
        return Ok(None);
    };
    let eighths = Num::Int(if im.is_negative() { -eighths } else { eighths });
    exact::div(&Num::Int(2), &eighths, &cx.budget).map(Some)
}
