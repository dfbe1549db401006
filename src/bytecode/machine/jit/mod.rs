//! The JIT compiler: native code for hot functions and loops.
//!
//! Start here, with how the machine and native code take turns. The machine counts its visits to
//! each `region`, and for a while before one is hot it records the kinds of value there in a
//! `profile`. `translate` turns the region into Cranelift's IR, specialised on those kinds, and
//! `codegen` makes machine code of that. `runtime` is what native code calls back, and `native`
//! holds all the `unsafe` of this crate.
//!
//! Native code works on the machine's own frames. So when a guard fails, it can leave at the start
//! of an instruction and the machine goes on from there: that is an exit. A region with many exits
//! is compiled again, with what has been recorded since.

mod codegen;
mod native;
mod profile;
mod region;
mod runtime;
mod translate;

use std::sync::Mutex;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::Executable;
use super::calls::{Interpreter, Resume};
use super::op::Op;
use crate::bytecode::instr::{Instr, Module};
use crate::error::Result;
use crate::ir::Slot;
use crate::value::{Code, Stack, Value};
use codegen::Refusal;
use native::Compiled;
use profile::{Feedback, Kinds, Profile, SharedKinds};
use region::Region;
use runtime::Outcome;

/// The visits before a region is hot during which it is recorded.
const RECORDED_VISITS: u32 = 40;

/// How many instructions are recorded once recording starts.
const RECORDED_INSTRUCTIONS: usize = 2 * region::MOST_INSTRUCTIONS;

/// Of this many exits, the first few are recorded, and then the region may be compiled again.
const EXIT_PERIOD: u32 = 1024;

const MOST_COMPILATIONS: u32 = 8;

/// The count of visits of a region that cannot be compiled.
const NEVER: u32 = u32::MAX;

/// When to compile.
#[derive(Clone, Copy)]
pub(crate) struct Thresholds {
    /// Calls of a function, or iterations of a loop. At 0, even code that has not run is compiled.
    pub visits: u32,
    pub exits: u32,
}

impl Thresholds {
    /// By then the machine has spent a fair part of what compiling costs.
    pub const HOT: Thresholds = Thresholds { visits: 4000, exits: 32 };
}

/// What the JIT knows of one script. All threads that run the script share it.
pub(super) struct Jit {
    /// The machine's ops, without a fast path wherever a region starts.
    pub ops: Vec<Op>,
    profiles: Vec<Profile>,
    /// In order of address.
    entries: Box<[Entry]>,
    /// For each address, the index of the entry whose region starts there.
    starts: Vec<Option<u32>>,
}

/// A region, and the way into its native code.
struct Entry {
    region: Region,
    /// The kinds met on the way in.
    slots: Vec<(Slot, SharedKinds)>,
    visits: AtomicU32,
    exits: AtomicU32,
    code: Compiled,
    /// How often it has been compiled, and from what the last time.
    history: Mutex<(u32, Option<Snapshot>)>,
}

/// All that has been recorded of a region.
#[derive(PartialEq)]
struct Snapshot {
    slots: Vec<(Slot, Kinds)>,
    instrs: Vec<Feedback>,
}

impl Jit {
    fn new(module: &Module, ops: &[Op], code: &Code) -> Jit {
        let mut ops = ops.to_vec();
        let entry = |region: Region| {
            ops[region.addresses.start as usize] = Op::General;
            let slots = region.entry_slots(module, &code.functions[region.function]);
            Entry {
                slots: slots.into_iter().map(|slot| (slot, SharedKinds::default())).collect(),
                region,
                visits: AtomicU32::new(0),
                exits: AtomicU32::new(0),
                code: Compiled::default(),
                history: Mutex::default(),
            }
        };
        let entries: Box<[Entry]> = Region::all(module).into_iter().map(entry).collect();
        let mut starts = vec![None; ops.len()];
        for (index, entry) in (0..).zip(&entries) {
            starts[entry.region.addresses.start as usize] = Some(index);
        }
        Jit { profiles: ops.iter().map(|_| Profile::default()).collect(), ops, entries, starts }
    }

    /// The index of the region that starts at `address`.
    #[inline]
    fn entry_at(&self, address: usize) -> Option<usize> {
        self.starts[address].map(|index| index as usize)
    }

    fn snapshot(&self, entry: &Entry) -> Snapshot {
        let addresses = entry.region.addresses.clone();
        Snapshot {
            slots: entry.slots.iter().map(|(slot, kinds)| (*slot, kinds.get())).collect(),
            instrs: addresses.map(|at| self.profiles[at as usize].feedback()).collect(),
        }
    }
}

impl Entry {
    fn record(&self, frame: &[Value]) {
        self.slots.iter().for_each(|(slot, kinds)| kinds.add(&frame[*slot as usize]));
    }
}

impl<'a> Interpreter<'a> {
    /// What the JIT knows of the running script, if this machine has a JIT.
    #[inline(always)]
    pub(super) fn jit(&self) -> Option<&'a Jit> {
        let (Executable { module, ops, jit, .. }, code) = (self.executable, &self.instance.code);
        self.machine.jit.map(|_| jit.get_or_init(|| Jit::new(module, ops, code)))
    }

    /// Goes on from an instruction that has no fast path, in native code if there is any.
    #[inline(never)]
    pub(super) fn general_or_native(
        &mut self,
        stack: &mut Stack,
        mut address: usize,
    ) -> Result<Resume> {
        let Some(jit) = self.jit() else { return self.general(stack, address) };
        let mut to_record = 0;
        loop {
            if let Some(index) = jit.entry_at(address) {
                let entry = &jit.entries[index];
                if !entry.code.is_ready() && self.visit(jit, index, stack) {
                    to_record = RECORDED_INSTRUCTIONS;
                }
                match self.run_native(jit, entry, stack)? {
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

    /// Counts a visit to a region, compiles it if it is hot, and says whether to record.
    fn visit(&self, jit: &Jit, index: usize, stack: &Stack) -> bool {
        let (entry, hot) = (&jit.entries[index], self.thresholds().visits);
        let visits = entry.visits.load(Relaxed);
        if visits == NEVER {
            return false;
        }
        entry.visits.store(visits + 1, Relaxed);
        if visits + RECORDED_VISITS < hot {
            return false;
        }
        entry.record(&stack.slots[self.base..]);
        if visits >= hot {
            let refusal = self.compile(jit, index).err();
            entry
                .visits
                .store(if refusal == Some(Refusal::Impossible) { NEVER } else { 0 }, Relaxed);
        }
        visits < hot
    }

    /// Counts an exit from a region, compiles it again if that is due, and says whether to record.
    fn count_exit(&self, jit: &Jit, index: usize, address: usize, stack: &Stack) -> bool {
        let (entry, recorded) = (&jit.entries[index], self.thresholds().exits);
        let exits = entry.exits.load(Relaxed);
        entry.exits.store((exits + 1) % EXIT_PERIOD, Relaxed);
        if address == entry.region.addresses.start as usize {
            entry.record(&stack.slots[self.base..]);
        }
        // A call also exits to make room, or to run a function that is not compiled.
        if !matches!(self.executable.module.instrs[address], Instr::Call { .. }) {
            jit.profiles[address].record_exit();
        }
        if exits == recorded && self.compile(jit, index).is_ok() {
            entry.exits.store(0, Relaxed);
        }
        exits < recorded
    }

    fn thresholds(&self) -> Thresholds {
        self.machine.jit.unwrap_or(Thresholds::HOT)
    }

    /// Compiles a region, unless nothing new is known of it.
    #[cold]
    fn compile(&self, jit: &Jit, index: usize) -> std::result::Result<(), Refusal> {
        let entry = &jit.entries[index];
        // If another thread is compiling it, this one goes on in the machine meanwhile.
        let mut history = entry.history.try_lock().map_err(|_| Refusal::NotNow)?;
        let (compilations, last) = &mut *history;
        let snapshot = jit.snapshot(entry);
        if *compilations == MOST_COMPILATIONS || last.as_ref() == Some(&snapshot) {
            return Err(Refusal::NotNow);
        }
        let job = translate::Job {
            jit,
            index,
            snapshot: &snapshot,
            executable: self.executable,
            code: &self.instance.code,
            compiles_unseen: self.thresholds().visits == 0,
        };
        let result = codegen::compile(&job, self.run);
        *compilations += u32::from(result.as_ref().err() != Some(&Refusal::NotNow));
        let memory = result?;
        self.instance.hold(memory.bytes());
        entry.code.install(memory);
        *last = Some(snapshot);
        Ok(())
    }
}
