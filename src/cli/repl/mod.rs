//! The interactive calculator.
//!
//! Start here, with the loop. Lines come from `editor/` or `piped.rs`, and `entries.rs` groups
//! them. An entry is either one of `commands.rs`, carried out in `actions.rs`, or is evaluated by
//! `calculator.rs` and shown by `display.rs`.

mod actions;
mod calculator;
mod commands;
mod display;
mod editor;
mod entries;
mod files;
mod grid;
mod help;
mod journal;
mod piped;
mod plotting;
mod units;
mod words;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::rc::Rc;

use super::options::Options;
use super::report::Failure;
use super::screen::{DIM, Screen, hanging, harmless};
use super::script::Script;
use super::{batch, interrupt, output};
use crate::{ErrorKind, Language, Value};
use calculator::Calculator;
use commands::Invocation;
use editor::Editor;
use entries::Entries;
use piped::Piped;

struct Repl {
    /// The editor shares it, for completions and previews.
    calculator: Rc<RefCell<Calculator>>,
    entries: Entries,
    language: Language,
    /// With piped input neither of these counts as a terminal, so that answers are bare.
    screen: Screen,
    errors: Screen,
    is_finished: bool,
}

pub(super) fn run(mut options: Options) -> Result<(), Failure> {
    let script = options.input.take().map(|input| Script::read(&input)).transpose()?;
    let mut repl = output::with_spinner(Screen::stderr(options.color), || {
        options.load_table()?;
        Repl::new(options)
    })?;
    if let Some(script) = script {
        repl.attempt(|repl| repl.load(&script));
    } else if repl.language == Language::CalcScript {
        repl.note(concat!(
            "CalcScript ",
            env!("CARGO_PKG_VERSION"),
            ". Type :help for help, Ctrl-D to leave."
        ));
    }
    while !repl.is_finished
        && let Some(entry) =
            repl.entries.next(|name| repl.calculator.borrow().session.get(name).is_some())?
    {
        repl.attempt(|repl| repl.obey(&entry));
    }
    Ok(())
}

impl Repl {
    fn new(options: Options) -> Result<Repl, Failure> {
        let (language, color) = (options.language, options.color);
        let calculator = Rc::new(RefCell::new(Calculator::new(options)?));
        let engine = calculator.borrow().engine.clone();
        let (entries, screen, errors) = if io::stdin().is_terminal() {
            let editor = Editor::new(Rc::clone(&calculator), Screen::new(true, color))?;
            (Entries::new(Box::new(editor), engine), Screen::stdout(color), Screen::stderr(color))
        } else {
            let bare = Screen::new(false, color);
            (Entries::new(Box::new(Piped::new(language)), engine), bare, bare)
        };
        Ok(Repl { calculator, entries, language, screen, errors, is_finished: false })
    }

    fn attempt(&mut self, action: impl FnOnce(&mut Repl) -> Result<(), Failure>) {
        match action(self) {
            Ok(()) => output::flush(),
            Err(Failure::Script(error)) if error.kind() == ErrorKind::Interrupted => {
                self.report_interruption();
            }
            Err(Failure::Script(error)) if self.language == Language::Mfnic => {
                output::error_line(&format!("!Error: {}", harmless(&error.to_string())));
            }
            Err(failure) => self.calculator.borrow().options.traced(failure).report(self.errors),
        }
    }

    fn obey(&mut self, entry: &str) -> Result<(), Failure> {
        let invocation = Invocation::read(entry, &self.calculator.borrow());
        if let Some(invocation) = invocation {
            return self.command(invocation);
        }
        let amended = self.calculator.borrow().amended(entry);
        let continued =
            self.calculator.borrow().continued(entry).filter(|_| self.screen.is_terminal);
        let entry = amended.as_deref().or(continued.as_deref()).unwrap_or(entry);
        if words::is_blank(entry) {
            return Ok(());
        }
        let result = self.working(|calculator| {
            let value = calculator.enter(None, entry)?;
            if amended.is_some() {
                calculator.journal.replace_previous();
            }
            if self.screen.is_terminal
                && let Some(signature) = calculator.defined_by(entry)
            {
                output::line(&harmless(&signature));
                return Ok(());
            }
            self.show(&value, calculator)
        });
        if let Err(Failure::Script(error)) = &result
            && error.kind() == ErrorKind::Syntax
            && self.language == Language::CalcScript
            && words::opens_with_else(entry)
        {
            self.attempt(|_| result);
            self.note(
                "An `if` runs as soon as it is complete. Put `else` on the same line, \
                 or end that line with Alt-Enter.",
            );
            return Ok(());
        }
        result
    }

    /// Does what may take long, with a spinner, until Ctrl-C.
    fn working<T>(&self, work: impl FnOnce(&mut Calculator) -> T) -> T {
        interrupt::stoppable(|| {
            output::with_spinner(self.errors, || work(&mut self.calculator.borrow_mut()))
        })
    }

    fn show(&self, value: &Value, calculator: &Calculator) -> Result<(), Failure> {
        let format = || calculator.session.format(value);
        match self.language {
            // It prints its own values.
            Language::Mfnic => {}
            Language::CalcScript if self.screen.is_terminal => {
                let settings = calculator.options.settings;
                output::line(&match grid::layout(value, &calculator.session, self.screen)? {
                    Some(table) => table,
                    None => display::result(value, &format()?, settings, self.screen),
                });
            }
            language => batch::show_result(&format()?, language),
        }
        Ok(())
    }

    /// Says something to a person, and nothing to a program.
    fn note(&self, text: &str) {
        if self.screen.is_terminal {
            let text = hanging("", &harmless(text), self.screen.width());
            output::line(&self.screen.paint(DIM, text));
        }
    }

    fn report_interruption(&self) {
        // The terminal has echoed `^C` where the cursor was.
        let start = if self.errors.is_terminal && !self.errors.is_dumb { "\r" } else { "\n" };
        output::error_line(&format!("{start}Interrupted. Your variables are kept."));
    }
}
