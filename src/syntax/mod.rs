//! Source text to a typed tree, and back. Nothing else touches pest.
//!
//! Start with `ast/`, the tree itself, and then `calcscript/`, which builds and prints it.
//! `msdscript/` and `mfnic/` do the same for the dialects, and `lints/` warns of likely mistakes.
//! The files here are shared by all three languages.

pub mod ast;
mod calcscript;
mod language;
mod lints;
mod mfnic;
mod msdscript;
pub(crate) mod names;
mod nesting;
mod output;
mod parse_tree;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use calcscript::units::{FreeNames, Units};
pub use calcscript::{Token, TokenKind, tokens};
pub(crate) use calcscript::{is_name, is_number};
pub(crate) use calcscript::{parse_with, pretty_print_tree, print_tree};
pub use language::Language;
pub(crate) use lints::lint;

use crate::error::{Limit, Result};
use crate::limits::Limits;

/// Reads a script. An error has its labels, but not yet its source.
pub(crate) fn parse(text: &str, language: Language, limits: &Limits) -> Result<ast::Script> {
    check_length(text, limits)?;
    match language {
        Language::CalcScript => calcscript::parse(text, limits),
        Language::MsdScript => msdscript::parse(text, limits),
        Language::Mfnic => mfnic::parse(text, limits),
    }
}

/// Writes a script with every operation in parentheses, and no line end after it.
pub(crate) fn print(text: &str, language: Language, limits: &Limits) -> Result<String> {
    check_length(text, limits)?;
    match language {
        Language::CalcScript => print_tree(&calcscript::parse(text, limits)?, text, limits),
        Language::MsdScript => msdscript::print(text, limits),
        Language::Mfnic => mfnic::print(text, limits),
    }
}

/// Formats a script, with no line end after it.
pub(crate) fn pretty_print(text: &str, language: Language, limits: &Limits) -> Result<String> {
    check_length(text, limits)?;
    match language {
        Language::CalcScript => pretty_print_tree(&calcscript::parse(text, limits)?, text, limits),
        Language::MsdScript => msdscript::pretty_print(text, limits),
        Language::Mfnic => mfnic::pretty_print(text, limits),
    }
}

pub(crate) fn check_length(text: &str, limits: &Limits) -> Result<()> {
    if text.len() > limits.source_bytes { Err(limits.exceeded(Limit::Source)) } else { Ok(()) }
}
