//! The circular and the hyperbolic functions. Each hyperbolic one is a circular one, turned.

use super::angle::{Angle, radians};
use super::apply;
use crate::error::Result;
use crate::number::float;
use crate::number::real::{Function, Real, Working};
use crate::number::tower::{Context, Num, errors, exact, saturation};

/// One of the six ratios, which each have a circular form, a hyperbolic one, and their inverses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trig {
    Sin,
    Cos,
    Tan,
    Csc,
    Sec,
    Cot,
}

pub type Kernel = fn(f64) -> f64;

/// The function's name, its hardware form in radians, and that in degrees.
fn circular_form(function: Trig) -> (&'static str, Kernel, Kernel) {
    match function {
        Trig::Sin => ("sin", float::sin, float::degrees::sin),
        Trig::Cos => ("cos", float::cos, float::degrees::cos),
        Trig::Tan => ("tan", float::tan, float::degrees::tan),
        Trig::Csc => ("csc", float::csc, float::degrees::csc),
        Trig::Sec => ("sec", float::sec, float::degrees::sec),
        Trig::Cot => ("cot", float::cot, float::degrees::cot),
    }
}

fn hyperbolic_form(function: Trig) -> (&'static str, Kernel) {
    match function {
        Trig::Sin => ("sinh", float::sinh),
        Trig::Cos => ("cosh", float::cosh),
        Trig::Tan => ("tanh", float::tanh),
        Trig::Csc => ("csch", float::csch),
        Trig::Sec => ("sech", float::sech),
        Trig::Cot => ("coth", float::coth),
    }
}

impl Num {
    /// In degrees if the settings say so.
    pub fn circular(&self, function: Trig, cx: &Context) -> Result<Num> {
        let (name, in_radians, in_degrees) = circular_form(function);
        let degrees = cx.settings.degrees;
        apply(self, cx, if degrees { in_degrees } else { in_radians }, || {
            let (w, (x, y)) = (&cx.working(), self.parts());
            let angle = if degrees {
                Angle::from_units(x, &Num::Int(90), cx)
            } else {
                Angle::from_radians(x, cx)
            }?;
            let value = if self.is_complex() {
                let height = if degrees { radians(&y.to_real(w)?, w) } else { y.to_real(w) }?;
                let parts = of_complex(function, &angle, &height, w)?;
                parts.map(|[re, im]| Num::from_reals(re, im, cx))
            } else {
                of_real(function, &angle, w)?.map(|value| Num::from_real(value, cx))
            };
            let Some(value) = value.transpose()? else {
                let takes = match function {
                    Trig::Tan | Trig::Sec => "any angle whose cosine is not 0",
                    _ => "any angle whose sine is not 0",
                };
                return Err(errors::pole(name, takes, self));
            };
            // By Niven's theorem no other exact angle has a rational ratio.
            let is_familiar = matches!(self, Num::Int(0))
                || degrees
                    && self.is_integer()
                    && exact::rem(self, &Num::Int(15), &cx.budget)?.is_zero();
            if is_familiar { exact_if_halves(value, cx) } else { Ok(value) }
        })
    }

    pub fn hyperbolic(&self, function: Trig, cx: &Context) -> Result<Num> {
        let (name, hardware) = hyperbolic_form(function);
        apply(self, cx, hardware, || {
            let (w, (x, y)) = (&cx.working(), self.parts());
            let direct = match function {
                Trig::Sin => Some(Function::Sinh),
                Trig::Cos => Some(Function::Cosh),
                Trig::Tan => Some(Function::Tanh),
                _ => None,
            };
            if let Some(direct) =
                direct.filter(|_| !self.is_complex() && !matches!(self, Num::Int(0)))
            {
                let is_negative = direct == Function::Sinh && x.is_negative();
                return match x.to_real(w)?.apply(direct, w) {
                    Ok(y) => Num::from_real(y, cx),
                    Err(error) => saturation::saturated(error, is_negative, cx),
                };
            }
            let angle = Angle::from_radians(&y.negated(cx), cx)?;
            let Some([re, im]) = of_complex(function, &angle, &x.to_real(w)?, w)? else {
                let takes = match function {
                    Trig::Tan | Trig::Sec => "any number whose `cosh` is not 0",
                    _ => "any number whose `sinh` is not 0",
                };
                return Err(errors::pole(name, takes, self));
            };
            let value = match function {
                Trig::Sin | Trig::Tan => Num::from_reals(im, re.negated_if(true, w), cx),
                Trig::Cos | Trig::Sec => Num::from_reals(re, im, cx),
                Trig::Csc | Trig::Cot => Num::from_reals(im.negated_if(true, w), re, cx),
            }?;
            if let Num::Int(0) = self { exact_if_halves(value, cx) } else { Ok(value) }
        })
    }
}

/// Makes a value exact if its ball holds a multiple of a half, where that can be no accident.
pub fn exact_if_halves(value: Num, cx: &Context) -> Result<Num> {
    let Num::Real(x) = &value else { return Ok(value) };
    let halves = x.ball().clone().scaled(1);
    let nearest = halves.nearest_whole();
    match nearest.to_i64() {
        Some(count) if (halves - nearest).may_hold_zero() => Num::Int(count).div(&Num::Int(2), cx),
        _ => Ok(value),
    }
}

/// `None` at a pole.
fn of_real(function: Trig, angle: &Angle, w: &Working) -> Result<Option<Real>> {
    let (dividend, divisor) = match function {
        Trig::Sin => return angle.sin(w).map(Some),
        Trig::Cos => return angle.cos(w).map(Some),
        Trig::Tan => (angle.sin(w)?, angle.cos(w)?),
        Trig::Cot => (angle.cos(w)?, angle.sin(w)?),
        Trig::Sec => (Real::int(1, w), angle.cos(w)?),
        Trig::Csc => (Real::int(1, w), angle.sin(w)?),
    };
    Ok(divisor.sign(w)?.is_ne().then(|| dividend.div(&divisor, w)))
}

/// The parts of the circular `function` of `angle + height i`, or `None` at a pole.
fn of_complex(
    function: Trig,
    angle: &Angle,
    height: &Real,
    w: &Working,
) -> Result<Option<[Real; 2]>> {
    let (sin, cos) = (angle.sin(w)?, angle.cos(w)?);
    if let Trig::Sin | Trig::Cos = function {
        let (sinh, cosh) = (height.apply(Function::Sinh, w)?, height.apply(Function::Cosh, w)?);
        return Ok(Some(match function {
            Trig::Sin => [sin.mul(&cosh, w), cos.mul(&sinh, w)],
            _ => [cos.mul(&cosh, w), sin.mul(&sinh, w).negated_if(true, w)],
        }));
    }
    // The quotients are written in tanh and sech, which cannot overflow.
    let tanh = height.apply(Function::Tanh, w)?;
    let decay = height.abs(w)?.negated_if(true, w).apply(Function::Exp, w)?;
    let sech = decay.scale(2, 1, w).div(&decay.square(w).offset(1, w), w);
    let is_over_sine = matches!(function, Trig::Csc | Trig::Cot);
    let (divisor, other) = if is_over_sine { (sin, cos) } else { (cos, sin) };
    if tanh.sign(w)?.is_eq() && divisor.sign(w)?.is_eq() {
        return Ok(None);
    }
    let (divisor, other) = (divisor.mul(&sech, w), other.mul(&sech, w));
    let norm = divisor.square(w).add(&tanh.square(w), w);
    let [re, im] = match function {
        Trig::Tan | Trig::Cot => [other.mul(&divisor, w), tanh],
        _ => [divisor, other.mul(&tanh, w)],
    };
    Ok(Some([re.div(&norm, w), im.div(&norm, w).negated_if(is_over_sine, w)]))
}
