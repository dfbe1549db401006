//! Telling the user what went wrong, or may have.
//!
//! Start with [`Failure`]. `excerpt.rs` picks the lines of source that a report shows.

mod excerpt;

use std::fmt::{self, Display, Write};

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, Severity, SourceCode,
    ThemeCharacters, ThemeStyles,
};

use super::output;
use super::screen::{DIM, ERROR, Screen, hanging, harmless, one_line};
use crate::{CallSite, Error, Warning};
use excerpt::Excerpt;

/// A script's own text can be part of a message, and be of any length.
const LONGEST_MESSAGE: usize = 2000;

/// What the engine calls a source that was given no name.
const UNNAMED: &str = "input";

/// Why something that was asked for was not done.
pub(super) enum Failure {
    Script(Error),
    /// An error in a source whose name the engine was not told.
    InSource(String, Error),
    /// An error, with what a table has to say about it.
    Noted(Vec<String>, Error),
    Plain(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Script(error)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Plain(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Failure {
        Failure::Plain(message.to_owned())
    }
}

impl Failure {
    /// Writes it to standard error, whose screen this is.
    pub fn report(&self, screen: Screen) {
        output::error_line(&match self {
            Failure::Script(error) => {
                draw_error(error, error.source_name().unwrap_or(UNNAMED), screen)
            }
            Failure::InSource(name, error) => draw_error(error, name, screen),
            Failure::Noted(notes, error) => {
                let note = |note: &String| {
                    hanging("  note: ", &one_line(note, LONGEST_MESSAGE), wrapping_width(screen))
                };
                let report = draw_error(error, error.source_name().unwrap_or(UNNAMED), screen);
                notes.iter().fold(report, |report, next| report + "\n" + &note(next))
            }
            Failure::Plain(message) => {
                let lead = screen.paint(ERROR, "error:") + " ";
                hanging(&lead, &one_line(message, LONGEST_MESSAGE), wrapping_width(screen))
            }
        });
    }
}

/// Writes a warning to standard error, whose screen this is.
pub(super) fn warn(warning: &Warning, screen: Screen) {
    let name = warning.source_name().unwrap_or(UNNAMED);
    output::error_line(draw(warning, name, warning.source_text(), screen).trim_end());
}

/// Writes a warning that has no place in a script.
pub(super) fn warn_plainly(message: &str, screen: Screen) {
    let message = one_line(message, LONGEST_MESSAGE);
    output::error_line(&hanging("warning: ", &message, wrapping_width(screen)));
}

/// Text that a program may read keeps each message on its line.
fn wrapping_width(screen: Screen) -> usize {
    if screen.is_terminal { screen.width() } else { usize::MAX }
}

/// How much of a line of source is shown.
fn columns(screen: Screen) -> usize {
    if screen.is_terminal { screen.width() } else { 120 }
}

fn draw_error(error: &Error, name: &str, screen: Screen) -> String {
    let mut text = draw(error, name, error.source_text(), screen);
    for call in error.calls() {
        let _ = writeln!(text, "  {}", call_line(call, columns(screen), screen));
    }
    text.trim_end().to_owned()
}

fn draw(diagnostic: &dyn Diagnostic, name: &str, source: Option<&str>, screen: Screen) -> String {
    let theme = GraphicalTheme {
        characters: match screen.is_dumb {
            true => ThemeCharacters::ascii(),
            false => ThemeCharacters::unicode(),
        },
        styles: if screen.has_color { ThemeStyles::ansi() } else { ThemeStyles::none() },
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_width(wrapping_width(screen))
        .with_break_words(false)
        .with_word_separator(textwrap::WordSeparator::AsciiSpace)
        .with_word_splitter(textwrap::WordSplitter::NoHyphenation);
    let labels = diagnostic.labels().into_iter().flatten().map(|label| {
        let text = label.label().map(|text| one_line(text, LONGEST_MESSAGE));
        (label.offset()..label.offset() + label.len(), text)
    });
    let name = one_line(name, LONGEST_MESSAGE);
    let excerpt = source.map(|text| Excerpt::new(name, text, labels, columns(screen)));
    let mut text = String::new();
    // Writing to a string cannot fail, and an excerpt holds all of its labels.
    let _ = handler.render_report(&mut text, &Shown { diagnostic, excerpt });
    text
}

fn call_line(call: &CallSite, columns: usize, screen: Screen) -> String {
    let (line, column) = call.position();
    let place = format!("{call} at {}:{line}:{column}", call.source_name());
    let place = one_line(&place, LONGEST_MESSAGE);
    let written = call.source_text().get(call.span().range()).unwrap_or_default();
    match columns.saturating_sub(place.chars().count() + 4) {
        ..8 => place,
        room => format!("{place}: {}", screen.paint(DIM, one_line(written, room))),
    }
}

/// A diagnostic with its text made harmless and its source cut down to what matters.
#[derive(Debug)]
struct Shown<'a> {
    diagnostic: &'a dyn Diagnostic,
    excerpt: Option<Excerpt>,
}

fn shortened(message: impl Display) -> String {
    let message = message.to_string();
    match message.char_indices().nth(LONGEST_MESSAGE) {
        Some((end, _)) => harmless(&message[..end]) + "…",
        None => harmless(&message),
    }
}

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&shortened(self.diagnostic))
    }
}

impl std::error::Error for Shown<'_> {}

impl Diagnostic for Shown<'_> {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.diagnostic.code()
    }

    fn severity(&self) -> Option<Severity> {
        self.diagnostic.severity()
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(shortened(self.diagnostic.help()?)))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt.as_ref().map(|excerpt| excerpt as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.as_ref()?.labels()))
    }
}
