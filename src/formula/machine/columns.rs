//! Evaluating many rows: each step runs over a block of them, in vector instructions.

use multiversion::multiversion;

use super::{Machine, Step};
use crate::builtins::Kernel;
use crate::error::Result;
use crate::formula::Runtime;
use crate::formula::op::{Op, Visitor};
use crate::limits::Budget;

/// Rows in a block. The registers of an ordinary formula then fit the fastest cache.
const ROWS: usize = 128;

/// Fewer rows than this do not pay for setting up a block.
const FEWEST_ROWS: usize = 8;

/// Blocks for more registers than this would fit no cache.
const MOST_REGISTERS: usize = 4096;

/// One register's values for a block of rows.
#[derive(Clone)]
#[repr(align(64))]
struct Block([f64; ROWS]);

impl Machine {
    /// Every column is as long as `out`.
    pub fn eval_columns(
        &self,
        columns: &[&[f64]],
        out: &mut [f64],
        runtime: &dyn Runtime,
    ) -> Result<()> {
        let interrupts = runtime.interrupts();
        let mut inputs = vec![0.0; columns.len()];
        let mut eval_row = |row: usize| {
            inputs.iter_mut().zip(columns).for_each(|(input, column)| *input = column[row]);
            interrupts.poll_now()?;
            self.eval(&inputs, runtime)
        };
        // Calls are made in the order of the rows, as a host function may notice.
        if !self.calls.is_empty() || out.len() < FEWEST_ROWS || self.register_count > MOST_REGISTERS
        {
            return (0..out.len()).try_for_each(|row| eval_row(row).map(|value| out[row] = value));
        }
        self.eval_blocks(columns, out, &interrupts, eval_row)
    }

    fn eval_blocks(
        &self,
        columns: &[&[f64]],
        out: &mut [f64],
        interrupts: &Budget,
        mut eval_row: impl FnMut(usize) -> Result<f64>,
    ) -> Result<()> {
        let preset = |register| self.preset.get(register).copied().unwrap_or_default();
        let mut registers: Vec<Block> =
            (0..self.register_count).map(|register| Block([preset(register); ROWS])).collect();
        for (first, out) in (0..).step_by(ROWS).zip(out.chunks_mut(ROWS)) {
            interrupts.poll_now()?;
            let doubts = run_block(self, &mut registers, columns, first, out);
            for (row, out) in out.iter_mut().enumerate().take_while(|_| doubts != 0) {
                if doubts >> row & 1 == 1 {
                    *out = eval_row(first + row)?;
                }
            }
        }
        Ok(())
    }
}

/// Fills `out` for the rows from `first` on, and gives a bit for each row that is in doubt.
#[multiversion(targets(
    "x86_64+avx512f+avx512dq+avx512vl+avx512bw",
    "x86_64+avx+avx2",
    "x86_64+sse4.1",
))]
fn run_block(
    machine: &Machine,
    registers: &mut [Block],
    columns: &[&[f64]],
    first: usize,
    out: &mut [f64],
) -> u128 {
    let rows = out.len();
    for (register, position) in registers.iter_mut().zip(&machine.inputs) {
        copy(&mut register.0[..rows], &columns[*position][first..][..rows]);
    }
    let mut doubts = 0;
    for step in &machine.steps {
        let (before, rest) = registers.split_at_mut(step.to as usize);
        let Some((to, after)) = rest.split_first_mut() else { continue };
        let operand = |position: usize| {
            let register = step.operands[position] as usize;
            &before.get(register).unwrap_or_else(|| &after[register - before.len() - 1]).0
        };
        if step.op == Op::Constant {
            to.0 = [machine.constants[step.index as usize]; ROWS];
            continue;
        }
        let operands = [operand(0), operand(1), operand(2)];
        doubts |= step.op.visit(ManyRows { machine, step, rows, to: &mut to.0, operands });
    }
    copy(out, &registers[machine.result].0[..rows]);
    doubts
}

#[inline(always)]
fn copy(to: &mut [f64], from: &[f64]) {
    to.copy_from_slice(from);
}

struct ManyRows<'a> {
    machine: &'a Machine,
    step: &'a Step,
    /// How many rows of the block are real.
    rows: usize,
    to: &'a mut [f64; ROWS],
    operands: [&'a [f64; ROWS]; 3],
}

impl Visitor for ManyRows<'_> {
    /// A bit for each row that is in doubt.
    type Output = u128;

    #[inline(always)]
    fn compute(self, function: impl Fn(f64, f64, f64) -> f64) -> u128 {
        let [a, b, c] = self.operands;
        each_row(self.to, a, b, c, function);
        0
    }

    #[inline(always)]
    fn special(self, op: Op) -> u128 {
        let ManyRows { machine, step, rows, to, operands: [a, b, c] } = self;
        match op {
            Op::Kernel => {
                call_kernel(machine.kernels[step.index as usize], &mut to[..rows], a, b, c)
            }
            Op::Doubt if a.iter().fold(0, |any, truth| any | truth.to_bits()) != 0 => {
                return (0..rows).fold(0, |bits, row| bits | u128::from(a[row] != 0.0) << row);
            }
            _ => {}
        }
        0
    }
}

/// As parameters, the blocks are known not to overlap.
#[inline(always)]
fn each_row(
    to: &mut [f64; ROWS],
    a: &[f64; ROWS],
    b: &[f64; ROWS],
    c: &[f64; ROWS],
    function: impl Fn(f64, f64, f64) -> f64,
) {
    for row in 0..ROWS {
        to[row] = function(a[row], b[row], c[row]);
    }
}

#[inline(never)]
fn call_kernel(kernel: Kernel, to: &mut [f64], a: &[f64], b: &[f64], needed: &[f64]) {
    let rows = to.iter_mut().zip(a).zip(b).zip(needed).filter(|(_, needed)| **needed != 0.0);
    match kernel {
        Kernel::Unary(kernel) => rows.for_each(|(((to, a), _), _)| *to = kernel(*a)),
        Kernel::Binary(kernel) => rows.for_each(|(((to, a), b), _)| *to = kernel(*a, *b)),
    }
}
