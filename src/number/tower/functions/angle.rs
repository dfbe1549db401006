//! A real angle of any size, with its sine and cosine, and angles from one unit to another.

use num_bigint::BigInt;

use super::Rounding;
use crate::error::Result;
use crate::number::ball::constants::Constant;
use crate::number::real::{Function, Real, Working};
use crate::number::tower::{Context, Num, exact};
use crate::number::{float, integer};

/// An angle with a greater exponent is read with as many more bits.
const MODEST: i64 = 32;

/// An inexact angle with a greater exponent may have lost its units digit.
const LARGE: i64 = 100;

/// A whole number of right angles, and the radians beyond them.
pub struct Angle {
    quadrant: u8,
    rest: Real,
}

impl Angle {
    pub fn from_radians(x: &Num, cx: &Context) -> Result<Angle> {
        let (w, exponent) = (&cx.working(), x.exponent());
        let rest = match x {
            Num::Real(radians) => return Angle::from_real(radians.clone(), cx),
            _ if exponent > MODEST => x.to_real(&w.raised(exponent as usize))?,
            _ => x.to_real(w)?,
        };
        Ok(Angle { quadrant: 0, rest })
    }

    pub fn from_real(radians: Real, cx: &Context) -> Result<Angle> {
        if radians.exponent() > LARGE && !radians.ball().is_point() {
            Num::Real(radians.clone()).require_units_digit(&radians, cx)?;
        }
        Ok(Angle { quadrant: 0, rest: radians })
    }

    /// `x` in units of which the exact `right_angle` make a right angle. An exact `x` is reduced
    /// exactly, so that a multiple of a right angle needs no tie.
    pub fn from_units(x: &Num, right_angle: &Num, cx: &Context) -> Result<Angle> {
        let (w, budget) = (&cx.working(), &cx.budget);
        if !x.is_rational() {
            let count = x.to_real(w)?.div(&right_angle.to_real(w)?, w);
            return Angle::from_real(half_turns(&count.scale(1, 2, w), w)?, cx);
        }
        let (numerator, denominator) = exact::over_one_denominator(x, right_angle, budget)?;
        let count = Rounding::Nearest.quotient(&numerator, &denominator, budget)?;
        let rest = numerator - integer::mul(&count, &denominator, budget)?;
        let rest = Real::fraction(&rest, &(denominator * 2), w)?;
        Ok(Angle { quadrant: quadrant(&count), rest: half_turns(&rest, w)? })
    }

    pub fn sin(&self, w: &Working) -> Result<Real> {
        self.sine_after(0, w)
    }

    pub fn cos(&self, w: &Working) -> Result<Real> {
        self.sine_after(1, w)
    }

    fn sine_after(&self, right_angles: u8, w: &Working) -> Result<Real> {
        let quadrant = (self.quadrant + right_angles) % 4;
        let function = if quadrant.is_multiple_of(2) { Function::Sin } else { Function::Cos };
        Ok(self.rest.apply(function, w)?.negated_if(quadrant >= 2, w))
    }
}

pub fn quadrant(right_angles: &BigInt) -> u8 {
    2 * u8::from(right_angles.bit(1)) + u8::from(right_angles.bit(0))
}

impl Num {
    pub fn to_radians(&self, cx: &Context) -> Result<Num> {
        convert(self, float::dtr, radians, cx)
    }

    pub fn to_degrees(&self, cx: &Context) -> Result<Num> {
        convert(self, float::rtd, degrees, cx)
    }

    /// The angle of this many turns, in degrees if the settings say so.
    pub fn turns(&self, cx: &Context) -> Result<Num> {
        match self {
            Num::Float(x) if cx.settings.degrees => Ok(Num::Float(float::degrees::circle(*x))),
            _ if cx.settings.degrees => self.mul(&Num::Int(360), cx),
            _ => convert(self, float::circle, |turns, w| half_turns(&turns.scale(2, 1, w), w), cx),
        }
    }
}

fn half_turns(count: &Real, w: &Working) -> Result<Real> {
    Ok(count.mul(&Real::constant(Constant::Pi, w)?, w))
}

pub fn radians(degrees: &Real, w: &Working) -> Result<Real> {
    half_turns(&degrees.scale(1, 180, w), w)
}

pub fn degrees(radians: &Real, w: &Working) -> Result<Real> {
    Ok(radians.scale(180, 1, w).div(&Real::constant(Constant::Pi, w)?, w))
}

fn convert(
    angle: &Num,
    hardware: fn(f64) -> f64,
    precise: fn(&Real, &Working) -> Result<Real>,
    cx: &Context,
) -> Result<Num> {
    let w = &cx.working();
    angle.map_parts(cx, |part| match part {
        _ if cx.is_float() => Ok(Num::Float(hardware(part.paid_f64(&cx.budget)?))),
        Num::Int(0) => Ok(Num::Int(0)),
        _ => Num::from_real(precise(&part.to_real(w)?, w)?, cx),
    })
}
