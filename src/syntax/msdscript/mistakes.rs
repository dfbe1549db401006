//! MSDScript's syntax errors. Each starts with the phrase that the language gives it.

use crate::error::{Error, Span};
use crate::syntax::wording::{character_before, named, syntax_error, word_at};

const KEYWORDS: [&str; 8] = ["_let", "_in", "_if", "_then", "_else", "_fun", "_true", "_false"];
const VARIABLES: &str = "a variable is made of the letters A to Z and a to z alone";

/// What the grammar wanted where it found a mistake.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    Operand,
    Variable,
    /// This part of the form whose keyword is at the span.
    Part(&'static str, Span),
    /// The `)` for the `(` at the span.
    Close(Span),
    End,
}

/// The error for finding `rest` instead of what was `expected`.
#[cold]
pub(super) fn mistake(text: &str, rest: Span, expected: Expected) -> Error {
    let found = word_at(text, rest.start());
    let word = &text[found.range()];
    if word.is_empty() {
        return missing(text, character_before(text, rest.start()), "after this", expected)
            .incomplete();
    }
    let follows_operand = matches!(
        expected,
        Expected::Part("_in" | "_then" | "_else", _) | Expected::Close(_) | Expected::End
    );
    let is_keyword = KEYWORDS.contains(&word);
    match expected {
        _ if word == "=" && follows_operand => {
            syntax_error("invalid '==' expression", found, "this is a single `=`")
                .with_help("compare with `==`; bind a variable with `_let x = 1 _in ...`")
        }
        Expected::Operand | Expected::End if word.starts_with('_') && !is_keyword => syntax_error(
            format!("invalid expression: unknown keyword {}", named(word)),
            found,
            "not a keyword",
        )
        .with_help(format!("the keywords are {}", KEYWORDS.map(|it| format!("`{it}`")).join(", "))),
        Expected::Variable | Expected::Part("=" | "(", _) => missing(text, found, "here", expected),
        Expected::Part(..) | Expected::Close(_) if help_for(word).is_none() => {
            missing(text, found, "here", expected)
        }
        _ => {
            let label =
                if follows_operand { "this cannot follow a value" } else { "a value belongs here" };
            let error =
                syntax_error(format!("invalid input: unexpected {}", named(word)), found, label);
            let before = text[..found.start()].trim_end();
            let touches_name = text[..found.start()].ends_with(|c: char| c.is_ascii_alphabetic());
            let unmarked = KEYWORDS
                .iter()
                .find(|keyword| before.ends_with(&keyword[1..]) && !before.ends_with(**keyword));
            match (help_for(word), unmarked) {
                (Some(help), _) => error.with_help(help),
                _ if !follows_operand || word == ")" => error,
                _ if touches_name => error.with_help(VARIABLES),
                (_, Some(keyword)) => {
                    error.with_help(format!("keywords start with an underscore: `{keyword}`"))
                }
                _ => error.with_help("the operators are `+`, `*` and `==`"),
            }
        }
    }
}

/// The error for something that should stand at `place`, or after it.
fn missing(text: &str, place: Span, position: &str, expected: Expected) -> Error {
    match expected {
        Expected::Operand | Expected::End => syntax_error(
            "invalid input: missing value",
            place,
            format!("a value belongs {position}"),
        ),
        Expected::Variable => {
            syntax_error("invalid variable", place, format!("a variable belongs {position}"))
                .with_help(VARIABLES)
        }
        Expected::Close(opener) => {
            syntax_error("missing close parenthesis", opener, "this is not closed")
                .with_label(place, format!("its `)` belongs {position}"))
        }
        Expected::Part(part, keyword) => {
            let example = match &text[keyword.range()] {
                "_let" => "_let x = 1 _in x + 2",
                "_if" => "_if x == 1 _then 2 _else 3",
                _ => "_fun (x) x + 1",
            };
            syntax_error(
                format!("invalid expression: missing `{part}`"),
                place,
                format!("`{part}` belongs {position}"),
            )
            .with_help(format!("the whole form is `{example}`"))
        }
    }
}

/// Help for the signs that other languages have.
fn help_for(word: &str) -> Option<&'static str> {
    Some(match word {
        "-" => {
            "`-` only starts a number, and touches it: subtract as in `4 + -1`, and negate as in `-1 * x`"
        }
        "." => "numbers are integers",
        "/" | "%" | "^" | "<" | ">" | "!" | "&" | "|" => "the operators are `+`, `*` and `==`",
        "," => {
            "a function takes one argument; for two, have it return a function, and call `f(1)(2)`"
        }
        _ => return None,
    })
}
