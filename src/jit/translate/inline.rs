//! Inlining: the code of a short function in place of a call of it.
//!
//! The callee still has its frame, so an exit from it is like one from a real call. But the
//! arguments and captures whose kinds are known stay in registers until they must be stored.

use cranelift_codegen::ir::InstBuilder;

use super::calls::CallSite;
use super::slots::{Location, Owned, Typed};
use super::{Flow, Parameters, State, Translator};
use crate::bytecode::instr::Input;
use crate::ir::{Function, Slot};
use crate::jit::profile::Kind;

/// How deep inlined calls may nest.
pub(in crate::jit) const MOST_DEPTH: usize = 2;

/// Once a region has this much IR, nothing more is inlined into it.
const MOST_IR_TO_INLINE_INTO: usize = 1500;

impl Translator<'_, '_> {
    /// Whether to inline the function of entry `index`. A recursive one is unrolled once at most.
    /// Its frame, at slot `first`, must lie in the room that is already there.
    pub(super) fn inlines(&self, index: usize, first: Slot) -> bool {
        let (region, executable) = (&self.job.jit.entries[index].region, self.job.executable);
        let end = self.base + first + executable.module.chunks[region.function].frame_size;
        region.is_short()
            && end as usize <= executable.frame_room
            && self.job.snapshot.contains_key(&index)
            && self.depth < MOST_DEPTH
            && (self.depth == 0 || region.function != self.region.function)
            && self.builder.func.dfg.num_insts() < MOST_IR_TO_INLINE_INTO
    }

    /// Runs the function of entry `index`, which the call's closure is known to be of.
    pub(super) fn inline(&mut self, index: usize, function: &Function, site: &CallSite) -> Flow {
        let first = site.arguments.first;
        self.guard(self.calls_left);
        let mut known = self.guard_captures(index, function, site.closure);
        self.step();

        let variables = function.slot_names.len() as Slot;
        let mut state = State::default();
        state.facts.extend((site.arguments.count..variables).map(|slot| (slot, Kind::Scalar)));
        state.unstored.extend(known.iter().map(|(slot, _)| *slot));
        for slot in self.fill_frame(function, site, &state.unstored) {
            state.facts.remove(&slot);
        }
        for slot in 0..site.arguments.count {
            known.extend(self.read(Input::Temporary(first + slot)).map(|typed| (slot, typed)));
            state.facts.extend(self.state.facts.remove(&(first + slot)).map(|kind| (slot, kind)));
            state.unstored.extend(self.state.unstored.remove(&(first + slot)).then_some(slot));
        }

        let parameters = Parameters {
            context: self.context,
            frame: self.pointer_to(self.location(first)),
            closure: self.pointer_to(site.closure),
            calls_left: self.add(self.calls_left, -1),
            fuel: self.fuel,
        };
        let mut callee = Translator::new(self.builder, self.job, self.target, index, parameters);
        (callee.caller, callee.depth) = (Some((self.unwind_block, self.at)), self.depth + 1);
        (callee.base, callee.state) = (self.base + first, state);
        for (slot, typed) in known {
            callee.set_register(slot, typed);
            callee.state.facts.insert(slot, typed.kind);
        }
        callee.follow();
        callee.finish();
        let returns = callee.returns;

        let (state, is_only) = (self.state.clone(), returns.len() == 1);
        for (block, result) in returns {
            self.builder.switch_to_block(block);
            self.state = state.clone();
            self.pop(site.callee.as_slice());
            self.deliver(site.to, result);
            if is_only {
                return Flow::Next;
            }
            self.goto(self.at + 1);
        }
        Flow::Closed
    }

    /// Guards that each capture which has always been of one kind is so again, and gives those.
    /// They can be borrowed, since a closure never changes and outlives its call.
    fn guard_captures(
        &mut self,
        index: usize,
        function: &Function,
        closure: Location,
    ) -> Vec<(Slot, Typed)> {
        let (seen, mut known) = (&self.job.snapshot[&index].slots, Vec::new());
        for (capture, location) in self.captures(function, closure) {
            let kinds = seen.iter().find(|(slot, _)| *slot == capture).map(|(_, kinds)| *kinds);
            known.extend(self.expect(kinds.unwrap_or_default(), location).map(|it| (capture, it)));
        }
        known
    }

    /// Ends a path of an inlined call, whose frame owns nothing any more.
    pub(super) fn return_inlined(&mut self, result: Owned) {
        let block = self.builder.create_block();
        self.builder.ins().jump(block, &[]);
        self.returns.push((block, result));
    }
}
