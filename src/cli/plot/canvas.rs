//! A grid of characters to draw lines on.

use clap::builder::styling::Style;

/// A Braille character is the first of its block plus these bits, by row and column of the dot.
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BRAILLE: u32 = 0x2800;

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub style: Style,
    /// What it draws where there are no dots.
    pub mark: char,
}

pub(super) struct Canvas {
    columns: usize,
    rows: usize,
    has_dots: bool,
    /// The dots of each cell, and the pen that drew there last.
    cells: Vec<Option<(u8, Pen)>>,
}

impl Canvas {
    pub fn new(columns: usize, rows: usize, has_dots: bool) -> Canvas {
        Canvas { columns, rows, has_dots, cells: vec![None; columns * rows] }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.columns, self.rows)
    }

    /// Joins two near points. (0, 0) is the middle of the top left cell, and (1, 1) of the bottom
    /// right one; what lies above or below the canvas is left out.
    pub fn line(&mut self, start: (f64, f64), end: (f64, f64), pen: Pen) {
        let across = |x: f64| (x * (self.columns - 1) as f64 + 0.5) * 2.0;
        let down = |y: f64| (y.clamp(-1.0, 2.0) * (self.rows - 1) as f64 + 0.5) * 4.0;
        let (left, right, top, bottom) =
            (across(start.0), across(end.0), down(start.1), down(end.1));
        let steps = (right - left).abs().max((bottom - top).abs()).ceil().max(1.0);
        for step in 0..=steps as usize {
            let along = step as f64 / steps;
            self.dot(left + (right - left) * along, top + (bottom - top) * along, pen);
        }
    }

    pub fn cell(&self, column: usize, row: usize) -> Option<(Style, char)> {
        let (dots, pen) = self.cells[row * self.columns + column]?;
        let braille = char::from_u32(BRAILLE + u32::from(dots)).filter(|_| self.has_dots);
        Some((pen.style, braille.unwrap_or(pen.mark)))
    }

    fn dot(&mut self, across: f64, down: f64, pen: Pen) {
        if (0.0..(4 * self.rows) as f64).contains(&down) {
            let (x, y) = ((across as usize).min(2 * self.columns - 1), down as usize);
            let cell = &mut self.cells[y / 4 * self.columns + x / 2];
            *cell = Some((cell.map_or(0, |(dots, _)| dots) | DOT_BITS[y % 4][x % 2], pen));
        }
    }
}
