//! From a file to its columns, with an error for whatever would otherwise be guessed.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use csv::StringRecord;

use super::column::{Column, decide_mark, mark_of_file};
use super::layout::{self, Layout};
use super::numeral::Mark;
use super::rows::{Rows, Separator};
use super::{Field, MOST_LISTED, Table, binding, quoted};
use crate::cli::encoding::{self, SAMPLE_BYTES};
use crate::cli::screen::counted;
use crate::cli::{interrupt, script};

/// How ZIP archives (.xlsx, .ods, .numbers) and the older .xls files start.
const SPREADSHEET_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// What a column takes before it has any cells.
const COLUMN_BYTES: usize = 1024;

/// What spreadsheets call a last row that adds up the others.
const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "totaal",
    "totale",
    "итого",
    "合計",
    "合计",
];

const ASK_FOR_MARK: &str = "say which with `--decimal comma` or `--decimal point`";

/// Reads the table at `path`, or standard input for `-`.
pub fn read(path: &Path, mark: Option<Mark>, most_bytes: usize) -> Result<Table, String> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "stdin".to_owned() } else { path.display().to_string() };
    let text = match is_stdin {
        true => text_of(io::stdin().lock(), 0, most_bytes),
        false => {
            File::open(path).and_then(|file| text_of(&file, file.metadata()?.len(), most_bytes))
        }
    };
    (text.map_err(|error| script::reason(&error)))
        .and_then(|text| parse(&name, &text, mark, most_bytes))
        .map_err(|reason| format!("cannot read {name}: {reason}"))
}

fn over_limit(most_bytes: usize) -> String {
    format!("the table is over the memory limit of {} MiB", most_bytes >> 20)
}

/// Text whose lines all end in `\n`.
fn text_of(reader: impl Read, length: u64, most_bytes: usize) -> io::Result<String> {
    // A cell's length is held in 32 bits.
    let most = most_bytes.min(u32::MAX as usize / 3) as u64;
    // Of a file that is too long, only the start is worth reading.
    let most = if length > most { most.min(SAMPLE_BYTES as u64) } else { most };
    let text = encoding::read(reader, most, |start| {
        if SPREADSHEET_SIGNATURES.iter().any(|signature| start.starts_with(signature)) {
            return Some(
                "it is a spreadsheet's own file, or an archive; save it as CSV".to_owned(),
            );
        }
        Some(format!("{}, and a table must be text; save it as CSV", encoding::refusal(start)?))
    })?;
    let mut text = text.ok_or_else(|| io::Error::other(over_limit(most_bytes)))?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ended a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\x1a', '\n']).len());
    Ok(text)
}

fn parse(name: &str, text: &str, given: Option<Mark>, most_bytes: usize) -> Result<Table, String> {
    let layout = layout::detect(text, given);
    let rows = Rows::new(text, layout.as_ref().map_or(Separator::None, |layout| layout.separator));
    if let Some(line) = rows.open_quote {
        return Err(format!(
            "the quote that opens a cell on line {line} does not close it; a quote inside a quoted cell is written twice"
        ));
    }
    let layout = layout.ok_or("it has no rows")?;
    if layout.header.len() > most_bytes / COLUMN_BYTES {
        return Err(over_limit(most_bytes));
    }
    let decide = |columns: &[Column]| -> Vec<Option<Mark>> {
        let is_lone = layout.separator == Separator::None;
        let has_no_comma = |column: &Column| column.votes[1] == 0 && column.ambiguous[1].is_none();
        // A file of one column shows no separator. It is read as if by commas, with a warning.
        let implies_point = layout.implies_point || (is_lone && columns.iter().all(has_no_comma));
        let of_file = mark_of_file(columns, implies_point);
        columns.iter().map(|column| given.or(decide_mark(column, of_file, implies_point))).collect()
    };
    // The first rows nearly always settle the marks, which saves reading the file twice.
    let mut marks = vec![given; layout.header.len()];
    let mut body =
        Body::read(&rows, &layout, &marks, most_bytes, |columns| decide(columns) != marks)?;
    while !body.is_whole || decide(&body.columns) != marks {
        marks = decide(&body.columns);
        drop(body);
        body = Body::read(&rows, &layout, &marks, most_bytes, |_| false)?;
    }
    let mut table = Table {
        name: name.to_owned(),
        fields: Vec::new(),
        lines: body.lines,
        warnings: Vec::new(),
    };
    table.warnings.extend(body.total_line.map(|line| {
        format!("line {line} of {name} looks like a total, and is counted as a row like any other")
    }));
    let mut uses = HashMap::new();
    for (position, (column, mark)) in body.columns.into_iter().zip(marks).enumerate() {
        let header = &layout.header[position];
        // A separator at the end of every line makes no column.
        if position >= layout::extent(&layout.header)
            && column.numbers + column.texts == 0
            && position + 1 == layout.header.len()
        {
            continue;
        }
        let field = table.name_field(header, position, column, &mut uses);
        table.check_numbers(
            &field,
            mark,
            given.is_none() && !layout.implies_point && layout.separator == Separator::None,
        )?;
        table.fields.push(field);
    }
    table.warnings.truncate(MOST_LISTED);
    Ok(table)
}

impl Table {
    fn name_field(
        &mut self,
        header: &str,
        position: usize,
        column: Column,
        uses: &mut HashMap<String, usize>,
    ) -> Field {
        let wanted = binding::plain_name(header, position);
        let mut plain = wanted.clone();
        while uses.contains_key(&plain) {
            let count = uses.entry(wanted.clone()).and_modify(|count| *count += 1).or_default();
            plain = format!("{wanted}_{count}");
        }
        uses.insert(plain.clone(), 1);
        if plain != wanted {
            self.warnings.push(format!(
                "the header of {} repeats `{wanted}`; column {} is `{plain}`",
                self.name,
                position + 1
            ));
        }
        let name = if binding::is_taken(&plain) { format!("{plain}_") } else { plain.clone() };
        Field { header: header.to_owned(), plain, name, column }
    }

    fn check_numbers(
        &mut self,
        field: &Field,
        mark: Option<Mark>,
        is_lone: bool,
    ) -> Result<(), String> {
        let Field { name, column, .. } = field;
        let ambiguous = column.ambiguous.iter().flatten().min().filter(|_| column.is_numeric());
        if let Some((row, cell)) = ambiguous {
            let (line, cell) = (self.lines[*row], quoted(cell));
            if mark.is_none() {
                return Err(format!(
                    "{cell} on line {line}, in the column `{name}`, may have decimals or grouped thousands; {ASK_FOR_MARK}"
                ));
            } else if is_lone && column.votes == [0, 0] {
                self.warnings.push(format!(
                    "{cell} on line {line} of {} is taken to have decimals, not grouped thousands; {ASK_FOR_MARK}", self.name
                ));
            }
        }
        if let [(_, first), (row, other)] = &column.currencies[..] {
            self.warnings.push(format!(
                "the column `{name}` of {} has amounts in {first} and, on line {}, in {other}; nothing is converted",
                self.name, self.lines[*row]
            ));
        }
        Ok(())
    }
}

/// The rows below the header.
struct Body {
    columns: Vec<Column>,
    lines: Vec<u32>,
    /// The last row's line, if it is labelled as a total.
    total_line: Option<u64>,
    is_whole: bool,
}

impl Body {
    /// Gives up after the first thousand rows if `should_restart` says so of them.
    fn read(
        rows: &Rows,
        layout: &Layout,
        marks: &[Option<Mark>],
        most_bytes: usize,
        should_restart: impl Fn(&[Column]) -> bool,
    ) -> Result<Body, String> {
        let mut columns: Vec<Column> = marks.iter().map(|_| Column::default()).collect();
        let (mut lines, mut total_line, mut bytes) = (Vec::new(), None, 0);
        let least_cells =
            if layout.has_header { layout::extent(&layout.header) } else { marks.len() };
        let outcome = rows.for_each(|row, line| {
            if line < layout.first_line + u64::from(layout.has_header) {
                return Ok(());
            }
            check_row(row, line, layout, least_cells).map_err(Some)?;
            for ((column, mark), cell) in
                columns.iter_mut().zip(marks).zip(row.iter().chain(std::iter::repeat("")))
            {
                bytes += column.push(cell, *mark);
            }
            lines.push(line as u32);
            let label = row.iter().map(str::trim).find(|cell| !cell.is_empty()).unwrap_or_default();
            total_line = is_total(label).then_some(line).filter(|_| lines.len() > 1);
            if bytes > most_bytes {
                return Err(Some(format!("{} by line {line}", over_limit(most_bytes))));
            } else if lines.len() % 4096 == 0 && interrupt::is_requested() {
                return Err(Some("it was interrupted".to_owned()));
            }
            if lines.len() == 1000 && should_restart(&columns) { Err(None) } else { Ok(()) }
        });
        match outcome {
            Err(Some(reason)) => Err(reason),
            outcome => Ok(Body { columns, lines, total_line, is_whole: outcome.is_ok() }),
        }
    }
}

fn is_total(label: &str) -> bool {
    let letters = || label.trim_end_matches(':').chars().flat_map(char::to_lowercase);
    label.starts_with(['t', 'T', 'g', 'G', 's', 'S', 'и', 'И', '合'])
        && TOTALS.iter().any(|word| {
            word.len() <= label.len() && label.len() <= word.len() + 1 && letters().eq(word.chars())
        })
}

fn check_row(
    row: &StringRecord,
    line: u64,
    layout: &Layout,
    least_cells: usize,
) -> Result<(), String> {
    let is_long = row.iter().skip(layout.header.len()).any(|cell| !cell.trim().is_empty());
    if row.len() < least_cells || is_long {
        let first = if layout.has_header { "the header on line" } else { "line" };
        let advice = match is_long {
            _ if !layout.has_header
                && layout.separator == Separator::Character(b',')
                && row.len() <= 2 =>
            {
                "if the commas are decimal marks, say `--decimal comma`"
            }
            true => "a cell that holds the separator needs quotes",
            false => "mend or remove that line",
        };
        return Err(format!(
            "line {line} has {} where {first} {} has {least_cells}, separated by {}; {advice}",
            counted(row.len(), "cell"),
            layout.first_line,
            layout.separator.name()
        ));
    }
    // Files that were joined end to end may each have kept a byte-order mark.
    let cells = row.iter().map(|cell| cell.trim_start_matches('\u{feff}').trim());
    if layout.has_header
        && cells.zip(&layout.header).all(|(cell, header)| cell.eq_ignore_ascii_case(header))
    {
        return Err(format!(
            "line {line} repeats the header on line {}; remove it",
            layout.first_line
        ));
    }
    Ok(())
}
