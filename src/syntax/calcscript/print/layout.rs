//! Where the formatter breaks lines, and where it puts comments.
//!
//! The formatter never wraps a line. It offers a break at certain places, and takes it if the
//! source has one there or a comment is waiting. A comment from any other place waits for the next.

use crate::error::{LINE_ENDS, Result, Span, count_line_ends};
use crate::limits::Limits;
use crate::syntax::output::Output;

const INDENT: usize = 4;

pub(super) struct Layout<'a> {
    source: &'a str,
    out: Output<'a>,
    /// The comments that are not written yet.
    comments: &'a [Span],
    /// How far the source has been written.
    position: usize,
    /// The first line end that is not before `position`.
    line_end: usize,
    /// The current line's level of indentation.
    level: usize,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a str, comments: &'a [Span], limits: &'a Limits) -> Layout<'a> {
        let line_end = source.find(LINE_ENDS).unwrap_or(source.len());
        Layout { source, out: Output::new(limits), comments, position: 0, line_end, level: 0 }
    }

    pub fn finish(self) -> Result<String> {
        self.out.finish()
    }

    pub fn write(&mut self, text: &str) {
        self.out.write(text);
    }

    /// Writes the source at `span` as it stands. Its comments wait for the next break.
    pub fn copy(&mut self, span: Span) {
        let mut from = span.start();
        let first = self.comments.partition_point(|comment| comment.start() < from);
        for comment in self.comments[first..].iter().take_while(|it| it.start() < span.end()) {
            self.out.write(self.source[from..comment.start()].trim_end());
            from = comment.end();
        }
        self.out.write(&self.source[from..span.end()]);
    }

    pub fn level(&self) -> usize {
        self.level
    }

    pub fn last_character(&self) -> Option<char> {
        self.out.line().chars().next_back()
    }

    pub fn is_at_line_start(&self) -> bool {
        self.out.line().len() <= self.level * INDENT
    }

    pub fn advance_to(&mut self, position: usize) {
        self.position = self.position.max(position);
        if self.line_end < self.position {
            let rest = &self.source[self.position..];
            self.line_end = self.position + rest.find(LINE_ENDS).unwrap_or(rest.len());
        }
    }

    /// Where the source's next operator or keyword is.
    pub fn next_token(&self) -> usize {
        let mut rest = &self.source[self.position..];
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "(),".contains(c));
            if !rest.starts_with("//") {
                return self.source.len() - rest.len();
            }
            rest = rest.trim_start_matches(|c| !LINE_ENDS.contains(&c));
        }
    }

    pub fn has_comment_before(&self, next: usize) -> bool {
        self.comments.first().is_some_and(|comment| comment.start() < next)
    }

    pub fn has_break_before(&self, next: usize) -> bool {
        self.line_end < next || self.has_comment_before(next)
    }

    /// Offers a break before what stands at `next`, and writes `otherwise` if it is not taken.
    pub fn offer_break(&mut self, next: usize, level: usize, otherwise: &str) {
        if self.has_break_before(next) {
            self.write_comments(next, level, true);
            self.new_line(level);
        } else {
            self.write(otherwise);
        }
        self.advance_to(next);
    }

    /// Starts the line of the statement or the item at `next`, after its comments and blank lines.
    pub fn start_line(&mut self, next: usize, level: usize, is_first: bool) {
        let is_first = self.write_comments(next, level, is_first);
        self.open_line(next, level, is_first);
        self.advance_to(next);
    }

    /// Writes the comments before `next`. While `is_first`, no blank line is kept; the result
    /// tells whether that still holds.
    pub fn write_comments(&mut self, next: usize, level: usize, mut is_first: bool) -> bool {
        let mut line_is_open = !self.out.is_empty();
        while let Some(comment) = self
            .comments
            .split_off(..usize::from(self.has_comment_before(next)))
            .and_then(<[Span]>::first)
        {
            let before = self.source[..comment.start()]
                .trim_end_matches(|c: char| c.is_whitespace() && !LINE_ENDS.contains(&c));
            if line_is_open && !before.ends_with(LINE_ENDS) {
                self.write(" ");
            } else {
                self.open_line(comment.start(), level, is_first);
                is_first = false;
            }
            self.write(self.source[comment.range()].trim_end());
            line_is_open = false;
        }
        is_first
    }

    fn open_line(&mut self, next: usize, level: usize, is_first: bool) {
        if self.out.is_empty() {
            return;
        }
        if !is_first {
            let before = &self.source[..next];
            let code = before.trim_end_matches(|c: char| c.is_whitespace() || c == '(');
            let white = &before[code.len()..];
            (1..count_line_ends(white)).for_each(|_| self.out.new_line(0));
        }
        self.new_line(level);
    }

    pub fn new_line(&mut self, level: usize) {
        self.out.new_line(level * INDENT);
        self.level = level;
    }
}
