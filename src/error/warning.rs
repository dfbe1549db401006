//! A diagnostic about a script that runs, but may not give what its author wants.

use std::fmt;
use std::sync::Arc;

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use super::{Error, ErrorKind, Source, Span};

/// What a [`Warning`] is about, for a host to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Some digits, or a decision, could not be proved within the bounds on effort.
    NotProved,
    /// The text is read in another way than its author probably expects.
    Notation,
    /// A function was given something that it takes, but that was probably not meant.
    Argument,
    /// Something was written that has no effect.
    NoEffect,
}

impl WarningKind {
    pub(super) fn code(self) -> &'static str {
        match self {
            WarningKind::NotProved => "calcscript::not_proved",
            WarningKind::Notation => "calcscript::notation",
            WarningKind::Argument => "calcscript::argument",
            WarningKind::NoEffect => "calcscript::no_effect",
        }
    }
}

/// Something in a script that is probably a mistake, or a result that is not proved.
///
/// It changes no value. `Display` gives the one-line message, and as a [`miette::Diagnostic`] it
/// also has a code, labels on the source and help. Kinds and codes are stable; wording is not.
/// [`on_warning`](crate::EngineBuilder::on_warning) receives it.
#[derive(Clone)]
pub struct Warning {
    kind: WarningKind,
    /// The error that a strict engine makes of it, which holds its text and its place.
    error: Error,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// How to write what was probably meant, and how to keep the meaning in silence.
    pub fn help_text(&self) -> Option<&str> {
        self.error.help_text()
    }

    /// The place in [`source_text`](Warning::source_text). There is none when no script was
    /// running, as in [`Session::format`](crate::Session::format).
    pub fn span(&self) -> Option<Span> {
        self.error.span()
    }

    /// The text that [`span`](Warning::span) points into. For a warning inside a function, it is
    /// the text that defined the function.
    pub fn source_text(&self) -> Option<&str> {
        self.error.source_text()
    }

    /// The name given to that text, or `input`.
    pub fn source_name(&self) -> Option<&str> {
        self.error.source_name()
    }

    /// The line and the column where the span starts, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.error.position()
    }

    #[cold]
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Warning {
        Warning { kind, error: Error::new(ErrorKind::Strict(kind), message) }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Warning {
        Warning { error: self.error.with_help(help), ..self }
    }

    /// Labels an operand or an argument, by position, of the operation that warns.
    pub(crate) fn about_operand(self, position: usize, text: impl Into<String>) -> Warning {
        Warning { error: self.error.about_operand(position, text), ..self }
    }

    /// Gives it a place as an error gets one: an operand that it is about, or else `span`.
    pub(crate) fn placed(self, span: Span, operands: &[Span], source: &Arc<Source>) -> Warning {
        Warning { error: self.error.at_operation(span, operands).in_source(source), ..self }
    }

    /// For a warning of an operation whose operands are not the ones written at its place.
    pub(crate) fn without_operands(self) -> Warning {
        Warning { error: self.error.without_operands(), ..self }
    }

    /// Whether both are of one kind. Those about proofs are few, and each says what the last did not.
    pub(crate) fn says_as_much_as(&self, other: &Warning) -> bool {
        self.kind == other.kind
            && (self.kind != WarningKind::NotProved
                || self.error.0.message == other.error.0.message)
    }

    /// Whether both say as much, and at one place.
    pub(crate) fn repeats(&self, other: &Warning) -> bool {
        let place =
            |warning: &Warning| (warning.span(), warning.error.0.source.as_ref().map(Arc::as_ptr));
        self.says_as_much_as(other) && place(self) == place(other)
    }

    pub(crate) fn into_error(self) -> Error {
        self.error
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Warning")
            .field("kind", &self.kind)
            .field("message", &self.error.0.message)
            .field("span", &self.span().map(Span::range))
            .field("help", &self.error.0.help)
            .finish_non_exhaustive()
    }
}

impl std::error::Error for Warning {}

impl Diagnostic for Warning {
    fn severity(&self) -> Option<Severity> {
        Some(Severity::Warning)
    }

    fn code<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        self.error.code()
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Diagnostic::help(&self.error)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.error.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.error.labels()
    }
}
