//! The order of texts, and the warnings for texts that have another order of their own.

use std::cmp::Ordering;

use crate::error::{Result, Warning, WarningKind};
use crate::limits::Budget;

/// A longer text is taken for neither a number nor a date.
const LONGEST_NOTICED: usize = 48;

/// The work of looking for a number or a date in two texts, and of a warning.
const NOTICING_WORK: u64 = 250;

const MONTHS: &str =
    "january february march april may june july august september october november december";

/// By code points, as `sort` has it.
pub(super) fn order(left: &str, right: &str, budget: &Budget) -> Result<Ordering> {
    budget.charge(left.len().min(right.len()) as u64 / 8)?;
    let may_mislead = |text: &str| {
        text.len() <= LONGEST_NOTICED && text.bytes().any(|byte| byte.is_ascii_digit())
    };
    // `c <= "9"` is how a script asks for a digit.
    if may_mislead(left) && may_mislead(right) && left.len() + right.len() > 2 {
        budget.charge(NOTICING_WORK)?;
        if is_misordered_date(left) || is_misordered_date(right) {
            warn("dates", "write dates as \"2026-03-20\", which is in order", budget);
        } else if is_number(left) && is_number(right) {
            warn("numbers", "write `number(a) < number(b)`", budget);
        }
    }
    Ok(left.cmp(right))
}

fn warn(what: &str, meant: &str, budget: &Budget) {
    budget.warn(|| {
        let message = format!("these texts are compared character by character, not as {what}");
        Warning::new(WarningKind::Argument, message)
            .with_help(format!("{meant}; `\"#\" + a < \"#\" + b` keeps this meaning"))
    });
}

fn is_number(text: &str) -> bool {
    text.trim().replace([',', '_'], "").parse::<f64>().is_ok()
}

/// Whether it starts with a date other than a year, a month and a day of fixed widths.
fn is_misordered_date(text: &str) -> bool {
    let mut fields = text.split(['/', '-', '.', ',', ' ', 'T']).filter(|field| !field.is_empty());
    let [a, b, c] = [(); 3].map(|()| fields.next().unwrap_or_default());
    let is_digits = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
    let is_year = |field: &str| field.len() == 4 && is_digits(field);
    let is_day = |field: &str| {
        field.len() <= 2 && is_digits(field) && matches!(field.parse(), Ok(1..=31_u8))
    };
    let is_name = |field: &str| {
        let starts =
            |month: &str| month.get(..field.len()).is_some_and(|it| it.eq_ignore_ascii_case(field));
        field.len() >= 3 && !is_digits(field) && MONTHS.split(' ').any(starts)
    };
    let is_part = |field: &str| is_day(field) || is_name(field);
    if is_year(a) {
        is_part(b) && is_day(c) && (b.len() != 2 || c.len() != 2)
    } else if c.is_empty() {
        is_year(b) && (is_name(a) || is_day(a) && text.contains('/'))
    } else {
        // `1.2.10` is likelier a version.
        let is_short_year =
            c.len() == 2 && is_digits(c) && (a.len() + b.len() > 3 || !text.contains('.'));
        is_part(a) && is_part(b) && (is_year(c) || is_short_year)
    }
}
