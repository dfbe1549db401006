//! Graphs drawn in characters.
//!
//! Start here, with the layout. `curve.rs` samples a function, `axis.rs` chooses the ticks, and
//! `canvas.rs` draws the lines.

mod axis;
mod canvas;
mod curve;

use anstyle::{AnsiColor, Style};

use super::screen::{DIM, Screen, one_line};
use axis::Axis;
use canvas::{Canvas, Pen};
use curve::Curve;

/// A function's value at a point, if it has a real one.
pub(super) type Function<'a> = Box<dyn Fn(f64) -> Option<f64> + 'a>;

/// Beyond this, the difference of two values could overflow.
pub(super) const LARGEST: f64 = 1e300;

const PENS: [Pen; 6] = [
    Pen { style: AnsiColor::Cyan.on_default(), mark: '*' },
    Pen { style: AnsiColor::Yellow.on_default(), mark: 'o' },
    Pen { style: AnsiColor::Magenta.on_default(), mark: '#' },
    Pen { style: AnsiColor::Green.on_default(), mark: 'x' },
    Pen { style: AnsiColor::Red.on_default(), mark: '@' },
    Pen { style: AnsiColor::Blue.on_default(), mark: '%' },
];

pub(super) const MOST_CURVES: usize = PENS.len();

/// Wider than any real terminal. It bounds the work if one claims more.
const MOST_COLUMNS: usize = 1000;

/// Samples for each column, so that narrow features are seldom missed.
const SAMPLES_PER_COLUMN: usize = 4;

/// Whether `from` and `to` are far enough apart to tell the points between them apart.
pub(super) fn is_wide_enough(from: f64, to: f64) -> bool {
    to - from > (from.abs().max(to.abs()) * 1e-12).max(1.0 / LARGEST)
}

/// Draws the named functions, unless none of them has a value anywhere.
pub(super) fn draw(
    functions: &[(&str, Function)],
    from: f64,
    to: f64,
    screen: Screen,
) -> Option<String> {
    let (width, height) = screen.size();
    let width = width.clamp(20, MOST_COLUMNS) - 1;
    let curves: Vec<Curve> = functions
        .iter()
        .map(|(_, function)| Curve::sample(function, from, to, width * SAMPLES_PER_COLUMN))
        .collect();
    let (low, high) =
        curves.iter().filter_map(Curve::extent).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;

    let most_rows = height.saturating_sub(5 + functions.len()).clamp(5, 21);
    let y = Axis::rounded_out(low, high, if most_rows < 10 { 2 } else { 5 });
    let margin = y.ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0) + 1;
    let intervals = y.ticks.len() - 1;
    let rows = ((most_rows - 1) / intervals).max(1) * intervals + 1;
    let columns = width.saturating_sub(margin + 1).max(8);
    let x = Axis::within(from, to, (columns / 10).max(2));

    // Dots in one colour would not tell the curves apart.
    let has_dots = !screen.is_dumb && (screen.has_color || curves.len() == 1);
    let mut canvas = Canvas::new(columns, rows, has_dots);
    for (curve, pen) in curves.iter().zip(PENS) {
        for [start, end] in curve.segments((y.high - y.low) / (4 * rows) as f64) {
            let place = |(at, value)| (x.fraction(at), 1.0 - y.fraction(value));
            canvas.line(place(start), place(end), pen);
        }
    }

    let mut lines = framed(&canvas, &x, &y, margin, screen);
    for ((name, _), (curve, pen)) in functions.iter().zip(curves.iter().zip(PENS)) {
        let key = screen.paint(pen.style, if has_dots { '⠶' } else { pen.mark });
        let note = if curve.is_empty() { "  (no real value here)" } else { "" };
        lines.push(format!(
            "{:margin$}{key} {}",
            "",
            one_line(&format!("{name}{note}"), columns - 1)
        ));
    }
    Some(lines.join("\n"))
}

/// The canvas with its labelled axes, the vertical one `margin` columns in.
fn framed(canvas: &Canvas, x: &Axis, y: &Axis, margin: usize, screen: Screen) -> Vec<String> {
    let [upright, upright_tick, corner, level, level_tick, dotted_row, dotted_column] =
        match screen.is_dumb {
            true => ['|', '+', '+', '-', '+', '.', ':'],
            false => ['│', '┤', '└', '─', '┬', '┈', '┊'],
        };
    let (columns, rows) = canvas.size();
    let row_of = |value| ((1.0 - y.fraction(value)) * (rows - 1) as f64).round() as usize;
    let column_of = |value| (x.fraction(value) * (columns - 1) as f64).round() as usize;
    let zero_row = y.straddles_zero().then(|| row_of(0.0));
    let zero_column = x.straddles_zero().then(|| column_of(0.0));

    let mut lines = Vec::new();
    for row in 0..rows {
        let tick = y.ticks.iter().find(|tick| row_of(tick.value) == row);
        let (label, rule) = tick.map_or(("", upright), |tick| (&tick.label, upright_tick));
        let mut line = format!("{label:>0$} {1}", margin - 1, screen.paint(DIM, rule));
        let cells: Vec<(Style, char)> = (0..columns)
            .map(|column| match canvas.cell(column, row) {
                Some(drawn) => drawn,
                None if Some(row) == zero_row => (DIM, dotted_row),
                None if Some(column) == zero_column => (DIM, dotted_column),
                None => (Style::new(), ' '),
            })
            .collect();
        for run in cells.chunk_by(|a, b| a.0 == b.0) {
            line += &screen.paint(run[0].0, run.iter().map(|cell| cell.1).collect::<String>());
        }
        lines.push(line.trim_end().to_owned());
    }

    let (mut rule, mut labels) = (vec![level; columns], String::new());
    for tick in &x.ticks {
        let (column, length) = (column_of(tick.value), tick.label.len());
        rule[column] = level_tick;
        let centred = (margin + 1 + column).saturating_sub(length / 2);
        let start = centred.min((margin + 1 + columns).saturating_sub(length));
        if labels.is_empty() || start > labels.len() {
            labels = format!("{labels:start$}{}", tick.label);
        }
    }
    let rule: String = [corner].into_iter().chain(rule).collect();
    lines.extend([format!("{:margin$}{}", "", screen.paint(DIM, rule)), labels]);
    lines
}
