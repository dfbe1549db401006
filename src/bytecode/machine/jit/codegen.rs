//! From Cranelift's IR to machine code in executable memory, within the run's limits.

use std::sync::OnceLock;
use std::time::Duration;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, Signature, Type, UserFuncName};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::layout::{ValueLayout, probe_layout};
use super::native::{self, CodeMemory};
use super::translate::{self, Job};
use crate::value::Run;

/// Upper estimates of what compiling takes for each instruction of the IR.
const TIME_PER_INSTRUCTION: Duration = Duration::from_micros(20);
const BYTES_PER_INSTRUCTION: usize = 1 << 10;

/// Cranelift's recursion is bounded, but its frames are huge in an unoptimised build.
const COMPILER_STACK: usize = 16 << 20;

/// The most that one native call may take of the thread's stack.
pub(super) const MOST_FRAME_BYTES: usize = 2 << 10;

/// What a frame takes besides its spill slots: the return address and the saved registers.
const FRAME_OVERHEAD: usize = 320;

/// Why a region stays in the machine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refusal {
    /// Another thread is compiling it, or nothing new is known of it.
    NotNow,
    /// The run has too little time or memory left, or the system has no native code.
    NoMeans,
    TooLong,
    Impossible,
}

/// What all native code on this computer has in common.
pub(super) struct Target {
    pub isa: OwnedTargetIsa,
    pub layout: ValueLayout,
    /// Calls its first argument with the other two, and saves every register. A rare call that
    /// goes through it costs the code around it nothing.
    pub trampoline: CodeMemory,
}

impl Target {
    pub fn get() -> Option<&'static Target> {
        static TARGET: OnceLock<Option<Target>> = OnceLock::new();
        TARGET.get_or_init(Target::detect).as_ref()
    }

    fn detect() -> Option<Target> {
        // Other processors need their instruction caches flushed before they run new code.
        if !cfg!(all(target_arch = "x86_64", target_pointer_width = "64")) {
            return None;
        }
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", "false").ok()?;
        // The frames are written and read again too rarely for this analysis to pay.
        flags.set("enable_alias_analysis", "false").ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let trampoline = assemble(trampoline(&*isa), &*isa)?;
        Some(Target { layout: probe_layout()?, isa, trampoline })
    }
}

pub(super) fn signature(convention: CallConv, parameters: &[Type], results: &[Type]) -> Signature {
    let of = |types: &[Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: of(parameters), returns: of(results), call_conv: convention }
}

/// Gives the code, and the number of instructions in its IR.
pub(super) fn compile(job: &Job, run: &Run) -> Result<(CodeMemory, usize), Refusal> {
    let afford = |instructions: usize| {
        let time = TIME_PER_INSTRUCTION * instructions as u32;
        let has_time = run.cx.budget.time_left().is_none_or(|left| left > 2 * time);
        let has_memory = || run.heap.allow(instructions * BYTES_PER_INSTRUCTION).is_ok();
        if has_time && has_memory() { Ok(()) } else { Err(Refusal::NoMeans) }
    };
    let length: usize = job.snapshot.values().map(|record| record.instrs.len()).sum();
    afford(length)?;
    // `stacker` panics if the system refuses it a stack, and the allocator aborts.
    if !native::has_room(COMPILER_STACK + job.most_instructions * BYTES_PER_INSTRUCTION) {
        return Err(Refusal::NoMeans);
    }
    stacker::grow(COMPILER_STACK, || {
        let target = Target::get().ok_or(Refusal::NoMeans)?;
        let function = translate::translate(job, target).ok_or(Refusal::TooLong)?;
        debug_assert_eq!(cranelift_codegen::verify_function(&function, &*target.isa), Ok(()));
        let instructions = function.dfg.num_insts();
        afford(instructions)?;
        Ok((assemble(function, &*target.isa).ok_or(Refusal::Impossible)?, instructions))
    })
}

fn assemble(function: Function, isa: &dyn TargetIsa) -> Option<CodeMemory> {
    let mut context = cranelift_codegen::Context::for_function(function);
    let compiled = context.compile(isa, &mut ControlPlane::default()).ok()?;
    // Only an old processor's stand-ins for missing instructions need relocations.
    let frame = compiled.buffer.frame_layout()?.frame_to_fp_offset as usize;
    if !compiled.buffer.relocs().is_empty() || frame + FRAME_OVERHEAD > MOST_FRAME_BYTES {
        return None;
    }
    CodeMemory::new(compiled.code_buffer())
}

fn trampoline(isa: &dyn TargetIsa) -> Function {
    let own = signature(CallConv::PreserveAll, &[I64; 3], &[]);
    let mut function = Function::with_name_signature(UserFuncName::default(), own);
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut context);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    let parameters = builder.block_params(block).to_vec();
    let called = builder.import_signature(signature(isa.default_call_conv(), &[I64; 2], &[]));
    builder.ins().call_indirect(called, parameters[0], &parameters[1..]);
    builder.ins().return_(&[]);
    builder.seal_all_blocks();
    builder.finalize(isa.frontend_config());
    function
}

#[cfg(all(test, target_os = "linux", target_arch = "x86_64"))]
mod tests {
    /// Otherwise every script would stay in the machine, and no other test would notice.
    #[test]
    fn values_lie_as_native_code_needs() {
        assert!(super::Target::get().is_some());
    }
}
