//! From a region's bytecode to Cranelift's IR, by basic block versioning.
//!
//! Translation follows each path through the region, knowing the kinds of some slots. Where paths
//! meet, each set of known kinds gets its own version of the code, up to a few. So a kind is
//! tested once, and a number stays in a register.
//!
//! Start here, with the paths. `control` picks the code for each instruction, with `numbers`,
//! `lists` and `calls`; `slots` reads and writes the frame; `emit` has the small pieces of IR.
//!
//! The code of an instruction passes all its guards before it changes anything. A guard that fails
//! leads to the instruction's fallback: its general implementation, or an exit.

mod calls;
mod control;
mod emit;
mod lists;
mod numbers;
mod slots;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::mem::{self, offset_of};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Block, Function, InstBuilder, Type, UserFuncName};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};

use super::codegen::{Target, signature};
use super::native::ValueLayout;
use super::profile::{self, Callee, Feedback, Kind};
use super::region::Region;
use super::runtime::{self, Context, NO_REGION};
use super::{Jit, Snapshot};
use crate::builtins::{self, Intrinsic};
use crate::bytecode::instr::{Address, Input, Instr, LOOP_SLOTS};
use crate::bytecode::machine::Executable;
use crate::ir::Slot;
use crate::value::Code;

/// Beyond this many versions at one address, a new one assumes only what they all share.
const MOST_VERSIONS: usize = 4;

/// A region whose IR grows past this is not compiled.
const MOST_IR_INSTRUCTIONS: usize = 40_000;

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
}

/// The slots whose kinds are known. A number or a boolean among them is in a register too.
type Facts = BTreeMap<Slot, Kind>;

#[derive(Clone, Default)]
struct State {
    facts: Facts,
    /// Temporaries that are in a register alone. A list or a closure among them is borrowed from
    /// a variable: its reference is counted only when it is stored.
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

struct Translator<'a> {
    builder: FunctionBuilder<'a>,
    job: &'a Job<'a>,
    target: &'a Target,
    layout: &'a ValueLayout,
    region: &'a Region,
    /// The slot of the first temporary.
    variables: Slot,
    live: Vec<BTreeSet<Slot>>,
    /// The addresses at which several paths may arrive.
    merges: BTreeSet<Address>,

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

    versions: HashMap<Address, Vec<(Facts, Block)>>,
    pending: Vec<Path>,
    at: Address,
    state: State,
    fallback: Option<Block>,
}

pub(super) fn translate(job: &Job, target: &Target) -> Option<Function> {
    let own = signature(target.isa.default_call_conv(), &[I64; 5], &[I64]);
    let mut function = Function::with_name_signature(UserFuncName::default(), own);
    let mut builder_context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut builder_context);
    let [start, exit_block, unwind_block] = [(); 3].map(|()| builder.create_block());
    builder.append_block_params_for_function_params(start);
    for block in [exit_block, exit_block, unwind_block] {
        builder.append_block_param(block, I64);
        builder.set_cold_block(block);
    }
    builder.switch_to_block(start);
    let &[context, frame, closure, calls_left, first_fuel] = builder.block_params(start) else {
        return None;
    };
    let fuel = builder.declare_var(I64);
    builder.def_var(fuel, first_fuel);
    let (module, region) = (&job.executable.module, &job.jit.entries[job.index].region);
    let mut translator = Translator {
        builder,
        job,
        target,
        layout: &target.layout,
        region,
        variables: module.chunks[region.function].variables,
        live: region.live_slots(module),
        merges: region.instrs(module).iter().filter_map(Instr::target).collect(),
        context,
        frame,
        closure,
        calls_left,
        fuel,
        registers: HashMap::new(),
        exit_block,
        unwind_block,
        versions: HashMap::new(),
        pending: Vec::new(),
        at: region.addresses.start,
        state: State::default(),
        fallback: None,
    };
    translator.whole_region()?;
    translator.builder.seal_all_blocks();
    translator.builder.finalize(target.isa.frontend_config());
    Some(function)
}

impl<'a> Translator<'a> {
    fn whole_region(&mut self) -> Option<()> {
        for address in self.region.addresses.clone() {
            if self.is_polymorphic(address) {
                self.merges.insert(address + 1);
            }
        }
        self.enter();
        while let Some(Path { block, state, at, is_fallback }) = self.pending.pop() {
            self.builder.switch_to_block(block);
            (self.state, self.at) = (state, at);
            if is_fallback {
                self.fill_fallback()
            } else {
                self.follow()
            }
            if self.is_too_long() {
                return None;
            }
        }
        self.fill_exit_blocks();
        Some(())
    }

    /// Tests the slots that have always come in as one kind.
    fn enter(&mut self) {
        if self.region.is_function {
            self.state.facts = (0..self.variables).map(|slot| (slot, Kind::Scalar)).collect();
        }
        let refused = self.cold_block();
        self.fallback = Some(refused);
        for &(slot, kinds) in &self.job.snapshot.slots {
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

    /// Translates instructions until the path ends, or meets others.
    fn follow(&mut self) {
        while !self.is_too_long() {
            self.fallback = None;
            if !self.feedback(self.at).has_run && !self.job.compiles_unseen {
                return self.exit(self.at, true);
            }
            self.test_operands();
            if let Flow::Closed = self.specialised().unwrap_or_else(|| self.general()) {
                return;
            }
            self.at += 1;
            if self.merges.contains(&self.at) || !self.region.addresses.contains(&self.at) {
                return self.goto(self.at);
            }
        }
    }

    fn is_too_long(&self) -> bool {
        self.builder.func.dfg.num_insts() > MOST_IR_INSTRUCTIONS
    }

    fn instr(&self, address: Address) -> &'a Instr {
        &self.job.executable.module.instrs[address as usize]
    }

    fn feedback(&self, address: Address) -> Feedback {
        self.job.snapshot.instrs[(address - self.region.addresses.start) as usize]
    }

    /// Whether an instruction is known to need its general implementation at times.
    fn needs_general(&self, address: Address) -> bool {
        let feedback = self.feedback(address);
        match self.instr(address) {
            Instr::Call { callee, .. } => callee.is_some() && feedback.callee == Callee::Any,
            Instr::Return { .. } => false,
            // Sooner or later the list must grow.
            Instr::Builtin { id, .. } if builtins::get(*id).intrinsic == Some(Intrinsic::Push) => {
                true
            }
            Instr::Binary { .. } if feedback.result.has_unspecialised() => true,
            _ => feedback.has_failed || feedback.operands.iter().any(|it| it.has_unspecialised()),
        }
    }

    /// Whether several paths may come out of an instruction that does not jump.
    fn is_polymorphic(&self, address: Address) -> bool {
        let feedback = self.feedback(address);
        self.needs_general(address) || feedback.operands.iter().any(|kinds| kinds.has_several())
    }

    /// Tests each operand of unknown kind for the kinds seen there. This path goes on with the
    /// first, and each of the others starts a path of its own.
    fn test_operands(&mut self) {
        let operands = profile::operands(self.instr(self.at));
        for (input, seen) in operands.into_iter().zip(self.feedback(self.at).operands) {
            let Some(slot) = input.slot().filter(|slot| self.kind_of(*slot).is_none()) else {
                continue;
            };
            let mut kinds = seen.specialised();
            let Some(first) = kinds.next() else { return };
            let others: Vec<Kind> = kinds.collect();
            let (holds, chosen) = (self.test_slot(slot, first), self.builder.create_block());
            self.branch_or_go_on(holds, chosen);
            for kind in others {
                let (holds, block) = (self.test_slot(slot, kind), self.builder.create_block());
                self.branch_or_go_on(holds, block);
                let mut state = self.state.clone();
                state.facts.insert(slot, kind);
                self.pending.push(Path { block, state, at: self.at, is_fallback: false });
            }
            let fallback = self.fallback();
            self.builder.ins().jump(fallback, &[]);
            self.builder.switch_to_block(chosen);
            self.state.facts.insert(slot, first);
        }
    }

    /// Where the current instruction goes when a guard fails. What is learnt of kinds after the
    /// first guard is lost there, which does no harm.
    fn fallback(&mut self) -> Block {
        if let Some(block) = self.fallback {
            return block;
        }
        let block = self.cold_block();
        self.pending.push(Path {
            block,
            state: self.state.clone(),
            at: self.at,
            is_fallback: true,
        });
        *self.fallback.insert(block)
    }

    fn fill_fallback(&mut self) {
        if !self.needs_general(self.at) {
            self.exit(self.at, true);
        } else if let Flow::Next = self.general() {
            self.goto(self.at + 1);
        }
    }

    /// Calls the instruction's general implementation.
    fn general(&mut self) -> Flow {
        let instr = self.instr(self.at);
        self.store_temporaries();
        self.save_fuel();
        let address = self.int(self.at.into());
        let arguments = [self.context, self.frame, address, self.calls_left];
        let next = self.call_rust(runtime::general as *const (), &arguments, I64);
        self.load_fuel();
        let (failed, region) = (self.is(IntCC::Equal, next, runtime::EXIT), self.own_index());
        let going_on = self.builder.create_block();
        self.builder.ins().brif(
            failed,
            self.exit_block,
            &[address.into(), region.into()],
            going_on,
            &[],
        );
        self.builder.switch_to_block(going_on);
        self.forget_effects(instr);
        let Some(target) = instr.target() else {
            if instr.falls_through() {
                return Flow::Next;
            }
            self.exit(self.at, true);
            return Flow::Closed;
        };
        if !instr.falls_through() {
            self.goto(target);
            return Flow::Closed;
        }
        let has_jumped = self.is(IntCC::Equal, next, target.into());
        self.side_path(has_jumped, |this| this.goto(target));
        Flow::Next
    }

    /// Forgets the kinds of the slots that the general implementation of `instr` may change.
    fn forget_effects(&mut self, instr: &Instr) {
        let read = instr.inputs().into_iter().filter_map(Input::slot);
        let lowest = match *instr {
            Instr::BeginCount { state, .. } | Instr::BeginItems { state } => Some(state),
            Instr::Next { state, .. } => {
                self.state.facts.retain(|slot, _| !(state..state + LOOP_SLOTS).contains(slot));
                None
            }
            _ => read
                .chain(instr.window().map(|window| window.first))
                .filter(|slot| *slot >= self.variables)
                .min(),
        };
        self.state.facts.retain(|slot, _| {
            lowest.is_none_or(|lowest| *slot < lowest) && Some(*slot) != instr.output()
        });
    }

    /// Translates the path where `condition` holds, which `path` must end, and goes on with the other.
    fn side_path(&mut self, condition: ir::Value, path: impl FnOnce(&mut Self)) {
        self.side_path_when(condition, true, path);
    }

    fn side_path_when(&mut self, condition: ir::Value, when: bool, path: impl FnOnce(&mut Self)) {
        let [taken, other] = [(); 2].map(|()| self.builder.create_block());
        let (if_true, if_false) = if when { (taken, other) } else { (other, taken) };
        self.builder.ins().brif(condition, if_true, &[], if_false, &[]);
        let (state, fallback) = (self.state.clone(), self.fallback);
        self.builder.switch_to_block(taken);
        path(self);
        self.builder.switch_to_block(other);
        (self.state, self.fallback) = (state, fallback);
    }

    /// Ends the path with a jump to the version of `target` that suits what is known.
    fn goto(&mut self, target: Address) {
        if !self.region.addresses.contains(&target) {
            return self.exit(target, false);
        }
        self.store_temporaries();
        let mut facts = mem::take(&mut self.state.facts);
        let live = &self.live[(target - self.region.addresses.start) as usize];
        for (slot, kind) in &mut facts {
            if *slot < self.variables && kind.is_scalar() && !live.contains(slot) {
                *kind = Kind::Scalar;
            }
        }
        let versions = self.versions.entry(target).or_default();
        let is_full = versions.len() >= MOST_VERSIONS;
        let specific = |facts: &Facts| facts.values().filter(|kind| **kind != Kind::Scalar).count();
        let best = (versions.iter())
            .filter(|(assumed, _)| shared(assumed, &facts) == *assumed)
            .max_by_key(|(assumed, _)| specific(assumed))
            .filter(|(assumed, _)| is_full || specific(assumed) == specific(&facts));
        let block = match best {
            Some((_, block)) => *block,
            None => {
                if is_full {
                    facts = versions.iter().fold(facts, |all, (other, _)| shared(&all, other));
                }
                let block = self.builder.create_block();
                versions.push((facts.clone(), block));
                let state = State { facts, unstored: BTreeSet::new() };
                self.pending.push(Path { block, state, at: target, is_fallback: false });
                block
            }
        };
        self.builder.ins().jump(block, &[]);
    }

    /// Ends the path by handing over to the machine at `address`.
    fn exit(&mut self, address: Address, is_failure: bool) {
        self.store_temporaries();
        let address = self.int(address.into());
        let region = if is_failure { self.own_index() } else { self.int(NO_REGION) };
        self.builder.ins().jump(self.exit_block, &[address.into(), region.into()]);
    }

    fn own_index(&mut self) -> ir::Value {
        self.int(self.job.index as i64)
    }

    fn fill_exit_blocks(&mut self) {
        let &[address, region] = self.builder.block_params(self.exit_block) else { return };
        self.builder.switch_to_block(self.exit_block);
        self.save_fuel();
        self.store(region, self.context, offset_of!(Context, exit_region) as i32);
        self.builder.ins().jump(self.unwind_block, &[address.into()]);

        let address = self.builder.block_params(self.unwind_block)[0];
        self.builder.switch_to_block(self.unwind_block);
        let exit = self.call_rust(runtime::unwind as *const (), &[self.context, address], I64);
        self.builder.ins().return_(&[exit]);
    }
}

/// What holds whichever of the two holds.
fn shared(first: &Facts, second: &Facts) -> Facts {
    let common = |(slot, kind): (&Slot, &Kind)| match second.get(slot)? {
        other if other == kind => Some((*slot, *kind)),
        other => (kind.is_scalar() && other.is_scalar()).then_some((*slot, Kind::Scalar)),
    };
    first.iter().filter_map(common).collect()
}
