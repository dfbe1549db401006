//! Small pieces of IR: constants, memory, guards, steps and calls of Rust.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Type, Value};
use cranelift_codegen::isa::CallConv;

use super::Translator;
use crate::jit::codegen::signature;
use crate::jit::runtime::{self, Context};

impl Translator<'_, '_> {
    pub(super) fn int(&mut self, value: i64) -> Value {
        self.builder.ins().iconst(I64, value)
    }

    pub(super) fn address_of<T>(&mut self, pointer: *const T) -> Value {
        self.int(pointer.expose_provenance() as i64)
    }

    pub(super) fn add(&mut self, value: Value, constant: i64) -> Value {
        let constant = self.int(constant);
        self.builder.ins().iadd(value, constant)
    }

    pub(super) fn is(&mut self, relation: IntCC, value: Value, constant: i64) -> Value {
        let constant = self.int(constant);
        self.builder.ins().icmp(relation, value, constant)
    }

    pub(super) fn load(&mut self, of_type: Type, pointer: Value, offset: i32) -> Value {
        self.builder.ins().load(of_type, MemFlagsData::trusted(), pointer, offset)
    }

    pub(super) fn store(&mut self, value: Value, pointer: Value, offset: i32) {
        self.builder.ins().store(MemFlagsData::trusted(), value, pointer, offset);
    }

    pub(super) fn context_field(&mut self, offset: usize) -> Value {
        self.load(I64, self.context, offset as i32)
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Switches to a block that nothing else will jump to. Saying so makes variables cheaper.
    pub(super) fn go_on_in(&mut self, block: Block) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
    }

    pub(super) fn branch_or_go_on(&mut self, condition: Value, taken: Block) {
        let going_on = self.builder.create_block();
        self.builder.ins().brif(condition, taken, &[], going_on, &[]);
        self.go_on_in(going_on);
    }

    /// Goes on if `condition` holds, and else to the fallback.
    pub(super) fn guard(&mut self, condition: Value) {
        let (fallback, going_on) = (self.fallback(), self.builder.create_block());
        self.builder.ins().brif(condition, going_on, &[], fallback, &[]);
        self.go_on_in(going_on);
    }

    pub(super) fn guard_is(&mut self, relation: IntCC, value: Value, constant: i64) {
        let holds = self.is(relation, value, constant);
        self.guard(holds);
    }

    /// Guards that a step can be paid for, polling the budget if that is due.
    pub(super) fn guard_fuel(&mut self) {
        let fuel = self.builder.use_var(self.fuel);
        let has_fuel = self.is(IntCC::SignedGreaterThan, fuel, 0);
        let (fallback, refuel, done) =
            (self.fallback(), self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(has_fuel, done, &[], refuel, &[]);
        self.go_on_in(refuel);
        self.save_fuel();
        self.call_rarely(runtime::refuel as *const (), self.context);
        let fuel = self.load_fuel();
        let has_fuel = self.is(IntCC::SignedGreaterThan, fuel, 0);
        self.builder.ins().brif(has_fuel, done, &[], fallback, &[]);
        self.go_on_in(done);
    }

    pub(super) fn spend_fuel(&mut self) {
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.add(fuel, -1);
        self.builder.def_var(self.fuel, fuel);
    }

    /// Counts a step. No guard may follow, or the fallback would count it again.
    pub(super) fn step(&mut self) {
        self.guard_fuel();
        self.spend_fuel();
    }

    pub(super) fn save_fuel(&mut self) {
        let (fuel, cell) =
            (self.builder.use_var(self.fuel), self.context_field(offset_of!(Context, fuel)));
        self.store(fuel, cell, 0);
    }

    pub(super) fn load_fuel(&mut self) -> Value {
        let cell = self.context_field(offset_of!(Context, fuel));
        let fuel = self.load(I64, cell, 0);
        self.builder.def_var(self.fuel, fuel);
        fuel
    }

    /// Calls the `extern "C"` function at `code`.
    pub(super) fn call_code(&mut self, code: Value, arguments: &[Value], result: Type) -> Value {
        let types: Vec<Type> =
            arguments.iter().map(|value| self.builder.func.dfg.value_type(*value)).collect();
        let called = signature(self.target.isa.default_call_conv(), &types, &[result]);
        let called = self.builder.import_signature(called);
        let call = self.builder.ins().call_indirect(called, code, arguments);
        self.builder.inst_results(call)[0]
    }

    pub(super) fn call_rust(
        &mut self,
        function: *const (),
        arguments: &[Value],
        result: Type,
    ) -> Value {
        let code = self.address_of(function);
        self.call_code(code, arguments, result)
    }

    /// Calls a function of the context and one argument, and keeps every register as it is.
    pub(super) fn call_rarely(&mut self, function: *const (), argument: Value) {
        let called =
            self.builder.import_signature(signature(CallConv::PreserveAll, &[I64; 3], &[]));
        let trampoline = self.int(self.target.trampoline.address() as i64);
        let arguments = [self.address_of(function), self.context, argument];
        self.builder.ins().call_indirect(called, trampoline, &arguments);
    }
}
