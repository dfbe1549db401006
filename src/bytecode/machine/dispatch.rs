//! The dispatch loop.

use std::hint::{black_box, cold_path};
use std::mem::{self, ManuallyDrop};

use super::calls::{Interpreter, Resume};
use super::fast_paths::{Frame, read_entry, store_entry};
use super::op::{ConditionalJump, Op};
use crate::error::Result;
use crate::syntax::ast::BinaryOp::{
    Add, BitAnd, Divide, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, Multiply, Remainder,
    ShiftRight, Subtract,
};
use crate::value::operators::direct::same_texts;
use crate::value::{Closure, Stack, Value};

impl Interpreter<'_> {
    /// Runs from `entry` until the first call of this interpreter returns.
    #[inline(never)]
    pub(super) fn dispatch<const NARROW: bool>(
        &mut self,
        stack: &mut Stack,
        entry: usize,
    ) -> Result<Value> {
        let ops = self.ops;
        let mut upcoming = &ops[entry..];
        // Fetched as each op ends, where its bounds check merges with that of the move.
        let mut op = &upcoming[0];
        let mut frame = Frame::<NARROW>::at(&mut stack.slots, self.base);

        // `black_box` emits nothing, but keeps the compiler from sharing the ends of ops, which
        // would add two jumps to most of them.
        macro_rules! go_on {
            ($upcoming:expr) => {{
                upcoming = $upcoming;
                op = &upcoming[0];
                black_box(());
                continue;
            }};
        }
        // Each macro goes on to another op if its fast path applies, and else falls through.
        macro_rules! go_to {
            ($address:expr) => {
                go_on!(&ops[$address as usize..])
            };
        }
        macro_rules! one {
            ($done:expr) => {
                if $done.is_some() {
                    go_on!(&upcoming[1..]);
                }
            };
        }
        macro_rules! two {
            ($done:expr) => {
                if $done.is_some() {
                    go_on!(&upcoming[2..]);
                }
            };
        }
        macro_rules! branch {
            ($covers:ident, $outcome:expr, $branch:expr) => {
                if let Some(outcome) = $outcome {
                    let branch: ConditionalJump = $branch;
                    $covers!((!branch.is_taken(outcome)).then_some(()));
                    if !branch.starts_iteration() || self.run.cx.budget.try_step() {
                        go_to!(branch.target);
                    }
                }
            };
        }
        macro_rules! store {
            ($pops:expr, $list:expr, $index:expr, $element:expr) => {
                if frame.store($list, $index, $element, self.run).is_some() {
                    frame.pop($pops, $list);
                    go_on!(&upcoming[1..]);
                }
            };
        }
        macro_rules! transfer {
            ($entry:expr) => {{
                if let Some(entry) = $entry {
                    frame = Frame::at(&mut stack.slots, self.base);
                    go_to!(entry);
                }
            }};
        }
        macro_rules! return_value {
            ($value:expr, $used:expr) => {{
                let value = $value;
                frame.release(0, $used);
                let Some((to, resume)) = self.pop_record() else { return Ok(value) };
                frame = Frame::at(&mut stack.slots, self.base);
                frame.put_at(to, value);
                go_to!(resume);
            }};
        }

        macro_rules! address {
            () => {
                ops.len() - upcoming.len()
            };
        }

        loop {
            match *op {
                Op::General => {}
                Op::Move { to, from } => one!(frame.copy(to, from)),
                Op::Take { to, from } => one!(frame.take(to, from)),
                Op::MoveTwo { to, from } => {
                    two!(frame.copy(to[0], from[0]).and(frame.copy(to[1], from[1])))
                }
                Op::LoadInt { to, value } => one!(frame.put(to, Value::Int(value))),
                Op::LoadFloat { to, value } => one!(frame.put(to, Value::float(value))),
                Op::LoadBool { to, value } => one!(frame.put(to, Value::bool(value))),
                Op::LoadConstant { to, constant } => {
                    one!(frame.put(to, self.instance.constant(constant).duplicate()))
                }
                Op::LoadUnit { to } => one!(frame.put(to, Value::Nothing)),
                Op::Drop { first, count } => {
                    frame.release(first, count);
                    one!(Some(()));
                }

                Op::Unary { op, to, operand } => one!(frame.unary(op, to, operand)),
                Op::Add(ref operands) => one!(frame.arithmetic(Add, operands)),
                Op::Subtract(ref operands) => one!(frame.arithmetic(Subtract, operands)),
                Op::Multiply(ref operands) => one!(frame.arithmetic(Multiply, operands)),
                Op::Divide(ref operands) => one!(frame.arithmetic(Divide, operands)),
                Op::Remainder(ref operands) => one!(frame.arithmetic(Remainder, operands)),
                Op::Binary(op, ref operands) => {
                    one!(frame.binary(op, operands.to, operands.left, operands.right))
                }
                Op::AddInt(ref operands) => one!(frame.arithmetic(Add, operands)),
                Op::SubtractInt(ref operands) => one!(frame.arithmetic(Subtract, operands)),
                Op::MultiplyInt(ref operands) => one!(frame.arithmetic(Multiply, operands)),
                Op::DivideInt(ref operands) => one!(frame.arithmetic(Divide, operands)),
                Op::RemainderInt(ref operands) => one!(frame.arithmetic(Remainder, operands)),
                Op::DivideShift(ref operands) => one!(frame.divide_shift(operands)),
                Op::RemainderShift(ref operands) => one!(frame.remainder_shift(operands)),
                Op::ShiftRightInt(ref operands) => one!(frame.arithmetic(ShiftRight, operands)),
                Op::BitAndInt(ref operands) => one!(frame.arithmetic(BitAnd, operands)),
                Op::BinaryInt(op, ref operands) => {
                    one!(frame.binary(op, operands.to, operands.left, operands.right))
                }
                Op::IntBinary(op, ref operands) => {
                    one!(frame.binary(op, operands.to, operands.right, operands.left))
                }
                Op::AddFloat(ref operands) => one!(frame.arithmetic(Add, operands)),
                Op::MultiplyFloat(ref operands) => one!(frame.arithmetic(Multiply, operands)),
                Op::BinaryFloat(op, ref operands) => {
                    one!(frame.binary(op, operands.to, operands.left, operands.right))
                }
                Op::FloatBinary(op, ref operands) => {
                    one!(frame.binary(op, operands.to, operands.right, operands.left))
                }
                Op::MultiplyAdd(ref operands) => {
                    two!(frame.two_operators(Multiply, Add, true, operands))
                }
                Op::MultiplySubtract(ref operands) => {
                    two!(frame.two_operators(Multiply, Subtract, true, operands))
                }
                Op::SubtractProduct(ref operands) => {
                    two!(frame.two_operators(Multiply, Subtract, false, operands))
                }
                Op::MultiplyMultiply(ref operands) => {
                    two!(frame.two_operators(Multiply, Multiply, true, operands))
                }
                Op::AddAdd(ref operands) => two!(frame.two_operators(Add, Add, true, operands)),
                Op::SubtractAdd(ref operands) => {
                    two!(frame.two_operators(Subtract, Add, true, operands))
                }
                Op::AddMultiply(ref operands) => {
                    two!(frame.two_operators(Add, Multiply, true, operands))
                }
                Op::SubtractMultiply(ref operands) => {
                    two!(frame.two_operators(Subtract, Multiply, true, operands))
                }
                Op::MultiplyIntAdd(ref operands) => {
                    two!(frame.two_operators(Multiply, Add, true, operands))
                }
                Op::MultiplyIntAddInt(ref operands) => {
                    two!(frame.two_operators(Multiply, Add, true, operands))
                }

                Op::Index(pops, ref operands) => one!(frame.index(pops, operands)),
                Op::IndexInt(pops, ref operands) => one!(frame.index(pops, operands)),
                Op::Field { pops, is_optional, to, map, constant } => {
                    let key = self.instance.constant(constant);
                    if let Some(value) = read_entry(frame.get(map), key, is_optional) {
                        frame.pop(pops, map);
                        one!(frame.put(to, value));
                    }
                }
                Op::Lookup { pops, to, map, key } => {
                    if let Some(value) = read_entry(frame.get(map), frame.get(key), true) {
                        frame.pop(pops[0], map);
                        frame.pop(pops[1], key);
                        one!(frame.put(to, value));
                    }
                }
                Op::StoreField { pops, map, value, constant } => {
                    let key = self.instance.constant(constant);
                    if store_entry(frame.get(map), key, frame.get(value), self.run) {
                        frame.pop(pops[0], map);
                        frame.pop(pops[1], value);
                        one!(Some(()));
                    }
                }
                Op::AddIndex(ref operands) => two!(frame.index_at_sum(operands)),
                Op::AddIntIndex(ref operands) => two!(frame.index_at_sum(operands)),
                Op::IndexIndex(ref operands) => two!(frame.index_index(operands)),
                Op::Store { pops, list, index, value } => {
                    store!(pops[0], list, index, frame.get(value));
                    if store_entry(frame.get(list), frame.get(index), frame.get(value), self.run) {
                        frame.pop(pops[0], list);
                        frame.pop(pops[1], index);
                        frame.pop(pops[2], value);
                        one!(Some(()));
                    }
                }
                Op::StoreInt { pops, list, index, value } => {
                    store!(pops, list, index, &ManuallyDrop::new(Value::Int(value)))
                }
                Op::StoreBool { pops, list, index, value } => {
                    store!(pops, list, index, &ManuallyDrop::new(Value::bool(value)))
                }
                Op::StoreAt { pops, list, index, value } => {
                    store!(pops, list, index, frame.get(value))
                }

                Op::Jump { target } => go_to!(target),
                Op::Loop { target } if self.run.cx.budget.try_step() => go_to!(target),
                Op::Loop { .. } => {}
                Op::Test { operand, branch } => branch!(one, frame.get(operand).as_bool(), branch),
                Op::Less(ref test) => branch!(one, frame.compare(Less, test), test.branch),
                Op::LessOrEqual(ref test) => {
                    branch!(one, frame.compare(LessOrEqual, test), test.branch)
                }
                Op::Equal(ref test) => branch!(one, frame.compare(Equal, test), test.branch),
                Op::LessInt(ref test) => branch!(one, frame.compare(Less, test), test.branch),
                Op::LessOrEqualInt(ref test) => {
                    branch!(one, frame.compare(LessOrEqual, test), test.branch)
                }
                Op::GreaterInt(ref test) => branch!(one, frame.compare(Greater, test), test.branch),
                Op::GreaterOrEqualInt(ref test) => {
                    branch!(one, frame.compare(GreaterOrEqual, test), test.branch)
                }
                Op::EqualConstant(pops, ref test) => {
                    let outcome =
                        same_texts(frame.get(test.left), self.instance.constant(test.right));
                    frame.pop(pops && outcome.is_some(), test.left);
                    branch!(one, outcome, test.branch)
                }
                Op::EqualInt(ref test) => branch!(one, frame.compare(Equal, test), test.branch),
                Op::LessFloat(ref test) => branch!(one, frame.compare(Less, test), test.branch),
                Op::LessOrEqualFloat(ref test) => {
                    branch!(one, frame.compare(LessOrEqual, test), test.branch)
                }
                Op::GreaterFloat(ref test) => {
                    branch!(one, frame.compare(Greater, test), test.branch)
                }
                Op::GreaterOrEqualFloat(ref test) => {
                    branch!(one, frame.compare(GreaterOrEqual, test), test.branch)
                }
                Op::IndexTest { list, index, branch } => {
                    branch!(two, frame.index_test(list, index), branch)
                }
                Op::IndexLess { index, ref test } => {
                    branch!(two, frame.compare_element(Less, index, test), test.branch)
                }
                Op::IndexGreater { index, ref test } => {
                    branch!(two, frame.compare_element(Greater, index, test), test.branch)
                }
                Op::IndexEqual { index, ref test } => {
                    branch!(two, frame.compare_element(Equal, index, test), test.branch)
                }
                Op::Divides(ref test) => branch!(two, frame.divides(test), test.branch),
                Op::DividesInt(ref test) => branch!(two, frame.divides(test), test.branch),
                Op::DividesShift(ref test) => branch!(two, frame.divides_shift(test), test.branch),
                Op::Next { state, variable, body } => match frame.next(state, variable, self.run) {
                    Some(true) => go_to!(body),
                    Some(false) => one!(Some(())),
                    None => {}
                },

                Op::List { to, first, count } => {
                    let list = self.list(frame.window(first, count), address!())?;
                    one!(frame.put(to, list));
                }
                Op::Closure { to, function } => {
                    if let Ok(closure) = Closure::define(self.instance, function, frame.0, self.run)
                    {
                        one!(frame.put(to, closure));
                    }
                }
                Op::HasGap { to, variable } => one!(frame.has_gap(to, variable, self.run)),
                Op::FillGap { to, first } => one!(frame.fill_gap(to, first, self.run)),
                Op::Kernel { pops, to, argument, builtin } => {
                    one!(frame.kernel(to, argument, builtin, self.run));
                    self.publish_depth();
                    let value =
                        self.call_builtin(builtin, frame.window(argument, 1), pops, address!())?;
                    one!(frame.put(to, value));
                }
                Op::Builtin { pops, to, first, count, builtin } => {
                    self.publish_depth();
                    let value =
                        self.call_builtin(builtin, frame.window(first, count), pops, address!())?;
                    one!(frame.put(to, value));
                }
                Op::Recurse { entry, link } => {
                    transfer!(self.enter::<NARROW>(stack.slots.len(), link).map(|()| entry))
                }
                Op::Call { callee, count, link } => {
                    transfer!(self.quick_call(
                        &mut stack.slots,
                        self.base + usize::from(callee),
                        count,
                        link
                    ));
                }
                Op::CallItself { count, link } => {
                    transfer!(self.quick_call(&mut stack.slots, self.closure_at, count, link))
                }
                Op::Return { value, used } => {
                    return_value!(mem::take(frame.get_mut(value)), used)
                }
                Op::ReturnInt { value, used } => return_value!(Value::Int(value), used),
                Op::ReturnBool { value, used } => return_value!(Value::bool(value), used),
                Op::ReturnUnit { used } => return_value!(Value::Nothing, used),
            }
            cold_path();
            let Resume::At(address) = self.slow_path(stack, address!())? else {
                return Ok(mem::take(&mut self.result));
            };
            frame = Frame::at(&mut stack.slots, self.base);
            go_to!(address);
        }
    }
}
