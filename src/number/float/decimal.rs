//! Hardware floats as their shortest decimals.

use std::fmt::Arguments;
use std::io::{Cursor, Write};

use num_traits::float::FloatCore;

/// Formats a number or two on the stack, and reads the text.
fn with_text<T>(arguments: Arguments, read: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    let mut buffer = Cursor::new([0; 48]);
    buffer.write_fmt(arguments).ok()?;
    read(str::from_utf8(&buffer.get_ref()[..buffer.position() as usize]).ok()?)
}

/// The shortest `whole × 10^power` that reads back as `|x|`, if that is finite.
pub(in crate::number) fn shortest(x: f64) -> Option<(u64, i64)> {
    shortest_below_one(x.abs()).or_else(|| shortest_by_formatting(x))
}

/// The same in exact word arithmetic, from 0.001 up to 1, where nearly every `rand()` lies. It
/// leaves an `x` that ends in many zero bits alone, since only that can meet a tie.
fn shortest_below_one(x: f64) -> Option<(u64, i64)> {
    let (significand, exponent, _) = x.integer_decode();
    let (mut places, scale) = match x {
        _ if significand.trailing_zeros() >= 30 => return None,
        0.1..1.0 => (17, 10u64.pow(17)),
        0.01..0.1 => (18, 10u64.pow(18)),
        0.001..0.01 => (19, 10u64.pow(19)),
        _ => return None,
    };
    let scaled =
        |quarters: u64| ((u128::from(quarters) * u128::from(scale)) >> (2 - exponent)) as u64;
    // The decimals that read back as `x` are above `low`, and up to `high`.
    let (mut low, mut high) = (scaled(4 * significand - 2), scaled(4 * significand + 2));
    let mut doubled = scaled(8 * significand);
    while high / 10 > low / 10 {
        (low, high, doubled, places) = (low / 10, high / 10, doubled / 10, places - 1);
    }
    Some((doubled.div_ceil(2), -places))
}

fn shortest_by_formatting(x: f64) -> Option<(u64, i64)> {
    with_text(format_args!("{:e}", x.abs()), |text| {
        let (digits, leading) = text.split_once('e')?;
        let values = || digits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0');
        let whole = values().fold(0, |whole, value| 10 * whole + u64::from(value));
        Some((whole, leading.parse::<i64>().ok()? + 1 - values().count() as i64))
    })
}

fn nearest(whole: u64, power: i64) -> f64 {
    with_text(format_args!("{whole}e{power}"), |text| text.parse().ok()).unwrap_or(f64::NAN)
}

/// The fewest digit values that read back as the finite `|x|`, and the first one's power of ten.
pub(in crate::number) fn shortest_digits(x: f64) -> (Vec<u8>, i64) {
    let (whole, power) = shortest(x).unwrap_or_default();
    let values: Vec<u8> = whole.to_string().bytes().map(|digit| digit - b'0').collect();
    let leading = power + values.len() as i64 - 1;
    (values, leading)
}

/// `mantissa × 10^exponent`, as the literal would be read.
pub(crate) fn scientific(mantissa: f64, exponent: f64) -> f64 {
    match shortest(mantissa) {
        Some((whole, power)) if exponent.fract() == 0.0 => {
            nearest(whole, power + exponent.clamp(-1e4, 1e4) as i64).copysign(mantissa)
        }
        _ => mantissa * 10f64.powf(exponent),
    }
}

/// The shortest decimal of `x`, rounded to `digits` significant digits.
pub(crate) fn siground(x: f64, digits: f64) -> f64 {
    if digits < 1.0 || digits.fract() != 0.0 {
        return f64::NAN;
    }
    let Some((whole @ 1.., power)) = shortest(x) else { return x };
    let dropped = (whole.ilog10() + 1).saturating_sub(digits as u32);
    let unit = 10u64.pow(dropped);
    nearest((whole + unit / 2) / unit, power + i64::from(dropped)).copysign(x)
}

#[test]
fn the_quick_shortest_decimal_is_the_standard_librarys() {
    let mut state = 1u64;
    for round in 0..30_000 {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let x = match round % 2 {
            0 => (state >> 11) as f64 / (1u64 << (53 + round % 11)) as f64,
            _ => (state >> 44) as f64 / 1e6,
        };
        assert_eq!(shortest(x), shortest_by_formatting(x), "{x}");
    }
}
