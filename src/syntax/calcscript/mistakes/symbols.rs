//! Operators and characters that come from other languages, or from typeset mathematics.

use super::habits::AS_ARGUMENT;
use super::{ABSOLUTE_VALUE, Expected};
use crate::error::{Error, Result, Span};
use crate::syntax::calcscript::{Lowering, Rule, Token, TokenKind};
use crate::syntax::wording::{described, syntax_error};

/// Longer spellings come first.
const OPERATORS: &[(&str, &str)] = &[
    ("===", "compare with `==`"),
    ("!==", "compare with `!=`; after a factorial, put a space: `n! == 6`"),
    ("<=>", "`sign(a - b)` is -1, 0 or 1"),
    (">>>", "shift with `>>`; if this is a pasted prompt, leave it out"),
    ("...", RANGES),
    ("..<", RANGES),
    ("^^", "write a power with `^`; on booleans, `!=` is exclusive or"),
    ("=<", "write `<=`"),
    ("->", AS_ARGUMENT),
    ("<>", "write `!=`"),
    ("=/=", "write `!=`"),
    ("~=", "write `~==` for nearly equal, or `!=` for not equal"),
    (":=", "assign with `=`"),
    ("/*", COMMENTS),
    ("?.", "write `a.b ?? 0`, which covers each field on the way"),
    ("??=", "write `a = a ?? b`"),
    ("|>", "pass the value as an argument: `f(x)`"),
];

const RANGES: &str = "`1..5` leaves its end out, and `1..=5` takes it in";
const COMMENTS: &str = "a comment starts with `//` and runs to the end of its line";

impl Lowering<'_> {
    /// The error for a foreign operator that `found` is a part of.
    pub(super) fn misspelt_operator(&self, found: Token) -> Option<Error> {
        let at = found.span.start();
        OPERATORS.iter().find_map(|&(spelling, help)| {
            let mut starts = at.saturating_sub(spelling.len() - 1)..=at;
            let start = starts
                .find(|&start| self.text.as_bytes()[start..].starts_with(spelling.as_bytes()))?;
            let span = Span::new(start, start + spelling.len());
            Some(unknown_operator(spelling, span).with_help(help))
        })
    }

    /// Refuses `x++` and `x--`, which would otherwise take the next line as their operand.
    pub fn check_increment(&self, sign: Span) -> Result<()> {
        let Some((Rule::infix, before)) = self.last else { return Ok(()) };
        let both = before.to(sign);
        let spelling @ ("++" | "--") = self.source(both) else { return Ok(()) };
        let rest = self.text[sign.end()..].trim_start_matches([' ', '\t']);
        if rest.is_empty() || rest.starts_with(['\n', '\r', ';', ',', ')', ']', '}', '/']) {
            let help = format!("write `x {}= 1`", self.source(sign));
            return Err(unknown_operator(spelling, both).with_help(help));
        }
        Ok(())
    }

    /// The error for an operator that was meant to end its operand: the last sign of `2|x|`.
    pub(super) fn closing_sign(&self) -> Option<Error> {
        let (_, sign) = self.last?;
        let before = self.text[..sign.start()].chars().next_back()?;
        let (label, help) = match self.source(sign) {
            "|" if self.line_before(sign.start()).iter().any(|it| self.source(it.span) == "|")
                && !before.is_whitespace() =>
            {
                ("this is the bitwise or", ABSOLUTE_VALUE)
            }
            _ => return None,
        };
        Some(
            syntax_error(format!("missing operand after `{}`", self.source(sign)), sign, label)
                .with_help(help),
        )
    }

    pub(super) fn foreign_character(&self, found: Token, expected: Expected) -> Option<Error> {
        let character = self.source(found.span).chars().next()?;
        let help = match (character, expected) {
            (':', Expected::Body { .. } | Expected::Entry { .. }) => return None,
            (':', Expected::Closer { rule: Rule::index, .. }) => {
                "a part of a list is written `a[2..5]`"
            }
            (':', Expected::Operand) if matches!(self.last, Some((Rule::keyword, _))) => {
                "the body follows directly, or in `{ }`"
            }
            ('\'', Expected::Operand) => "text goes in double quotes: `\"text\"`",
            ('\'' | '′', _) => {
                "primes follow a function's name, as in `f'(x)`; text goes in double quotes"
            }
            _ if found.kind == TokenKind::Unknown || character == ':' => {
                return Some(unknown_character(character, found.span));
            }
            _ => return None,
        };
        Some(
            syntax_error(
                format!("unexpected `{character}`"),
                found.span,
                "this has no meaning here",
            )
            .with_help(help),
        )
    }
}

fn unknown_operator(spelling: &str, span: Span) -> Error {
    syntax_error(format!("unknown operator `{spelling}`"), span, "CalcScript does not have this")
}

fn unknown_character(character: char, span: Span) -> Error {
    let message = format!("unexpected {}", described(character));
    let error = syntax_error(message, span, "this has no meaning in CalcScript");
    let help = match character {
        '#' => COMMENTS,
        '?' => "write `if condition then a else b`, or `a ?? b` for a default",
        ':' => "divide with `/`, write a range as `1..5`, and group statements with `{ }`",
        '.' => {
            "a field's name follows the `.` directly, as in `order.total`; any other key is `m[key]`"
        }
        '\\' => {
            "a line continues after an operator and inside brackets; whole division is `div(a, b)`"
        }
        '$' | '€' | '£' | '¥' => "write the number or the name alone",
        '“' | '”' | '„' | '«' | '»' | '`' => {
            "text goes in straight double quotes: `\"text\"`"
        }
        '‘' | '’' => {
            "a derivative takes a straight quote, as in `f'(x)`; text goes in straight double quotes"
        }
        '–' | '—' | '‐' | '‑' => "this is a dash; subtract with `-`",
        '∗' | '∙' | '•' | '✕' | '⨯' => "multiply with `*`",
        '∕' | '⁄' => "divide with `/`",
        '∜' => "write `root(x, 4)`",
        'º' | '˚' => "the degree sign is `°`",
        '∑' => "write `sum k in 1..=10 of k^2`",
        '∏' => "write `product k in 1..=10 of k`",
        '∫' => "define `f(x)`, and call `integrate(f, a, b)`",
        '≈' => "`a ~== b` tells whether two numbers are nearly equal",
        '±' => "a list gives both results: `a + [1, -1] * b`",
        '∠' => "write a phasor as `5 exp(i rad(30))`",
        '¬' => "write `not`",
        '∈' | '∉' => "write `x in a` or `x not in a`",
        '∧' => "write `&&`",
        '∨' => "write `||`",
        '⌊' | '⌈' => "write `floor(x)` or `ceil(x)`",
        'ⁿ' | 'ⁱ' => "only digits can be superscripts; write `x^n`",
        '¼'..='¾' | '⅐'..='⅞' => "write a fraction with `/`, as in `1/2`",
        '！'..='～' => "this is a full-width character; type its ASCII form",
        '\u{FFFD}' => "the text was damaged in decoding; save it as UTF-8",
        _ => return error,
    };
    error.with_help(help)
}
