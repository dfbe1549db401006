//! Functions of integers: counting, divisors, modular arithmetic and primes.
//!
//! An argument that is said to be an integer is an exact one, as `Num::to_integer` gives.

mod counting;
mod division;
mod modular;
mod primes;

pub(crate) use division::{float_div, float_mod};
pub(super) use modular::{modular_multiply_cost, power_by_bits, to_natural};
