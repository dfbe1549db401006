//! From a region's bytecode to Cranelift's IR, by basic block versioning.
//!
//! Translation follows each path through the region, knowing the kinds of some slots. Where paths
//! meet, each set of known kinds gets its own version of the code, up to a few. So a kind is
//! tested once, and a number stays in a register.
//!
//! Start here, then read `paths`. `control` picks the code for each instruction, with `operators`,
//! `builtins`, `lists`, `calls` and `inline`; `slots` reads and writes the frame; `emit` has the
//! small pieces of IR.
//!
//! The code of an instruction passes all its guards before it changes anything. A guard that fails
//! leads to the instruction's fallback, which is in `general`.

mod builtins;
mod calls;
mod control;
mod emit;
mod general;
mod inline;
mod lists;
mod operators;
mod paths;
mod slots;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Block, Function, Type};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::codegen::{self, Target};
use super::layout::ValueLayout;
use super::profile::{Feedback, Kind};
use super::region::Region;
use super::{Jit, Record, Snapshot};
use crate::bytecode::instr::{Address, Instr};
use crate::bytecode::machine::Executable;
use crate::ir::Slot;
use crate::value::Code;
pub(super) use inline::MOST_DEPTH;
use slots::Owned;

/// A region to translate.
pub(super) struct Job<'a> {
    pub jit: &'a Jit,
    /// That of the region's entry.
    pub index: usize,
    pub snapshot: &'a Snapshot,
    pub executable: &'a Executable,
    pub code: &'a Code,
    /// Otherwise an instruction that has never run is an exit.
    pub compiles_unseen: bool,
    /// Translation fails if the IR grows past this.
    pub most_instructions: usize,
}

/// The slots whose kinds are known. A number or a boolean among them is in a register too.
type Facts = BTreeMap<Slot, Kind>;

#[derive(Clone, Default)]
struct State {
    facts: Facts,
    /// Temporaries, and the arguments of an inlined call, that are in a register alone. A list or
    /// a closure among them is borrowed: its reference is counted only when it is stored.
    unstored: BTreeSet<Slot>,
}

/// A block that is yet to be filled.
struct Path {
    block: Block,
    state: State,
    at: Address,
    is_fallback: bool,
}

/// How the code of an instruction has left the current block.
enum Flow {
    /// Open, for the next instruction.
    Next,
    Closed,
}

/// What a region's code is given, in the order of `native::RegionCode`, with the fuel apart.
#[derive(Clone, Copy)]
struct Parameters {
    context: ir::Value,
    frame: ir::Value,
    closure: ir::Value,
    calls_left: ir::Value,
    fuel: Variable,
}

/// Translates one region. An inlined call has a translator of its own.
struct Translator<'a, 'f> {
    builder: &'a mut FunctionBuilder<'f>,
    job: &'a Job<'a>,
    target: &'a Target,
    layout: &'a ValueLayout,
    region: &'a Region,
    record: &'a Record,
    /// The slot of the first temporary.
    variables: Slot,
    live: Vec<BTreeSet<Slot>>,
    /// The addresses that are jumped to.
    targets: BTreeSet<Address>,

    context: ir::Value,
    frame: ir::Value,
    closure: ir::Value,
    calls_left: ir::Value,
    fuel: Variable,
    registers: HashMap<(Slot, Type), Variable>,
    /// Takes the address and the region at fault.
    exit_block: Block,
    /// Takes the address of a call whose callee has made an exit.
    unwind_block: Block,

    /// For an inlined call, the caller's `unwind_block` and the call's address.
    caller: Option<(Block, Address)>,
    /// How many inlined calls this is within.
    depth: usize,
    /// Where its frame starts in that of the job's region.
    base: Slot,
    /// For an inlined call, the empty blocks that its returns go to, with their results.
    returns: Vec<(Block, Owned)>,

    versions: HashMap<Address, Vec<(State, Block)>>,
    pending: Vec<Path>,
    at: Address,
    state: State,
    fallback: Option<Block>,
}

pub(super) fn translate(job: &Job, target: &Target) -> Option<Function> {
    let isa = &*target.isa;
    codegen::build(isa, isa.default_call_conv(), &[I64], |builder, parameters| {
        let [context, frame, closure, calls_left, first_fuel] = parameters;
        let fuel = builder.declare_var(I64);
        builder.def_var(fuel, first_fuel);
        let parameters = Parameters { context, frame, closure, calls_left, fuel };
        let mut translator = Translator::new(builder, job, target, job.index, parameters);
        translator.enter();
        translator.finish();
        (!translator.is_too_long()).then_some(())
    })
}

impl<'a, 'f> Translator<'a, 'f> {
    /// For the region of entry `index`, which must be in the job's snapshot.
    fn new(
        builder: &'a mut FunctionBuilder<'f>,
        job: &'a Job<'a>,
        target: &'a Target,
        index: usize,
        Parameters { context, frame, closure, calls_left, fuel }: Parameters,
    ) -> Self {
        let [exit_block, unwind_block] = [(); 2].map(|()| builder.create_block());
        for block in [exit_block, exit_block, unwind_block] {
            builder.append_block_param(block, I64);
            builder.set_cold_block(block);
        }
        let (module, region) = (&job.executable.module, &job.jit.entries[index].region);
        Translator {
            builder,
            job,
            target,
            layout: &target.layout,
            region,
            record: &job.snapshot[&index],
            variables: module.chunks[region.function].variables,
            live: region.live_slots(module),
            targets: region.instrs(module).iter().filter_map(Instr::target).collect(),
            context,
            frame,
            closure,
            calls_left,
            fuel,
            registers: HashMap::new(),
            exit_block,
            unwind_block,
            caller: None,
            depth: 0,
            base: 0,
            returns: Vec::new(),
            versions: HashMap::new(),
            pending: Vec::new(),
            at: region.addresses.start,
            state: State::default(),
            fallback: None,
        }
    }

    /// Tests the slots that have always come in as one kind.
    fn enter(&mut self) {
        if self.region.is_function {
            self.state.facts = (0..self.variables).map(|slot| (slot, Kind::Scalar)).collect();
        }
        let refused = self.cold_block();
        self.fallback = Some(refused);
        for &(slot, kinds) in &self.record.slots {
            self.state.facts.remove(&slot);
            if let Some(kind) = kinds.common() {
                let holds = self.test_slot(slot, kind);
                self.guard(holds);
                self.state.facts.insert(slot, kind);
            }
        }
        self.goto(self.at);
        self.builder.switch_to_block(refused);
        self.exit(self.at, true);
    }

    fn is_too_long(&self) -> bool {
        self.builder.func.dfg.num_insts() > self.job.most_instructions
    }

    fn instr(&self, address: Address) -> &'a Instr {
        &self.job.executable.module.instrs[address as usize]
    }

    fn feedback(&self, address: Address) -> Feedback {
        self.record.instrs[(address - self.region.addresses.start) as usize]
    }
}
