//! The integration tests, in one binary because linking is slow.

mod arithmetic;
#[cfg(feature = "bytecode")]
mod backends;
mod cases;
mod checking;
#[cfg(feature = "cli")]
mod cli;
mod diagnostics;
mod dialects;
mod embedding;
mod extreme_numbers;
mod formula;
mod formula_agreement;
#[cfg(feature = "bytecode")]
mod generator;
mod host_functions;
mod hostile;
mod imports;
mod invariants;
#[cfg(feature = "jit")]
mod jit;
mod libraries;
mod limits;
mod manual;
mod maps;
mod number_printing;
mod numerical;
mod proofs;
mod random;
mod reference;
mod restrictions;
mod scripts;
mod sessions;
#[cfg(feature = "serde")]
mod stored_sessions;
#[cfg(feature = "serde")]
mod stored_values;
#[cfg(feature = "serde")]
mod structs;
mod support;
mod units;
mod warnings;
