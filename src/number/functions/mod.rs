//! The elementary functions, on any number.
//!
//! An exact argument is used whole, and each part of a complex result is right on its own: the
//! formulas are arranged so that nothing cancels once a real has been rounded.

mod angle;
mod circular;
mod comparing;
mod exponential;
mod factorial;
mod inverse;
mod logarithm;
mod power;
mod principal_power;
mod rational_power;
mod roots;
mod rounding;
mod steps;
mod units;

pub(super) use angle::Angle;
pub(crate) use circular::Trig;
pub(crate) use rounding::Rounding;

use super::{Context, Num};
use crate::error::{ErrorKind, Result};

/// Chooses between a function's hardware form and its precise one.
///
/// With hardware floats, the precise form still serves complex numbers, and integers that an `f64`
/// would not hold, as long as it finds a real answer for them.
fn apply(
    x: &Num,
    cx: &Context,
    hardware: impl FnOnce(f64) -> f64,
    precise: impl FnOnce() -> Result<Num>,
) -> Result<Num> {
    if !cx.is_float() {
        return precise();
    }
    match x {
        Num::Complex(_) if x.is_finite() => return precise(),
        Num::Big(_) => match precise() {
            Ok(result) if !result.is_complex() => return Ok(result),
            Err(error) if error.kind() != ErrorKind::Domain => return Err(error),
            _ => {}
        },
        _ => {}
    }
    Ok(Num::Float(hardware(x.paid_f64(&cx.budget)?)))
}

/// The precision past which a part that still cancels is taken to be zero. Exact operands can come
/// only so near to cancelling by design, and that depends on their length.
fn bits_to_tell_zero(operands: [&Num; 2], cx: &Context) -> usize {
    let exact_parts = operands.into_iter().flat_map(|z| <[&Num; 2]>::from(z.parts()));
    let length: f64 = exact_parts.map(rational_power::height).sum();
    2 * cx.guarded() + 4 * length as usize
}
