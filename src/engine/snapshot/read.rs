//! From a snapshot's text to a session. It trusts nothing that it reads.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::words::{Choice, Input, damaged, parse, unexpected};
use crate::builtins;
use crate::engine::host::{Variables, WithVariables};
use crate::engine::program::check_name;
use crate::engine::session::VARIABLE_BYTES;
use crate::engine::supply::Supply;
use crate::engine::{Config, Engine, Session};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::WarningPolicy;
use crate::number::Num;
use crate::resolve::{self, Environment};
use crate::units::{Quantity, Unit};
use crate::value::heap::Held;
use crate::value::{Closure, Instance, List, Map, Range, Run, Value};

/// A session grows over many inputs, so each byte adds this to the steps that one input may take.
const STEPS_PER_BYTE: u64 = 16;

/// The work of reading one value, apart from its digits or its characters.
const VALUE_WORK: u64 = 60;

/// The work of compiling one byte of source.
const SOURCE_WORK: u64 = 300;

/// No key nests deeper than this.
const DEEPEST_KEY: usize = 40;

struct Script {
    instance: Rc<Instance>,
    /// The index of each function, by where it starts and ends.
    functions: HashMap<[usize; 2], u32>,
}

struct Definition {
    instance: Rc<Instance>,
    index: u32,
    /// How many values are stored with each of its functions.
    stored: usize,
    captures: Vec<Captured>,
}

enum Captured {
    /// The stored value at this position.
    Stored(usize),
    /// The host's or the library's, which was a plain constant when the snapshot was made.
    Supplied(usize),
}

struct Reader<'a> {
    run: &'a Run<'a>,
    config: &'a Config,
    supply: Supply<'a>,
    input: Input<'a>,
    /// It grows no faster than the text, and does not count as memory, or a full session could not
    /// be restored.
    objects: Vec<Value>,
    scripts: Vec<Script>,
    definitions: Vec<Definition>,
    /// The lists and the maps that are still without their items, each with the number of those.
    unfilled: Vec<(Value, usize)>,
    /// The functions that were found by name. Another copy of one would not count as memory.
    named: HashMap<&'a str, Value>,
}

pub(super) fn session(engine: &Engine, text: &str) -> Result<Session> {
    let (mut session, mut input, config) = (engine.session(), Input(text), &*engine.config);
    require("language", input.choice()?, config.language)?;
    require("arithmetic", input.choice()?, config.settings.arithmetic)?;
    session.set_digits(input.parsed()?);
    session.set_degrees(input.parsed()?);
    session.set_format(input.choice()?);
    session.set_places(input.optional()?);
    session.set_base(input.parsed()?);
    session.set_separators(input.parsed()?);
    session.state.random = input.optional()?.or(config.seed);
    session.history.had_units = input.parsed()?;

    let more_steps = STEPS_PER_BYTE.saturating_mul(text.len() as u64);
    let limits = config.limits.steps(config.limits.steps.map(|it| it.saturating_add(more_steps)));
    // A function's warnings were given when it was defined.
    let silent = WarningPolicy::default();
    let run = session.state.start_run(limits, 0, &|_| {}, &silent);
    let (objects, scripts, definitions, unfilled, named) = Default::default();
    let supply = Supply::new(config, &run);
    let mut reader =
        Reader { run: &run, config, supply, input, objects, scripts, definitions, unfilled, named };
    session.history.unread = reader.texts()?.into_iter().map(Box::from).collect();
    session.variables = reader.variables(&session.names)?;
    reader.items()?;
    run.heap.let_out(session.variables.values());
    drop(reader);
    run.heap.commit_or_undo(true);
    session.held = run.into_bytes_in_use();
    Ok(session)
}

/// With another of either, the stored functions would give other results.
fn require<T: Choice>(setting: &str, stored: T, own: T) -> Result<()> {
    let (stored, own) = (stored.name(), own.name());
    if stored == own {
        return Ok(());
    }
    let message = format!("the snapshot's {setting} is {stored}, but this engine's is {own}");
    Err(Error::new(ErrorKind::Unsupported, message)
        .with_help(format!("restore it with an engine of the same {setting}")))
}

fn numbered<T>(made: &[T], word: &str) -> Result<usize> {
    Some(parse(word)?).filter(|number| *number < made.len()).ok_or_else(|| unexpected(word))
}

fn about_function(error: Error) -> Error {
    let message = format!("a function of the snapshot cannot be restored: {error}");
    error.with_message(message)
}

impl<'a> Reader<'a> {
    fn texts(&mut self) -> Result<Vec<&'a str>> {
        let count = self.input.count()?;
        self.run.heap.allow(count.saturating_mul(VARIABLE_BYTES))?;
        self.run.cx.budget.charge(count as u64 * VALUE_WORK)?;
        (0..count).map(|_| self.input.text()).collect()
    }

    fn variables(&mut self, held: &Held) -> Result<Variables> {
        let (mut variables, Config { options, host, .. }) = (Variables::default(), self.config);
        for _ in 0..self.input.count()? {
            let name = self.input.text()?;
            self.run.heap.allow(VARIABLE_BYTES + name.len())?;
            self.run.cx.budget.charge(name.len() as u64 * SOURCE_WORK)?;
            if !options.is_dialect && host.find(name).is_none() {
                check_name(name)?;
                resolve::check_unprotected(name, *options)?;
            }
            held.resize(held.bytes() + VARIABLE_BYTES + name.len());
            variables.insert(name.into(), self.value()?);
        }
        Ok(variables)
    }

    fn items(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some((container, count)) = self.unfilled.get(next).cloned() {
            match &container {
                Value::Map(map) => {
                    map.entries().try_for_each(|(key, _)| map.set(&key, self.value()?, self.run))?
                }
                Value::List(list) => {
                    (0..count).try_for_each(|_| list.push(self.value()?, self.run))?
                }
                _ => {}
            }
            next += 1;
        }
        if self.input.0.is_empty() { Ok(()) } else { Err(damaged("it goes on past its end")) }
    }

    fn value(&mut self) -> Result<Value> {
        loop {
            self.run.cx.budget.charge(VALUE_WORK)?;
            match self.input.word()? {
                "script" => self.script()?,
                "library" => self.library()?,
                "definition" => self.definition()?,
                "function" => self.function()?,
                word => return self.atom(word),
            }
        }
    }

    /// Compiles an input as the engine would a new one, so that its restrictions apply.
    fn script(&mut self) -> Result<()> {
        let (name, source) = (self.input.text()?, self.input.text()?);
        let variables = &self.texts()?.into_iter().map(|it| (it.into(), Value::Nothing)).collect();
        let (config, run) = (self.config, self.run);
        run.cx.budget.charge(source.len() as u64 * SOURCE_WORK)?;
        run.heap.allow(name.len())?;
        let environment = WithVariables { variables, host: &config.host };
        let name = Some(name).filter(|name| !name.is_empty());
        let resolved = config.resolve(name, source, &environment, config.options, run);
        let resolved = resolved.map_err(about_function)?;
        run.cx.budget.poll_now()?;
        self.add_script(Instance::new(resolved.code, run.heap.reserve(resolved.bytes)?), 0);
        Ok(())
    }

    /// A library is free of the restrictions, so its code is never taken from a snapshot.
    fn library(&mut self) -> Result<()> {
        let text = self.input.text()?;
        let found = self.config.host.definitions().filter(|it| it.text() == text).last();
        let found = found.ok_or_else(|| {
            let message = "the part of a library that made it has changed";
            about_function(Error::new(ErrorKind::UnknownName, message))
        })?;
        let code = Arc::clone(&found.resolved.code);
        let parts = self.config.host.supplied.len() + code.functions.len() + code.constants.len();
        self.run.cx.budget.charge(parts as u64 * VALUE_WORK)?;
        let held = self
            .run
            .heap
            .reserve(VARIABLE_BYTES * (code.functions.len() + code.constants.len()))?;
        self.add_script(Instance::new(code, held), found.span.start());
        Ok(())
    }

    fn add_script(&mut self, instance: Rc<Instance>, offset: usize) {
        let functions = instance.code.functions.iter().zip(0..).skip(1);
        let functions = functions
            .map(|(it, index)| ([it.span.start() - offset, it.span.end() - offset], index));
        self.scripts.push(Script { functions: functions.collect(), instance });
    }

    /// Captures go by name, since a later release may order them differently.
    fn definition(&mut self) -> Result<()> {
        let script = numbered(&self.scripts, self.input.word()?)?;
        let (span, names) = ([self.input.parsed()?, self.input.parsed()?], self.texts()?);
        let Script { instance, functions } = &self.scripts[script];
        let index =
            *functions.get(&span).ok_or_else(|| damaged("a function is not in its source"))?;
        let function = &instance.code.functions[index as usize];
        self.run.cx.budget.charge(function.captures.len() as u64 * VALUE_WORK)?;
        instance.hold(VARIABLE_BYTES + function.captures.len() * size_of::<Captured>());
        self.run.heap.allow(0)?;
        let positions: HashMap<_, _> = names.iter().copied().zip(0..).collect();
        let captures = function.captures.iter().enumerate().map(|(at, capture)| {
            let name = &*function.slot_names[capture.to as usize];
            // A dialect may capture a function and a variable of one name.
            let stored =
                (names.get(at) == Some(&name)).then_some(at).or(positions.get(name).copied());
            let supplied = || self.config.host.place_of(name).map(Captured::Supplied);
            stored
                .map(Captured::Stored)
                .or_else(supplied)
                .ok_or_else(|| damaged("a capture is missing"))
        });
        let captures = captures.collect::<Result<_>>()?;
        let instance = Rc::clone(instance);
        self.definitions.push(Definition { instance, index, stored: names.len(), captures });
        Ok(())
    }

    fn function(&mut self) -> Result<()> {
        let definition = numbered(&self.definitions, self.input.word()?)?;
        let mut stored = Vec::new();
        for _ in 0..self.definitions[definition].stored {
            self.run.cx.budget.charge(VALUE_WORK)?;
            let word = self.input.word()?;
            stored.push(if word == "unset" { Value::Unset } else { self.atom(word)? });
        }
        let Definition { instance, index, captures, .. } = &self.definitions[definition];
        self.run.cx.budget.charge(captures.len() as u64 * VALUE_WORK)?;
        let declared = &instance.code.functions[*index as usize].captures;
        let captured = captures.iter().zip(declared).map(|(source, capture)| match source {
            Captured::Supplied(place) => self.supply.value(*place),
            Captured::Stored(at)
                if capture.is_surely_set && matches!(stored[*at], Value::Unset) =>
            {
                Err(unexpected("unset"))
            }
            Captured::Stored(at) => Ok(stored[*at].clone()),
        });
        let captured = captured.collect::<Result<Vec<_>>>()?;
        let function = Closure::capturing(instance, *index, |at| captured[at].clone(), self.run)?;
        self.objects.push(function);
        Ok(())
    }

    fn atom(&mut self, word: &str) -> Result<Value> {
        let (container, count) = match word {
            "list" => {
                let count = self.input.count()?;
                (Value::List(List::with_capacity(count, self.run)?), count)
            }
            "map" => {
                let map = Map::empty(self.run)?;
                for _ in 0..self.input.count()? {
                    map.set(&self.key(0)?, Value::Nothing, self.run)?;
                }
                (Value::Map(map), 0)
            }
            "like" => match &self.objects[numbered(&self.objects, self.input.word()?)?] {
                Value::Map(first) => (Value::Map(first.with_values([].into_iter(), self.run)?), 0),
                _ => return Err(unexpected(word)),
            },
            _ => return self.leaf(word),
        };
        self.unfilled.push((container.clone(), count));
        self.objects.push(container.clone());
        Ok(container)
    }

    fn key(&mut self, depth: usize) -> Result<Value> {
        self.run.cx.budget.charge(VALUE_WORK)?;
        match self.input.word()? {
            "tuple" if depth < DEEPEST_KEY => {
                let count = self.input.count()?;
                let list = List::with_capacity(count, self.run)?;
                (0..count).try_for_each(|_| list.fill(self.key(depth + 1)?, self.run))?;
                Ok(Value::List(list))
            }
            word => self.leaf(word),
        }
    }

    fn leaf(&mut self, word: &str) -> Result<Value> {
        let run = self.run;
        let object = match word {
            "nothing" => return Ok(Value::Nothing),
            "true" | "false" => return Ok(Value::bool(word == "true")),
            "number" => run.number(self.number()?)?,
            "text" => {
                let text = self.input.text()?;
                run.cx.budget.charge(text.len() as u64)?;
                run.heap.allow(text.len())?;
                run.text(text)?
            }
            "range" => {
                let (start, end) = (run.number(self.number()?)?, run.number(self.number()?)?);
                Range::between(&start, &end, self.input.parsed()?, run)?
            }
            "quantity" | "labelled" => {
                let (number, unit) = (self.number()?, self.input.text()?);
                run.cx.budget.charge(unit.len() as u64 * SOURCE_WORK)?;
                let mut unit = if unit.is_empty() { Unit::default() } else { Unit::parse(unit)? };
                if word == "labelled" {
                    unit = unit.labelled(self.input.text()?, self.number()?);
                }
                run.quantity(Quantity { number, unit })?
            }
            "builtin" | "host" => self.named(word == "builtin").map_err(about_function)?,
            _ if let Some(number) = word.strip_prefix('#') => {
                return Ok(self.objects[numbered(&self.objects, number)?].clone());
            }
            _ => return parse(word).map(Value::Int),
        };
        self.objects.push(object.clone());
        Ok(object)
    }

    fn number(&mut self) -> Result<Num> {
        let (word, cx) = (self.input.word()?, &self.run.cx);
        match Num::decode_within(word, &cx.budget) {
            Some(Num::Float(x)) if x.is_infinite() => Ok(Num::Float(x)),
            Some(number) => number.adapt(cx),
            None => {
                // It has four integers at most, of over three bits for each digit.
                cx.budget.allow_integer(word.len() as u64 * 3 / 4)?;
                cx.budget.poll_now().and(Err(unexpected(word)))
            }
        }
    }

    fn named(&mut self, is_builtin: bool) -> Result<Value> {
        let (name, Config { host, options, .. }) = (self.input.text()?, self.config);
        // A builtin's other name must not lead past what the host has put in its place.
        let alias = builtins::find_listed(name).and_then(|id| builtins::get(id).alias());
        let is_replaced = |alias: &&str| host.find(name).is_none() && host.find(alias).is_some();
        let name = alias.filter(is_replaced).unwrap_or(name);
        if let Some(function) = self.named.get(name) {
            return Ok(function.clone());
        }
        let place = host.place_of(name).filter(|at| host.definition(*at).is_some());
        let function = match place {
            Some(place) => self.supply.value(place)?,
            // A builtin must not stand in for a function that the host no longer has.
            None if !is_builtin && host.find(name).is_none() => Value::Nothing,
            None => resolve::named_function(name, host, *options)?,
        };
        let function = Some(function).filter(Value::is_function).ok_or_else(|| {
            Error::new(ErrorKind::UnknownName, format!("unknown function `{name}`"))
                .with_help("give the engine the functions and the libraries that the old one had")
        })?;
        Ok(self.named.entry(name).or_insert(function).clone())
    }
}
