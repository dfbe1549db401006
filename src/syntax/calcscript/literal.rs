//! The values of number and text literals.

use crate::error::{Error, Result, Span};
use crate::syntax::ast::{Expr, ExprKind, NumberLiteral, UnaryOp};
use crate::syntax::wording::{quoted, syntax_error};

const ALPHABET: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+/";
const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub(super) fn number(source: &str, span: Span) -> Result<NumberLiteral> {
    let after = |skipped: usize| Span::new(span.start() + skipped, span.end());
    match source.as_bytes() {
        [b'0', b'b' | b'B', ..] => in_base(2, &source[2..], after(2)),
        [b'0', b'o' | b'O', ..] => in_base(8, &source[2..], after(2)),
        [b'0', b'x' | b'X', ..] => in_base(16, &source[2..].to_ascii_lowercase(), after(2)),
        _ => decimal(source).or_else(|quote| {
            let base_span = Span::new(span.start(), span.start() + quote);
            in_base(base(&source[..quote], base_span)?, &source[quote + 1..], after(quote + 1))
        }),
    }
}

/// A number in base ten, or else the place of the `'` that follows its base.
fn decimal(source: &str) -> std::result::Result<NumberLiteral, usize> {
    let mut digits = Vec::with_capacity(source.len());
    let (mut point, mut power) = (None, 0);
    for (at, byte) in source.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits.push(byte - b'0'),
            b'\'' => return Err(at),
            b'.' => point = Some(digits.len()),
            b'e' | b'E' => {
                power = saturated(&source[at + 1..]);
                break;
            }
            _ => {}
        }
    }
    let places = point.map_or(0, |point| digits.len() - point);
    Ok(NumberLiteral { radix: 10, digits, exponent: power.saturating_sub(places as i64) })
}

/// A signed decimal integer, or the nearest that an `i64` holds.
#[inline(never)]
fn saturated(source: &str) -> i64 {
    let digits = source.bytes().filter(u8::is_ascii_digit).map(|digit| i64::from(digit - b'0'));
    let size = digits.fold(0, |size: i64, digit| size.saturating_mul(10).saturating_add(digit));
    if source.starts_with(['-', '−']) { -size } else { size }
}

#[cold]
fn base(source: &str, span: Span) -> Result<u8> {
    match saturated(source) {
        base @ 2..=64 => Ok(base as u8),
        _ => Err(syntax_error(
            format!("invalid base in radix notation: {}", quoted(source)),
            span,
            "a base is from 2 to 64",
        )
        .with_help("`16'ff` is ff in base 16; the separator for thousands is `_`, as in `1_000`")),
    }
}

#[cold]
fn in_base(radix: u8, source: &str, span: Span) -> Result<NumberLiteral> {
    let alphabet = &ALPHABET[..usize::from(radix)];
    let help = || format!("base {radix} uses these digits, from lowest to highest: {alphabet}");
    if source.is_empty() {
        let quote = Span::new(span.start() - 1, span.start());
        let label = format!("a number in base {radix} belongs straight after this quote");
        return Err(syntax_error("missing value in radix notation", quote, label).with_help(help()));
    }
    let mut digits = Vec::with_capacity(source.len());
    for (at, digit) in source.char_indices().filter(|&(_, digit)| digit != '_') {
        let Some(value) = alphabet.find(digit) else {
            let place = Span::new(span.start() + at, span.start() + at + 1);
            return Err(invalid_digits(alphabet, source, digit, place).with_help(help()));
        };
        digits.push(value as u8);
    }
    Ok(NumberLiteral { radix, digits, exponent: 0 })
}

fn invalid_digits(alphabet: &str, source: &str, first: char, place: Span) -> Error {
    let invalid = ALPHABET[alphabet.len()..].chars().filter(|&digit| source.contains(digit));
    let listed: Vec<String> = invalid.map(|digit| format!("`{digit}`")).collect();
    let label = match first {
        '+' => "to add, put a space before this `+`".to_owned(),
        '/' => "to divide, put a space before this `/`".to_owned(),
        _ if alphabet.contains(first.to_ascii_lowercase()) => {
            format!("capitals are the digits from 36 up: write `{}`", first.to_ascii_lowercase())
        }
        _ => format!("not a digit in base {}", alphabet.len()),
    };
    syntax_error(format!("invalid digits in radix notation: {}", listed.join(", ")), place, label)
}

pub(super) fn adjacent_numbers(text: &str, first: Span, second: Span) -> Error {
    let help = if first.end() < second.start() && text[second.end()..].starts_with('/') {
        "write a mixed number as a sum, as in `(1 + 1/2)`; the separator for thousands is `_`"
    } else if first.end() < second.start() {
        "the separator for thousands is `_`, as in `12_500`; put `*` between factors, and `,` between items"
    } else if text[first.range()].contains('.') {
        "a number has one decimal point; the separator for thousands is `_`, as in `12_500`"
    } else {
        "an exponent after `e`, like a number in another base, is whole; the digit separator is `_`"
    };
    syntax_error("two numbers in a row", second, "this follows another number").with_help(help)
}

pub(super) fn is_superscript(source: &str) -> bool {
    source.starts_with(|first| matches!(first, '⁻' | '⁺') || SUPERSCRIPT_DIGITS.contains(first))
}

/// The exponent that `²` or `⁻³` stands for.
pub(super) fn superscript(source: &str, span: Span) -> Expr {
    let value = |digit| SUPERSCRIPT_DIGITS.chars().position(|known| known == digit);
    let digits = source.chars().filter_map(value).map(|value| value as u8).collect();
    let size = ExprKind::Number(NumberLiteral { radix: 10, digits, exponent: 0 }).at(span);
    if source.starts_with('⁻') { ExprKind::unary(UnaryOp::Negate, size).at(span) } else { size }
}

pub(super) fn text(source: &str, span: Span) -> Result<String> {
    let mut value = String::with_capacity(source.len());
    let mut characters = source.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        value.push(match character {
            '"' => return Ok(value),
            '\\' => match characters.next() {
                Some((_, 'n')) => '\n',
                Some((_, 't')) => '\t',
                Some((_, escaped @ ('"' | '\\'))) => escaped,
                Some((_, unknown)) => {
                    let end = at + 1 + unknown.len_utf8();
                    let message = format!("unknown escape {}", quoted(&source[at..end]));
                    let place = Span::new(span.start() + at, span.start() + end);
                    return Err(syntax_error(message, place, "not an escape").with_help(
                        r#"the escapes are `\"`, `\n`, `\t`, and `\\` for a backslash"#,
                    ));
                }
                None => break,
            },
            plain => plain,
        });
    }
    let quote = Span::new(span.start(), span.start() + 1);
    Err(syntax_error("unclosed text", quote, "this `\"` has no partner on its line")
        .with_help(r#"end the text with `"`; write a line break inside it as `\n`"#))
}
