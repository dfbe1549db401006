//! CalcScript's two printers. Both take the spelling of literals from the source.
//!
//! Start with `explicit.rs`, which puts every operation in parentheses. The other files are the
//! formatter, which begins in `pretty.rs`.

mod explicit;
mod layout;
mod parentheses;
mod pretty;
mod pretty_forms;

pub(crate) use explicit::print;
pub(crate) use pretty::pretty_print;

use super::{KEYWORDS, literal};
use crate::limits::stack::deeper;
use crate::syntax::ast::{EachKind, Expr, ExprKind, Link};

/// The keywords that stand before the variable and before the body.
fn keywords(kind: EachKind) -> (&'static str, &'static str) {
    match kind {
        EachKind::For => ("for", "then"),
        EachKind::Sum => ("sum", "of"),
        EachKind::Product => ("product", "of"),
    }
}

/// Whether `links` are an exponent written as in `x²`.
fn is_superscript(links: &[Link], source: &str) -> bool {
    matches!(links, [only] if literal::is_superscript(&source[only.operand.span.range()]))
}

/// Whether `key` is a text that is written without quotes, as a field's name is.
fn is_word(key: &Expr, source: &str) -> bool {
    matches!(key.kind, ExprKind::Text(_)) && !source[key.span.range()].starts_with('"')
}

/// Whether a map's `key` would be taken for a text without its parentheses.
fn looks_like_word(key: &Expr) -> bool {
    matches!(
        key.kind,
        ExprKind::Name(_) | ExprKind::Continue | ExprKind::Break(None) | ExprKind::Return(None)
    )
}

/// Whether an `in` before the text of `collection` can be no inch, whatever that holds.
fn follows_in(collection: &Expr) -> bool {
    match &collection.kind {
        ExprKind::Index { list: first, .. } => deeper(|| follows_in(first)),
        ExprKind::Map(entries) => entries
            .first()
            .is_none_or(|first| matches!(first.key.kind, ExprKind::Text(_) | ExprKind::Number(_))),
        ExprKind::Name(name) => !KEYWORDS.contains(&name.as_str()),
        ExprKind::Call { callee, .. } => follows_in(callee),
        ExprKind::Text(_)
        | ExprKind::List(_)
        | ExprKind::Repeat { .. }
        | ExprKind::Comprehension { .. } => true,
        _ => false,
    }
}
