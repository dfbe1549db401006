//! `rust_decimal::Decimal` to and from exact numbers. It needs the `rust_decimal` feature.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rust_decimal::Decimal;

use super::{Data, FromValue, Number, Value};
use crate::error::{Error, Result};

impl From<Decimal> for Number {
    fn from(decimal: Decimal) -> Number {
        BigRational::new_raw(decimal.mantissa().into(), 10_i128.pow(decimal.scale()).into()).into()
    }
}

impl From<Decimal> for Value {
    fn from(decimal: Decimal) -> Value {
        Number::from(decimal).into()
    }
}

impl From<Decimal> for Data {
    fn from(decimal: Decimal) -> Data {
        Data::Number(decimal.into())
    }
}

/// It never rounds, so a third does not convert.
impl FromValue for Decimal {
    fn from_value(value: &Value) -> Result<Decimal> {
        let Some(number) = value.raw.as_number() else { return Err(value.mismatch("a number")) };
        exactly(number.to_rational()).ok_or_else(|| {
            value
                .mismatch("a number that a `Decimal` holds exactly")
                .with_help("round it first, as in `round(x, places: 2)`")
        })
    }
}

fn exactly(fraction: Option<BigRational>) -> Option<Decimal> {
    let (numerator, denominator) = fraction?.into_raw();
    let denominator = denominator.to_i128()?;
    let scale = (0..=Decimal::MAX_SCALE).find(|scale| 10_i128.pow(*scale) % denominator == 0)?;
    let mantissa = numerator * BigInt::from(10_i128.pow(scale) / denominator);
    Decimal::try_from_i128_with_scale(mantissa.to_i128()?, scale).ok()
}

impl TryFrom<&Value> for Decimal {
    type Error = Error;

    fn try_from(value: &Value) -> Result<Decimal> {
        Decimal::from_value(value)
    }
}

impl TryFrom<Value> for Decimal {
    type Error = Error;

    fn try_from(value: Value) -> Result<Decimal> {
        Decimal::from_value(&value)
    }
}
