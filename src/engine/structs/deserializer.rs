//! From a value to anything that is `Deserialize`.

use serde::de::{self, DeserializeOwned, DeserializeSeed, Visitor};

use super::{Depth, Failure, PASSED, PASSING};
use crate::engine::data::DEEPEST;
use crate::engine::{Data, FromValue, Value, ValueKind};
use crate::error::Result;
use crate::limits::stack::deeper;
use crate::value::Value as Raw;

type Outcome<T> = std::result::Result<T, Failure>;

impl Value {
    /// Converts it to anything that is `Deserialize`, as the reverse of
    /// [`from_serde`](Value::from_serde). It needs the `serde` feature.
    ///
    /// An `f64` is the nearest one, and nothing is rounded into an integer. An error names the path
    /// to the part that does not fit.
    ///
    /// ```
    /// let error = calcscript::eval("[1, 2.5]")?.to_serde::<Vec<u8>>().unwrap_err();
    /// assert_eq!(error.to_string(), "at `[1]`: expected an integer, found 2.5");
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn to_serde<T: DeserializeOwned>(&self) -> Result<T> {
        self.check_copy_fits(size_of::<Data>(), DEEPEST + 1)?;
        let whole = Deserializer { value: self.clone(), depth: Depth::default(), is_key: false };
        T::deserialize(whole).map_err(Failure::into_error)
    }
}

struct Deserializer {
    value: Value,
    depth: Depth,
    /// A key gives its printed form where text is wanted, since JSON has no other keys.
    is_key: bool,
}

impl Deserializer {
    fn convert<T: FromValue>(&self) -> Outcome<T> {
        Ok(T::from_value(&self.value)?)
    }

    fn part(&self, raw: Raw, is_key: bool) -> Outcome<Deserializer> {
        Ok(Deserializer { value: self.value.part(raw), depth: self.depth.inside()?, is_key })
    }

    fn unwrapped(self) -> Outcome<Deserializer> {
        Ok(Deserializer { depth: self.depth.unwrapped()?, ..self })
    }

    fn mismatch(&self, expected: &str) -> Failure {
        self.value.mismatch(expected).into()
    }

    fn number<'de, V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.raw.as_number().as_deref() {
            Some(number) if number.is_integer() => match self.convert::<i128>() {
                Ok(whole) if let Ok(whole) = u64::try_from(whole) => visitor.visit_u64(whole),
                Ok(whole) if let Ok(whole) = i64::try_from(whole) => visitor.visit_i64(whole),
                Ok(whole) if self.convert::<f64>().is_err() => visitor.visit_i128(whole),
                _ => visitor.visit_f64(self.convert()?),
            },
            // A format would turn it into `null` in silence.
            _ => match self.convert::<f64>()? {
                x if x.is_finite() => visitor.visit_f64(x),
                _ => Err(self.mismatch("a finite number")),
            },
        }
    }
}

macro_rules! converted {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
            visitor.$visit(self.convert()?)
        }
    )*};
}

macro_rules! forward {
    ($to:ident: $($method:ident($($Unused:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $Unused,)* visitor: V) -> Outcome<V::Value> {
            self.$to(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Deserializer {
    type Error = Failure;

    converted!(deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32);
    converted!(deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32);
    converted!(deserialize_i64 visit_i64, deserialize_i128 visit_i128, deserialize_bool visit_bool);
    converted!(deserialize_u64 visit_u64, deserialize_u128 visit_u128);
    forward!(deserialize_str: deserialize_string() deserialize_char() deserialize_identifier());
    forward!(deserialize_seq: deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize));
    forward!(deserialize_map: deserialize_struct(&'static str, &'static [&'static str]));
    forward!(deserialize_any: deserialize_unit() deserialize_unit_struct(&'static str));
    forward!(deserialize_any: deserialize_bytes() deserialize_byte_buf());

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.kind() {
            #[cfg(feature = "rust_decimal")]
            _ if super::is_decimal::<V::Value>() => self.deserialize_str(visitor),
            ValueKind::Unit => visitor.visit_unit(),
            ValueKind::Bool => self.deserialize_bool(visitor),
            ValueKind::Number => self.number(visitor),
            ValueKind::Text => self.deserialize_str(visitor),
            ValueKind::List => self.deserialize_seq(visitor),
            ValueKind::Map => self.deserialize_map(visitor),
            ValueKind::Range | ValueKind::Function => Err(self.mismatch("plain data")),
            _ => visitor.visit_string(self.value.to_string()),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.convert::<f64>()? {
            x if x.is_finite() && (x as f32).is_infinite() => {
                Err(self.mismatch("a number that fits a 32-bit float"))
            }
            x => visitor.visit_f32(x as f32),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_f64(self.convert()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.as_text() {
            #[cfg(feature = "rust_decimal")]
            None if super::is_decimal::<V::Value>() => {
                visitor.visit_string(self.convert::<rust_decimal::Decimal>()?.to_string())
            }
            Some(text) => visitor.visit_str(text),
            None if self.is_key => visitor.visit_string(Value::foreign(self.value.raw).to_string()),
            None => Err(self.mismatch("text")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.value.is_unit() {
            true => visitor.visit_none(),
            false => deeper(|| visitor.visit_some(self.unwrapped()?)),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Outcome<V::Value> {
        if name == PASSED {
            PASSING.set(Some(self.value));
            return visitor.visit_unit();
        }
        deeper(|| visitor.visit_newtype_struct(self.unwrapped()?))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        let Raw::List(list) = &self.value.raw else { return Err(self.mismatch("a list")) };
        let entries = (0..).map_while(|at| Some((Raw::Int(at as i64), list.get(at)?)));
        let mut parts = Parts { whole: &self, entries, pending: None };
        let result = visitor.visit_seq(&mut parts)?;
        match parts.entries.next() {
            Some((Raw::Int(taken), _)) => Err(Failure::new(format_args!(
                "expected a list of {taken}, found one of {}",
                list.len()
            ))),
            _ => Ok(result),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        let Raw::Map(map) = &self.value.raw else { return Err(self.mismatch("a map")) };
        visitor.visit_map(Parts { whole: &self, entries: map.entries(), pending: None })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        match &self.value.raw {
            Raw::Text(name) => visitor.visit_enum(de::value::StrDeserializer::new(name.as_str())),
            Raw::Map(map) if map.len() == 1 => {
                let parts = Parts { whole: &self, entries: map.entries(), pending: None };
                visitor.visit_enum(de::value::MapAccessDeserializer::new(parts))
            }
            _ => Err(self.mismatch("a variant's name, or a map with that as its one key")),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }
}

/// The entries of a map, or the items of a list with their indices.
struct Parts<'a, I> {
    whole: &'a Deserializer,
    entries: I,
    /// The entry whose key has been read.
    pending: Option<(Raw, Raw)>,
}

impl<I> Parts<'_, I> {
    fn read<'de, S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        (key, item): (Raw, Raw),
    ) -> Outcome<S::Value> {
        let part = self.whole.part(item, false)?;
        deeper(|| seed.deserialize(part)).map_err(|failure| failure.under(&key))
    }
}

impl<'de, I: Iterator<Item = (Raw, Raw)>> de::SeqAccess<'de> for Parts<'_, I> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        self.entries.next().map(|entry| self.read(seed, entry)).transpose()
    }
}

impl<'de, I: Iterator<Item = (Raw, Raw)>> de::MapAccess<'de> for Parts<'_, I> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        self.pending = self.entries.next();
        let key = self.pending.as_ref().map(|(key, _)| self.whole.part(key.clone(), true));
        key.map(|key| deeper(|| seed.deserialize(key?))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<S::Value> {
        let entry = self.pending.take().unwrap_or_default();
        self.read(seed, entry)
    }
}
