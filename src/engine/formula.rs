//! A numeric formula that is compiled once and evaluated on many rows of `f64`s.

use std::fmt;
use std::sync::Arc;

use super::host::Definition;
use super::program::{Script, wrong_input_count};
use super::{Config, Engine, Program, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{self, Machine, Runtime, TopLevel};
use crate::limits::{Budget, Limits, WarningPolicy};
use crate::value::Run;

/// A formula over `f64` inputs, for evaluating very many times.
///
/// It takes the numeric part of the language: operators, `if`, local variables, helper functions
/// that do not recurse, `sum`, `product` and `for` over constant ranges, and the real builtins.
/// Anything else is refused when it is compiled, and needs a [`Program`].
///
/// Its results are, bit for bit, those of [`Arithmetic::Float`](crate::Arithmetic::Float). A boolean result is 1 or 0.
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
pub struct Formula {
    compiled: Arc<Compiled>,
    gives_nan: bool,
}

struct Compiled {
    machine: Machine,
    config: Arc<Config>,
    /// The same source, for the rows that `f64`s alone cannot decide.
    program: Program,
}

impl Engine {
    /// Compiles a [`Formula`] with this engine's angle unit, limits, constants, libraries, and those of its
    /// functions that take and give `f64`. The arithmetic is always that of floats.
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
        let mut config = super::library::in_floats(&self.config)?;
        (config.options.units, config.options.is_formula) = (false, true);
        // Only compiling warns: a warning for each of a million rows would help nobody.
        let muted = WarningPolicy { muted: true, ..WarningPolicy::default() };
        let warnings = std::mem::replace(&mut config.warnings, muted);
        let engine = Engine { config: Arc::new(config.clone()) };
        let program = Program::new(&engine, source, inputs, &warnings)?;
        config.limits = formula::compile_limits(config.limits);
        let Script { resolved, needs, input_slots } = program.script();
        let library = &|index| {
            let Definition { resolved, needs, slot, .. } = config.host.definition(index)?;
            Some((TopLevel { code: &resolved.code, needs }, *slot))
        };
        let script = TopLevel { code: &resolved.code, needs };
        let machine = formula::compile(script, input_slots, library, &config.start_run())?;
        let compiled = Arc::new(Compiled { machine, config: engine.config, program });
        Ok(Formula { compiled, gives_nan: false })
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
        self.compiled.program.inputs()
    }

    /// The same formula, giving NaN for a row that fails instead of an error. An interrupt is
    /// still an error.
    #[must_use]
    pub fn nan_on_error(&self) -> Formula {
        Formula { gives_nan: true, ..self.clone() }
    }

    /// Its value for one row, which has a number for each input.
    #[inline]
    pub fn eval(&self, inputs: &[f64]) -> Result<f64> {
        if inputs.len() != self.inputs().len() {
            return Err(wrong_input_count(self.inputs(), inputs.len()));
        }
        self.compiled.machine.eval(inputs, self)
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
            None => self.compiled.machine.eval_columns(columns, out, self),
        }
    }
}

impl Runtime for Formula {
    fn start_run(&self) -> Run<'_> {
        self.compiled.config.start_run()
    }

    fn interrupts(&self) -> Budget<'_> {
        Budget::new(Limits::default()).watching([Some(&self.compiled.config.interrupt), None])
    }

    fn run_as_script(&self, inputs: &[f64]) -> Result<f64> {
        let value = self.compiled.program.run(inputs.iter().copied().map(Value::from))?;
        formula::nearest_float(&value.raw).ok_or_else(|| value.mismatch("a real number"))
    }

    fn failed_row(&self, error: Error) -> Result<f64> {
        if self.gives_nan && error.kind() != ErrorKind::Interrupted {
            Ok(f64::NAN)
        } else {
            Err(error)
        }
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
