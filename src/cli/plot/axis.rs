//! An axis with ticks at round numbers.

use super::is_wide_enough;

pub(super) struct Axis {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<Tick>,
}

pub(super) struct Tick {
    pub value: f64,
    pub label: String,
}

/// Rounding must not cost a bound its tick, nor gain it a further one.
const SLACK: f64 = 1e-3;

impl Axis {
    /// From `low` to `high` exactly, in about `intervals` steps.
    pub fn within(low: f64, high: f64, intervals: usize) -> Axis {
        let step = round_step((high - low) / intervals as f64);
        let ticks = ticks((low / step - SLACK).ceil(), (high / step + SLACK).floor(), step);
        Axis { low, high, ticks }
    }

    /// Widened to start and end on a tick.
    pub fn rounded_out(mut low: f64, mut high: f64, intervals: usize) -> Axis {
        if !is_wide_enough(low, high) {
            let room = if is_wide_enough(0.0, low.abs()) { low.abs() / 2.0 } else { 1.0 };
            (low, high) = (low - room, high + room);
        }
        let step = round_step((high - low) / intervals as f64);
        let (first, last) = ((low / step + SLACK).floor(), (high / step - SLACK).ceil());
        Axis { low: first * step, high: last * step, ticks: ticks(first, last, step) }
    }

    /// How far along it `value` lies: 0 at the low end and 1 at the high.
    pub fn fraction(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub fn straddles_zero(&self) -> bool {
        self.low < 0.0 && 0.0 < self.high
    }
}

/// The nearest of 1, 2 and 5 times a power of ten.
fn round_step(step: f64) -> f64 {
    let power = 10f64.powf(step.log10().floor());
    power
        * match step / power {
            ..1.5 => 1.0,
            ..3.2 => 2.0,
            ..7.1 => 5.0,
            _ => 10.0,
        }
}

/// The multiples of `step` from the `first` to the `last`.
fn ticks(first: f64, last: f64, step: f64) -> Vec<Tick> {
    let order = |value: f64| (value.log10() + 1e-9).floor() as i32;
    let largest = order(first.abs().max(last.abs()).max(1.0) * step);
    let label = |value: f64| match largest {
        _ if value == 0.0 => "0".to_owned(),
        -4..7 => format!("{value:.*}", (-order(step)).max(0) as usize),
        _ => format!("{value:.*e}", (order(value.abs()) - order(step)).max(0) as usize),
    };
    let values = (first as i64..=last as i64).map(|multiple| multiple as f64 * step);
    values.map(|value| Tick { value, label: label(value) }).collect()
}
