//! The dispatch loop.

use std::hint::{black_box, cold_path};
use std::mem::{self, ManuallyDrop};

use super::calls::{Activation, Resume};
use super::op::{Fork, Op};
use super::shortcuts::Frame;
use crate::error::Result;
use crate::syntax::ast::BinaryOp::{
    Add, BitAnd, Divide, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, Multiply, Remainder,
    ShiftRight, Subtract,
};
use crate::value::{Closure, Stack, Value};

impl Activation<'_> {
    /// Runs from `entry` until the first call of this activation returns.
    #[inline(never)]
    pub(super) fn dispatch<const NARROW: bool>(
        &mut self,
        stack: &mut Stack,
        entry: usize,
    ) -> Result<Value> {
        let ops = &self.executable.ops[..];
        #[cfg(feature = "jit")]
        let ops = self.jit().map_or(ops, |jit| &jit.ops[..]);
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
        // Each macro goes on to another op if its shortcut applies, and else falls through.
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
        macro_rules! fork {
            ($covers:ident, $outcome:expr, $fork:expr) => {
                if let Some(outcome) = $outcome {
                    let fork: Fork = $fork;
                    $covers!((!fork.is_taken(outcome)).then_some(()));
                    if !fork.starts_round() || self.run.cx.budget.try_step() {
                        go_to!(fork.target);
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
        macro_rules! give_back {
            ($value:expr, $used:expr) => {
                if let Some((to, resume)) = self.pop_record() {
                    let value = $value;
                    frame.release(0, $used);
                    frame = Frame::at(&mut stack.slots, self.base);
                    frame.put_at(to, value);
                    go_to!(resume);
                }
            };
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
                Op::LoadUnit { to } => one!(frame.put(to, Value::Unit)),
                Op::Drop { first, count } => {
                    frame.release(first, count);
                    one!(Some(()));
                }

                Op::Unary { op, to, operand } => one!(frame.unary(op, to, operand)),
                Op::Add(ref math) => one!(frame.math(Add, math)),
                Op::Subtract(ref math) => one!(frame.math(Subtract, math)),
                Op::Multiply(ref math) => one!(frame.math(Multiply, math)),
                Op::Divide(ref math) => one!(frame.math(Divide, math)),
                Op::Remainder(ref math) => one!(frame.math(Remainder, math)),
                Op::Binary(op, ref math) => one!(frame.binary(op, math.to, math.left, math.right)),
                Op::AddInt(ref math) => one!(frame.math(Add, math)),
                Op::SubtractInt(ref math) => one!(frame.math(Subtract, math)),
                Op::MultiplyInt(ref math) => one!(frame.math(Multiply, math)),
                Op::DivideInt(ref math) => one!(frame.math(Divide, math)),
                Op::RemainderInt(ref math) => one!(frame.math(Remainder, math)),
                Op::DivideShift(ref math) => one!(frame.divide_shift(math)),
                Op::RemainderShift(ref math) => one!(frame.remainder_shift(math)),
                Op::ShiftRightInt(ref math) => one!(frame.math(ShiftRight, math)),
                Op::BitAndInt(ref math) => one!(frame.math(BitAnd, math)),
                Op::BinaryInt(op, ref math) => {
                    one!(frame.binary(op, math.to, math.left, math.right))
                }
                Op::IntBinary(op, ref math) => {
                    one!(frame.binary(op, math.to, math.right, math.left))
                }
                Op::AddFloat(ref math) => one!(frame.math(Add, math)),
                Op::MultiplyFloat(ref math) => one!(frame.math(Multiply, math)),
                Op::BinaryFloat(op, ref math) => {
                    one!(frame.binary(op, math.to, math.left, math.right))
                }
                Op::FloatBinary(op, ref math) => {
                    one!(frame.binary(op, math.to, math.right, math.left))
                }
                Op::MultiplyAdd(ref math) => two!(frame.two_operators(Multiply, Add, true, math)),
                Op::MultiplySubtract(ref math) => {
                    two!(frame.two_operators(Multiply, Subtract, true, math))
                }
                Op::SubtractProduct(ref math) => {
                    two!(frame.two_operators(Multiply, Subtract, false, math))
                }
                Op::MultiplyMultiply(ref math) => {
                    two!(frame.two_operators(Multiply, Multiply, true, math))
                }
                Op::AddAdd(ref math) => two!(frame.two_operators(Add, Add, true, math)),
                Op::SubtractAdd(ref math) => two!(frame.two_operators(Subtract, Add, true, math)),
                Op::AddMultiply(ref math) => two!(frame.two_operators(Add, Multiply, true, math)),
                Op::SubtractMultiply(ref math) => {
                    two!(frame.two_operators(Subtract, Multiply, true, math))
                }
                Op::MultiplyIntAdd(ref math) => {
                    two!(frame.two_operators(Multiply, Add, true, math))
                }
                Op::MultiplyIntAddInt(ref math) => {
                    two!(frame.two_operators(Multiply, Add, true, math))
                }

                Op::Index(pops, ref math) => one!(frame.index(pops, math)),
                Op::IndexInt(pops, ref math) => one!(frame.index(pops, math)),
                Op::AddIndex(ref math) => two!(frame.index_at_sum(math)),
                Op::AddIntIndex(ref math) => two!(frame.index_at_sum(math)),
                Op::IndexIndex(ref math) => two!(frame.index_index(math)),
                Op::Store { pops, list, index, value } => {
                    store!(pops, list, index, frame.get(value))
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
                Op::Round { target } if self.run.cx.budget.try_step() => go_to!(target),
                Op::Round { .. } => {}
                Op::Test { operand, fork } => fork!(one, frame.get(operand).as_bool(), fork),
                Op::Less(ref test) => fork!(one, frame.compare(Less, test), test.fork),
                Op::LessOrEqual(ref test) => {
                    fork!(one, frame.compare(LessOrEqual, test), test.fork)
                }
                Op::Equal(ref test) => fork!(one, frame.compare(Equal, test), test.fork),
                Op::LessInt(ref test) => fork!(one, frame.compare(Less, test), test.fork),
                Op::LessOrEqualInt(ref test) => {
                    fork!(one, frame.compare(LessOrEqual, test), test.fork)
                }
                Op::GreaterInt(ref test) => fork!(one, frame.compare(Greater, test), test.fork),
                Op::GreaterOrEqualInt(ref test) => {
                    fork!(one, frame.compare(GreaterOrEqual, test), test.fork)
                }
                Op::EqualInt(ref test) => fork!(one, frame.compare(Equal, test), test.fork),
                Op::LessFloat(ref test) => fork!(one, frame.compare(Less, test), test.fork),
                Op::LessOrEqualFloat(ref test) => {
                    fork!(one, frame.compare(LessOrEqual, test), test.fork)
                }
                Op::GreaterFloat(ref test) => fork!(one, frame.compare(Greater, test), test.fork),
                Op::GreaterOrEqualFloat(ref test) => {
                    fork!(one, frame.compare(GreaterOrEqual, test), test.fork)
                }
                Op::IndexTest { list, index, fork } => {
                    fork!(two, frame.index_test(list, index), fork)
                }
                Op::IndexLess { index, ref test } => {
                    fork!(two, frame.compare_element(Less, index, test), test.fork)
                }
                Op::IndexGreater { index, ref test } => {
                    fork!(two, frame.compare_element(Greater, index, test), test.fork)
                }
                Op::IndexEqual { index, ref test } => {
                    fork!(two, frame.compare_element(Equal, index, test), test.fork)
                }
                Op::Divides(ref test) => fork!(two, frame.divides(test), test.fork),
                Op::DividesInt(ref test) => fork!(two, frame.divides(test), test.fork),
                Op::DividesShift(ref test) => fork!(two, frame.divides_shift(test), test.fork),
                Op::Next { state, variable, body } => match frame.next(state, variable, self.run) {
                    Some(true) => go_to!(body),
                    Some(false) => one!(Some(())),
                    None => {}
                },

                Op::Closure { to, function } => {
                    if let Ok(closure) = Closure::define(self.instance, function, frame.0, self.run)
                    {
                        one!(frame.put(to, closure));
                    }
                }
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
                    give_back!(mem::take(frame.get_mut(value)), used)
                }
                Op::ReturnInt { value, used } => give_back!(Value::Int(value), used),
                Op::ReturnBool { value, used } => give_back!(Value::bool(value), used),
                Op::ReturnUnit { used } => give_back!(Value::Unit, used),
            }
            cold_path();
            #[cfg(feature = "jit")]
            let resume = self.general_or_native(stack, address!());
            #[cfg(not(feature = "jit"))]
            let resume = self.general(stack, address!());
            let Resume::At(address) = resume? else {
                return Ok(mem::take(&mut self.result));
            };
            frame = Frame::at(&mut stack.slots, self.base);
            go_to!(address);
        }
    }
}
