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

use super::literal;
use crate::syntax::ast::{EachKind, Link};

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
