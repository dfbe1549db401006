//! Evaluating one row of a formula of ordinary size that makes no calls.
//!
//! Each step writes the next register, so that the processor knows the address of every store
//! early. The registers belong to the thread, and keep a formula's constants from row to row.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Machine;
use super::row::OneRow;
use crate::formula::op::Op;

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
    pub fn eval(&self, machine: &Machine, inputs: &[f64]) -> Option<f64> {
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
