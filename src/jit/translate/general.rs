//! The way out of specialised code: an instruction's general implementation, or an exit.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Flow, Path, Translator};
use crate::builtins::{self, Intrinsic};
use crate::bytecode::instr::{Address, Input, Instr, LOOP_SLOTS};
use crate::jit::profile::{Callee, Kind};
use crate::jit::runtime::{self, Context, NO_REGION};

impl Translator<'_, '_> {
    /// Whether an instruction is known to need its general implementation at times.
    pub(super) fn needs_general(&self, address: Address) -> bool {
        let feedback = self.feedback(address);
        match self.instr(address) {
            Instr::Call { callee, .. } => callee.is_some() && feedback.callee == Callee::Any,
            Instr::Return { .. } => false,
            // Sooner or later the list must grow.
            Instr::Builtin { id, .. }
                if builtins::get(*id).fast.intrinsic == Some(Intrinsic::Push) =>
            {
                true
            }
            Instr::Binary { .. } if feedback.result.has_unspecialised() => true,
            _ => feedback.has_failed || feedback.operands.iter().any(|it| it.has_unspecialised()),
        }
    }

    /// Where the current instruction goes when a guard fails. What is learnt of kinds after the
    /// first guard is lost there, which does no harm.
    pub(super) fn fallback(&mut self) -> Block {
        if let Some(block) = self.fallback {
            return block;
        }
        let block = self.cold_block();
        let (state, at) = (self.state.clone(), self.at);
        self.pending.push(Path { block, state, at, is_fallback: true });
        *self.fallback.insert(block)
    }

    pub(super) fn fill_fallback(&mut self) {
        if !self.needs_general(self.at) {
            self.exit(self.at, true);
        } else if let Flow::Next = self.general() {
            self.goto(self.at + 1);
        }
    }

    /// Calls the instruction's general implementation.
    pub(super) fn general(&mut self) -> Flow {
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
        self.go_on_in(going_on);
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
        match *instr {
            Instr::Branch { mask: Some(slot), .. } => self.state.facts.remove(&slot),
            Instr::List { to, .. } => self.state.facts.insert(to, Kind::List),
            Instr::Closure { to, .. } => self.state.facts.insert(to, Kind::Closure),
            _ => None,
        };
    }

    /// Ends the path by handing over to the machine at `address`.
    pub(super) fn exit(&mut self, address: Address, is_failure: bool) {
        self.store_temporaries();
        let address = self.int(address.into());
        let region = if is_failure { self.own_index() } else { self.int(NO_REGION) };
        self.builder.ins().jump(self.exit_block, &[address.into(), region.into()]);
    }

    fn own_index(&mut self) -> Value {
        self.int(self.job.index as i64)
    }

    pub(super) fn fill_exit_blocks(&mut self) {
        let &[address, region] = self.builder.block_params(self.exit_block) else { return };
        self.builder.switch_to_block(self.exit_block);
        self.save_fuel();
        self.store(region, self.context, offset_of!(Context, exit_region) as i32);
        self.builder.ins().jump(self.unwind_block, &[address.into()]);

        let address = self.builder.block_params(self.unwind_block)[0];
        self.builder.switch_to_block(self.unwind_block);
        let exit = self.call_rust(runtime::unwind as *const (), &[self.context, address], I64);
        match self.caller {
            Some((block, call)) => {
                let call = self.int(call.into());
                self.builder.ins().jump(block, &[call.into()])
            }
            None => self.builder.ins().return_(&[exit]),
        };
    }
}
