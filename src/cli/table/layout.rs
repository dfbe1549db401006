//! What separates a table's cells, and where its header and its data start.
//!
//! The start of the file is read with each separator in turn, and the reading that looks most like
//! a table wins. A wrong guess must not give a wrong total: so only lines above a header, or a
//! lone text, are ever passed over, and every other row has to fit.

use super::numeral::{Mark, is_gap, is_number};
use super::rows::{Rows, Separator};

const SAMPLE_BYTES: usize = 256 << 10;
const SAMPLE_ROWS: usize = 200;

/// In the order that settles a tie: the rarer a character is inside a cell, the more it says.
const SEPARATORS: [Separator; 6] = [
    Separator::Character(b'\t'),
    Separator::Character(b';'),
    Separator::Character(b'|'),
    Separator::Character(b','),
    Separator::Spaces(2),
    Separator::Spaces(1),
];

pub(super) struct Layout {
    pub separator: Separator,
    /// The header's cells, or as many empty ones as the first row has.
    pub header: Vec<String>,
    pub has_header: bool,
    /// The line of the header, or else of the first row.
    pub first_line: u64,
    /// Whether a point is a decimal point, whatever else the numbers say.
    pub implies_point: bool,
    /// The share of the rows that fit, and of their cells that are numbers.
    fitting: f64,
    numeric: f64,
}

struct Row {
    line: u64,
    cells: Vec<String>,
    /// Whether it reads as a phrase, as `Orders, March` does.
    has_spaced_cells: bool,
}

impl Row {
    /// The cells up to the last that is not empty.
    fn extent(&self) -> usize {
        extent(&self.cells)
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub(super) fn extent(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// The first whole lines of `text`.
pub(super) fn sample(text: &str) -> &str {
    let start = text.ceil_char_boundary(SAMPLE_BYTES);
    let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
    &text[..end]
}

/// `None` for a file with no rows. Excel's line `sep=;` is obeyed.
pub(super) fn detect(text: &str, mark: Option<Mark>) -> Option<Layout> {
    let text = sample(text);
    let first_line = text.lines().next()?.trim_matches('"').as_bytes();
    if let [b's', b'e', b'p', b'=', separator @ ..0x80] = first_line {
        return read_with(text, Separator::Character(*separator), 2);
    }
    let several = SEPARATORS.into_iter().filter_map(|separator| read_with(text, separator, 1));
    let best = several
        .reduce(|best, other| if other.score() > best.score() + 1e-9 { other } else { best });
    match (best, read_with(text, Separator::None, 1)) {
        (Some(best), Some(single)) if is_one_column(text, &single, &best, mark) => Some(single),
        (best, single) => best.or(single),
    }
}

/// Whether what `split` takes for separators is part of the cells, as in `1,5` or `New York`.
fn is_one_column(text: &str, single: &Layout, split: &Layout, mark: Option<Mark>) -> bool {
    let has_numbers = single.numeric > 0.5;
    match split.separator {
        Separator::Character(b',') => {
            let has_one_name = single.has_header && !single.header[0].contains(',');
            has_numbers && ((has_one_name && !split.has_header) || mark == Some(Mark::Comma))
        }
        Separator::Spaces(least) => {
            let is_ornate =
                || text.contains(|c: char| !c.is_alphanumeric() && !" \n.-".contains(c));
            (split.numeric == 0.0 && (least == 1 || split.fitting < 1.0))
                || (single.has_header && !split.has_header && (has_numbers || split.fitting < 1.0))
                || (single.numeric > 0.9 && is_ornate())
        }
        _ => false,
    }
}

impl Layout {
    fn score(&self) -> f64 {
        // Text is full of spaces, which split it evenly by chance.
        let by_chance =
            if matches!(self.separator, Separator::Spaces(_)) { 1.0 - self.numeric } else { 0.0 };
        // Any first row passes for the header of nothing but text.
        let header = f64::from(self.has_header) * if self.numeric > 0.0 { 0.5 } else { 0.1 };
        let title = f64::from(self.first_line > 1);
        self.fitting + header + self.numeric / 4.0 - 0.4 * by_chance - 0.05 * title
    }
}

fn read_with(text: &str, separator: Separator, from_line: u64) -> Option<Layout> {
    let mut rows = Vec::new();
    let _ = Rows::new(text, separator).for_each(|record, line| {
        let mut cells: Vec<String> = record.iter().map(|cell| cell.trim().to_owned()).collect();
        // Plotting programs write their header as a comment.
        if matches!(separator, Separator::Spaces(_)) && rows.is_empty() && cells[0] == "#" {
            cells.remove(0);
        }
        let has_spaced_cells = record.iter().skip(1).any(|cell| cell.starts_with(' '));
        rows.extend((line >= from_line).then_some(Row { line, cells, has_spaced_cells }));
        if rows.len() < SAMPLE_ROWS { Ok(()) } else { Err(()) }
    });
    let lower = &rows[rows.len() / 2..];
    let width = commonest(&rows, Row::extent)?;
    let cell_count = commonest(&rows, |row| row.cells.len())?;
    let numeric_columns: Vec<usize> = (0..width)
        .filter(|&column| {
            let cells = lower.iter().map(|row| row.cell(column)).filter(|cell| !is_gap(cell));
            cells.map(|cell| if is_number(cell) { 1 } else { -1 }).sum::<i32>() >= 0
                && lower.iter().any(|row| is_number(row.cell(column)))
        })
        .collect();
    let header = find_header(&rows, width, &numeric_columns, separator);
    let start = header.unwrap_or_else(|| {
        let is_title = |row: &&Row| {
            let is_lone_text = row.extent() == 1 && !is_number(row.cell(0)) && !is_gap(row.cell(0));
            is_lone_text && (row.cells.len() < cell_count || numeric_columns.contains(&0))
        };
        rows.iter().take_while(is_title).count().min(rows.len() - 1)
    });
    let (first, body) = (&rows[start], &rows[start + usize::from(header.is_some())..]);
    let fits = |row: &&Row| row.cells.len() >= first.extent() && row.extent() <= first.cells.len();
    let cells = || body.iter().flat_map(|row| &row.cells).filter(|cell| !is_gap(cell));
    // Only a comma that separates would make a number need quotes where its header does not.
    let quotes_numbers = || !text.starts_with('"') && text.contains("\n\"");
    Some(Layout {
        separator,
        header: if header.is_some() {
            first.cells.clone()
        } else {
            vec![String::new(); first.cells.len()]
        },
        has_header: header.is_some(),
        first_line: first.line,
        implies_point: match separator {
            Separator::Character(byte) => byte == b',',
            Separator::Spaces(_) => true,
            Separator::None => quotes_numbers(),
        },
        fitting: rows[start..].iter().filter(fits).count() as f64 / (rows.len() - start) as f64,
        numeric: cells().filter(|cell| is_number(cell)).count() as f64
            / cells().count().max(1) as f64,
    })
    .filter(|layout| {
        cell_count > 1 || separator == Separator::None || from_line > 1 || is_ragged(layout)
    })
}

/// A header of several names over rows that are mostly too short is an error, and not one column.
fn is_ragged(layout: &Layout) -> bool {
    layout.has_header
        && layout.header.len() > 1
        && matches!(layout.separator, Separator::Character(b'\t' | b';'))
}

/// The first row that is as wide as the data, if it names the columns.
fn find_header(
    rows: &[Row],
    width: usize,
    numeric: &[usize],
    separator: Separator,
) -> Option<usize> {
    let is_word = |cell: &str| {
        !is_gap(cell) && !cell.starts_with(|c: char| c.is_ascii_digit()) && !is_number(cell)
    };
    let names_numbers =
        |row: &Row| !numeric.is_empty() && numeric.iter().all(|&column| is_word(row.cell(column)));
    let mut at = rows.iter().position(|row| row.extent() >= width)?;
    // A title can be that wide too. It differs in form from the header that follows it.
    while let [title, next, _, ..] = &rows[at..]
        && next.extent() >= width
        && names_numbers(next)
        && (next.line > title.line + 1
            || title.cells.len() != next.cells.len()
            || (title.has_spaced_cells && !next.has_spaced_cells)
            || title.cell(0).ends_with(':')
            || title.cells.iter().any(|cell| is_year(cell))
            || !matches!(separator, Separator::Character(_)))
    {
        at += 1;
    }
    // A header falls short of the data's width when its last columns have no names.
    let before =
        at.checked_sub(1).filter(|&at| rows[at].cells.len() >= width && rows[at].extent() > 1);
    [at].into_iter().chain(before).find(|&at| is_header(&rows[at], &rows[at + 1..], numeric))
}

/// Whether a row has text over a column of numbers, or no numbers but years over other values.
fn is_header(row: &Row, below: &[Row], numeric: &[usize]) -> bool {
    let is_text = |cell: &str| !is_gap(cell) && !is_number(cell);
    let numbers = || (0..row.cells.len()).filter(|&column| is_number(row.cell(column)));
    let heads_with_year = |column: usize| {
        is_year(row.cell(column)) && !below.iter().any(|other| is_year(other.cell(column)))
    };
    let has_label = row.cells.iter().any(|cell| is_text(cell))
        || (row.cell(0).is_empty() && numbers().count() > 1);
    numeric.iter().any(|&column| is_text(row.cell(column)))
        || (has_label && numbers().all(heads_with_year))
}

fn is_year(cell: &str) -> bool {
    cell.parse().is_ok_and(|year: u16| (1900..=2100).contains(&year))
}

/// The `measure` that most rows of the lower half have, where there are no titles. A tie goes by
/// all the rows, and then to the greater.
fn commonest(rows: &[Row], measure: fn(&Row) -> usize) -> Option<usize> {
    let lower = &rows[rows.len() / 2..];
    let count = |rows: &[Row], wanted| rows.iter().filter(|row| measure(row) == wanted).count();
    lower.iter().map(measure).max_by_key(|&found| (count(lower, found), count(rows, found), found))
}
