//! A quantity as the host holds it.

use std::fmt;

use super::number::context;
use super::{Data, FromValue, Number, Value};
use crate::error::Result;
use crate::limits::Limits;
use crate::units::{self, Operation, Unit};
use crate::value;

/// A number with a unit of measure. It can cross threads.
///
/// ```
/// use calcscript::{Engine, Quantity};
///
/// let engine = Engine::builder().units(true).constant("leg", Quantity::new(90, "km")?).build();
/// let speed = Quantity::try_from(engine.eval("leg / 50 min")?)?;
/// assert_eq!(speed.to("m/s")?.number(), 30.into());
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Quantity {
    pub(super) number: Number,
    pub(super) unit: Unit,
}

impl Quantity {
    /// `number` of `unit`, which is written as it prints: `km`, `m/s^2`, `J/(kg K)`.
    pub fn new(number: impl Into<Number>, unit: &str) -> Result<Quantity> {
        Ok(Quantity { number: number.into(), unit: Unit::parse(unit)? })
    }

    /// How many of its [`unit`](Quantity::unit) it is. A script chooses that unit, so to get a
    /// number to work with, convert first.
    pub fn number(&self) -> Number {
        self.number.clone()
    }

    /// Its unit, as it prints.
    pub fn unit(&self) -> String {
        self.unit.to_string()
    }

    /// The same quantity in another unit, as `->` gives it.
    pub fn to(&self, unit: &str) -> Result<Quantity> {
        let converted = self.raw().convert(&Unit::parse(unit)?, &context(Limits::default()))?;
        Ok(Quantity {
            number: Number { num: converted.number.shared(), ..self.number.clone() },
            unit: converted.unit,
        })
    }

    fn raw(&self) -> units::Quantity {
        units::Quantity::new(self.number.num.to_num(), &self.unit)
    }
}

impl Value {
    /// The quantity, if it is one. A plain number is none.
    pub fn as_quantity(&self) -> Option<Quantity> {
        let units::Quantity { number, unit } = self.raw.as_quantity()?.clone();
        Some(Quantity { number: self.part(value::Value::number(number)).as_number()?, unit })
    }
}

/// As `==` in a script, except that quantities of two dimensions are unequal.
impl PartialEq for Quantity {
    fn eq(&self, other: &Quantity) -> bool {
        let cx = context(Limits::default());
        let numbers = self.raw().aligned(&other.raw(), Operation::Compare, &cx);
        numbers.and_then(|(left, right, _)| left.equals(&right, &cx)).unwrap_or(false)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Value::from(self.clone()), f)
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Value {
        Value::foreign(value::Value::quantity(quantity.raw())).with_digits(quantity.number.digits)
    }
}

impl From<Quantity> for Data {
    fn from(quantity: Quantity) -> Data {
        Data::Quantity(Box::new(quantity))
    }
}

impl FromValue for Quantity {
    fn from_value(value: &Value) -> Result<Quantity> {
        value.as_quantity().ok_or_else(|| value.mismatch("a quantity"))
    }
}
