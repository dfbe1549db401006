//! What the command line asks for.

use std::path::PathBuf;

use clap::ColorChoice;

use crate::{Arithmetic, Backend, Engine, EngineBuilder, Format, Language, Limits};

pub(super) const DIGITS: std::ops::RangeInclusive<i64> = 1..=100_000;
pub(super) const BASES: std::ops::RangeInclusive<i64> = 2..=64;
pub(super) const FORMATS: [(&str, Format); 6] = [
    ("auto", Format::Auto),
    ("decimal", Format::Decimal),
    ("scientific", Format::Scientific),
    ("e", Format::E),
    ("fraction", Format::Fraction),
    ("words", Format::Words),
];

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
}

/// The settings that the REPL can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Settings {
    pub digits: u32,
    pub degrees: bool,
    pub format: Format,
    pub base: u8,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { digits: 30, degrees: false, format: Format::Auto, base: 10 }
    }
}

pub(super) struct Options {
    pub input: Option<Input>,
    pub mode: Mode,
    /// Each `-D`, as a name and the source of its value.
    pub definitions: Vec<(String, String)>,
    pub settings: Settings,
    pub arithmetic: Arithmetic,
    pub separators: bool,
    pub seed: Option<u64>,
    pub language: Language,
    pub backend: Backend,
    pub limits: Limits,
    pub color: ColorChoice,
}

impl Options {
    pub fn engine(&self) -> EngineBuilder {
        let Settings { digits, degrees, format, base } = self.settings;
        let builder = Engine::builder()
            .digits(digits)
            .degrees(degrees)
            .format(format)
            .base(base)
            .arithmetic(self.arithmetic)
            .separators(self.separators)
            .language(self.language)
            .backend(self.backend)
            .limits(self.limits);
        match self.seed {
            Some(seed) => builder.seed(seed),
            None => builder,
        }
    }
}
