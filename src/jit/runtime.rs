//! Entering native code, taking over after an exit, and the functions that it calls back.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::{mem, ptr};

use smallvec::SmallVec;

use super::codegen::{MOST_FRAME_BYTES, Target};
use super::native::Slots;
use super::{Entry, Jit};
use crate::builtins::{Builtin, Kernel};
use crate::bytecode::instr::{Address, Input, Instr, SlotRange};
use crate::bytecode::machine::{Interpreter, Resume};
use crate::error::{Error, Result};
use crate::ir::{Literal, Slot};
use crate::number::float;
use crate::syntax::ast::BinaryOp;
use crate::value::operators::quick;
use crate::value::{Stack, Value};

/// Past this depth, native code leaves the calls of other scripts' functions to the machine, which
/// needs no new value stack for each.
const DEEPEST_OUTSIDE_CALL: usize = 64;

/// Stands for the region at fault when the code has merely reached the end of its region.
pub(super) const NO_REGION: i64 = -1;

/// What [`general`] gives when native code must exit, and what native code gives when it has.
/// It is no address and no amount of fuel, though fuel may be overdrawn.
pub(super) const EXIT: i64 = i64::MIN;

/// Stands for a result that is left to the general implementation.
pub(super) const NO_INTEGER: i64 = i64::MIN;

pub(super) enum Outcome {
    NotCompiled,
    /// The function returned, or the loop ended.
    Resume(Resume),
    /// The machine must run the instruction `at`, in the region with this index.
    Exit {
        at: usize,
        region: usize,
    },
}

/// What one stay in native code works with. It reads and writes the public fields by offset.
pub(super) struct Context<'a, 'r> {
    /// The budget's count of the steps until its next poll.
    pub fuel: *mut i64,
    /// The highest address at which a frame may start.
    pub last_frame: usize,
    /// The pointer that an `Rc` of the running instance holds.
    pub instance: usize,
    /// Changes to lists from before this epoch must be logged.
    pub epoch: u64,
    /// The calls that the limit and the thread's stack have room for. One more makes an exit,
    /// which moves them all to the machine's own records.
    pub most_calls: usize,
    pub exit_region: i64,

    interpreter: &'a mut Interpreter<'r>,
    slots: Slots<'a>,
    jit: &'a Jit,
    /// Where each native call stood at the exit, innermost first.
    exit_addresses: SmallVec<[Address; 4]>,
    spare_stack: Option<Stack>,
    error: Option<Error>,
    /// A host's panic cannot unwind through native code, so it waits here.
    panic: Option<Box<dyn Any + Send>>,
}

impl Interpreter<'_> {
    /// Runs a region's native code, if it has any.
    ///
    /// # Safety
    ///
    /// `jit` must be this interpreter's, and the machine must stand on `stack` at the start of the
    /// region of `entry`, which is one of `jit`'s.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) unsafe fn run_native(
        &mut self,
        jit: &Jit,
        entry: &Entry,
        stack: &mut Stack,
    ) -> Result<Outcome> {
        let Some(code) = entry.code.newest() else { return Ok(Outcome::NotCompiled) };
        let Some(target) = Target::get() else { return Ok(Outcome::NotCompiled) };
        let (run, room) = (self.run, self.executable.frame_room);
        let last_base = stack.slots.len() - room;
        assert!(self.base + room <= stack.slots.len());
        let slots = Slots::new(&mut stack.slots);
        let (frame, closure) = (slots.pointer(self.base), slots.pointer(self.closure_at));
        self.publish_depth();
        let most_calls = (run.cx.budget.limits.call_depth.saturating_sub(run.depth.get()))
            .min(self.spare_stack_bytes / MOST_FRAME_BYTES);
        let mut context = Context {
            fuel: run.cx.budget.fuel().as_ptr(),
            last_frame: slots.pointer(last_base).addr(),
            instance: Rc::as_ptr(self.instance).addr() - target.layout.contents as usize,
            epoch: run.heap.epoch(),
            most_calls,
            exit_region: NO_REGION,
            exit_addresses: SmallVec::new(),
            interpreter: self,
            slots,
            jit,
            spare_stack: None,
            error: None,
            panic: None,
        };
        let fuel = run.cx.budget.fuel().get();
        // SAFETY: The code was translated for this place in this script, and `translate` keeps to
        // these rules.
        // - It touches only the slots of its frame and of its inlined calls, which exist by the
        //   assertion, and it checks for room before any other call.
        // - It tests a value's tag before it follows the payload, and an index before it uses it.
        //   It keeps the counts of `Rc`s as `Clone` and `Drop` would.
        // - It changes a list only after testing that its `RefCell` is not borrowed. It reads one
        //   with no test, since `value` never runs a script while it borrows a list mutably.
        // - It calls the functions below with this context, and with references that nothing else
        //   uses until they return. They catch panics, so that none unwinds through it.
        let fuel =
            unsafe { code(ptr::from_mut(&mut context).cast(), frame, closure, most_calls, fuel) };
        if let Some(payload) = context.panic.take() {
            panic::resume_unwind(payload);
        }
        if fuel == EXIT {
            let (outcome, base) = (context.take_over()?, context.interpreter.base);
            // An inlined call has had only the room of its caller.
            return stack.ensure(base + room, run).map(|()| outcome);
        }
        run.cx.budget.fuel().set(fuel);
        let value = mem::take(&mut context.slots.get()[context.interpreter.base]);
        Ok(Outcome::Resume(context.interpreter.return_to_caller(context.slots.get(), value)))
    }
}

impl Context<'_, '_> {
    /// Turns the native calls that were waiting at an exit into calls of the machine.
    fn take_over(&mut self) -> Result<Outcome> {
        for call in self.exit_addresses[1..].iter().rev() {
            self.interpreter.adopt_call(*call as usize)?;
        }
        let at = self.exit_addresses[0] as usize;
        match (self.error.take(), usize::try_from(self.exit_region)) {
            (Some(error), _) => Err(error),
            (None, Ok(region)) => Ok(Outcome::Exit { at, region }),
            (None, Err(_)) => Ok(Outcome::Resume(Resume::At(at))),
        }
    }

    #[inline(always)]
    fn catching<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = panic::catch_unwind(AssertUnwindSafe(|| work(self)));
        result.map_err(|payload| self.panic = Some(payload)).ok()
    }

    /// The position on the stack of the frame at this memory address.
    fn base_of(&self, frame: usize) -> usize {
        (frame - self.slots.pointer(0).addr()) / size_of::<Value>()
    }

    /// Calls a builtin, a host function or a function of another script. It gives `None` for a
    /// call that the machine must make.
    fn call_outside(
        &mut self,
        base: usize,
        address: usize,
        (to, callee, arguments): (Slot, Option<Input>, SlotRange),
    ) -> Option<Result<usize>> {
        let (interpreter, frame) = (&*self.interpreter, &mut self.slots.get()[base..]);
        let (run, given) = (interpreter.run, &frame[arguments.slots()]);
        let result = match &frame[callee?.slot()? as usize] {
            Value::Native(native) => native.call(run, given),
            Value::Closure(closure)
                if !Rc::ptr_eq(&closure.instance, interpreter.instance)
                    && run.depth.get() < DEEPEST_OUTSIDE_CALL =>
            {
                // The machine's own stack must stay where it is, so the call gets another.
                let stack = self.spare_stack.get_or_insert_default();
                stack.ensure(1 + given.len(), run).and_then(|()| {
                    stack.slots[0].set(Value::Closure(Rc::clone(closure)));
                    stack.fill(1, given);
                    let value = interpreter.call_foreign(closure, stack, 0, 1, given.len())?;
                    stack.release(0, 1);
                    Ok(value)
                })
            }
            _ => return None,
        };
        frame[arguments.slots()].iter_mut().for_each(Value::release);
        Some(interpreter.finish_call(result, address).map(|value| {
            frame[to as usize].set(value);
            address + 1
        }))
    }
}

/// Runs an instruction's general implementation, and gives the next address or [`EXIT`].
pub(super) extern "C" fn general(
    context: &mut Context,
    frame: usize,
    address: usize,
    calls_left: usize,
) -> i64 {
    let next = context.catching(|context| {
        let (base, interpreter) = (context.base_of(frame), &*context.interpreter);
        interpreter.run.depth.set(interpreter.depth() + context.most_calls - calls_left);
        let result = match interpreter.executable.module.instrs[address] {
            Instr::Call { to, callee, arguments } => {
                context.call_outside(base, address, (to, callee, arguments))?
            }
            _ => interpreter.general_in_frame(&mut context.slots.get()[base..], address),
        };
        result.map_err(|error| context.error = Some(error)).ok()
    });
    next.flatten().map_or(EXIT, |address| address as i64)
}

/// Fills the frame for the call at `address` and gives the callee's native code, or else gives 0
/// and does nothing.
pub(super) extern "C" fn prepare_call(
    context: &mut Context,
    frame: usize,
    address: usize,
) -> usize {
    let prepare = |context: &mut Context| {
        let (base, interpreter) = (context.base_of(frame), &*context.interpreter);
        let module = &interpreter.executable.module;
        let Instr::Call { callee, arguments, .. } = module.instrs[address] else { return None };
        let (below, frame) = context.slots.get()[base..].split_at_mut(arguments.first as usize);
        let Value::Closure(closure) = &below[callee?.slot()? as usize] else { return None };
        let (function, given) = (closure.function(), arguments.count as usize);
        if !Rc::ptr_eq(&closure.instance, interpreter.instance)
            || !(function.required..=function.parameters.len()).contains(&given)
        {
            return None;
        }
        let code = &context.jit.entries[context.jit.entry_of(closure.index, module)?].code;
        code.is_ready().then(|| closure.fill_frame(function, frame, given))?;
        Some(code.address())
    };
    context.catching(prepare).flatten().unwrap_or(0)
}

/// Notes where a native call stood at an exit, and gives [`EXIT`].
pub(super) extern "C" fn unwind(context: &mut Context, address: usize) -> i64 {
    context.exit_addresses.push(address as Address);
    EXIT
}

/// Writes a literal over a value that owns nothing.
pub(super) extern "C" fn literal(
    context: &mut Context,
    literal: &Literal,
    slot: &mut Value,
) -> i64 {
    context.catching(|context| slot.set(context.interpreter.instance.literal(*literal)));
    0
}

/// Polls the budget. If that fails there is no fuel, and the machine meets the same failure.
pub(super) extern "C" fn refuel(context: &mut Context, _: usize) {
    context.catching(|context| drop(context.interpreter.run.cx.budget.poll_now()));
}

/// Counts one more reference to what `value` owns.
pub(super) extern "C" fn retain(_: &mut Context, value: &Value) {
    mem::forget(value.clone());
}

pub(super) extern "C" fn release(context: &mut Context, slot: &mut Value) {
    context.catching(|_| drop(mem::take(slot)));
}

/// A builtin's kernel. Which one it is depends on the unit of angles, which may differ by run.
pub(super) extern "C" fn kernel<const COUNT: usize>(
    context: &mut Context,
    builtin: &Builtin,
    x: f64,
    y: f64,
) -> f64 {
    let apply = |context: &mut Context| match builtin.fast.kernel(
        COUNT,
        COUNT,
        &context.interpreter.run.cx.settings,
    )? {
        Kernel::Unary(kernel) => Some(kernel(x)),
        Kernel::Binary(kernel) => Some(kernel(x, y)),
    };
    context.catching(apply).flatten().unwrap_or(f64::NAN)
}

/// Gives [`NO_INTEGER`] unless the power is a machine integer.
pub(super) extern "C" fn integer_power(base: i64, exponent: i64) -> i64 {
    quick::integers(BinaryOp::Power, base, exponent).unwrap_or(NO_INTEGER)
}

pub(super) extern "C" fn remainder(dividend: f64, divisor: f64) -> f64 {
    float::rem(dividend, divisor)
}

pub(super) extern "C" fn power(base: f64, exponent: f64) -> f64 {
    float::pow(base, exponent)
}
