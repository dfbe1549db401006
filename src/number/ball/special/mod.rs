//! The gamma and error functions, and the tails of distributions, as formulas over balls.
//!
//! Ball arithmetic bounds the rounding. Each series states the bound on its own remainder.

pub mod discrete;
mod erf;
mod gamma;
mod stirling;
mod tail;

pub(crate) use erf::{ErrorFunction, error_function, inverse_error_function};
pub use gamma::gamma;
pub use stirling::leading_bits;
