//! Units of measure, and arithmetic on quantities. It knows nothing of the language.
//!
//! Start with `table`, which declares every unit and constant as data. `definition` says what such
//! a declaration holds, and `names` finds one by its spelling. A `Unit` is a product of their
//! powers, with a `Dimension` and an exact `Scale`. A `Quantity` is a
//! number and a `Unit`: `convert` changes its unit, `sums` adds and compares, and `products`
//! multiplies and chooses the unit of the result. `doubts` has the warnings.

mod convert;
mod definition;
mod dimension;
mod doubts;
mod errors;
mod names;
mod products;
mod quantity;
mod scale;
mod sums;
mod table;
#[cfg(test)]
mod tests;
mod unit;

pub use definition::UnitDefinition;
pub(crate) use doubts::Doubt;
pub(crate) use errors::{Operation, mismatch};
pub(crate) use names::{Named, constant, nearest, unknown};
pub(crate) use quantity::Quantity;
pub use table::units;
pub(crate) use unit::Unit;
