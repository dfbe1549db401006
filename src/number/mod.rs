//! Integers, fractions, reals and complex numbers: their arithmetic, functions and printing.
//!
//! Each folder imports only from those above it:
//!
//! | Folder | Its job |
//! |---|---|
//! | `integer` | big integers, and estimates of their time |
//! | `float` | `f64` kernels |
//! | `ball` | midpoints and radii, and the functions on them |
//! | `real` | recipes, refinement and ties |
//! | `tower` | [`Num`]: which kind an operation yields, and its exact cases |
//! | `text` | literals, printing and the stored form |
//!
//! Start with `tower`. Only `calculus` looks past what is exported here, into `ball` and `real`.

pub(crate) mod ball;
pub(crate) mod float;
mod integer;
pub(crate) mod real;
#[cfg(test)]
mod tests;
mod text;
mod tower;

pub(crate) use integer::{by_squaring, rem_word};
pub(crate) use real::{Operator, Real, RealOrShort, Short};
pub use text::Format;
pub(crate) use text::{Numeral, Style};
pub use tower::Arithmetic;
pub(crate) use tower::{
    Context, Num, Rounding, Settings, SharedNum, SmallRatio, Trig, constants, number_theory,
    special,
};
