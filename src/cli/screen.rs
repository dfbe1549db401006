//! What a stream can show, and text made fit to be shown.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::LazyLock;

use anstyle::{AnsiColor, Style};
use clap::ColorChoice;
use terminal_size::{Height, Width};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const BOLD: Style = Style::new().bold();
pub(super) const ERROR: Style = AnsiColor::Red.on_default().bold();

/// A Windows console obeys escape sequences only once it is asked to, and an old one never.
static HAS_ESCAPES: LazyLock<bool> =
    LazyLock::new(|| anstyle_query::windows::enable_ansi_colors().unwrap_or(true));

/// Standard output or standard error, as its reader sees it.
#[derive(Clone, Copy)]
pub(super) struct Screen {
    pub is_terminal: bool,
    /// A terminal that cannot move its cursor, and may know only ASCII.
    pub is_dumb: bool,
    pub has_color: bool,
}

impl Screen {
    pub fn stdout(color: ColorChoice) -> Screen {
        Screen::new(io::stdout().is_terminal(), color)
    }

    pub fn stderr(color: ColorChoice) -> Screen {
        Screen::new(io::stderr().is_terminal(), color)
    }

    pub fn new(is_terminal: bool, color: ColorChoice) -> Screen {
        let kind = env::var("TERM").unwrap_or_default().to_lowercase();
        let is_dumb = is_terminal
            && (matches!(&*kind, "dumb" | "cons25" | "emacs")
                || (!*HAS_ESCAPES && kind.is_empty()));
        let has_color = match color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => is_terminal && !is_dumb && !anstyle_query::no_color(),
        };
        Screen { is_terminal, is_dumb, has_color }
    }

    /// Columns and rows, asked anew each time since a window can be resized.
    pub fn size(self) -> (usize, usize) {
        let found = self.is_terminal.then(terminal_size::terminal_size).flatten();
        found.map_or((80, 24), |(Width(columns), Height(rows))| (columns.into(), rows.into()))
    }

    pub fn width(self) -> usize {
        self.size().0
    }

    pub fn paint(self, style: Style, text: impl Display) -> String {
        if self.has_color { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

/// Spells out the characters that would command a terminal or reorder what it shows. Tabs and
/// line feeds are kept.
pub(super) fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let is_layout = matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        );
        if is_layout || (character.is_control() && !matches!(character, '\t' | '\n')) {
            shown.extend(character.escape_unicode());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The start of `text` as one harmless line of at most `columns`, with `…` if there is more.
pub(super) fn one_line(text: &str, columns: usize) -> String {
    let start = &text[..text.ceil_char_boundary(columns.saturating_mul(4).saturating_add(4))];
    let line = harmless(start).replace('\n', "\\n").replace('\t', " ");
    if start.len() == text.len() && line.width() <= columns {
        return line;
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < columns
    };
    line.chars().take_while(fits).chain(['…']).collect()
}

/// Breaks `text` at spaces. Its first line follows `lead`, and the others line up with it.
pub(super) fn hanging(lead: &str, text: &str, columns: usize) -> String {
    let indent = " ".repeat(textwrap::core::display_width(lead));
    let options = textwrap::Options::new(columns)
        .initial_indent(lead)
        .subsequent_indent(&indent)
        .break_words(false)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options)
}

/// `1 row`, `2 rows`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A page of help on one thing.
pub(super) fn page(
    title: &str,
    help: &str,
    example: Option<(&str, &str)>,
    screen: Screen,
) -> String {
    let mut lines = vec![screen.paint(BOLD, title), hanging("  ", help, screen.width())];
    if let Some((source, result)) = example {
        lines.push(format!("  {} {}", screen.paint(DIM, ">"), source.replace('\n', "\n    ")));
        lines.extend(result.lines().map(|line| format!("  {line}")));
    }
    lines.join("\n")
}

/// Terms beside their meanings.
pub(super) fn table(
    rows: impl Iterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    screen: Screen,
) -> String {
    let columns = screen.width();
    let row = |term: &str, meaning: &str| match 22usize
        .checked_sub(term.chars().count() + 1)
        .filter(|_| columns >= 50)
    {
        Some(gap) => {
            hanging(&format!("  {} {:gap$}", screen.paint(BOLD, term), ""), meaning, columns)
        }
        None => {
            format!("  {}\n{}", screen.paint(BOLD, term), hanging("      ", meaning, columns))
        }
    };
    rows.map(|(term, meaning)| row(term.as_ref(), meaning.as_ref())).collect::<Vec<_>>().join("\n")
}

/// A [`table`] of names, each given with its group, with a row for each run of one group.
pub(super) fn grouped<'a>(
    names: impl Iterator<Item = (&'a str, &'a str)>,
    screen: Screen,
) -> String {
    let row = |run: &[(&'a str, &'a str)]| {
        (run[0].0, Vec::from_iter(run.iter().map(|it| it.1)).join(" "))
    };
    table(Vec::from_iter(names).chunk_by(|a, b| a.0 == b.0).map(row), screen)
}
