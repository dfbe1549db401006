//! Hardware floats as their shortest decimals.

use std::fmt::Arguments;
use std::io::{Cursor, Write};

/// Formats a number or two on the stack, and reads the text.
fn with_text<T>(arguments: Arguments, read: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    let mut buffer = Cursor::new([0; 48]);
    buffer.write_fmt(arguments).ok()?;
    read(str::from_utf8(&buffer.get_ref()[..buffer.position() as usize]).ok()?)
}

/// The shortest `whole × 10^power` that reads back as `|x|`, if that is finite.
fn shortest(x: f64) -> Option<(u64, i64)> {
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
