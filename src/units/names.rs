//! Finding a unit by its spelling, with any prefix.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use super::definition::{Prefixes, Role, UnitDefinition};
use super::dimension::{Base, Dimension};
use super::scale::Scale;
use super::table::units;
use super::{Doubt, Quantity};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Context, Num};
use crate::spelling::{self, did_you_mean, has_same_letters};

/// A prefix: its symbol, its name, and the base and the exponent of its factor.
type Prefix = (&'static str, &'static str, i64, i32);

#[rustfmt::skip]
static PREFIXES: &[Prefix] = &[
    ("", "", 10, 0),
    ("k", "kilo", 10, 3), ("M", "mega", 10, 6), ("G", "giga", 10, 9), ("T", "tera", 10, 12),
    ("P", "peta", 10, 15), ("E", "exa", 10, 18), ("Z", "zetta", 10, 21), ("Y", "yotta", 10, 24),
    ("R", "ronna", 10, 27), ("Q", "quetta", 10, 30),
    ("m", "milli", 10, -3), ("µ", "micro", 10, -6), ("u", "micro", 10, -6), ("n", "nano", 10, -9),
    ("p", "pico", 10, -12), ("f", "femto", 10, -15), ("a", "atto", 10, -18),
    ("z", "zepto", 10, -21), ("y", "yocto", 10, -24), ("r", "ronto", 10, -27),
    ("q", "quecto", 10, -30),
    ("c", "centi", 10, -2), ("d", "deci", 10, -1), ("da", "deca", 10, 1), ("h", "hecto", 10, 2),
    ("Ki", "kibi", 2, 10), ("Mi", "mebi", 2, 20), ("Gi", "gibi", 2, 30), ("Ti", "tebi", 2, 40),
    ("Pi", "pebi", 2, 50), ("Ei", "exbi", 2, 60), ("Zi", "zebi", 2, 70), ("Yi", "yobi", 2, 80),
];

/// Symbols that are more likely a variable or a slip than a unit. Their long names serve.
const LEFT_OUT: [&str; 5] = ["b", "kt", "PV", "pV", "Pt"];

/// Everyday words that are no units because people mean either of two by them.
const AMBIGUOUS: [(&str, [&str; 2]); 3] =
    [("ton", ["tonne", "short_ton"]), ("tons", ["tonnes", "short_tons"]), ("KB", ["kB", "KiB"])];

/// No unit's name is longer, in bytes.
const LONGEST_NAME: usize = 40;

/// One spelling of a unit without its prefix.
struct Stem {
    definition: &'static UnitDefinition,
    is_symbol: bool,
    is_name: bool,
}

static STEMS: LazyLock<HashMap<String, Stem>> = LazyLock::new(|| {
    let mut stems = HashMap::new();
    for definition in units().filter(|unit| !unit.is_constant()) {
        for name in definition.names().map(str::to_owned).chain(definition.plurals()) {
            stems.insert(name, Stem { definition, is_symbol: false, is_name: true });
        }
        for symbol in definition.symbols_after_prefixes() {
            let stem = Stem { definition, is_symbol: true, is_name: false };
            stems.entry(symbol.to_owned()).or_insert(stem).is_symbol = true;
        }
    }
    stems
});

/// A unit of the table with its prefix, and how the two were spelled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Named {
    pub(super) definition: &'static UnitDefinition,
    prefix: &'static Prefix,
    spelling: [&'static str; 2],
    pub(super) doubt: Option<Doubt>,
}

impl Named {
    pub fn find(name: &str) -> Option<Named> {
        if name.len() > LONGEST_NAME || LEFT_OUT.contains(&name) {
            return None;
        }
        // Unicode has each of these twice, and keyboards differ in which they give.
        let name = match name.is_ascii() {
            true => Cow::Borrowed(name),
            false => name
                .replace('\u{3bc}', "µ")
                .replace('\u{2126}', "Ω")
                .replace('\u{212b}', "Å")
                .into(),
        };
        PREFIXES.iter().find_map(|prefix| {
            Named::split(&name, prefix, true).or_else(|| Named::split(&name, prefix, false))
        })
    }

    /// `name` as the `prefix` and a unit, both written as symbols or both as long names.
    fn split(name: &str, prefix: &'static Prefix, as_symbol: bool) -> Option<Named> {
        let &(symbol, long, base, exponent) = prefix;
        let start = if as_symbol { symbol } else { long };
        let (spelling, stem) = STEMS.get_key_value(name.strip_prefix(start)?)?;
        let is_in_thousands = exponent % 3 == 0;
        let is_taken = match stem.definition.prefixes {
            _ if exponent == 0 => true,
            Prefixes::None => false,
            Prefixes::Data if base == 2 => true,
            _ if base == 2 => false,
            Prefixes::Large | Prefixes::Data => exponent > 0 && is_in_thousands,
            Prefixes::Thousands => is_in_thousands || !as_symbol,
            Prefixes::Tens => true,
        };
        // Two letters such as `ys` and `RT` are far more often a variable.
        let is_slip =
            as_symbol && spelling.len() == 1 && base == 10 && !(-15..=24).contains(&exponent);
        let is_alike = if as_symbol { stem.is_symbol } else { stem.is_name };
        (is_taken && is_alike && !is_slip).then_some(Named {
            definition: stem.definition,
            prefix,
            spelling: [start, spelling],
            doubt: None,
        })
    }

    /// Every unit that this one's stem makes with a decimal prefix, written as a symbol.
    pub(super) fn with_each_prefix(self) -> impl Iterator<Item = Named> {
        let in_thousands = PREFIXES.iter().filter(|prefix| prefix.2 == 10 && prefix.3 % 3 == 0);
        in_thousands.filter_map(move |prefix| self.with_prefix(prefix))
    }

    /// This unit with the prefix of `other`, if it takes that.
    pub(super) fn prefixed_like(self, other: Named) -> Named {
        if other.prefix.3 == 0 { self } else { self.with_prefix(other.prefix).unwrap_or(self) }
    }

    fn with_prefix(self, prefix: &'static Prefix) -> Option<Named> {
        Named::split(&[prefix.0, self.spelling[1]].concat(), prefix, true)
    }

    pub fn doubted(self, doubt: Option<Doubt>) -> Named {
        Named { doubt, ..self }
    }

    /// The unit of a difference of two quantities in this one.
    pub fn of_differences(self) -> Named {
        match self.definition.role {
            Role::Reading { difference, .. } => Named::find(difference).unwrap_or(self),
            _ => self,
        }
    }

    /// Whether both are one unit, however they are spelled.
    pub(super) fn is(self, other: Named) -> bool {
        std::ptr::eq(self.definition, other.definition) && self.prefix.1 == other.prefix.1
    }

    pub(super) fn is_enlarged(self) -> bool {
        self.prefix.3 > 0
    }

    pub(super) fn scale(self) -> Scale {
        self.definition.size().0.clone().times(&Scale::whole(self.prefix.2), self.prefix.3)
    }

    pub(super) fn dimension(self) -> Dimension {
        self.definition.size().1
    }

    /// Whether it measures what `other` does, in smaller steps.
    pub fn is_smaller_than(self, other: Named) -> bool {
        self.dimension() == other.dimension()
            && self.scale().times(&other.scale(), -1).is_below_one()
    }

    pub fn is_temperature(self) -> bool {
        self.dimension() == Dimension::of(Base::Temperature)
    }

    pub fn has_angle(self) -> bool {
        self.dimension().angle() != 0
    }

    pub fn is_length(self) -> bool {
        self.dimension() == Dimension::of(Base::Length)
    }

    /// Whether it measures what `other` does.
    pub fn is_like(self, other: Named) -> bool {
        self.dimension() == other.dimension()
    }

    /// A long name for it, other than the spelling that it has.
    pub fn long_name(self) -> String {
        let name = [self.prefix.1, self.definition.name()].concat();
        match self.definition.plurals().next() {
            Some(plural) if name == self.to_string() => [self.prefix.1, &plural].concat(),
            _ => name,
        }
    }

    pub fn is_one_letter(self) -> bool {
        self.spelling[0].is_empty() && self.spelling[1].len() == 1
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spelling.iter().try_for_each(|part| f.write_str(part))
    }
}

impl UnitDefinition {
    /// The unit or the constant that `name` spells, with any prefix: the metre for `km`.
    pub fn find(name: &str) -> Option<&'static UnitDefinition> {
        Named::find(name).map(|named| named.definition).or_else(|| find_constant(name))
    }
}

fn find_constant(name: &str) -> Option<&'static UnitDefinition> {
    units().find(|unit| unit.is_constant() && unit.name() == name)
}

/// The value of the physical constant of this name.
pub(crate) fn constant(name: &str, cx: &Context) -> Option<Result<Quantity>> {
    let (number, unit) = find_constant(name)?.parts()?;
    Some(number.apply(&Num::Int(1), cx).map(|number| Quantity { number, unit }))
}

/// Every unit in each of its spellings.
pub(super) fn every_unit() -> impl Iterator<Item = Named> {
    let starts = PREFIXES.iter().flat_map(|prefix| [(prefix, true), (prefix, false)]);
    starts.flat_map(|(prefix, as_symbol)| {
        let start = if as_symbol { prefix.0 } else { prefix.1 };
        let fits = move |stem: &Stem| start.is_empty() || stem.definition.takes_prefixes();
        let names = STEMS
            .iter()
            .filter(move |(_, stem)| fits(stem))
            .map(move |(stem, _)| [start, stem].concat());
        let names = names.filter(|name| !LEFT_OUT.contains(&name.as_str()));
        names.filter_map(move |name| Named::split(&name, prefix, as_symbol))
    })
}

/// What was probably meant by `name`, which is no unit: one spelling, or two that are as likely.
/// Unless it `must_be_unit`, it may as well be a variable, and has to come closer.
pub(crate) fn nearest(name: &str, must_be_unit: bool) -> Vec<String> {
    let stem = name.trim_end_matches(['2', '3']);
    if name.len() == stem.len() + 1 && Named::find(stem).is_some() {
        return vec![format!("{stem}^{}", &name[stem.len()..])];
    }
    if let Some((_, meanings)) = AMBIGUOUS.iter().find(|(word, _)| *word == name) {
        return meanings.map(str::to_owned).into();
    }
    let length = name.chars().count();
    let is_near = |known: &str, distance: usize| match length {
        _ if known.len().abs_diff(name.len()) > 2 => false,
        0..=1 => false,
        2 => distance == 0,
        // A symbol is one letter away from many others. Forgive a stray `s`, or the right letters.
        3 if !must_be_unit => {
            distance <= 1
                && (name.strip_suffix('s') == Some(known) || has_same_letters(name, known))
        }
        _ => distance <= (length / 4).max(1),
    };
    let ranked = |(distance, named): (usize, Named)| {
        let (known, exponent) = (named.to_string(), named.prefix.3.abs());
        let tie_break =
            (!has_same_letters(name, &known), spelling::distance(name, &known), exponent);
        ((distance, exponent > 12), tie_break, known)
    };
    let mut near: Vec<_> = spelling::near(name, every_unit(), is_near).map(ranked).collect();
    near.sort();
    near.dedup();
    // Two may differ in letter case alone, as `MB` and `Mb` do.
    let best = near.first().map(|(rank, ..)| *rank);
    let count = if best.is_some_and(|(distance, _)| distance == 0) { 2 } else { 1 };
    let equals = near.into_iter().filter(|(rank, ..)| Some(*rank) == best);
    equals.take(count).map(|(.., known)| known).collect()
}

#[cold]
pub(crate) fn unknown(name: &str) -> Error {
    let error = Error::new(ErrorKind::UnknownName, format!("unknown unit `{name}`"));
    did_you_mean("", &nearest(name, true)).into_iter().fold(error, Error::with_help)
}
