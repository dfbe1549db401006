//! A script that is compiled once and run many times.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::host::{Variables, WithVariables};
use super::{Config, Engine, Value};
use crate::error::{Error, ErrorKind, Result, counted};
use crate::ir::Slot;
use crate::limits::WarningPolicy;
use crate::resolve::Resolved;
use crate::syntax;
use crate::value::heap::Held;
use crate::value::{Run, Stack};

/// A compiled script. It is cheap to clone, and any number of threads may run it at once.
///
/// ```
/// let area = calcscript::Engine::new().compile_with("width * height / 2", ["width", "height"])?;
/// assert_eq!(area.run([3.into(), 0.1.into()])?.to_string(), "0.15");
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Program(Arc<Compiled>);

struct Compiled {
    engine: Engine,
    resolved: Resolved,
    inputs: Vec<String>,
    /// Where each input goes, if the script uses it.
    input_slots: Vec<Option<Slot>>,
}

impl Program {
    /// The `warnings` are for compiling it. Each run follows the engine's own.
    pub(super) fn new(
        engine: &Engine,
        source: &str,
        inputs: impl IntoIterator<Item: AsRef<str>>,
        warnings: &WarningPolicy,
    ) -> Result<Program> {
        let config = &engine.config;
        let inputs: Vec<_> = inputs.into_iter().map(|name| name.as_ref().to_owned()).collect();
        let mut variables = Variables::new();
        for name in &inputs {
            check_name(name)?;
            if variables.insert(name.as_str().into(), Default::default()).is_some() {
                let message = format!("two inputs are named `{name}`");
                return Err(Error::new(ErrorKind::Redefinition, message));
            }
        }
        let environment = WithVariables { variables: &variables, host: &config.host };
        let run = config.start_run_reporting(warnings);
        let resolved = config.resolve(None, source, &environment, config.options, &run)?;
        let slots: HashMap<_, _> = resolved.imports.iter().map(|it| (&*it.name, it.slot)).collect();
        let input_slots = inputs.iter().map(|name| slots.get(&**name).copied()).collect();
        Ok(Program(Arc::new(Compiled { engine: engine.clone(), resolved, inputs, input_slots })))
    }

    /// The names of its inputs, in the order that [`run`](Program::run) takes them.
    pub fn inputs(&self) -> &[String] {
        &self.0.inputs
    }

    /// Its bytecode, to inspect or to list.
    #[cfg(feature = "bytecode")]
    pub fn bytecode(&self) -> crate::bytecode::Bytecode {
        crate::bytecode::Bytecode::of(&self.0.resolved.code)
    }

    pub(super) fn resolved(&self) -> &Resolved {
        &self.0.resolved
    }

    /// Where each input goes, if the script uses it.
    pub(super) fn input_slots(&self) -> &[Option<Slot>] {
        &self.0.input_slots
    }

    /// Runs it with a value for each input, and gives the value of its last statement.
    /// Each run starts afresh, with limits of its own.
    pub fn run(&self, inputs: impl IntoIterator<Item = Value>) -> Result<Value> {
        let Compiled { engine, resolved, inputs: names, input_slots } = &*self.0;
        let run = engine.config.start_run();
        let mut stack = top_level_frame(resolved, &engine.config, &run)?;
        // A list's cycles are freed when the last value from its own run goes, so that must wait.
        let mut lent = Vec::new();
        let mut given = 0;
        for input in inputs {
            if let Some(Some(slot)) = input_slots.get(given) {
                stack.slots[*slot as usize]
                    .set(input.enter(&run).map_err(|error| about_input(&names[given], error))?);
                lent.extend(input.collector());
            }
            given += 1;
        }
        if given != names.len() {
            return Err(wrong_input_count(names, given));
        }
        finish(&engine.config, resolved, stack, &run)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("inputs", &self.0.inputs).finish_non_exhaustive()
    }
}

/// Compiles and runs under one budget.
pub(super) fn eval_once(config: &Config, source: &str) -> Result<Value> {
    let run = config.start_run();
    let resolved = config.resolve(None, source, &config.host, config.options, &run)?;
    if let Some(value) = resolved.folded_value() {
        return Value::hand_over(value, Some(&resolved), &run);
    }
    finish(config, &resolved, top_level_frame(&resolved, config, &run)?, &run)
}

/// A stack for the top level, with the host's constants in it but not yet its variables.
pub(super) fn top_level_frame(resolved: &Resolved, config: &Config, run: &Run) -> Result<Stack> {
    let mut stack = Stack::default();
    stack.ensure(resolved.top_level().slot_names.len() + SLOTS_FOR_ARGUMENTS, run)?;
    for import in resolved.imports.iter().filter(|import| import.is_constant) {
        stack.slots[import.slot as usize] = config.host.copy(&import.name, run)?;
    }
    Ok(stack)
}

/// Room above the variables, so that a short formula's stack need not grow.
const SLOTS_FOR_ARGUMENTS: usize = 4;

fn finish(config: &Config, resolved: &Resolved, mut stack: Stack, run: &Run) -> Result<Value> {
    let value = config.execute(resolved, Held::default(), &mut stack, run)?;
    drop(stack);
    if value.is_container() {
        run.heap.free_cycles();
    }
    Value::hand_over(value, Some(resolved), run)
}

pub(super) fn check_name(name: &str) -> Result<()> {
    if syntax::is_name(name) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Syntax, format!("`{name}` cannot be a variable's name"))
        .with_help("a name is a letter or `_`, then letters, digits and `_`, and is no keyword"))
}

pub(super) fn wrong_input_count(names: &[String], given: usize) -> Error {
    Error::new(
        ErrorKind::ArgumentCount,
        format!("expected {}, but was given {given}", counted(names.len(), "input")),
    )
    .with_help(format!("the inputs are, in order: [{}]", names.join(", ")))
}

fn about_input(name: &str, error: Error) -> Error {
    let message = format!("input `{name}`: {error}");
    error.with_message(message)
}
