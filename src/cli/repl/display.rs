//! Values as a person at a terminal sees them.

use std::time::Duration;

use num_traits::Signed;

use super::calculator::Calculator;
use crate::cli::options::Settings;
use crate::cli::screen::{DIM, Screen, harmless, one_line};
use crate::{BigRational, Format, Limits, Number, Value, ValueKind};

/// A longer result is shown without its middle, unless the digits setting asks for that many.
const LONGEST_RESULT: usize = 4000;
const KEPT_AT_EACH_END: usize = 300;

/// What may be spent on a value that nobody has asked for yet.
pub(super) fn glance_limits() -> Limits {
    Limits::untrusted()
        .steps(300_000)
        .time(Duration::from_millis(50))
        .memory_bytes(16 << 20)
        .printed_bytes(2000)
}

/// The `text` of a value, with what helps to read it.
pub(super) fn result(value: &Value, text: &str, settings: Settings, screen: Screen) -> String {
    let is_long = text.len() > LONGEST_RESULT + 2 * settings.digits as usize;
    let mut shown = String::new();
    if !(is_long && value.kind() == ValueKind::List) && value.is_approximate() {
        shown = screen.paint(DIM, if screen.is_dumb { "~" } else { "≈" }) + " ";
    }
    if value.is_unit() {
        return screen.paint(DIM, text);
    } else if is_long {
        let start = &text[..text.floor_char_boundary(KEPT_AT_EACH_END)];
        let end = &text[text.floor_char_boundary(text.len() - KEPT_AT_EACH_END)..];
        let note = format!(
            "({} characters; print it to see them all, as in `print(ans)`)",
            text.chars().count()
        );
        let [gap, note] = [" ... ", &note].map(|text| screen.paint(DIM, text));
        return format!("{shown}{}{gap}{}\n{note}", harmless(start), harmless(end));
    }
    match aligned(value, text, if shown.is_empty() { 0 } else { 2 }, screen.width()) {
        Some(rows) => shown += &rows,
        None => shown += &harmless(text),
    }
    if let Some(fraction) = short_fraction(value, settings) {
        shown += &screen.paint(DIM, format_args!("  ({fraction})"));
    }
    shown
}

/// The `text` of a matrix with a row on each line, and its columns lined up if they fit.
fn aligned(value: &Value, text: &str, indent: usize, columns: usize) -> Option<String> {
    let inner = text.strip_prefix("[[")?.strip_suffix("]]")?;
    let rows: Vec<Vec<&str>> = inner.split("], [").map(|row| row.split(", ").collect()).collect();
    let numbers = Vec::<Vec<Number>>::try_from(value).ok()?;
    let count = numbers.first()?.len();
    if rows.len() < 2
        || numbers
            .iter()
            .map(Vec::len)
            .chain(rows.iter().map(Vec::len))
            .any(|length| length != count)
    {
        return None;
    }
    let widest =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let mut widths: Vec<usize> = (0..count).map(widest).collect();
    if indent + 2 + widths.iter().map(|width| width + 2).sum::<usize>() > columns {
        widths.fill(0);
    }
    let line = |row: &Vec<&str>| {
        row.iter()
            .zip(&widths)
            .map(|(entry, width)| format!("{entry:>width$}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    Some(format!(
        "[[{}]]",
        rows.iter().map(line).collect::<Vec<_>>().join(&format!("],\n{:indent$} [", ""))
    ))
}

/// A price such as 19.99 gains nothing from its fraction, so a decimal that ends needs a shorter one.
fn short_fraction(value: &Value, settings: Settings) -> Option<BigRational> {
    if settings.format == Format::Fraction || settings.base != 10 {
        return None;
    }
    value.as_number().filter(|number| number.is_exact() && !number.is_integer())?;
    let fraction = BigRational::try_from(value).ok()?;
    let (numerator, denominator) =
        (u32::try_from(fraction.numer().abs()).ok()?, u32::try_from(fraction.denom()).ok()?);
    let is_short = match value.is_approximate() {
        true => denominator < 1_000_000,
        false => numerator < 1000 && denominator <= 1024,
    };
    is_short.then_some(fraction)
}

/// A variable on one line of `columns`, found quickly however large it is.
pub(super) fn variable(name: &str, calculator: &mut Calculator, columns: usize) -> String {
    let Some(value) = calculator.session.get(name) else { return format!("{name}(...)") };
    if let Some(signature) = value.signature() {
        let is_alias = !signature.starts_with(&format!("{name}("));
        return one_line(
            &if is_alias { format!("{name} = {signature}") } else { signature },
            columns,
        );
    }
    let text = match (value.as_text(), calculator.session.preview(name, glance_limits())) {
        (Some(text), _) => format!("\"{}\"", one_line(text, columns)),
        (_, Ok(copy)) if calculator.is_calcscript() => copy.to_string(),
        _ if value.kind() == ValueKind::List => "[…]".to_owned(),
        _ => value.to_string(),
    };
    one_line(&format!("{name} = {text}"), columns)
}
