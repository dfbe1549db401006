//! Between numbers and binary reals: reading, rounding, the fraction bound and the dust rule.

use num_bigint::BigInt;

use super::affine::{Affine, short_terms};
use super::real::{self, NO_MAGNITUDE, Real, RealExt};
use super::{Arithmetic, Context, Num, cost, errors, exact, integer};
use crate::error::Result;
use crate::limits::Budget;

/// A denominator of more bits than this makes a result inexact.
pub const FRACTION_BITS: u64 = 1024;

/// The last bits of an inexact real, which rounding may have spoilt.
pub const DUST_BITS: usize = 8;

/// The magnitude of 10^(10^9).
pub const GREATEST_MAGNITUDE: i64 = 3_321_928_095;

impl Num {
    /// The real part, rounded to `bits`. An infinity or NaN is an error.
    pub(super) fn to_real(&self, bits: usize, budget: &Budget) -> Result<Real> {
        Ok(match self {
            Num::Int(n) => real::int(*n, bits),
            Num::Ratio(q) => {
                budget.charge(cost::divide(bits as u64, 32))?;
                real::quotient(q.numerator().into(), q.denominator().into(), 0, bits)
            }
            Num::Float(x) if x.is_finite() => real::from_f64(*x, bits),
            Num::Float(_) => return Err(errors::not_finite(self)),
            Num::Big(n) => {
                budget.charge(4 * cost::linear(n.bits()))?;
                real::new(integer::to_dashu(n), 0, bits)
            }
            Num::Fraction(q) => {
                let (top, bottom) = (q.numer().bits(), q.denom().bits());
                budget
                    .charge(4 * cost::linear(top) + cost::divide(bottom + bits as u64, bottom))?;
                real::quotient(integer::to_dashu(q.numer()), integer::to_dashu(q.denom()), 0, bits)
            }
            Num::Real(x) => x.rounded(bits),
            Num::Complex(z) => z.0.to_real(bits, budget)?,
        })
    }

    /// The real and the imaginary part, each rounded to `bits`.
    pub(super) fn to_reals(&self, bits: usize, budget: &Budget) -> Result<(Real, Real)> {
        let (re, im) = self.parts();
        Ok((re.to_real(bits, budget)?, im.to_real(bits, budget)?))
    }

    /// A result: rounded to the working precision (or to an `f64`), and held to the range.
    pub(super) fn from_real(x: Real, cx: &Context) -> Result<Num> {
        if cx.is_float() {
            return Ok(Num::Float(x.nearest_f64()));
        }
        match x.magnitude() {
            magnitude if magnitude > GREATEST_MAGNITUDE => Err(errors::overflow()),
            magnitude if magnitude <= -GREATEST_MAGNITUDE => {
                Ok(Num::Real(real::int(0, cx.precision())))
            }
            _ if x.precision() == cx.precision() => Ok(Num::Real(x)),
            _ => Ok(Num::Real(x.rounded(cx.precision()))),
        }
    }

    /// A complex result, each part as by `from_real`.
    pub(super) fn from_reals(re: Real, im: Real, cx: &Context) -> Result<Num> {
        Ok(Num::complex(Num::from_real(re, cx)?, Num::from_real(im, cx)?))
    }

    /// The nearest inexact number.
    pub fn approx(&self, cx: &Context) -> Result<Num> {
        match self {
            Num::Complex(z) => Ok(Num::complex(z.0.approx(cx)?, z.1.approx(cx)?)),
            _ if cx.is_float() => Ok(Num::Float(self.paid_f64(&cx.budget)?)),
            _ => Num::from_real(self.to_real(cx.precision(), &cx.budget)?, cx),
        }
    }

    /// An exact result as the arithmetic in force keeps it: a fraction may be rounded.
    #[inline]
    pub(super) fn bounded(self, cx: &Context) -> Result<Num> {
        match (&self, cx.settings.arithmetic) {
            (Num::Ratio(_) | Num::Fraction(_), Arithmetic::Float) => self.approx(cx),
            (Num::Fraction(q), Arithmetic::Bounded) if q.denom().bits() > FRACTION_BITS => {
                self.approx(cx)
            }
            (Num::Complex(_), _) => self.map_parts(|part| part.clone().bounded(cx)),
            _ => Ok(self),
        }
    }

    /// About `log2 |self|`, of the greater part: within one, and very low for zero.
    pub(super) fn magnitude(&self) -> i64 {
        match self {
            Num::Real(x) => x.magnitude(),
            Num::Float(x) if x.is_finite() => real::from_f64(*x, 53).magnitude(),
            Num::Complex(z) => z.0.magnitude().max(z.1.magnitude()),
            Num::Int(n) => {
                n.unsigned_abs().checked_ilog2().map_or(NO_MAGNITUDE, |log| (log + 1).into())
            }
            Num::Ratio(q) => {
                i64::from(q.numerator().unsigned_abs().ilog2() + 1)
                    - i64::from(q.denominator().ilog2())
            }
            _ => self.top().bits() as i64 - self.bottom().bits() as i64 + 1,
        }
    }

    /// The bits of this number that the dust rule trusts. `None` where the rule does not apply.
    pub(super) fn trusted_bits(&self, cx: &Context) -> Option<i64> {
        match self {
            Num::Real(x) => Some((x.precision().min(cx.precision()) - DUST_BITS) as i64),
            Num::Complex(z) => jointly_trusted_bits(&z.0, &z.1, cx),
            _ => None,
        }
    }

    /// Whether `rest`, left over when something was taken from this number, is only dust.
    pub(super) fn is_dust(&self, rest: &Real, cx: &Context) -> bool {
        self.trusted_bits(cx).is_some_and(|bits| rest.magnitude() <= self.magnitude() - bits)
    }

    pub(super) fn has_units_digit(&self, cx: &Context) -> bool {
        self.trusted_bits(cx).is_none_or(|bits| self.magnitude() <= bits)
    }

    pub(super) fn require_units_digit(&self, cx: &Context) -> Result<()> {
        match self.has_units_digit(cx) {
            true => Ok(()),
            false => Err(errors::no_units_digit(&self.brief(), self.magnitude())),
        }
    }

    /// The integer nearest to this inexact `x`, and what is left, which is zero if it is dust.
    pub(super) fn split_at_nearest(&self, x: &Real, cx: &Context) -> Result<(BigInt, Real)> {
        cx.budget.charge(6 * cost::linear(x.precision() as u64))?;
        cx.budget.allow_integer(x.magnitude().max(0) as u64)?;
        let nearest = x.nearest_integer();
        let whole = integer::from_dashu(&nearest);
        let rest = x - real::new(nearest, 0, x.precision());
        Ok((whole, if self.is_dust(&rest, cx) { real::int(0, x.precision()) } else { rest }))
    }
}

/// The coarser operand decides what is dust. At a raised precision the finer one does: numerical
/// methods step closer to a script's earlier values than those values' last bits.
pub fn jointly_trusted_bits(a: &Num, b: &Num, cx: &Context) -> Option<i64> {
    match (a.trusted_bits(cx), b.trusted_bits(cx)) {
        (Some(a), Some(b)) if cx.precision() > cx.settings.precision() => Some(a.max(b)),
        (Some(a), Some(b)) => Some(a.min(b)),
        (a, b) => a.or(b),
    }
}

/// Hands two reals to `operation`: an inexact one as it is, another with bits to spare.
fn with_reals<T>(
    operands: [&Num; 2],
    bits: usize,
    budget: &Budget,
    operation: impl FnOnce(&Real, &Real) -> T,
) -> Result<T> {
    let convert = |x: &Num| x.to_real(bits + DUST_BITS, budget);
    Ok(match operands {
        [Num::Real(a), Num::Real(b)] => operation(a, b),
        [Num::Real(a), b] => operation(a, &convert(b)?),
        [a, Num::Real(b)] => operation(&convert(a)?, b),
        [a, b] => operation(&convert(a)?, &convert(b)?),
    })
}

/// `a ± b` to `bits` bits: exact operands cancel without loss, and dust becomes zero.
pub fn add_or_sub(a: &Num, b: &Num, subtract: bool, bits: usize, cx: &Context) -> Result<Real> {
    let budget = &cx.budget;
    if a.is_rational() && b.is_rational() {
        return exact::add_or_sub(a, b, subtract, budget)?.to_real(bits, budget);
    }
    budget.charge(3 * cost::linear(bits as u64))?;
    let sign = if subtract { -1 } else { 1 };
    let (total, largest) = match (a, b, short_terms(a), short_terms(b)) {
        (Num::Real(x), _, _, Some((top, over))) if x.magnitude().abs() < 64 => {
            (Affine { times: over, plus: sign * top, over }.apply(x, bits, budget)?, x.magnitude())
        }
        (_, Num::Real(x), Some((top, over)), _) if x.magnitude().abs() < 64 => {
            (Affine { times: sign * over, plus: top, over }.apply(x, bits, budget)?, x.magnitude())
        }
        _ => with_reals([a, b], bits, budget, |x, y| {
            let at = real::at(bits);
            let total =
                if subtract { at.sub(x.repr(), y.repr()) } else { at.add(x.repr(), y.repr()) };
            (at.unwrap_fp(total), x.magnitude().max(y.magnitude()))
        })?,
    };
    let trusted = jointly_trusted_bits(a, b, cx);
    let is_dust = trusted.is_some_and(|trusted| total.magnitude() <= largest - trusted);
    Ok(if is_dust { real::int(0, bits) } else { total })
}

pub fn mul(a: &Num, b: &Num, bits: usize, budget: &Budget) -> Result<Real> {
    if let (Num::Real(x), factor) | (factor, Num::Real(x)) = (a, b)
        && let Some((times, over)) = short_terms(factor)
    {
        return Affine { times, plus: 0, over }.apply(x, bits, budget);
    }
    let at = real::at(bits);
    with_reals([a, b], bits, budget, |x, y| {
        budget.charge(cost::multiply(x.length(), y.length()) + 3 * cost::linear(bits as u64))?;
        Ok(at.unwrap_fp(at.mul(x.repr(), y.repr())))
    })?
}

pub fn div(a: &Num, b: &Num, bits: usize, budget: &Budget) -> Result<Real> {
    if b.is_zero() {
        return Err(errors::division_by_zero());
    }
    if let (Num::Real(x), Some((top, bottom))) = (a, short_terms(b)) {
        return Affine { times: bottom * top.signum(), plus: 0, over: top.abs() }
            .apply(x, bits, budget);
    }
    let at = real::at(bits);
    with_reals([a, b], bits, budget, |x, y| {
        budget.charge(cost::divide(bits as u64 + y.length(), y.length()))?;
        Ok(at.unwrap_fp(at.div(x.repr(), y.repr())))
    })?
}
