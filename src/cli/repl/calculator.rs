//! A session that remembers its last value and how it got there.

use super::journal::Journal;
use super::words::{opens_with_else, opens_with_operator};
use crate::ast::{Expr, ExprKind};
use crate::cli::interrupt;
use crate::cli::options::{Options, Settings};
use crate::{Engine, Language, Result, Session, Value};

/// The names that hold the last value, unless the user has taken them.
pub(super) const LAST_VALUE_NAMES: [&str; 2] = ["ans", "_"];

pub(super) struct Calculator {
    pub engine: Engine,
    pub session: Session,
    pub options: Options,
    pub journal: Journal,
    /// Those of [`LAST_VALUE_NAMES`] that are still the calculator's to set.
    last_value_names: Vec<&'static str>,
}

impl Calculator {
    pub fn new(options: Options) -> Result<Calculator> {
        let engine = options.engine().build();
        let mut calculator = Calculator {
            session: engine.session(),
            engine,
            options,
            journal: Journal::default(),
            last_value_names: Vec::new(),
        };
        calculator.reset()?;
        Ok(calculator)
    }

    /// Forgets all but the settings, the table and the command line's definitions.
    pub fn reset(&mut self) -> Result<()> {
        (self.session, self.journal) = (self.engine.session(), Journal::default());
        self.adjust(|_| {});
        self.last_value_names =
            if self.is_calcscript() { LAST_VALUE_NAMES.into() } else { Vec::new() };
        self.options.table.iter().try_for_each(|table| table.bind(&mut self.session))?;
        for definition in &self.options.definitions {
            definition.apply(&mut self.session, &self.options)?;
            let file = definition.file.is_some().then_some(&*definition.name);
            self.journal.record(file, &definition.statement(), &[], self.options.settings);
        }
        self.last_value_names.retain(|name| self.session.get(name).is_none());
        Ok(())
    }

    pub fn is_calcscript(&self) -> bool {
        self.options.language == Language::CalcScript
    }

    pub fn adjust(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.options.settings);
        configure(&mut self.session, self.options.settings);
    }

    /// A second session with the same settings and variables. It shares their lists.
    pub fn twin(&self) -> Result<Session> {
        let mut twin = self.engine.session();
        configure(&mut twin, self.options.settings);
        self.session.variables().try_for_each(|(name, value)| twin.set(name, value))?;
        Ok(twin)
    }

    /// Like [`adjust`](Calculator::adjust), for settings that may need another engine. In another
    /// arithmetic, the variables' numbers are converted to it.
    pub fn switch(&mut self, settings: Settings) -> Result<()> {
        let old = self.options.settings;
        if (settings.arithmetic, settings.seed) != (old.arithmetic, old.seed) {
            let engine = Options { settings, ..self.options.clone() }.engine().build();
            interrupt::include(engine.interrupt_handle());
            if settings.arithmetic != old.arithmetic {
                self.session = converted(&self.session, &engine)?;
                self.journal.mixes_arithmetic |= !self.journal.records.is_empty();
            } else if let Some(seed) = settings.seed {
                self.session.set_seed(seed);
            }
            self.engine = engine;
        }
        self.adjust(|all| *all = settings);
        Ok(())
    }

    /// Runs an entry, or the text of a named file.
    pub fn enter(&mut self, file: Option<&str>, source: &str) -> Result<Value> {
        let value = self.options.eval(&mut self.session, file, source)?;
        self.give_up_names_defined_in(source);
        let mut holders: &[&str] = &[];
        if !value.is_unit() {
            holders = &self.last_value_names;
            holders.iter().try_for_each(|name| self.session.set(name, value.clone()))?;
        }
        self.journal.record(file, source, holders, self.options.settings);
        Ok(value)
    }

    /// An entry that opens with `else`, joined to the function that was defined just before it:
    /// defining that again is harmless.
    pub fn amended(&self, entry: &str) -> Option<String> {
        let only_defines = |source: &&str| {
            let statements = self.engine.parse(source).map(|script| script.body.statements);
            matches!(statements.as_deref(), Ok([Expr { kind: ExprKind::Function(_), .. }]))
        };
        let earlier = self.journal.last_entry().filter(|_| opens_with_else(entry));
        earlier.filter(only_defines).map(|definition| format!("{definition}\n{entry}"))
    }

    /// An entry such as `* 2`, with the name of the last value before it.
    pub fn continued(&self, entry: &str) -> Option<String> {
        let entry = entry.trim_start();
        let goes_on =
            opens_with_operator(entry) && (!entry.starts_with('=') || entry.starts_with("=="));
        let name =
            self.last_value_names.first().filter(|_| goes_on && self.last_value().is_some())?;
        Some(format!("{name} {entry}"))
    }

    /// The signature of the function that an entry ends by defining, once it has run.
    pub fn defined_by(&self, entry: &str) -> Option<String> {
        let body = self.engine.parse(entry).ok().filter(|_| self.is_calcscript())?.body;
        match &body.statements.last().filter(|_| !body.discards_value)?.kind {
            ExprKind::Function(function) => {
                self.session.get(&function.name.as_ref()?.text)?.signature()
            }
            _ => None,
        }
    }

    pub fn last_value(&self) -> Option<Value> {
        self.session.get(self.last_value_names.first()?)
    }

    /// The variables that the user made, in order of name.
    pub fn own_variables(&self) -> impl Iterator<Item = (&str, Value)> {
        self.session.variables().filter(|(name, _)| !self.last_value_names.contains(name))
    }

    fn give_up_names_defined_in(&mut self, source: &str) {
        if !self.last_value_names.iter().any(|name| source.contains(name)) {
            return;
        }
        let Ok(script) = self.engine.parse(source) else { return };
        let mut give_up = |defined: &str| self.last_value_names.retain(|name| *name != defined);
        let (mut unvisited, mut targets) = (Vec::from_iter(&script.body.statements), Vec::new());
        while let Some(expr) = unvisited.pop() {
            match &expr.kind {
                // What a function's body assigns is its own.
                ExprKind::Function(function) => {
                    function.name.iter().for_each(|name| give_up(&name.text));
                    continue;
                }
                ExprKind::Assign { target, op: None, .. } => targets.push(&**target),
                _ => {}
            }
            expr.for_each_child(|child| unvisited.push(child));
        }
        while let Some(target) = targets.pop() {
            match &target.kind {
                ExprKind::Name(name) => give_up(name),
                ExprKind::List(inner) => targets.extend(inner),
                _ => {}
            }
        }
    }
}

/// A session of `engine` with the variables of the `old` one.
fn converted(old: &Session, engine: &Engine) -> Result<Session> {
    let mut session = engine.session();
    let (names, values): (Vec<&str>, Vec<Value>) = old.variables().unzip();
    // They cross over in one list, so that those which shared a list still do.
    let values = Vec::<Value>::try_from(&session.call("list", [values.into()])?)?;
    names.into_iter().zip(values).try_for_each(|(name, value)| session.set(name, value))?;
    Ok(session)
}

fn configure(session: &mut Session, settings: Settings) {
    session.set_digits(settings.digits);
    session.set_degrees(settings.degrees);
    session.set_format(settings.format);
    session.set_base(settings.base);
    session.set_places(settings.places);
    session.set_separators(settings.separators);
}
