//! Functions of integers: counting, divisors and modular arithmetic.
//!
//! An argument that is said to be an integer is an exact one, as `Num::to_integer` gives.

mod counting;
mod division;
mod modular;

pub(crate) use division::{float_div, float_mod};
pub(super) use modular::{modular_multiply_cost, power_by_bits, to_natural};
