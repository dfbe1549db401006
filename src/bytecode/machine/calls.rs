//! Calls and returns. Those within one script stay in one dispatch loop.

use std::rc::Rc;

use super::op::Reg;
use super::{Executable, NARROW_FRAME};
use crate::bytecode::instr::{Address, Input, Window};
use crate::error::{Error, Result};
use crate::ir::{SiteId, Slot};
use crate::value::heap::Held;
use crate::value::{Closure, Instance, Run, Stack, Value};

/// One stay in the dispatch loop.
pub(super) struct Activation<'a> {
    pub run: &'a Run<'a>,
    pub instance: &'a Rc<Instance>,
    pub executable: &'a Executable,
    /// Where the running call's frame starts on the stack.
    pub base: usize,
    /// Where the running closure lies on the stack: in a slot of its caller's, which nothing
    /// can change during the call.
    pub closure_at: usize,
    pub result: Value,
    /// The calls that wait for the running one, outermost first.
    records: Vec<Record>,
    /// How many records there is room for, in memory and under the call depth limit.
    room: usize,
    held: Held,
    /// The calls in progress when this activation began.
    outer_depth: usize,
}

#[derive(Clone, Copy)]
struct Record {
    base: u32,
    closure_at: u32,
    /// The slot for the result.
    to: Slot,
    /// The address after the call.
    resume: Address,
}

pub(super) enum Resume {
    At(usize),
    /// The activation's `result` is set.
    Finished,
}

impl Activation<'_> {
    /// Runs a function whose frame at `base` is filled.
    pub fn run(
        run: &Run,
        instance: &Rc<Instance>,
        stack: &mut Stack,
        function: u32,
        base: usize,
        closure_at: usize,
    ) -> Result<Value> {
        let executable = Executable::of(&instance.code)?;
        let (records, held, outer_depth) = (Vec::new(), Held::default(), run.depth.get());
        let mut activation = Activation {
            run,
            instance,
            executable,
            base,
            closure_at,
            result: Value::Unit,
            records,
            room: 0,
            held,
            outer_depth,
        };
        stack.ensure(base + activation.slots_needed(function), run)?;
        let entry = executable.unit.chunks[function as usize].addresses.start as usize;
        let result = match executable.is_narrow {
            true => activation.dispatch::<true>(stack, entry),
            false => activation.dispatch::<false>(stack, entry),
        };
        run.depth.set(outer_depth);
        result.map_err(|error| activation.list_calls(error))
    }

    /// Runs an admitted call of the `closure` at `closure_at`, with `given` arguments at `base`.
    pub fn run_closure(
        run: &Run,
        closure: &Rc<Closure>,
        stack: &mut Stack,
        closure_at: usize,
        base: usize,
        given: usize,
    ) -> Result<Value> {
        let function = closure.function();
        stack.ensure(base + function.slot_names.len(), run)?;
        closure.fill_frame(function, &mut stack.slots[base..], given);
        Activation::run(run, &closure.instance, stack, closure.index, base, closure_at)
    }

    #[inline(always)]
    fn slots_needed(&self, function: u32) -> usize {
        if self.executable.is_narrow {
            NARROW_FRAME
        } else {
            self.executable.unit.chunks[function as usize].frame_size as usize
        }
    }

    /// Brings the run's count of calls up to date, for whatever may call further.
    #[inline(always)]
    pub fn publish_depth(&self) {
        self.run.depth.set(self.outer_depth + self.records.len());
    }

    #[inline(always)]
    fn push_record(&mut self, to: Slot, first: usize, closure_at: usize, resume: usize) {
        self.records.push(Record {
            base: self.base as u32,
            closure_at: self.closure_at as u32,
            to,
            resume: resume as Address,
        });
        (self.base, self.closure_at) = (self.base + first, closure_at);
    }

    /// Goes back to the caller's frame, and gives its slot for the result and its next address.
    #[inline(always)]
    pub fn pop_record(&mut self) -> Option<(usize, usize)> {
        let Record { base, closure_at, to, resume } = self.records.pop()?;
        (self.base, self.closure_at) = (base as usize, closure_at as usize);
        Some((to as usize, resume as usize))
    }

    /// Whether a call whose frame ends at `end` can start with nothing to grow or to poll.
    #[inline(always)]
    fn admits_at_once(&self, stack_length: usize, end: usize) -> bool {
        self.records.len() < self.room && end <= stack_length && self.run.cx.budget.try_step()
    }

    #[inline(always)]
    pub fn recurse(
        &mut self,
        stack: &Stack,
        to: Reg,
        first: Reg,
        frame_size: Reg,
        resume: usize,
    ) -> Option<()> {
        let end = self.base + usize::from(first) + usize::from(frame_size).max(NARROW_FRAME);
        self.admits_at_once(stack.slots.len(), end)
            .then(|| self.push_record(to.into(), first.into(), self.closure_at, resume))
    }

    /// Starts a call of a closure of this script, and gives its entry.
    #[inline(always)]
    pub fn quick_call(
        &mut self,
        stack: &mut Stack,
        to: Reg,
        closure_at: usize,
        first: Reg,
        count: Reg,
        resume: usize,
    ) -> Option<Address> {
        let (length, base) = (stack.slots.len(), self.base + usize::from(first));
        let (below, frame) = stack.slots.split_at_mut_checked(base)?;
        let Value::Closure(closure) = below.get(closure_at)? else { return None };
        let layout = self.executable.unit.chunks.get(closure.index as usize)?;
        let function = self.instance.code.functions.get(closure.index as usize)?;
        let is_plain = Rc::ptr_eq(&closure.instance, self.instance)
            && usize::from(count) == function.parameters.len();
        if !is_plain
            || !self.admits_at_once(length, base + (layout.frame_size as usize).max(NARROW_FRAME))
        {
            return None;
        }
        closure.fill_frame(function, frame, count.into());
        self.push_record(to.into(), first.into(), closure_at, resume);
        Some(layout.addresses.start)
    }

    /// Any call. One of this script's closures is only started; anything else is run to its end.
    pub fn call(
        &mut self,
        stack: &mut Stack,
        address: usize,
        to: Slot,
        callee: Option<Input>,
        arguments: Window,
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
                self.push_record(to, arguments.first as usize, closure_at, address + 1);
                return Ok(
                    self.executable.unit.chunks[closure.index as usize].addresses.start as usize
                );
            }
            Value::Closure(closure) => {
                closure.admit(closure.function(), given, run).and_then(|()| {
                    run.one_call_deeper(|| {
                        run.with_stack_room(|| {
                            Activation::run_closure(run, closure, stack, closure_at, base, given)
                        })
                    })
                })
            }
            Value::Native(native) => native.call(run, &stack.slots[base..base + given]),
            other => return Err(code.not_callable(other, site)),
        };
        stack.release(base, base + given);
        stack.slots[self.base + to as usize]
            .set(result.map_err(|error| code.place_call(error, site))?);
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
        closure.admit(closure.function(), given, run)?;
        stack.ensure(base + self.slots_needed(closure.index).max(NARROW_FRAME), run)?;
        if self.records.len() == self.records.capacity() {
            run.heap.allow(self.held.bytes())?;
            self.records.try_reserve(1).map_err(|_| run.heap.exhausted())?;
            self.held.resize(self.records.capacity() * size_of::<Record>());
        }
        self.room = self.records.capacity().min(run.cx.budget.limits.call_depth - self.outer_depth);
        Ok(())
    }

    /// Any return. The top level keeps its variables, for a session to read.
    pub fn give_back(&mut self, stack: &mut Stack, address: usize, value: Value) -> Resume {
        let chunks = &self.executable.unit.chunks;
        let function = chunks.partition_point(|layout| layout.addresses.end as usize <= address);
        if function > 0 {
            stack.release(self.base, self.base + chunks[function].frame_size as usize);
        }
        let Some((to, resume)) = self.pop_record() else {
            self.result = value;
            return Resume::Finished;
        };
        stack.slots[self.base + to].set(value);
        Resume::At(resume)
    }

    #[cold]
    fn list_calls(&self, error: Error) -> Error {
        let sites = self
            .records
            .iter()
            .rev()
            .filter_map(|record| self.executable.unit.sites[record.resume as usize - 1]);
        sites.fold(error, |error, site| self.instance.code.place_call(error, site))
    }
}
