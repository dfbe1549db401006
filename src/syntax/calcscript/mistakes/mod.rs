//! Explaining the place where a script stops making sense.

use super::{Lowering, Rule};
use crate::error::{Error, Result, Span};
use crate::syntax::syntax_error;

#[derive(Clone, Copy)]
pub(super) enum Expected {
    Operand,
    Operator,
    StatementEnd { opener: Option<Span> },
    Closer { opener: Span, rule: Rule },
    Variable { keyword: Span },
    In { keyword: Span, variable: Span },
    Body { keyword: Span },
}

impl Lowering<'_> {
    pub(super) fn mistake(&self, found: Span, _: Expected) -> Error {
        let error = syntax_error("syntax error", Span::new(found.start(), found.start()), "here");
        if found.start() == self.text.len() { error.incomplete() } else { error }
    }

    pub(super) fn foreign_word(&self, _: usize) -> Option<Error> {
        None
    }

    pub(super) fn check_increment(&self, _: Span) -> Result<()> {
        Ok(())
    }
}

pub(super) fn keyword_as_name(word: &str, span: Span) -> Error {
    syntax_error(format!("`{word}` is a keyword"), span, "this cannot be a name")
}
