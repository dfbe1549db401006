//! Choosing the code for an instruction, and the code for moves, jumps and loops.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::slots::{Owned, Typed};
use super::{Flow, Translator};
use crate::bytecode::instr::{Address, Input, Instr, Jump, SlotRange, Test};
use crate::ir::Slot;
use crate::jit::profile::Kind;

impl Translator<'_, '_> {
    /// Emits the code for the current instruction and the kinds that are known. It gives `None`,
    /// having emitted nothing with an effect, if there is no such code.
    pub(super) fn specialised(&mut self) -> Option<Flow> {
        match *self.instr(self.at) {
            Instr::Move { to, from } => self.move_value(to, from)?,
            Instr::Unset(slot) => {
                let unset = self.scalar(self.layout.tags.unset);
                self.put(slot, unset);
            }
            Instr::Check(slot) if self.kind_of(slot).is_some() => {}
            Instr::Check(slot) => {
                let is_set = self.is_set(slot);
                self.guard(is_set);
            }
            Instr::Unary { op, to, operand } => self.unary(op, to, operand)?,
            Instr::Binary { op, to, left, right } => self.binary(op, to, [left, right])?,
            Instr::Index { to, list, index } => self.index(to, list, index)?,
            Instr::Store { to, list, index, value } => {
                self.store_element(to, list, index, value)?
            }
            Instr::Builtin { to, id, arguments } => self.builtin(to, id, arguments)?,
            Instr::Call { to, callee, arguments } => return self.call(to, callee, arguments),
            Instr::Return { ref value, temporaries } => {
                self.return_value(value, temporaries);
                return Some(Flow::Closed);
            }
            Instr::Jump(jump) => {
                self.jump(jump, &[]);
                return Some(Flow::Closed);
            }
            Instr::Branch { test, when, jump, .. } => self.branch(test, when, jump)?,
            Instr::JumpIfSet { slot, target } if self.kind_of(slot).is_some() => {
                self.goto(target);
                return Some(Flow::Closed);
            }
            Instr::JumpIfSet { slot, target } => {
                let is_set = self.is_set(slot);
                self.side_path(is_set, |this| this.goto(target));
            }
            Instr::BeginCount { state, inclusive } => self.begin_count(state, inclusive)?,
            Instr::BeginItems { state } => self.begin_items(state)?,
            Instr::Next { state, variable, body } => match self.kind_of(state)? {
                Kind::Int => self.next_count(state, variable, body)?,
                Kind::List => self.next_element(state, variable, body)?,
                _ => return None,
            },
            Instr::Drop(window) => self.drop_window(window),
            Instr::DropBeneath(window) => {
                let kept = self.take(Input::Temporary(window.first + window.count))?;
                self.drop_window(window);
                self.put(window.first, kept);
            }
            _ => return None,
        }
        Some(Flow::Next)
    }

    fn move_value(&mut self, to: Slot, from: Input) -> Option<()> {
        match self.read(from).filter(|_| !self.is_owner(from)) {
            Some(typed) => {
                self.pop(&[from]);
                self.write(to, typed);
            }
            None => {
                let owned = self.take(from)?;
                self.put(to, owned);
            }
        }
        Some(())
    }

    fn drop_window(&mut self, window: SlotRange) {
        window.slots().for_each(|slot| self.vacate(slot as Slot));
    }

    fn is_set(&mut self, slot: Slot) -> Value {
        let tag = self.load_tag(self.location(slot));
        self.is(IntCC::NotEqual, tag, self.layout.tags.unset)
    }

    /// Takes a jump, after a test that has read `inputs`.
    fn jump(&mut self, jump: Jump, inputs: &[Input]) {
        if jump.iteration.is_some() {
            self.step();
        }
        self.pop(inputs);
        self.goto(jump.target);
    }

    fn branch(&mut self, test: Test, when: bool, jump: Jump) -> Option<()> {
        let (truth, when) = match test {
            Test::Truth(operand) => (self.read_as(Kind::Bool, operand)?, when),
            Test::Not(operand, _) => (self.read_as(Kind::Bool, operand)?, !when),
            Test::Compare(op, left, right, _) => (self.compare(op, [left, right])?, when),
        };
        let inputs: Vec<Input> = test.inputs().collect();
        self.side_path_when(truth, when, |this| this.jump(jump, &inputs));
        self.pop(&inputs);
        Some(())
    }

    fn begin_count(&mut self, state: Slot, inclusive: bool) -> Option<()> {
        self.read_as(Kind::Int, Input::Temporary(state))?;
        let mut end = self.read_as(Kind::Int, Input::Temporary(state + 1))?;
        if inclusive {
            self.guard_is(IntCC::NotEqual, end, i64::MAX);
            end = self.add(end, 1);
        }
        // Otherwise the loop would store the count afresh in each iteration.
        self.store_temporaries();
        self.put_loop_int(state + 1, end);
        self.state.facts.insert(state + 2, Kind::Scalar);
        Some(())
    }

    fn begin_items(&mut self, state: Slot) -> Option<()> {
        let list = self.read_as(Kind::List, Input::Temporary(state))?;
        let (first, length) = (self.int(0), self.length(list));
        self.put_loop_int(state + 1, first);
        self.put_loop_int(state + 2, length);
        Some(())
    }

    /// Stores a part of a loop's state that gets no register.
    fn put_loop_int(&mut self, slot: Slot, value: Value) {
        self.put(slot, Owned::Typed(Typed { kind: Kind::Int, value }));
        self.state.facts.insert(slot, Kind::Scalar);
    }

    fn loop_int(&mut self, slot: Slot) -> Value {
        self.load_as(Kind::Int, self.location(slot)).value
    }

    fn next_count(&mut self, state: Slot, variable: Slot, body: Address) -> Option<()> {
        self.store_temporaries();
        let next = self.read(Input::Temporary(state))?;
        let end = self.loop_int(state + 1);
        let has_more = self.builder.ins().icmp(IntCC::SignedLessThan, next.value, end);
        self.side_path(has_more, |this| {
            this.step();
            let following = this.add(next.value, 1);
            this.update_int(state, following);
            this.write(variable, next);
            this.goto(body);
        });
        Some(())
    }

    fn next_element(&mut self, state: Slot, variable: Slot, body: Address) -> Option<()> {
        self.store_temporaries();
        let list = self.read_as(Kind::List, Input::Temporary(state))?;
        let (next, end) = (self.loop_int(state + 1), self.loop_int(state + 2));
        let has_more = self.builder.ins().icmp(IntCC::SignedLessThan, next, end);
        self.side_path(has_more, |this| {
            let location = this.element(list, next);
            let typed = this.expected_element(location);
            this.step();
            let following = this.add(next, 1);
            this.store_payload(following, this.location(state + 1));
            let owned = this.own_element(typed, location);
            this.put(variable, owned);
            this.goto(body);
        });
        Some(())
    }
}
