//! A unit: a product of powers of the table's units, and its text.

use std::fmt;
use std::sync::Arc;

use super::definition::Role;
use super::dimension::{Base, Dimension};
use super::scale::Scale;
use super::{Named, unknown};
use crate::error::{Error, ErrorKind, Limit, Result};
use crate::number::{Num, SharedNum};

/// The most that a unit's powers add up to, signs aside. It keeps every scale quick to work out.
pub(super) const MOST_POWERS: u64 = 100;

/// One factor of a unit.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub named: Named,
    pub power: i32,
}

/// What a quantity is counted in. The default is the unit of a plain number.
#[derive(Clone, Default)]
pub(crate) struct Unit(Arc<Parts>);

#[derive(Default)]
struct Parts {
    /// No unit stands here twice, and no power is 0.
    terms: Vec<Term>,
    dimension: Dimension,
    /// For a unit of a script's own, such as `lap`: its name, and its size in `terms`.
    label: Option<(Box<str>, SharedNum)>,
}

impl From<Named> for Unit {
    fn from(named: Named) -> Unit {
        let terms = vec![Term { named, power: 1 }];
        Unit(Arc::new(Parts { terms, dimension: named.dimension(), label: None }))
    }
}

impl Unit {
    pub(super) fn of_terms(terms: impl IntoIterator<Item = Term>) -> Result<Unit> {
        let terms = gather(terms, Named::is);
        if weight(&terms) > MOST_POWERS {
            return Err(vast_power());
        }
        Ok(Unit(Arc::new(Parts { dimension: dimension_of(&terms), terms, label: None })))
    }

    /// This unit times `other` to the `power`, as written: `km` and `m` are not merged.
    pub fn times(&self, other: &Unit, power: i64) -> Result<Unit> {
        if power.unsigned_abs() > MOST_POWERS {
            return Err(vast_power());
        }
        Unit::of_terms(self.terms().iter().copied().chain(raised(other.terms(), power as i32)))
    }

    /// A unit called `name`, which is `size` of this one.
    pub fn labelled(&self, name: &str, size: Num) -> Unit {
        self.with_label(Some((name.into(), size.shared())))
    }

    /// The name of a script's own unit, and its size in the [`unlabelled`](Unit::unlabelled) one.
    pub fn label(&self) -> Option<(&str, Num)> {
        self.0.label.as_ref().map(|(name, size)| (&**name, size.to_num()))
    }

    pub fn unlabelled(&self) -> Unit {
        self.with_label(None)
    }

    fn with_label(&self, label: Option<(Box<str>, SharedNum)>) -> Unit {
        Unit(Arc::new(Parts { terms: self.terms().to_vec(), dimension: self.dimension(), label }))
    }

    pub(super) fn terms(&self) -> &[Term] {
        &self.0.terms
    }

    pub(super) fn dimension(&self) -> Dimension {
        self.0.dimension
    }

    pub(super) fn scale(&self) -> Scale {
        scale_of(self.terms())
    }

    /// Whether it is the unit of a plain number.
    pub fn is_none(&self) -> bool {
        self.terms().is_empty() && self.0.label.is_none()
    }

    /// Whether it is surely the same unit as `other`, so that no conversion is needed.
    pub fn is(&self, other: &Unit) -> bool {
        let same = |(a, b): (&Term, &Term)| a.power == b.power && a.named.is(b.named);
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.label.is_none()
                && other.0.label.is_none()
                && self.terms().len() == other.terms().len()
                && self.terms().iter().zip(other.terms()).all(same)
    }

    /// Whether it measures what `other` does.
    pub fn matches(&self, other: &Unit) -> bool {
        self.dimension().matches(other.dimension())
    }

    /// An order in which the units that [match](Unit::matches) tie.
    pub fn compare_dimensions(&self, other: &Unit) -> std::cmp::Ordering {
        let powers = |unit: &Unit| unit.dimension().without(Base::Angle).0;
        powers(self).cmp(&powers(other))
    }

    pub(super) fn is_reciprocal_of(&self, other: &Unit) -> bool {
        !self.is_plain() && self.dimension().times(other.dimension(), 1) == Dimension::default()
    }

    /// Whether it is written as one thing per another, like `km/h` and `mpg`.
    pub(super) fn is_rate(&self) -> bool {
        if let Some(named) = self.alone().filter(|named| named.definition.role == Role::Compound) {
            return named.definition.parts().is_some_and(|(_, parts)| parts.is_rate());
        }
        let has_sign = |sign| self.terms().iter().any(|term| term.power.signum() == sign);
        has_sign(1) && has_sign(-1)
    }

    /// Whether it measures plain numbers or angles, as `mm/m` and `deg` do.
    pub fn is_plain(&self) -> bool {
        self.dimension().is_plain()
    }

    /// Whether it measures time, or a rate of nothing but angle, or has an angle in it.
    pub(super) fn goes_with_angles(&self) -> bool {
        !self.is_plain() && (self.dimension().is_of_time() || self.dimension().angle() != 0)
    }

    /// The one unit of the table that it consists of.
    pub(super) fn alone(&self) -> Option<Named> {
        match (self.terms(), &self.0.label) {
            ([Term { named, power: 1 }], None) => Some(*named),
            _ => None,
        }
    }

    pub(super) fn role(&self) -> Role {
        self.alone().map_or(Role::Ordinary, |named| named.definition.role)
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.terms().iter().any(|term| term.named.definition.role == role)
    }

    /// Whether it is `°C` or `°F` alone.
    pub fn is_reading(&self) -> bool {
        matches!(self.role(), Role::Reading { .. })
    }

    /// The unit of a difference of two quantities in this one.
    pub fn of_differences(&self) -> Unit {
        let reading = self.alone().filter(|_| self.is_reading());
        reading.map_or_else(|| self.clone(), |named| named.of_differences().into())
    }

    /// What it measures, as that reads in a sentence.
    pub fn describe(&self) -> String {
        match self.role() {
            Role::Difference => "a temperature difference".to_owned(),
            _ => self.dimension().describe(),
        }
    }

    /// The memory that it holds, which other quantities may share.
    pub fn heap_bytes(&self) -> usize {
        let label = self.label().map_or(0, |(name, size)| name.len() + size.heap_bytes());
        size_of::<Parts>() + self.0.terms.capacity() * size_of::<Term>() + label
    }
}

/// Adds the power of each term to that of the first one `alike`, and drops those that cancel.
pub(super) fn gather(
    terms: impl IntoIterator<Item = Term>,
    alike: impl Fn(Named, Named) -> bool,
) -> Vec<Term> {
    let mut gathered: Vec<Term> = Vec::new();
    for term in terms {
        match gathered.iter_mut().find(|earlier| alike(earlier.named, term.named)) {
            Some(earlier) => earlier.power += term.power,
            None => gathered.push(term),
        }
    }
    gathered.retain(|term| term.power != 0);
    gathered
}

pub(super) fn raised(terms: &[Term], power: i32) -> impl Iterator<Item = Term> {
    terms.iter().map(move |term| Term { power: term.power * power, ..*term })
}

pub(super) fn weight(terms: &[Term]) -> u64 {
    terms.iter().map(|term| u64::from(term.power.unsigned_abs())).sum()
}

pub(super) fn dimension_of(terms: &[Term]) -> Dimension {
    terms.iter().fold(Dimension::default(), |all, it| all.times(it.named.dimension(), it.power))
}

pub(super) fn scale_of(terms: &[Term]) -> Scale {
    terms.iter().fold(Scale::whole(1), |all, term| all.times(&term.named.scale(), term.power))
}

#[cold]
pub(super) fn vast_power() -> Error {
    let message = format!("over the limit of {MOST_POWERS} on the powers in a unit");
    Error::new(ErrorKind::Limit(Limit::IntegerBits), message)
        .with_help("divide by the unit first, as in `(x / 1 m)^n`")
}

/// This is also how a host names a unit, and how one is stored.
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
        let malformed = || {
            Error::new(ErrorKind::Syntax, format!("`{text}` is not a unit"))
                .with_help("a unit is written like `km`, `m/s^2` or `J/(kg K)`")
        };
        let (mut unit, mut rest) = (Unit::default(), text.trim());
        let (mut divides, mut in_divisor, mut count) = (false, false, 0);
        loop {
            let end = rest.find([' ', '*', '/', '(', ')']).unwrap_or(rest.len());
            let (name, power) = rest[..end].split_once('^').unwrap_or((&rest[..end], "1"));
            count += 1;
            if name.is_empty() || count > MOST_POWERS {
                return Err(malformed());
            }
            let named = Named::find(name).ok_or_else(|| unknown(name))?;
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
