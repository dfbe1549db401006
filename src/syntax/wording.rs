//! What the syntax errors of all three languages share.

use crate::error::{Error, ErrorKind, Span};

/// A syntax error with its place.
#[cold]
pub(super) fn syntax_error(
    message: impl Into<String>,
    span: Span,
    label: impl Into<String>,
) -> Error {
    Error::new(ErrorKind::Syntax, message).with_label(span, label)
}

/// A piece of source in backquotes, cut short if it would swamp a message.
pub(super) fn quoted(source: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let mut characters = source.chars().enumerate();
    let kept = characters.by_ref().take_while(|&(n, c)| n < MOST_CHARACTERS && !c.is_control());
    let kept: String = kept.map(|(_, c)| c).collect();
    if kept.len() < source.len() { format!("`{kept}…`") } else { format!("`{kept}`") }
}

/// A character in backquotes, with its code point unless it is plain ASCII.
pub(super) fn described(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '`' => "backquote".to_owned(),
        '!'..='~' => format!("`{character}`"),
        // `escape_debug` leaves alone just the characters that print.
        _ if character.escape_debug().len() == 1 => format!("`{character}` ({code})"),
        _ => format!("invisible character {code}"),
    }
}

/// The word, or else the one character, that starts at the offset `start`.
pub(super) fn word_at(text: &str, start: usize) -> Span {
    let rest = &text[start..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    Span::new(start, start + word.max(rest.chars().next().map_or(0, char::len_utf8)))
}

/// The last character before the offset `end` that is not white space.
pub(super) fn character_before(text: &str, end: usize) -> Span {
    let before = text[..end].trim_end();
    Span::new(before.char_indices().next_back().map_or(0, |(start, _)| start), before.len())
}

/// A word or a character, as a message names it.
pub(super) fn named(word: &str) -> String {
    match word.parse::<char>() {
        Ok(character) => described(character),
        Err(_) => quoted(word),
    }
}
