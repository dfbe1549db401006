//! The virtual machine.
//!
//! Every instruction exists twice at the same address. `general` runs the instruction itself,
//! whatever its operands. `dispatch` runs its `op`: a fast path for machine-sized operands, which
//! may cover the following instructions too. An op that does not apply has done nothing, and the
//! instruction runs instead; so errors, limits and big numbers are handled in one place.
//!
//! Start with `general`, then read the loop in `dispatch`. `op` lists the ops and `fast_paths` has
//! their code. `encode` picks an op for each instruction, and `fuse` joins pairs of them into
//! superinstructions. `calls` keeps the call stack. Native code comes in as a [`Tier`].

mod calls;
mod dispatch;
mod encode;
mod fast_paths;
mod fuse;
mod general;
mod op;

use std::rc::Rc;
use std::sync::OnceLock;

use super::compile::compile;
use super::instr::Module;
use super::verify::verify;
use crate::error::{Error, ErrorKind, Result};
use crate::value::{Callback, Caller, Closure, Code, Instance, Run, Stack, Value};
pub(crate) use calls::{Interpreter, Resume};
pub(crate) use op::Op;

/// A frame of at most this many slots is addressed by a byte, which needs no bounds check.
const NARROW_FRAME: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Machine {
    /// Makes a script's [`Tier`], if hot code has one to go to.
    pub new_tier: Option<NewTier>,
}

type NewTier = fn(&Executable, &Code, &Run) -> Box<dyn Tier>;

/// A faster way to run parts of one script. The JIT is the only one.
pub(crate) trait Tier: Send + Sync {
    /// The script's ops, without a fast path wherever this may take over. `None` leaves the
    /// interpreter that asks to run alone.
    fn ops(&self, run: &Run) -> Option<&[Op]>;

    /// Goes on from an instruction that has no fast path.
    fn resume(&self, machine: &mut Interpreter, stack: &mut Stack, at: usize) -> Result<Resume>;
}

impl Caller for Machine {
    fn run_top_level(
        &self,
        run: &Run,
        instance: &Rc<Instance>,
        stack: &mut Stack,
    ) -> Result<Value> {
        Interpreter::new(*self, run, instance, stack, 0, 0)?.run(stack, 0)
    }

    fn with_callback(
        &self,
        run: &Run,
        closure: &Rc<Closure>,
        stack: &mut Stack,
        work: &mut dyn FnMut(&mut Callback) -> Result<Value>,
    ) -> Result<Value> {
        let function = closure.function();
        let mut interpreter =
            run.one_call_deeper(|| Interpreter::new(*self, run, &closure.instance, stack, 1, 0))?;
        stack.slots[0].set(Value::Closure(Rc::clone(closure)));
        let value = work(&mut |arguments| {
            run.call_closure(closure, function, arguments.len(), || {
                stack.fill(1, arguments);
                closure.fill_frame(function, &mut stack.slots[1..], arguments.len());
                interpreter.run(stack, closure.index)
            })
        })?;
        stack.release(0, 1);
        Ok(value)
    }
}

/// A script as the machine runs it.
pub(crate) struct Executable {
    pub module: Module,
    pub ops: Vec<Op>,
    /// Whether frames are [`NARROW_FRAME`] slots each. Making that much room does not pay for
    /// a script that runs straight through.
    is_narrow: bool,
    /// The slots that the stack must have from the start of any frame.
    pub frame_room: usize,
    tier: OnceLock<Box<dyn Tier>>,
}

impl Executable {
    fn of(code: &Code) -> Result<&Executable> {
        let compiled = code.compiled.get_or_init(|| Box::new(Executable::compile(code)));
        compiled.downcast_ref().ok_or_else(|| {
            Error::new(ErrorKind::Unsupported, "this script was compiled for another machine")
        })
    }

    fn compile(code: &Code) -> Executable {
        let module = compile(&code.functions);
        debug_assert_eq!(verify(&module, code), Ok(()));
        let has_loop = (0..)
            .zip(&module.instrs)
            .any(|(address, instr)| instr.target().is_some_and(|target| target <= address));
        let largest =
            module.chunks.iter().map(|layout| layout.frame_size as usize).max().unwrap_or(0);
        let is_narrow = largest <= NARROW_FRAME && (has_loop || module.chunks.len() > 1);
        let frame_room = if is_narrow { NARROW_FRAME } else { largest.max(1) };
        Executable {
            ops: encode::encode(&module, code),
            module,
            is_narrow,
            frame_room,
            tier: OnceLock::new(),
        }
    }
}
