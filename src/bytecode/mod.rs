//! The bytecode that the virtual machine runs, laid open for tools. It needs the `bytecode`
//! feature.
//!
//! [`Program::bytecode`](crate::Program::bytecode) compiles an expression or a whole script.
//! Which instructions a script compiles to may change in any release, and bytecode cannot be
//! stored or loaded.
//!
//! ```
//! use calcscript::Engine;
//! use calcscript::bytecode::{Opcode, Operand};
//!
//! let bytecode = Engine::new().compile("twice(x) = 2x; len([twice(3)])")?.bytecode();
//! let [main, twice] = bytecode.chunks() else { panic!() };
//! assert_eq!(twice.name(), Some("twice"));
//!
//! let multiply = &twice.instructions()[0];
//! assert_eq!(multiply.opcode(), Opcode::Binary);
//! assert_eq!(multiply.spans()[0].range(), 11..13);
//! assert!(main.instructions().iter().any(|it| it.operands().contains(&Operand::Builtin("len"))));
//! # Ok::<(), calcscript::Error>(())
//! ```

// Start with `instr`, the instruction set. `compile` turns the resolved tree into instructions,
// `verify` checks them in debug builds, and `machine` runs them. `describe` turns them into the
// public types of `view`.
mod compile;
mod describe;
pub(crate) mod instr;
pub(crate) mod machine;
mod verify;
mod view;

pub use view::{Bytecode, Chunk, Instruction, Opcode, Operand};
