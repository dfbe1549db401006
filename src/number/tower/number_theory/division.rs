//! Floored division, and common divisors and multiples.

use num_bigint::BigInt;

use crate::error::Result;
use crate::number::integer;
use crate::number::tower::{Context, Num, Rounding, errors, exact};

/// The remainder with the sign of `b`.
pub fn float_mod(a: f64, b: f64) -> f64 {
    match a % b {
        0.0 => 0.0,
        rest if (rest < 0.0) != (b < 0.0) => rest + b,
        rest => rest,
    }
}

/// The quotient that goes with [`float_mod`], which `floor(a / b)` may miss by one.
pub fn float_div(a: f64, b: f64) -> f64 {
    let quotient = ((a - float_mod(a, b)) / b).round();
    if quotient.is_finite() { quotient + 0.0 } else { (a / b).floor() }
}

/// The operands as `f64`s, if hardware floats are to divide them.
fn for_hardware(a: &Num, b: &Num, cx: &Context) -> Option<(f64, f64)> {
    let stays_whole = a.is_integer() && b.is_integer() && !b.is_zero();
    if cx.is_float() && !stays_whole { a.to_f64().zip(b.to_f64()) } else { None }
}

impl Num {
    /// The remainder of two reals, with the sign of the divisor.
    pub fn floored_mod(&self, divisor: &Num, cx: &Context) -> Result<Num> {
        if let Some((a, b)) = for_hardware(self, divisor, cx) {
            return Ok(Num::Float(float_mod(a, b)));
        }
        let rest = self.rem(divisor, cx)?.decided(cx)?.into_owned();
        let is_floored = rest.is_zero() || rest.is_negative() == divisor.is_negative();
        if is_floored { Ok(rest) } else { rest.add(divisor, cx) }
    }

    /// The quotient of two reals, rounded down.
    pub fn floored_div(&self, divisor: &Num, cx: &Context) -> Result<Num> {
        if let Some((a, b)) = for_hardware(self, divisor, cx) {
            return Ok(Num::exact_if_whole(float_div(a, b)));
        }
        if divisor.decided(cx)?.is_zero() {
            return Err(errors::division_by_zero());
        }
        if !(self.is_rational() && divisor.is_rational()) {
            return self.div(divisor, cx)?.round(Rounding::Floor, cx);
        }
        let (numerator, denominator) = exact::over_one_denominator(self, divisor, &cx.budget)?;
        let quotient = Rounding::Floor.quotient(&numerator, &denominator, &cx.budget)?;
        cx.budget.allow_integer(quotient.bits())?;
        Ok(quotient.into())
    }

    /// The greatest common divisor of two integers.
    pub fn gcd(&self, other: &Num, cx: &Context) -> Result<Num> {
        if let (Num::Int(a), Num::Int(b)) = (self, other) {
            let common = integer::gcd_of_words(a.unsigned_abs(), b.unsigned_abs());
            return Ok(i64::try_from(common).map_or_else(|_| BigInt::from(common).into(), Num::Int));
        }
        Ok(integer::gcd(&self.numerator(), &other.numerator(), &cx.budget)?.into())
    }

    /// The least common multiple of two integers.
    pub fn lcm(&self, other: &Num, cx: &Context) -> Result<Num> {
        if self.is_zero() || other.is_zero() {
            return Ok(Num::Int(0));
        }
        let rest = exact::div(other, &self.gcd(other, cx)?, &cx.budget)?;
        let multiple = exact::mul(self, &rest, &cx.budget)?;
        Ok(multiple.negated_if(self.is_negative() != other.is_negative(), cx))
    }

    /// The bits in the size of an integer.
    pub fn bit_length(&self) -> u64 {
        match self {
            Num::Int(n) => (u64::BITS - n.unsigned_abs().leading_zeros()).into(),
            _ => self.numerator().bits(),
        }
    }
}
