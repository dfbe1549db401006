//! mfnic's syntax errors.

use crate::error::{Error, Span};
use crate::syntax::wording::{character_before, named, syntax_error, word_at};

const CONTINUATION: &str = "to go on in the next line, end this one with `...`";
const DEFINITION: &str = "a function is defined as `f : x, y = x * y`";

/// What the grammar wanted where it found a mistake.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    Operand,
    /// More of a definition's parameters, or its `=`.
    Parameters,
    /// The `:` for the `?` at the span.
    Colon(Span),
    /// The `)` for the `(` at the span.
    Close(Span),
    LineEnd,
}

/// The error for finding `rest` instead of what was `expected`.
#[cold]
pub(super) fn mistake(text: &str, rest: Span, expected: Expected) -> Error {
    if let Some(after) = text[rest.range()].strip_prefix("...") {
        let dots = Span::new(rest.start(), rest.start() + "...".len());
        return match after.trim() {
            "" => syntax_error("missing line after `...`", dots, "this promises another line")
                .incomplete(),
            _ => syntax_error("unexpected `...`", dots, "this belongs at the end of a line"),
        };
    }
    let found = word_at(text, rest.start());
    let word = &text[found.range()];
    let at_line_end = matches!(word, "" | "\n" | "\r");
    let last = character_before(text, rest.start());
    let before = &text[last.range()];
    match expected {
        Expected::Parameters => {
            let missing = if matches!(before, ":" | ",") { "parameter" } else { "`=`" };
            syntax_error(
                format!("missing {missing} in a definition"),
                last,
                "it belongs after this",
            )
            .with_help(DEFINITION)
        }
        Expected::Colon(question) if at_line_end || matches!(word, ")" | ",") => {
            syntax_error("missing `:`", question, "this has only one result")
                .with_help("the whole form is `x > 0 ? x : -x`")
        }
        Expected::Close(opener) if at_line_end => {
            syntax_error("unclosed `(`", opener, "this is not closed on its line")
                .with_help(CONTINUATION)
        }
        _ if at_line_end => syntax_error("missing operand", last, "a value belongs after this")
            .with_help(CONTINUATION),
        _ => {
            let wants_operand = matches!(expected, Expected::Operand);
            let label =
                if wants_operand { "a value belongs here" } else { "this cannot follow a value" };
            let error = syntax_error(format!("unexpected {}", named(word)), found, label);
            let help = match word {
                "=" if before == ")" => DEFINITION,
                "=" => "compare with `==`; an assignment is a line of its own",
                "." => "a decimal point has digits on both sides, as in `0.5`",
                "*" if before == "*" => "write a power with `^`",
                ")" if before == "(" => {
                    "parentheses hold a value, and a function takes at least one"
                }
                ";" => "each statement has a line of its own",
                "&" | "|" => "the logical operators are `&&`, `||` and `!`",
                _ if !wants_operand
                    && word.starts_with(|c: char| c.is_alphanumeric() || c == '(') =>
                {
                    "to multiply, write the `*`"
                }
                _ => return error,
            };
            error.with_help(help)
        }
    }
}
