//! Source text to a typed tree, and back. Nothing else touches pest.
//!
//! Start with `ast/`, the tree itself, and then `calcscript/`, which builds and prints it.
//! `msdscript/` and `mfnic/` do the same for the dialects, and `lints/` warns of likely mistakes.
//! The files here are shared by all three languages.

pub mod ast;
mod calcscript;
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

pub(crate) use calcscript::{Findings, is_name, number_literal};
pub use calcscript::{Token, TokenKind, tokens};
pub(crate) use lints::lint;

use crate::error::{Limit, Result};
use crate::limits::Limits;

/// The language that source text is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// CalcScript.
    #[default]
    CalcScript,
    /// MSDScript: integers, booleans, `_let`, `_if` and `_fun`.
    MsdScript,
    /// mfnic: a calculator of 64-bit floats, with functions defined as `f : x, y = x * y`.
    Mfnic,
}

impl Language {
    /// Whether its scripts can read or call something of this name.
    pub(crate) fn can_write(self, name: &str) -> bool {
        match self {
            Language::CalcScript => is_name(name) || matches!(name, "sum" | "product"),
            // They have neither its keywords nor its `π`.
            _ => is_name(&name.replace('π', "_")) || calcscript::KEYWORDS.contains(&name),
        }
    }
}

/// What it takes to read a text. Its errors have their labels, but not yet their source.
pub(crate) struct Reader<'a> {
    pub language: Language,
    pub limits: &'a Limits,
    pub has_units: bool,
    /// Whether a name means something before the script defines it, where it is called or else read.
    pub is_predefined: &'a dyn Fn(&str, bool) -> bool,
}

impl Reader<'_> {
    pub fn parse(&self, text: &str) -> Result<(ast::Script, Findings)> {
        self.check_length(text)?;
        let script = match self.language {
            Language::CalcScript => return calcscript::parse(text, self),
            Language::MsdScript => msdscript::parse(text, self.limits)?,
            Language::Mfnic => mfnic::parse(text, self.limits)?,
        };
        Ok((script, Findings::default()))
    }

    /// Writes a script with every operation in parentheses, and no line end after it.
    pub fn print(&self, text: &str) -> Result<String> {
        self.check_length(text)?;
        match self.language {
            Language::CalcScript => calcscript::print(&self.parse(text)?.0, text, self.limits),
            Language::MsdScript => msdscript::print(text, self.limits),
            Language::Mfnic => mfnic::print(text, self.limits),
        }
    }

    /// Formats a script, with no line end after it.
    pub fn pretty_print(&self, text: &str) -> Result<String> {
        self.check_length(text)?;
        match self.language {
            Language::CalcScript => {
                calcscript::pretty_print(&self.parse(text)?.0, text, self.limits)
            }
            Language::MsdScript => msdscript::pretty_print(text, self.limits),
            Language::Mfnic => mfnic::pretty_print(text, self.limits),
        }
    }

    pub fn check_length(&self, text: &str) -> Result<()> {
        let fits = text.len() <= self.limits.source_bytes;
        if fits { Ok(()) } else { Err(self.limits.exceeded(Limit::Source)) }
    }
}
