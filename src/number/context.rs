//! The settings and the working precision that every operation reads.

use std::cell::Cell;

use crate::limits::Budget;

/// Bits carried beyond the digits shown.
pub(super) const HIDDEN_BITS: usize = 28;

pub(super) const LEAST_PRECISION: usize = 128;

/// Further bits that a function carries through its few roundings.
const GUARD_BITS: usize = 12;

/// How numbers other than integers are held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arithmetic {
    /// Fractions are exact until a denominator passes 1,024 bits, and are rounded from there on.
    #[default]
    Bounded,
    /// Fractions are never rounded.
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

    /// The bits of an inexact real.
    pub fn precision(&self) -> usize {
        match self.arithmetic {
            Arithmetic::Float => LEAST_PRECISION,
            _ => (bits_for_digits(self.digits as usize) + HIDDEN_BITS).max(LEAST_PRECISION),
        }
    }
}

/// `ceil(digits × log2 10)`.
pub(super) fn bits_for_digits(digits: usize) -> usize {
    (digits as u64 * 3_321_928_094_888).div_ceil(1_000_000_000_000) as usize
}

/// What one run's arithmetic needs.
pub(crate) struct Context<'a> {
    pub budget: Budget<'a>,
    pub settings: Settings,
    precision: Cell<usize>,
    /// The fractional `f64`s that the host has handed in, which no raised precision refines.
    pub(super) host_floats: Cell<u64>,
}

impl<'a> Context<'a> {
    pub fn new(settings: Settings, budget: Budget<'a>) -> Context<'a> {
        Context {
            budget,
            settings,
            precision: Cell::new(settings.precision()),
            host_floats: Cell::new(0),
        }
    }

    /// The working precision, in bits.
    #[inline]
    pub fn precision(&self) -> usize {
        self.precision.get()
    }

    /// The precision for the steps inside a function.
    pub fn guarded(&self) -> usize {
        self.precision() + GUARD_BITS
    }

    /// Runs `work` at another working precision.
    pub fn with_precision<T>(&self, bits: usize, work: impl FnOnce() -> T) -> T {
        let outer = self.precision.replace(bits.max(LEAST_PRECISION));
        let result = work();
        self.precision.set(outer);
        result
    }

    #[inline]
    pub fn is_float(&self) -> bool {
        self.settings.arithmetic == Arithmetic::Float
    }
}
