//! The few lines of a source that a diagnostic shows, cut to the screen and made harmless.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use crate::cli::screen::harmless;

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// A label over more lines than this is put on its first line alone.
const MOST_LINES_LABELLED: usize = 8;

/// Columns taken by the line numbers and the marks beside them.
const GUTTER: usize = 12;

#[derive(Debug)]
pub(super) struct Excerpt {
    name: String,
    /// The lines, each ending in a line feed.
    text: String,
    lines: Vec<Line>,
    labels: Vec<Label>,
}

#[derive(Debug)]
struct Line {
    /// Its number in the source, from 0.
    number: usize,
    /// Its place in the excerpt.
    range: Range<usize>,
}

#[derive(Debug)]
struct Label {
    range: Range<usize>,
    text: Option<String>,
    /// Its column in the source, from 0.
    column: usize,
}

impl Excerpt {
    /// The first of the `labels` is the error's own place.
    pub fn new(
        name: String,
        source: &str,
        labels: impl Iterator<Item = (Range<usize>, Option<String>)>,
        columns: usize,
    ) -> Excerpt {
        let mut wanted = BTreeMap::new();
        let mut labels: Vec<Label> = labels
            .map(|(range, text)| {
                let range = choose_lines(source, range, &mut wanted);
                let column =
                    source[line_at(source, range.start).start..range.start].chars().count();
                Label { range, text, column }
            })
            .collect();
        let marks: BTreeSet<usize> =
            labels.iter().flat_map(|label| [label.range.start, label.range.end]).collect();

        let (mut text, mut lines, mut moved) = (String::new(), Vec::new(), BTreeMap::new());
        for (number, line) in wanted {
            let start = text.len();
            let marks: Vec<usize> = marks.range(line.start..=line.end).copied().collect();
            let room = columns.saturating_sub(GUTTER).max(20);
            let mut copied = line.start;
            for window in windows(source, &line, &marks, room) {
                if window.start > copied {
                    text.push('…');
                }
                copied = window.start;
                for &mark in marks.iter().filter(|mark| (window.start..=window.end).contains(mark))
                {
                    text += &harmless(&source[copied..mark]);
                    moved.insert(mark, text.len());
                    copied = mark;
                }
                text += &harmless(&source[copied..window.end]);
                copied = window.end;
            }
            text += if copied < line.end { "…\n" } else { "\n" };
            lines.push(Line { number, range: start..text.len() });
        }
        for label in &mut labels {
            label.range = moved[&label.range.start]..moved[&label.range.end];
        }
        Excerpt { name, text, lines, labels }
    }

    pub fn labels(&self) -> impl Iterator<Item = LabeledSpan> {
        self.labels.iter().enumerate().map(|(index, Label { range, text, .. })| match index {
            0 => LabeledSpan::new_primary_with_span(text.clone(), range.clone()),
            _ => LabeledSpan::new_with_span(text.clone(), range.clone()),
        })
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let number_at = |offset| {
            let line = self.lines.iter().find(|line| line.range.contains(&offset));
            line.map(|line| line.number).ok_or(MietteError::OutOfBounds)
        };
        let numbers = number_at(span.offset())?.saturating_sub(lines_before)
            ..=number_at(span.offset() + span.len())? + lines_after;
        let mut lines = self.lines.iter().filter(|line| numbers.contains(&line.number));
        let first = lines.next().ok_or(MietteError::OutOfBounds)?;
        let last = lines.next_back().unwrap_or(first);
        // Without context, what is being asked for is the place to name in the heading.
        let label = self.labels.iter().find(|label| label.range.start == span.offset());
        let column = label.filter(|_| lines_before == 0).map_or(0, |label| label.column);
        let range = first.range.start..last.range.end;
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text[range.clone()].as_bytes(),
            range.into(),
            first.number,
            column,
            last.number - first.number + 1,
        )))
    }
}

/// Adds a label's lines to `wanted`, by number, with one more on each side. Gives the part of the
/// label that is shown, which starts and ends on those lines.
fn choose_lines(
    source: &str,
    label: Range<usize>,
    wanted: &mut BTreeMap<usize, Range<usize>>,
) -> Range<usize> {
    let mut start = source.floor_char_boundary(label.start);
    if source[..start].ends_with('\r') && source[start..].starts_with('\n') {
        start -= 1;
    }
    let labelled = &source[start..source.floor_char_boundary(label.end)];
    let labelled = labelled.trim_end_matches(LINE_BREAKS);
    let first = line_at(source, start);
    let (end, breaks) = match count_breaks(labelled) {
        breaks @ ..MOST_LINES_LABELLED => (start + labelled.len(), breaks),
        _ => (first.end, 0),
    };
    let number = count_breaks(&source[..first.start]);
    if let Some(before) = number.checked_sub(1) {
        let break_length = if source[..first.start].ends_with("\r\n") { 2 } else { 1 };
        wanted.insert(before, line_at(source, first.start - break_length));
    }
    let next = |line: &Range<usize>| {
        let start = line.end + if source[line.end..].starts_with("\r\n") { 2 } else { 1 };
        (start < source.len()).then(|| line_at(source, start))
    };
    wanted.extend((number..=number + breaks + 1).zip(std::iter::successors(Some(first), next)));
    start..end
}

/// The line that holds `offset`, without its line end.
fn line_at(source: &str, offset: usize) -> Range<usize> {
    let start = source[..offset].rfind(LINE_BREAKS).map_or(0, |at| at + 1);
    start..source[offset..].find(LINE_BREAKS).map_or(source.len(), |at| offset + at)
}

fn count_breaks(text: &str) -> usize {
    text.bytes().filter(|byte| matches!(byte, b'\n' | b'\r')).count() - text.matches("\r\n").count()
}

/// The parts of a line to show in about `room` characters: all of it, or what is near its marks.
fn windows(source: &str, line: &Range<usize>, marks: &[usize], room: usize) -> Vec<Range<usize>> {
    let forward = |from: usize, count| {
        source[from..line.end].char_indices().nth(count).map_or(line.end, |(at, _)| from + at)
    };
    let back = |from: usize, count| {
        let earlier = source[line.start..from].char_indices().nth_back(count);
        earlier.map_or(line.start, |(at, _)| line.start + at)
    };
    let around_marks = |reach| {
        let mut windows: Vec<Range<usize>> = Vec::new();
        for &mark in marks {
            let (start, end) = (back(mark, reach), forward(mark, reach));
            match windows.last_mut() {
                Some(last) if start <= last.end => last.end = end,
                _ => windows.push(start..end),
            }
        }
        windows
    };
    let opening = line.start..forward(line.start, room);
    if opening.end == line.end || marks.is_empty() {
        return vec![opening];
    }
    let fits = |windows: &Vec<Range<usize>>| {
        let lengths = windows.iter().map(|window| source[window.clone()].chars().count() + 1);
        lengths.sum::<usize>() <= room
    };
    (4..room / 2).rev().map(around_marks).find(fits).unwrap_or_else(|| around_marks(3))
}
