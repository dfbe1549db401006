//! What the command line asks for.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{ArgMatches, ColorChoice};

use super::output;
use super::report::{self, Failure};
use super::screen::Screen;
use super::script::Input;
use super::table::{self, Mark, Table};
use crate::{Arithmetic, Backend, Engine, EngineBuilder, Format, Language, Limits, Session, Value};

pub(super) const DIGITS: std::ops::RangeInclusive<i64> = 1..=100_000;
pub(super) const PLACES: std::ops::RangeInclusive<i64> = 0..=100_000;
pub(super) const BASES: std::ops::RangeInclusive<i64> = 2..=64;
pub(super) const LANGUAGES: [(&str, Language); 3] =
    [("calc", Language::CalcScript), ("msd", Language::MsdScript), ("mfnic", Language::Mfnic)];
pub(super) const FORMATS: [(&str, Format); 6] = [
    ("auto", Format::Auto),
    ("decimal", Format::Decimal),
    ("scientific", Format::Scientific),
    ("e", Format::E),
    ("fraction", Format::Fraction),
    ("words", Format::Words),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Run,
    Print,
    PrettyPrint,
    #[cfg(feature = "bytecode")]
    Bytecode,
}

/// A `-D NAME=EXPR`, or a `--load FILE`.
#[derive(Clone)]
pub(super) struct Definition {
    pub name: String,
    /// For a file, it is empty until the file has been read.
    pub source: String,
    pub file: Option<PathBuf>,
}

impl Definition {
    pub fn statement(&self) -> String {
        match self.file {
            Some(_) => self.source.clone(),
            None => format!("{} = {}", self.name, self.source),
        }
    }

    pub fn apply(&self, session: &mut Session, options: &Options) -> crate::Result<()> {
        // MSDScript has no assignment.
        if options.language == Language::MsdScript && self.file.is_none() {
            let value = session.eval_named("-D", &self.source)?;
            return session.set(&self.name, value);
        }
        let name = if self.file.is_some() { &self.name } else { "-D" };
        options.eval(session, Some(name), &self.statement())?;
        // At the prompt, a new value is no slip.
        if self.file.is_none() && options.language == Language::CalcScript && options.runs_script {
            session.expect_read(self.name.split('(').next().unwrap_or_default().trim());
        }
        Ok(())
    }
}

/// What a script's first line can ask for, and the REPL can change.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Settings {
    pub digits: u32,
    pub arithmetic: Arithmetic,
    pub degrees: bool,
    pub seed: Option<u64>,
    pub format: Format,
    pub base: u8,
    pub places: Option<u32>,
    pub separators: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            digits: 30,
            arithmetic: Arithmetic::default(),
            degrees: false,
            seed: None,
            format: Format::Auto,
            base: 10,
            places: None,
            separators: false,
        }
    }
}

impl Settings {
    pub fn format_name(&self) -> &'static str {
        FORMATS.iter().find(|(_, format)| *format == self.format).map_or("auto", |(name, _)| name)
    }

    /// The digits and the unit of angles, which change values and not only how they print.
    pub fn precision(&self) -> (u32, &'static str) {
        (self.digits, if self.degrees { "degrees" } else { "radians" })
    }

    /// The flags that give a script the numbers, and the printing, of these settings.
    pub fn flags(&self) -> Vec<String> {
        let usual = Settings::default();
        let flags = [
            (self.digits != usual.digits).then(|| format!("--digits {}", self.digits)),
            (self.arithmetic == Arithmetic::Float).then(|| "--float".to_owned()),
            (self.arithmetic == Arithmetic::Exact).then(|| "--exact".to_owned()),
            self.degrees.then(|| "--degrees".to_owned()),
            self.seed.map(|seed| format!("--seed {seed}")),
            (self.format != usual.format).then(|| format!("--format {}", self.format_name())),
            (self.base != usual.base).then(|| format!("--base {}", self.base)),
            self.places.map(|places| format!("--places {places}")),
            self.separators.then(|| "--separators".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

#[derive(Clone)]
pub(super) struct Options {
    pub input: Option<Input>,
    pub mode: Mode,
    /// Whether the REPL opens, after the input if there is one.
    pub interactive: bool,
    /// Whether a script runs before any REPL opens.
    pub runs_script: bool,
    pub definitions: Vec<Definition>,
    /// The file that `--data` names, and the table once it has been read.
    pub data: Option<PathBuf>,
    pub table: Option<Rc<Table>>,
    pub decimal_mark: Option<Mark>,
    pub settings: Settings,
    pub language: Language,
    pub backend: Backend,
    pub limits: Limits,
    pub color: ColorChoice,
    pub shows_warnings: bool,
    pub strict: bool,
    pub units: bool,
    /// What was typed, which wins over what a script asks for.
    pub command_line: ArgMatches,
}

impl Options {
    pub fn engine(&self) -> EngineBuilder {
        let Settings { digits, arithmetic, degrees, seed, format, base, places, separators } =
            self.settings;
        let mut builder = Engine::builder()
            .digits(digits)
            .degrees(degrees)
            .format(format)
            .base(base)
            .places(places)
            .arithmetic(arithmetic)
            .separators(separators)
            .language(self.language)
            .backend(self.backend)
            .limits(self.limits)
            .strict(self.strict)
            .units(self.units)
            .on_print(output::printed_line);
        if self.data.is_some() || self.interactive {
            builder = table::with_column_function(builder);
        }
        if self.shows_warnings {
            let screen = Screen::stderr(self.color);
            builder = builder.on_warning(move |warning| report::warn(warning, screen));
        }
        match seed {
            Some(seed) => builder.seed(seed),
            None => builder,
        }
    }

    /// Reads the file that `--data` names.
    pub fn load_table(&mut self) -> Result<(), Failure> {
        self.table = self.data.as_deref().map(|path| self.read_table(path, None)).transpose()?;
        Ok(())
    }

    /// Reads a table, and gives its warnings.
    pub fn read_table(&self, path: &Path, mark: Option<Mark>) -> Result<Rc<Table>, Failure> {
        let table = table::read(path, mark.or(self.decimal_mark), self.limits.most_memory_bytes())?;
        if let Some(warning) = table.warnings.first().filter(|_| self.strict) {
            return Err(warning.clone().into());
        }
        table.warnings.iter().for_each(|warning| self.warn(warning));
        Ok(Rc::new(table))
    }

    /// Runs a source, which may have a `name`, with every spelling of the table's columns.
    pub fn eval(
        &self,
        session: &mut Session,
        name: Option<&str>,
        source: &str,
    ) -> crate::Result<Value> {
        let eval = |session: &mut Session| match name {
            Some(name) => session.eval_named(name, source),
            None => session.eval(source),
        };
        match &self.table {
            Some(table) => table.with_spellings(session, source, |text| self.warn(text), eval),
            None => eval(session),
        }
    }

    /// Adds the cells of the table that may be the cause of a failure.
    pub fn traced(&self, failure: Failure) -> Failure {
        match (failure, &self.table) {
            (Failure::Script(error), Some(table)) => Failure::Noted(table.notes_on(&error), error),
            (failure, _) => failure,
        }
    }

    /// Tells of something outside any script that may give a wrong result.
    pub fn warn(&self, message: &str) {
        if self.shows_warnings {
            report::warn_plainly(message, Screen::stderr(self.color));
        }
    }
}
