//! Several operands that were meant as one number, or as a date.

use super::{Linter, is_power};
use crate::error::Span;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Link};

/// A comma with a digit on each side, between two items.
struct TightComma<'a> {
    before: &'a str,
    after: &'a str,
    span: Span,
}

impl TightComma<'_> {
    fn groups_thousands(&self) -> bool {
        self.before.len() <= 3 && self.after.len() == 3 && self.before != "0"
    }

    /// Nobody writes the item `000` or `05` unless the other items are padded too.
    fn has_padding_after(&self) -> bool {
        let is_padded = |digits: &str| digits.len() > 1 && digits.starts_with('0');
        is_padded(self.after) && !is_padded(self.before)
    }
}

impl<'a> Linter<'a> {
    /// `max(1,000, 50)` and `[0,25, 0,75]`. A list with no space after any comma is left alone.
    pub(super) fn commas(&mut self, items: &[Expr]) {
        let commas = || items.array_windows().map(|[left, right]| self.tight_comma(left, right));
        if commas().all(|comma| comma.is_none()) {
            return;
        }
        let has_spaces = items.array_windows().any(|[left, right]| {
            let gap = self.between(left, right);
            gap.contains(", ") && !gap.contains(['\n', '\r'])
        });
        let in_pairs = commas().zip(commas().skip(1)).all(|(a, b)| a.is_none() || b.is_none());
        let is_repeated = commas().flatten().nth(1).is_some();
        let all_thousands = commas().flatten().all(|comma| comma.groups_thousands());
        let is_suspect = |comma: &TightComma| {
            let is_decimal =
                in_pairs && (is_repeated || comma.before == "0" || comma.after.len() == 2);
            comma.has_padding_after() && (in_pairs || all_thousands)
                || has_spaces && (all_thousands || is_decimal)
        };
        let Some(comma) = commas().flatten().find(is_suspect) else { return };
        let (before, after) = (comma.before, comma.after);
        let meant = match comma.groups_thousands() {
            true => format!("the separator for thousands is `_`, as in `{before}_{after}`"),
            false => format!("the decimal point is `.`, as in `{before}.{after}`"),
        };
        let help = format!("{meant}; for two items, put a space after the comma");
        self.warn(comma.span, "this is read as two numbers", &help);
    }

    fn tight_comma(&self, left: &Expr, right: &Expr) -> Option<TightComma<'a>> {
        if self.between(left, right) != "," {
            return None;
        }
        let (left_text, right_text) = (self.source(left.span), self.source(right.span));
        let rest = left_text.trim_end_matches(|c: char| c.is_ascii_digit());
        let before = &left_text[rest.len()..];
        let after = &right_text[..right_text.bytes().take_while(u8::is_ascii_digit).count()];
        let is_whole = !rest.ends_with(|c: char| c.is_alphabetic() || "._'".contains(c));
        let span = Span::new(left.span.end() - before.len(), right.span.start() + after.len());
        (is_whole && !before.is_empty() && !after.is_empty()).then_some(TightComma {
            before,
            after,
            span,
        })
    }

    /// `1 / 2.5 × 10 ^ -7`, where only the 2.5 divides.
    pub(super) fn scientific_notation(&mut self, left: &Expr, link: &Link) {
        let ExprKind::Chain { first, links } = &link.operand.kind else { return };
        let sign = self.between(left, &link.operand).trim();
        if links[0].op != BinaryOp::Power
            || self.source(first.span) != "10"
            || !matches!(sign, "×" | "*")
        {
            return;
        }
        let whole = &self.text[..left.span.end()];
        let before = whole.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let mantissa = &whole[before.len()..];
        // With `*`, only a mantissa such as 6.02 tells it from any other product.
        let is_mantissa = match mantissa.find('.') {
            Some(point) => point == 1 && !mantissa.starts_with('0'),
            None => mantissa.len() == 1 && sign == "×",
        };
        let operator = before.trim_end_matches(['-', '−']).trim_end();
        let is_parted = operator.ends_with(['/', '÷', '^', '√', '∛']) || operator.ends_with("**");
        let is_raised = sign == "×" && is_power(&links[0].operand);
        if is_mantissa && (is_parted || is_raised) {
            self.warn(
                Span::new(before.len(), link.operand.span.end()),
                "this is not read as one number",
                "put it in parentheses, as in `1 / (2.5 × 10 ^ -7)`, or write `2.5e-7`; \
                 to keep this reading, write `(1 / 2.5) × 10 ^ -7`",
            );
        }
    }

    /// `0.(3)` and `6.674(15)e-11`.
    pub(super) fn digits_in_parentheses(&mut self, left: &Expr, link: &Link) {
        if self.between(left, &link.operand) != "(" {
            return;
        }
        let (ExprKind::Number(inner), span) = (&link.operand.kind, left.span.to(link.operand.span))
        else {
            return;
        };
        let number = self.source(left.span).trim_start_matches(['-', '−']);
        let Some((_, places)) = number.split_once('.') else { return };
        let is_measured = self.text[span.end()..].starts_with(")e")
            || places.len() >= 3 && number.trim_start_matches(['0', '.']).len() >= 4;
        if number.ends_with('.') {
            let help = "write a repeating decimal as a fraction, such as `1/3`; to multiply, write the `*`";
            self.warn(span, "this is a product, not a repeating decimal", help);
        } else if is_measured
            && inner.digits.len() <= 2
            && inner.exponent == 0
            && number.parse::<f64>().is_ok()
        {
            let help =
                "leave the uncertain digits out, as in `6.674e-11`; to multiply, write the `*`";
            self.warn(span, "this is a product, not a number with its uncertainty", help);
        }
    }

    /// `9.81 +- 0.02`. With no spaces, `1+-2` is how a program writes a sum.
    pub(super) fn plus_or_minus(&mut self, left: &Expr, link: &Link) {
        let Some(size) = self.source(link.operand.span).strip_prefix('-') else { return };
        let gap = self.between(left, &link.operand);
        let is_decimal = || size.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('.');
        if gap.ends_with('+') && (size.starts_with(' ') || is_decimal()) {
            let at = link.operand.span.start();
            let help = "a list gives both ends: `a + [-1, 1] * b`; to subtract, write `a - b`";
            self.warn(Span::new(at - 1, at + 1), "`+-` subtracts, and is no plus-or-minus", help);
        }
    }

    /// `0755`, which C reads in base 8.
    pub(super) fn leading_zero(&mut self, number: &Expr) {
        let Some(digits) = self.source(number.span).strip_prefix('0') else { return };
        let digits = digits.trim_start_matches('0');
        // After a comma it is a part of `1,050`.
        if digits.len() > 1
            && digits.bytes().all(|digit| matches!(digit, b'0'..=b'7'))
            && !self.text[..number.span.start()].ends_with(',')
        {
            let help = format!("write `0o{digits}` for base 8, or `{digits}` for this number");
            self.warn(number.span, "a leading 0 does not make a number octal", &help);
        }
    }

    /// `2026-03-15` and `15/3/2026`.
    pub(super) fn dates(&mut self, first: &Expr, links: &[Link]) {
        let starts = std::iter::once(first).chain(links.iter().map(|link| &link.operand));
        for (start, [_, end]) in starts.zip(links.array_windows()) {
            let span = start.span.to(end.operand.span);
            if is_date(self.source(span)) {
                self.warn(
                    span,
                    "this looks like a date, but is worked out as arithmetic",
                    "there are no dates: count in days, or put it in quotes as text; \
                     for arithmetic, put spaces around the operators",
                );
            }
        }
    }
}

fn is_date(text: &str) -> bool {
    const LONGEST: usize = "2026-03-15".len();
    if text.len() > LONGEST {
        return false;
    }
    ['-', '/'].into_iter().any(|separator| {
        let mut parts = text.split(separator).map(|part| part.parse::<u32>().ok());
        let is_day = |day, month| (1..=31).contains(&day) && (1..=12).contains(&month);
        match [(); 3].map(|()| parts.next().flatten()) {
            // `2000-10-5` may well be a subtraction.
            [Some(1900..2200), Some(month), Some(day)] => {
                is_day(day, month) && text.len() == LONGEST
            }
            [Some(a), Some(b), Some(1900..2200)] => is_day(a, b) || is_day(b, a),
            _ => false,
        }
    })
}
