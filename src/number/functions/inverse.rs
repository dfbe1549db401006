//! The inverse circular and hyperbolic functions, after Kahan's "Branch Cuts for Complex Elementary
//! Functions".
//!
//! A cut along the real axis is approached from above. One along the imaginary axis is approached
//! from the side that keeps the function odd.

use num_bigint::BigInt;

use super::apply;
use super::circular::{Trig, exact_if_halves};
use super::exponential::phase;
use super::rational_power::height;
use super::roots::complex_sqrt;
use crate::error::{Error, Result};
use crate::number::constants::real_pi;
use crate::number::ratio::Small;
use crate::number::real::{self, Real, RealExt};
use crate::number::{
    Context, Num, ONE, ZERO, complex, cost, errors, float, inexact, integer, kernel,
};

type Kernel = fn(f64) -> f64;

/// The function's name, its hardware form in radians, and that in degrees.
fn circular_form(function: Trig) -> (&'static str, Kernel, Kernel) {
    match function {
        Trig::Sin => ("asin", float::asin, float::degrees::asin),
        Trig::Cos => ("acos", float::acos, float::degrees::acos),
        Trig::Tan => ("atan", float::atan, float::degrees::atan),
        Trig::Csc => ("acsc", float::acsc, float::degrees::acsc),
        Trig::Sec => ("asec", float::asec, float::degrees::asec),
        Trig::Cot => ("acot", float::acot, float::degrees::acot),
    }
}

fn hyperbolic_form(function: Trig) -> (&'static str, Kernel) {
    match function {
        Trig::Sin => ("asinh", float::asinh),
        Trig::Cos => ("acosh", float::acosh),
        Trig::Tan => ("atanh", float::atanh),
        Trig::Csc => ("acsch", float::acsch),
        Trig::Sec => ("asech", float::asech),
        Trig::Cot => ("acoth", float::acoth),
    }
}

impl Num {
    /// In degrees if the settings say so.
    pub fn inverse_circular(&self, function: Trig, cx: &Context) -> Result<Num> {
        let (name, in_radians, in_degrees) = circular_form(function);
        apply(self, cx, if cx.settings.degrees { in_degrees } else { in_radians }, || {
            let Some(z) = plain_argument(name, function, self, cx)? else {
                return angle_result(
                    phase(&ONE.turned_left(), cx.guarded(), cx)?,
                    self.is_exact(),
                    cx,
                );
            };
            let (x, y) = z.parts();
            let (re, im) = match function {
                Trig::Sin | Trig::Csc => asin(x, y, cx)?,
                Trig::Cos | Trig::Sec => acos(x, y, cx)?,
                Trig::Tan | Trig::Cot => {
                    let pole = || errors::pole(name, "any number but i and -i", self);
                    swapped(atanh(y, x, pole, cx)?, &z)
                }
            };
            let is_familiar =
                Small::of(&z).is_some_and(|z| matches!(z.top, -1..=1) && z.bottom <= 2);
            Ok(Num::complex(angle_result(re, is_familiar, cx)?, angle_result(im, false, cx)?))
        })
    }

    pub fn inverse_hyperbolic(&self, function: Trig, cx: &Context) -> Result<Num> {
        let (name, hardware) = hyperbolic_form(function);
        apply(self, cx, hardware, || {
            let Some(z) = plain_argument(name, function, self, cx)? else {
                let right_angle = real_pi(cx.precision(), &cx.budget)?.scaled(-1);
                return Ok(Num::from_real(right_angle, cx)?.turned_left());
            };
            let (x, y) = z.parts();
            let (re, im) = match function {
                Trig::Sin | Trig::Csc => swapped(asin(y, x, cx)?, &z),
                Trig::Cos | Trig::Sec => {
                    let (angle, height) = acos(x, y, cx)?;
                    (height.size(), angle.negated_if(y.is_negative()))
                }
                Trig::Tan | Trig::Cot => {
                    atanh(x, y, || errors::pole(name, "any number but 1 and -1", self), cx)?
                }
            };
            let is_exact_zero = self.is_exact() && re.is_zero() && im.is_zero();
            if is_exact_zero { Ok(Num::Int(0)) } else { Num::from_reals(re, im, cx) }
        })
    }

    /// The angle of the point `(x, self)`, in degrees if the settings say so.
    pub fn atan2(&self, x: &Num, cx: &Context) -> Result<Num> {
        let (y, x) = (self.require_real("atan2")?, x.require_real("atan2")?);
        if cx.is_float() {
            let hardware = if cx.settings.degrees { float::degrees::atan2 } else { float::atan2 };
            return Ok(Num::Float(hardware(y.paid_f64(&cx.budget)?, x.paid_f64(&cx.budget)?)));
        }
        let is_familiar = x.is_exact()
            && y.is_exact()
            && (x.is_zero() || y.is_zero() || x.abs(cx)?.equals(&y.abs(cx)?, cx)?);
        let point = Num::complex(x.clone(), y.clone());
        angle_result(phase(&point, cx.guarded(), cx)?, is_familiar, cx)
    }

    /// The angle of a complex number, always in radians.
    pub fn arg(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::arg, || match self.is_rational() && !self.is_negative() {
            true => Ok(ZERO.clone()),
            false => Num::from_real(phase(self, cx.guarded(), cx)?, cx),
        })
    }
}

/// An angle in the unit of the settings. A familiar one is exact if it is a whole number.
fn angle_result(radians: Real, is_familiar: bool, cx: &Context) -> Result<Num> {
    let angle = match cx.settings.degrees {
        true => {
            cx.budget.charge(cost::real_divide(cx.guarded()))?;
            radians * 180u8 / real_pi(cx.guarded(), &cx.budget)?
        }
        false => radians,
    };
    let angle = Num::from_real(angle, cx)?;
    if is_familiar { exact_if_halves(angle, cx) } else { Ok(angle) }
}

/// `z`, or `1 / z` for the three reciprocal functions. `None` for the cotangents of zero, which
/// have a limit there.
fn plain_argument(name: &str, function: Trig, z: &Num, cx: &Context) -> Result<Option<Num>> {
    match function {
        Trig::Sin | Trig::Cos | Trig::Tan => Ok(Some(z.clone())),
        Trig::Cot if z.is_zero() => Ok(None),
        _ if z.is_zero() => Err(errors::pole(name, "any other number", z)),
        _ => reciprocal(z, cx).map(Some),
    }
}

/// `1 / z`. An exact part near ±1 keeps its distance from the branch point beside a small inexact
/// part, so that it is neither rounded away nor taken for dust.
fn reciprocal(z: &Num, cx: &Context) -> Result<Num> {
    let (re, im) = z.parts();
    let leads = |a: &Num, b: &Num| {
        a.is_exact() && !b.is_exact() && (0..=1).contains(&a.magnitude()) && b.magnitude() < 0
    };
    if z.is_exact() || !(leads(re, im) || leads(im, re)) {
        return complex::raw_reciprocal(z, 2 * cx.guarded(), cx);
    }
    let bits = 2 * (cx.guarded() + height(re).max(height(im)) as usize);
    complex::raw_reciprocal(z, bits, cx)?.map_parts(|part| match part {
        Num::Real(x) if x.magnitude() >= 0 => {
            let top = integer::from_dashu(x.repr().significand());
            let power = x.repr().exponent();
            Ok(Num::from_lowest_terms(top << power.max(0), BigInt::from(1) << (-power).max(0)))
        }
        _ => Ok(part.clone()),
    })
}

/// The value at `z`, from the value of the sibling function at `z` with its parts exchanged.
fn swapped((re, im): (Real, Real), z: &Num) -> (Real, Real) {
    let (x, y) = z.parts();
    (im.negated_if(x.is_zero() && y.is_negative()), re)
}

/// `1 - x` and `1 + x`, formed before `x` is rounded.
fn distances(x: &Num, cx: &Context) -> Result<(Real, Real)> {
    let from_one = |subtract| inexact::add_or_sub(&ONE, x, subtract, cx.guarded(), cx);
    Ok((from_one(true)?, from_one(false)?))
}

fn asin(x: &Num, y: &Num, cx: &Context) -> Result<(Real, Real)> {
    let (cosine, height) = cosine_and_height(x, y, cx)?;
    Ok((kernel::atan2(&x.to_real(cx.guarded(), &cx.budget)?, &cosine, &cx.budget)?, height))
}

fn acos(x: &Num, y: &Num, cx: &Context) -> Result<(Real, Real)> {
    let (sine, height) = cosine_and_height(x, y, cx)?;
    let angle = kernel::atan2(&sine, &x.to_real(cx.guarded(), &cx.budget)?, &cx.budget)?;
    Ok((angle, height.negated_if(true)))
}

/// The real part of `sqrt(1 - z^2)` and the imaginary part of `asin z`, for `z = x + y i`.
fn cosine_and_height(x: &Num, y: &Num, cx: &Context) -> Result<(Real, Real)> {
    let (bits, budget) = (cx.guarded(), &cx.budget);
    let y_size = y.to_real(bits, budget)?.size();
    let (cosine, sinh) = if x.is_zero() {
        (real::int(1, bits), y_size)
    } else {
        let (below, above) = distances(x, cx)?;
        let (a, b) = complex_sqrt(&(below, y_size.clone()), budget)?;
        let (c, d) = complex_sqrt(&(above, y_size), budget)?;
        budget.charge(4 * cost::real_multiply(bits))?;
        (&a * &c + &b * &d, a * d + b * c)
    };
    if sinh.is_zero() {
        return Ok((cosine, sinh));
    }
    budget.charge(2 * cost::real_divide(bits))?;
    let square = sinh.sqr();
    let cosh = kernel::sqrt(&(&square + 1u8), budget)?;
    let height = kernel::ln_1p(&(sinh + square / (cosh + 1u8)), budget)?;
    Ok((cosine, height.negated_if(y.is_negative())))
}

fn atanh(x: &Num, y: &Num, pole: impl FnOnce() -> Error, cx: &Context) -> Result<(Real, Real)> {
    let (bits, budget) = (cx.guarded(), &cx.budget);
    let (below, above) = distances(x, cx)?;
    let (x, y) = (x.to_real(bits, budget)?, y.to_real(bits, budget)?);
    budget.charge(2 * cost::real_divide(bits))?;
    let y_square = y.sqr();
    let to_nearer_pole = if x.is_negative() { &above } else { &below }.sqr() + &y_square;
    if to_nearer_pole.is_zero() {
        return Err(pole());
    }
    let re = kernel::ln_1p(&(x.size().scaled(2) / to_nearer_pole), budget)?;
    let im = kernel::atan2(&y.scaled(1), &(below * above - y_square), budget)?;
    Ok((re.scaled(-2).negated_if(x.is_negative()), im.scaled(-1)))
}
