//! The layout of help: a page on one thing, and a table of terms.

use crate::cli::screen::{BOLD, DIM, Screen, hanging};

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

pub(super) fn table<'a>(
    rows: impl Iterator<Item = (impl AsRef<str>, &'a str)>,
    screen: Screen,
) -> String {
    let columns = screen.width();
    let row = |(term, meaning): (_, &str)| {
        let term: &str = AsRef::as_ref(&term);
        match 22usize.checked_sub(term.chars().count() + 1).filter(|_| columns >= 50) {
            Some(gap) => {
                hanging(&format!("  {} {:gap$}", screen.paint(BOLD, term), ""), meaning, columns)
            }
            None => {
                format!("  {}\n{}", screen.paint(BOLD, term), hanging("      ", meaning, columns))
            }
        }
    };
    rows.map(row).collect::<Vec<_>>().join("\n")
}
