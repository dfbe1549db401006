//! One entry in the list of calls that led to an error.

use std::fmt;
use std::sync::Arc;

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use super::{Source, Span};

/// A call that was in progress when an [`Error`](super::Error) arose.
#[derive(Clone)]
pub struct CallSite {
    function: String,
    span: Span,
    source: Arc<Source>,
    times: usize,
}

impl CallSite {
    /// The name of the function that was called.
    pub fn function(&self) -> &str {
        &self.function
    }

    /// The call's place in [`source_text`](CallSite::source_text).
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text that holds the call.
    pub fn source_text(&self) -> &str {
        &self.source.text
    }

    /// The name given to that text, or `input`.
    pub fn source_name(&self) -> &str {
        self.source.name()
    }

    /// The line and the column where the call starts, both from 1.
    pub fn position(&self) -> (usize, usize) {
        self.source.position(self.span.start())
    }

    pub(super) fn new(function: &str, span: Span, source: &Arc<Source>) -> CallSite {
        CallSite { function: function.to_owned(), span, source: Arc::clone(source), times: 1 }
    }

    pub(super) fn is_at(&self, span: Span, source: &Arc<Source>) -> bool {
        self.span == span && Arc::ptr_eq(&self.source, source)
    }

    pub(super) fn repeat(&mut self) {
        self.times += 1;
    }
}

impl fmt::Display for CallSite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.times {
            1 => write!(f, "in a call of `{}`", self.function),
            times => write!(f, "in {times} nested calls of `{}`", self.function),
        }
    }
}

impl fmt::Debug for CallSite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} at {:?}", self.span.range())
    }
}

impl std::error::Error for CallSite {}

impl Diagnostic for CallSite {
    fn severity(&self) -> Option<Severity> {
        Some(Severity::Advice)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&*self.source)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::at(self.span, "called here"))))
    }
}
