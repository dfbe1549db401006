//! The host's own types as values, and back, through serde.
//!
//! `serializer.rs` makes a value and `deserializer.rs` reads one. Neither is the stored form of
//! `serde.rs`: here a struct is a map, and 59.97 is a plain number.

mod deserializer;
mod serializer;

use std::any::type_name;
use std::cell::Cell;
use std::fmt::{self, Display};

use super::Value;
use super::data::DEEPEST;
use crate::error::{Error, ErrorKind};
use crate::value;

/// An `Option` or a newtype is a level of recursion, but not of the data.
#[derive(Clone, Copy, Default)]
struct Depth {
    containers: usize,
    wrappers: usize,
}

impl Depth {
    fn inside(self) -> Result<Depth, Failure> {
        Depth { containers: self.containers + 1, ..self }.checked()
    }

    fn unwrapped(self) -> Result<Depth, Failure> {
        Depth { wrappers: self.wrappers + 1, ..self }.checked()
    }

    #[inline]
    fn checked(self) -> Result<Depth, Failure> {
        if self.containers > DEEPEST || self.wrappers > 4 * DEEPEST {
            return Err(Failure::new(format_args!(
                "the data is inside itself, or nested over {DEEPEST} deep"
            )));
        }
        Ok(self)
    }
}

/// An error, with the path to it from the value that it has come up to.
#[derive(Debug)]
struct Failure(Box<(Error, String)>);

impl Failure {
    #[cold]
    fn new(message: impl Display) -> Failure {
        Error::new(ErrorKind::Conversion, message.to_string()).into()
    }

    #[cold]
    fn under(mut self, key: &value::Value) -> Failure {
        self.0.1.insert_str(0, &key.as_step());
        self
    }

    fn into_error(self) -> Error {
        value::at_path(self.0.0, &self.0.1)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure(Box::new((error, String::new())))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.0.fmt(f)
    }
}

impl std::error::Error for Failure {}

impl serde::ser::Error for Failure {
    fn custom<T: Display>(message: T) -> Failure {
        Failure::new(message)
    }
}

impl serde::de::Error for Failure {
    fn custom<T: Display>(message: T) -> Failure {
        Failure::new(message)
    }
}

/// The name of the struct that stands for the value in [`PASSING`].
pub(super) const PASSED: &str = "calcscript::Value";

thread_local! {
    /// Serde has no exact numbers, so a `Number` or a `Value` in a struct goes past it, through here.
    pub(super) static PASSING: Cell<Option<Value>> = const { Cell::new(None) };
}

/// Whether `E` is the error of these conversions, which tells them from a format.
pub(super) fn is_conversion<E>() -> bool {
    type_name::<E>() == type_name::<Failure>()
}

/// A `Decimal` shows serde only its text, so just its type tells it from text that looks like one.
#[cfg(feature = "rust_decimal")]
#[inline(always)]
fn is_decimal<T: ?Sized>() -> bool {
    // A reference's name starts with `&`.
    type_name::<T>().ends_with(type_name::<rust_decimal::Decimal>())
}
