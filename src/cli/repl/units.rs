//! What the REPL says about units: `:units`, their pages of help, and their names for Tab.

use super::calculator::Calculator;
use crate::cli::screen::{Screen, grouped, hanging, page, table};
use crate::{Quantity, UnitDefinition, units};

/// The prefixed units that Tab offers. All of them would bury every other name.
const COMMON: [&str; 8] = [
    "kilometre",
    "kilometer",
    "centimetre",
    "centimeter",
    "millilitre",
    "milliliter",
    "kilogram",
    "kilowatt",
];

impl Calculator {
    pub fn has_units(&self) -> bool {
        self.options.units && self.is_calcscript()
    }
}

/// Whether a name that is typed after `before` may be a unit: after an operand, or as a target.
pub(super) fn may_follow(before: &str) -> bool {
    before.trim_end().ends_with(|last: char| last.is_alphanumeric() || ")]/>".contains(last))
}

/// Whether `name`, which no variable has, is a constant, or a unit in its place after `before`.
pub(super) fn is_unit(name: &str, before: &str) -> bool {
    UnitDefinition::find(name).is_some_and(|unit| unit.is_constant() || may_follow(before))
}

/// The long names of the units.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    units().filter(|unit| !unit.is_constant()).flat_map(UnitDefinition::names).chain(COMMON)
}

pub(super) fn constants() -> impl Iterator<Item = &'static str> {
    units().filter(|unit| unit.is_constant()).map(UnitDefinition::name)
}

/// The page on the unit or the constant that `name` spells.
pub(super) fn about(name: &str, screen: Screen) -> Option<String> {
    let unit = UnitDefinition::find(name)?;
    let mut help = format!("{}: {}.", unit.group(), unit.definition().unwrap_or("a base unit"));
    if unit.takes_prefixes() {
        help += " It takes prefixes.";
    }
    let size = Quantity::new(1, name).and_then(|one| one.to(unit.name()));
    if let Some(size) = size.ok().filter(|size| size.number() != 1.into()) {
        help += &format!(" 1 {name} is {size}.");
    }
    Some(page(&spellings(unit), &help, None, screen))
}

/// Every unit by its shortest name, or else, in full, those that `topic` is a group or a name of.
pub(super) fn listing(topic: &str, screen: Screen) -> Result<String, String> {
    if topic.is_empty() {
        return Ok(overview(screen));
    }
    let (wanted, named) = (topic.to_lowercase(), UnitDefinition::find(topic));
    let fits = |unit: &&UnitDefinition| match named {
        Some(named) => unit.group() == named.group(),
        None => unit.group().to_lowercase().contains(&wanted) || spellings(unit).contains(&wanted),
    };
    let row = |unit: &UnitDefinition| (spellings(unit), unit.definition().unwrap_or("a base unit"));
    let rows: Vec<_> = units().filter(fits).map(row).collect();
    if rows.is_empty() {
        return Err(format!("no unit or group is called `{topic}`; `:units` lists them"));
    }
    Ok(table(rows.into_iter(), screen))
}

fn overview(screen: Screen) -> String {
    let shortest = units().map(|unit| (unit.group(), unit.symbols().next().unwrap_or(unit.name())));
    let advice =
        "Convert with `->` or `to`, as in `5 km to mi`. `:units length` shows a group in full.";
    format!("{}\n\n{}", grouped(shortest, screen), hanging("", advice, screen.width()))
}

fn spellings(unit: &UnitDefinition) -> String {
    unit.names().chain(unit.symbols()).collect::<Vec<_>>().join(", ")
}
