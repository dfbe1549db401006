//! Values through serde. The stored forms are fixed, and docs/embedding.md describes them.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::data::DEEPEST;
use super::structs::{PASSED, PASSING, is_conversion};
use super::{Data, Number, Quantity, Value};
use crate::number::{Num, SharedNum};
use crate::units::Unit;

/// Readers that hold every number as a float would change a larger integer.
const LARGEST_PLAIN_INTEGER: u64 = (1 << 53) - 1;

const NUMBER: &str = "number";
const RANGE: &str = "range";
const RANGE_INCLUSIVE: &str = "range_inclusive";
const QUANTITY: &str = "quantity";
const MAP: &str = "map";

/// What leads the payload in a format that does not describe itself.
mod tag {
    pub const UNIT: u8 = 0;
    pub const BOOL: u8 = 1;
    pub const NUMBER: u8 = 2;
    pub const TEXT: u8 = 3;
    pub const LIST: u8 = 4;
    pub const RANGE: u8 = 5;
    pub const RANGE_INCLUSIVE: u8 = 6;
    pub const QUANTITY: u8 = 7;
    pub const MAP: u8 = 8;
}

fn keyed<S: Serializer>(
    serializer: S,
    key: &str,
    payload: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(1))?;
    map.serialize_entry(key, payload)?;
    map.end()
}

/// Hands a value to [`Value::from_serde`] as it is, and not in its stored form.
fn pass<S: Serializer>(value: Value, serializer: S) -> Result<S::Ok, S::Error> {
    PASSING.set(Some(value));
    serializer.serialize_unit_struct(PASSED)
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.num {
            _ if is_conversion::<S::Error>() => pass(self.clone().into(), serializer),
            _ if !serializer.is_human_readable() => {
                (tag::NUMBER, self.num.to_num().encode()).serialize(serializer)
            }
            SharedNum::Int(small) if small.unsigned_abs() <= LARGEST_PLAIN_INTEGER => {
                serializer.serialize_i64(small)
            }
            _ => keyed(serializer, NUMBER, &self.num.to_num().encode()),
        }
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if is_conversion::<S::Error>() {
            return pass(self.clone().into(), serializer);
        }
        let mut parts = vec![Data::from(self.number()), self.unit.unlabelled().to_string().into()];
        if let Some((name, size)) = self.unit.label() {
            parts.extend([name.into(), Number::new(size).into()]);
        }
        match serializer.is_human_readable() {
            true => keyed(serializer, QUANTITY, &parts),
            false => (tag::QUANTITY, parts).serialize(serializer),
        }
    }
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (self, serializer.is_human_readable()) {
            _ if is_conversion::<S::Error>() => pass(self.into(), serializer),
            (Data::Number(number), _) => number.serialize(serializer),
            (Data::Quantity(quantity), _) => quantity.serialize(serializer),
            (Data::Map(entries), is_readable) => {
                let flat: Vec<&Data> =
                    entries.iter().flat_map(|(key, value)| [key, value]).collect();
                if is_readable {
                    keyed(serializer, MAP, &flat)
                } else {
                    (tag::MAP, flat).serialize(serializer)
                }
            }
            (Data::Unit, true) => serializer.serialize_unit(),
            (Data::Bool(truth), true) => truth.serialize(serializer),
            (Data::Text(text), true) => text.serialize(serializer),
            (Data::List(items), true) => items.serialize(serializer),
            (Data::Range(bounds), true) => keyed(serializer, RANGE, bounds),
            (Data::RangeInclusive(bounds), true) => keyed(serializer, RANGE_INCLUSIVE, bounds),
            (Data::Unit, false) => (tag::UNIT, ()).serialize(serializer),
            (Data::Bool(truth), false) => (tag::BOOL, truth).serialize(serializer),
            (Data::Text(text), false) => (tag::TEXT, text).serialize(serializer),
            (Data::List(items), false) => (tag::LIST, items).serialize(serializer),
            (Data::Range(bounds), false) => (tag::RANGE, &bounds[..]).serialize(serializer),
            (Data::RangeInclusive(bounds), false) => {
                (tag::RANGE_INCLUSIVE, &bounds[..]).serialize(serializer)
            }
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_data().map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Data, D::Error> {
        // A range or a quantity in the innermost list takes a level too.
        let reader = Reader { levels: DEEPEST + 1, overdraft: &Cell::new(0) };
        match is_conversion::<D::Error>() {
            true => deserializer.deserialize_newtype_struct(PASSED, Passed(reader)),
            false => reader.deserialize(deserializer),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
        Data::deserialize(deserializer).map(Value::from)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Number, D::Error> {
        match Data::deserialize(deserializer)? {
            Data::Number(number) => Ok(number),
            _ => Err(de::Error::custom("expected a number")),
        }
    }
}

impl<'de> Deserialize<'de> for Quantity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Quantity, D::Error> {
        match Data::deserialize(deserializer)? {
            Data::Quantity(quantity) => Ok(*quantity),
            _ => Err(de::Error::custom("expected a quantity")),
        }
    }
}

/// Reads data that may nest `levels` deeper.
#[derive(Clone, Copy)]
struct Reader<'a> {
    levels: usize,
    /// See [`Num::decode`].
    overdraft: &'a Cell<u64>,
}

/// Takes what [`Value::to_serde`] hands over.
struct Passed<'a>(Reader<'a>);

impl<'de> Visitor<'de> for Passed<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_unit<E: de::Error>(self) -> Result<Data, E> {
        PASSING.take().map_or(Ok(Data::Unit), |value| value.to_data().map_err(E::custom))
    }

    /// Serde has put it aside as plain data, as it does under `flatten`.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, plain: D) -> Result<Data, D::Error> {
        self.0.deserialize(plain)
    }
}

/// Reads a tag and its payload.
struct Tagged<'a>(Reader<'a>);

/// Reads the elements of a list.
struct Elements<'a>(Reader<'a>);

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        match deserializer.is_human_readable() {
            true => deserializer.deserialize_any(self),
            false => deserializer.deserialize_tuple(2, Tagged(self)),
        }
    }
}

macro_rules! visit_plain {
    ($($visit:ident: $Type:ty),*) => {$(
        fn $visit<E>(self, plain: $Type) -> Result<Data, E> {
            Ok(plain.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a CalcScript value")
    }

    visit_plain!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128);
    visit_plain!(visit_u128: u128, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Unit)
    }

    fn visit_none<E>(self) -> Result<Data, E> {
        Ok(Data::Unit)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Data, A::Error> {
        Elements(self).visit_seq(items).map(Data::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Data, A::Error> {
        match map.next_key::<String>()?.as_deref() {
            Some(NUMBER) => decode(&map.next_value::<String>()?, self),
            Some(RANGE) => bounds(map.next_value_seed(Elements(self))?).map(Data::Range),
            Some(RANGE_INCLUSIVE) => {
                bounds(map.next_value_seed(Elements(self))?).map(Data::RangeInclusive)
            }
            Some(QUANTITY) => quantity(map.next_value_seed(Elements(self))?),
            Some(MAP) => entries(map.next_value_seed(Elements(self))?),
            other => Err(de::Error::unknown_field(
                other.unwrap_or_default(),
                &[NUMBER, RANGE, RANGE_INCLUSIVE, QUANTITY, MAP],
            )),
        }
    }
}

impl<'de> Visitor<'de> for Tagged<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a CalcScript value's tag and payload")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<Data, A::Error> {
        let elements = Elements(self.0);
        let data = match pair.next_element::<u8>()? {
            Some(tag::UNIT) => pair.next_element::<()>()?.map(Data::from),
            Some(tag::BOOL) => pair.next_element()?.map(Data::Bool),
            Some(tag::NUMBER) => {
                pair.next_element::<String>()?.map(|text| decode(&text, self.0)).transpose()?
            }
            Some(tag::TEXT) => pair.next_element()?.map(Data::Text),
            Some(tag::LIST) => pair.next_element_seed(elements)?.map(Data::List),
            Some(tag::RANGE) => {
                pair.next_element_seed(elements)?.map(bounds).transpose()?.map(Data::Range)
            }
            Some(tag::RANGE_INCLUSIVE) => {
                pair.next_element_seed(elements)?.map(bounds).transpose()?.map(Data::RangeInclusive)
            }
            Some(tag::QUANTITY) => pair.next_element_seed(elements)?.map(quantity).transpose()?,
            Some(tag::MAP) => pair.next_element_seed(elements)?.map(entries).transpose()?,
            _ => None,
        };
        data.ok_or_else(|| de::Error::custom("not a CalcScript value"))
    }
}

impl<'de> DeserializeSeed<'de> for Elements<'_> {
    type Value = Vec<Data>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<Data>, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Elements<'_> {
    type Value = Vec<Data>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<Data>, A::Error> {
        let levels = self
            .0
            .levels
            .checked_sub(1)
            .ok_or_else(|| de::Error::custom("lists are nested too deeply"))?;
        std::iter::from_fn(|| items.next_element_seed(Reader { levels, ..self.0 }).transpose())
            .collect()
    }
}

fn decode<E: de::Error>(text: &str, reader: Reader) -> Result<Data, E> {
    Num::decode(text, reader.overdraft)
        .map(|num| Data::Number(Number::new(num)))
        .ok_or_else(|| E::custom("not a stored number, or too costly to read"))
}

fn quantity<E: de::Error>(parts: Vec<Data>) -> Result<Data, E> {
    let malformed = || E::custom("a quantity has a number and a unit");
    let [Data::Number(number), Data::Text(unit), label @ ..] = &parts[..] else {
        return Err(malformed());
    };
    let unit = Unit::parse(unit).map_err(E::custom)?;
    let unit = match label {
        [] => unit,
        [Data::Text(name), Data::Number(size)] => unit.labelled(name, size.num.to_num()),
        _ => return Err(malformed()),
    };
    Ok(Quantity { number: number.clone(), unit }.into())
}

fn entries<E: de::Error>(flat: Vec<Data>) -> Result<Data, E> {
    if flat.len() % 2 == 1 {
        return Err(E::custom("a map has a value after each key"));
    }
    let mut flat = flat.into_iter();
    Ok(Data::Map(std::iter::from_fn(|| flat.next().zip(flat.next())).collect()))
}

fn bounds<E: de::Error>(items: Vec<Data>) -> Result<Box<[Number; 2]>, E> {
    match <[Data; 2]>::try_from(items) {
        Ok([Data::Number(start), Data::Number(end)]) => Ok(Box::new([start, end])),
        _ => Err(E::custom("a range has two numbers")),
    }
}
