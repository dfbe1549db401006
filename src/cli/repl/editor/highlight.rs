//! Colouring the line.

use std::borrow::Cow;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use rustyline::highlight::{CmdKind, Highlighter};

use super::Assistant;
use crate::cli::repl::commands::Command;
use crate::cli::repl::entries::is_command;
use crate::cli::repl::units;
use crate::cli::repl::words::words;
use crate::cli::screen::{BOLD, DIM};
use crate::{TokenKind, builtins, tokens};

/// The line is coloured anew at every key.
const LONGEST_HIGHLIGHTED: usize = 8 << 10;

const KEYWORD: Style = AnsiColor::Magenta.on_default();

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.entry_so_far.is_none() || line.len() > LONGEST_HIGHLIGHTED {
            return line.into();
        }
        let cursor = (!self.is_accepted.get()).then_some(cursor);
        if !is_command(line) {
            return self.colored(line, cursor).into();
        }
        let indent = line.len() - line.trim_start().len();
        let name_end =
            line[indent..].find(char::is_whitespace).map_or(line.len(), |at| indent + at);
        let (name, argument) = line.split_at(name_end);
        let argument = match Command::find(&name[indent + 1..]) {
            Ok(Command { name: "plot", .. }) => {
                self.colored(argument, cursor.and_then(|at| at.checked_sub(name_end)))
            }
            _ => argument.to_owned(),
        };
        (self.screen.paint(KEYWORD, name) + &argument).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        self.screen.paint(BOLD, prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.screen.paint(DIM, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_accepted.set(kind == CmdKind::ForcedRefresh);
        kind != CmdKind::ForcedRefresh
    }
}

impl Assistant {
    fn colored(&self, text: &str, cursor: Option<usize>) -> String {
        let partner = cursor.and_then(|cursor| matching_bracket(text, cursor));
        let has_units = self.calculator.borrow().has_units();
        let (mut colored, mut copied) = (String::new(), 0);
        for token in tokens(text) {
            let word = &text[token.span.range()];
            let style = match token.kind {
                TokenKind::Number | TokenKind::Boolean => AnsiColor::Cyan.on_default(),
                TokenKind::Text => AnsiColor::Green.on_default(),
                TokenKind::Keyword => KEYWORD,
                TokenKind::Comment => DIM,
                TokenKind::Unknown => AnsiColor::Red.on_default(),
                TokenKind::Bracket if partner == Some(token.span.start()) => BOLD.underline(),
                TokenKind::Name if is_field(text, token.span.range()) => Style::new(),
                TokenKind::Name if self.calculator.borrow().session.get(word).is_some() => {
                    AnsiColor::Yellow.on_default()
                }
                TokenKind::Name if matches!(word, "and" | "or") => KEYWORD,
                TokenKind::Name if builtins().any(|builtin| builtin.name() == word) => {
                    AnsiColor::BrightBlue.on_default()
                }
                TokenKind::Name
                    if has_units && units::is_unit(word, &text[..token.span.start()]) =>
                {
                    AnsiColor::Cyan.on_default()
                }
                _ => Style::new(),
            };
            colored += &text[copied..token.span.start()];
            colored += &self.screen.paint(style, word);
            copied = token.span.end();
        }
        colored + &text[copied..]
    }
}

/// Whether the name at `place` is a field or a label, and so neither a variable nor a builtin.
fn is_field(text: &str, place: Range<usize>) -> bool {
    let before = text[..place.start].strip_suffix('.');
    before.is_some_and(|rest| !rest.ends_with('.')) || text[place.end..].starts_with(':')
}

/// Where the partner is of the bracket at the cursor, or just before it.
fn matching_bracket(text: &str, cursor: usize) -> Option<usize> {
    let mut open = Vec::new();
    let is_at_cursor = |start: usize| start == cursor || start + 1 == cursor;
    for word in words(text) {
        if word.opens() {
            open.push(word.start);
        } else if word.closes()
            && let Some(opener) = open.pop()
        {
            if is_at_cursor(word.start) {
                return Some(opener);
            } else if is_at_cursor(opener) {
                return Some(word.start);
            }
        }
    }
    None
}
