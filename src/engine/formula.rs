//! A numeric formula that is compiled once and evaluated on many rows of `f64`s.

use std::fmt;
use std::sync::Arc;

use super::program::wrong_input_count;
use super::{Config, Engine, Program, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{self, Machine, Runtime};
use crate::limits::{Budget, Limits, WarningPolicy};
use crate::number::Arithmetic;
use crate::value::Run;

/// A formula over `f64` inputs, for evaluating very many times.
///
/// It takes the numeric part of the language: operators, `if`, local variables, helper functions
/// that do not recurse, `sum`, `product` and `for` over constant ranges, and the real builtins.
/// Anything else is refused when it is compiled, and needs a [`Program`].
///
/// Its results are, bit for bit, those of [`Arithmetic::Float`]. A boolean result is 1 or 0.
/// It is cheap to clone, and any number of threads may evaluate it at once.
///
/// ```
/// let wave = calcscript::Formula::new("a sin(x) + x^2", ["a", "x"])?;
/// assert_eq!(wave.eval(&[2.0, 0.5])?, 2.0 * 0.5f64.sin() + 0.25);
///
/// let (a, x) = ([1.0, 0.0], [0.0, 3.0]);
/// let mut out = [0.0; 2];
/// wave.eval_columns(&[&a, &x], &mut out)?;
/// assert_eq!(out, [0.0, 9.0]);
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula(Arc<Compiled>);

struct Compiled {
    machine: Machine,
    config: Arc<Config>,
    /// The same source, for the rows that `f64`s alone cannot decide.
    program: Program,
}

impl Engine {
    /// Compiles a [`Formula`] with this engine's angle unit, limits, constants, and those of its
    /// functions that take and give `f64`. The arithmetic is always [`Arithmetic::Float`].
    ///
    /// ```
    /// let engine = calcscript::Engine::builder()
    ///     .constant("g", 9.81)
    ///     .function("drag", |speed: f64| 0.5 * speed * speed)
    ///     .build();
    /// let force = engine.formula("m g - drag(v)", ["m", "v"])?;
    /// assert_eq!(force.eval(&[2.0, 4.0])?, 2.0 * 9.81 - 8.0);
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn formula(
        &self,
        source: &str,
        inputs: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Formula> {
        let mut config = Config::clone(&self.config);
        config.settings.arithmetic = Arithmetic::Float;
        (config.options.units, config.options.is_formula) = (false, true);
        // Only compiling warns: a warning for each of a million rows would help nobody.
        let muted = WarningPolicy { muted: true, ..WarningPolicy::default() };
        let warnings = std::mem::replace(&mut config.warnings, muted);
        let engine = Engine { config: Arc::new(config.clone()) };
        let program = Program::new(&engine, source, inputs, &warnings)?;
        config.limits = formula::compile_limits(config.limits);
        let code = &program.resolved().code;
        let machine = formula::compile(code, program.input_slots(), &config.start_run())?;
        Ok(Formula(Arc::new(Compiled { machine, config: engine.config, program })))
    }
}

impl Formula {
    /// Compiles a formula of the named inputs with the default settings. An input hides a builtin
    /// of the same name. For other settings there is [`Engine::formula`].
    pub fn new(source: &str, inputs: impl IntoIterator<Item: AsRef<str>>) -> Result<Formula> {
        Engine::new().formula(source, inputs)
    }

    /// The names of its inputs, in the order that it takes them.
    pub fn inputs(&self) -> &[String] {
        self.0.program.inputs()
    }

    /// Its value for one row, which has a number for each input.
    #[inline]
    pub fn eval(&self, inputs: &[f64]) -> Result<f64> {
        if inputs.len() != self.inputs().len() {
            return Err(wrong_input_count(self.inputs(), inputs.len()));
        }
        self.0.machine.eval(inputs, &*self.0)
    }

    /// Fills `out` with its value for each row. There is a column for each input, as long as `out`.
    ///
    /// The error is that of the first row that fails. What `out` then holds is unspecified.
    pub fn eval_columns(&self, columns: &[&[f64]], out: &mut [f64]) -> Result<()> {
        if columns.len() != self.inputs().len() {
            return Err(wrong_input_count(self.inputs(), columns.len()));
        }
        let mut named = self.inputs().iter().zip(columns);
        match named.find(|(_, column)| column.len() != out.len()) {
            Some((name, column)) => Err(unequal_lengths(name, column.len(), out.len())),
            None => self.0.machine.eval_columns(columns, out, &*self.0),
        }
    }
}

impl Runtime for Compiled {
    fn start_run(&self) -> Run<'_> {
        self.config.start_run()
    }

    fn interrupts(&self) -> Budget<'_> {
        Budget::new(Limits::default()).watching([Some(&self.config.interrupt), None])
    }

    fn run_as_script(&self, inputs: &[f64]) -> Result<f64> {
        let value = self.program.run(inputs.iter().copied().map(Value::from))?;
        formula::nearest_float(&value.raw).ok_or_else(|| value.mismatch("a real number"))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Formula").field("inputs", &self.inputs()).finish_non_exhaustive()
    }
}

fn unequal_lengths(name: &str, length: usize, rows: usize) -> Error {
    let message = format!("column `{name}` has length {length}, but the output has length {rows}");
    Error::new(ErrorKind::ArgumentCount, message)
        .with_help("every column and the output need one element for each row")
}
