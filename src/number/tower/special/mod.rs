//! The gamma and error functions and the distributions: their domains and their exact cases.

mod discrete;
mod erf;
mod gamma;
mod normal;

pub(crate) use discrete::{Binomial, Geometric, Poisson};
pub(crate) use normal::Normal;
