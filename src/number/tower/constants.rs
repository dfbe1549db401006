//! The constants.

use super::{Context, Num};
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

pub fn i() -> Num {
    Num::complex(Num::Int(0), Num::Int(1))
}
