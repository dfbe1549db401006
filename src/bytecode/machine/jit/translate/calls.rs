//! Calls from one native function to another, and returns.
//!
//! The caller fills the new frame, as in the machine. The callee leaves its result in the first
//! slot of that frame, and owns nothing in the others.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::slots::{Location, Typed, VALUE_BYTES};
use crate::bytecode::instr::{Input, SlotRange};
use crate::bytecode::machine::jit::profile::{Callee, Kind};
use crate::bytecode::machine::jit::runtime::{self, Context};
use crate::ir::{Function, Slot};
use crate::value::layout::INLINE_CAPTURES;

impl Translator<'_> {
    pub(super) fn call(
        &mut self,
        to: Slot,
        callee: Option<Input>,
        arguments: SlotRange,
    ) -> Option<()> {
        let (closure_slot, known) = match callee {
            None => (Location(self.closure, 0), Callee::One(self.region.function as u32)),
            Some(callee) => {
                let slot =
                    callee.slot().filter(|slot| self.kind_of(*slot) == Some(Kind::Closure))?;
                (self.location(slot), self.feedback(self.at).callee)
            }
        };
        self.store_temporaries();
        let frame = self.pointer_to(self.location(arguments.first));
        let code = match known {
            Callee::One(index) => {
                self.prepare_known_call(index, closure_slot, callee.is_none(), arguments, frame)?
            }
            Callee::Any => {
                self.guard_room(frame);
                let address = self.int(self.at.into());
                let arguments = [self.context, self.frame, address];
                let code = self.call_rust(runtime::prepare_call as *const (), &arguments, I64);
                self.guard(code);
                code
            }
        };
        self.spend_fuel();
        let (closure, calls_left) = (self.pointer_to(closure_slot), self.add(self.calls_left, -1));
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.call_code(code, &[self.context, frame, closure, calls_left, fuel], I64);
        let has_exited = self.is(IntCC::Equal, fuel, runtime::EXIT);
        let (address, going_on) = (self.int(self.at.into()), self.builder.create_block());
        self.builder.ins().brif(has_exited, self.unwind_block, &[address.into()], going_on, &[]);
        self.builder.switch_to_block(going_on);
        self.builder.def_var(self.fuel, fuel);

        self.state.facts.retain(|slot, _| *slot < arguments.first);
        if to != arguments.first {
            let result = self.take(Input::Temporary(arguments.first))?;
            self.pop(callee.as_slice());
            self.put(to, result);
        }
        Some(())
    }

    /// Guards that the limits and the stack allow a call whose frame starts at `frame`.
    fn guard_room(&mut self, frame: Value) {
        self.guard(self.calls_left);
        let last = self.context_field(offset_of!(Context, last_frame));
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, frame, last);
        self.guard(fits);
        self.guard_fuel();
    }

    /// Fills the frame for a call of function `index`, and gives its native code.
    fn prepare_known_call(
        &mut self,
        index: u32,
        closure_slot: Location,
        is_itself: bool,
        arguments: SlotRange,
        frame: Value,
    ) -> Option<Value> {
        let (jit, function) = (self.job.jit, &self.job.code.functions[index as usize]);
        let start = self.job.executable.module.chunks[index as usize].addresses.start;
        let entry = &jit.entries[jit.entry_at(start as usize)?];
        if !(function.required..=function.parameters.len()).contains(&(arguments.count as usize)) {
            return None;
        }
        if !is_itself {
            self.guard_function(closure_slot, index);
        }
        let cell = self.int(entry.code.address_cell() as i64);
        let code = self.load(I64, cell, 0);
        if !(is_itself && self.region.is_function) {
            self.guard(code);
        }
        self.guard_room(frame);
        self.fill_frame(function, closure_slot, arguments);
        Some(code)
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

    /// Does what `Closure::fill_frame` does.
    fn fill_frame(&mut self, function: &Function, closure_slot: Location, arguments: SlotRange) {
        let first = arguments.first;
        for omitted in arguments.count..function.parameters.len() as Slot {
            self.store_tag(self.layout.tags.unset, self.location(first + omitted));
        }
        if function.captures.is_empty() && function.self_slot.is_none() {
            return;
        }
        let (contents, fields) = (self.layout.contents, &self.layout.fields);
        let closure @ Typed { value: rc, .. } = self.load_as(Kind::Closure, closure_slot);
        let Location(captured, start) = if function.captures.len() > INLINE_CAPTURES {
            Location(self.load(I64, rc, contents + fields.closure_buffer), 0)
        } else {
            Location(rc, contents + fields.closure_captures)
        };
        for (position, capture) in function.captures.iter().enumerate() {
            let owned = self.copy(Location(captured, start + (position * VALUE_BYTES) as i32));
            self.store_value(owned, self.location(first + capture.to));
        }
        if let Some(slot) = function.self_slot {
            let owned = self.own(closure);
            self.store_value(owned, self.location(first + slot));
        }
    }

    pub(super) fn return_value(&mut self, value: &Input, temporaries: u32) {
        if !self.region.is_function {
            // At the very start, only a failure makes the machine run the instruction itself.
            return self.exit(self.at, self.at == self.region.addresses.start);
        }
        let result = self.take(*value);
        (0..self.variables + temporaries).for_each(|slot| self.vacate(slot));
        if let Some(result) = result {
            self.store_value(result, self.location(0));
        } else if let Input::Literal(literal) = value {
            let arguments = [self.context, self.address_of(literal), self.frame];
            self.call_rust(runtime::literal as *const (), &arguments, I64);
        }
        let fuel = self.builder.use_var(self.fuel);
        self.builder.ins().return_(&[fuel]);
    }
}
