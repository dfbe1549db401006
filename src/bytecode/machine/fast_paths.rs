//! What ops do to a frame. Each gives `None`, having changed nothing, where it does not apply.
//!
//! There are no closures here: one that is not inlined forces the frame out of its register.

use std::mem::{self, ManuallyDrop};

use super::NARROW_FRAME;
use super::op::{Compare, FusedOperands, Operands, Pops, Reg};
use crate::builtins::{Builtin, Kernel};
use crate::ir::Slot;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::operators::quick::{self, Operand};
use crate::value::{self, Run, Value};

/// The slots of the running call, and those above them.
pub(super) struct Frame<'a, const NARROW: bool>(pub &'a mut [Value]);

/// A slot or a number, as an op names it.
pub(super) trait Source: Copy {
    fn read<const NARROW: bool>(self, frame: &Frame<NARROW>) -> impl Operand;
}

impl Source for Reg {
    #[inline(always)]
    fn read<const NARROW: bool>(self, frame: &Frame<NARROW>) -> impl Operand {
        frame.get(self)
    }
}

impl Source for i32 {
    #[inline(always)]
    fn read<const NARROW: bool>(self, _: &Frame<NARROW>) -> impl Operand {
        i64::from(self)
    }
}

impl Source for i64 {
    #[inline(always)]
    fn read<const NARROW: bool>(self, _: &Frame<NARROW>) -> impl Operand {
        self
    }
}

impl Source for f64 {
    #[inline(always)]
    fn read<const NARROW: bool>(self, _: &Frame<NARROW>) -> impl Operand {
        self
    }
}

impl<'a, const NARROW: bool> Frame<'a, NARROW> {
    #[inline(always)]
    pub fn at(slots: &'a mut [Value], base: usize) -> Self {
        Frame(if NARROW { &mut slots[base..base + NARROW_FRAME] } else { &mut slots[base..] })
    }

    #[inline(always)]
    fn position(slot: Slot) -> usize {
        if NARROW { usize::from(slot as u8) } else { slot as usize }
    }

    #[inline(always)]
    pub fn get(&self, reg: Reg) -> &Value {
        &self.0[Self::position(reg.into())]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, reg: Reg) -> &mut Value {
        &mut self.0[Self::position(reg.into())]
    }

    #[inline(always)]
    pub fn window(&mut self, first: Reg, count: Reg) -> &mut [Value] {
        &mut self.0[usize::from(first)..usize::from(first) + usize::from(count)]
    }

    #[inline(always)]
    pub fn put_at(&mut self, to: Slot, value: Value) {
        self.0[Self::position(to)].set(value);
    }

    #[inline(always)]
    pub fn put(&mut self, to: Reg, value: Value) -> Option<()> {
        self.put_at(to.into(), value);
        Some(())
    }

    #[inline(always)]
    pub fn copy(&mut self, to: Reg, from: Reg) -> Option<()> {
        self.put(to, self.get(from).duplicate())
    }

    #[inline(always)]
    pub fn take(&mut self, to: Reg, from: Reg) -> Option<()> {
        let value = mem::take(self.get_mut(from));
        self.put(to, value)
    }

    #[inline(always)]
    pub fn release(&mut self, first: Reg, count: Reg) {
        for slot in self.window(first, count) {
            slot.release();
        }
    }

    #[inline(always)]
    fn int(&self, source: impl Source) -> Option<i64> {
        source.read(self).int()
    }

    #[inline(always)]
    fn widened(&self, source: impl Source) -> Option<f64> {
        source.read(self).widened()
    }

    #[inline(always)]
    pub fn unary(&mut self, op: UnaryOp, to: Reg, operand: Reg) -> Option<()> {
        self.put(to, quick::unary(op, self.get(operand))?)
    }

    /// An arithmetic operator.
    #[inline(always)]
    pub fn arithmetic(&mut self, op: BinaryOp, operands: &Operands<impl Source>) -> Option<()> {
        if let Some(left) = self.int(operands.left)
            && let Some(right) = self.int(operands.right)
        {
            return self.put(operands.to, Value::Int(quick::integers(op, left, right)?));
        }
        self.put(
            operands.to,
            Value::float(quick::floats(
                op,
                self.widened(operands.left)?,
                self.widened(operands.right)?,
            )?),
        )
    }

    /// Any operator, comparisons too.
    #[inline(always)]
    pub fn binary(
        &mut self,
        op: BinaryOp,
        to: Reg,
        left: impl Source,
        right: impl Source,
    ) -> Option<()> {
        let value = quick::binary(op, left.read(self), right.read(self))?;
        self.put(to, value)
    }

    #[inline(always)]
    pub fn divide_shift(&mut self, operands: &Operands<u32>) -> Option<()> {
        let (to, left, right) = (operands.to, operands.left, operands.right);
        match self.int(left) {
            Some(left) if is_multiple(left, right) => self.put(to, Value::Int(left >> right)),
            _ => self.arithmetic(BinaryOp::Divide, &Operands { to, left, right: 1_i64 << right }),
        }
    }

    #[inline(always)]
    pub fn remainder_shift(&mut self, operands: &Operands<u32>) -> Option<()> {
        let (to, left, right) = (operands.to, operands.left, operands.right);
        match self.int(left) {
            Some(left @ 0..) => self.put(to, Value::Int(left & ((1 << right) - 1))),
            _ => {
                self.arithmetic(BinaryOp::Remainder, &Operands { to, left, right: 1_i64 << right })
            }
        }
    }

    /// `(first inner second) outer third`, or with the inner operation on the right.
    #[inline(always)]
    pub fn two_operators(
        &mut self,
        inner: BinaryOp,
        outer: BinaryOp,
        inner_on_left: bool,
        operands: &FusedOperands<impl Source, impl Source>,
    ) -> Option<()> {
        if let Some(first) = self.int(operands.first)
            && let Some(second) = self.int(operands.second)
        {
            let made = quick::integers(inner, first, second)?;
            let Some(third) = self.int(operands.third) else {
                return self.finish_in_floats(outer, inner_on_left, made.widened()?, operands);
            };
            let (left, right) = if inner_on_left { (made, third) } else { (third, made) };
            return self.put(operands.to, Value::Int(quick::integers(outer, left, right)?));
        }
        let made =
            quick::floats(inner, self.widened(operands.first)?, self.widened(operands.second)?)?;
        self.finish_in_floats(outer, inner_on_left, made, operands)
    }

    #[inline(always)]
    fn finish_in_floats(
        &mut self,
        outer: BinaryOp,
        inner_on_left: bool,
        made: f64,
        operands: &FusedOperands<impl Source, impl Source>,
    ) -> Option<()> {
        let third = self.widened(operands.third)?;
        let (left, right) = if inner_on_left { (made, third) } else { (third, made) };
        self.put(operands.to, Value::float(quick::floats(outer, left, right)?))
    }

    #[inline(always)]
    pub fn compare_element(&self, op: BinaryOp, index: Reg, test: &Compare<Reg>) -> Option<bool> {
        let element =
            ManuallyDrop::new(value::quick_scalar(self.get(test.left), self.int(index)?)?);
        quick::comparison(op, &*element, self.get(test.right))
    }

    #[inline(always)]
    pub fn compare(&self, op: BinaryOp, test: &Compare<impl Source>) -> Option<bool> {
        quick::comparison(op, self.get(test.left), { test.right }.read(self))
    }

    #[inline(always)]
    pub fn divides(&self, test: &Compare<impl Source>) -> Option<bool> {
        Some(
            quick::integers(BinaryOp::Remainder, self.int(test.left)?, self.int(test.right)?)? == 0,
        )
    }

    #[inline(always)]
    pub fn divides_shift(&self, test: &Compare<u32>) -> Option<bool> {
        Some(is_multiple(self.int(test.left)?, test.right))
    }

    #[inline(always)]
    pub fn kernel(&mut self, to: Reg, argument: Reg, builtin: &Builtin, run: &Run) -> Option<()> {
        let x = self.get(argument).float()?;
        match builtin.fast.kernel(1, 1, &run.cx.settings)? {
            Kernel::Unary(kernel) if run.cx.budget.try_step() => {
                self.put(to, Value::float(kernel(x)))
            }
            _ => None,
        }
    }

    /// Whether a slot holds `()`, at the step that a builtin takes.
    #[inline(always)]
    fn is_gap(&self, slot: Reg, run: &Run) -> Option<bool> {
        match self.get(slot) {
            value if matches!(value, Value::List(_)) || !run.cx.budget.try_step() => None,
            value => Some(matches!(value, Value::Nothing)),
        }
    }

    #[inline(always)]
    pub fn has_gap(&mut self, to: Reg, variable: Reg, run: &Run) -> Option<()> {
        self.put(to, Value::bool(self.is_gap(variable, run)?))
    }

    #[inline(always)]
    pub fn fill_gap(&mut self, to: Reg, first: Reg, run: &Run) -> Option<()> {
        let chosen = first + Reg::from(self.is_gap(first, run)?);
        let value = mem::take(self.get_mut(chosen));
        self.get_mut(first + 1).release();
        self.put(to, value)
    }

    #[inline(always)]
    pub fn index(&mut self, pops: Pops, operands: &Operands<impl Source>) -> Option<()> {
        let element = value::quick_index(self.get(operands.left), self.int(operands.right)?)?;
        self.pop(pops, operands.left);
        self.put(operands.to, element)
    }

    #[inline(always)]
    pub fn pop(&mut self, pops: Pops, slot: Reg) {
        if pops {
            self.get_mut(slot).release();
        }
    }

    #[inline(always)]
    pub fn index_at_sum(&mut self, operands: &FusedOperands<impl Source, Reg>) -> Option<()> {
        let index =
            quick::integers(BinaryOp::Add, self.int(operands.first)?, self.int(operands.second)?)?;
        self.put(operands.to, value::quick_index(self.get(operands.third), index)?)
    }

    #[inline(always)]
    pub fn index_index(&mut self, operands: &FusedOperands<Reg, Reg>) -> Option<()> {
        self.put(
            operands.to,
            value::quick_cell(
                self.get(operands.first),
                self.int(operands.second)?,
                self.int(operands.third)?,
            )?,
        )
    }

    #[inline(always)]
    pub fn index_test(&self, list: Reg, index: Reg) -> Option<bool> {
        ManuallyDrop::new(value::quick_scalar(self.get(list), self.int(index)?)?).as_bool()
    }

    #[inline(always)]
    pub fn store(&self, list: Reg, index: impl Source, element: &Value, run: &Run) -> Option<()> {
        value::quick_store(self.get(list), self.int(index)?, element, run)
    }

    /// Moves a loop on, and says whether there is another iteration.
    #[inline(always)]
    pub fn next(&mut self, state: Reg, variable: Reg, run: &Run) -> Option<bool> {
        let Some(next) = self.int(state) else { return self.next_element(state, variable, run) };
        if next >= self.int(state + 1)? {
            return Some(false);
        }
        self.advance(state, run)?;
        self.put(variable, Value::Int(next));
        Some(true)
    }

    #[inline(always)]
    fn next_element(&mut self, state: Reg, variable: Reg, run: &Run) -> Option<bool> {
        let next = self.int(state + 1)?;
        if next >= self.int(state + 2)? {
            return Some(false);
        }
        let element = value::quick_index(self.get(state), next)?;
        if self.advance(state + 1, run).is_none() {
            element.discard();
            return None;
        }
        self.put(variable, element);
        Some(true)
    }

    /// Pays for an iteration and counts it.
    #[inline(always)]
    fn advance(&mut self, counter: Reg, run: &Run) -> Option<()> {
        let Value::Int(counter) = self.get_mut(counter) else { return None };
        if !run.cx.budget.try_step() {
            return None;
        }
        *counter += 1;
        Some(())
    }
}

/// Whether `value` is a multiple of two to the `exponent`.
#[inline(always)]
fn is_multiple(value: i64, exponent: u32) -> bool {
    value & ((1 << exponent) - 1) == 0
}

/// Out of line, so that the ops of a program without maps stay close together.
#[inline(never)]
pub(super) fn read_entry(map: &Value, key: &Value, is_optional: bool) -> Option<Value> {
    value::quick_entry(map, key, is_optional)
}

#[inline(never)]
pub(super) fn store_entry(map: &Value, key: &Value, value: &Value, run: &Run) -> bool {
    value::quick_store_entry(map, key, value, run).is_some()
}
