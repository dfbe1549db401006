//! CalcScript a word at a time, for highlighting and for explaining mistakes.

use pest::Parser;

use super::{Grammar, Rule, literal};
use crate::error::Span;
use crate::limits::stack::deeper;
use crate::syntax::ast::NumberLiteral;

/// The words that cannot be names.
pub(crate) const KEYWORDS: [&str; 16] = [
    "if", "then", "else", "for", "in", "while", "loop", "sum", "product", "of", "break",
    "continue", "return", "not", "true", "false",
];

/// A word, a literal or a sign, as [`tokens`] finds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// `12`, `1.5e3`, `16'ff`
    Number,
    /// `"text"`, with or without its closing quote.
    Text,
    /// `true` or `false`
    Boolean,
    /// A name, `π` or `∞`.
    Name,
    /// `if`, `sum`, `not` and the other reserved words.
    Keyword,
    /// `+`, `..=`, `!`, `²`, the `.` of a field, or the primes of a derivative.
    Operator,
    /// One of `( ) [ ] { }`.
    Bracket,
    /// `,`, `;` or `:`
    Separator,
    /// From `//` to the end of the line, or a first line that starts with `#!`.
    Comment,
    /// A character that CalcScript has no use for.
    Unknown,
}

/// Splits CalcScript into tokens, leaving out white space. The text may be unfinished or wrong.
///
/// ```
/// use calcscript::{TokenKind, tokens};
///
/// let kinds: Vec<_> = tokens("2 sqrt(").iter().map(|token| token.kind).collect();
/// assert_eq!(kinds, [TokenKind::Number, TokenKind::Name, TokenKind::Bracket]);
/// ```
pub fn tokens(text: &str) -> Vec<Token> {
    let mut found = Vec::new();
    let mut start = 0;
    if let Some((_, preamble)) = first_match(Rule::preamble, text, 0) {
        start = preamble.end();
        let shebang = text[..start].find('#').map(|hash| Span::new(hash, start));
        found.extend(shebang.map(|span| Token { kind: TokenKind::Comment, span }));
    }
    found.extend(tokens_from(text, start));
    found
}

pub(super) fn tokens_from(text: &str, mut start: usize) -> impl Iterator<Item = Token> {
    // Spans hold 32-bit offsets.
    let text = &text[..text.floor_char_boundary(u32::MAX as usize)];
    let mut is_dot = false;
    std::iter::from_fn(move || {
        let (rule, span) = first_match(Rule::token, text, start)?;
        start = span.end();
        let follows_dot = std::mem::replace(&mut is_dot, &text[span.range()] == ".");
        let kind = match rule {
            Rule::keyword | Rule::boolean if follows_dot => TokenKind::Name,
            Rule::number => TokenKind::Number,
            Rule::text => TokenKind::Text,
            Rule::boolean => TokenKind::Boolean,
            Rule::name | Rule::pi | Rule::infinity => TokenKind::Name,
            Rule::keyword => TokenKind::Keyword,
            Rule::infix if text.as_bytes()[span.start()].is_ascii_control() => TokenKind::Unknown,
            Rule::infix | Rule::symbol => TokenKind::Operator,
            Rule::bracket => TokenKind::Bracket,
            Rule::comma | Rule::semicolon | Rule::colon => TokenKind::Separator,
            Rule::comment => TokenKind::Comment,
            _ => TokenKind::Unknown,
        };
        Some(Token { kind, span })
    })
}

/// Whether a script can define and read a variable of this name.
pub(crate) fn is_name(text: &str) -> bool {
    // The grammar takes long to start, and a host asks this of each of its inputs.
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return text.starts_with(|c: char| !c.is_ascii_digit()) && !KEYWORDS.contains(&text);
    }
    first_match(Rule::name, text, 0).is_some_and(|(_, span)| span.end() == text.len())
}

/// The number that `text` is, if it is one literal with no sign.
pub(crate) fn number_literal(text: &str) -> Option<NumberLiteral> {
    let (_, span) =
        first_match(Rule::number, text, 0).filter(|(_, span)| span.end() == text.len())?;
    literal::number(text, span).ok()
}

fn first_match(rule: Rule, text: &str, start: usize) -> Option<(Rule, Span)> {
    let pair = deeper(|| Grammar::parse(rule, &text[start..]).ok())?.next()?;
    let found = pair.as_span();
    Some((pair.as_rule(), Span::new(start + found.start(), start + found.end())))
}
