//! What can be told about an entry from its tokens, even when it is unfinished.

use crate::{TokenKind, tokens};

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl Word<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// The tokens other than comments.
pub(super) fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let tokens = tokens(text).into_iter().filter(|token| token.kind != TokenKind::Comment);
    tokens.map(|token| Word {
        kind: token.kind,
        text: &text[token.span.range()],
        start: token.span.start(),
    })
}

/// The tokens that stand outside all brackets.
pub(super) fn outer_words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let mut depth = 0usize;
    words(text).filter(move |word| {
        depth = (depth + usize::from(word.opens())).saturating_sub(usize::from(word.closes()));
        depth == 0
    })
}

pub(super) fn is_blank(text: &str) -> bool {
    first_word(text).is_none()
}

pub(super) fn opens_with_else(text: &str) -> bool {
    first_word(text).is_some_and(|word| word.text == "else")
}

/// Whether, in a script, it would go on from the line before it with an infix operator.
pub(super) fn opens_with_operator(text: &str) -> bool {
    first_word(text).is_some_and(|word| match word.text {
        // An `=` that touches what follows opens a spreadsheet's formula.
        "-" | "+" | "−" | "=" => {
            text[word.end()..].chars().next().is_none_or(char::is_whitespace)
        }
        // Before a sign or a bracket, it may be a variable.
        "and" | "or" => text[word.end()..].strip_prefix(' ').is_some_and(|rest| {
            first_word(rest).is_some_and(|next| next.kind != TokenKind::Operator)
        }),
        "in" => true,
        "not" => first_word(&text[word.end()..]).is_some_and(|next| next.text == "in"),
        "~" | "!" | "√" | "∛" | "." => false,
        _ => word.kind == TokenKind::Operator,
    })
}

/// Whether an operand on the next line could make a remainder of its last word.
pub(super) fn ends_with_percent(text: &str) -> bool {
    let line = text.lines().rev().find(|line| !is_blank(line)).unwrap_or_default();
    line.contains('%') && words(line).last().is_some_and(|word| word.text == "%")
}

/// Cut short if it is longer than any operator, so that a long line costs no more than a short one.
fn first_word(text: &str) -> Option<Word<'_>> {
    const ENOUGH_BYTES: usize = 8;
    let mut line_end = 0;
    text.split_inclusive('\n').find_map(|line| {
        line_end += line.len();
        let line = line.trim_start();
        let word = words(&line[..line.ceil_char_boundary(ENOUGH_BYTES)]).next()?;
        Some(Word { start: line_end - line.len() + word.start, ..word })
    })
}
