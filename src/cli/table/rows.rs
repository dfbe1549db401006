//! Text to rows of cells, each with its line.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord, Terminator};

/// Stands for the separator once runs of spaces have been replaced.
const UNIT_SEPARATOR: u8 = 0x1f;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Character(u8),
    /// A tab, or at least this many spaces.
    Spaces(usize),
    /// Each line is one cell.
    None,
}

impl Separator {
    fn byte(self) -> u8 {
        if let Separator::Character(byte) = self { byte } else { UNIT_SEPARATOR }
    }

    pub fn name(self) -> &'static str {
        match self {
            Separator::Character(b',') => "commas",
            Separator::Character(b';') => "semicolons",
            Separator::Character(b'\t') => "tabs",
            Separator::Character(_) => "bars",
            Separator::Spaces(_) => "spaces",
            Separator::None => "line ends",
        }
    }

    /// The length of the separator that `rest` starts with, if it does.
    fn length_at(self, rest: &[u8]) -> Option<usize> {
        match self {
            Separator::Character(byte) => (rest.first() == Some(&byte)).then_some(1),
            Separator::Spaces(least) => {
                let run = &rest[..self.blanks_at(rest)];
                (run.len() >= least || run.contains(&b'\t')).then_some(run.len())
            }
            Separator::None => None,
        }
    }

    fn blanks_at(self, rest: &[u8]) -> usize {
        rest.iter().take_while(|&&byte| matches!(byte, b' ' | b'\t') && byte != self.byte()).count()
    }
}

/// Text whose lines end in `\n`, made into what the `csv` crate reads as it was meant.
pub(super) struct Rows<'a> {
    text: Cow<'a, str>,
    separator: Separator,
    /// The line of a quote that is never properly closed. The text ends before that line's cell.
    pub open_quote: Option<u64>,
}

impl<'a> Rows<'a> {
    /// `csv` takes a quote after a space as text, lets one that is never closed swallow the rows
    /// below it, and knows no runs of spaces. Those three are dealt with here.
    pub fn new(text: &'a str, separator: Separator) -> Rows<'a> {
        if !matches!(separator, Separator::Spaces(_)) && !text.contains('"') {
            return Rows { text: text.into(), separator, open_quote: None };
        }
        let (bytes, mut tidy, mut at) = (text.as_bytes(), String::with_capacity(text.len()), 0);
        let ends_line = |at: usize| bytes.get(at).is_none_or(|&byte| byte == b'\n');
        let ends_cell = |at: usize| ends_line(at) || separator.length_at(&bytes[at..]).is_some();
        let after_blanks = |at: usize| at + separator.blanks_at(&bytes[at..]);
        while at < bytes.len() {
            // Up to the cell that holds the next quote, there is nothing to change.
            if let Separator::Character(byte) = separator {
                let quote = text[at..].find('"').map_or(bytes.len(), |length| at + length);
                let plain =
                    bytes[at..quote].iter().rposition(|&other| other == byte || other == b'\n');
                let end = plain.map_or(at, |last| at + last + 1);
                tidy.push_str(&text[at..end]);
                at = end;
            }
            let start = after_blanks(at);
            let is_quoted = bytes.get(start) == Some(&b'"');
            let closed = is_quoted.then(|| end_of_quoted(text, start)).flatten();
            match closed {
                Some(end) if ends_cell(end) || ends_cell(after_blanks(end)) => {
                    tidy.push_str(&text[start..end]);
                    at = if ends_cell(end) { end } else { after_blanks(end) };
                }
                _ if is_quoted && closed.is_none_or(|end| text[start..end].contains('\n')) => {
                    let line = 1 + text[..start].matches('\n').count() as u64;
                    return Rows { text: tidy.into(), separator, open_quote: Some(line) };
                }
                _ => {
                    at = (start..).find(|&at| ends_cell(at)).unwrap_or(bytes.len());
                    match is_quoted {
                        // As in `"Big" box`, the quotes are part of the text.
                        true => tidy.extend(["\"", &text[start..at].replace('"', "\"\""), "\""]),
                        false => tidy.push_str(&text[start..at]),
                    }
                }
            }
            if ends_line(after_blanks(at)) {
                at = after_blanks(at) + 1;
                tidy.push('\n');
            } else {
                at += separator.length_at(&bytes[at..]).unwrap_or(1);
                tidy.push(separator.byte().into());
            }
        }
        Rows { text: tidy.into(), separator, open_quote: None }
    }

    /// Gives `visit` each row that holds anything, and its line, until it fails.
    pub fn for_each<E>(
        &self,
        mut visit: impl FnMut(&StringRecord, u64) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.separator.byte())
            .terminator(Terminator::Any(b'\n'))
            .from_reader(self.text.as_bytes());
        let mut row = StringRecord::new();
        // Flexible rows of text that is in memory cannot fail to be read.
        while let Ok(true) = reader.read_record(&mut row) {
            let Some(place) = row.position().filter(|_| !is_empty(&row)) else { continue };
            // A row's position is that of the empty lines before it.
            let ahead = self.text.as_bytes()[place.byte() as usize..].iter();
            visit(&row, place.line() + ahead.take_while(|&&byte| byte == b'\n').count() as u64)?;
        }
        Ok(())
    }
}

/// Where the quoted text that opens at `start` ends.
fn end_of_quoted(text: &str, start: usize) -> Option<usize> {
    let mut end = start;
    while text[end..].starts_with('"') {
        end += 2 + text[end + 1..].find('"')?;
    }
    Some(end)
}

/// A rule such as `-----` under a header holds nothing either.
fn is_empty(row: &StringRecord) -> bool {
    row.iter().map(str::trim).all(|cell| {
        let is_separators = || row.len() == 1 && cell.bytes().all(|byte| b",;".contains(&byte));
        cell.is_empty()
            || is_separators()
            || (cell.len() >= 3 && cell.bytes().all(|byte| b"-=+ ".contains(&byte)))
    })
}
