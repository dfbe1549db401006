//! The text that a printer writes, held to the output limit.

use std::iter;

use crate::error::{Limit, Result};
use crate::limits::Limits;

pub(super) struct Output<'a> {
    text: String,
    line_start: usize,
    limits: &'a Limits,
}

impl<'a> Output<'a> {
    pub fn new(limits: &'a Limits) -> Output<'a> {
        Output { text: String::new(), line_start: 0, limits }
    }

    pub fn write(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn repeat(&mut self, character: char, times: usize) {
        self.text.extend(iter::repeat_n(character, times));
    }

    /// Starts a line. Only indentation can outgrow the source, so it alone stops at the limit.
    pub fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.line_start = self.text.len();
        if !self.is_full() {
            self.repeat(' ', indent);
        }
    }

    /// What is on the current line.
    pub fn line(&self) -> &str {
        &self.text[self.line_start..]
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    fn is_full(&self) -> bool {
        self.text.len() > self.limits.printed_bytes
    }

    pub fn finish(self) -> Result<String> {
        if self.is_full() {
            let error = self.limits.exceeded(Limit::Output);
            return Err(
                error.with_help("print a shorter script, or one that is nested less deeply")
            );
        }
        Ok(self.text)
    }
}
