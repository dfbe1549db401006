//! The elementary functions, on any number.
//!
//! Each finds its exact cases, and is otherwise a formula over `Real`s. The formulas are arranged
//! so that little cancels, which spares refinement; the digits would be right without that.

mod angle;
mod circular;
mod comparing;
mod exponential;
mod inverse;
mod logarithm;
mod power;
mod principal_power;
mod rational_power;
mod roots;
mod rounding;
mod steps;

pub(crate) use circular::Trig;
pub(crate) use rounding::Rounding;

use crate::error::{ErrorKind, Result};
use crate::number::tower::{Context, Num};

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
