//! Values as plain data, which can cross threads.

use super::{Number, Quantity, Value};
use crate::error::{Error, ErrorKind, Limit, Result};
use crate::limits::stack::deeper;
use crate::value::{self, Constant, List, Range};

/// The deepest nesting of lists in data from a script. Its owner drops and compares it by
/// plain recursion.
pub(super) const DEEPEST: usize = 100;

/// A copy of a [`Value`] that shares nothing, so that it is `Send` and `Sync`.
///
/// ```
/// use calcscript::Data;
///
/// let worker = std::thread::spawn(|| calcscript::eval("[1 + 1, \"two\"]")?.to_data());
/// assert_eq!(worker.join().unwrap()?, Data::List(vec![2.into(), "two".into()]));
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Data {
    /// `()`
    Unit,
    /// A boolean.
    Bool(bool),
    /// A number.
    Number(Number),
    /// Text.
    Text(String),
    /// A list.
    List(Vec<Data>),
    /// `start..end`
    Range(Box<[Number; 2]>),
    /// `start..=end`
    RangeInclusive(Box<[Number; 2]>),
    /// A number with a unit of measure.
    Quantity(Box<Quantity>),
    /// The keys and the values of a map, in order.
    Map(Vec<(Data, Data)>),
}

impl Value {
    /// Copies it into plain data. That fails for a function, for lists or maps nested more than 100 deep
    /// or inside themselves, and where the copy would pass the memory limit.
    pub fn to_data(&self) -> Result<Data> {
        self.check_copy_fits(size_of::<Data>(), DEEPEST + 1)?;
        self.data_within(DEEPEST)
    }

    fn data_within(&self, levels: usize) -> Result<Data> {
        use value::Value as Raw;
        let refuse = |what: &str| {
            Error::new(ErrorKind::Conversion, format!("{what} cannot be turned into plain data"))
        };
        if levels == 0 && matches!(self.raw, Raw::List(_) | Raw::Map(_)) {
            let kind = self.raw.kind();
            return Err(refuse(&format!(
                "{kind} that is inside itself, or nested over {DEEPEST} deep,"
            )));
        }
        let inner = |part: Raw| deeper(|| self.part(part).data_within(levels - 1));
        Ok(match &self.raw {
            Raw::Nothing | Raw::Unset => Data::Unit,
            Raw::True => Data::Bool(true),
            Raw::False => Data::Bool(false),
            Raw::Int(_) | Raw::Float(_) | Raw::Ratio(_) | Raw::Real(_) | Raw::BoxedNumber(_) => {
                self.as_number().map_or(Data::Unit, Data::Number)
            }
            Raw::Quantity(_) => self.as_quantity().map_or(Data::Unit, Data::from),
            Raw::Text(text) => Data::Text(text.as_str().to_owned()),
            Raw::Range(range) => {
                let Range { start, end, inclusive } = &range.inner;
                let bounds = Box::new([start, end].map(|bound| Number::new(bound.clone())));
                if *inclusive { Data::RangeInclusive(bounds) } else { Data::Range(bounds) }
            }
            Raw::List(list) => {
                Data::List(list.items().iter().cloned().map(inner).collect::<Result<_>>()?)
            }
            Raw::Map(map) => {
                let entry = |(key, value)| Ok((inner(key)?, inner(value)?));
                Data::Map(map.entries().map(entry).collect::<Result<_>>()?)
            }
            Raw::Keys(_) => return Err(refuse(self.raw.kind())),
            Raw::Closure(_) | Raw::Native(_) => return Err(refuse("a function")),
        })
    }

    /// A list may stand in another many times over, so a copy can be far larger than the value.
    pub(super) fn check_copy_fits(&self, element_bytes: usize, levels: usize) -> Result<()> {
        let limits = self.limits();
        let fits =
            value::heap::copy_fits(&self.raw, element_bytes.max(1), levels, limits.memory_bytes);
        if fits { Ok(()) } else { Err(limits.exceeded(Limit::Memory)) }
    }
}

impl Data {
    /// The same as a constant of compiled code, if it can be one.
    pub(super) fn to_constant(&self) -> Option<Constant> {
        match self {
            Data::Bool(value) => Some(Constant::Bool(*value)),
            Data::Number(number) => Some(Constant::Number(number.num.clone())),
            Data::Text(text) => Some(Constant::Text(text.as_str().into())),
            _ => None,
        }
    }
}

impl From<&Data> for Value {
    fn from(data: &Data) -> Value {
        let range = |[start, end]: &[Number; 2], inclusive| {
            Value::foreign(
                Range { start: start.num.to_num(), end: end.num.to_num(), inclusive }.into_value(),
            )
        };
        match data {
            Data::Unit => ().into(),
            Data::Bool(value) => (*value).into(),
            Data::Number(number) => number.clone().into(),
            Data::Quantity(quantity) => Quantity::clone(quantity).into(),
            Data::Text(text) => text.as_str().into(),
            Data::List(items) => {
                let items = deeper(|| items.iter().map(|item| Value::from(item).raw).collect());
                Value::foreign(value::Value::List(List::from_vec(items)))
            }
            Data::Map(entries) => {
                deeper(|| Value::map(entries.iter().map(|(key, value)| (key, value))))
            }
            Data::Range(bounds) => range(bounds, false),
            Data::RangeInclusive(bounds) => range(bounds, true),
        }
    }
}

impl From<Data> for Value {
    fn from(data: Data) -> Value {
        Value::from(&data)
    }
}
