//! The elementary functions, on any number.
//!
//! An exact argument is used whole, and each part of a complex result is right on its own: the
//! formulas are arranged so that nothing cancels once a real has been rounded.

mod angle;
mod circular;
mod exponential;
mod factorial;
mod power;
mod roots;
mod rounding;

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
