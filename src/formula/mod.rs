//! The back end behind `Formula`, which evaluates a script on rows of `f64` inputs.
//!
//! Start with `compile` below. It has two stages:
//!
//! - `expand/` partially evaluates the script. It computes constants, inlines functions, unrolls
//!   loops and turns branches into selects. What is left is a `graph.rs` of the operations in
//!   `op.rs`.
//! - `machine/` turns the graph into straight-line code, and runs that on one row or on a block of
//!   rows.
//!
//! With hardware floats, a script's integers stay exact, and `numbers/` imitates that with `f64`s.
//! A row for which it cannot *bails out*: it is run again as an ordinary script. `call.rs` calls
//! host functions, and builtins that have no `f64` version.

mod call;
mod expand;
mod graph;
mod machine;
mod numbers;
mod op;

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::ir::Slot;
use crate::limits::{Budget, Limits};
use crate::value::{Code, Run, Value};
pub(crate) use machine::Machine;

/// The step limit for computing constants, which allows a few seconds of arithmetic.
const MAX_STEPS: u64 = 10_000_000;

/// What a formula needs from its engine.
pub(crate) trait Runtime {
    fn start_run(&self) -> Run<'_>;

    /// A budget without limits, which notices interrupts from now on.
    fn interrupts(&self) -> Budget<'_>;

    /// Runs one row as an ordinary script.
    fn run_as_script(&self, inputs: &[f64]) -> Result<f64>;

    /// What a row gives that has failed.
    fn failed_row(&self, error: Error) -> Result<f64>;
}

/// Compiling computes the formula's constants, so it has a step limit even if the engine has none.
pub(crate) fn compile_limits(limits: Limits) -> Limits {
    limits.steps(limits.steps.map_or(MAX_STEPS, |steps| steps.min(MAX_STEPS)))
}

/// Code that was resolved with hardware floats, and the slots that a [`Library`] is to fill.
pub(crate) struct TopLevel<'a> {
    pub code: &'a Arc<Code>,
    pub needs: &'a [(Slot, usize)],
}

/// Gives the definition at a place and the slot of its value, or `None` for a host's list or map.
pub(crate) type Library<'a> = dyn Fn(usize) -> Option<(TopLevel<'a>, Slot)> + 'a;

/// `inputs` has each input's slot.
pub(crate) fn compile<'a>(
    script: TopLevel,
    inputs: &[Option<Slot>],
    library: &'a Library<'a>,
    run: &'a Run<'a>,
) -> Result<Machine> {
    let (graph, result) = expand::expand(script, inputs, library, run)?;
    Ok(Machine::new(graph, result))
}

/// A real number as the nearest `f64`, and a boolean as 1 or 0.
pub(crate) fn nearest_float(value: &Value) -> Option<f64> {
    value.as_bool().map(f64::from).or_else(|| value.as_number()?.to_f64())
}
