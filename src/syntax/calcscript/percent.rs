//! The one thing about `%` that the grammar cannot see: how far the next line is indented.
//!
//! After a number at the end of a line, `%` is a percent sign unless the next line is indented
//! further. The grammar is given a copy of the source in which each such `%` is a [`MARK`].

use std::borrow::Cow;

use super::TokenKind;
use super::tokens::tokens_from;
use crate::error::LINE_ENDS;

/// The grammar's `last_percent`. It is one byte long, so that every span holds for both texts.
const MARK: &str = "\u{1}";

pub(super) fn mark_line_ends(text: &str) -> Cow<'_, str> {
    let mut marked = Cow::Borrowed(text);
    if !text.contains('%') && !text.contains(MARK) {
        return marked;
    }
    if text.contains(MARK) {
        // The source's own must stay a stray character. Literals are read from the source.
        marked = Cow::Owned(text.replace(MARK, "\u{2}"));
    }
    // The last `%` of the line before, with that line's indentation.
    let mut waiting: Option<(usize, usize)> = None;
    let mut start = 0;
    for line in text.split_inclusive(LINE_ENDS) {
        let code = line.trim_start();
        if !code.is_empty() && !code.starts_with("//") {
            let indentation = line[..line.len() - code.len()].chars().count();
            if let Some((at, _)) = waiting.filter(|(_, before)| indentation <= *before) {
                marked.to_mut().replace_range(at..=at, MARK);
            }
            waiting = last_percent(line).map(|at| (start + at, indentation));
        }
        start += line.len();
    }
    marked
}

/// Where the `%` is, if the line ends in a number and a `%` that touches it.
fn last_percent(line: &str) -> Option<usize> {
    let ends_line = |rest: &str| rest.is_empty() || rest.starts_with("//");
    line.match_indices('%').find(|(at, _)| ends_line(line[at + 1..].trim_start()))?;
    let tokens = tokens_from(line, 0).filter(|token| token.kind != TokenKind::Comment);
    let [Some(number), Some(sign)] = tokens.fold([None; 2], |[_, last], next| [last, Some(next)])
    else {
        return None;
    };
    let touches = number.kind == TokenKind::Number && number.span.end() == sign.span.start();
    (touches && &line[sign.span.range()] == "%").then_some(sign.span.start())
}
