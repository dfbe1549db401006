//! Keyword forms with a part missing, and keywords out of place.

use crate::error::{Error, Span};
use crate::syntax::calcscript::tokens::tokens_from;
use crate::syntax::calcscript::{KEYWORDS, Lowering, Token, TokenKind};
use crate::syntax::wording::syntax_error;

pub fn keyword_as_name(word: &str, span: Span) -> Error {
    let other = if word == "sum" { "total".to_owned() } else { format!("{word}_") };
    syntax_error(format!("`{word}` is a keyword"), span, "this cannot be a name")
        .with_help(format!("choose another name, such as `{other}`"))
}

/// How the form that `keyword` opens is written.
fn example(keyword: &str) -> String {
    match keyword {
        "if" => "write `if x > 0 then a else b`, or `if x > 0 { ... }`".to_owned(),
        "while" => "write `while x > 0 then x -= 1`, or `while x > 0 { ... }`".to_owned(),
        "for" => "write `for k in 1..=10 then print(k)`, or `for k in 1..=10 { ... }`".to_owned(),
        _ => format!("write `{keyword} k in 1..=10 of k^2`, or `{keyword}(list)`"),
    }
}

impl Lowering<'_> {
    pub(super) fn missing_variable(&self, keyword: Span, found: Option<Token>) -> Error {
        match found.map(|found| (found, self.source(found.span))) {
            Some((_, "=")) => keyword_as_name("for", keyword),
            Some((found, word))
                if word != "in"
                    && matches!(found.kind, TokenKind::Keyword | TokenKind::Boolean) =>
            {
                keyword_as_name(word, found.span)
            }
            _ => syntax_error("missing variable after `for`", keyword, "a name belongs after this")
                .with_help(example("for")),
        }
    }

    pub(super) fn missing_in(&self, keyword: Span, variable: Span) -> Error {
        syntax_error("missing `in`", variable, "`in` and a range or a list belong after this")
            .with_help(example(self.source(keyword)))
    }

    pub(super) fn missing_then(&self, keyword: Span, found: Option<Token>) -> Error {
        let form = self.source(keyword);
        let is_clause = form == "for" && self.follows_operand(keyword);
        if let Some(found) =
            found.filter(|it| !is_clause && matches!(self.source(it.span), "not" | ","))
        {
            return self.unexpected(found);
        }
        let wanted = if matches!(form, "sum" | "product") { "of" } else { "then" };
        let message = format!("missing `{wanted}`");
        let error = match found.map(|found| (found.span, self.source(found.span))) {
            Some((span, "then" | "of" | ":")) => {
                syntax_error(message, span, format!("`{form}` takes `{wanted}` or a block here"))
            }
            Some((span, "else")) if form == "if" => {
                return syntax_error(message, span, "this comes before any `then`").with_help(
                    "the condition comes first, and then both results: `if c then a else b`",
                );
            }
            Some((_, "]" | ")" | "," | "}")) if is_clause => {
                return syntax_error(
                    "`for` without a body",
                    keyword,
                    "only a comprehension has this after its item",
                )
                .with_help(
                    "a comprehension has brackets of its own: `[k^2 for k in 1..=10]`; \
                     a total is `sum k in 1..=10 of k^2`",
                );
            }
            _ => {
                let head = self.last.map_or(keyword, |(_, last)| keyword.to(last));
                syntax_error(
                    message,
                    head,
                    format!("all this was read as the head of `{form}`, with no body"),
                )
            }
        };
        error.with_help(example(form))
    }

    /// Whether `keyword` comes straight after a value, as in `(k^2 for k in a)`.
    fn follows_operand(&self, keyword: Span) -> bool {
        self.line_before(keyword.start()).last().is_some_and(|before| {
            matches!(before.kind, TokenKind::Name | TokenKind::Number)
                || matches!(self.source(before.span), ")" | "]")
        })
    }

    /// Whether the last `keyword` on the line before `found` comes straight after a value.
    fn is_after_value(&self, keyword: &str, found: Token) -> bool {
        let line = self.line_before(found.span.start());
        let last = line.iter().rfind(|token| self.source(token.span) == keyword);
        last.is_some_and(|token| self.follows_operand(token.span))
    }

    /// An assignment that runs on from the head of a form: `if x > 0 y = 1`.
    pub fn assignment_in_head(&self, sign: Span) -> Option<Error> {
        let mut words =
            self.line_before(sign.start()).into_iter().rev().map(|token| self.source(token.span));
        let form = words.find(|word| {
            matches!(*word, "if" | "while" | "for" | "then" | "else" | "of" | "{" | ";")
        })?;
        matches!(form, "if" | "while" | "for").then(|| {
            syntax_error(format!("an assignment in the head of `{form}`"), sign, "this assigns")
                .with_help("compare with `==`; if the body has started, put `then` before it")
        })
    }

    /// A keyword that is being assigned to: `of = 1`, or `loop = 1` when `found` is the `=`.
    pub(super) fn keyword_assigned(&self, found: Token) -> Option<Error> {
        let (word, sign) = match (found.kind, self.last) {
            (TokenKind::Keyword, _) => {
                (found.span, tokens_from(self.text, found.span.end()).next()?.span)
            }
            (_, Some((_, last))) => (last, found.span),
            _ => return None,
        };
        let is_keyword = KEYWORDS.contains(&self.source(word));
        (is_keyword && self.source(sign) == "=").then(|| keyword_as_name(self.source(word), word))
    }

    pub(super) fn stray_keyword(&self, found: Token) -> Option<Error> {
        let word = self.source(found.span);
        let (label, help) = match word {
            "else" if self.is_after_value("if", found) => (
                "the condition comes before both results",
                "write `if condition then a else b`".to_owned(),
            ),
            "else" => (
                "no `if` is open here",
                "an `else` follows the body of its `if` directly, with no `;` between them; \
                 several statements go in `{ }`"
                    .to_owned(),
            ),
            "then" => ("no `if`, `while` or `for` is waiting for this", example("if")),
            "of" => (
                "this follows no percentage, and no `sum` or `product`",
                format!("multiply with `*`, as in `1/2 * 20`; for a total, {}", example("sum")),
            ),
            "in" => (
                "this has no value before it",
                "test a list with `x in [1, 2]`; a loop starts `for k in 1..=10`".to_owned(),
            ),
            "not" => (
                "this goes before its operand",
                "write `a != b`, `not a == b`, or `x not in list`".to_owned(),
            ),
            _ => return None,
        };
        Some(syntax_error(format!("unexpected `{word}`"), found.span, label).with_help(help))
    }
}
