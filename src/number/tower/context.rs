//! The settings and the working precision that every operation reads.

use std::cell::Cell;

use crate::limits::Budget;
use crate::number::real::Working;

/// How numbers other than integers are held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arithmetic {
    /// Fractions are exact until a denominator passes 1,024 bits. From there on they are inexact
    /// reals, whose digits are still proved.
    #[default]
    Bounded,
    /// Fractions stay exact at any length.
    Exact,
    /// Whatever would be a fraction or an inexact real is an `f64`, by IEEE 754.
    Float,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub digits: u32,
    pub arithmetic: Arithmetic,
    pub degrees: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { digits: 30, arithmetic: Arithmetic::Bounded, degrees: false }
    }
}

impl Settings {
    pub const MOST_DIGITS: u32 = 100_000;

    /// The bits of the digits shown.
    pub fn shown_bits(&self) -> usize {
        match self.arithmetic {
            Arithmetic::Float => 64,
            _ => bits_for_digits(self.digits as usize),
        }
    }
}

/// `ceil(digits × log2 10)`.
pub(in crate::number) fn bits_for_digits(digits: usize) -> usize {
    (digits as u64 * 3_321_928_094_888).div_ceil(1_000_000_000_000) as usize
}

/// What one run's arithmetic needs.
pub(crate) struct Context<'a> {
    pub budget: Budget<'a>,
    pub settings: Settings,
    /// The bits that results must have: those of the digits shown, unless a method wants more.
    shown_bits: Cell<usize>,
    /// The fractional `f64`s that the host has handed in, which no raised precision refines.
    pub host_floats: Cell<u64>,
    /// The results that were too small to hold, and became zero.
    pub underflows: Cell<u64>,
    /// Whether a result that is too large to hold becomes an infinity.
    pub(in crate::number) saturates: Cell<bool>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub fn new(settings: Settings, budget: Budget<'a>) -> Context<'a> {
        Context {
            budget,
            settings,
            shown_bits: Cell::new(settings.shown_bits()),
            host_floats: Cell::new(0),
            underflows: Cell::new(0),
            saturates: Cell::new(false),
        }
    }

    #[inline(always)]
    pub fn working(&self) -> Working<'_> {
        Working::showing(self.shown_bits.get(), &self.budget)
    }

    /// Runs `work` as if this many bits were shown. The working precision and the ties follow.
    pub fn showing<T>(&self, bits: usize, work: impl FnOnce() -> T) -> T {
        let outer = self.shown_bits.replace(bits);
        let result = work();
        self.shown_bits.set(outer);
        result
    }

    /// Runs `work` with [saturation](super::saturation) in place of overflow.
    pub fn saturating<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = self.saturates.replace(true);
        let result = work();
        self.saturates.set(outer);
        result
    }

    #[inline]
    pub fn is_float(&self) -> bool {
        self.settings.arithmetic == Arithmetic::Float
    }
}
