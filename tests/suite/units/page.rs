//! Keeps docs/unit-table.md up to date.

use std::fmt::Write;

use calcscript::units;

use crate::manual::check_generated_page;

const INTRODUCTION: &str = "\
<!-- Generated from src/units/table.rs by `CALCSCRIPT_BLESS=1 cargo test units::page`. -->

# The table of units

[Units](units.md) says how to use these. Every value is exact by definition, apart from the
gravitational constant, which is measured. Long names have plurals, and letter case matters.

A bare `gallon`, `pint` or `cup` is the US one. The year is the Julian one, the calorie is the
thermochemical one (food is labelled in `kcal`), and the BTU is that of the International Table.

A unit that takes prefixes takes the SI's, as in `km` and `kilometre`; `u` serves for `µ`. Bits and
bytes also take the binary ones, as in `GiB`. Data, the tonne and the parsec take none below kilo.
Short forms that are more often a slip or a variable, such as `ds`, `ys`, `kt` and a bare `b`, are
left out: write the long name. After a prefix, `b` is the bit.
";

fn listed(names: impl Iterator<Item = &'static str>) -> String {
    names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" ")
}

#[test]
fn is_up_to_date() {
    let (mut page, mut group) = (INTRODUCTION.to_owned(), "");
    for unit in units() {
        if unit.group() != group {
            group = unit.group();
            let header = match unit.is_constant() {
                true => "| Name | Value |\n|---|---|",
                false => "| Names | Symbols | Value | Prefixes |\n|---|---|---|---|",
            };
            writeln!(page, "\n## {group}\n\n{header}").unwrap();
        }
        let (names, value) = (listed(unit.names()), unit.definition().unwrap_or("base unit"));
        let prefixes = if unit.takes_prefixes() { "yes" } else { "" };
        match unit.is_constant() {
            true => writeln!(page, "| {names} | {value} |"),
            false => {
                writeln!(page, "| {names} | {} | {value} | {prefixes} |", listed(unit.symbols()))
            }
        }
        .unwrap();
    }
    check_generated_page("docs/unit-table.md", &page);
}
