//! The elements of lists.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::slots::{Location, Owned, Typed, VALUE_BYTES};
use crate::bytecode::instr::Input;
use crate::bytecode::machine::jit::profile::Kind;
use crate::bytecode::machine::jit::runtime::Context;
use crate::ir::Slot;

impl Translator<'_> {
    /// Loads a word of the `Vec` of a list. No one borrows that while a script's code runs.
    fn items_field(&mut self, list: Value, offset: i32) -> Value {
        self.load(I64, list, self.layout.contents + self.layout.fields.list_items + offset)
    }

    pub(super) fn length(&mut self, list: Value) -> Value {
        self.items_field(list, self.layout.vec_length)
    }

    /// Guards that `index` is in range. Without its sign, a negative one is past any end.
    pub(super) fn element(&mut self, list: Value, index: Value) -> Location {
        let length = self.length(list);
        let is_in_range = self.builder.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.guard(is_in_range);
        self.item(list, index)
    }

    fn item(&mut self, list: Value, index: Value) -> Location {
        let (items, size) =
            (self.items_field(list, self.layout.vec_pointer), self.int(VALUE_BYTES as i64));
        let bytes = self.builder.ins().imul(index, size);
        Location(self.builder.ins().iadd(items, bytes), 0)
    }

    /// If the instruction has always given one kind, guards that the element is of that kind.
    pub(super) fn expected_element(&mut self, location: Location) -> Option<Typed> {
        let kind = self.feedback(self.at).result.common().filter(|kind| *kind != Kind::Scalar)?;
        let tag = self.load_tag(location);
        let holds = self.has_kind(tag, kind);
        self.guard(holds);
        Some(self.load_as(kind, location))
    }

    pub(super) fn own_element(&mut self, typed: Option<Typed>, location: Location) -> Owned {
        match typed {
            Some(typed) => self.own(typed),
            None => self.copy(location),
        }
    }

    pub(super) fn index(&mut self, to: Slot, list: Input, index: Input) -> Option<()> {
        let (rc, position) = (self.read_as(Kind::List, list)?, self.read_as(Kind::Int, index)?);
        let location = self.element(rc, position);
        match self.expected_element(location) {
            // An element cannot be borrowed from a list that may be freed now.
            Some(typed) if typed.kind.is_scalar() || !self.is_owner(list) => {
                self.pop(&[list, index]);
                self.write(to, typed);
            }
            typed => {
                let owned = self.own_element(typed, location);
                self.pop(&[list, index]);
                self.put(to, owned);
            }
        }
        Some(())
    }

    /// Guards that a change to the list need not be logged for undoing.
    fn guard_unlogged(&mut self, list: Value) {
        let epoch = self.load(I64, list, self.layout.contents + self.layout.fields.list_epoch);
        let current = self.context_field(offset_of!(Context, epoch));
        let is_new = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, epoch, current);
        self.guard(is_new);
    }

    /// Appends a scalar to a list that has room for it, and counts the step.
    pub(super) fn push(&mut self, list: Typed, element: Typed) -> Option<()> {
        if list.kind != Kind::List || !element.kind.is_scalar() {
            return None;
        }
        let (list, layout) = (list.value, self.layout);
        self.guard_unlogged(list);
        let (length, capacity) = (self.length(list), self.items_field(list, layout.vec_capacity));
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, length, capacity);
        self.guard(has_room);
        self.step();
        let end = self.item(list, length);
        self.store_value(Owned::Typed(element), end);
        let length = self.add(length, 1);
        self.store(length, list, layout.contents + layout.fields.list_items + layout.vec_length);
        Some(())
    }

    /// Replaces one scalar by another. That frees nothing and closes no cycle.
    pub(super) fn store_element(
        &mut self,
        to: Option<Slot>,
        list: Input,
        index: Input,
        value: Input,
    ) -> Option<()> {
        let (rc, position) = (self.read_as(Kind::List, list)?, self.read_as(Kind::Int, index)?);
        let typed = self.read(value).filter(|typed| typed.kind.is_scalar())?;
        self.guard_unlogged(rc);
        let location = self.element(rc, position);
        let old = self.load_tag(location);
        let is_scalar = self.has_kind(old, Kind::Scalar);
        self.guard(is_scalar);
        self.store_value(Owned::Typed(typed), location);
        self.pop(&[list, index, value]);
        if let Some(to) = to {
            self.write(to, typed);
        }
        Some(())
    }
}
