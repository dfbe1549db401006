//! What each instruction does, whatever its operands.

use std::mem::{self, ManuallyDrop};

use super::calls::{Interpreter, Resume};
use crate::builtins;
use crate::bytecode::instr::{Input, Instr, Jump, LOOP_SLOTS, Test};
use crate::error::{Error, Result};
use crate::ir::{Literal, SiteId, Slot, Spelling};
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::{self, Closure, Instance, Items, List, Range, Run, Stack, Value, operators};

impl Interpreter<'_> {
    /// Goes on from an instruction whose fast path does not apply.
    #[inline(never)]
    pub(super) fn slow_path(&mut self, stack: &mut Stack, address: usize) -> Result<Resume> {
        match (self.tier, self.executable.module.instrs.get(address)) {
            (Some(tier), _) => tier.resume(self, stack, address),
            (_, Some(Instr::Binary { .. } | Instr::Branch { .. })) => self.operator(stack, address),
            _ => self.general(stack, address),
        }
    }

    #[inline(never)]
    fn operator(&mut self, stack: &mut Stack, address: usize) -> Result<Resume> {
        match self.direct(stack, address) {
            Some(next) => Ok(Resume::At(next)),
            None => self.general(stack, address),
        }
    }

    /// Runs a [direct](operators::direct) operator or a branch on one, and gives the next address.
    /// Rules are mostly these, and they need none of the rest of [`general`](Self::general).
    #[inline(always)]
    fn direct(&self, stack: &mut Stack, address: usize) -> Option<usize> {
        let instr = &self.executable.module.instrs[address];
        let (Instr::Binary { op, left, right, .. }
        | Instr::Branch {
            test: Test::Compare(op, left, right, _),
            jump: Jump { iteration: None, .. },
            ..
        }) = instr
        else {
            return None;
        };
        let slots = &mut stack.slots[self.base..];
        let mut frame = Slots { slots, instance: self.instance, run: self.run };
        let [first, second] = &mut *ManuallyDrop::new([Value::Nothing, Value::Nothing]);
        let (a, b) = (frame.peek(left, first), frame.peek(right, second));
        let value = operators::direct::binary(*op, a, b, self.run)?;
        frame.spend(left);
        frame.spend(right);
        match *instr {
            Instr::Binary { to, .. } => frame.put(to, value),
            Instr::Branch { when, jump, .. }
                if ManuallyDrop::new(value).as_bool() == Some(when) =>
            {
                return Some(jump.target as usize);
            }
            _ => {}
        }
        Some(address + 1)
    }

    /// Runs the instruction at `address`.
    #[inline(never)]
    pub fn general(&mut self, stack: &mut Stack, address: usize) -> Result<Resume> {
        self.publish_depth();
        let (module, slots) = (&self.executable.module, &mut stack.slots[self.base..]);
        match (&module.instrs[address], module.sites[address]) {
            (&Instr::Call { to, callee, arguments }, Some(site)) => {
                self.call(stack, address, to, callee, arguments, site).map(Resume::At)
            }
            (&Instr::Return { value, .. }, _) => {
                let value = Slots { slots, instance: self.instance, run: self.run }.take(value);
                Ok(self.return_value(stack, address, value))
            }
            _ => self.general_in_frame(slots, address).map(Resume::At),
        }
    }

    /// Runs an instruction that is no call and no return, and gives the next address.
    #[inline(always)]
    pub fn general_in_frame(&self, slots: &mut [Value], address: usize) -> Result<usize> {
        let module = &self.executable.module;
        let mut frame = Slots { slots, instance: self.instance, run: self.run };
        let target = match (&module.instrs[address], module.sites[address]) {
            (&Instr::Builtin { to, id, arguments }, _) => {
                // A lone argument may be a variable.
                let pops = arguments.count > 1
                    || frame.slots[arguments.slots()].iter().any(Value::is_on_heap)
                        && arguments.first >= module.chunk_at(address).1.variables;
                let arguments = &mut frame.slots[arguments.slots()];
                let value = self.call_builtin(builtins::get(id), arguments, pops, address)?;
                frame.put(to, value);
                None
            }
            (&Instr::List { to, items }, _) => {
                let list = self.list(&mut frame.slots[items.slots()], address)?;
                frame.put(to, list);
                None
            }
            (Instr::Binary { op, to, left, right }, Some(site)) => {
                frame.run_binary(*op, *to, left, right, site)?;
                None
            }
            (instr @ (Instr::Index { .. } | Instr::Store { to: None, .. }), _)
                if frame.run_on_entry(instr).is_some() =>
            {
                None
            }
            (instr, Some(site)) => {
                let target = frame.run_fallible(instr, site);
                self.instance.code.with_warnings(target, site, self.run)?
            }
            (instr, None) => frame.run_infallible(instr),
        };
        Ok(target.unwrap_or(address + 1))
    }

    /// Moves `items` into the new list of the instruction at `address`.
    #[inline(never)]
    pub(super) fn list(&self, items: &mut [Value], address: usize) -> Result<Value> {
        List::collect(items.iter_mut().map(mem::take), self.run).map_err(|error| {
            let site = self.executable.module.sites[address];
            site.into_iter().fold(error, |error, site| self.instance.code.place(error, site))
        })
    }
}

struct Slots<'a> {
    slots: &'a mut [Value],
    instance: &'a std::rc::Rc<Instance>,
    run: &'a Run<'a>,
}

impl Slots<'_> {
    #[inline(always)]
    fn take(&mut self, input: Input) -> Value {
        match input {
            Input::Variable(slot) => self.slots[slot as usize].duplicate(),
            Input::Temporary(slot) => mem::take(&mut self.slots[slot as usize]),
            Input::Literal(literal) => self.instance.literal(literal),
        }
    }

    /// Reads the operands where they are: an inexact real is then neither counted nor dropped.
    #[inline(always)]
    fn run_binary(
        &mut self,
        op: BinaryOp,
        to: Slot,
        left: &Input,
        right: &Input,
        site: SiteId,
    ) -> Result<()> {
        let [first, second] = &mut *ManuallyDrop::new([Value::Nothing, Value::Nothing]);
        let (a, b) = (self.peek(left, first), self.peek(right, second));
        let result = match operators::quick::binary_in(op, a, b, self.run) {
            Some(value) => Ok(value),
            None => operators::binary_at(op, a, b, &self.instance.code, site, self.run),
        };
        self.spend(left);
        self.spend(right);
        self.put(to, result?);
        Ok(())
    }

    /// Reads or replaces an entry that a map has, with the operands where they are.
    #[inline(always)]
    fn run_on_entry(&mut self, instr: &Instr) -> Option<()> {
        let [first, second] = &mut *ManuallyDrop::new([Value::Nothing, Value::Nothing]);
        let (Instr::Index { list, index, .. } | Instr::Store { list, index, .. }) = instr else {
            return None;
        };
        let map = &self.slots[list.slot()? as usize];
        let mut found = None;
        match instr {
            Instr::Store { value, .. } => {
                value::quick_store_entry(
                    map,
                    self.peek(index, first),
                    self.peek(value, second),
                    self.run,
                )?;
                self.spend(value);
            }
            _ => found = Some(value::quick_entry(map, self.peek(index, first), false)?),
        }
        self.spend(index);
        self.spend(list);
        instr.output().into_iter().zip(found).for_each(|(to, value)| self.put(to, value));
        Some(())
    }

    /// An operand that stays in its slot. A literal that owns nothing is made in `room`.
    #[inline(always)]
    fn peek<'a>(&'a self, input: &Input, room: &'a mut Value) -> &'a Value {
        match *input {
            Input::Variable(slot) | Input::Temporary(slot) => &self.slots[slot as usize],
            Input::Literal(Literal::Constant(index)) => self.instance.constant(index),
            Input::Literal(literal) => {
                room.set(Value::inline_literal(literal).unwrap_or_default());
                room
            }
        }
    }

    /// Lets go of an operand that was read by [`peek`](Slots::peek).
    #[inline(always)]
    fn spend(&mut self, input: &Input) {
        if let Input::Temporary(slot) = *input {
            self.slots[slot as usize].release();
        }
    }

    #[inline(always)]
    fn put(&mut self, slot: Slot, value: Value) {
        self.slots[slot as usize].set(value);
    }

    /// Runs an instruction that cannot fail, and gives the address that it jumps to.
    fn run_infallible(&mut self, instr: &Instr) -> Option<usize> {
        match *instr {
            Instr::Move { to, from } => {
                let value = self.take(from);
                self.put(to, value);
            }
            Instr::Unset(slot) => self.put(slot, Value::Unset),
            Instr::Jump(jump) => return Some(jump.target as usize),
            Instr::JumpIfSet { slot, target }
                if !matches!(self.slots[slot as usize], Value::Unset) =>
            {
                return Some(target as usize);
            }
            Instr::Drop(window) => self.slots[window.slots()].iter_mut().for_each(Value::release),
            Instr::DropBeneath(window) => {
                let kept = self.take(Input::Temporary(window.first + window.count));
                self.slots[window.slots()].iter_mut().for_each(Value::release);
                self.put(window.first, kept);
            }
            _ => {}
        }
        None
    }

    /// Runs an instruction that is written at `site`, and gives the address that it jumps to.
    #[inline(always)]
    fn run_fallible(&mut self, instr: &Instr, site: SiteId) -> Result<Option<usize>> {
        let (run, code) = (self.run, &self.instance.code);
        let place = |error: Error| code.place(error, site);
        let (to, value) = match *instr {
            Instr::Check(slot) if matches!(self.slots[slot as usize], Value::Unset) => {
                return Err(code.unset_variable(site));
            }
            Instr::Unary { op, to, operand } => {
                (to, operators::unary(op, &self.take(operand), run).map_err(place)?)
            }
            Instr::Repeat { to, value, count } => {
                (to, value::repeat(&self.take(value), &self.take(count), run).map_err(place)?)
            }
            Instr::Range { to, start, end, inclusive } => (
                to,
                Range::between(&self.take(start), &self.take(end), inclusive, run)
                    .map_err(place)?,
            ),
            Instr::Index { to, list, index } => {
                let is_optional = code.sites.spelling(site) == Spelling::Optional;
                let (list, index) = (self.take(list), self.take(index));
                (to, value::index(&list, &index, is_optional, run).map_err(place)?)
            }
            Instr::Store { to, list, index, value } => {
                let (list, index, value) = (self.take(list), self.take(index), self.take(value));
                value::store(&list, &index, &value, run).map_err(place)?;
                let Some(to) = to else { return Ok(None) };
                (to, value)
            }
            Instr::Closure { to, function } => {
                (to, Closure::define(self.instance, function, self.slots, run).map_err(place)?)
            }
            Instr::Jump(jump) => return self.jump(jump),
            Instr::Branch { test, when, jump, mask } => {
                let outcome = self.test(test)?;
                let Some(slot) = mask.filter(|_| outcome.as_bool().is_none()) else {
                    let is_taken = operators::truth(&outcome).map_err(place)? == when;
                    return if is_taken { self.jump(jump) } else { Ok(None) };
                };
                let so_far = self.take(Input::Variable(slot));
                (slot, operators::join_mask(when, &so_far, &outcome, run).map_err(place)?)
            }
            Instr::BeginCount { state, inclusive } => {
                return self.begin_count(state, inclusive).map(|()| None).map_err(place);
            }
            Instr::BeginItems { state } => {
                return self.begin_items(state).map(|()| None).map_err(place);
            }
            Instr::Next { state, variable, body } => {
                let Some(item) = self.next_item(state).map_err(place)? else { return Ok(None) };
                self.put(variable, item);
                return self.jump(Jump { target: body, iteration: Some(site) });
            }
            Instr::Fail(kind, ref message) => return Err(place(Error::new(kind, &**message))),
            _ => return Ok(None),
        };
        self.put(to, value);
        Ok(None)
    }

    fn jump(&self, jump: Jump) -> Result<Option<usize>> {
        if let Some(site) = jump.iteration {
            self.run.cx.budget.step().map_err(|error| self.instance.code.place(error, site))?;
        }
        Ok(Some(jump.target as usize))
    }

    fn test(&mut self, test: Test) -> Result<Value> {
        let (run, code) = (self.run, &self.instance.code);
        match test {
            Test::Truth(operand) => Ok(self.take(operand)),
            Test::Not(operand, site) => {
                let result = operators::unary(UnaryOp::Not, &self.take(operand), run);
                code.with_warnings(result.map_err(|error| code.place(error, site)), site, run)
            }
            Test::Compare(op, left, right, site) => {
                operators::binary_at(op, &self.take(left), &self.take(right), code, site, run)
            }
        }
    }

    fn begin_count(&mut self, state: Slot, inclusive: bool) -> Result<()> {
        let (start, end) =
            (self.take(Input::Temporary(state)), self.take(Input::Temporary(state + 1)));
        let Some(counts) = Range::counted(&start, &end, inclusive) else {
            self.put(state, Range::between(&start, &end, inclusive, self.run)?);
            return self.begin_items(state);
        };
        self.put(state, Value::Int(counts.start));
        self.put(state + 1, Value::Int(counts.end));
        Ok(())
    }

    fn begin_items(&mut self, state: Slot) -> Result<()> {
        let Items { next, most, .. } = Items::of_loop(&self.slots[state as usize])?;
        self.put(state + 1, Value::Int(next));
        self.put(state + 2, Value::Int(most));
        Ok(())
    }

    fn next_item(&mut self, state: Slot) -> Result<Option<Value>> {
        match &mut self.slots[state as usize..][..LOOP_SLOTS as usize] {
            [Value::Int(next), Value::Int(end), _] => {
                Ok((next < end).then(|| Value::Int(mem::replace(next, *next + 1))))
            }
            [source, Value::Int(next), Value::Int(most)] => {
                let mut items = Items { source, next: *next, most: *most };
                let item = items.next(self.run);
                *next = items.next;
                item
            }
            _ => Ok(None),
        }
    }
}
