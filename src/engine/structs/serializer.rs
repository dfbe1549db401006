//! From anything that is `Serialize` to a value.

use std::cell::Cell;
use std::collections::HashMap;
use std::iter;

use serde::ser::{self, Serialize};

use super::{Depth, Failure, PASSED, PASSING};
use crate::engine;
use crate::engine::number::context;
use crate::error::{Limit, Result};
use crate::limits::{Limits, stack};
use crate::number::Num;
use crate::value::heap::held_bytes;
use crate::value::{List, Map, Value};

/// How `serde_json` passes a number when its feature `arbitrary_precision` is on.
const JSON_NUMBER: &str = "$serde_json::private::Number";

/// Ends each name in [`State::names`]. No UTF-8 has this byte.
const END: u8 = 0xff;

/// The most sets of keys that a thread remembers, and the most bytes in one.
const MOST_SHAPES: usize = 256;
const LONGEST_SHAPE: usize = 2048;

/// A length that the data announces is believed up to this.
const MOST_RESERVED: usize = 1 << 12;

type Outcome<T = Value> = std::result::Result<T, Failure>;

#[derive(Default)]
struct State {
    /// The text keys so far of each map that is open.
    names: Vec<u8>,
    /// The keys of earlier maps by their `names`, so that rows of one type share them.
    shapes: HashMap<Box<[u8]>, Value, foldhash::fast::RandomState>,
    /// The most that the thread's values may come to.
    most_bytes: usize,
}

thread_local! {
    static STATE: Cell<Option<Box<State>>> = const { Cell::new(None) };
}

impl engine::Value {
    /// The value of anything that is `Serialize`. It needs the `serde` feature.
    ///
    /// A struct or a map is a map, a sequence or a tuple a list, `None` is `()`, a unit variant
    /// its name, and any other variant a map from its name to its contents. It fails for data that
    /// is nested over 100 deep, or is over the default memory limit. The engine's own limit applies
    /// when the value enters a run.
    ///
    /// ```
    /// let order = calcscript::Value::from_serde(&serde_json::json!({"price": 19.99, "qty": 3}))?;
    /// let total = calcscript::Engine::new().compile_with("order.price * order.qty", ["order"])?;
    /// assert_eq!(total.run([order])?.to_serde::<serde_json::Value>()?, 59.97);
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn from_serde<T: Serialize + ?Sized>(data: &T) -> Result<engine::Value> {
        let mut state = STATE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        state.most_bytes = held_bytes().saturating_add(Limits::default().memory_bytes);
        let value = Serializer::new(&mut state, Depth::default()).of(data);
        state.names.clear();
        state.names.shrink_to(LONGEST_SHAPE);
        _ = STATE.try_with(|kept| kept.set(Some(state)));
        value.map(engine::Value::foreign).map_err(Failure::into_error)
    }
}

impl State {
    #[inline]
    fn allow(&self, bytes: usize) -> Outcome<()> {
        if held_bytes().saturating_add(bytes).saturating_add(self.names.len()) > self.most_bytes {
            return Err(Limits::default().exceeded(Limit::Memory).into());
        }
        Ok(())
    }

    #[inline]
    fn add_name(&mut self, name: &str) {
        self.names.extend_from_slice(name.as_bytes());
        self.names.push(END);
    }
}

/// What is done with text.
#[derive(Clone, Copy)]
enum Text {
    Kept,
    /// It goes to [`State::names`], and gives [`Value::Unset`].
    Key,
    Number,
}

struct Serializer<'a> {
    state: &'a mut State,
    depth: Depth,
    text: Text,
}

impl<'a> Serializer<'a> {
    #[inline]
    fn new(state: &'a mut State, depth: Depth) -> Serializer<'a> {
        Serializer { state, depth, text: Text::Kept }
    }

    #[inline]
    fn of<T: Serialize + ?Sized>(self, data: &T) -> Outcome {
        let text = self.text;
        #[cfg(feature = "rust_decimal")]
        let text = if super::is_decimal::<T>() { Text::Number } else { text };
        match self.depth.containers + self.depth.wrappers {
            ..8 => data.serialize(Serializer { text, ..self }),
            _ => stack::deeper(|| data.serialize(Serializer { text, ..self })),
        }
    }

    #[inline]
    fn open(self, length: usize, is_map: bool) -> Outcome<Container<'a>> {
        let mut items = Vec::with_capacity(length.min(MOST_RESERVED) + usize::from(is_map));
        items.extend(is_map.then_some(Value::Nothing));
        Ok(Container {
            depth: self.depth.inside()?,
            first_name: self.state.names.len(),
            state: self.state,
            items,
            other_keys: Vec::new(),
            variant: None,
            text: Text::Kept,
        })
    }

    fn open_variant(
        self,
        name: &'static str,
        length: usize,
        is_map: bool,
    ) -> Outcome<Container<'a>> {
        let inner = Serializer { depth: self.depth.inside()?, ..self };
        Ok(Container { variant: Some(name), ..inner.open(length, is_map)? })
    }
}

/// A decimal such as `-12.5` or `1e-7`.
fn read_number(text: &str) -> Outcome {
    let malformed = || Failure::new("expected a decimal number");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let size = mantissa.trim_start_matches('-');
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    let digits = whole.chars().chain(fraction.chars()).map(|it| Some(it.to_digit(10)? as u8));
    let digits = digits.collect::<Option<Vec<u8>>>().ok_or_else(malformed)?;
    let exponent = exponent.parse::<i64>().map_err(|_| malformed())?;
    let cx = &context(Limits::untrusted().time(None));
    let size = Num::from_literal(&digits, 10, exponent.saturating_sub(fraction.len() as i64), cx)?;
    Ok(Value::number(if text.starts_with('-') { Num::Int(0).sub(&size, cx)? } else { size }))
}

macro_rules! plain {
    ($($method:ident: $Type:ty),*) => {$(
        #[inline]
        fn $method(self, plain: $Type) -> Outcome {
            Ok(engine::Value::from(plain).raw)
        }
    )*};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = Value;
    type Error = Failure;
    type SerializeSeq = Container<'a>;
    type SerializeTuple = Container<'a>;
    type SerializeTupleStruct = Container<'a>;
    type SerializeTupleVariant = Container<'a>;
    type SerializeMap = Container<'a>;
    type SerializeStruct = Container<'a>;
    type SerializeStructVariant = Container<'a>;

    plain!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64);
    plain!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64);
    plain!(serialize_i128: i128, serialize_u128: u128, serialize_f64: f64, serialize_bool: bool);

    /// By way of its own shortest decimal, so that 0.1 stays 0.1.
    fn serialize_f32(self, x: f32) -> Outcome {
        Ok(Value::float(x.to_string().parse().unwrap_or(x.into())))
    }

    fn serialize_char(self, character: char) -> Outcome {
        self.serialize_str(character.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Outcome {
        self.state.allow(text.len())?;
        match self.text {
            Text::Kept => Ok(Value::text(text)),
            Text::Number => read_number(text),
            Text::Key => {
                self.state.add_name(text);
                Ok(Value::Unset)
            }
        }
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Outcome {
        Ok(Value::Nothing)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, inner: &T) -> Outcome {
        Serializer { depth: self.depth.unwrapped()?, ..self }.of(inner)
    }

    fn serialize_unit(self) -> Outcome {
        Ok(Value::Nothing)
    }

    fn serialize_unit_struct(self, name: &'static str) -> Outcome {
        Ok((name == PASSED).then(|| PASSING.take()).flatten().map_or(Value::Nothing, |it| it.raw))
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        inner: &T,
    ) -> Outcome {
        self.serialize_some(inner)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        inner: &T,
    ) -> Outcome {
        let mut map = self.open(1, true)?;
        map.field(variant, inner)?;
        map.into_map()
    }

    #[inline]
    fn serialize_seq(self, length: Option<usize>) -> Outcome<Container<'a>> {
        self.open(length.unwrap_or(0), false)
    }

    fn serialize_tuple(self, length: usize) -> Outcome<Container<'a>> {
        self.open(length, false)
    }

    fn serialize_tuple_struct(self, _: &'static str, length: usize) -> Outcome<Container<'a>> {
        self.open(length, false)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Outcome<Container<'a>> {
        self.open_variant(variant, length, false)
    }

    fn serialize_map(self, length: Option<usize>) -> Outcome<Container<'a>> {
        self.open(length.unwrap_or(0), true)
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, length: usize) -> Outcome<Container<'a>> {
        let text = if name == JSON_NUMBER { Text::Number } else { Text::Kept };
        Ok(Container { text, ..self.open(length, true)? })
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Outcome<Container<'a>> {
        self.open_variant(variant, length, true)
    }
}

/// A list or a map that is being made.
struct Container<'a> {
    state: &'a mut State,
    depth: Depth,
    /// Those of a map start with a place for its keys.
    items: Vec<Value>,
    /// Where its keys start in [`State::names`].
    first_name: usize,
    /// The keys that are not text, in order. Each has a name of its own there, which is no UTF-8.
    other_keys: Vec<Value>,
    /// The variant whose contents it is.
    variant: Option<&'static str>,
    /// How the text of its values is taken.
    text: Text,
}

impl Container<'_> {
    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, data: &T, is_map: bool) -> Outcome<()> {
        self.state.allow(size_of_val(&*self.items))?;
        let names = self.state.names.len();
        match (Serializer { state: self.state, depth: self.depth, text: self.text }).of(data) {
            Ok(item) => self.items.push(item),
            Err(failure) => return Err(self.place(failure, is_map, names)),
        }
        Ok(())
    }

    #[cold]
    fn place(&mut self, failure: Failure, is_map: bool, names: usize) -> Failure {
        self.state.names.truncate(names);
        let key = if is_map { self.keys().last() } else { None };
        let failure = failure.under(&key.unwrap_or(Value::Int(self.items.len() as i64)));
        self.variant.into_iter().fold(failure, |failure, name| failure.under(&Value::text(name)))
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, name: &str, data: &T) -> Outcome<()> {
        self.state.add_name(name);
        self.push(data, true)
    }

    fn keys(&self) -> impl Iterator<Item = Value> {
        let mut others = self.other_keys.iter().cloned();
        let names = self.state.names[self.first_name..].split_inclusive(|byte| *byte == END);
        names.filter_map(move |name| {
            str::from_utf8(&name[..name.len() - 1]).ok().map(Value::text).or_else(|| others.next())
        })
    }

    fn into_list(self) -> Outcome {
        Ok(in_variant(self.variant, Value::List(List::from_vec(self.items))))
    }

    fn into_map(mut self) -> Outcome {
        let known = self.state.shapes.get(&self.state.names[self.first_name..]);
        let map = match known {
            _ if let Text::Number = self.text => self.items.pop().unwrap_or_default(),
            Some(keys) if let Some(map) = Map::with_keys(keys, &mut self.items) => Value::Map(map),
            _ => self.new_shape(),
        };
        self.state.names.truncate(self.first_name);
        Ok(in_variant(self.variant, map))
    }

    #[inline(never)]
    fn new_shape(&mut self) -> Value {
        let values = std::mem::take(&mut self.items).into_iter().skip(1);
        let count = values.len();
        let map = Map::from_entries(self.keys().zip(values));
        let State { names, shapes, .. } = self.state;
        let names = &names[self.first_name..];
        if self.other_keys.is_empty() && map.len() == count && names.len() <= LONGEST_SHAPE {
            if shapes.len() == MOST_SHAPES {
                shapes.clear();
            }
            shapes.insert(names.into(), map.shared_keys());
        }
        Value::Map(map)
    }
}

#[inline]
fn in_variant(variant: Option<&str>, contents: Value) -> Value {
    match variant {
        Some(name) => Value::Map(Map::from_entries(iter::once((Value::text(name), contents)))),
        None => contents,
    }
}

macro_rules! containers {
    ($($Trait:ident: $method:ident($($name:ident)?) $end:ident;)*) => {$(
        impl ser::$Trait for Container<'_> {
            type Ok = Value;
            type Error = Failure;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? data: &T) -> Outcome<()> {
                containers!(@add self data $($name)?)
            }

            #[inline]
            fn end(self) -> Outcome {
                self.$end()
            }
        }
    )*};
    (@add $container:ident $data:ident) => { $container.push($data, false) };
    (@add $container:ident $data:ident $name:ident) => { $container.field($name, $data) };
}

containers! {
    SerializeSeq: serialize_element() into_list;
    SerializeTuple: serialize_element() into_list;
    SerializeTupleStruct: serialize_field() into_list;
    SerializeTupleVariant: serialize_field() into_list;
    SerializeStruct: serialize_field(name) into_map;
    SerializeStructVariant: serialize_field(name) into_map;
}

impl ser::SerializeMap for Container<'_> {
    type Ok = Value;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        match (Serializer { state: self.state, depth: self.depth, text: Text::Key }).of(key)? {
            Value::Unset => {}
            other => {
                self.state.names.extend([END - 1, END]);
                self.other_keys.push(other);
            }
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, data: &T) -> Outcome<()> {
        self.push(data, true)
    }

    fn end(self) -> Outcome {
        self.into_map()
    }
}
