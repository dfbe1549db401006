//! A column's cells, held compactly, and what they say about the decimal mark.

use std::cell::RefCell;
use std::collections::HashMap;

use super::numeral::{Decimal, Mark, Numeral, Significand, is_gap};
use crate::Value;

/// What the engine takes for a value in a list, and for a text or a long number besides.
const VALUE_BYTES: usize = 16;
const HEAP_BYTES: usize = 64;

/// A column with more different texts than this is taken to repeat none.
const MOST_SHARED: usize = 10_000;

#[derive(Clone, Copy)]
enum Cell {
    Gap,
    Number {
        significand: i64,
        exponent: i32,
    },
    /// These two are kept in the column's text.
    LongNumber {
        start: usize,
        length: u32,
        mark: Mark,
    },
    Text {
        start: usize,
        length: u32,
    },
}

#[derive(Default)]
pub(super) struct Column {
    cells: Vec<Cell>,
    text: String,
    pub gaps: usize,
    pub numbers: usize,
    pub texts: usize,
    /// How many cells are numbers only with a decimal point, and only with a decimal comma.
    pub votes: [usize; 2],
    /// The first cell such as `1.234`, and the first such as `1,234`, each with its row.
    pub ambiguous: [Option<(usize, String)>; 2],
    /// The first currency, and the first other one, each with its row.
    pub currencies: Vec<(usize, String)>,
}

impl Column {
    /// Adds a cell, and gives about the memory that its value will take. Without a `mark`, a
    /// number that depends on it stays text.
    pub fn push(&mut self, cell: &str, mark: Option<Mark>) -> usize {
        if let Some((significand, exponent)) = plain(cell).filter(|_| mark != Some(Mark::Comma)) {
            self.numbers += 1;
            self.votes[Mark::Point as usize] += usize::from(exponent < 0);
            self.cells.push(Cell::Number { significand, exponent });
            return VALUE_BYTES;
        }
        let cell = cell.trim();
        let (start, length) = (self.text.len(), cell.len() as u32);
        let stored = match self.number(cell, mark) {
            Some((Decimal { significand: Significand::Short(significand), exponent }, _)) => {
                Cell::Number { significand, exponent }
            }
            Some((_, mark)) => Cell::LongNumber { start, length, mark },
            None if is_gap(cell) => {
                self.gaps += 1;
                Cell::Gap
            }
            None => Cell::Text { start, length },
        };
        self.cells.push(stored);
        if matches!(stored, Cell::Gap | Cell::Number { .. }) {
            return VALUE_BYTES;
        }
        self.texts += usize::from(matches!(stored, Cell::Text { .. }));
        self.text.push_str(cell);
        VALUE_BYTES + HEAP_BYTES + cell.len()
    }

    fn number(&mut self, cell: &str, mark: Option<Mark>) -> Option<(Decimal, Mark)> {
        let (numeral, row) = (Numeral::read(cell)?, self.cells.len());
        let read = |mark| numeral.value(mark).map(|value| (value, mark));
        let value =
            match numeral.first_mark().map(|first| (first, read(Mark::Point), read(Mark::Comma))) {
                None => Some(read(Mark::Point)?),
                Some((first, Some(point), Some(comma))) => {
                    self.ambiguous[first as usize].get_or_insert_with(|| (row, cell.to_owned()));
                    mark.map(|mark| if mark == Mark::Point { point } else { comma })
                }
                Some((_, point, comma)) => {
                    let only = point.or(comma)?;
                    self.votes[only.1 as usize] += 1;
                    Some(only).filter(|(_, own)| mark.is_none_or(|mark| mark == *own))
                }
            };
        self.numbers += 1;
        let is_new = || self.currencies.iter().all(|(_, known)| known != numeral.currency);
        if !numeral.currency.is_empty() && self.currencies.len() < 2 && is_new() {
            self.currencies.push((row, numeral.currency.to_owned()));
        }
        value
    }

    /// Whether at least half of what it holds has the look of a number.
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && 2 * self.numbers >= self.cells.len() - self.gaps
    }

    /// Each cell that is no number: its row, and its text unless it is a gap.
    pub fn irregular(&self) -> impl Iterator<Item = (usize, Option<&str>)> {
        self.cells.iter().enumerate().filter_map(|(row, cell)| match *cell {
            Cell::Gap => Some((row, None)),
            Cell::Text { start, length } => Some((row, Some(self.text_at(start, length)))),
            _ => None,
        })
    }

    pub fn to_list(&self) -> Value {
        let shared = RefCell::default();
        let source = (self, &shared);
        self.cells.iter().map(|cell| CellOf(cell, &source)).collect::<Vec<_>>().into()
    }

    fn text_at(&self, start: usize, length: u32) -> &str {
        &self.text[start..][..length as usize]
    }
}

/// The mark to read `column` with. It is `None` where each cell can speak for itself, and where
/// nothing settles a cell that cannot.
pub(super) fn decide_mark(
    column: &Column,
    of_file: Option<Mark>,
    implies_point: bool,
) -> Option<Mark> {
    let [points, commas] = column.votes;
    let is_ambiguous = column.ambiguous.iter().any(Option::is_some);
    match (points > 0, commas > 0) {
        (true, true) if is_ambiguous => None,
        // The odd ones out become text, which arithmetic reports.
        (true, true) => Some(if points >= commas { Mark::Point } else { Mark::Comma }),
        _ if !is_ambiguous => None,
        (true, false) => Some(Mark::Point),
        (false, true) if implies_point && column.ambiguous[Mark::Point as usize].is_some() => None,
        (false, true) => Some(Mark::Comma),
        (false, false) => of_file,
    }
}

/// The mark that all the columns of numbers agree on.
pub(super) fn mark_of_file(columns: &[Column], implies_point: bool) -> Option<Mark> {
    let has = |mark: Mark| {
        columns.iter().any(|column| column.is_numeric() && column.votes[mark as usize] > 0)
    };
    match (implies_point || has(Mark::Point), has(Mark::Comma)) {
        (true, false) => Some(Mark::Point),
        (false, true) => Some(Mark::Comma),
        _ => None,
    }
}

/// The commonest cells, read in one pass: a few digits, with a point that cannot group thousands.
fn plain(cell: &str) -> Option<(i64, i32)> {
    let (mut significand, mut places) = (0, None);
    for (at, byte) in cell.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if at < 18 => significand = 10 * significand + i64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some(cell.len() - at - 1),
            _ => return None,
        }
    }
    let is_plain = !cell.is_empty() && !matches!(places, Some(0 | 3));
    is_plain.then(|| (significand, -(places.unwrap_or(0) as i32)))
}

/// Texts that have been made into values already. Most columns of text repeat a few.
type Shared<'a> = RefCell<HashMap<&'a str, Value>>;

/// A cell on its way into a list. A [`Value`] of its own would take four times the room.
struct CellOf<'a, 'b>(&'a Cell, &'b (&'a Column, &'b Shared<'a>));

impl From<CellOf<'_, '_>> for Value {
    fn from(CellOf(cell, (column, shared)): CellOf) -> Value {
        match *cell {
            Cell::Gap => ().into(),
            Cell::Number { significand, exponent } => {
                Decimal { significand: Significand::Short(significand), exponent }.into()
            }
            Cell::LongNumber { start, length, mark } => {
                Numeral::read(column.text_at(start, length)).and_then(|n| n.value(mark)).into()
            }
            Cell::Text { start, length } => {
                match (column.text_at(start, length), shared.borrow_mut()) {
                    (text, shared) if shared.len() == MOST_SHARED => text.into(),
                    (text, mut shared) => shared.entry(text).or_insert_with(|| text.into()).clone(),
                }
            }
        }
    }
}
