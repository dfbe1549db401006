//! The elements of lists.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::slots::{Location, Owned, Typed, VALUE_BYTES};
use crate::bytecode::instr::Input;
use crate::ir::Slot;
use crate::jit::profile::Kind;
use crate::jit::runtime::Context;
use crate::value::layout::CANDIDATE;

impl Translator<'_, '_> {
    /// Loads a word of the `Vec` of a list, or of its cell.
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

    /// If the instruction has always given one kind, or only scalars, guards that the element is
    /// no different. It is loaded if that tells its kind.
    pub(super) fn expected_element(&mut self, location: Location) -> Option<Typed> {
        let seen = self.feedback(self.at).result;
        if seen.common() == Some(Kind::Scalar) {
            let tag = self.load_tag(location);
            let is_scalar = self.has_kind(tag, Kind::Scalar);
            self.guard(is_scalar);
        }
        self.expect(seen, location)
    }

    pub(super) fn own_element(&mut self, typed: Option<Typed>, location: Location) -> Owned {
        match typed {
            Some(typed) => self.own(typed),
            None if self.feedback(self.at).result.common().is_some() => self.words(location, true),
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

    /// Guards that nothing borrows the list, and that a change need not be logged for undoing.
    fn guard_changeable(&mut self, list: Value) {
        let borrows = self.items_field(list, self.layout.borrows);
        self.guard_is(IntCC::Equal, borrows, 0);
        let epoch = self.load(I64, list, self.layout.contents + self.layout.fields.list_epoch);
        let current = self.context_field(offset_of!(Context, epoch));
        let is_new = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, epoch, current);
        self.guard(is_new);
    }

    /// Guards that the cycle collector need not hear of `element` going into the list.
    fn guard_no_new_cycle(&mut self, list: Value, element: Input) {
        let Some(slot) = element.slot() else { return };
        let done = match self.state.facts.get(&slot) {
            Some(kind) if kind.is_scalar() => return,
            _ => self.builder.create_block(),
        };
        if self.kind_of(slot).is_none() {
            let (tag, container) =
                (self.load_tag(self.location(slot)), self.builder.create_block());
            let is_container = self.is_container(tag);
            self.builder.ins().brif(is_container, container, &[], done, &[]);
            self.go_on_in(container);
        }
        let mark = self.load(I32, list, self.layout.contents + self.layout.fields.list_mark);
        let (mark, bit) = (self.builder.ins().uextend(I64, mark), self.int(CANDIDATE.into()));
        let is_candidate = self.builder.ins().band(mark, bit);
        self.guard(is_candidate);
        self.builder.ins().jump(done, &[]);
        self.go_on_in(done);
    }

    fn set_length(&mut self, list: Value, length: Value) {
        let layout = self.layout;
        self.store(length, list, layout.contents + layout.fields.list_items + layout.vec_length);
    }

    /// Appends a temporary to a list that has room for it.
    pub(super) fn push(&mut self, to: Slot, list: Input, element: Input) -> Option<()> {
        let rc = self.read_as(Kind::List, list)?;
        self.guard_changeable(rc);
        self.guard_no_new_cycle(rc, element);
        let (length, capacity) = (self.length(rc), self.items_field(rc, self.layout.vec_capacity));
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, length, capacity);
        self.guard(has_room);
        self.guard_fuel();
        let (owned, end) = (self.take(element)?, self.item(rc, length));
        self.spend_fuel();
        self.store_value(owned, end);
        let length = self.add(length, 1);
        self.set_length(rc, length);
        self.pop(&[list]);
        let nothing = self.scalar(self.layout.tags.unit);
        self.put(to, nothing);
        Some(())
    }

    pub(super) fn pop_element(&mut self, to: Slot, list: Input) -> Option<()> {
        let rc = self.read_as(Kind::List, list)?;
        // They may have been borrowed from the element.
        self.store_temporaries();
        self.guard_changeable(rc);
        let length = self.length(rc);
        let last = self.add(length, -1);
        let location = self.element(rc, last);
        let typed = self.expected_element(location);
        let owned = typed.map_or_else(|| self.words(location, false), Owned::Typed);
        self.step();
        self.set_length(rc, last);
        self.pop(&[list]);
        self.deliver(to, owned);
        Some(())
    }

    pub(super) fn store_element(
        &mut self,
        to: Option<Slot>,
        list: Input,
        index: Input,
        value: Input,
    ) -> Option<()> {
        let (rc, position) = (self.read_as(Kind::List, list)?, self.read_as(Kind::Int, index)?);
        let scalar = self.read(value).filter(|typed| typed.kind.is_scalar());
        // A scalar usually replaces another, which frees nothing.
        let may_free = scalar.is_none() || self.feedback(self.at).has_failed;
        if may_free {
            // They may have been borrowed from the old element.
            self.store_temporaries();
        }
        self.guard_changeable(rc);
        self.guard_no_new_cycle(rc, value);
        let location = self.element(rc, position);
        if !may_free {
            let old = self.load_tag(location);
            let is_scalar = self.has_kind(old, Kind::Scalar);
            self.guard(is_scalar);
        }
        let owned = self.take(value)?;
        if may_free {
            self.release(location, None);
        }
        self.store_value(owned, location);
        let result = to.map(|to| (to, scalar.map_or_else(|| self.copy(location), Owned::Typed)));
        self.pop(&[list, index]);
        if let Some((to, owned)) = result {
            self.deliver(to, owned);
        }
        Some(())
    }
}
