//! Numbers that threads can share: a script's constants, and what a host keeps.

use super::{Num, Tower};
use crate::number::real::{Real, Snapshot};

/// An inexact part has its ball, but no recipe.
pub(crate) type SharedNum = Tower<Snapshot>;

impl<R> Tower<R> {
    fn map_reals<S>(&self, change: fn(&R) -> S) -> Tower<S> {
        match self {
            Tower::Int(n) => Tower::Int(*n),
            Tower::Ratio(ratio) => Tower::Ratio(*ratio),
            Tower::Float(x) => Tower::Float(*x),
            Tower::Big(n) => Tower::Big(n.clone()),
            Tower::Decimal(decimal) => Tower::Decimal(*decimal),
            Tower::Fraction(fraction) => Tower::Fraction(fraction.clone()),
            Tower::Real(x) => Tower::Real(change(x)),
            Tower::Complex(z) => {
                Tower::Complex(Box::new((z.0.map_reals(change), z.1.map_reals(change))))
            }
        }
    }
}

impl Num {
    pub fn shared(&self) -> SharedNum {
        self.map_reals(Real::snapshot)
    }
}

impl SharedNum {
    /// An inexact part ties with whatever lies within its ball.
    pub fn to_num(&self) -> Num {
        self.map_reals(|snapshot| Real::from(snapshot))
    }
}
