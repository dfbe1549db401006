//! The elementary functions of a real ball.
//!
//! Each reduces the midpoint by ball arithmetic, which bounds its own errors, sums a `Series`, and
//! then adds the argument's radius times a bound on the slope. A point gives a ball whose radius
//! is at most 2^24 units of the last place, apart from what the problem itself loses: the bits
//! before the point of an exponent or an angle, and the zeros that start a sine near π.

mod circular;
mod exponential;
mod power;

pub use circular::{atan, atan2, cos, sin};
pub use exponential::{cosh, exp, exp_m1, ln, ln_1p, sinh, tanh};
pub use power::{power, root};
