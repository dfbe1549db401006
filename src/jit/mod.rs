//! The JIT compiler: native code for hot functions and loops.
//!
//! Start with `tiering`, where the machine and native code take turns. The machine counts its visits
//! to each `region`, and for a while before one is hot it records the kinds of value there in a
//! `profile`. `translate` turns the region into Cranelift's IR, specialised on those kinds, and
//! `codegen` makes machine code of that. `native` holds that code, `runtime` enters it and is
//! what it calls back, and `layout` finds where it must look in a value.
//!
//! Native code works on the machine's own frames. So when a guard fails, it can leave at the start
//! of an instruction and the machine goes on from there: that is an exit. A region with many exits
//! is compiled again, with what has been recorded since.

mod codegen;
mod layout;
mod native;
mod profile;
mod region;
mod runtime;
mod tiering;
mod translate;

use std::collections::BTreeMap;
use std::mem;
use std::sync::Mutex;
use std::sync::atomic::AtomicU32;

use crate::bytecode::instr::{Instr, Module};
use crate::bytecode::machine::{Executable, Machine, Op};
use crate::ir::Slot;
use crate::value::{Code, Run, Value};
use native::Compiled;
use profile::{Callee, Feedback, Kinds, Profile, SharedKinds};
use region::Region;
use tiering::Thresholds;

/// The machine, with native code for a region once it has spent a fair part of what compiling costs.
pub(crate) const MACHINE: Machine = machine::<4000, 2>();

/// The machine with other [`Thresholds`], as tests want.
pub(crate) const fn machine<const VISITS: u32, const EXITS: u32>() -> Machine {
    Machine {
        new_tier: Some(|executable, code, run| {
            Box::new(Jit::new(executable, code, run, Thresholds { visits: VISITS, exits: EXITS }))
        }),
    }
}

/// What the JIT knows of one script. All threads that run the script share it.
struct Jit {
    /// The machine's ops, without a fast path wherever a region starts.
    ops: Vec<Op>,
    /// The arithmetic of the first run. A run with the other stays in the machine.
    is_float: bool,
    thresholds: Thresholds,
    /// How many more interpreters start without the JIT, because one lacked the resources to compile.
    skips_left: AtomicU32,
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
    /// How many more visits it needs to be compiled, and exits to be compiled again.
    visits_left: AtomicU32,
    exits_left: AtomicU32,
    code: Compiled,
    history: Mutex<History>,
}

#[derive(Default)]
struct History {
    /// How often the region has been translated.
    compilations: u32,
    /// What its code was made from.
    last: Option<Snapshot>,
}

/// All that has been recorded of a region.
#[derive(PartialEq)]
struct Record {
    slots: Vec<(Slot, Kinds)>,
    instrs: Vec<Feedback>,
}

/// The records of a region and of the functions that may be inlined into it, by entry.
type Snapshot = BTreeMap<usize, Record>;

impl Jit {
    fn new(executable: &Executable, code: &Code, run: &Run, thresholds: Thresholds) -> Jit {
        let (module, mut ops) = (&executable.module, executable.ops.clone());
        let entry = |region: Region| {
            ops[region.addresses.start as usize] = Op::General;
            let slots = region.entry_slots(module, &code.functions[region.function]);
            Entry {
                slots: slots.into_iter().map(|slot| (slot, SharedKinds::default())).collect(),
                region,
                visits_left: AtomicU32::new(thresholds.visits),
                exits_left: AtomicU32::new(0),
                code: Compiled::default(),
                history: Mutex::default(),
            }
        };
        let entries: Box<[Entry]> = Region::all(module).into_iter().map(entry).collect();
        let mut starts = vec![None; ops.len()];
        for (index, entry) in (0..).zip(&entries) {
            starts[entry.region.addresses.start as usize] = Some(index);
        }
        let profiles = ops.iter().map(|_| Profile::default()).collect();
        let (is_float, skips_left) = (run.cx.is_float(), AtomicU32::new(0));
        Jit { ops, is_float, thresholds, skips_left, profiles, entries, starts }
    }

    /// The index of the region that starts at `address`.
    #[inline]
    fn entry_at(&self, address: usize) -> Option<usize> {
        self.starts[address].map(|index| index as usize)
    }

    /// The index of the region that is a whole function.
    fn entry_of(&self, function: u32, module: &Module) -> Option<usize> {
        self.entry_at(module.chunks[function as usize].addresses.start as usize)
    }

    fn snapshot(&self, index: usize, module: &Module) -> Snapshot {
        let (mut snapshot, mut wanted) = (Snapshot::new(), vec![index]);
        for _ in 0..=translate::MOST_DEPTH {
            for index in mem::take(&mut wanted) {
                let Entry { region, slots, .. } = &self.entries[index];
                let feedback = |at| self.profiles[at as usize].feedback();
                let instrs: Vec<Feedback> = region.addresses.clone().map(feedback).collect();
                for (instr, feedback) in region.instrs(module).iter().zip(&instrs) {
                    wanted.extend(match (instr, feedback.callee) {
                        (Instr::Call { callee: None, .. }, _) => {
                            self.entry_of(region.function as u32, module)
                        }
                        (_, Callee::One(function)) => self.entry_of(function, module),
                        _ => None,
                    });
                }
                let slots = slots.iter().map(|(slot, kinds)| (*slot, kinds.get())).collect();
                snapshot.insert(index, Record { slots, instrs });
            }
            wanted.retain(|it| self.entries[*it].region.is_short() && !snapshot.contains_key(it));
            wanted.sort_unstable();
            wanted.dedup();
        }
        snapshot
    }

    /// Notes that native code now covers all that is in `snapshot`.
    fn settle(&self, snapshot: &Snapshot) {
        let addresses = snapshot.keys().flat_map(|it| self.entries[*it].region.addresses.clone());
        addresses.for_each(|address| self.profiles[address as usize].settle());
    }
}

impl Entry {
    fn record(&self, frame: &[Value]) {
        for (slot, kinds) in &self.slots {
            kinds.add(&frame[*slot as usize]);
        }
    }
}
