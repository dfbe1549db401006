//! A formula as straight-line code over registers.
//!
//! Start with `layout.rs`, which builds a [`Machine`] from a graph. `row.rs` runs it on one row,
//! `compact.rs` does that faster for small formulas, and `columns.rs` runs it on many rows.

mod columns;
mod compact;
mod layout;
mod row;

use super::call::Call;
use super::op::Op;
use crate::builtins::Kernel;
use compact::CompactCode;

/// A compiled formula. Its first registers hold the inputs that it uses, and the next ones its
/// preset constants. No step writes to either.
pub(crate) struct Machine {
    steps: Vec<Step>,
    /// The same steps in compact form, if the formula is small and makes no calls.
    compact: Option<CompactCode>,
    /// Which input each of the first registers holds.
    inputs: Vec<usize>,
    presets: Vec<f64>,
    register_count: usize,
    result: usize,
    constants: Vec<f64>,
    kernels: Vec<Kernel>,
    calls: Vec<Call>,
}

#[derive(Clone, Copy)]
struct Step {
    op: Op,
    /// The register for its result, which is none of its operands'.
    to: u32,
    operands: [u32; 3],
    /// Which constant, kernel or call.
    index: u32,
}
