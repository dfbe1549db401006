//! A unit as text: how it prints, which is also how a host names it and how it is stored.

use std::fmt;

use super::unit::{MOST_POWERS, Term};
use super::{Named, Unit, errors};
use crate::error::Result;

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((name, _)) = self.label() {
            return f.write_str(name);
        }
        let (above, below): (Vec<Term>, _) = self.terms().iter().partition(|term| term.power > 0);
        match (above.len(), below.len()) {
            (0, _) | (_, 0) => f.write_str(&product(self.terms(), 1)),
            (_, 1) => write!(f, "{}/{}", product(&above, 1), product(&below, -1)),
            _ => write!(f, "{}/({})", product(&above, 1), product(&below, -1)),
        }
    }
}

fn product(terms: &[Term], sign: i32) -> String {
    let names: Vec<_> = terms.iter().map(|term| term.named.to_string()).collect();
    // Between spaces a script would read `in` as a conversion, and `° C` as `°C`.
    let joint = if names.iter().any(|name| name == "in" || name == "°") { "*" } else { " " };
    let factors = names.into_iter().zip(terms).map(|(name, term)| match term.power * sign {
        1 => name,
        power => format!("{name}^{power}"),
    });
    factors.collect::<Vec<_>>().join(joint)
}

impl Unit {
    /// Reads what `Display` writes: names with whole powers, joined by spaces, `*` and `/`, with
    /// parentheses around a divisor.
    pub fn parse(text: &str) -> Result<Unit> {
        let malformed = || errors::malformed(text);
        let (mut unit, mut rest) = (Unit::default(), text.trim());
        let (mut divides, mut in_divisor, mut count) = (false, false, 0);
        loop {
            let end = rest.find([' ', '*', '/', '(', ')']).unwrap_or(rest.len());
            let (name, power) = rest[..end].split_once('^').unwrap_or((&rest[..end], "1"));
            count += 1;
            if name.is_empty() || count > MOST_POWERS {
                return Err(malformed());
            }
            let named = Named::find(name).ok_or_else(|| errors::unknown(name))?;
            let power = i64::from(power.parse::<i32>().map_err(|_| malformed())?);
            unit = unit.times(&named.into(), if divides != in_divisor { -power } else { power })?;
            rest = &rest[end..];
            if in_divisor && skip(&mut rest, ')') {
                in_divisor = false;
            }
            if rest.is_empty() {
                let is_whole = !in_divisor && !unit.terms().is_empty();
                return if is_whole { Ok(unit) } else { Err(malformed()) };
            }
            divides = !skip(&mut rest, '*') && skip(&mut rest, '/');
            if divides && !in_divisor && skip(&mut rest, '(') {
                (divides, in_divisor) = (false, true);
            }
            rest = rest.trim_start();
        }
    }
}

/// Takes `sign` from the start of `rest`, if it is there.
fn skip(rest: &mut &str, sign: char) -> bool {
    rest.trim_start().strip_prefix(sign).map(|after| *rest = after).is_some()
}
