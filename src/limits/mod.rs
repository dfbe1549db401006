//! The limits on a run, and the counters that enforce them.
//!
//! Start with [`Limits`], which the host sets, and then `budget.rs`, which counts a run's steps and
//! checks its clock and `interrupt.rs`. A budget also carries the run's `warnings.rs`, and its
//! separate allowance for proving digits (`proofs.rs`). `stack.rs` guards recursion. `memory/`
//! counts what values hold, and `value::heap` enforces the limit on that.

mod budget;
mod interrupt;
pub(crate) mod memory;
mod proofs;
pub(crate) mod stack;
mod warnings;

use std::time::Duration;

pub use crate::error::Limit;
use crate::error::{Error, ErrorKind};
pub(crate) use budget::Budget;
pub use interrupt::InterruptHandle;
pub(crate) use warnings::WarningPolicy;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

/// Spans hold 32-bit offsets.
const LONGEST_SOURCE: usize = u32::MAX as usize;

/// Larger than any real memory, but small enough that arithmetic on sizes cannot overflow.
const LARGEST_INTEGER_BITS: u64 = 1 << 44;

/// What one run may use up. Reaching a limit is an error of the kind [`ErrorKind::Limit`].
///
/// ```
/// use calcscript::{Engine, ErrorKind, Limit, Limits};
///
/// let engine = Engine::builder().limits(Limits::default().call_depth(64)).build();
/// let error = engine.eval("f(n) = 1 + f(n); f(0)").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit(Limit::CallDepth));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) source_bytes: usize,
    pub(crate) nesting: usize,
    pub(crate) call_depth: usize,
    pub(crate) integer_bits: u64,
    pub(crate) memory_bytes: usize,
    pub(crate) printed_bytes: usize,
    pub(crate) output_bytes: Option<usize>,
    pub(crate) steps: Option<u64>,
    pub(crate) time: Option<Duration>,
}

impl Default for Limits {
    /// Limits for one's own scripts: they stop a runaway before it takes the machine down.
    fn default() -> Limits {
        Limits {
            source_bytes: 8 * MIB,
            nesting: 1_000,
            call_depth: 100_000,
            integer_bits: 1 << 25,
            memory_bytes: 2048 * MIB,
            printed_bytes: 64 * MIB,
            output_bytes: None,
            steps: None,
            time: None,
        }
    }
}

impl Limits {
    /// Limits for scripts that strangers typed: about a second and 64 MiB of values.
    pub fn untrusted() -> Limits {
        Limits {
            source_bytes: 64 * KIB,
            nesting: 200,
            call_depth: 1_000,
            integer_bits: 1 << 18,
            memory_bytes: 64 * MIB,
            printed_bytes: MIB,
            output_bytes: Some(MIB),
            steps: Some(10_000_000),
            time: Some(Duration::from_secs(1)),
        }
    }

    /// Sets the longest source, up to 4 GiB.
    #[must_use]
    pub fn source_bytes(self, bytes: usize) -> Limits {
        Limits { source_bytes: bytes.min(LONGEST_SOURCE), ..self }
    }

    /// Sets the deepest nesting in the source. A flat chain such as `1 + 2 + 3` is not nesting.
    #[must_use]
    pub fn nesting(self, nesting: usize) -> Limits {
        Limits { nesting, ..self }
    }

    /// Sets how many calls may be in progress at once.
    #[must_use]
    pub fn call_depth(self, call_depth: usize) -> Limits {
        Limits { call_depth, ..self }
    }

    /// Sets the size of the largest exact integer. Integers of 64 bits are always allowed.
    #[must_use]
    pub fn integer_bits(self, bits: u64) -> Limits {
        Limits { integer_bits: bits.clamp(64, LARGEST_INTEGER_BITS), ..self }
    }

    /// Sets the most memory held in values and calls, as estimated.
    #[must_use]
    pub fn memory_bytes(self, memory_bytes: usize) -> Limits {
        Limits { memory_bytes, ..self }
    }

    /// What [`memory_bytes`](Limits::memory_bytes) is set to, for a host that would refuse data
    /// before it has read it all.
    pub fn most_memory_bytes(&self) -> usize {
        self.memory_bytes
    }

    /// Sets the longest printed form of one value.
    #[must_use]
    pub fn printed_bytes(self, printed_bytes: usize) -> Limits {
        Limits { printed_bytes, ..self }
    }

    /// Sets the most that one run may `print`, or lifts that limit with `None`.
    #[must_use]
    pub fn output_bytes(self, bytes: impl Into<Option<usize>>) -> Limits {
        Limits { output_bytes: bytes.into(), ..self }
    }

    /// Sets the most steps, or lifts that limit with `None`. A step is one call or one round of a
    /// loop; long arithmetic is charged by its size.
    #[must_use]
    pub fn steps(self, steps: impl Into<Option<u64>>) -> Limits {
        Limits { steps: steps.into(), ..self }
    }

    /// Sets the longest time, or lifts that limit with `None`.
    #[must_use]
    pub fn time(self, time: impl Into<Option<Duration>>) -> Limits {
        Limits { time: time.into(), ..self }
    }

    /// The limits on printing one value after a run. It takes no steps, and is part of the output.
    pub(crate) fn for_printing(self) -> Limits {
        let printed_bytes = self.printed_bytes.min(self.output_bytes.unwrap_or(usize::MAX));
        Limits { printed_bytes, steps: None, ..self }
    }

    /// The error for reaching `limit`.
    #[cold]
    pub(crate) fn exceeded(&self, limit: Limit) -> Error {
        let (name, amount, help) = match limit {
            Limit::Source => (
                "source",
                size(self.source_bytes),
                "split the script, or compute its data in a loop",
            ),
            Limit::Nesting => (
                "nesting",
                format!("{} levels", self.nesting),
                "give the inner parts names of their own",
            ),
            Limit::CallDepth => (
                "call depth",
                format!("{} calls", self.call_depth),
                "check that the recursion has a case that ends it, or use a loop",
            ),
            Limit::IntegerBits => (
                "integer size",
                format!("{} bits", self.integer_bits),
                "for the leading digits alone, make an operand inexact with `approx`",
            ),
            Limit::Memory => {
                ("memory", size(self.memory_bytes), "keep fewer or smaller values at a time")
            }
            Limit::Output => (
                "output",
                size(self.for_printing().printed_bytes),
                "print less, such as a `slice` of a long list",
            ),
            Limit::Steps => (
                "step",
                format!("{} steps", self.steps.unwrap_or(u64::MAX)),
                "check that every loop ends; arithmetic on long numbers counts by its size",
            ),
            Limit::Time => (
                "time",
                format!("{:?}", self.time.unwrap_or(Duration::MAX)),
                "check that every loop ends; work that could not finish in time is not started",
            ),
        };
        Error::new(ErrorKind::Limit(limit), format!("over the {name} limit of {amount}"))
            .with_help(help)
    }
}

fn size(bytes: usize) -> String {
    let units = [(1 << 30, "GiB"), (MIB, "MiB"), (KIB, "KiB")];
    match units.into_iter().find(|(unit, _)| bytes >= *unit && bytes.is_multiple_of(*unit)) {
        Some((unit, name)) => format!("{} {name}", bytes / unit),
        None => format!("{bytes} bytes"),
    }
}
