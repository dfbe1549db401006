//! Conversions between values and Rust types.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Data, Number, Quantity, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::value::{self, List};

/// How deep into a list a conversion to nested `Vec`s is taken to go, when checking its size.
const VEC_LEVELS: usize = 6;

/// A type that a [`Value`] converts to, and so a parameter type for host functions.
///
/// The same conversions are there as `TryFrom<&Value>` and `TryFrom<Value>`. One that would lose
/// an integer's digits fails.
///
/// ```
/// use calcscript::{FromValue, Result, Value};
///
/// struct Cents(u64);
///
/// impl FromValue for Cents {
///     fn from_value(value: &Value) -> Result<Cents> {
///         u64::from_value(value).map(Cents)
///     }
/// }
///
/// assert_eq!(Cents::from_value(&calcscript::eval("19.99 * 100")?)?.0, 1999);
/// # Ok::<(), calcscript::Error>(())
/// ```
pub trait FromValue: Sized {
    /// Converts `value`, or says what was expected.
    fn from_value(value: &Value) -> Result<Self>;
}

impl Value {
    /// The error for a conversion that `expected` something else, such as `"a colour's name"`.
    pub fn mismatch(&self, expected: &str) -> Error {
        Error::new(
            ErrorKind::Conversion,
            format!("expected {expected}, found {}", self.raw.brief()),
        )
    }

    fn whole_number(&self) -> Result<Num> {
        let whole = match self.raw.as_number() {
            Some(number) => number.to_integer(&self.context())?,
            None => None,
        };
        whole.ok_or_else(|| self.mismatch("an integer"))
    }
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Value> {
        Ok(value.clone())
    }
}

impl FromValue for Data {
    fn from_value(value: &Value) -> Result<Data> {
        value.to_data()
    }
}

impl FromValue for bool {
    #[inline]
    fn from_value(value: &Value) -> Result<bool> {
        value.raw.as_bool().ok_or_else(|| value.mismatch("a boolean"))
    }
}

impl FromValue for String {
    fn from_value(value: &Value) -> Result<String> {
        value.as_text().map(str::to_owned).ok_or_else(|| value.mismatch("text"))
    }
}

impl FromValue for Number {
    fn from_value(value: &Value) -> Result<Number> {
        value.as_number().ok_or_else(|| value.mismatch("a number"))
    }
}

impl FromValue for BigInt {
    fn from_value(value: &Value) -> Result<BigInt> {
        value.whole_number()?.to_bigint().ok_or_else(|| value.mismatch("an integer"))
    }
}

impl FromValue for BigRational {
    fn from_value(value: &Value) -> Result<BigRational> {
        value
            .raw
            .as_number()
            .and_then(|number| number.to_rational())
            .ok_or_else(|| value.mismatch("an exact real number"))
    }
}

/// The nearest `f64`. An integer converts only if that is the very integer, or reads as it.
impl FromValue for f64 {
    fn from_value(value: &Value) -> Result<f64> {
        let number = value.raw.as_number().ok_or_else(|| value.mismatch("a number"))?;
        if let Num::Float(x) = *number {
            return Ok(x);
        }
        if number.is_complex() {
            return Err(value.mismatch("a real number"));
        }
        number
            .to_lossless_f64(&value.context())?
            .ok_or_else(|| value.mismatch("a number that fits a 64-bit float"))
    }
}

/// `None` for `()`.
impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Result<Option<T>> {
        (!value.is_unit()).then(|| T::from_value(value)).transpose()
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Result<Vec<T>> {
        let value::Value::List(list) = &value.raw else { return Err(value.mismatch("a list")) };
        value.check_copy_fits(size_of::<T>(), VEC_LEVELS)?;
        (0..list.len())
            .map_while(|index| list.get(index))
            .map(|item| T::from_value(&value.part(item)))
            .collect()
    }
}

macro_rules! maps {
    ($($Map:ident where K: $($Bound:ident)+),*) => {$(
        impl<K: FromValue $(+ $Bound)+, V: FromValue> FromValue for $Map<K, V> {
            fn from_value(value: &Value) -> Result<$Map<K, V>> {
                let value::Value::Map(map) = &value.raw else { return Err(value.mismatch("a map")) };
                value.check_copy_fits(size_of::<(K, V)>(), VEC_LEVELS)?;
                let entry = |(key, item)| {
                    let key = Value::from(value.part(key).to_data()?);
                    Ok((K::from_value(&key)?, V::from_value(&value.part(item))?))
                };
                map.entries().map(entry).collect()
            }
        }

        impl<K: FromValue $(+ $Bound)+, V: FromValue> TryFrom<&Value> for $Map<K, V> {
            type Error = Error;

            fn try_from(value: &Value) -> Result<$Map<K, V>> {
                FromValue::from_value(value)
            }
        }

        impl<K: Into<Value>, V: Into<Value>> From<$Map<K, V>> for Value {
            fn from(entries: $Map<K, V>) -> Value {
                Value::map(entries)
            }
        }
    )*};
}

maps!(BTreeMap where K: Ord, HashMap where K: Eq Hash);

macro_rules! try_from_value {
    ($($Type:ty $(where $Item:ident)?),*) => {$(
        impl$(<$Item: FromValue>)? TryFrom<&Value> for $Type {
            type Error = Error;

            fn try_from(value: &Value) -> Result<$Type> {
                FromValue::from_value(value)
            }
        }

        impl$(<$Item: FromValue>)? TryFrom<Value> for $Type {
            type Error = Error;

            #[inline]
            fn try_from(value: Value) -> Result<$Type> {
                FromValue::from_value(&value)
            }
        }
    )*};
}

try_from_value!(bool, f64, String, Number, Quantity, Data, BigInt, BigRational, Vec<T> where T);

macro_rules! from_number {
    ($($Type:ty => $convert:expr),*) => {$(
        impl From<$Type> for Number {
            fn from(number: $Type) -> Number {
                Number::new($convert(number))
            }
        }

        impl From<$Type> for Value {
            #[inline]
            fn from(number: $Type) -> Value {
                Value::foreign(value::Value::number($convert(number)))
            }
        }

        impl From<$Type> for Data {
            fn from(number: $Type) -> Data {
                Data::Number(number.into())
            }
        }
    )*};
}

from_number!(f64 => Num::Float, BigInt => Num::from, BigRational => Num::from);

fn integer<T: Copy + TryInto<i64> + Into<BigInt>>(number: T) -> Num {
    number.try_into().map_or_else(|_| Num::from(number.into()), Num::Int)
}

macro_rules! integers {
    ($($Type:ty),*) => {$(
        impl FromValue for $Type {
            fn from_value(value: &Value) -> Result<$Type> {
                let fitted = match value.raw {
                    value::Value::Int(small) => <$Type>::try_from(i128::from(small)).ok(),
                    _ => <$Type>::try_from(BigInt::from_value(value)?).ok(),
                };
                let expected = || format!("an integer from {} to {}", <$Type>::MIN, <$Type>::MAX);
                fitted.ok_or_else(|| value.mismatch(&expected()))
            }
        }

        try_from_value!($Type);
        from_number!($Type => integer);
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! from_plain {
    ($($Type:ty, |$plain:pat_param| $raw:expr, $data:expr;)*) => {$(
        impl From<$Type> for Value {
            #[inline]
            fn from($plain: $Type) -> Value {
                $raw
            }
        }

        impl From<$Type> for Data {
            fn from($plain: $Type) -> Data {
                $data
            }
        }
    )*};
}

/// An infinite [`Number`] is `inf`. A bare `f64` is not, since it may only have overflowed.
fn raw_number(number: &Number) -> value::Value {
    match number.num.to_num() {
        Num::Float(x) if x.is_infinite() => value::Value::infinity(x),
        other => value::Value::number(other),
    }
}

from_plain! {
    (), |()| Value::foreign(value::Value::Nothing), Data::Unit;
    bool, |truth| Value::foreign(value::Value::bool(truth)), Data::Bool(truth);
    &str, |text| Value::foreign(value::Value::text(text)), Data::Text(text.to_owned());
    String, |text| Value::foreign(value::Value::text(text)), Data::Text(text);
    Number, |number| Value::foreign(raw_number(&number)).with_digits(number.digits), Data::Number(number);
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        Value::foreign(value::Value::List(List::from_vec(
            items.into_iter().map(|item| item.into().raw).collect(),
        )))
    }
}

impl<T: Into<Data>> From<Vec<T>> for Data {
    fn from(items: Vec<T>) -> Data {
        Data::List(items.into_iter().map(Into::into).collect())
    }
}

/// `()` for `None`.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or_else(|| ().into(), Into::into)
    }
}
