//! The powers and roots of exact numbers that are exact themselves.

use num_integer::Integer;

use super::Rounding;
use super::principal_power::principal_power;
use crate::error::Result;
use crate::number::integer;
use crate::number::tower::{Context, Num, complex, exact};

/// `log2` of the greatest numerator or denominator in an exact `z`.
pub fn height(z: &Num) -> f64 {
    let (re, im) = z.parts();
    [re.numerator(), re.denominator(), im.numerator(), im.denominator()]
        .iter()
        .map(|n| integer::log2(n))
        .fold(0.0, f64::max)
}

/// `base^count`, or its reciprocal, unrounded. Neither `base` nor `count` is zero.
pub fn exact_power(base: &Num, invert: bool, count: u64, cx: &Context) -> Result<Num> {
    if invert {
        return exact_power(&complex::raw_reciprocal(base, cx)?, false, count, cx);
    }
    if !base.is_complex() {
        return exact::pow(base, count, &cx.budget);
    }
    let (re, im) = base.parts();
    let bits = (height(re).max(height(im)) / 2.0).max(if re.is_zero() { 0.0 } else { 0.5 });
    cx.budget.allow_integer((bits * count as f64) as u64)?;
    integer::by_squaring(base, count, |a, b| complex::raw_mul(a, b, cx))
}

/// The principal `degree`th root of an exact `z`, if it has rational parts.
pub fn exact_root(z: &Num, degree: u64, cx: &Context) -> Result<Option<Num>> {
    if degree == 1 {
        Ok(Some(z.clone()))
    } else if !z.is_complex() && !z.is_negative() {
        exact::root(z, degree, &cx.budget)
    } else if degree.is_even() {
        exact_sqrt(z, cx)?.map_or(Ok(None), |root| exact_root(&root, degree / 2, cx))
    } else if z.is_complex() {
        odd_complex_root(z, degree, cx)
    } else {
        Ok(None)
    }
}

fn exact_sqrt(z: &Num, cx: &Context) -> Result<Option<Num>> {
    let budget = &cx.budget;
    let Num::Complex(parts) = z else {
        return Ok(exact::root(z, 2, budget)?.map(|root| root.turned_left(cx)));
    };
    let Some(size) = exact::root(&complex::norm(z, cx)?, 2, budget)? else { return Ok(None) };
    let half = |x: &Num| exact::div(x, &Num::Int(2), budget);
    let Some(re) = exact::root(&half(&exact::add(&size, &parts.0, budget)?)?, 2, budget)? else {
        return Ok(None);
    };
    let im = half(&exact::div(&parts.1, &re, budget)?)?;
    Ok(Some(Num::complex(re, im)))
}

/// The denominators of a root divide those of `z`, so that an estimate names the one candidate.
fn odd_complex_root(z: &Num, degree: u64, cx: &Context) -> Result<Option<Num>> {
    let budget = &cx.budget;
    if cx.is_float()
        || degree as f64 > 4.0 * height(z) + 2.0
        || exact::root(&complex::norm(z, cx)?, degree, budget)?.is_none()
    {
        return Ok(None);
    }
    let (re, im) = z.parts();
    let scale = Num::from(integer::mul(&re.denominator(), &im.denominator(), budget)?);
    let bits = height(&scale) + height(z) / degree as f64 + 64.0;
    let exponent = exact::div(&Num::Int(1), &Num::Int(degree as i64), budget)?;
    let scaled = cx.showing(bits as usize, || {
        principal_power(z, &exponent, cx)?.mul(&scale, cx)?.round(Rounding::Nearest, cx)
    })?;
    let root = scaled.map_parts(cx, |part| exact::div(part, &scale, budget))?;
    let may_fit = !root.is_zero() && height(&root) * degree as f64 <= 4.0 * height(z) + 8.0;
    Ok((may_fit && exact_power(&root, false, degree, cx)?.equals(z, cx)?).then_some(root))
}
