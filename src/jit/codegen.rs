//! From Cranelift's IR to machine code in executable memory.

use std::sync::OnceLock;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, Function, InstBuilder, Signature, Type, UserFuncName, Value,
};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::layout::{ValueLayout, probe_layout};
use super::native::CodeMemory;

/// The most that one native call may take of the thread's stack.
pub(super) const MOST_FRAME_BYTES: usize = 2 << 10;

/// What a frame takes besides its spill slots: the return address and the saved registers.
const FRAME_OVERHEAD: usize = 320;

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
        let trampoline = assemble(trampoline(&*isa)?, &*isa)?;
        Some(Target { layout: probe_layout()?, isa, trampoline })
    }
}

pub(super) fn signature(convention: CallConv, parameters: &[Type], results: &[Type]) -> Signature {
    let of = |types: &[Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: of(parameters), returns: of(results), call_conv: convention }
}

pub(super) fn assemble(function: Function, isa: &dyn TargetIsa) -> Option<CodeMemory> {
    let mut context = cranelift_codegen::Context::for_function(function);
    let compiled = context.compile(isa, &mut ControlPlane::default()).ok()?;
    // Only an old processor's stand-ins for missing instructions need relocations.
    let frame = compiled.buffer.frame_layout()?.frame_to_fp_offset as usize;
    if !compiled.buffer.relocs().is_empty() || frame + FRAME_OVERHEAD > MOST_FRAME_BYTES {
        return None;
    }
    CodeMemory::new(compiled.code_buffer())
}

/// A function of `N` words. `fill` is given them in its first block, and may give up.
pub(super) fn build<const N: usize>(
    isa: &dyn TargetIsa,
    convention: CallConv,
    results: &[Type],
    fill: impl FnOnce(&mut FunctionBuilder, [Value; N]) -> Option<()>,
) -> Option<Function> {
    let own = signature(convention, &[I64; N], results);
    let mut function = Function::with_name_signature(UserFuncName::default(), own);
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut context);
    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    builder.seal_block(start);
    let parameters = builder.block_params(start).try_into().ok()?;
    fill(&mut builder, parameters)?;
    builder.seal_all_blocks();
    builder.finalize(isa.frontend_config());
    Some(function)
}

fn trampoline(isa: &dyn TargetIsa) -> Option<Function> {
    build(isa, CallConv::PreserveAll, &[], |builder, [code, first, second]| {
        let called = builder.import_signature(signature(isa.default_call_conv(), &[I64; 2], &[]));
        builder.ins().call_indirect(called, code, &[first, second]);
        builder.ins().return_(&[]);
        Some(())
    })
}

#[cfg(all(test, target_os = "linux", target_arch = "x86_64"))]
mod tests {
    /// Otherwise every script would stay in the machine, and no other test would notice.
    #[test]
    fn values_lie_as_native_code_needs() {
        assert!(super::Target::get().is_some());
    }
}
