//! What the declaration of a unit holds.

use std::fmt;
use std::sync::OnceLock;

use super::Unit;
use super::dimension::{Base, Dimension};
use super::scale::Scale;

/// The description of a unit of measure or a physical constant. [`units`](crate::units()) lists them.
pub struct UnitDefinition {
    /// With spaces between them. A plural that takes more than an `s` follows a `:`.
    names: &'static str,
    symbols: &'static str,
    /// A number and a unit, or empty for a base unit.
    value: &'static str,
    pub(super) prefixes: Prefixes,
    pub(super) role: Role,
    /// Whether a product of such units may be shown as one, such as `N`.
    pub(super) is_si: bool,
    size: OnceLock<(Scale, Dimension)>,
}

/// Which prefixes a unit takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prefixes {
    None,
    /// The SI's. Its symbol takes those that are powers of a thousand.
    Thousands,
    /// The SI's. Its symbol takes `c`, `d`, `da` and `h` too.
    Tens,
    /// From kilo upwards.
    Large,
    /// From kilo upwards, and the binary ones.
    Data,
}

/// What sets a unit apart, beyond its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Ordinary,
    Base(Base),
    /// Short for the unit in its value, which a product takes apart if something then cancels.
    Compound,
    /// Alone it is a point on a scale, which starts at `zero` degrees below 0.
    Reading {
        zero: &'static str,
        difference: &'static str,
    },
    /// A difference of two readings.
    Difference,
    /// It counts whole turns. With a compound value it is taken apart too.
    Turns,
    /// It counts cycles, with no word of an angle.
    Cycles,
    /// No unit, but a name for its value.
    Constant,
}

impl UnitDefinition {
    /// Its usual long name, in the singular.
    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    /// Its long names, in the singular. A unit's have plurals too.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ').map(|name| name.split_once(':').map_or(name, |(one, _)| one))
    }

    /// Its symbols, in which letter case matters.
    pub fn symbols(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.symbols_after_prefixes().filter(|symbol| super::Named::find(symbol).is_some())
    }

    /// Its size in other units, such as `12 in`. A base unit has none.
    pub fn definition(&self) -> Option<&'static str> {
        Some(self.value).filter(|value| !value.is_empty())
    }

    /// Whether it takes prefixes, as in `km` and `kilometre`.
    pub fn takes_prefixes(&self) -> bool {
        self.prefixes != Prefixes::None
    }

    /// Whether it is a constant such as `gravity`, which stands by itself like a variable.
    pub fn is_constant(&self) -> bool {
        self.role == Role::Constant
    }

    pub(super) const fn new(
        names: &'static str,
        symbols: &'static str,
        value: &'static str,
    ) -> UnitDefinition {
        UnitDefinition {
            names,
            symbols,
            value,
            prefixes: Prefixes::None,
            role: Role::Ordinary,
            is_si: false,
            size: OnceLock::new(),
        }
    }

    pub(super) const fn prefixes(mut self, prefixes: Prefixes) -> UnitDefinition {
        self.prefixes = prefixes;
        self
    }

    pub(super) const fn role(mut self, role: Role) -> UnitDefinition {
        self.role = role;
        self
    }

    pub(super) const fn si(mut self) -> UnitDefinition {
        self.is_si = true;
        self.prefixes(Prefixes::Thousands)
    }

    /// Its symbols, with any that is left out when it stands alone, such as the `b` of `Mb`.
    pub(super) fn symbols_after_prefixes(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.symbols.split_whitespace()
    }

    pub(super) fn plurals(&self) -> impl Iterator<Item = String> + use<> {
        self.names.split(' ').map(|name| match name.split_once(':') {
            Some((_, many)) => many.to_owned(),
            None => format!("{name}s"),
        })
    }

    /// The number and the unit of its value.
    pub(super) fn parts(&self) -> Option<(Scale, Unit)> {
        let (number, unit) = self.value.split_once(' ')?;
        Some((Scale::parse(number)?, Unit::parse(unit).ok()?))
    }

    /// Its size in base units, and what it measures.
    pub(super) fn size(&self) -> &(Scale, Dimension) {
        self.size.get_or_init(|| match (self.role, self.parts()) {
            (Role::Base(base), _) => (Scale::whole(1), Dimension::of(base)),
            (_, Some((number, unit))) => (number.times(&unit.scale(), 1), unit.dimension()),
            (_, None) => unreachable!("a test reads every value in the table"),
        })
    }
}

impl fmt::Debug for UnitDefinition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("UnitDefinition").field(&self.name()).finish()
    }
}
