//! The factorial.

use std::f64::consts::{E, TAU};

use crate::error::Result;
use crate::number::integer;
use crate::number::tower::{Context, Num};

impl Num {
    pub fn factorial(&self, cx: &Context) -> Result<Num> {
        if self.is_integer() && !self.is_negative() {
            return of_integer(self, cx);
        }
        self.inexact_factorial(cx)
    }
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
