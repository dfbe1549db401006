//! The variable that a header becomes.

use crate::{TokenKind, builtins, tokens};

/// The host function that finds a column by its header.
pub(super) const COLUMN: &str = "column";

/// `Unit Price ($)` gives `unit_price`, and a header with nothing to go by `c1`, `c2` and so on.
pub(super) fn plain(header: &str, position: usize) -> String {
    let lower = header.to_lowercase();
    let is_part =
        |c: char| c.is_ascii_alphanumeric() || (!c.is_ascii() && is_name(&format!("a{c}")));
    let words: Vec<&str> = lower.split(|c| !is_part(c)).filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() => format!("c{}", position + 1),
        // No keyword ends in `_`, so this asks only about the first character.
        name if !is_name(&format!("{name}_")) => format!("_{name}"),
        name => name,
    }
}

/// Whether the language has a use of its own for a name, which therefore gains a `_`.
pub(super) fn is_taken(name: &str) -> bool {
    !is_name(name)
        || [COLUMN, "ans"].contains(&name)
        || builtins().any(|builtin| builtin.name() == name)
}

fn is_name(text: &str) -> bool {
    matches!(&tokens(text)[..], [token] if token.kind == TokenKind::Name && token.span.range() == (0..text.len()))
}
