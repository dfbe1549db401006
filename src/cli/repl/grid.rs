//! A map of equally long lists, or a list of like maps, laid out as a table.

use unicode_width::UnicodeWidthStr;

use crate::cli::screen::{BOLD, DIM, Screen, counted, one_line};
use crate::{Result, Session, Value, ValueKind};

/// A table of more rows is shown without its middle.
const MOST_ROWS: usize = 40;
const ROWS_AT_EACH_END: usize = 10;

/// A cell that is no number is cut to this width.
const WIDEST_TEXT: usize = 40;

const GUTTER: &str = "  ";

/// A column's key, and the cells that are shown.
type Column = (Value, Vec<Value>);

/// `None` if `value` is no table, or its first column does not fit.
pub(super) fn layout(value: &Value, session: &Session, screen: Screen) -> Result<Option<String>> {
    let Some((rows, columns)) = of_columns(value).or_else(|| of_rows(value)) else {
        return Ok(None);
    };
    let (mut lines, mut is_approximate) = (vec![String::new(); shown(rows).count() + 1], false);
    let (mut used, mut fitted) = (GUTTER.len(), 0);
    for column in &columns {
        let cells = lined_up(column, session)?;
        used += cells[0].width() + GUTTER.len();
        if used > screen.width() + GUTTER.len() {
            break;
        }
        fitted += 1;
        is_approximate |= column.1.iter().any(Value::is_approximate);
        lines.iter_mut().zip(cells).for_each(|(line, cell)| line.extend([GUTTER, &cell]));
    }
    if fitted == 0 {
        return Ok(None);
    }
    lines.iter_mut().for_each(|line| line.truncate(line.trim_end().len()));
    let mark = if !is_approximate {
        " "
    } else if screen.is_dumb {
        "~"
    } else {
        "≈"
    };
    let header = lines[0].get(GUTTER.len()..).unwrap_or_default();
    lines[0] = format!("{} {}", screen.paint(DIM, mark), screen.paint(BOLD, header));
    if rows > MOST_ROWS {
        lines.insert(ROWS_AT_EACH_END + 1, screen.paint(DIM, "  ..."));
    }
    if rows > MOST_ROWS || fitted < columns.len() {
        let size = format!("{} of {}", counted(rows, "row"), counted(columns.len(), "column"));
        lines.push(screen.paint(DIM, format_args!("({size}; `print(ans)` shows them all)")));
    }
    Ok(Some(lines.join("\n")))
}

/// The indices of the rows that are shown.
fn shown(rows: usize) -> impl Iterator<Item = usize> {
    let (head, tail) =
        if rows > MOST_ROWS { (ROWS_AT_EACH_END, rows - ROWS_AT_EACH_END) } else { (rows, rows) };
    (0..head).chain(tail..rows)
}

fn of_columns(value: &Value) -> Option<(usize, Vec<Column>)> {
    let mut rows = None;
    let column = |(key, list): (Value, Value)| {
        let cells = Vec::<Value>::try_from(list).ok().filter(|cells| !cells.is_empty())?;
        (*rows.get_or_insert(cells.len()) == cells.len())
            .then(|| (key, shown(cells.len()).map(|row| cells[row].clone()).collect()))
    };
    let columns = value.entries()?.into_iter().map(column).collect::<Option<_>>()?;
    Some((rows?, columns))
}

fn of_rows(value: &Value) -> Option<(usize, Vec<Column>)> {
    let rows = Vec::<Value>::try_from(value).ok()?;
    let first = rows.first()?.entries()?;
    rows.iter().all(|row| row.entries().is_some_and(|it| it.len() == first.len())).then_some(())?;
    let column = |(key, _): &(Value, Value)| {
        let cells = rows.iter().map(|row| row.field(key.as_text()?)).collect::<Option<Vec<_>>>()?;
        Some((key.clone(), shown(rows.len()).map(|row| cells[row].clone()).collect()))
    };
    Some((rows.len(), first.iter().map(column).collect::<Option<_>>()?))
}

/// The key and then the cells, all of one width. Numbers line up at their points.
fn lined_up((key, cells): &Column, session: &Session) -> Result<Vec<String>> {
    let is_number = |cell: &Value| matches!(cell.kind(), ValueKind::Number | ValueKind::Quantity);
    let has_numbers = cells.iter().all(|cell| is_number(cell) || cell.is_unit());
    let text = |cell: &Value| -> Result<String> {
        Ok(match cell.as_text() {
            None if is_number(cell) => session.format(cell)?,
            None => one_line(&session.format(cell)?, WIDEST_TEXT),
            Some(text) => one_line(text, WIDEST_TEXT),
        })
    };
    let mut texts = cells.iter().map(text).collect::<Result<Vec<_>>>()?;
    if has_numbers {
        let tail = |text: &str| text.find(['.', ' ']).map_or(0, |at| text[at..].width());
        let longest = texts.iter().map(|text| tail(text)).max().unwrap_or(0);
        texts.iter_mut().for_each(|text| *text += &" ".repeat(longest - tail(text)));
    }
    texts.insert(0, text(key)?);
    let width = texts.iter().map(|text| text.width()).max().unwrap_or(0);
    let padded = |text: &String| {
        let gap = " ".repeat(width - text.width());
        if has_numbers { gap + text } else { text.clone() + &gap }
    };
    Ok(texts.iter().map(padded).collect())
}
