//! Reading and writing slots, and counting references.
//!
//! A variable is stored in the frame whenever it is written, so an exit has only a few temporaries
//! to store. A temporary that is not in use owns nothing, so it can be overwritten without a look.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use cranelift_frontend::Variable;

use super::Translator;
use crate::bytecode::instr::Input;
use crate::ir::{Literal, Slot};
use crate::jit::profile::{Kind, Kinds};
use crate::jit::runtime;

pub(super) const VALUE_BYTES: usize = size_of::<crate::value::Value>();

/// Where a value's payload lies, after its tag.
const PAYLOAD: i32 = 8;

/// A value of known kind in a register. A list or a closure is borrowed.
#[derive(Clone, Copy)]
pub(super) struct Typed {
    pub kind: Kind,
    pub value: Value,
}

impl Typed {
    pub fn int(value: Value) -> Typed {
        Typed { kind: Kind::Int, value }
    }

    pub fn float(value: Value) -> Typed {
        Typed { kind: Kind::Float, value }
    }
}

/// A value whose reference has been counted, on its way into a slot.
#[derive(Clone, Copy)]
pub(super) enum Owned {
    Typed(Typed),
    Words { tag: Value, payload: Value, is_scalar: bool },
}

/// Where a value lies in memory.
#[derive(Clone, Copy)]
pub(super) struct Location(pub Value, pub i32);

fn register_type(kind: Kind) -> Type {
    match kind {
        Kind::Float => F64,
        Kind::Bool => I8,
        _ => I64,
    }
}

impl Translator<'_, '_> {
    pub(super) fn location(&self, slot: Slot) -> Location {
        Location(self.frame, (slot as usize * VALUE_BYTES) as i32)
    }

    pub(super) fn pointer_to(&mut self, Location(pointer, offset): Location) -> Value {
        self.add(pointer, offset.into())
    }

    /// The kind of a slot, if it is one that instructions are specialised on.
    pub(super) fn kind_of(&self, slot: Slot) -> Option<Kind> {
        self.state.facts.get(&slot).copied().filter(|kind| *kind != Kind::Scalar)
    }

    fn register(&mut self, slot: Slot, kind: Kind) -> Variable {
        let of_type = register_type(kind);
        *self.registers.entry((slot, of_type)).or_insert_with(|| self.builder.declare_var(of_type))
    }

    pub(super) fn set_register(&mut self, slot: Slot, Typed { kind, value }: Typed) {
        let register = self.register(slot, kind);
        self.builder.def_var(register, value);
    }

    pub(super) fn load_tag(&mut self, Location(pointer, offset): Location) -> Value {
        self.load(I64, pointer, offset)
    }

    pub(super) fn store_tag(&mut self, tag: i64, Location(pointer, offset): Location) {
        let tag = self.int(tag);
        self.store(tag, pointer, offset);
    }

    fn tag_of(&self, kind: Kind) -> i64 {
        let tags = &self.layout.tags;
        match kind {
            Kind::Float => tags.float,
            Kind::Int => tags.int,
            Kind::Bool => tags.bool,
            Kind::List => tags.list,
            Kind::Closure => tags.closure,
            Kind::Scalar | Kind::Other => tags.unit,
        }
    }

    pub(super) fn has_kind(&mut self, tag: Value, kind: Kind) -> Value {
        match kind {
            Kind::Scalar => self.is(IntCC::UnsignedLessThan, tag, self.layout.tags.first_owning),
            Kind::Bool => {
                let truth = self.add(tag, -self.tag_of(kind));
                self.is(IntCC::UnsignedLessThan, truth, 2)
            }
            _ => self.is(IntCC::Equal, tag, self.tag_of(kind)),
        }
    }

    /// Whether a tag is that of a list or a closure.
    pub(super) fn is_container(&mut self, tag: Value) -> Value {
        let offset = self.add(tag, -self.layout.tags.list);
        self.is(IntCC::UnsignedLessThan, offset, 2)
    }

    /// If only one kind has been `seen` of a value, guards that it is of that kind and loads it.
    pub(super) fn expect(&mut self, seen: Kinds, location: Location) -> Option<Typed> {
        let kind = seen.common().filter(|kind| *kind != Kind::Scalar)?;
        let tag = self.load_tag(location);
        let holds = self.has_kind(tag, kind);
        self.guard(holds);
        Some(self.load_as(kind, location))
    }

    /// Loads a value whose kind has been tested.
    pub(super) fn load_as(&mut self, kind: Kind, location: Location) -> Typed {
        let value = if kind == Kind::Bool {
            let tag = self.load_tag(location);
            self.is(IntCC::NotEqual, tag, self.tag_of(kind))
        } else {
            self.load(register_type(kind), location.0, location.1 + PAYLOAD)
        };
        Typed { kind, value }
    }

    /// Whether a slot holds this kind. If it does, its register is ready.
    pub(super) fn test_slot(&mut self, slot: Slot, kind: Kind) -> Value {
        let tag = self.load_tag(self.location(slot));
        if kind.is_scalar() && kind != Kind::Scalar {
            let typed = self.load_as(kind, self.location(slot));
            self.set_register(slot, typed);
        }
        self.has_kind(tag, kind)
    }

    /// The value of an input, if its kind is known.
    pub(super) fn read(&mut self, input: Input) -> Option<Typed> {
        let (kind, value) = match input {
            Input::Literal(Literal::Int(value)) => (Kind::Int, self.int(value)),
            Input::Literal(Literal::Float(value)) => {
                (Kind::Float, self.builder.ins().f64const(value))
            }
            Input::Literal(Literal::Bool(value)) => {
                (Kind::Bool, self.builder.ins().iconst(I8, i64::from(value)))
            }
            Input::Literal(_) => return None,
            Input::Variable(slot) | Input::Temporary(slot) => {
                let kind = self.kind_of(slot)?;
                // A stored pointer is loaded at each use, which leaves the registers to numbers.
                if !kind.is_scalar() && !self.state.unstored.contains(&slot) {
                    return Some(self.load_as(kind, self.location(slot)));
                }
                let register = self.register(slot, kind);
                (kind, self.builder.use_var(register))
            }
        };
        Some(Typed { kind, value })
    }

    pub(super) fn read_as(&mut self, kind: Kind, input: Input) -> Option<Value> {
        self.read(input).filter(|typed| typed.kind == kind).map(|typed| typed.value)
    }

    /// Whether an input is a temporary that holds a counted reference, or may.
    pub(super) fn is_owner(&self, input: Input) -> bool {
        matches!(input, Input::Temporary(slot) if self.may_own(slot))
    }

    fn may_own(&self, slot: Slot) -> bool {
        !self.state.unstored.contains(&slot)
            && !self.state.facts.get(&slot).is_some_and(|kind| kind.is_scalar())
    }

    /// Moves a temporary out of its slot, or copies any other input. A literal of an unknown
    /// kind gives `None`.
    pub(super) fn take(&mut self, input: Input) -> Option<Owned> {
        let tags = &self.layout.tags;
        let slot = match input {
            Input::Literal(Literal::Unit) => return Some(self.scalar(tags.unit)),
            Input::Literal(_) => return self.read(input).map(Owned::Typed),
            Input::Variable(slot) | Input::Temporary(slot) => slot,
        };
        let (location, is_moved) = (self.location(slot), self.is_owner(input));
        let owned = match self.read(input) {
            Some(typed) if is_moved => Owned::Typed(typed),
            Some(typed) => self.own(typed),
            None if is_moved || !self.may_own(slot) => self.words(location, !is_moved),
            None => self.copy(location),
        };
        if is_moved {
            self.store_tag(tags.unit, location);
        }
        if let Input::Temporary(slot) = input {
            self.forget(slot);
        }
        Some(owned)
    }

    pub(super) fn scalar(&mut self, tag: i64) -> Owned {
        Owned::Words { tag: self.int(tag), payload: self.int(0), is_scalar: true }
    }

    pub(super) fn words(&mut self, location: Location, is_scalar: bool) -> Owned {
        let (tag, payload) = (self.load_tag(location), self.load_as(Kind::Int, location).value);
        Owned::Words { tag, payload, is_scalar }
    }

    /// Clones a value of any kind.
    pub(super) fn copy(&mut self, location: Location) -> Owned {
        let (tag, payload) = (self.load_tag(location), self.load_as(Kind::Int, location).value);
        let [container, done] = [(); 2].map(|()| self.builder.create_block());
        let is_scalar = self.has_kind(tag, Kind::Scalar);
        self.branch_or_go_on(is_scalar, done);
        let is_container = self.is_container(tag);
        self.branch_or_go_on(is_container, container);
        let pointer = self.pointer_to(location);
        self.call_rarely(runtime::retain as *const (), pointer);
        self.builder.ins().jump(done, &[]);
        self.go_on_in(container);
        self.retain(payload);
        self.builder.ins().jump(done, &[]);
        self.go_on_in(done);
        Owned::Words { tag, payload, is_scalar: false }
    }

    pub(super) fn own(&mut self, typed: Typed) -> Owned {
        if !typed.kind.is_scalar() {
            self.retain(typed.value);
        }
        Owned::Typed(typed)
    }

    fn retain(&mut self, rc: Value) {
        let count = self.load(I64, rc, self.layout.strong_count);
        let count = self.add(count, 1);
        self.store(count, rc, self.layout.strong_count);
    }

    /// Drops what a value owns, whose `kind` is a list, a closure or unknown. It must be
    /// overwritten next.
    pub(super) fn release(&mut self, location: Location, kind: Option<Kind>) {
        let (in_rust, done) = (self.cold_block(), self.builder.create_block());
        if kind.is_none() {
            let (tag, owning) = (self.load_tag(location), self.cold_block());
            let is_scalar = self.has_kind(tag, Kind::Scalar);
            self.builder.ins().brif(is_scalar, done, &[], owning, &[]);
            self.go_on_in(owning);
            let (is_container, container) = (self.is_container(tag), self.cold_block());
            self.builder.ins().brif(is_container, container, &[], in_rust, &[]);
            self.go_on_in(container);
        }
        let (rc, offset) = (self.load_as(Kind::List, location).value, self.layout.strong_count);
        let count = self.load(I64, rc, offset);
        let left = self.add(count, -1);
        self.store(left, rc, offset);
        let last = self.cold_block();
        self.builder.ins().brif(left, done, &[], last, &[]);
        self.go_on_in(last);
        self.store(count, rc, offset);
        self.builder.ins().jump(in_rust, &[]);
        self.go_on_in(in_rust);
        let pointer = self.pointer_to(location);
        self.call_rarely(runtime::release as *const (), pointer);
        self.builder.ins().jump(done, &[]);
        self.go_on_in(done);
    }

    /// Drops what a slot owns, and leaves it owning nothing.
    pub(super) fn vacate(&mut self, slot: Slot) {
        if self.may_own(slot) {
            self.release(self.location(slot), self.kind_of(slot));
            self.store_tag(self.layout.tags.unit, self.location(slot));
        }
        self.forget(slot);
    }

    /// Pops those of the inputs that are temporaries.
    pub(super) fn pop(&mut self, inputs: &[Input]) {
        for input in inputs {
            if let Input::Temporary(slot) = *input {
                self.vacate(slot);
            }
        }
    }

    pub(super) fn forget(&mut self, slot: Slot) {
        self.state.facts.remove(&slot);
        self.state.unstored.remove(&slot);
    }

    /// Writes a number, a boolean, or a reference that a variable keeps alive.
    pub(super) fn write(&mut self, to: Slot, typed: Typed) {
        if to < self.variables {
            let owned = self.own(typed);
            return self.put(to, owned);
        }
        self.set_register(to, typed);
        self.state.facts.insert(to, typed.kind);
        self.state.unstored.insert(to);
    }

    /// [`put`](Translator::put), but a temporary number or boolean stays in its register.
    pub(super) fn deliver(&mut self, to: Slot, owned: Owned) {
        match owned {
            Owned::Typed(typed) if typed.kind.is_scalar() => self.write(to, typed),
            _ => self.put(to, owned),
        }
    }

    /// Stores a value in a variable, or in a temporary that is not in use.
    pub(super) fn put(&mut self, to: Slot, owned: Owned) {
        if to < self.variables && self.may_own(to) {
            // They may have been borrowed from this variable.
            self.store_temporaries();
            self.release(self.location(to), self.kind_of(to));
        }
        let is_stored = to < self.variables && !self.state.unstored.contains(&to);
        let (location, old) = (self.location(to), self.kind_of(to).filter(|_| is_stored));
        self.forget(to);
        match owned {
            Owned::Typed(typed) => {
                if old == Some(typed.kind) && matches!(typed.kind, Kind::Int | Kind::Float) {
                    self.store_payload(typed.value, location);
                } else {
                    self.store_value(owned, location);
                }
                self.set_register(to, typed);
                self.state.facts.insert(to, typed.kind);
            }
            Owned::Words { is_scalar, .. } => {
                self.store_value(owned, location);
                self.state.facts.extend(is_scalar.then_some((to, Kind::Scalar)));
            }
        }
    }

    /// Changes the integer in a slot that is stored and known to hold one.
    pub(super) fn update_int(&mut self, slot: Slot, value: Value) {
        self.store_payload(value, self.location(slot));
        self.set_register(slot, Typed { kind: Kind::Int, value });
    }

    pub(super) fn store_payload(&mut self, payload: Value, Location(pointer, offset): Location) {
        self.store(payload, pointer, offset + PAYLOAD);
    }

    /// Overwrites a value that owns nothing.
    pub(super) fn store_value(&mut self, owned: Owned, location: Location) {
        match owned {
            Owned::Typed(Typed { kind: Kind::Bool, value }) => {
                let truth = self.builder.ins().uextend(I64, value);
                let tag = self.add(truth, self.tag_of(Kind::Bool));
                self.store(tag, location.0, location.1);
            }
            Owned::Typed(Typed { kind, value }) => {
                self.store_tag(self.tag_of(kind), location);
                self.store_payload(value, location);
            }
            Owned::Words { tag, payload, .. } => {
                self.store(tag, location.0, location.1);
                self.store_payload(payload, location);
            }
        }
    }

    /// Brings the frame up to date. A fallback made before this would count references twice.
    pub(super) fn store_temporaries(&mut self) {
        self.store_temporaries_if(|_| true);
    }

    pub(super) fn store_temporaries_if(&mut self, is_wanted: impl Fn(Slot) -> bool) {
        while let Some(slot) = self.state.unstored.iter().copied().find(|slot| is_wanted(*slot)) {
            if let Some(typed) = self.read(Input::Temporary(slot)) {
                let owned = self.own(typed);
                self.store_value(owned, self.location(slot));
            }
            self.state.unstored.remove(&slot);
            self.fallback = None;
        }
    }
}
