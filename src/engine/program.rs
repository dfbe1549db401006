//! A script that is compiled once and run many times.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::host::{Needs, Variables, WithVariables};
use super::shelf;
use super::supply::Supply;
use super::{Config, Engine, Value};
use crate::error::{Error, ErrorKind, Result, Warning, counted};
use crate::ir::Slot;
use crate::limits::{Limits, WarningPolicy};
use crate::resolve::{Options, Resolved};
use crate::syntax;
use crate::value::heap::Held;
use crate::value::{self, Inputs, Instance, Run, Stack};

/// A compiled script. It is cheap to clone, and any number of threads may run it at once.
///
/// ```
/// let area = calcscript::Engine::new().compile_with("width * height / 2", ["width", "height"])?;
/// assert_eq!(area.run([3.into(), 0.1.into()])?.to_string(), "0.15");
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Program {
    compiled: Arc<Compiled>,
    limits: Limits,
}

struct Compiled {
    engine: Engine,
    inputs: Vec<String>,
    script: Script,
    /// The same source, compiled to ask for an input where it reads one.
    on_demand: OnceLock<Result<Script>>,
    /// What compiling it warned of, which every result tells.
    warnings: Vec<Warning>,
}

pub(super) struct Script {
    pub resolved: Resolved,
    pub needs: Needs,
    /// Where each input goes, if the script uses it.
    pub input_slots: Vec<Option<Slot>>,
}

impl Script {
    pub fn new(
        config: &Config,
        source: &str,
        inputs: &[String],
        options: Options,
        run: &Run,
    ) -> Result<Script> {
        let mut variables = Variables::default();
        for name in inputs {
            check_name(name)?;
            if variables.insert(name.as_str().into(), Default::default()).is_some() {
                let message = format!("two inputs are named `{name}`");
                return Err(Error::new(ErrorKind::Redefinition, message));
            }
        }
        let environment = WithVariables { variables: &variables, host: &config.host };
        let resolved = config.resolve(None, source, &environment, options, run)?;
        let slots: HashMap<_, _> = resolved.imports.iter().map(|it| (&*it.name, it.slot)).collect();
        let input_slots = inputs.iter().map(|name| slots.get(&**name).copied()).collect();
        Ok(Script { needs: config.host.needs(&resolved), resolved, input_slots })
    }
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
        let run = config.start_run_reporting(config.limits, warnings);
        let script = Script::new(config, source, &inputs, config.options, &run)?;
        let (engine, warnings) = (engine.clone(), run.cx.budget.warnings.emitted());
        let compiled = Compiled { engine, inputs, script, on_demand: OnceLock::new(), warnings };
        Ok(Program { compiled: Arc::new(compiled), limits: config.limits })
    }

    /// The names of its inputs, in the order that [`run`](Program::run) takes them.
    pub fn inputs(&self) -> &[String] {
        &self.compiled.inputs
    }

    /// Its bytecode, to inspect or to list.
    #[cfg(feature = "bytecode")]
    pub fn bytecode(&self) -> crate::bytecode::Bytecode {
        crate::bytecode::Bytecode::of(&self.script().resolved.code)
    }

    pub(super) fn script(&self) -> &Script {
        &self.compiled.script
    }

    /// The same program with other limits than its engine's. This is cheap enough for each run.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Program {
        Program { compiled: Arc::clone(&self.compiled), limits }
    }

    /// Runs it with a value for each input, and gives the value of its last statement.
    /// Each run starts afresh, with limits of its own.
    pub fn run(&self, inputs: impl IntoIterator<Item = Value>) -> Result<Value> {
        self.run_on(&mut inputs.into_iter())
    }

    fn run_on(&self, inputs: &mut dyn Iterator<Item = Value>) -> Result<Value> {
        let Compiled { engine, inputs: names, script, warnings, .. } = &*self.compiled;
        let run = &engine.config.start_run_with(self.limits);
        run.cx.budget.warnings.recall(warnings);
        let mut supply = Supply::new(&engine.config, run);
        let mut stack = supply.frame(&script.resolved, &script.needs)?;
        // A list's cycles are freed when the last value from its own run goes, so that must wait.
        let mut lent = Vec::new();
        let mut given = 0;
        for input in inputs {
            if let Some(Some(slot)) = script.input_slots.get(given) {
                input.collector().into_iter().for_each(|collector| lent.push(collector));
                let value =
                    input.into_run(run, true).map_err(|error| about_input(&names[given], error));
                stack.slots[*slot as usize].set(value?);
            }
            given += 1;
        }
        if given != names.len() {
            return Err(wrong_input_count(names, given));
        }
        finish(&engine.config, &script.resolved, &shelf::instance(&script.resolved), stack, run)
    }

    /// Like [`run`](Program::run), but asks for an input by its name when the script first reads
    /// it, and never for one that it does not read. A failure becomes the script's, as that of a
    /// host function does.
    ///
    /// ```
    /// let cell = calcscript::Engine::new().compile_with("if a > 0 then b else c", ["a", "b", "c"])?;
    /// let value = cell.run_on_demand(|name| match name {
    ///     "a" | "b" => Ok(7.into()),
    ///     _ => Err("this cell is never read"),
    /// })?;
    /// assert_eq!(value.to_string(), "7");
    /// # Ok::<(), calcscript::Error>(())
    /// ```
    pub fn run_on_demand<E: Into<Box<dyn std::error::Error + Send + Sync>>>(
        &self,
        input: impl FnMut(&str) -> Result<Value, E>,
    ) -> Result<Value> {
        let (input, known) = (RefCell::new(input), RefCell::new(Variables::default()));
        self.run_asking(&|name, run| {
            if let Some(value) = known.borrow().get(name) {
                return Ok(value.clone());
            }
            // The host may well run another program for it, and that one a third.
            let answer = run.with_stack_room(|| Ok(input.borrow_mut()(name)))?;
            run.cx.budget.poll_now()?;
            let failed = |cause: E| {
                let cause = cause.into();
                Error::new(ErrorKind::Host, cause.to_string()).with_cause(cause)
            };
            let value = answer.map_err(failed).and_then(|value| value.adopt(run));
            let value = value.map_err(|error| about_input(name, error))?;
            known.borrow_mut().insert(name.into(), value.clone());
            Ok(value)
        })
    }

    fn run_asking(&self, inputs: &Inputs) -> Result<Value> {
        let Compiled { engine, inputs: names, script, on_demand, warnings } = &*self.compiled;
        let config = &engine.config;
        let script = on_demand.get_or_init(|| {
            // It has compiled once, so it needs no clock, and has given its warnings.
            let (limits, silent) = (config.limits.time(None), WarningPolicy::default());
            let options = Options { asks_for_inputs: true, ..config.options };
            let source = &script.resolved.code.source.text;
            Script::new(
                config,
                source,
                names,
                options,
                &config.start_run_reporting(limits, &silent),
            )
        });
        let script = script.as_ref().map_err(Error::clone)?;
        let mut run = config.start_run_with(self.limits);
        run.inputs = Some(inputs);
        run.cx.budget.warnings.recall(warnings);
        let mut supply = Supply::new(config, &run);
        let mut stack = supply.frame(&script.resolved, &script.needs)?;
        for slot in script.input_slots.iter().flatten() {
            stack.slots[*slot as usize] = value::Value::Unset;
        }
        finish(config, &script.resolved, &shelf::instance(&script.resolved), stack, &run)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("inputs", &self.inputs()).finish_non_exhaustive()
    }
}

/// Compiles and runs under one budget.
pub(super) fn eval_once(config: &Config, source: &str) -> Result<Value> {
    let run = config.start_run();
    let resolved = config.resolve(None, source, &config.host, config.options, &run)?;
    if let Some(value) = resolved.folded_value() {
        return Value::hand_over(value, Some(&resolved), &run);
    }
    let mut supply = Supply::new(config, &run);
    let stack = supply.frame(&resolved, &config.host.needs(&resolved))?;
    let instance = Instance::new(Arc::clone(&resolved.code), Held::default());
    finish(config, &resolved, &instance, stack, &run)
}

#[inline(always)]
fn finish(
    config: &Config,
    resolved: &Resolved,
    instance: &Rc<Instance>,
    mut stack: Stack,
    run: &Run,
) -> Result<Value> {
    let value = config.execute(instance, &mut stack, run)?;
    stack.recycle();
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
