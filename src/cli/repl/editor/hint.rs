//! The dim text after the line: a signature inside a call, or else the result to come.

use rustyline::Context;
use rustyline::hint::Hinter;
use unicode_width::UnicodeWidthStr;

use super::Assistant;
use crate::cli::repl::commands::{Command, Invocation};
use crate::cli::repl::display::glance_limits;
use crate::cli::repl::words::{Word, words};
use crate::cli::screen::one_line;
use crate::{TokenKind, builtins};

const LONGEST_HINTED: usize = 8 << 10;
const PROMPT_COLUMNS: usize = 2;
const NARROWEST_HINT: usize = 8;

/// Unlike a plain string, it is not inserted by the right arrow.
pub(super) struct Hint(String);

impl rustyline::hint::Hint for Hint {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Hint;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<Hint> {
        let earlier = self.entry_so_far.as_ref()?;
        if line.trim().is_empty() || earlier.len() + line.len() > LONGEST_HINTED {
            return None;
        }
        let invocation = Invocation::read(line, &self.calculator.borrow());
        let text =
            self.signature(&format!("{earlier}\n{}", &line[..cursor])).or_else(
                || match invocation {
                    Some(invocation) => usage(&invocation),
                    None => self.preview(&format!("{earlier}\n{line}")),
                },
            )?;
        // Without colour, only the look of a comment sets it apart from what was typed.
        let lead = if self.screen.has_color { "  " } else { "  // " };
        let last_line = line.rsplit('\n').next().unwrap_or(line);
        let columns = self.screen.width();
        let room = columns - (PROMPT_COLUMNS + last_line.width()) % columns - 1;
        (room >= NARROWEST_HINT).then(|| Hint(one_line(&format!("{lead}{text}"), room)))
    }
}

impl Assistant {
    /// The signature of the innermost function whose call is open at the end of `text`.
    fn signature(&self, text: &str) -> Option<String> {
        let (mut callees, mut previous) = (Vec::new(), None::<Word>);
        for word in words(text) {
            if word.opens() {
                let is_name =
                    |before: &Word| matches!(before.kind, TokenKind::Name | TokenKind::Keyword);
                callees.push(previous.filter(|_| word.text == "(").filter(is_name));
            } else if word.closes() {
                callees.pop();
            }
            if !word.text.starts_with('\'') {
                previous = Some(word);
            }
        }
        callees.into_iter().rev().flatten().find_map(|callee| {
            if let Some(value) = self.calculator.borrow().session.get(callee.text) {
                return value.signature();
            }
            let builtin =
                builtins().find(|found| found.name() == callee.text && !found.is_constant())?;
            Some(format!("{}  {}", builtin.signature(), builtin.help()))
        })
    }

    fn preview(&self, source: &str) -> Option<String> {
        // The real run would draw another number.
        if words(source).any(|word| word.text == "rand") {
            return None;
        }
        let continued = self.calculator.borrow().continued(source);
        let source = continued.as_deref().unwrap_or(source);
        let value = self.calculator.borrow_mut().session.preview(source, glance_limits()).ok()?;
        let text = value.to_string();
        let is_news = !value.is_unit() && text != "…" && source.rsplit('=').next()?.trim() != text;
        is_news.then(|| format!("{} {text}", if value.is_approximate() { '≈' } else { '=' }))
    }
}

fn usage(invocation: &Invocation) -> Option<String> {
    let command = Command::find(invocation.name).ok()?;
    (!invocation.name.is_empty() && invocation.argument.is_empty())
        .then(|| format!("{}  {}", command.usage(), command.help))
}
