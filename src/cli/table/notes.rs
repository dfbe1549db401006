//! What a table has to say about an error in a script.

use super::{Field, Table, quoted};
use crate::{Error, ErrorKind, TokenKind, tokens};

/// How many columns a note speaks of, and how many cells of each.
const MOST_COLUMNS: usize = 3;
const MOST_CELLS: usize = 5;

impl Table {
    /// The cells that are no numbers, in the columns nearest to an error about a value's kind:
    /// those named at its place, or else in its source, or else anywhere.
    pub fn notes_on(&self, error: &Error) -> Vec<String> {
        match error.kind() {
            ErrorKind::Type => {}
            ErrorKind::UnknownName => {
                return vec![format!(
                    "the columns of {} are {}",
                    self.name,
                    self.listed(|field| &field.name)
                )];
            }
            _ => return Vec::new(),
        }
        let source = error.source_text().unwrap_or_default();
        let place = error.span().and_then(|span| source.get(span.range())).unwrap_or_default();
        let callers: String =
            error.calls().iter().map(|call| format!("{}\n", call.source_text())).collect();
        let mut fields = self.named_in(place);
        for wider in [source, &callers] {
            if !fields.iter().any(|field| field.column.gaps + field.column.texts > 0) {
                fields.extend(self.named_in(wider));
            }
        }
        if fields.is_empty() {
            fields = self.fields.iter().filter(|field| field.column.is_numeric()).collect();
        }
        fields
            .into_iter()
            .filter_map(|field| self.irregular_cells(field))
            .take(MOST_COLUMNS)
            .collect()
    }

    fn named_in(&self, source: &str) -> Vec<&Field> {
        let words: Vec<String> = (tokens(source).into_iter())
            .filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::Text))
            .map(|token| source[token.span.range()].trim_matches('"').to_lowercase())
            .collect();
        let is_named = |field: &&Field| {
            let header = field.header.to_lowercase();
            words.iter().any(|word| field.is_called(word) || *word == header)
        };
        self.fields.iter().filter(is_named).collect()
    }

    fn irregular_cells(&self, Field { name, column, .. }: &Field) -> Option<String> {
        // A stray text stops more than a gap does, so it must not be crowded out.
        let texts = column.irregular().filter(|(_, text)| text.is_some());
        let gaps = column.irregular().filter(|(_, text)| text.is_none());
        let most = if column.is_numeric() { MOST_CELLS } else { 1 };
        let mut cells: Vec<String> = (texts.chain(gaps).take(most))
            .map(|(row, text)| {
                let cell =
                    text.map_or("a gap".to_owned(), |text| format!("the text {}", quoted(text)));
                format!("{cell} on line {}", self.lines[row])
            })
            .collect();
        match (column.gaps + column.texts).checked_sub(cells.len()) {
            _ if cells.is_empty() => return None,
            Some(more @ 1..) => cells.push(format!("and {more} more")),
            _ => {}
        }
        Some(format!("the column `{name}` of {} has {}", self.name, cells.join(", ")))
    }
}
