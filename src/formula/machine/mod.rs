//! A formula as straight-line code over registers.

mod columns;
mod layout;
mod row;

use super::call::Call;
use super::op::Op;
use crate::builtins::Kernel;

/// Nearly every formula needs no more registers than this.
const USUAL_REGISTERS: usize = 128;

/// A compiled formula. The inputs that it uses are in its first registers, and then its first
/// constants.
pub(crate) struct Machine {
    steps: Vec<Step>,
    /// Which input each of the first registers holds.
    inputs: Vec<usize>,
    /// What the first registers hold before the inputs are put in: the usual number at least.
    preset: Vec<f64>,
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
