//! Variables that last from one input to the next.

use std::rc::Rc;
use std::sync::Arc;
use std::{fmt, mem};

use super::builder::{clamp_base, clamp_digits, clamp_places};
use super::host::{Variables, WithVariables};
use super::program::check_name;
use super::supply::Supply;
use super::{Config, Engine, Value};
use crate::error::{Result, Warning, WarningKind};
use crate::limits::{Budget, InterruptHandle, Limits, WarningPolicy};
use crate::number::{Context, Format, Settings};
use crate::resolve;
use crate::syntax::names;
use crate::value::heap::{self, Collector, Heap, Held};
use crate::value::{self, Instance, Notation, Printer, Run};

/// What a variable takes, apart from its name and what its value holds.
pub(super) const VARIABLE_BYTES: usize = 112;

/// A run of inputs that share their variables, as in a REPL.
///
/// An input that fails changes nothing: every variable, and every list, is as it was before.
/// Steps and time are limited for each input, and memory for the session as a whole.
///
/// ```
/// let mut session = calcscript::Engine::new().session();
/// session.set("rate", 0.05)?;
/// session.eval("grow(x) = x * (1 + rate)")?;
/// assert_eq!(session.call("grow", [100.into()])?.to_string(), "105");
/// # Ok::<(), calcscript::Error>(())
/// ```
pub struct Session {
    // Declared before `state`, so that its collector finds them gone.
    pub(super) variables: Variables,
    pub(super) state: State,
    /// The memory for the variables that inputs have made, apart from their values.
    pub(super) names: Held,
    /// The estimated bytes that the variables hold.
    pub(super) held: usize,
    /// What `held` was when it was last counted instead of estimated.
    counted: usize,
    steps: u64,
    pub(super) history: History,
}

/// What earlier inputs decide about the warnings of later ones.
#[derive(Clone, Default)]
pub(super) struct History {
    /// Whether an input has used units, after which a variable that hides one warns.
    pub(super) had_units: bool,
    /// The names given to [`Session::expect_read`] that no input has used yet.
    pub(super) unread: Vec<Box<str>>,
}

/// All that a run takes from its session.
pub(super) struct State {
    pub(super) engine: Engine,
    pub(super) settings: Settings,
    pub(super) notation: Notation,
    pub(super) limits: Limits,
    pub(super) random: Option<u64>,
    /// The bytes of recipes that earlier inputs left.
    recipes: usize,
    interrupt: InterruptHandle,
    collector: Rc<Collector>,
}

impl State {
    pub(super) fn start_run<'a>(
        &'a self,
        limits: Limits,
        held: usize,
        printer: &'a Printer,
        warnings: &'a WarningPolicy,
    ) -> Run<'a> {
        let config = &self.engine.config;
        let budget = Budget::new(limits)
            .holding_recipes(self.recipes)
            .watching(self.interrupts())
            .reporting(warnings);
        let cx = Context::new(self.settings, budget);
        let heap = Heap::resume(&cx.budget, held, &self.collector);
        let run = Run::new(cx, heap, self.notation, config.backend.caller(), printer);
        run.random.set(self.random);
        run
    }

    fn interrupts(&self) -> [Option<&InterruptHandle>; 2] {
        [Some(&self.engine.config.interrupt), Some(&self.interrupt)]
    }
}

impl Session {
    pub(super) fn new(engine: Engine) -> Session {
        let Config { settings, notation, limits, seed: random, .. } = *engine.config;
        let state = State {
            engine,
            settings,
            notation,
            limits,
            random,
            recipes: 0,
            interrupt: InterruptHandle::new(),
            collector: Rc::default(),
        };
        Session {
            variables: Variables::default(),
            state,
            names: Held::default(),
            held: 0,
            counted: 0,
            steps: 0,
            history: History::default(),
        }
    }

    /// Runs one input, and gives the value of its last statement.
    pub fn eval(&mut self, source: &str) -> Result<Value> {
        self.eval_source(None, source)
    }

    /// Like [`eval`](Session::eval), with a name, such as a file's, for errors to show.
    pub fn eval_named(&mut self, name: &str, source: &str) -> Result<Value> {
        self.eval_source(Some(name), source)
    }

    fn eval_source(&mut self, name: Option<&str>, source: &str) -> Result<Value> {
        let mut history = self.history.clone();
        let (value, new_names) = self.transact(|run, config, variables| {
            let (value, assigned) =
                run_input(name, source, config, variables, &mut history, run, Ok)?;
            let assigned: Vec<_> = assigned.collect();
            let new = assigned.iter().filter(|(name, _)| !variables.contains_key(name));
            let new_names = keep(new.map(|(name, _)| VARIABLE_BYTES + name.len()).sum(), run)?;
            variables.extend(assigned);
            Ok((value, new_names))
        })?;
        self.history = history;
        self.names.resize(self.names.bytes() + new_names.bytes());
        Ok(value)
    }

    /// What [`eval`](Session::eval) would give, found under other `limits`, with nothing printed,
    /// no warning given, and the session left as it was. Host functions do run.
    pub fn preview(&mut self, source: &str, limits: Limits) -> Result<Value> {
        let config = &self.state.engine.config;
        let unheard = WarningPolicy { handler: None, ..config.warnings };
        let run = self.state.start_run(limits, 0, &|_| {}, &unheard);
        let copy = |value| value::deep_copy(&value, &run, |leaf| Ok(leaf.clone()));
        let result =
            run_input(None, source, config, &self.variables, &mut self.history.clone(), &run, copy)
                .map(|(value, _)| value);
        run.heap.commit_or_undo(false);
        result
    }

    /// Calls a function of the session's, of the host's or a builtin.
    pub fn call(
        &mut self,
        function: &str,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<Value> {
        let arguments: Vec<Value> = arguments.into_iter().collect();
        self.transact(|run, config, variables| {
            let environment = WithVariables { variables, host: &config.host };
            let mut supply = Supply::new(config, run);
            let spellings = [&*names::of_function(function), function];
            let function = match spellings.iter().find_map(|name| variables.get(*name)) {
                Some(found) => found.clone(),
                None if let Some(place) =
                    spellings.iter().find_map(|name| config.host.place_of(name)) =>
                {
                    supply.value(place)?
                }
                None => resolve::named_function(function, &environment, config.options)?,
            };
            let arguments =
                arguments.iter().map(|argument| argument.adopt(run)).collect::<Result<Vec<_>>>()?;
            Value::hand_over(run.call(&function, &arguments)?, None, run)
        })
    }

    /// Sets a variable. It fails for a name that a script could not assign, and for a value that
    /// the engine's arithmetic or limits do not take.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        check_name(name)?;
        resolve::check_unprotected(name, self.state.engine.config.options)?;
        let (value, steps) = (value.into(), self.steps);
        let result = self.transact(|run, _, variables| {
            variables.insert(name.into(), value.adopt(run)?);
            Ok(())
        });
        self.steps = steps;
        result
    }

    /// Says that a variable was set for a script to read. An input that overwrites it before any
    /// has read it gives a [`Warning`].
    pub fn expect_read(&mut self, name: &str) {
        self.history.unread.push(name.into());
    }

    /// The value of a variable.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.variables.get(name).map(|value| self.lend(value))
    }

    /// Forgets a variable, and gives its value. Functions that captured it keep their copy.
    pub fn remove(&mut self, name: &str) -> Option<Value> {
        let value = self.variables.remove(name)?;
        // What the variables hold is counted anew before the next input.
        self.counted = 0;
        Some(self.lend(&value))
    }

    /// Every variable with its value, in order of name.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Value)> {
        let mut variables: Vec<_> = self.variables.iter().collect();
        variables.sort_unstable_by_key(|(name, _)| *name);
        variables.into_iter().map(|(name, value)| (names::spelling(name), self.lend(value)))
    }

    /// The steps that the last [`eval`](Session::eval) or [`call`](Session::call) took.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Like [`Engine::format`], with this session's settings.
    pub fn format(&self, value: &Value) -> Result<String> {
        value.format(&self.state.notation, &self.state.engine.config, self.state.interrupts())
    }

    /// A handle that stops what this session, and no other, is running.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        self.state.interrupt.clone()
    }

    /// Changes [`digits`](crate::EngineBuilder::digits) for later inputs. An inexact value that
    /// was computed earlier gains the digits too.
    pub fn set_digits(&mut self, digits: u32) {
        self.state.settings.digits = clamp_digits(digits);
        self.state.notation.style.digits = clamp_digits(digits);
    }

    /// Changes [`degrees`](crate::EngineBuilder::degrees) for later inputs.
    pub fn set_degrees(&mut self, degrees: bool) {
        self.state.settings.degrees = degrees;
    }

    /// Changes the [`format`](crate::EngineBuilder::format) for later inputs.
    pub fn set_format(&mut self, format: Format) {
        self.state.notation.style.format = format;
    }

    /// Changes the [`places`](crate::EngineBuilder::places) for later inputs.
    pub fn set_places(&mut self, places: impl Into<Option<u32>>) {
        self.state.notation.places = clamp_places(places.into());
    }

    /// Changes the [`base`](crate::EngineBuilder::base) for later inputs.
    pub fn set_base(&mut self, base: u8) {
        self.state.notation.style.base = clamp_base(base);
    }

    /// Changes [`separators`](crate::EngineBuilder::separators) for later inputs.
    pub fn set_separators(&mut self, separators: bool) {
        self.state.notation.style.separators = separators;
    }

    /// Changes the [`limits`](crate::EngineBuilder::limits) for later inputs.
    pub fn set_limits(&mut self, limits: Limits) {
        self.state.limits = limits;
    }

    /// Starts `rand()` again from this [`seed`](crate::EngineBuilder::seed).
    pub fn set_seed(&mut self, seed: u64) {
        self.state.random = Some(seed);
    }

    /// Runs `work`, which may change the variables only if it succeeds, and otherwise undoes
    /// what it did to their lists.
    fn transact<T>(
        &mut self,
        work: impl FnOnce(&Run, &Config, &mut Variables) -> Result<T>,
    ) -> Result<T> {
        self.recount_if_grown();
        let config = &self.state.engine.config;
        let run =
            self.state.start_run(self.state.limits, self.held, &*config.printer, &config.warnings);
        let result = work(&run, config, &mut self.variables);
        run.heap.commit_or_undo(result.is_ok());
        let random = run.random.get();
        let recipes = run.cx.budget.proofs.recipe_bytes();
        (self.steps, self.held) = (run.cx.budget.steps(), run.into_bytes_in_use());
        self.state.recipes = recipes;
        if result.is_ok() {
            self.state.random = random;
        }
        result
    }

    /// The estimate includes results that the host has since dropped, so it is checked whenever
    /// it has grown by a fair part of the limit.
    fn recount_if_grown(&mut self) {
        if self.held.saturating_sub(self.counted) > self.state.limits.memory_bytes / 16 {
            self.state.collector.collect();
            self.held = self.names.bytes() + heap::reachable_bytes(self.variables.values());
            self.counted = self.held;
        }
        self.counted = self.counted.min(self.held);
    }

    fn lend(&self, value: &value::Value) -> Value {
        let State { limits, settings, notation, collector, .. } = &self.state;
        Value::made(value.clone(), *notation, settings.arithmetic, || {
            (*limits, Some(Rc::clone(collector)))
        })
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("variables", &self.variables.len()).finish_non_exhaustive()
    }
}

/// Gives an input's value, after `detach`, and the variables that it leaves, but does not keep them.
fn run_input<Detach: FnOnce(value::Value) -> Result<value::Value>>(
    name: Option<&str>,
    source: &str,
    config: &Config,
    variables: &Variables,
    history: &mut History,
    run: &Run,
    detach: Detach,
) -> Result<(Value, impl Iterator<Item = (Box<str>, value::Value)> + use<Detach>)> {
    let resolved = config.resolve(
        name,
        source,
        &WithVariables { variables, host: &config.host },
        resolve::Options { had_units: history.had_units, ..config.options },
        run,
    )?;
    history.had_units = resolved.uses_units;
    check_unread(&resolved, &mut history.unread, run)?;
    let mut supply = Supply::new(config, run);
    let mut stack = supply.frame(&resolved, &config.host.needs(&resolved))?;
    for import in resolved.imports.iter().filter(|import| !import.is_constant) {
        stack.slots[import.slot as usize] = variables[&import.name].clone();
    }
    let defines_functions = resolved.code.functions.len() > 1;
    let code = keep(if defines_functions { resolved.bytes } else { 0 }, run)?;
    let instance = Instance::new(Arc::clone(&resolved.code), code);
    let value = detach(config.execute(&instance, &mut stack, run)?)?;
    run.heap.let_out(resolved.exports.iter().map(|(_, slot)| &stack.slots[*slot as usize]));
    let value = Value::hand_over(value, Some(&resolved), run)?;
    let left = resolved
        .exports
        .into_iter()
        .map(move |(name, slot)| (name, mem::take(&mut stack.slots[slot as usize])));
    Ok((value, left.filter(|(_, value)| !matches!(value, value::Value::Unset))))
}

/// Takes the names that an input uses out of `unread`, and warns of those that it overwrites.
fn check_unread(resolved: &resolve::Resolved, unread: &mut Vec<Box<str>>, run: &Run) -> Result<()> {
    for import in &resolved.imports {
        let (name, was_unread) = (&import.name, unread.contains(&import.name));
        unread.retain(|other| other != name);
        if let Some(span) = import.overwritten_at.filter(|_| was_unread) {
            let message =
                format!("this replaces the value that `{name}` was given, which nothing has read");
            let help = "remove this assignment to use that value, or give none to use this one";
            let warning = Warning::new(WarningKind::NoEffect, message).with_help(help);
            run.cx.budget.warnings.emit(warning.placed(span, &[], &resolved.code.source))?;
        }
    }
    Ok(())
}

/// Counts memory that outlasts an input. One that keeps nothing passes even in a full session.
fn keep(bytes: usize, run: &Run) -> Result<Held> {
    if bytes == 0 { Ok(Held::default()) } else { run.heap.reserve(bytes) }
}
