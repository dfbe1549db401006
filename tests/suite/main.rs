//! The integration tests, in one binary because linking is slow.

mod arithmetic;
#[cfg(feature = "bytecode")]
mod backends;
mod cases;
#[cfg(feature = "cli")]
mod cli;
mod dialects;
mod extreme_numbers;
mod formula;
mod formula_agreement;
#[cfg(feature = "bytecode")]
mod generator;
mod number_printing;
mod reference;
mod support;
