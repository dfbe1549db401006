//! Angles from one unit to another.

use crate::error::Result;
use crate::number::constants::real_pi;
use crate::number::real::Real;
use crate::number::{Context, Num, cost, float};

impl Num {
    pub fn to_radians(&self, cx: &Context) -> Result<Num> {
        convert(self, float::dtr, |degrees, pi| degrees * pi / 180u8, cx)
    }

    pub fn to_degrees(&self, cx: &Context) -> Result<Num> {
        convert(self, float::rtd, |radians, pi| radians * 180u8 / pi, cx)
    }

    /// The angle of this many turns, in degrees if the settings say so.
    pub fn turns(&self, cx: &Context) -> Result<Num> {
        match self {
            Num::Float(x) if cx.settings.degrees => Ok(Num::Float(float::degrees::circle(*x))),
            _ if cx.settings.degrees => self.mul(&Num::Int(360), cx),
            _ => convert(self, float::circle, |turns, pi| turns * pi * 2u8, cx),
        }
    }
}

fn convert(
    angle: &Num,
    hardware: fn(f64) -> f64,
    precise: fn(Real, Real) -> Real,
    cx: &Context,
) -> Result<Num> {
    let (bits, budget) = (cx.guarded(), &cx.budget);
    angle.map_parts(|part| match part {
        _ if cx.is_float() => Ok(Num::Float(hardware(part.paid_f64(budget)?))),
        Num::Int(0) => Ok(Num::Int(0)),
        _ => {
            budget.charge(cost::real_divide(bits))?;
            Num::from_real(precise(part.to_real(bits, budget)?, real_pi(bits, budget)?), cx)
        }
    })
}
