//! Evaluating one row, with the registers on the stack.

use std::cell::OnceCell;

use super::{Machine, Step, USUAL_REGISTERS};
use crate::builtins::Kernel;
use crate::error::{Error, Result};
use crate::formula::Runtime;
use crate::formula::op::{Op, Visitor};
use crate::value::Run;

/// Why a row ends before its last step.
enum Stop {
    Doubt,
    Error(Error),
}

/// What the calls of one row share.
struct Calls<'a> {
    runtime: &'a dyn Runtime,
    run: OnceCell<Run<'a>>,
    gave_exact: bool,
}

impl Machine {
    pub fn eval(&self, inputs: &[f64], runtime: &dyn Runtime) -> Result<f64> {
        let outcome = match self.register_count {
            _ if !self.calls.is_empty() => self.with_calls(inputs, runtime),
            ..=16 => self.with_registers::<16>(inputs),
            ..=32 => self.with_registers::<32>(inputs),
            ..=USUAL_REGISTERS => self.with_registers::<USUAL_REGISTERS>(inputs),
            _ => self.with_calls(inputs, runtime),
        };
        outcome.or_else(|stop| match stop {
            Stop::Doubt => runtime.run_exactly(inputs),
            Stop::Error(error) => Err(error),
        })
    }

    /// The usual case. A fixed count needs neither a loop to set up nor checks of bounds.
    #[inline(always)]
    fn with_registers<const COUNT: usize>(&self, inputs: &[f64]) -> Result<f64, Stop> {
        let mut registers = [0.0; COUNT];
        registers.copy_from_slice(&self.preset[..COUNT]);
        self.run(&mut registers, inputs, None)
    }

    /// Any case at all.
    #[inline(never)]
    fn with_calls(&self, inputs: &[f64], runtime: &dyn Runtime) -> Result<f64, Stop> {
        let mut calls = Calls { runtime, run: OnceCell::new(), gave_exact: false };
        let mut run = |registers: &mut [f64]| {
            let count = registers.len().min(self.preset.len());
            registers[..count].copy_from_slice(&self.preset[..count]);
            self.run(registers, inputs, Some(&mut calls))
        };
        match self.register_count {
            ..=32 => on_stack::<32>(&mut run),
            ..=512 => on_stack::<512>(&mut run),
            ..=4096 => on_stack::<4096>(&mut run),
            count => run(&mut vec![0.0; count.next_power_of_two()]),
        }
    }

    /// The number of `registers` is a power of two.
    #[inline(always)]
    fn run(
        &self,
        registers: &mut [f64],
        inputs: &[f64],
        mut calls: Option<&mut Calls>,
    ) -> Result<f64, Stop> {
        let mask = registers.len() - 1;
        for (register, position) in self.inputs.iter().enumerate() {
            registers[register & mask] = inputs[*position];
        }
        for step in &self.steps {
            let calls = calls.as_deref_mut();
            step.op.visit(OneRow { machine: self, step, registers, calls })?;
        }
        Ok(registers[self.result & mask])
    }
}

#[inline(never)]
fn on_stack<const COUNT: usize>(
    run: &mut dyn FnMut(&mut [f64]) -> Result<f64, Stop>,
) -> Result<f64, Stop> {
    run(&mut [0.0; COUNT])
}

struct OneRow<'a, 'r> {
    machine: &'a Machine,
    step: &'a Step,
    registers: &'a mut [f64],
    calls: Option<&'a mut Calls<'r>>,
}

impl OneRow<'_, '_> {
    #[inline(always)]
    fn operand(&self, position: usize) -> f64 {
        self.registers[self.step.operands[position] as usize & (self.registers.len() - 1)]
    }

    #[inline(always)]
    fn give(self, value: f64) -> Result<(), Stop> {
        self.registers[self.step.to as usize & (self.registers.len() - 1)] = value;
        Ok(())
    }
}

impl Visitor for OneRow<'_, '_> {
    type Output = Result<(), Stop>;

    #[inline(always)]
    fn compute(self, function: impl Fn(f64, f64, f64) -> f64) -> Self::Output {
        let value = function(self.operand(0), self.operand(1), self.operand(2));
        self.give(value)
    }

    #[inline(always)]
    fn special(mut self, op: Op) -> Self::Output {
        let (a, b, c) = (self.operand(0), self.operand(1), self.operand(2));
        let (machine, index) = (self.machine, self.step.index as usize);
        let value = match (op, &mut self.calls) {
            (Op::Constant, _) => machine.constants[index],
            (Op::Kernel, _) if c != 0.0 => match machine.kernels[index] {
                Kernel::Unary(kernel) => kernel(a),
                Kernel::Binary(kernel) => kernel(a, b),
            },
            (Op::Doubt, _) if a != 0.0 => return Err(Stop::Doubt),
            (Op::Call, Some(calls)) if a != 0.0 => {
                let run = calls.run.get_or_init(|| calls.runtime.start_run());
                let outcome = machine.calls[index].make(self.registers, run);
                let (value, is_exact) = outcome.map_err(Stop::Error)?.ok_or(Stop::Doubt)?;
                calls.gave_exact = is_exact;
                value
            }
            (Op::GaveExact, Some(calls)) => calls.gave_exact.into(),
            _ => 0.0,
        };
        self.give(value)
    }
}
