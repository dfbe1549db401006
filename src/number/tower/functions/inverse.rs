//! The inverse circular and hyperbolic functions, after Kahan's "Branch Cuts for Complex Elementary
//! Functions".
//!
//! A cut along the real axis is approached from above. One along the imaginary axis is approached
//! from the side that keeps the function odd.

use super::angle::degrees;
use super::apply;
use super::circular::{Kernel, Trig, exact_if_halves};
use super::exponential::{phase, polar_angle};
use super::roots::complex_sqrt;
use crate::error::{Error, Result};
use crate::number::float;
use crate::number::real::{Function, Operator, Real, Working};
use crate::number::tower::ratio::Small;
use crate::number::tower::{Context, Num, ONE, complex, constants, errors, inexact};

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
                return angle_result(phase(&constants::i(), cx)?, self.is_exact(), cx);
            };
            let is_familiar =
                Small::of(&z).is_some_and(|z| matches!(z.numerator, -1..=1) && z.denominator <= 2);
            let (w, (x, y)) = (&cx.working(), z.parts());
            let [re, im] = match function {
                Trig::Sin | Trig::Csc => asin(x, y, cx)?,
                Trig::Cos | Trig::Sec => acos(x, y, cx)?,
                _ if !z.is_complex() => {
                    return angle_result(x.to_real(w)?.apply(Function::Atan, w)?, is_familiar, cx);
                }
                _ => swapped(
                    atanh(y, x, || errors::pole(name, "any number but i and -i", self), cx)?,
                    &z,
                    w,
                ),
            };
            Num::from_parts(angle_result(re, is_familiar, cx)?, angle_result(im, false, cx)?, cx)
        })
    }

    pub fn inverse_hyperbolic(&self, function: Trig, cx: &Context) -> Result<Num> {
        let (name, hardware) = hyperbolic_form(function);
        apply(self, cx, hardware, || {
            let Some(z) = plain_argument(name, function, self, cx)? else {
                return Ok(Num::from_real(phase(&constants::i(), cx)?, cx)?.turned_left(cx));
            };
            let (w, (x, y)) = (&cx.working(), z.parts());
            let [re, im] = match function {
                Trig::Sin | Trig::Csc if !z.is_complex() => {
                    [asinh(&x.to_real(w)?, w)?, Real::zero()]
                }
                Trig::Sin | Trig::Csc => swapped(asin(y, x, cx)?, &z, w),
                Trig::Cos | Trig::Sec => {
                    let [angle, height] = acos(x, y, cx)?;
                    [height.abs(w)?, angle.negated_if(y.is_negative(), w)]
                }
                Trig::Tan | Trig::Cot => {
                    atanh(x, y, || errors::pole(name, "any number but 1 and -1", self), cx)?
                }
            };
            let is_exact_zero = self.is_exact()
                && [&re, &im].iter().all(|part| part.is_zero() && part.ball().is_point());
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
        let w = &cx.working();
        angle_result(polar_angle(&y.to_real(w)?, &x.to_real(w)?, w)?, is_familiar, cx)
    }

    /// The angle of a complex number, always in radians.
    pub fn arg(&self, cx: &Context) -> Result<Num> {
        apply(self, cx, float::arg, || match self.is_rational() && !self.is_negative() {
            true => Ok(Num::Int(0)),
            false => Num::from_real(phase(self, cx)?, cx),
        })
    }
}

/// An angle in the unit of the settings. A familiar one is exact if it is a whole number.
fn angle_result(radians: Real, is_familiar: bool, cx: &Context) -> Result<Num> {
    let angle = if cx.settings.degrees { degrees(&radians, &cx.working())? } else { radians };
    let angle = Num::from_real(angle, cx)?;
    if is_familiar { exact_if_halves(angle, cx) } else { Ok(angle) }
}

/// `z`, or `1 / z` for the three reciprocal functions. The signs of a complex one's parts are
/// decided. `None` for the cotangents of zero, which have a limit there.
fn plain_argument(name: &str, function: Trig, z: &Num, cx: &Context) -> Result<Option<Num>> {
    if matches!(function, Trig::Sin | Trig::Cos | Trig::Tan) {
        return Ok(Some(if z.is_complex() { z.decided(cx)?.into_owned() } else { z.clone() }));
    }
    match &*z.decided(cx)? {
        z if z.is_zero() && function == Trig::Cot => Ok(None),
        z if z.is_zero() => Err(errors::pole(name, "any other number", z)),
        z => complex::raw_reciprocal(z, cx).map(Some),
    }
}

/// The value at `z`, from the value of the sibling function at `z` with its parts exchanged.
fn swapped([re, im]: [Real; 2], z: &Num, w: &Working) -> [Real; 2] {
    let (x, y) = z.parts();
    [im.negated_if(x.is_zero() && y.is_negative(), w), re]
}

/// `1 - x` and `1 + x`, decided. An exact `x` keeps its whole distance from a branch point.
fn distances(x: &Num, cx: &Context) -> Result<[Real; 2]> {
    let from_one = |operator| inexact::operate(operator, ONE, x, cx)?.decided(&cx.working());
    Ok([from_one(Operator::Sub)?, from_one(Operator::Add)?])
}

fn asin(x: &Num, y: &Num, cx: &Context) -> Result<[Real; 2]> {
    let (w, [cosine, height]) = (&cx.working(), cosine_and_height(x, y, cx)?);
    Ok([polar_angle(&x.to_real(w)?, &cosine, w)?, height])
}

fn acos(x: &Num, y: &Num, cx: &Context) -> Result<[Real; 2]> {
    let (w, [sine, height]) = (&cx.working(), cosine_and_height(x, y, cx)?);
    Ok([polar_angle(&sine, &x.to_real(w)?, w)?, height.negated_if(true, w)])
}

/// The real part of `sqrt(1 - z^2)` and the imaginary part of `asin z`, for `z = x + y i`.
fn cosine_and_height(x: &Num, y: &Num, cx: &Context) -> Result<[Real; 2]> {
    let (w, [below, above]) = (&cx.working(), distances(x, cx)?);
    if y.is_zero() {
        let root = below.mul(&above, w).apply(Function::Sqrt, w)?;
        let is_inside = !below.is_negative() && !above.is_negative();
        return Ok(if is_inside { [root, Real::zero()] } else { [Real::zero(), asinh(&root, w)?] });
    }
    let y_size = y.to_real(w)?.abs(w)?;
    let ([a, b], [c, d]) = (complex_sqrt(&below, &y_size, w)?, complex_sqrt(&above, &y_size, w)?);
    let (cosine, sinh) = (a.mul(&c, w).add(&b.mul(&d, w), w), a.mul(&d, w).add(&b.mul(&c, w), w));
    Ok([cosine, asinh(&sinh, w)?.negated_if(y.is_negative(), w)])
}

/// `ln(x + sqrt(x^2 + 1))`, on the side of zero where nothing cancels.
fn asinh(x: &Real, w: &Working) -> Result<Real> {
    let (is_negative, square) = (x.is_negative(), x.square(w));
    let cosh = square.offset(1, w).apply(Function::Sqrt, w)?;
    let excess = x.clone().negated_if(is_negative, w).add(&square.div(&cosh.offset(1, w), w), w);
    Ok(excess.apply(Function::Ln1p, w)?.negated_if(is_negative, w))
}

fn atanh(x: &Num, y: &Num, pole: impl FnOnce() -> Error, cx: &Context) -> Result<[Real; 2]> {
    let (w, [below, above], is_negative) = (&cx.working(), distances(x, cx)?, x.is_negative());
    let nearer = if is_negative { &above } else { &below };
    if nearer.is_zero() && y.is_zero() {
        return Err(pole());
    }
    let (x, y) = (x.to_real(w)?, y.to_real(w)?);
    let y_square = y.square(w);
    let excess =
        x.scale(if is_negative { -4 } else { 4 }, 1, w).div(&nearer.square(w).add(&y_square, w), w);
    let re = excess.apply(Function::Ln1p, w)?.scale(if is_negative { -1 } else { 1 }, 4, w);
    let im = polar_angle(&y.scale(2, 1, w), &below.mul(&above, w).sub(&y_square, w), w)?;
    Ok([re, im.scale(1, 2, w)])
}
