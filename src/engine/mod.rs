//! The public API: engines, programs, sessions, and values as a host sees them.
//!
//! Start with [`Engine`], whose settings are chosen in `builder.rs` and kept in `config.rs`. There
//! are three ways to run a script: `program.rs`, `session.rs` and `formula.rs`. `host.rs` holds the
//! host's names, which come from `function.rs` and `library.rs` and reach a run through
//! `supply.rs`. `structs/` converts the host's own types.
//! The other files are results as the host sees them, beginning with `value.rs`.

mod builder;
mod check;
mod config;
mod convert;
mod data;
#[cfg(feature = "rust_decimal")]
mod decimal;
mod formula;
mod function;
mod host;
mod library;
mod number;
mod program;
mod quantity;
#[cfg(feature = "serde")]
mod serde;
mod session;
mod shelf;
mod signature;
mod snapshot;
#[cfg(feature = "serde")]
mod structs;
mod supply;
mod value;

use std::fmt;
use std::sync::Arc;

use crate::error::Result;
use crate::limits::{InterruptHandle, WarningPolicy};
use crate::resolve::Options;
use crate::syntax::{Language, Reader, ast};
pub use builder::EngineBuilder;
pub use check::Report;
pub use config::Backend;
use config::Config;
pub use convert::FromValue;
pub use data::Data;
pub use formula::Formula;
pub use function::{CallContext, HostFunction};
pub use host::FunctionHelp;
pub use number::Number;
pub use program::Program;
pub use quantity::Quantity;
pub use session::Session;
pub use snapshot::Snapshot;
pub use value::{Value, ValueKind};

/// Settings, limits and host functions, with which scripts are compiled and run.
///
/// An engine holds no variables, is cheap to clone, and can be shared between threads.
///
/// ```
/// use calcscript::Engine;
///
/// let engine = Engine::builder().digits(10).build();
/// assert_eq!(engine.eval("sqrt(2)")?.to_string(), "1.414213562");
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Engine {
    config: Arc<Config>,
}

impl Engine {
    /// An engine with the default settings.
    pub fn new() -> Engine {
        Engine::builder().build()
    }

    /// Starts an engine with other settings.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }

    /// Runs a script once, and gives the value of its last statement.
    pub fn eval(&self, source: &str) -> Result<Value> {
        program::eval_once(&self.config, source)
    }

    /// Checks a script and readies it to be run many times.
    pub fn compile(&self, source: &str) -> Result<Program> {
        self.compile_with(source, [""; 0])
    }

    /// Like [`compile`](Engine::compile), for a script that is given the named inputs at each run.
    /// An input hides a builtin or a host constant of the same name.
    pub fn compile_with(
        &self,
        source: &str,
        inputs: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Program> {
        Program::new(self, source, inputs, &self.config.warnings)
    }

    /// The names that a script uses but nothing defines, in order of first use.
    ///
    /// ```
    /// let names = calcscript::Engine::new().free_variables("a sqrt(x) + b")?;
    /// assert_eq!(names, ["a", "x", "b"]);
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn free_variables(&self, source: &str) -> Result<Vec<String>> {
        let config = &self.config;
        let options = Options { import_unknown: true, ..config.options };
        let silent = WarningPolicy::default();
        let run = config.start_run_reporting(config.limits, &silent);
        let resolved = config.resolve(None, source, &config.host, options, &run)?;
        Ok(resolved
            .imports
            .into_iter()
            .filter(|import| !import.is_constant)
            .map(|import| import.name.into())
            .collect())
    }

    /// Starts a session, which keeps its variables from one input to the next.
    pub fn session(&self) -> Session {
        Session::new(self.clone())
    }

    /// Reads a script into its syntax tree, without resolving any name, except to tell
    /// [units](EngineBuilder::units) from variables.
    ///
    /// A dialect's tree is its translation into CalcScript's forms, whose shape and names may
    /// change in any release.
    pub fn parse(&self, source: &str) -> Result<ast::Script> {
        self.read(source, |reader| Ok(reader.parse(source)?.0))
    }

    /// Shows how a script is read: every operation in parentheses, every multiplication written.
    ///
    /// ```
    /// assert_eq!(calcscript::Engine::new().print("1 / 2a")?, "((1 / 2) * a)");
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn print(&self, source: &str) -> Result<String> {
        self.read(source, |reader| reader.print(source))
    }

    /// Formats a script, keeping its comments, its blank lines and the spelling of its literals.
    pub fn pretty_print(&self, source: &str) -> Result<String> {
        self.read(source, |reader| reader.pretty_print(source))
    }

    fn read<T>(&self, source: &str, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        self.config.read(None, source, &self.config.host, &self.config.limits, work)
    }

    /// A value as this engine prints it. Where `Display` cuts a value off, this gives the error
    /// of the limit, and it can be interrupted.
    pub fn format(&self, value: &Value) -> Result<String> {
        value.format(&self.config.notation, &self.config, [Some(&self.config.interrupt), None])
    }

    /// A handle that stops whatever this engine, its programs and its sessions are running.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        self.config.interrupt.clone()
    }

    /// The language that it reads.
    pub fn language(&self) -> Language {
        self.config.language
    }

    /// The back end that it runs scripts on.
    pub fn backend(&self) -> Backend {
        self.config.backend
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Engine").field(&self.config).finish()
    }
}
