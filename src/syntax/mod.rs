//! Source text to a typed tree, and back. Nothing else touches pest.

pub mod ast;
mod calcscript;
mod language;
mod nesting;
mod output;
mod parse_tree;

pub(crate) use calcscript::{KEYWORDS, is_name};
pub use calcscript::{Token, TokenKind, tokens};
pub use language::Language;

use crate::error::{Error, ErrorKind, Limit, Result, Span};
use crate::limits::Limits;

/// Reads a script. An error has its labels, but not yet its source.
pub(crate) fn parse(text: &str, language: Language, limits: &Limits) -> Result<ast::Script> {
    check_length(text, limits)?;
    match language {
        Language::CalcScript => calcscript::parse(text, limits),
        Language::MsdScript | Language::Mfnic => {
            Err(Error::new(ErrorKind::Unsupported, "this language cannot be read yet"))
        }
    }
}

fn check_length(text: &str, limits: &Limits) -> Result<()> {
    if text.len() > limits.source_bytes { Err(limits.exceeded(Limit::Source)) } else { Ok(()) }
}

/// A syntax error with its place.
#[cold]
fn syntax_error(message: impl Into<String>, span: Span, label: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message).with_label(span, label)
}

/// A piece of source in backquotes, cut short if it would swamp a message.
fn quoted(source: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let mut characters = source.chars().enumerate();
    let kept = characters.by_ref().take_while(|&(n, c)| n < MOST_CHARACTERS && !c.is_control());
    let kept: String = kept.map(|(_, c)| c).collect();
    if kept.len() < source.len() { format!("`{kept}…`") } else { format!("`{kept}`") }
}

/// A character in backquotes, with its code point unless it is plain ASCII.
fn described(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '`' => "backquote".to_owned(),
        '!'..='~' => format!("`{character}`"),
        // `escape_debug` leaves alone just the characters that print.
        _ if character.escape_debug().len() == 1 => format!("`{character}` ({code})"),
        _ => format!("invisible character {code}"),
    }
}
