//! Whether `1,234` is a thousand or is one, by what the other numbers say.

use super::column::Column;
use super::numeral::Mark;

/// The mark to read `column` with. It is `None` where each cell can speak for itself, and where
/// nothing settles a cell that cannot.
pub(super) fn decide(column: &Column, of_file: Option<Mark>, implies_point: bool) -> Option<Mark> {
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
pub(super) fn of_file(columns: &[Column], implies_point: bool) -> Option<Mark> {
    let has = |mark: Mark| {
        columns.iter().any(|column| column.is_numeric() && column.votes[mark as usize] > 0)
    };
    match (implies_point || has(Mark::Point), has(Mark::Comma)) {
        (true, false) => Some(Mark::Point),
        (false, true) => Some(Mark::Comma),
        _ => None,
    }
}
