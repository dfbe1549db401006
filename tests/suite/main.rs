//! The integration tests, in one binary because linking is slow.

mod arithmetic;
mod cases;
#[cfg(feature = "cli")]
mod cli;
mod dialects;
mod extreme_numbers;
mod formula;
mod formula_agreement;
mod number_printing;
mod reference;
mod support;
