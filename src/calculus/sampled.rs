//! The function that a numerical method works on, and how its values are made accurate.

use std::cell::Cell;

use super::{HARDWARE_BITS, LEAST_HARDWARE_BITS};
use crate::error::{Error, ErrorKind, Limit, Result};
use crate::number::ball::{Ball, Complex, Magnitude, cost, whole_limbs};
use crate::number::real::{Real, SHORT_FORMULA, Working, narrow_bits};
use crate::number::{Context, Num};

/// No method raises the precision beyond this, or beyond 16 times that of the digits setting.
const MOST_BITS: usize = 1 << 20;

/// An answer has this many bits past the digits shown, so that a little of it may cancel later.
const SPARE_BITS: usize = 50;

/// A lower digits setting would save no time.
const LEAST_SHOWN_BITS: usize = 100;

/// What the methods of one run know of each other, since the function of one may call another.
#[derive(Default)]
pub(crate) struct Nesting {
    /// The integrals that have been taken, and whether one is under way.
    pub(super) integrals: Cell<u64>,
    pub(super) is_integrating: Cell<bool>,
    /// The bits that a method wants of any other that its function uses.
    inner_goal: Cell<Option<usize>>,
}

pub(crate) struct SampledFunction<'a> {
    pub(super) name: &'a str,
    pub(super) cx: &'a Context<'a>,
    pub(super) nesting: &'a Nesting,
    /// The bits that an answer should have.
    pub(super) goal: usize,
    /// Whether another method is calling this one.
    pub(super) is_nested: bool,
    call: &'a dyn Fn(Num) -> Result<Num>,
    /// The depth of the deepest number with a fixed uncertainty that the answer depends on.
    depth: Cell<u16>,
    /// The run's counts of these when the method began.
    host_floats: u64,
    integrals: u64,
    underflows: u64,
}

/// What a method asks of one value of the function.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// The precision to try first, and the greatest to try.
    pub bits: usize,
    pub most_bits: usize,
    /// The value will do if this many bits are sure, or if its radius is within the tolerance.
    pub accuracy: usize,
    pub tolerance: Magnitude,
    /// The goal of any method that the function itself uses.
    pub inner_goal: usize,
}

/// A value of the function.
pub(super) struct Sample {
    /// Its radius is the rounding error, which differs from one point to the next.
    pub value: Complex,
    /// The error that no precision removes, as from a stored number that the function captured.
    /// Neighbouring values share it, so that a difference does not magnify it.
    pub bias: Magnitude,
}

impl Demand {
    pub fn new(bits: usize, accuracy: usize, inner_goal: usize) -> Demand {
        Demand { bits, most_bits: 16 * bits, accuracy, tolerance: Magnitude::ZERO, inner_goal }
    }

    /// A value that cancels is tried at twice the precision, and no higher.
    pub fn with_one_retry(self) -> Demand {
        Demand { most_bits: self.bits + 1, ..self }
    }

    #[inline]
    fn is_met(&self, y: &Complex) -> bool {
        let radius = y.radius();
        radius <= self.tolerance || radius.exponent() < y.exponent() - self.accuracy as i64
    }
}

impl<'a> SampledFunction<'a> {
    pub fn new(
        name: &'a str,
        call: &'a dyn Fn(Num) -> Result<Num>,
        cx: &'a Context<'a>,
        nesting: &'a Nesting,
    ) -> SampledFunction<'a> {
        let goal = match nesting.inner_goal.get() {
            _ if cx.is_float() => HARDWARE_BITS,
            Some(goal) => goal,
            None => cx.settings.shown_bits().max(LEAST_SHOWN_BITS) + SPARE_BITS,
        };
        SampledFunction {
            name,
            cx,
            nesting,
            goal,
            is_nested: nesting.inner_goal.get().is_some(),
            call,
            depth: Cell::new(0),
            host_floats: cx.host_floats.get(),
            integrals: nesting.integrals.get(),
            underflows: cx.underflows.get(),
        }
    }

    /// The bits that do when the goal is out of reach.
    pub(super) fn least_bits(&self) -> i64 {
        let shown = self.cx.settings.shown_bits();
        (if self.cx.is_float() { LEAST_HARDWARE_BITS } else { shown + 6 }) as i64
    }

    /// Whether any of its values so far came by way of an `f64`.
    pub(super) fn uses_hardware(&self) -> bool {
        self.cx.is_float() || self.cx.host_floats.get() != self.host_floats
    }

    /// Whether it has taken an integral, which makes each of its values costly.
    pub(super) fn integrates(&self) -> bool {
        self.nesting.integrals.get() != self.integrals
    }

    /// Whether a number in it has been too small to hold.
    pub(super) fn has_underflowed(&self) -> bool {
        self.cx.underflows.get() != self.underflows
    }

    /// Notes that the answer depends on `x`.
    fn depend_on(&self, x: &Real) {
        if !x.is_refinable() {
            self.depth.update(|depth| depth.max(x.depth().saturating_add(1)));
        }
    }

    /// Whether it rests on a long calculation, over which a fixed uncertainty may have grown.
    pub(super) fn is_long(&self) -> bool {
        self.depth.get() > SHORT_FORMULA
    }

    /// How far below the terms around it a fixed uncertainty must be for a tie.
    pub(super) fn narrow_bits(&self) -> i64 {
        narrow_bits(
            self.depth.get(),
            &Working::showing(self.cx.settings.shown_bits(), &self.cx.budget),
        )
    }

    /// An answer, each of whose parts is made by `part`.
    pub(super) fn answer(&self, value: &Complex, part: fn(Ball, u16) -> Real) -> Num {
        let part = |ball: &Ball| Num::Real(part(ball.clone(), self.depth.get()));
        Num::complex(part(&value.re), if value.is_real() { Num::Int(0) } else { part(&value.im) })
    }

    /// An answer in which a part that cannot be told from zero is zero.
    pub(super) fn confirmed(&self, value: &Complex) -> Num {
        let tied = |part: &Ball| if part.may_hold_zero() { Ball::int(0, 0) } else { part.clone() };
        self.answer(&value.map(tied), Real::wide)
    }

    /// Refuses a precision that no answer is worth, and pays for a few products at any other.
    #[inline]
    pub(super) fn afford(&self, bits: usize) -> Result<()> {
        if bits > MOST_BITS && bits > 16 * self.cx.settings.shown_bits() {
            let message = format!("the work on `{}` did not converge", self.name);
            return Err(Error::new(ErrorKind::Convergence, message)
                .with_help(format!("it would take numbers of {bits} bits")));
        }
        self.cx.budget.charge(100 + 4 * cost::product(bits))
    }

    /// The midpoint of `x` as an argument. It is inexact, since exact ones can grow.
    #[inline]
    pub(super) fn point(&self, x: &Ball) -> Num {
        if self.cx.is_float() { Num::Float(x.to_f64()) } else { Num::Real(Real::point(x)) }
    }

    pub(super) fn complex_point(&self, z: &Complex) -> Num {
        Num::complex(self.point(&z.re), self.point(&z.im))
    }

    /// The ball of a bound or a point, with about `bits` sure unless its uncertainty is fixed.
    pub(super) fn enclose(&self, x: &Real, bits: usize) -> Result<Ball> {
        self.depend_on(x);
        for extra in [0, 64, 512, 4096] {
            if x.ball().accuracy() >= bits as i64 - 8 || extra > 64 && !x.is_refinable() {
                break;
            }
            self.afford(bits)?;
            self.refine(x, bits + extra)?;
        }
        let ball = x.ball();
        Ok(ball.with_precision(if ball.is_point() { bits.max(ball.precision()) } else { bits }))
    }

    /// [`enclose`](SampledFunction::enclose), for any finite number.
    pub(super) fn enclose_number(&self, x: &Num, bits: usize) -> Result<Complex> {
        let part = |x: &Num| self.enclose(&x.to_real(&self.cx.working())?, bits);
        Ok(Complex { re: part(x.parts().0)?, im: part(x.parts().1)? })
    }

    fn refine(&self, x: &Real, bits: usize) -> Result<()> {
        match x.refine(bits, &self.cx.working(), &self.cx.budget) {
            // Recipes have an allowance of their own. Past it, a ball stays as wide as it is.
            Err(error) if error.kind() == ErrorKind::Limit(Limit::Memory) => Ok(()),
            other => other.map(drop),
        }
    }

    /// Does `work` at a working precision of `bits`.
    #[inline]
    pub(super) fn working_at<T>(&self, bits: usize, work: impl FnOnce() -> T) -> T {
        self.cx.showing(whole_limbs(bits) - Working::SPARE_BITS, work)
    }

    /// Its value, as accurate as is demanded if any precision makes it so.
    #[inline]
    pub(super) fn at(&self, x: &Num, demand: &Demand) -> Result<Sample> {
        let value = self.evaluate(x, demand, demand.bits)?;
        if demand.is_met(&value) {
            return Ok(Sample { value, bias: Magnitude::ZERO });
        }
        self.narrow(x, demand, value)
    }

    #[cold]
    fn narrow(&self, x: &Num, demand: &Demand, mut value: Complex) -> Result<Sample> {
        let mut bits = whole_limbs(demand.bits);
        let most_bits = demand.most_bits.min(if self.integrates() { 3 * bits } else { MOST_BITS });
        loop {
            bits = 2 * bits + 64;
            let coarse = std::mem::replace(&mut value, self.evaluate(x, demand, bits)?);
            let (bias, is_last) = (value.radius(), bits >= most_bits);
            if demand.is_met(&value) {
                return Ok(Sample { value, bias: Magnitude::ZERO });
            }
            if bias >= coarse.radius().scaled(-8) && (is_last || !bias.is_infinite()) {
                let rounding = (&value - &coarse).midpoint().upper_bound();
                return Ok(Sample { value: value.midpoint().widened(rounding), bias });
            }
            if is_last {
                return Ok(Sample { value, bias: Magnitude::ZERO });
            }
        }
    }

    /// One call. Past the first precision, what the function captured is refined too.
    fn evaluate(&self, x: &Num, demand: &Demand, bits: usize) -> Result<Complex> {
        self.afford(bits)?;
        let (cx, raise) = (self.cx, bits - demand.bits);
        let outer = self.nesting.inner_goal.replace(Some(demand.inner_goal + raise));
        let value = self.working_at(bits, || {
            let y = (self.call)(x.clone()).or_else(|error| self.past_overflow(x, error))?;
            if !y.is_finite() {
                let (name, x, y) = (self.name, x.brief(), y.brief());
                let message = format!("`{name}({x})` is {y}, where a finite number is needed");
                return Err(Error::new(ErrorKind::Domain, message));
            }
            let part = |y: &Num| -> Result<Ball> {
                let y = y.to_real(&cx.working())?;
                self.depend_on(&y);
                if raise > 0 && y.ball().accuracy() < demand.accuracy as i64 {
                    self.refine(&y, bits + 64)?;
                }
                Ok(y.ball().with_precision(bits))
            };
            Ok(match &y {
                Num::Complex(z) => Complex { re: part(&z.0)?, im: part(&z.1)? },
                real => part(real)?.into(),
            })
        });
        self.nesting.inner_goal.set(outer);
        value
    }

    /// The value of a function that failed, if a step overflowed on the way to a finite result, as
    /// in `1 / (exp(x) + 1)`.
    #[cold]
    fn past_overflow(&self, x: &Num, error: Error) -> Result<Num> {
        if error.kind() != ErrorKind::Overflow {
            return Err(error);
        }
        match self.cx.saturating(|| (self.call)(x.clone())) {
            Ok(y) if y.is_finite() => Ok(y),
            Err(other) if !is_lack_of_value(&other) => Err(other),
            _ => Err(error),
        }
    }

    /// `None` at a point where it has no value.
    pub(super) fn try_at(&self, x: &Num, demand: &Demand) -> Result<Option<Sample>> {
        if !x.is_finite() {
            return Ok(None);
        }
        match self.at(x, demand) {
            Err(error) if is_lack_of_value(&error) => Ok(None),
            sample => sample.map(Some),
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

/// Whether the error says only that the function has no value at some point.
pub(super) fn is_lack_of_value(error: &Error) -> bool {
    use ErrorKind::{DivisionByZero, Domain, Overflow, Precision};
    matches!(error.kind(), Domain | DivisionByZero | Overflow | Precision)
}
