//! Angles from one unit to another.

use crate::error::Result;
use crate::number::ball::constants::Constant;
use crate::number::float;
use crate::number::real::{Real, Working};
use crate::number::tower::{Context, Num};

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

pub fn half_turns(count: &Real, w: &Working) -> Result<Real> {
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
