//! Calls from one native function to another, and returns.
//!
//! The caller fills the new frame, as in the machine. The callee leaves its result in the first
//! slot of that frame, and owns nothing in the others.

use std::collections::BTreeSet;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::slots::{Location, VALUE_BYTES};
use super::{Flow, Translator};
use crate::bytecode::instr::{Input, SlotRange};
use crate::ir::{Function, Slot};
use crate::jit::profile::{Callee, Kind};
use crate::jit::runtime::{self, Context};
use crate::value::layout::INLINE_CAPTURES;

/// A `Call` instruction, and where its closure lies.
pub(super) struct CallSite {
    pub to: Slot,
    pub callee: Option<Input>,
    pub closure: Location,
    pub arguments: SlotRange,
}

impl Translator<'_, '_> {
    pub(super) fn call(
        &mut self,
        to: Slot,
        callee: Option<Input>,
        arguments: SlotRange,
    ) -> Option<Flow> {
        let (closure, known) = match callee {
            None => (Location(self.closure, 0), Callee::One(self.region.function as u32)),
            Some(callee) => {
                let slot =
                    callee.slot().filter(|slot| self.kind_of(*slot) == Some(Kind::Closure))?;
                (self.location(slot), self.feedback(self.at).callee)
            }
        };
        let site = &CallSite { to, callee, closure, arguments };
        let Callee::One(number) = known else { return Some(self.call_any(site)) };
        let (jit, module) = (self.job.jit, &self.job.executable.module);
        let (function, index) =
            (&self.job.code.functions[number as usize], jit.entry_of(number, module)?);
        if !(function.required..=function.parameters.len()).contains(&(arguments.count as usize)) {
            return None;
        }
        let inlines = self.inlines(index, arguments.first);
        self.store_temporaries_if(|slot| !inlines || slot < arguments.first);
        if callee.is_some() {
            self.guard_function(closure, number);
        }
        if inlines {
            return Some(self.inline(index, function, site));
        }
        let cell = self.int(jit.entries[index].code.address_cell() as i64);
        let code = self.load(I64, cell, 0);
        if index != self.job.index {
            self.guard(code);
        }
        let frame = self.pointer_to(self.location(arguments.first));
        self.guard_room(frame);
        self.fill_frame(function, site, &BTreeSet::new());
        Some(self.call_native(code, frame, site))
    }

    /// A call that has met several functions.
    fn call_any(&mut self, site: &CallSite) -> Flow {
        self.store_temporaries();
        let frame = self.pointer_to(self.location(site.arguments.first));
        self.guard_room(frame);
        let arguments = [self.context, self.frame, self.int(self.at.into())];
        let code = self.call_rust(runtime::prepare_call as *const (), &arguments, I64);
        self.guard(code);
        self.call_native(code, frame, site)
    }

    /// Calls the native `code` of a function whose `frame` is filled.
    fn call_native(&mut self, code: Value, frame: Value, site: &CallSite) -> Flow {
        self.spend_fuel();
        let (closure, calls_left) = (self.pointer_to(site.closure), self.add(self.calls_left, -1));
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.call_code(code, &[self.context, frame, closure, calls_left, fuel], I64);
        let has_exited = self.is(IntCC::Equal, fuel, runtime::EXIT);
        let (address, going_on) = (self.int(self.at.into()), self.builder.create_block());
        self.builder.ins().brif(has_exited, self.unwind_block, &[address.into()], going_on, &[]);
        self.go_on_in(going_on);
        self.builder.def_var(self.fuel, fuel);

        let first = site.arguments.first;
        self.state.facts.retain(|slot, _| *slot < first);
        if site.to != first
            && let Some(result) = self.take(Input::Temporary(first))
        {
            self.pop(site.callee.as_slice());
            self.put(site.to, result);
        }
        Flow::Next
    }

    /// Guards that the limits and the stack allow a call whose frame starts at `frame`.
    fn guard_room(&mut self, frame: Value) {
        self.guard(self.calls_left);
        let last = self.context_field(offset_of!(Context, last_frame));
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, frame, last);
        self.guard(fits);
        self.guard_fuel();
    }

    /// Guards that a closure is one of this script's function `index`.
    fn guard_function(&mut self, closure_slot: Location, index: u32) {
        let (contents, fields) = (self.layout.contents, &self.layout.fields);
        let closure = self.load_as(Kind::Closure, closure_slot).value;
        let instance = self.load(I64, closure, contents + fields.closure_instance);
        let own = self.context_field(offset_of!(Context, instance));
        let is_own = self.builder.ins().icmp(IntCC::Equal, instance, own);
        self.guard(is_own);
        let found = self.load(I32, closure, contents + fields.closure_index);
        let found = self.builder.ins().uextend(I64, found);
        self.guard_is(IntCC::Equal, found, index.into());
    }

    /// The slot for each of a closure's captures, and where the closure keeps it.
    pub(super) fn captures(
        &mut self,
        function: &Function,
        closure: Location,
    ) -> Vec<(Slot, Location)> {
        if function.captures.is_empty() {
            return Vec::new();
        }
        let (contents, fields) = (self.layout.contents, &self.layout.fields);
        let rc = self.load_as(Kind::Closure, closure).value;
        let Location(captured, start) = if function.captures.len() > INLINE_CAPTURES {
            Location(self.load(I64, rc, contents + fields.closure_buffer), 0)
        } else {
            Location(rc, contents + fields.closure_captures)
        };
        let locations = (start..).step_by(VALUE_BYTES).map(|offset| Location(captured, offset));
        function.captures.iter().map(|capture| capture.to).zip(locations).collect()
    }

    /// Does what `Closure::fill_frame` does, apart from the `skipped` captures. It gives the slots
    /// of the new frame that may now own something.
    pub(super) fn fill_frame(
        &mut self,
        function: &Function,
        &CallSite { closure, arguments: SlotRange { first, count }, .. }: &CallSite,
        skipped: &BTreeSet<Slot>,
    ) -> Vec<Slot> {
        for omitted in count..function.parameters.len() as Slot {
            self.store_tag(self.layout.tags.unset, self.location(first + omitted));
        }
        let mut copies = self.captures(function, closure);
        copies.retain(|(slot, _)| !skipped.contains(slot));
        copies.extend(function.self_slot.map(|slot| (slot, closure)));
        for &(slot, location) in &copies {
            let owned = self.copy(location);
            self.store_value(owned, self.location(first + slot));
        }
        copies.into_iter().map(|(slot, _)| slot).collect()
    }

    pub(super) fn return_value(&mut self, value: &Input, temporaries: u32) {
        if !self.region.is_function {
            // At the very start, only a failure makes the machine run the instruction itself.
            return self.exit(self.at, self.at == self.region.addresses.start);
        }
        let mut result = self.take(*value);
        (0..self.variables + temporaries).for_each(|slot| self.vacate(slot));
        if let (None, Input::Literal(literal)) = (result, value) {
            let arguments = [self.context, self.address_of(literal), self.frame];
            self.call_rust(runtime::literal as *const (), &arguments, I64);
            result = self.take(Input::Temporary(0));
        }
        let result = result.unwrap_or_else(|| self.scalar(self.layout.tags.unit));
        if self.caller.is_some() {
            return self.return_inlined(result);
        }
        self.store_value(result, self.location(0));
        let fuel = self.builder.use_var(self.fuel);
        self.builder.ins().return_(&[fuel]);
    }
}
