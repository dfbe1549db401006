//! The function that a numerical method works on.

use crate::error::{Error, ErrorKind, Result};
use crate::number::ball::Magnitude;
use crate::number::calculus::floats::DUST_BITS;
use crate::number::calculus::floats::pair::Pair;
use crate::number::integer::cost;
use crate::number::real::Real;
use crate::number::tower::context::bits_for_digits;
use crate::number::tower::{Context, Num};

/// No method raises the precision beyond this, or beyond 16 times that of the digits setting.
const MOST_BITS: usize = 1 << 20;

pub(crate) struct Subject<'a> {
    pub(super) name: &'a str,
    pub(super) cx: &'a Context<'a>,
    /// Whether it captured an inexact number, which stays as coarse at a raised precision.
    pub(super) holds_inexact: bool,
    call: &'a dyn Fn(Num) -> Result<Num>,
    host_floats_before: u64,
}

impl<'a> Subject<'a> {
    pub fn new(
        name: &'a str,
        call: &'a dyn Fn(Num) -> Result<Num>,
        holds_inexact: bool,
        cx: &'a Context<'a>,
    ) -> Subject<'a> {
        Subject { name, cx, holds_inexact, call, host_floats_before: cx.host_floats.get() }
    }

    /// An answer with the uncertainty of a confirmed one.
    pub fn confirmed(&self, answer: Num) -> Result<Num> {
        answer.map_parts(self.cx, |part| {
            let Num::Real(x) = part else { return Ok(part.clone()) };
            let error =
                Magnitude::power_of_two(x.exponent() - (self.precision() - DUST_BITS) as i64);
            Ok(if x.is_zero() {
                part.clone()
            } else {
                Num::Real(Real::uncertain(x.ball().clone().widened(error)))
            })
        })
    }

    /// The bits of an answer.
    pub(super) fn precision(&self) -> usize {
        if self.cx.is_float() {
            f64::MANTISSA_DIGITS as usize
        } else {
            crate::number::calculus::floats::precision(self.cx)
        }
    }

    /// The bits that do when [`precision`](Subject::precision) is out of reach: those of the
    /// digits shown, and whatever an outer method has added.
    pub(super) fn least_bits(&self) -> f64 {
        let settings = &self.cx.settings;
        if self.cx.is_float() {
            return super::LEAST_HARDWARE_BITS;
        }
        let added = crate::number::calculus::floats::precision(self.cx)
            .saturating_sub(crate::number::calculus::floats::precision_for(settings.shown_bits()));
        (bits_for_digits(settings.digits as usize) + 6 + added) as f64
    }

    /// Whether another method is calling this one, and so will call it many times.
    pub(super) fn is_nested(&self) -> bool {
        crate::number::calculus::floats::precision(self.cx)
            > crate::number::calculus::floats::precision_for(self.cx.settings.shown_bits())
    }

    /// Whether any of its values so far came by way of an `f64`.
    pub(super) fn uses_hardware(&self) -> bool {
        self.cx.is_float() || self.cx.host_floats.get() != self.host_floats_before
    }

    /// The bits of a point that mean something, if either it or the function is inexact.
    pub(super) fn trusted_bits(&self, x: &Num) -> Option<i64> {
        let of_captures = self
            .holds_inexact
            .then(|| (crate::number::calculus::floats::precision(self.cx) - DUST_BITS) as i64);
        (!x.is_exact() && !self.cx.is_float())
            .then(|| (super::floats::precision(self.cx) - DUST_BITS) as i64)
            .or(of_captures)
    }

    /// The point nearest to `x` at which it can be called with `bits`.
    pub(super) fn nearest_point(&self, x: &Pair, bits: usize) -> Pair {
        if self.cx.is_float() { x.rounded(self.precision()).rounded(bits) } else { x.rounded(bits) }
    }

    /// Refuses a precision that no answer is worth, and pays for a few sums at any other.
    pub(super) fn afford(&self, bits: usize) -> Result<()> {
        if bits
            > MOST_BITS.max(
                16 * crate::number::calculus::floats::precision_for(self.cx.settings.shown_bits()),
            )
        {
            let message = format!("the work on `{}` did not converge", self.name);
            return Err(Error::new(ErrorKind::Convergence, message)
                .with_help(format!("it would take numbers of {bits} bits")));
        }
        self.cx.budget.charge(12 * cost::linear(bits as u64))
    }

    /// Its value, computed with `bits`. The argument is inexact, since exact ones can grow.
    pub(super) fn at(&self, x: &Pair, bits: usize) -> Result<Pair> {
        self.afford(bits)?;
        let cx = self.cx;
        let value = cx.showing(bits.saturating_sub(super::floats::HIDDEN_BITS), || {
            (self.call)(x.clone().into_num(cx)?)
        })?;
        if !value.is_finite() {
            let (name, x, value) = (self.name, x.clone().into_num(cx)?.brief(), value.brief());
            let message = format!("`{name}({x})` is {value}, where a finite number is needed");
            return Err(Error::new(ErrorKind::Domain, message));
        }
        Pair::of(&value, bits, &cx.budget)
    }

    /// `None` at a point where it has no value.
    pub(super) fn try_at(&self, x: &Pair, bits: usize) -> Result<Option<Pair>> {
        use ErrorKind::{DivisionByZero, Domain, Overflow, Precision};
        match self.at(x, bits) {
            Err(error)
                if matches!(error.kind(), Domain | DivisionByZero | Overflow | Precision) =>
            {
                Ok(None)
            }
            value => value.map(Some),
        }
    }

    /// The error for a `method` that failed.
    #[cold]
    pub(super) fn failure(&self, method: &str, reason: &str, help: &str) -> Error {
        let help = match self.uses_hardware() && !self.cx.is_float() {
            true => "a host function's `f64` has about 15 digits: ask for fewer, or use `--float`",
            false => help,
        };
        Error::new(ErrorKind::Convergence, format!("{method} did not converge: {reason}"))
            .with_help(help)
    }
}
