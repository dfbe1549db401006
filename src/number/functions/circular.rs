//! The circular and the hyperbolic functions. Each hyperbolic one is a circular one, turned.

use super::angle::Angle;
use super::apply;
use super::exponential::{EXPONENT_BITS, exponent};
use crate::error::Result;
use crate::number::constants::real_pi;
use crate::number::real::{self, Real, RealExt};
use crate::number::{Context, Num, cost, errors, exact, float, kernel};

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

type Kernel = fn(f64) -> f64;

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
            let (bits, (x, y)) = (cx.guarded(), self.parts());
            let (angle, height) = if degrees {
                let wide = bits + EXPONENT_BITS;
                let height = y.to_real(wide, &cx.budget)? * real_pi(wide, &cx.budget)? / 180u8;
                (Angle::from_units(x, &Num::Int(90), bits, cx)?, height)
            } else {
                (Angle::from_radians(x, bits, cx)?, exponent(y, bits, cx)?)
            };
            let Some((re, im)) = evaluate(function, &angle, &height, cx)? else {
                let takes = match function {
                    Trig::Tan | Trig::Sec => "any angle whose cosine is not 0",
                    _ => "any angle whose sine is not 0",
                };
                return Err(errors::pole(name, takes, self));
            };
            let value = Num::from_reals(re, im, cx)?;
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
            let (bits, (x, y)) = (cx.guarded(), self.parts());
            let angle = Angle::from_radians(&y.negated(), bits, cx)?;
            let Some((re, im)) = evaluate(function, &angle, &exponent(x, bits, cx)?, cx)? else {
                let takes = match function {
                    Trig::Tan | Trig::Sec => "any number whose `cosh` is not 0",
                    _ => "any number whose `sinh` is not 0",
                };
                return Err(errors::pole(name, takes, self));
            };
            let value = match function {
                Trig::Sin | Trig::Tan => Num::from_reals(im, re.negated_if(true), cx),
                Trig::Cos | Trig::Sec => Num::from_reals(re, im, cx),
                Trig::Csc | Trig::Cot => Num::from_reals(im.negated_if(true), re, cx),
            }?;
            if let Num::Int(0) = self { exact_if_halves(value, cx) } else { Ok(value) }
        })
    }
}

/// Makes a value exact if it is a multiple of a half, where that can be no accident.
pub fn exact_if_halves(value: Num, cx: &Context) -> Result<Num> {
    let two = Num::Int(2);
    value.mul(&two, cx)?.to_integer(cx)?.map_or(Ok(value), |halves| halves.div(&two, cx))
}

/// The parts of the circular `function` of `angle + height i`, or `None` at a pole.
fn evaluate(
    function: Trig,
    angle: &Angle,
    height: &Real,
    cx: &Context,
) -> Result<Option<(Real, Real)>> {
    let (sin, cos) = angle.sin_cos(cx)?;
    let (sinh, cosh) = sinh_cosh(height, cx)?;
    cx.budget.charge(cost::real_divide(cx.guarded()))?;
    let (re, im, divisor) = match function {
        Trig::Sin => return Ok(Some((sin * cosh, cos * sinh))),
        Trig::Cos => return Ok(Some((cos * cosh, -(sin * sinh)))),
        Trig::Tan => (sin * &cos, &sinh * cosh, cos),
        Trig::Sec => (&cos * cosh, sin * &sinh, cos),
        Trig::Csc => (&sin * cosh, -(cos * &sinh), sin),
        Trig::Cot => (&sin * cos, -(&sinh * cosh), sin),
    };
    cx.budget.charge(2 * cost::real_divide(cx.guarded()))?;
    let norm = divisor.sqr() + sinh.sqr();
    Ok((!norm.is_zero()).then(|| (re / &norm, im / &norm)))
}

fn sinh_cosh(x: &Real, cx: &Context) -> Result<(Real, Real)> {
    if x.is_zero() {
        return Ok((x.clone(), real::int(1, x.precision())));
    }
    let grown = kernel::exp_m1(&x.size(), &cx.budget)?;
    cx.budget.charge(2 * cost::real_divide(x.precision()))?;
    let shrunk = &grown / (&grown + 1u8);
    let sinh = (&grown + &shrunk).scaled(-1).negated_if(x.is_negative());
    Ok((sinh, (grown * shrunk).scaled(-1) + 1u8))
}
