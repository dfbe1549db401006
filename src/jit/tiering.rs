//! How the machine and native code take turns, and when a region is recorded and compiled.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::codegen::{Target, assemble};
use super::native::{self, CodeMemory};
use super::profile::{Feedback, Kind};
use super::runtime::Outcome;
use super::translate::{self, Job};
use super::{Jit, region};
use crate::bytecode::instr::Instr;
use crate::bytecode::machine::{Interpreter, Op, Resume, Tier};
use crate::error::Result;
use crate::value::{Run, Stack};

/// The visits before a region is hot during which it is recorded.
const RECORDED_VISITS: u32 = 40;

/// How many instructions are recorded once recording starts.
const RECORDED_INSTRUCTIONS: usize = 2 * region::MOST_INSTRUCTIONS;

/// The exits before a region is compiled again, if the last try gave no code.
const EXITS_AFTER_REFUSAL: u32 = 1024;

/// The most IR for a region that has just become hot. That takes a few milliseconds to compile.
const QUICK_IR: usize = 3000;

/// A region with more must be this many times as hot.
const PATIENCE: u32 = 16;

/// A region with more than this stays in the machine.
const MOST_IR: usize = 40_000;

/// The interpreters that start without the JIT after one has given it up. A run starts one, and
/// so does each builtin that calls back and each call from another script.
const SKIPS_AFTER_GIVING_UP: u32 = 1024;

/// A region stays in the machine if it has fewer instructions than this for each on a map or a text.
const INSTRUCTIONS_FOR_A_MAP: usize = 16;

const MOST_COMPILATIONS: u32 = 8;

/// The count of visits of a region that cannot be compiled.
const NEVER: u32 = u32::MAX;

/// Upper estimates of what compiling takes for each instruction of the IR.
const TIME_PER_INSTRUCTION: Duration = Duration::from_micros(20);
const BYTES_PER_INSTRUCTION: usize = 1 << 10;

/// Cranelift's recursion is bounded, but its frames are huge in an unoptimised build.
const COMPILER_STACK: usize = 16 << 20;

/// When to compile.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// Calls of a function, or iterations of a loop. At 0, even code that has not run is compiled.
    pub visits: u32,
    /// The exits before a region is compiled again, for each instruction of its IR. At 0, the cost
    /// of compiling is never a reason to wait.
    pub exits: u32,
}

/// Why a region stays in the machine.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Refusal {
    /// Another thread is compiling it, or nothing new is known of it.
    NotNow,
    /// The run has too little time or memory left, or the system has no native code.
    OutOfResources,
    TooLong,
    Impossible,
}

enum Visit {
    Counted,
    /// The instructions that follow should be recorded too.
    Recorded,
    /// The script has no native code, and this run can make none.
    Futile,
}

impl Tier for Jit {
    fn ops(&self, run: &Run) -> Option<&[Op]> {
        if let Some(left) = self.skips_left.load(Relaxed).checked_sub(1) {
            self.skips_left.store(left, Relaxed);
            return None;
        }
        (self.is_float == run.cx.is_float()).then_some(&self.ops)
    }

    fn resume(&self, machine: &mut Interpreter, stack: &mut Stack, at: usize) -> Result<Resume> {
        machine.general_or_native(self, stack, at)
    }
}

impl Interpreter<'_> {
    /// Goes on from an instruction that has no fast path, in native code if there is any.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn general_or_native(
        &mut self,
        jit: &Jit,
        stack: &mut Stack,
        mut address: usize,
    ) -> Result<Resume> {
        assert!(self.ops.as_ptr() == jit.ops.as_ptr());
        let mut to_record = 0;
        loop {
            if let Some(index) = jit.entry_at(address) {
                let entry = &jit.entries[index];
                if !entry.code.is_ready() {
                    match self.visit(jit, index, stack) {
                        Visit::Counted => {}
                        Visit::Recorded => to_record = RECORDED_INSTRUCTIONS,
                        Visit::Futile => return self.give_up(jit, stack, address),
                    }
                }
                if to_record > 0 {
                    entry.record(&stack.slots[self.base..]);
                }
                // SAFETY: `jit` is this interpreter's by the assertion, and the entry's region
                // starts at `address`, where the machine stands.
                match unsafe { self.run_native(jit, entry, stack) }? {
                    Outcome::NotCompiled => {}
                    Outcome::Resume(Resume::At(next)) if to_record > 0 => {
                        address = next;
                        continue;
                    }
                    Outcome::Resume(resume) => return Ok(resume),
                    Outcome::Exit { at, region } => {
                        address = at;
                        let is_recorded = self.count_exit(jit, region, at, stack);
                        to_record = if is_recorded { RECORDED_INSTRUCTIONS } else { 0 };
                    }
                }
            }
            if to_record == 0 {
                return self.general(stack, address);
            }
            to_record -= 1;
            match self.general_recorded(jit, stack, address)? {
                Resume::At(next) => address = next,
                Resume::Finished => return Ok(Resume::Finished),
            }
        }
    }

    /// Goes on to the end with all the machine's fast paths, which counting visits would cost.
    #[cold]
    fn give_up(&mut self, jit: &Jit, stack: &mut Stack, address: usize) -> Result<Resume> {
        jit.skips_left.store(SKIPS_AFTER_GIVING_UP, Relaxed);
        (self.tier, self.ops) = (None, &self.executable.ops);
        self.result = self.run_from(stack, address)?;
        Ok(Resume::Finished)
    }

    fn general_recorded(&mut self, jit: &Jit, stack: &mut Stack, address: usize) -> Result<Resume> {
        let (instr, profile) = (&self.executable.module.instrs[address], &jit.profiles[address]);
        profile.record_operands(instr, &stack.slots[self.base..], self.instance);
        let resume = self.general(stack, address)?;
        let has_written = match (instr, &resume) {
            (Instr::Call { .. }, _) => false,
            (Instr::Next { body, .. }, Resume::At(next)) => *next == *body as usize,
            _ => true,
        };
        if let Some(slot) = instr.output().filter(|_| has_written) {
            profile.record_result(&stack.slots[self.base + slot as usize]);
        }
        Ok(resume)
    }

    /// Counts a visit to a region, and compiles it if it is hot.
    fn visit(&self, jit: &Jit, index: usize, stack: &Stack) -> Visit {
        let entry = &jit.entries[index];
        let left = entry.visits_left.load(Relaxed);
        if left > RECORDED_VISITS {
            entry.visits_left.store(left - u32::from(left != NEVER), Relaxed);
            return Visit::Counted;
        }
        entry.record(&stack.slots[self.base..]);
        if left > 0 {
            entry.visits_left.store(left - 1, Relaxed);
            return Visit::Recorded;
        }
        let (hot, result) = (jit.thresholds.visits, self.compile(jit, index));
        let next = match result {
            Ok(()) | Err(Refusal::NotNow | Refusal::OutOfResources) => hot,
            Err(Refusal::TooLong) => hot * PATIENCE,
            Err(Refusal::Impossible) => NEVER,
        };
        entry.visits_left.store(next, Relaxed);
        let has_code = || jit.entries.iter().any(|entry| entry.code.is_ready());
        if result == Err(Refusal::OutOfResources) && !has_code() {
            Visit::Futile
        } else {
            Visit::Counted
        }
    }

    /// Counts an exit from a region, compiles it again if that is due, and says whether to record.
    fn count_exit(&self, jit: &Jit, index: usize, address: usize, stack: &Stack) -> bool {
        let entry = &jit.entries[index];
        if address == entry.region.addresses.start as usize {
            entry.record(&stack.slots[self.base..]);
        }
        // A call also exits to make room, or to run a function that is not compiled.
        if !matches!(self.executable.module.instrs[address], Instr::Call { .. }) {
            jit.profiles[address].record_exit();
        }
        let left = entry.exits_left.load(Relaxed);
        entry.exits_left.store(left.checked_sub(1).unwrap_or(EXITS_AFTER_REFUSAL), Relaxed);
        if left == 0 {
            // The old code goes on running after a refusal.
            let _ = self.compile(jit, index);
        }
        // Samples from the whole wait meet more kinds than a run of exits does.
        (1..RECORDED_VISITS / 2).contains(&left) || left.is_power_of_two()
    }

    /// Compiles a region, unless nothing new is known of it.
    #[cold]
    #[allow(unsafe_code)]
    fn compile(&self, jit: &Jit, index: usize) -> Result<(), Refusal> {
        let (entry, thresholds) = (&jit.entries[index], jit.thresholds);
        // If another thread is compiling it, this one goes on in the machine meanwhile.
        let mut history = entry.history.try_lock().map_err(|_| Refusal::NotNow)?;
        let snapshot = jit.snapshot(index, &self.executable.module);
        if history.compilations == MOST_COMPILATIONS || history.last.as_ref() == Some(&snapshot) {
            return Err(Refusal::NotNow);
        }
        // The machine has ops for maps, where native code has only the general path.
        let instrs = entry.region.instrs(&self.executable.module);
        let reads_a_map = |(instr, feedback): &(&Instr, &Feedback)| {
            matches!(instr, Instr::Index { .. } | Instr::Store { .. })
                && feedback.operands[0].contains(Kind::Other)
        };
        let on_maps = instrs.iter().zip(&snapshot[&index].instrs).filter(reads_a_map).count();
        if thresholds.exits > 0 && on_maps * INSTRUCTIONS_FOR_A_MAP > instrs.len() {
            return Err(Refusal::Impossible);
        }
        let is_early = history.compilations == 0 && thresholds.exits > 0;
        let job = Job {
            jit,
            index,
            snapshot: &snapshot,
            executable: self.executable,
            code: &self.instance.code,
            compiles_unseen: thresholds.visits == 0,
            most_instructions: if is_early { QUICK_IR } else { MOST_IR },
        };
        let result = match generate(&job, self.run) {
            Err(Refusal::TooLong) if !is_early => Err(Refusal::Impossible),
            result => result,
        };
        history.compilations += u32::from(!matches!(result, Err(Refusal::OutOfResources)));
        let (memory, instructions) = result?;
        self.instance.hold(memory.bytes());
        // SAFETY: The job was this entry's region.
        unsafe { entry.code.install(memory) };
        entry.exits_left.store(1 + thresholds.exits * instructions as u32, Relaxed);
        jit.settle(&snapshot);
        history.last = Some(snapshot);
        Ok(())
    }
}

/// Gives the job's code and the number of instructions in its IR, within the run's limits.
fn generate(job: &Job, run: &Run) -> Result<(CodeMemory, usize), Refusal> {
    let afford = |instructions: usize| {
        let time = TIME_PER_INSTRUCTION * instructions as u32;
        let has_time = run.cx.budget.time_left().is_none_or(|left| left > 2 * time);
        let has_memory = || run.heap.allow(instructions * BYTES_PER_INSTRUCTION).is_ok();
        if has_time && has_memory() { Ok(()) } else { Err(Refusal::OutOfResources) }
    };
    let length: usize = job.snapshot.values().map(|record| record.instrs.len()).sum();
    afford(length)?;
    // `stacker` panics if the system refuses it a stack, and the allocator aborts.
    if !native::has_room(COMPILER_STACK + job.most_instructions * BYTES_PER_INSTRUCTION) {
        return Err(Refusal::OutOfResources);
    }
    stacker::grow(COMPILER_STACK, || {
        let target = Target::get().ok_or(Refusal::OutOfResources)?;
        let function = translate::translate(job, target).ok_or(Refusal::TooLong)?;
        debug_assert_eq!(cranelift_codegen::verify_function(&function, &*target.isa), Ok(()));
        let instructions = function.dfg.num_insts();
        afford(instructions)?;
        Ok((assemble(function, &*target.isa).ok_or(Refusal::Impossible)?, instructions))
    })
}
