//! Numeric formulas over `f64` inputs and columns.
//!
//! `expand` runs a resolved script once, on inputs that are not yet known. What is constant it
//! computes; helper functions and loops it writes out; the rest it records in a `graph`, with a
//! choice between values in place of each branch. `machine` turns the graph into straight-line
//! code, and runs that on a row or on a block of rows.
//!
//! Hardware-float arithmetic keeps integers exact, and `numbers` follows that on `f64`s. Where an
//! `f64` cannot, the code doubts the row, which is then run as an ordinary script.

mod call;
mod expand;
mod graph;
mod machine;
mod node;
mod numbers;
mod op;

use std::sync::Arc;

use crate::error::Result;
use crate::ir::Slot;
use crate::limits::{Budget, Limits};
use crate::value::{Code, Run, Value};
pub(crate) use machine::Machine;

/// A few seconds of arithmetic on constants.
const MOST_STEPS: u64 = 10_000_000;

/// What a formula needs from its engine.
pub(crate) trait Runtime {
    fn start_run(&self) -> Run<'_>;

    /// A budget without limits, which notices interrupts from now on.
    fn interrupts(&self) -> Budget<'_>;

    /// Runs one row as an ordinary script.
    fn run_exactly(&self, inputs: &[f64]) -> Result<f64>;
}

/// Compiling computes a formula's constants, and must end even where a run need not.
pub(crate) fn limits_on_compiling(limits: Limits) -> Limits {
    limits.steps(limits.steps.map_or(MOST_STEPS, |steps| steps.min(MOST_STEPS)))
}

/// Compiles `code`, which was resolved with hardware floats. `inputs` has each input's slot.
pub(crate) fn compile(code: &Arc<Code>, inputs: &[Option<Slot>], run: &Run) -> Result<Machine> {
    let (graph, result) = expand::expand(code, inputs, run)?;
    Ok(Machine::new(graph, result))
}

/// A real number as the nearest `f64`, and a boolean as 1 or 0.
pub(crate) fn nearest_float(value: &Value) -> Option<f64> {
    value.as_bool().map(f64::from).or_else(|| value.as_number()?.to_f64())
}
