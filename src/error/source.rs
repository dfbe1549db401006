//! Source text and places in it.

use std::ops::Range;
use std::sync::Arc;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

/// A stretch of source text, in bytes from its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// Offsets fit in 32 bits because the source limit cannot be set higher.
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both.
    pub(crate) fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The span as a range that indexes the source.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }
}

impl From<Span> for SourceSpan {
    fn from(span: Span) -> SourceSpan {
        span.range().into()
    }
}

/// A script's text with the name that reports give it.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: Option<Box<str>>,
    pub text: Box<str>,
}

impl Source {
    pub fn new(name: Option<&str>, text: &str) -> Arc<Source> {
        Arc::new(Source { name: name.map(Box::from), text: text.into() })
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("input")
    }

    /// The line and the column of a byte offset, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let column = before[line_start(before)..].chars().count();
        (count_line_ends(before) + 1, column + 1)
    }
}

/// A line ends in either of these, or in CRLF.
pub(crate) const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(crate) fn count_line_ends(text: &str) -> usize {
    text.matches(LINE_ENDS).count() - text.matches("\r\n").count()
}

/// The offset at which the last line of `text` starts.
pub(crate) fn line_start(text: &str) -> usize {
    text.rfind(LINE_ENDS).map_or(0, |at| at + 1)
}

impl SourceCode for Source {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.text.read_span(span, lines_before, lines_after)?;
        Ok(Box::new(MietteSpanContents::new_named(
            self.name().to_owned(),
            found.data(),
            *found.span(),
            found.line(),
            found.column(),
            found.line_count(),
        )))
    }
}
