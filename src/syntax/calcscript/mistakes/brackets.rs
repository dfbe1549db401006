//! Brackets that are not closed, or hold what they cannot.

use crate::error::{Error, LINE_ENDS, Span};
use crate::syntax::calcscript::tokens::tokens_from;
use crate::syntax::calcscript::{Lowering, Rule, Token, TokenKind};
use crate::syntax::wording::{quoted, syntax_error};

/// How far to look for a closing bracket. One further off than this is taken to be there.
const MOST_TOKENS_SEARCHED: usize = 10_000;

impl Lowering<'_> {
    pub(super) fn unclosed(&self, opener: Span) -> Error {
        let message = format!("unclosed {}", quoted(self.source(opener)));
        let (error, closer) =
            (syntax_error(message, opener, "this is never closed"), self.closer_for(opener));
        let rest = self.text[opener.end()..].split(LINE_ENDS).next().unwrap_or_default();
        error.with_help(match rest.split_once("//") {
            Some((_, remark)) if remark.contains(closer) => {
                format!("`//` starts a comment, which hides the `{closer}`; whole division is `div(a, b)`")
            }
            _ => format!("add the `{closer}` that ends it"),
        })
    }

    pub(super) fn wrong_closer(&self, opener: Span, found: Token) -> Option<Error> {
        let (word, wanted) = (self.source(found.span), self.closer_for(opener));
        if !matches!(word, ")" | "]" | "}") || word == wanted {
            return None;
        }
        let message =
            format!("mismatched brackets: {} meets `{word}`", quoted(self.source(opener)));
        let error = syntax_error(message, found.span, format!("expected `{wanted}` here"));
        Some(error.with_label(opener, "to close this"))
    }

    pub(super) fn missing_closer(&self, opener: Span, rule: Rule, found: Token) -> Error {
        let thousands = || self.thousands(found).filter(|_| rule != Rule::index);
        if let Some(error) = self.wrong_closer(opener, found).or_else(thousands) {
            return error;
        }
        let word = self.source(found.span);
        let before = self.last.map_or(opener, |(_, span)| span);
        let on_new_line = self.text[before.end()..found.span.start()].contains(LINE_ENDS);
        let (label, help) = match (rule, word) {
            (Rule::group, ",") if self.is_closed(found) => (
                "parentheses hold one value",
                "a list is written `[1, 2]`; only a name can be called",
            ),
            (Rule::index, ";") => (
                "this ends a statement",
                "put `,` between indices, as in `a[1, 2]`; to multiply by a list, write the `*`",
            ),
            _ if !self.is_closed(found) => return self.unclosed(opener),
            (Rule::list, "," | ";") => (
                "a list is `[a, b, c]` or `[value; count]`",
                "write a matrix as a list of rows: `[[1, 2], [3, 4]]`",
            ),
            (Rule::arguments, ";") => ("this ends a statement", "put `,` between arguments"),
            (_, ";") => ("this ends a statement", "statements are grouped by `{ }`"),
            (Rule::list | Rule::arguments, _) if on_new_line => {
                return self.missing_comma();
            }
            _ if on_new_line => (
                "this is on a new line, inside brackets",
                "implicit multiplication does not cross lines: write the `*`; statements are grouped by `{ }`",
            ),
            _ => return self.unexpected(found),
        };
        syntax_error(format!("unexpected {}", quoted(word)), found.span, label).with_help(help)
    }

    pub fn missing_comma(&self) -> Error {
        let before = self.last.map(|(_, span)| span).unwrap_or_default();
        syntax_error("missing `,`", before, "a `,` belongs after this")
            .with_help("inside brackets, a new line does not separate items")
    }

    pub(super) fn unclosed_block(&self, opener: Span, found: Token) -> Error {
        let error = self.wrong_closer(opener, found).unwrap_or_else(|| self.unexpected(found));
        if self.source(found.span) != "," || self.thousands(found).is_some() {
            return error;
        }
        error.with_help("put `;` between statements; a list is `[1, 2]`, and a map `{a: 1, b: 2}`")
    }

    /// What is `found` in a map, after a whole entry or after a `key`.
    pub(super) fn bad_entry(&self, opener: Span, key: Option<Span>, found: Token) -> Error {
        let error = match (self.wrong_closer(opener, found), key) {
            (Some(error), _) => return error,
            (None, Some(key)) => {
                syntax_error("missing `:`", key, "a `:` and a value belong after this")
            }
            (None, None) => {
                let message = format!("unexpected {}", quoted(self.source(found.span)));
                syntax_error(message, found.span, "a `,` and an entry, or the `}`, belong here")
            }
        };
        error.with_help("a map is written `{name: \"Bolt\", price: 0.15}`")
    }

    /// `x in {1, 2}`
    pub(super) fn set_after_in(&self, found: Token) -> Option<Error> {
        (self.source(found.span) == "{" && matches!(self.last, Some((Rule::inch, _)))).then(|| {
            syntax_error("unexpected `{`", found.span, "this opens no map")
                .with_help("write the choices as a list: `x in [1, 2]`")
        })
    }

    /// The comma of `12,500` or `3,14`.
    pub(super) fn thousands(&self, found: Token) -> Option<Error> {
        let before = self.text[..found.span.start()].ends_with(|c: char| c.is_ascii_digit());
        let after = self.text[found.span.end()..].starts_with(|c: char| c.is_ascii_digit());
        let after_number = matches!(self.last, Some((Rule::number, _)));
        (self.source(found.span) == "," && after_number && before && after).then(|| {
            syntax_error("a number cannot hold a `,`", found.span, "this ends the number").with_help(
                "the separator for thousands is `_`, as in `12_500`; the decimal point is `.`; a list is `[12, 500]`",
            )
        })
    }

    /// Whether the bracket that is open at `from` is closed later.
    fn is_closed(&self, from: Token) -> bool {
        let mut open = 1;
        let mut rest = tokens_from(self.text, from.span.start());
        for token in rest.by_ref().take(MOST_TOKENS_SEARCHED) {
            if token.kind == TokenKind::Bracket {
                match self.source(token.span) {
                    "(" | "[" | "{" => open += 1,
                    closer if open == 1 => return closer != "}",
                    _ => open -= 1,
                }
            }
        }
        rest.next().is_some()
    }

    fn closer_for(&self, opener: Span) -> &'static str {
        match self.source(opener) {
            "(" => ")",
            "[" => "]",
            _ => "}",
        }
    }
}
