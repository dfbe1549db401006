//! The factorial.

use std::f64::consts::{E, TAU};

use crate::error::Result;
use crate::number::{Context, Num, errors, integer};

impl Num {
    pub fn factorial(&self, cx: &Context) -> Result<Num> {
        match self.to_integer(cx)? {
            Some(n) if n.is_negative() => {
                Err(errors::pole("factorial", "any number but a negative integer", self))
            }
            Some(n) => of_integer(&n, cx),
            None => off_the_integers(self),
        }
    }
}

fn off_the_integers(x: &Num) -> Result<Num> {
    Err(errors::domain("factorial", "an integer", x))
}

fn of_integer(n: &Num, cx: &Context) -> Result<Num> {
    let n = match n {
        Num::Int(n @ ..=20) => return Ok(Num::Int((1..=*n).product())),
        Num::Int(n) => n.unsigned_abs(),
        _ => u64::MAX,
    };
    let stirling_bits = n as f64 * (n as f64 / E).log2() + (TAU * n as f64).log2() / 2.0;
    cx.budget.allow_integer((stirling_bits as u64).saturating_add(1))?;
    Ok(integer::product(2, n, &cx.budget)?.into())
}
