//! Evaluating many rows: each step runs over a block of them, in vector instructions.

use multiversion::multiversion;

use super::{Machine, Step};
use crate::builtins::Kernel;
use crate::error::Result;
use crate::formula::Runtime;
use crate::formula::op::{Op, Visitor};

/// Rows in a block. More would make each step cheaper to start, but would read the columns in
/// bursts, which the processor fetches ahead less well.
const ROWS: usize = 64;

/// With fewer rows than this, it is faster to evaluate them one by one.
const MIN_ROWS: usize = 8;

/// Blocks for more registers than this would fit no cache.
const MAX_REGISTERS: usize = 4096;

type Block = [f64; ROWS];

/// A bit for each row of a block that bailed out.
type BailoutMask = u64;

#[derive(Clone)]
#[repr(align(64))]
struct Register(Block);

impl Machine {
    /// Every column is as long as `out`.
    pub fn eval_columns(
        &self,
        columns: &[&[f64]],
        out: &mut [f64],
        runtime: &dyn Runtime,
    ) -> Result<()> {
        let interrupts = runtime.interrupts();
        let mut inputs = Vec::new();
        let mut eval_row = |row: usize| {
            inputs.clear();
            inputs.extend(columns.iter().map(|column| column[row]));
            interrupts.poll_now()?;
            self.eval(&inputs, runtime)
        };
        // Calls are made in the order of the rows, as a host function may notice.
        if !self.calls.is_empty() || out.len() < MIN_ROWS || self.register_count > MAX_REGISTERS {
            return (0..out.len()).try_for_each(|row| eval_row(row).map(|value| out[row] = value));
        }

        let mut registers: Vec<_> = self.presets.iter().map(|x| Register([*x; ROWS])).collect();
        registers.resize(self.register_count - self.inputs.len(), Register([0.0; ROWS]));
        let used: Vec<_> = self.inputs.iter().map(|at| columns[*at].as_chunks::<ROWS>()).collect();
        let (whole_out, rest_out) = out.as_chunks_mut::<ROWS>();
        let mut rerun_bailouts = |mut bailouts: BailoutMask, block: usize, out: &mut [f64]| {
            while let Some(out) = out.get_mut(bailouts.trailing_zeros() as usize) {
                *out = eval_row(block * ROWS + bailouts.trailing_zeros() as usize)?;
                bailouts &= bailouts - 1;
            }
            interrupts.poll_now()
        };

        let whole: Vec<&[Block]> = used.iter().map(|(whole, _)| *whole).collect();
        for (block, out) in whole_out.iter_mut().enumerate() {
            rerun_bailouts(run_block(self, &mut registers, &whole, block, out), block, out)?;
        }
        let rows = rest_out.len();
        if rows > 0 {
            // Pad the block with copies of the last row.
            let padded = |rest: &[f64]| [std::array::from_fn(|row| rest[row.min(rows - 1)])];
            let rest: Vec<[Block; 1]> = used.iter().map(|(_, rest)| padded(rest)).collect();
            let rest: Vec<&[Block]> = rest.iter().map(|block| &block[..]).collect();
            let mut out = [0.0; ROWS];
            let bailouts = run_block(self, &mut registers, &rest, 0, &mut out);
            rest_out.copy_from_slice(&out[..rows]);
            rerun_bailouts(bailouts, whole_out.len(), rest_out)?;
        }
        Ok(())
    }
}

/// Fills `out` from one `block` of each input. `registers` are those after the inputs'.
#[multiversion(targets(
    "x86_64+avx512f+avx512dq+avx512vl+avx512bw",
    "x86_64+avx+avx2",
    "x86_64+sse4.1",
))]
fn run_block(
    machine: &Machine,
    registers: &mut [Register],
    inputs: &[&[Block]],
    block: usize,
    out: &mut Block,
) -> BailoutMask {
    let mut bailouts = 0;
    for step in &machine.steps {
        let (before, rest) = registers.split_at_mut(step.to as usize - inputs.len());
        let Some((Register(to), after)) = rest.split_first_mut() else { continue };
        let operand = |position: usize| {
            let register = step.operands[position] as usize;
            match register.checked_sub(inputs.len()) {
                None => &inputs[register][block],
                Some(own) if own < before.len() => &before[own].0,
                Some(own) => &after[own - before.len() - 1].0,
            }
        };
        bailouts |= step.op.visit(ManyRows { machine, step, to, operand });
    }
    *out = match machine.result.checked_sub(inputs.len()) {
        None => inputs[machine.result][block],
        Some(own) => registers[own].0,
    };
    bailouts
}

struct ManyRows<'a, F> {
    machine: &'a Machine,
    step: &'a Step,
    to: &'a mut Block,
    operand: F,
}

impl<'a, F: Fn(usize) -> &'a Block> Visitor for ManyRows<'a, F> {
    type Output = BailoutMask;

    #[inline(always)]
    fn compute(self, function: impl Fn(f64, f64, f64) -> f64) -> BailoutMask {
        let operand = self.operand;
        each_row(self.to, operand(0), operand(1), operand(2), function);
        0
    }

    #[inline(always)]
    fn special(self, op: Op) -> BailoutMask {
        let ManyRows { machine, step, to, operand } = self;
        let index = step.index as usize;
        match op {
            Op::Constant => *to = [machine.constants[index]; ROWS],
            Op::Kernel => call(machine.kernels[index], to, operand(0), operand(1), operand(2)),
            Op::Bailout => return rows_where(operand(0)),
            _ => {}
        }
        0
    }
}

/// Passing the blocks as parameters tells the compiler that they do not overlap, so it vectorises.
#[inline(always)]
fn each_row(to: &mut Block, a: &Block, b: &Block, c: &Block, of: impl Fn(f64, f64, f64) -> f64) {
    for row in 0..ROWS {
        to[row] = of(a[row], b[row], c[row]);
    }
}

#[inline(always)]
fn rows_where(truths: &Block) -> u64 {
    (0..ROWS).fold(0, |bits, row| bits | u64::from(truths[row] != 0.0) << row)
}

#[inline(always)]
fn call(kernel: Kernel, to: &mut Block, a: &Block, b: &Block, needed: &Block) {
    let mut rows = rows_where(needed);
    while rows != 0 {
        let row = rows.trailing_zeros() as usize % ROWS;
        to[row] = match kernel {
            Kernel::Unary(kernel) => kernel(a[row]),
            Kernel::Binary(kernel) => kernel(a[row], b[row]),
        };
        rows &= rows - 1;
    }
}
