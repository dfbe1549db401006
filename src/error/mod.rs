//! The one error type and the one warning type: miette diagnostics that carry their source.
//!
//! Start with [`Error`]; `warning.rs` wraps one as a warning. `kind.rs` lists the kinds and their
//! codes, `source.rs` has source text and spans, and `call_site.rs` the entries of a backtrace.

mod call_site;
mod kind;
mod source;
mod warning;
mod wording;

use std::fmt;
use std::sync::Arc;

use miette::{Diagnostic, LabeledSpan, SourceCode};

pub use call_site::CallSite;
pub use kind::{ErrorKind, Limit};
pub use source::Span;
pub(crate) use source::{LINE_ENDS, Source, count_line_ends, line_start};
pub use warning::{Warning, WarningKind};
pub(crate) use wording::counted;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A runaway recursion has thousands of calls; the innermost ones explain it.
const MOST_CALLS_KEPT: usize = 8;

/// Why a script could not be read or run, and where.
///
/// `Display` gives the one-line message. As a [`miette::Diagnostic`] it also has a code, labels
/// on the source, help, and the calls that led to it. Kinds and codes are stable; wording is not.
///
/// ```
/// let error = calcscript::eval("1 + nothing").unwrap_err();
/// assert_eq!(error.kind(), calcscript::ErrorKind::UnknownName);
/// assert_eq!(error.span().map(|span| span.range()), Some(4..11));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    /// The first label is the error's own place.
    labels: Vec<(Span, String)>,
    /// Labels that wait for a place, each with the position of the operand that it is about.
    operand_notes: Vec<(usize, String)>,
    source: Option<Arc<Source>>,
    calls: Vec<CallSite>,
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
    incomplete: bool,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What the script's author might do about it.
    pub fn help_text(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place in [`source_text`](Error::source_text), unless the error has none, as with a
    /// failed conversion.
    pub fn span(&self) -> Option<Span> {
        self.0.labels.first().map(|(span, _)| *span)
    }

    /// The text that [`span`](Error::span) points into. For an error inside a function, it is
    /// the text that defined the function.
    pub fn source_text(&self) -> Option<&str> {
        self.0.source.as_ref().map(|source| &*source.text)
    }

    /// The name given to that text, or `input`.
    pub fn source_name(&self) -> Option<&str> {
        self.0.source.as_ref().map(|source| source.name())
    }

    /// The line and the column where the span starts, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        Some(self.0.source.as_ref()?.position(self.span()?.start()))
    }

    /// The innermost calls that led to the error, innermost first.
    pub fn calls(&self) -> &[CallSite] {
        &self.0.calls
    }

    /// Whether the source ended too early, so that further lines could complete it.
    pub fn is_incomplete(&self) -> bool {
        self.0.incomplete
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            kind,
            message: message.into(),
            help: None,
            labels: Vec::new(),
            operand_notes: Vec::new(),
            source: None,
            calls: Vec::new(),
            cause: None,
            incomplete: false,
        }))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn without_help(mut self) -> Error {
        self.0.help = None;
        self
    }

    pub(crate) fn with_message(mut self, message: impl Into<String>) -> Error {
        self.0.message = message.into();
        self
    }

    pub(crate) fn with_label(mut self, span: Span, text: impl Into<String>) -> Error {
        self.0.labels.push((span, text.into()));
        self
    }

    pub(crate) fn with_cause(mut self, cause: Box<dyn std::error::Error + Send + Sync>) -> Error {
        self.0.cause = Some(cause.into());
        self
    }

    pub(crate) fn incomplete(mut self) -> Error {
        self.0.incomplete = true;
        self
    }

    /// Labels an operand or an argument, by position, of the operation that failed.
    pub(crate) fn about_operand(mut self, position: usize, text: impl Into<String>) -> Error {
        self.0.operand_notes.push((position, text.into()));
        self
    }

    /// For an operation whose operands are not the ones written at its place.
    pub(crate) fn without_operands(mut self) -> Error {
        self.0.operand_notes.clear();
        self
    }

    /// Gives the error a place, unless it has one.
    pub(crate) fn at(self, span: Span) -> Error {
        self.at_operation(span, &[])
    }

    /// Like [`at`](Error::at), but prefers the operands that the error is about.
    pub(crate) fn at_operation(mut self, span: Span, operands: &[Span]) -> Error {
        let notes = std::mem::take(&mut self.0.operand_notes);
        if self.0.labels.is_empty() {
            let placed = notes
                .into_iter()
                .filter_map(|(position, text)| Some((*operands.get(position)?, text)));
            self.0.labels.extend(placed);
        }
        if self.0.labels.is_empty() {
            self.0.labels.push((span, self.0.kind.label().to_owned()));
        }
        self
    }

    /// Gives the error the text that its labels point into, unless it has one.
    pub(crate) fn in_source(mut self, source: &Arc<Source>) -> Error {
        self.0.source.get_or_insert_with(|| Arc::clone(source));
        self
    }

    /// Notes a call that the error passed through on its way out.
    pub(crate) fn through_call(
        mut self,
        function: &str,
        span: Span,
        source: &Arc<Source>,
    ) -> Error {
        let calls = &mut self.0.calls;
        if let Some(same) = calls.iter_mut().find(|call| call.is_at(span, source)) {
            same.repeat();
        } else if calls.len() < MOST_CALLS_KEPT {
            calls.push(CallSite::new(function, span, source));
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

// `unwrap` and a failing `main` show this, so it leaves out the source, which may be huge.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("message", &self.0.message)
            .field("span", &self.span().map(Span::range))
            .field("help", &self.0.help)
            .finish_non_exhaustive()
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

impl Diagnostic for Error {
    fn code<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.0.kind.code()))
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        self.0.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.0.source.as_deref().map(|source| source as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels = self.0.labels.iter().enumerate().map(|(index, (span, text))| match index {
            0 => LabeledSpan::new_primary_with_span(Some(text.clone()), *span),
            _ => LabeledSpan::new_with_span(Some(text.clone()), *span),
        });
        Some(Box::new(labels))
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn Diagnostic> + 'a>> {
        let calls = &self.0.calls;
        (!calls.is_empty()).then(|| Box::new(calls.iter().map(|call| call as &dyn Diagnostic)) as _)
    }
}
