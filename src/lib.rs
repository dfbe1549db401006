//! CalcScript: a scripting language that reads like mathematics. It is exact wherever it can be,
//! right to the last digit shown elsewhere, and safe to run on what strangers type.
//!
//! ```
//! let value = calcscript::eval("f(x) = x^2 + 1; f(12)")?;
//! assert_eq!(i64::try_from(&value)?, 145);
//! # Ok::<(), calcscript::Error>(())
//! ```
//!
//! An [`Engine`] holds settings, [`Limits`] and host functions. It makes a [`Program`] to run many
//! times, a [`Session`] that keeps variables, or a [`Formula`] over columns of `f64`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | the `calcscript` command; turn it off in a library |
//! | `bytecode` | the virtual machine, which engines then use unless told otherwise |
//! | `jit` | native code for hot loops, by Cranelift, for engines that ask for `Backend::Jit` |
//! | `serde` | `Serialize` and `Deserialize` for [`Value`], [`Data`], [`Number`] and [`Quantity`]; `Value::from_serde` and `to_serde` |
//! | `rust_decimal` | exact conversions of that crate's `Decimal`, in a struct too |
//!
//! Three crates are part of this API: `miette` 7, whose `Diagnostic` an [`Error`] is, and
//! `num-bigint` 0.4 and `num-rational` 0.4, whose [`BigInt`] and [`BigRational`] are re-exported.

#![cfg_attr(not(feature = "jit"), forbid(unsafe_code))]

mod algebra;
mod builtins;
#[cfg(feature = "bytecode")]
pub mod bytecode;
mod calculus;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod eval;
mod formula;
mod ir;
#[cfg(feature = "jit")]
mod jit;
mod limits;
mod number;
mod resolve;
mod spelling;
mod syntax;
mod units;
mod value;

use std::sync::LazyLock;

pub use builtins::{Builtin, builtins};
pub use engine::{
    Backend, CallContext, Data, Engine, EngineBuilder, Formula, FromValue, FunctionHelp,
    HostFunction, Number, Program, Quantity, Report, Session, Snapshot, Value, ValueKind,
};
pub use error::{CallSite, Error, ErrorKind, Result, Span, Warning, WarningKind};
pub use limits::{InterruptHandle, Limit, Limits};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use number::{Arithmetic, Format};
pub use syntax::{Language, Token, TokenKind, ast, tokens};
pub use units::{UnitDefinition, units};

static DEFAULT_ENGINE: LazyLock<Engine> = LazyLock::new(Engine::new);

/// Runs a script with the default settings, and gives the value of its last statement.
///
/// The default limits put no bound on time: for text that others typed, use an [`Engine`] with
/// [`Limits::untrusted`].
pub fn eval(source: &str) -> Result<Value> {
    DEFAULT_ENGINE.eval(source)
}

/// Runs an MSDScript expression with the default limits, and gives its result as MSDScript shows it.
///
/// ```
/// assert_eq!(calcscript::eval_msdscript("_let x = 6 _in x * 7 == 42")?, "_true");
/// # Ok::<(), calcscript::Error>(())
/// ```
pub fn eval_msdscript(source: &str) -> Result<String> {
    let engine = Engine::builder().language(Language::MsdScript).build();
    engine.format(&engine.eval(source)?)
}

/// Reads a CalcScript script into its syntax tree.
///
/// ```
/// use calcscript::ast::ExprKind;
///
/// let script = calcscript::parse("area = pi r^2")?;
/// assert!(matches!(script.body.statements[0].kind, ExprKind::Assign { .. }));
/// # Ok::<(), calcscript::Error>(())
/// ```
pub fn parse(source: &str) -> Result<ast::Script> {
    DEFAULT_ENGINE.parse(source)
}

/// The Rust examples of the manual, as doctests.
#[cfg(all(doctest, feature = "bytecode", feature = "serde"))]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/bytecode.md")]
    mod bytecode {}
    #[doc = include_str!("../docs/checking.md")]
    mod checking {}
    #[doc = include_str!("../docs/dialects.md")]
    mod dialects {}
    #[doc = include_str!("../docs/embedding.md")]
    mod embedding {}
    #[doc = include_str!("../docs/formula.md")]
    mod formula {}
    #[cfg(feature = "jit")]
    #[doc = include_str!("../docs/jit.md")]
    mod jit {}
    #[doc = include_str!("../docs/limits.md")]
    mod limits {}
}
