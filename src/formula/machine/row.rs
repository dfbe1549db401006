//! Evaluating one row of any formula.

use std::cell::LazyCell;

use super::Machine;
use crate::builtins::Kernel;
use crate::error::Result;
use crate::formula::Runtime;
use crate::formula::op::{Op, Visitor};

impl Machine {
    #[inline]
    pub fn eval(&self, inputs: &[f64], runtime: &dyn Runtime) -> Result<f64> {
        let value = match &self.compact {
            Some(compact) => compact.eval(self, inputs),
            None => self.eval_general(inputs, runtime)?,
        };
        value.map_or_else(|| runtime.run_as_script(inputs), Ok)
    }

    /// `None` if the row bails out.
    #[inline(never)]
    fn eval_general(&self, inputs: &[f64], runtime: &dyn Runtime) -> Result<Option<f64>> {
        let run = |registers: &mut [f64]| self.run(registers, inputs, runtime);
        match self.register_count {
            ..=64 => on_stack::<64, _>(run),
            65..=512 => on_stack::<512, _>(run),
            513..=4096 => on_stack::<4096, _>(run),
            count => run(&mut vec![0.0; count]),
        }
    }

    fn run(
        &self,
        registers: &mut [f64],
        inputs: &[f64],
        runtime: &dyn Runtime,
    ) -> Result<Option<f64>> {
        for (register, position) in self.inputs.iter().enumerate() {
            registers[register] = inputs[*position];
        }
        registers[self.inputs.len()..][..self.presets.len()].copy_from_slice(&self.presets);
        let (run, mut call_was_exact) = (LazyCell::new(|| runtime.start_run()), false);
        for step in &self.steps {
            let operand = |position: usize| registers[step.operands[position] as usize];
            let value = match step.op {
                Op::Call if operand(0) != 0.0 => {
                    let outcome = self.calls[step.index as usize].invoke(registers, &run)?;
                    call_was_exact = matches!(outcome, Some((_, true)));
                    outcome.map(|(value, _)| value)
                }
                Op::CallWasExact => Some(call_was_exact.into()),
                op => op.visit(OneRow { machine: self, index: &step.index, operand }),
            };
            let Some(value) = value else { return Ok(None) };
            registers[step.to as usize] = value;
        }
        Ok(Some(registers[self.result]))
    }
}

/// Kept out of line, so that a small formula does not pay for a large frame.
#[inline(never)]
fn on_stack<const COUNT: usize, T>(run: impl FnOnce(&mut [f64]) -> T) -> T {
    run(&mut [0.0; COUNT])
}

/// Any step but a call. It reads only what its operation needs.
pub(super) struct OneRow<'a, F> {
    pub machine: &'a Machine,
    pub index: &'a u32,
    pub operand: F,
}

impl<F: Fn(usize) -> f64> Visitor for OneRow<'_, F> {
    /// `None` if the row bails out.
    type Output = Option<f64>;

    #[inline(always)]
    fn compute(self, function: impl Fn(f64, f64, f64) -> f64) -> Option<f64> {
        let operand = self.operand;
        Some(function(operand(0), operand(1), operand(2)))
    }

    #[inline(always)]
    fn special(self, op: Op) -> Option<f64> {
        let OneRow { machine, index, operand } = self;
        Some(match op {
            Op::Constant => machine.constants[*index as usize],
            Op::Kernel if operand(2) != 0.0 => match machine.kernels[*index as usize] {
                Kernel::Unary(kernel) => kernel(operand(0)),
                Kernel::Binary(kernel) => kernel(operand(0), operand(1)),
            },
            Op::Bailout if operand(0) != 0.0 => return None,
            _ => 0.0,
        })
    }
}
