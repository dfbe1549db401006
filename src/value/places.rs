//! Rounding the true value of a number to decimal places.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::Result;
use crate::number::{Context, Num, Rounding};

/// No `f64` has a digit further than this from the point, on either side.
const FLOAT_PLACES: i64 = 1100;

/// The work of rounding one `f64` exactly.
const FLOAT_WORK: u64 = 4000;

/// `x` rounded to so many `places` after the point, or before it if they are negative.
pub(crate) fn rounded(x: &Num, places: i64, mode: Rounding, cx: &Context) -> Result<Num> {
    match x {
        _ if places >= 0 && x.is_integer() => x.pay_for_copy(cx).cloned(),
        _ if x.is_complex() && cx.is_float() => {
            let [re, im] = [x.re(), x.im()].map(|part| rounded(&part, places, mode, cx));
            re?.add(&im?.mul(&Num::Int(-1).sqrt(cx)?, cx)?, cx)
        }
        Num::Float(float) if !float.is_finite() => Ok(x.clone()),
        Num::Float(float) if places > 0 => {
            let places = places.min(FLOAT_PLACES);
            let count = scaled_float(*float, places, mode, cx)?;
            Ok(Num::Float(format!("{count}e-{places}").parse().unwrap_or(*float)))
        }
        _ if places <= 0 => x.round_to(&power_of_ten(places, cx)?, mode, cx),
        _ => scaled(x, places, mode, cx)?.div(&power_of_ten(places, cx)?, cx),
    }
}

/// `x` times ten to the `places`, rounded to an integer.
pub(crate) fn scaled(x: &Num, places: i64, mode: Rounding, cx: &Context) -> Result<Num> {
    let power = power_of_ten(places, cx)?;
    match x {
        // Scaling in hardware would round twice.
        Num::Float(float) if places > FLOAT_PLACES => {
            let count = Num::from(scaled_float(*float, FLOAT_PLACES, mode, cx)?);
            count.mul(&power_of_ten(places - FLOAT_PLACES, cx)?, cx)
        }
        Num::Float(float) => {
            scaled_float(*float, places.max(-FLOAT_PLACES), mode, cx).map(Num::from)
        }
        _ if places >= 0 => x.mul(&power, cx)?.round(mode, cx),
        _ => x.round_to(&power, mode, cx)?.floored_div(&power, cx),
    }
}

fn scaled_float(x: f64, places: i64, mode: Rounding, cx: &Context) -> Result<BigInt> {
    cx.budget.charge(FLOAT_WORK + 100 * places.unsigned_abs())?;
    let ten = BigRational::from_integer(10.into());
    let scaled = BigRational::from_float(x).unwrap_or_default() * ten.pow(places as i32);
    let whole = match mode {
        Rounding::Floor => scaled.floor(),
        Rounding::Ceil => scaled.ceil(),
        Rounding::Trunc => scaled.trunc(),
        Rounding::Nearest => scaled.round(),
    };
    Ok(whole.to_integer())
}

/// Ten to the size of `exponent`, which is an exact integer in every arithmetic.
fn power_of_ten(exponent: i64, cx: &Context) -> Result<Num> {
    Num::Int(10).pow(&Num::Int(exponent.saturating_abs()), cx)
}
