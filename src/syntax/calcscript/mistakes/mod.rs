//! Explaining the place where a script stops making sense.
//!
//! Start here. The particular explanations are in `brackets.rs`, `keywords.rs`, `symbols.rs` and,
//! for words from other languages, `habits.rs`.

mod brackets;
mod habits;
mod keywords;
mod symbols;

pub(super) use keywords::keyword_as_name;

use super::tokens::tokens_from;
use super::{Lowering, Rule, Token, TokenKind};
use crate::error::{Error, Span};
use crate::syntax::wording::{quoted, syntax_error};

/// What the grammar wanted where it found a mistake.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    Operand,
    Operator,
    /// A `;`, a new line, or the `}` for `opener`.
    StatementEnd {
        opener: Option<Span>,
    },
    /// The bracket that ends `rule`.
    Closer {
        opener: Span,
        rule: Rule,
    },
    /// More of the map at `opener`: a colon if there is a `key`, and else a `,` or the `}`.
    Entry {
        opener: Span,
        key: Option<Span>,
    },
    /// The variable of a `for`.
    Variable {
        keyword: Span,
    },
    In {
        keyword: Span,
        variable: Span,
    },
    /// `then`, `of` or a block.
    Body {
        keyword: Span,
    },
}

impl Lowering<'_> {
    /// The error for finding `rest` instead of what was `expected`.
    #[cold]
    pub(super) fn mistake(&self, rest: Span, expected: Expected) -> Error {
        let Some(found) = tokens_from(self.text, rest.start()).next() else {
            return self.ended_early(expected);
        };
        let special = self
            .misspelt_operator(found)
            .or_else(|| self.foreign_word(found.span.end()))
            .or_else(|| self.set_after_in(found))
            .or_else(|| self.foreign_character(found, expected));
        special.unwrap_or_else(|| match expected {
            Expected::Operand => self.missing_operand(found),
            Expected::Operator | Expected::StatementEnd { opener: None } => self.unexpected(found),
            Expected::StatementEnd { opener: Some(opener) } => self.unclosed_block(opener, found),
            Expected::Closer { opener, rule } => self.missing_closer(opener, rule, found),
            Expected::Entry { opener, key } => self.bad_entry(opener, key, found),
            Expected::Variable { keyword } => self.missing_variable(keyword, Some(found)),
            Expected::In { keyword, variable } => self.missing_in(keyword, variable),
            Expected::Body { keyword } => self.missing_then(keyword, Some(found)),
        })
    }

    fn ended_early(&self, expected: Expected) -> Error {
        let error = match expected {
            Expected::StatementEnd { opener: Some(opener) }
            | Expected::Closer { opener, .. }
            | Expected::Entry { opener, .. } => self.unclosed(opener),
            Expected::Variable { keyword } => self.missing_variable(keyword, None),
            Expected::In { keyword, variable } => self.missing_in(keyword, variable),
            Expected::Body { keyword } => self.missing_then(keyword, None),
            _ => match (self.closing_sign(), self.last) {
                // Another line could finish it, but whoever types `2|x|` is not going to write one.
                (Some(error), _) => return error,
                (None, Some((Rule::bracket, opener))) => self.unclosed(opener),
                (None, Some((_, last)))
                    if self.source(last) == "%"
                        && let Some(habit) = self.foreign_word(last.end()) =>
                {
                    return habit;
                }
                (None, last) => self.nothing_after(last.unwrap_or((Rule::infix, Span::default()))),
            },
        };
        error.incomplete()
    }

    fn missing_operand(&self, found: Token) -> Error {
        if let Some(error) = self.closing_sign().or_else(|| self.keyword_assigned(found)) {
            return error;
        }
        let word = self.source(found.span);
        let opener = self.last.filter(|&(rule, _)| rule == Rule::bracket).map(|(_, span)| span);
        if let Some(error) = opener.and_then(|opener| self.wrong_closer(opener, found)) {
            return error;
        }
        let opens_statement =
            self.last.is_none() || opener.is_some_and(|it| self.source(it) == "{");
        match (word, self.last) {
            ("!", _) => syntax_error(
                "`!` does not negate",
                found.span,
                "this is the factorial, which follows its operand",
            )
            .with_help("negate with `not`, as in `not done`"),
            ("|", _) => {
                syntax_error("missing operand before `|`", found.span, "this is the bitwise or")
                    .with_help(ABSOLUTE_VALUE)
            }
            (_, Some(last)) if opener.is_none() => {
                self.nothing_after(last).with_label(found.span, "this cannot start one")
            }
            _ if opens_statement && found.kind != TokenKind::Operator => self.unexpected(found),
            _ => {
                let missing = if found.kind == TokenKind::Operator { "operand" } else { "value" };
                syntax_error(
                    format!("missing {missing} before {}", quoted(word)),
                    found.span,
                    "a value belongs before this",
                )
            }
        }
    }

    fn nothing_after(&self, (rule, span): (Rule, Span)) -> Error {
        // A head is long; its last word is what the missing part should follow.
        let source = self.source(span).trim_end();
        let word =
            source.rsplit(|c: char| !c.is_ascii_lowercase()).next().filter(|word| !word.is_empty());
        let word = word.unwrap_or(source);
        let place =
            Span::new(span.start() + source.len() - word.len(), span.start() + source.len());
        let missing = if rule == Rule::keyword { "expression" } else { "operand" };
        let error = syntax_error(
            format!("missing {missing} after {}", quoted(word)),
            place,
            "a value belongs after this",
        );
        match word {
            "??" => error.with_help("`a ?? b` gives `b` where `a` is missing"),
            ".." | "..=" => error.with_help("a range has both ends, as in `0..10`"),
            "%" => error.with_help(
                "this is the remainder, as in `7 % 2`; a percent sign touches its number: `15%`",
            ),
            "=" => error.with_help("`=` assigns; to work something out, leave it off"),
            "loop" => error.with_help("the body follows directly, as in `loop { ... }`"),
            _ => error,
        }
    }

    /// Something that neither continues a statement nor starts one.
    fn unexpected(&self, found: Token) -> Error {
        let word = self.source(found.span);
        if let Some(error) = self.thousands(found).or_else(|| self.stray_keyword(found)) {
            return error;
        }
        let after_block = matches!(self.last, Some((Rule::block, _)));
        let (label, help) = match (word, found.kind) {
            (")" | "]" | "}", _) => {
                return syntax_error(
                    format!("unmatched {}", quoted(word)),
                    found.span,
                    "nothing is open here",
                )
                .with_help("remove it, or add the bracket that opens it");
            }
            (",", _) => (
                "this is outside any list or call",
                "put `;` between statements, or `[ ]` around a list, as in `[a, b] = [1, 2]`",
            ),
            ("{", _) => (
                "a block cannot follow a value",
                "put an operator or a `;` before it; a function is defined as `f(x) = { ... }`",
            ),
            (_, TokenKind::Text) if self.last.is_some_and(|(_, last)| self.source(last) == "f") => {
                (
                    "text cannot follow a value",
                    "to put values into text, write `format(\"{:.2}\", x)`",
                )
            }
            (_, TokenKind::Text) => (
                "text cannot follow a value",
                "arguments go in parentheses, with commas: `print(\"x is\", x)`; `+` joins two texts",
            ),
            _ if after_block => (
                "this follows a `}` directly",
                "two statements on one line need a `;`; to multiply, write the `*`",
            ),
            _ => (
                "this cannot follow a value",
                "put an operator before it, or a `;` if it starts another statement",
            ),
        };
        syntax_error(format!("unexpected {}", quoted(word)), found.span, label).with_help(help)
    }
}

const ABSOLUTE_VALUE: &str = "for an absolute value, write `abs(x)`";
