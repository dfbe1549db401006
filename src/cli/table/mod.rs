//! Tables for `--data` and `:data`: a file as a spreadsheet saved it, with a list for each column.
//!
//! Start with `read`, which drives the rest. `layout` finds the separator and the header, `rows`
//! splits the text, `numeral` reads a number, and `column` holds the cells. `binding` then names the
//! columns and hands them to a session, and `notes` traces an error back to the file's lines.

mod binding;
mod column;
mod layout;
mod notes;
mod numeral;
mod read;
mod rows;

use unicode_width::UnicodeWidthStr;

use super::screen::{counted, one_line};
pub(super) use binding::with_column_function;
use column::Column;
pub(super) use numeral::Mark;
pub(super) use read::read;

pub(super) const MARKS: [(&str, Mark); 2] = [("point", Mark::Point), ("comma", Mark::Comma)];

/// How many columns, or warnings, a message lists.
const MOST_LISTED: usize = 20;

pub(super) struct Table {
    /// What messages call its file.
    pub name: String,
    fields: Vec<Field>,
    /// The line on which each row starts.
    lines: Vec<u32>,
    pub warnings: Vec<String>,
}

/// A column with its names.
struct Field {
    header: String,
    /// Its variable, and that without the `_` that a keyword or a builtin's name gains.
    name: String,
    plain: String,
    column: Column,
}

impl Field {
    fn is_called(&self, lower_case: &str) -> bool {
        self.name == lower_case || self.plain == lower_case
    }
}

impl Table {
    /// The count of rows, then a line for each column with its kind.
    pub fn summary(&self) -> String {
        let width = self.names().map(UnicodeWidthStr::width).max().unwrap_or(0).min(40);
        let mut text =
            format!("{}: {}", one_line(&self.name, usize::MAX), counted(self.lines.len(), "row"));
        for Field { name, column, .. } in &self.fields {
            let mut kinds = vec![if column.is_numeric() { "numbers" } else { "text" }.to_owned()];
            kinds.extend((column.gaps > 0).then(|| counted(column.gaps, "gap")));
            kinds.extend(
                (column.is_numeric() && column.texts > 0)
                    .then(|| counted(column.texts, "stray text")),
            );
            let gap = " ".repeat(width.saturating_sub(name.width()));
            text += &format!("\n  {}{gap}  {}", one_line(name, 200), kinds.join(", "));
        }
        text
    }

    fn listed(&self, name_of: impl Fn(&Field) -> &str) -> String {
        let mut names: Vec<_> =
            self.fields.iter().take(MOST_LISTED).map(|field| quoted(name_of(field))).collect();
        names.extend((self.fields.len() > MOST_LISTED).then(|| "…".to_owned()));
        names.join(", ")
    }
}

/// A cell, fit to be shown in a message.
fn quoted(cell: &str) -> String {
    format!("`{}`", one_line(cell, 60))
}
