//! The error for an unknown name, with what was probably meant.

use std::collections::BTreeSet;

use super::{Resolver, habits};
use crate::builtins;
use crate::error::{Error, ErrorKind, Span};
use crate::spelling::{did_you_mean, has_same_letters, near, starts_alike};
use crate::syntax::names::{is_of_function, spelling};
use crate::units::{self, Named};

/// Longer names are no slips of the hand, and would make the search slow.
const LONGEST_GUESSED: usize = 40;

impl Resolver<'_> {
    #[cold]
    pub(super) fn unknown(&self, full_name: &str, span: Span) -> Error {
        let name = spelling(full_name);
        let sees_builtins = !self.options.hide_builtins;
        let what = if is_of_function(full_name) { "function" } else { "variable" };
        let error = Error::new(ErrorKind::UnknownName, format!("unknown {what} `{name}`"))
            .with_label(span, "nothing of this name is defined here");
        let builtins = builtins::builtins().map(|builtin| builtin.name());
        let builtins = builtins.filter(|name| self.options.builtin(name).is_some());
        let own = self.scopes.names_in_sight().chain(self.environment.names());
        let own = own
            .filter(|own| is_of_function(own) == is_of_function(full_name))
            .map(spelling)
            .collect();
        let known = Known { own, builtins: builtins.collect() };
        let habit =
            habits::advice(name).filter(|_| sees_builtins && known.own_like(name).is_none());
        let help = if self.scopes.has_ended(full_name) {
            Some(format!(
                "`{name}` ended with the block, loop or function that made it; to keep it, assign it before that"
            ))
        } else if name.len() > LONGEST_GUESSED {
            None
        } else {
            let guess = || self.with_unit_advice(known.guess(name, sees_builtins), name, span);
            let around = (&self.source.text[..span.start()], &self.source.text[span.end()..]);
            let by_shape = || {
                habits::advice_by_shape(name, around)
                    .filter(|_| sees_builtins && known.as_product(name).is_none())
            };
            habit.or_else(by_shape).map(str::to_owned).or_else(guess)
        };
        error.with_help(
            help.unwrap_or_else(|| "a name must be defined above the line that uses it".to_owned()),
        )
    }

    /// Adds what units have to say to the `guess` at an unknown name.
    fn with_unit_advice(&self, guess: Option<String>, name: &str, span: Span) -> Option<String> {
        let advice = self.options.units.then(|| self.unit_advice(name, span)).flatten();
        match (advice, guess) {
            (Some(advice), Some(guess)) => Some(format!("{advice} Or {guess}")),
            (advice, guess) => advice.or(guess),
        }
    }

    fn unit_advice(&self, name: &str, span: Span) -> Option<String> {
        if Named::find(name).is_some() {
            return Some(format!(
                "set `{name}` above the line that uses it, or, for the unit, put a number before it: `1 {name}`."
            ));
        }
        let before = &self.source.text[..span.start()];
        let follows_operand = before.ends_with('*') && !before.ends_with(" *")
            || before.trim_end().ends_with(|c: char| c.is_alphanumeric() || ")]/".contains(c));
        follows_operand.then(|| did_you_mean("the unit ", &units::nearest(name, false)))?
    }
}

struct Known<'a> {
    own: BTreeSet<&'a str>,
    builtins: BTreeSet<&'a str>,
}

impl<'a> Known<'a> {
    fn guess(&self, name: &str, multiplies_implicitly: bool) -> Option<String> {
        let nearest = self.nearest(name).map(|near| format!("`{near}`"));
        let reading = multiplies_implicitly
            .then(|| self.as_product(name).or_else(|| self.as_call(name)))
            .flatten();
        Some(match (reading, nearest) {
            (Some(reading), Some(near)) => format!("did you mean {reading}, or {near}?"),
            (Some(only), None) | (None, Some(only)) => format!("did you mean {only}?"),
            (None, None) => return None,
        })
    }

    fn nearest(&self, name: &str) -> Option<&'a str> {
        let lower = name.to_lowercase();
        let inverse = ["arc", "ar"].iter().find_map(|prefix| {
            self.builtins.get(format!("a{}", lower.strip_prefix(prefix)?).as_str())
        });
        // The script's own names are few, and so any near one is likely.
        let own =
            || near(name, &self.own, |_, distance| distance <= name.chars().count() / 3).min();
        let builtin =
            || near(name, &self.builtins, |known, distance| is_slip(name, known, distance)).min();
        self.own_like(name).or(inverse.copied()).or_else(|| Some(*own().or_else(builtin)?.1))
    }

    /// The script's own name that differs from `name` only in letter case.
    fn own_like(&self, name: &str) -> Option<&'a str> {
        self.own.iter().copied().find(|own| own.eq_ignore_ascii_case(name))
    }

    fn is_value(&self, name: &str) -> bool {
        self.own.contains(name) || self.builtin_is_constant(name) == Some(true)
    }

    fn builtin_is_constant(&self, name: &str) -> Option<bool> {
        builtins::find_listed(name).map(|id| builtins::get(id).is_constant())
    }

    /// `ac` as `a c`, and `x2` as `x * 2`.
    fn as_product(&self, name: &str) -> Option<String> {
        let letters = name.trim_end_matches(|character: char| character.is_ascii_digit());
        let factors = self.factors(letters)?;
        Some(match &name[letters.len()..] {
            "" => format!("the product `{factors}`"),
            digits => format!("`{factors} * {digits}` or `{factors}^{digits}`"),
        })
    }

    /// `sinx` as `sin(x)`.
    fn as_call(&self, name: &str) -> Option<String> {
        name.char_indices().rev().map(|(at, _)| name.split_at(at)).find_map(
            |(function, argument)| {
                let is_argument =
                    self.is_value(argument) || argument.bytes().all(|byte| byte.is_ascii_digit());
                (self.builtin_is_constant(function) == Some(false) && is_argument)
                    .then(|| format!("`{function}({argument})`"))
            },
        )
    }

    /// `text` cut into known values, with spaces between them.
    fn factors(&self, text: &str) -> Option<String> {
        let mut cut_up_to: Vec<(usize, String)> = vec![(0, String::new())];
        for end in (1..=text.len()).filter(|end| text.is_char_boundary(*end)) {
            let found = cut_up_to.iter().find(|(start, _)| self.is_value(&text[*start..end]));
            let longer =
                found.map(|(start, before)| (end, format!("{before} {}", &text[*start..end])));
            cut_up_to.extend(longer);
        }
        cut_up_to
            .pop()
            .filter(|(end, _)| *end == text.len() && *end > 0)
            .map(|(_, cut)| cut.trim_start().to_owned())
    }
}

/// Whether `typed` is likely a slip for `builtin`. Most short words are one letter away from some
/// builtin, as `dot` is from `cot`, so those count only with letters swapped, doubled or dropped.
fn is_slip(typed: &str, builtin: &str, distance: usize) -> bool {
    let starts_alike = starts_alike(typed, builtin);
    match (distance, typed.chars().count()) {
        (0, _) => true,
        (1, 3..) if has_same_letters(typed, builtin) => true,
        (1, 4) => starts_alike && builtin.len() > 4,
        (1, 5..) | (2, 8..) => starts_alike,
        _ => false,
    }
}
