//! Calls and returns. Those within one script stay in one dispatch loop.

use std::rc::Rc;

use super::op::{Link, Op, Pops, Reg};
use super::{Executable, Machine, NARROW_FRAME, Tier};
use crate::builtins::Builtin;
use crate::bytecode::instr::{Address, Input, Instr, SlotRange};
use crate::error::{Error, Result};
use crate::ir::{SiteId, Slot};
use crate::value::heap::Held;
use crate::value::{Closure, Instance, Run, Stack, Value};

/// The state of one dispatch loop. A call from a builtin, or of another script, starts another.
pub(crate) struct Interpreter<'a> {
    pub machine: Machine,
    pub run: &'a Run<'a>,
    pub instance: &'a Rc<Instance>,
    pub executable: &'a Executable,
    /// Where the running call's frame starts on the stack.
    pub base: usize,
    /// Where the running closure lies on the stack: in a slot of its caller's, which nothing
    /// can change during the call.
    pub closure_at: usize,
    pub result: Value,
    /// As many records as there is room for, in memory and under the call depth limit.
    records: Vec<CallRecord>,
    /// How many calls wait for the running one. Their records come first, outermost first.
    suspended: usize,
    held: Held,
    /// The calls in progress when this interpreter began.
    outer_depth: usize,
    pub tier: Option<&'a dyn Tier>,
    /// Those of the tier, or else of the executable.
    pub ops: &'a [Op],
    /// What native calls may take of the thread's stack.
    #[cfg(feature = "jit")]
    pub spare_stack_bytes: usize,
}

// The two positions stay apart: read as one vector just after two writes, they stall a return.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct CallRecord {
    base: usize,
    /// The slot for the result.
    to: Slot,
    /// The address after the call.
    resume: Address,
    closure_at: usize,
}

pub(crate) enum Resume {
    At(usize),
    /// The interpreter's `result` is set.
    Finished,
}

impl<'a> Interpreter<'a> {
    /// Makes room for a frame at `base`.
    #[inline(always)]
    pub fn new(
        machine: Machine,
        run: &'a Run<'a>,
        instance: &'a Rc<Instance>,
        stack: &mut Stack,
        base: usize,
        closure_at: usize,
    ) -> Result<Self> {
        let executable = Executable::of(&instance.code)?;
        stack.ensure(base + executable.frame_room, run)?;
        let tier = machine.new_tier.and_then(|new| {
            let tier = &**executable.tier.get_or_init(|| new(executable, &instance.code, run));
            Some((tier, tier.ops(run)?))
        });
        Ok(Interpreter {
            machine,
            run,
            instance,
            executable,
            base,
            closure_at,
            result: Value::Nothing,
            records: Vec::new(),
            suspended: 0,
            held: Held::default(),
            outer_depth: run.depth.get(),
            tier: tier.map(|(tier, _)| tier),
            ops: tier.map_or(&executable.ops, |(_, ops)| ops),
            #[cfg(feature = "jit")]
            spare_stack_bytes: tier.map_or(0, |_| crate::limits::stack::spare_bytes()),
        })
    }

    /// Runs a function whose frame is filled. After a success it can run another.
    #[inline(always)]
    pub fn run(&mut self, stack: &mut Stack, function: u32) -> Result<Value> {
        let entry = self.executable.module.chunks[function as usize].addresses.start as usize;
        let result = self.run_from(stack, entry);
        self.run.depth.set(self.outer_depth);
        result.map_err(|error| self.list_calls(error))
    }

    #[inline(always)]
    pub fn run_from(&mut self, stack: &mut Stack, entry: usize) -> Result<Value> {
        // Native code often runs the whole of a short call, which then needs no dispatch loop.
        let entry = match self.tier.map(|tier| tier.resume(self, stack, entry)).transpose()? {
            Some(Resume::Finished) => return Ok(std::mem::take(&mut self.result)),
            Some(Resume::At(next)) => next,
            None => entry,
        };
        match self.executable.is_narrow {
            true => self.dispatch::<true>(stack, entry),
            false => self.dispatch::<false>(stack, entry),
        }
    }

    /// Calls a `closure` of another script, which lies at `closure_at`, with `given` arguments at
    /// `base`.
    pub fn call_foreign(
        &self,
        closure: &Rc<Closure>,
        stack: &mut Stack,
        closure_at: usize,
        base: usize,
        given: usize,
    ) -> Result<Value> {
        let (machine, run, function) = (self.machine, self.run, closure.function());
        closure.check_call(function, given, run)?;
        run.one_call_deeper(|| {
            run.with_stack_room(|| {
                let mut callee =
                    Interpreter::new(machine, run, &closure.instance, stack, base, closure_at)?;
                closure.fill_frame(function, &mut stack.slots[base..], given);
                callee.run(stack, closure.index)
            })
        })
    }

    /// The calls in progress.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.outer_depth + self.suspended
    }

    /// Brings the run's count of calls up to date, for whatever may call further.
    #[inline(always)]
    pub fn publish_depth(&self) {
        self.run.depth.set(self.depth());
    }

    #[inline(always)]
    fn push_record(&mut self, to: Slot, base: usize, resume: Address) {
        self.records[self.suspended] =
            CallRecord { base: self.base, closure_at: self.closure_at, to, resume };
        self.suspended += 1;
        self.base = base;
    }

    /// Goes back to the caller's frame, and gives its slot for the result and its next address.
    #[inline(always)]
    pub fn pop_record(&mut self) -> Option<(Slot, Address)> {
        let CallRecord { base, closure_at, to, resume } =
            *self.records.get(self.suspended.wrapping_sub(1))?;
        self.suspended -= 1;
        (self.base, self.closure_at) = (base, closure_at);
        Some((to, resume))
    }

    /// Moves to a new frame, if there is nothing to grow or to poll first.
    #[inline(always)]
    pub fn enter<const NARROW: bool>(&mut self, stack_length: usize, link: Link) -> Option<()> {
        let base = self.base + usize::from(link.first);
        let room = if NARROW { NARROW_FRAME } else { self.executable.frame_room };
        if base + room > stack_length
            || self.suspended >= self.records.len()
            || !self.run.cx.budget.try_step()
        {
            return None;
        }
        self.push_record(link.to.into(), base, link.resume);
        Some(())
    }

    /// Starts a call of a closure of this script, and gives its entry.
    #[inline(never)]
    pub fn quick_call(
        &mut self,
        slots: &mut [Value],
        closure_at: usize,
        count: Reg,
        link: Link,
    ) -> Option<Address> {
        let length = slots.len();
        let (below, frame) = slots.split_at_mut_checked(self.base + usize::from(link.first))?;
        let Value::Closure(closure) = below.get(closure_at)? else { return None };
        let function = self.instance.code.functions.get(closure.index as usize)?;
        if !Rc::ptr_eq(&closure.instance, self.instance)
            || usize::from(count) != function.parameters.len()
        {
            return None;
        }
        self.enter::<false>(length, link)?;
        self.closure_at = closure_at;
        closure.fill_frame(function, frame, count.into());
        Some(self.executable.module.chunks[closure.index as usize].addresses.start)
    }

    /// Calls the builtin of the instruction at `address`.
    #[inline(always)]
    pub fn call_builtin(
        &self,
        builtin: &'static Builtin,
        arguments: &mut [Value],
        pops: Pops,
        address: usize,
    ) -> Result<Value> {
        let result = builtin.call(self.run, arguments);
        if pops {
            arguments.iter_mut().for_each(Value::release);
        }
        self.finish_call(result, address)
    }

    /// Gives the place of the call at `address` to its failure and its warnings.
    #[inline(always)]
    pub fn finish_call(&self, result: Result<Value>, address: usize) -> Result<Value> {
        let result = result.map_err(|error| self.place_call(error, address));
        if self.run.cx.budget.warnings.any_pending()
            && let Some(site) = self.executable.module.sites[address]
        {
            return self.instance.code.with_warnings(result, site, self.run);
        }
        result
    }

    #[cold]
    fn place_call(&self, error: Error, address: usize) -> Error {
        let site = self.executable.module.sites[address];
        site.into_iter().fold(error, |error, site| self.instance.code.place_call(error, site))
    }

    /// Any call. One of this script's closures is only started; anything else is run to its end.
    pub fn call(
        &mut self,
        stack: &mut Stack,
        address: usize,
        to: Slot,
        callee: Option<Input>,
        arguments: SlotRange,
        site: SiteId,
    ) -> Result<usize> {
        let (run, code) = (self.run, &self.instance.code);
        let (base, given) = (self.base + arguments.first as usize, arguments.count as usize);
        let (closure_at, function) = match callee {
            None => (self.closure_at, stack.slots[self.closure_at].clone()),
            Some(Input::Literal(literal)) => (0, self.instance.literal(literal)),
            Some(Input::Variable(slot) | Input::Temporary(slot)) => {
                (self.base + slot as usize, stack.slots[self.base + slot as usize].clone())
            }
        };
        let result = match &function {
            Value::Closure(closure) if Rc::ptr_eq(&closure.instance, self.instance) => {
                self.make_room(closure, stack, base, given)
                    .map_err(|error| code.place_call(error, site))?;
                closure.fill_frame(closure.function(), &mut stack.slots[base..], given);
                self.push_record(to, base, address as Address + 1);
                self.closure_at = closure_at;
                return Ok(
                    self.executable.module.chunks[closure.index as usize].addresses.start as usize
                );
            }
            Value::Closure(closure) => self.call_foreign(closure, stack, closure_at, base, given),
            Value::Native(native) => native.call(run, &stack.slots[base..base + given]),
            other => return Err(code.not_callable(other, site)),
        };
        stack.release(base, base + given);
        stack.slots[self.base + to as usize].set(self.finish_call(result, address)?);
        Ok(address + 1)
    }

    fn make_room(
        &mut self,
        closure: &Closure,
        stack: &mut Stack,
        base: usize,
        given: usize,
    ) -> Result<()> {
        let run = self.run;
        closure.check_call(closure.function(), given, run)?;
        stack.ensure(base + self.executable.frame_room, run)?;
        self.make_room_for_record()
    }

    fn make_room_for_record(&mut self) -> Result<()> {
        let run = self.run;
        if self.suspended == self.records.len() {
            let room =
                (2 * self.suspended).max(8).min(run.cx.budget.limits.call_depth - self.outer_depth);
            run.heap.allow((room - self.suspended) * size_of::<CallRecord>())?;
            self.records.resize(room, CallRecord::default());
            self.held.resize(room * size_of::<CallRecord>());
        }
        Ok(())
    }

    /// Moves to the frame of the call at `address`, which native code has started.
    #[cfg(feature = "jit")]
    pub fn adopt_call(&mut self, address: usize) -> Result<()> {
        if let Instr::Call { to, callee, arguments } = self.executable.module.instrs[address] {
            self.make_room_for_record().map_err(|error| self.place_call(error, address))?;
            let closure_at = callee.and_then(Input::slot).map(|slot| self.base + slot as usize);
            self.push_record(to, self.base + arguments.first as usize, address as Address + 1);
            self.closure_at = closure_at.unwrap_or(self.closure_at);
        }
        Ok(())
    }

    /// Any return. The top level keeps its variables, for a session to read.
    pub fn return_value(&mut self, stack: &mut Stack, address: usize, value: Value) -> Resume {
        let module = &self.executable.module;
        let (function, layout) = module.chunk_at(address);
        if let Instr::Return { temporaries, .. } = module.instrs[address] {
            let top = self.base + (layout.variables + temporaries) as usize;
            debug_assert!(!stack.slots[top..].iter().take(NARROW_FRAME).any(Value::is_on_heap));
            if function > 0 {
                stack.release(self.base, top);
            }
        }
        self.return_to_caller(&mut stack.slots, value)
    }

    /// Ends a call whose frame owns nothing any more.
    #[inline]
    pub fn return_to_caller(&mut self, slots: &mut [Value], value: Value) -> Resume {
        let Some((to, resume)) = self.pop_record() else {
            self.result = value;
            return Resume::Finished;
        };
        slots[self.base + to as usize].set(value);
        Resume::At(resume as usize)
    }

    #[cold]
    fn list_calls(&self, error: Error) -> Error {
        let suspended = self.records[..self.suspended].iter().rev();
        suspended.fold(error, |error, record| self.place_call(error, record.resume as usize - 1))
    }
}
