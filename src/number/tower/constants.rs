//! The constants.

use super::{Context, Num, errors};
use crate::error::Result;
use crate::number::ball::constants::Constant;
use crate::number::real::Real;

fn constant(constant: Constant, cx: &Context) -> Result<Num> {
    Num::from_real(Real::constant(constant, &cx.working())?, cx)
}

pub fn pi(cx: &Context) -> Result<Num> {
    constant(Constant::Pi, cx)
}

pub fn tau(cx: &Context) -> Result<Num> {
    pi(cx)?.mul(&Num::Int(2), cx)
}

pub fn e(cx: &Context) -> Result<Num> {
    constant(Constant::E, cx)
}

pub fn phi(cx: &Context) -> Result<Num> {
    constant(Constant::Phi, cx)
}

/// In every arithmetic it is the `f64`. Without hardware floats it is the only one that there is.
pub fn infinity(_: &Context) -> Result<Num> {
    Ok(Num::Float(f64::INFINITY))
}

/// Refuses any other `f64` there, since it can only have come of calculating with an infinity.
pub fn require_infinite(x: f64) -> Result<f64> {
    if x.is_infinite() { Ok(x) } else { Err(errors::arithmetic_on_infinity()) }
}

pub fn i() -> Num {
    Num::complex(Num::Int(0), Num::Int(1))
}
