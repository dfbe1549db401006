//! What the command line asks for.

use std::path::PathBuf;
use std::rc::Rc;

use clap::{ArgMatches, ColorChoice};

use super::report::Failure;
use super::screen::Screen;
use super::script::Script;
use super::table::{self, Mark, Table};
use super::{directive, output, report};
use crate::{Arithmetic, Backend, Engine, EngineBuilder, Format, Language, Limits, Session};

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

#[derive(Clone)]
pub(super) enum Input {
    File(PathBuf),
    Source(String),
    Stdin,
}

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
    /// For a file, it is empty until [`Options::read_files`].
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
        let statement = self.statement();
        let name = if self.file.is_some() { &self.name } else { "-D" };
        table::with_spellings(options, session, &statement, |session| {
            session.eval_named(name, &statement)
        })?;
        // At the prompt, a new value is no slip.
        if self.file.is_none() && options.language == Language::CalcScript && options.runs_script {
            session.expect_read(self.name.split('(').next().unwrap_or_default().trim());
        }
        Ok(())
    }
}

/// The settings that the REPL can change.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub digits: u32,
    pub degrees: bool,
    pub format: Format,
    pub base: u8,
    pub places: Option<u32>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { digits: 30, degrees: false, format: Format::Auto, base: 10, places: None }
    }
}

impl Settings {
    pub fn format_name(&self) -> &'static str {
        FORMATS.iter().find(|(_, format)| *format == self.format).map_or("auto", |(name, _)| name)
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
    pub arithmetic: Arithmetic,
    pub separators: bool,
    pub seed: Option<u64>,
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
        let Settings { digits, degrees, format, base, places } = self.settings;
        let mut builder = Engine::builder()
            .digits(digits)
            .degrees(degrees)
            .format(format)
            .base(base)
            .places(places)
            .arithmetic(self.arithmetic)
            .separators(self.separators)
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
        match self.seed {
            Some(seed) => builder.seed(seed),
            None => builder,
        }
    }

    /// Reads the files that `--load` names, and takes the settings that they ask for.
    pub fn read_files(&mut self) -> Result<(), Failure> {
        for index in 0..self.definitions.len() {
            let Some(path) = &self.definitions[index].file else { continue };
            let script = Script::from_file(path)?;
            directive::obey(&script, self)?;
            self.definitions[index].source = script.text;
        }
        Ok(())
    }

    /// Reads the file that `--data` names.
    pub fn load_table(&mut self) -> Result<(), Failure> {
        let load = |path| Table::load(path, self.decimal_mark, self);
        self.table = self.data.as_deref().map(load).transpose()?;
        Ok(())
    }

    /// Tells of something outside any script that may give a wrong result.
    pub fn warn(&self, message: &str) {
        if self.shows_warnings {
            report::warn_plainly(message, Screen::stderr(self.color));
        }
    }

    /// The flags that give a script the numbers, and the printing, of these options.
    pub fn flags(&self) -> Vec<String> {
        let (now, usual) = (self.settings, Settings::default());
        let flags = [
            (now.digits != usual.digits).then(|| format!("--digits {}", now.digits)),
            (self.arithmetic == Arithmetic::Float).then(|| "--float".to_owned()),
            (self.arithmetic == Arithmetic::Exact).then(|| "--exact".to_owned()),
            now.degrees.then(|| "--degrees".to_owned()),
            self.seed.map(|seed| format!("--seed {seed}")),
            (now.format != usual.format).then(|| format!("--format {}", now.format_name())),
            (now.base != usual.base).then(|| format!("--base {}", now.base)),
            now.places.map(|places| format!("--places {places}")),
            self.separators.then(|| "--separators".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}
