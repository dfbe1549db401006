//! Evaluating one row.

use std::cell::{Cell, LazyCell};
use std::sync::atomic::{AtomicU64, Ordering};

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
            None => match self.eval_general(inputs, runtime) {
                Ok(value) => value,
                Err(error) => return runtime.failed_row(error),
            },
        };
        value.map_or_else(|| runtime.run_as_script(inputs).or_else(|it| runtime.failed_row(it)), Ok)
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
struct OneRow<'a, F> {
    machine: &'a Machine,
    index: &'a u32,
    operand: F,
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

/// Every `u8` is a valid index, so no bounds check is needed.
const REGISTERS: usize = 256;

struct Registers {
    /// The `id` of the code whose constants they hold.
    owner: Cell<u64>,
    values: [Cell<f64>; REGISTERS],
}

thread_local! {
    static THREAD_REGISTERS: Registers = const {
        Registers { owner: Cell::new(0), values: [const { Cell::new(0.0) }; REGISTERS] }
    };
}

static NEXT_ID: AtomicU64 = AtomicU64::new(1);

/// The steps of a formula of ordinary size that makes no calls.
///
/// Each writes the next register, so that the processor knows the address of every store early.
/// The registers belong to the thread, and keep a formula's constants from row to row.
pub(super) struct CompactCode {
    id: u64,
    steps: Vec<CompactStep>,
    /// The register that the first step writes.
    first: u8,
    result: u8,
}

struct CompactStep {
    op: Op,
    operands: [u8; 3],
    index: u32,
}

impl CompactCode {
    pub fn of(machine: &Machine) -> Option<CompactCode> {
        let first = machine.inputs.len() + machine.presets.len();
        if first + machine.steps.len() >= REGISTERS || !machine.calls.is_empty() {
            return None;
        }
        let mut renamed: Vec<u8> = (0..=u8::MAX).collect();
        let steps = machine.steps.iter().zip(first as u8..).map(|(step, to)| {
            let operands = step.operands.map(|register| renamed[register as usize]);
            renamed[step.to as usize] = to;
            CompactStep { op: step.op, operands, index: step.index }
        });
        Some(CompactCode {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            steps: steps.collect(),
            first: first as u8,
            result: renamed[machine.result],
        })
    }

    /// `None` if the row bails out.
    #[inline(never)]
    fn eval(&self, machine: &Machine, inputs: &[f64]) -> Option<f64> {
        THREAD_REGISTERS.with(|Registers { owner, values }| {
            if owner.get() != self.id {
                owner.set(self.id);
                let registers = values[machine.inputs.len()..].iter();
                registers.zip(&machine.presets).for_each(|(register, value)| register.set(*value));
            }
            for (register, position) in machine.inputs.iter().enumerate() {
                values[register % REGISTERS].set(inputs[*position]);
            }
            for (step, to) in self.steps.iter().zip(self.first..) {
                let operand = |position: usize| values[usize::from(step.operands[position])].get();
                let value = step.op.visit(OneRow { machine, index: &step.index, operand })?;
                values[usize::from(to)].set(value);
            }
            Some(values[usize::from(self.result)].get())
        })
    }
}
