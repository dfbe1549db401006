//! The bit operators, on integers in two's complement of unlimited width.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::error::Result;
use crate::number::integer::cost;
use crate::number::tower::{Context, Num, errors};

impl Num {
    pub fn bit_and(&self, other: &Num, cx: &Context) -> Result<Num> {
        bitwise("&", [self, other], |a, b| a & b, cx)
    }

    pub fn bit_or(&self, other: &Num, cx: &Context) -> Result<Num> {
        bitwise("|", [self, other], |a, b| a | b, cx)
    }

    pub fn complement(&self, cx: &Context) -> Result<Num> {
        Num::Int(-1).sub(&operand("~", self, cx)?, cx)
    }

    /// A negative count shifts the other way.
    pub fn shl(&self, count: &Num, cx: &Context) -> Result<Num> {
        shift(&operand("<<", self, cx)?, &operand("<<", count, cx)?, cx)
    }

    /// Rounds down. A negative count shifts the other way.
    pub fn shr(&self, count: &Num, cx: &Context) -> Result<Num> {
        shift(&operand(">>", self, cx)?, &operand(">>", count, cx)?.negated(cx), cx)
    }
}

fn operand(operator: &str, x: &Num, cx: &Context) -> Result<Num> {
    x.to_integer(cx)?.ok_or_else(|| {
        errors::domain(operator, "integers", x).with_help("`floor` or `round` makes an integer")
    })
}

fn bitwise(
    operator: &str,
    [a, b]: [&Num; 2],
    combine: fn(&BigInt, &BigInt) -> BigInt,
    cx: &Context,
) -> Result<Num> {
    let (a, b) = (operand(operator, a, cx)?, operand(operator, b, cx)?);
    let (a, b) = (a.numerator(), b.numerator());
    cx.budget.charge(2 * cost::linear(a.bits().max(b.bits())))?;
    Ok(combine(&a, &b).into())
}

fn shift(n: &Num, left_by: &Num, cx: &Context) -> Result<Num> {
    let count = left_by.numerator().magnitude().to_u64().unwrap_or(u64::MAX);
    let n = n.numerator();
    if left_by.is_negative() || n.bits() == 0 {
        cx.budget.charge(cost::linear(n.bits()))?;
        return Ok((&*n >> count.min(n.bits())).into());
    }
    let bits = n.bits().saturating_add(count);
    cx.budget.allow_integer(bits)?;
    cx.budget.charge(2 * cost::linear(bits))?;
    Ok((&*n << count).into())
}
