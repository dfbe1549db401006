//! What holds for every unit, tried on seeded random ones.

use calcscript::{Engine, Format, Quantity, units};

use super::engine;
use crate::random::Dice;

/// Every spelling of every unit, and some with prefixes.
fn spellings() -> Vec<&'static str> {
    let table = units().filter(|unit| !unit.is_constant());
    let prefixed = ["km", "cm", "kg", "mL", "ms", "kWh", "mAh", "GiB", "Mbps", "kΩ", "MHz", "µF"];
    table.flat_map(|unit| unit.names().take(1).chain(unit.symbols())).chain(prefixed).collect()
}

fn number(dice: &mut Dice) -> String {
    let whole = dice.below(100_000) + 1;
    match dice.below(5) {
        0 => format!("({whole} / {})", dice.below(999) + 1),
        1 => format!("-{whole}e-{}", dice.below(30)),
        2 => format!("({whole} + 2i)"),
        _ => format!("{whole}e{}", dice.below(50)),
    }
}

/// The sign before each factor of a unit, and its power.
fn shape(dice: &mut Dice) -> Vec<(&'static str, &'static str)> {
    let joint = |dice: &mut Dice, at| if at == 0 { "" } else { dice.pick(&["*", "/"]) };
    (0..=dice.below(3)).map(|at| (joint(dice, at), dice.pick(&["", "", "^2", "^-1"]))).collect()
}

#[test]
fn converting_there_and_back_is_exact() {
    let (engine, mut names, mut dice) = (engine(), spellings(), Dice(17));
    // A steradian converts to a radian as a number, but is not the same factor in a unit.
    names.retain(|name| !["sr", "steradian"].contains(name));
    // With π in a unit's size there is no exact way there, and differences convert to no reading.
    let is_exact = |from: &str, to: &str| {
        let there = Quantity::new(1, from).unwrap().to(to);
        there.is_ok_and(|it| it.number().is_exact() && it.unit() == to && it.to(from).is_ok())
    };
    let mut tried = 0;
    for name in &names {
        let (mut from, mut to) = (String::new(), String::new());
        for (position, (joint, power)) in shape(&mut dice).into_iter().enumerate() {
            let first = if position == 0 { name } else { dice.pick(&names) };
            let start = dice.below(names.len());
            let mut others = names[start..].iter().chain(&names[..start]);
            let second = others.find(|other| is_exact(first, other)).unwrap();
            from += &format!("{joint}{first}{power}");
            to += &format!("{joint}{second}{power}");
        }
        let source =
            format!("x = {} {from}; [x, (x -> {to}) -> {from}, x -> {from}]", number(&mut dice));
        let Ok(value) = engine.eval(&source) else { continue };
        let Ok([x, back, direct]) =
            <[Quantity; 3]>::try_from(Vec::try_from(value).unwrap_or_default())
        else {
            continue;
        };
        assert!(back == x && back.number() == direct.number(), "{source}");
        assert_eq!(back.number().is_exact(), direct.number().is_exact(), "{source}");
        tried += 1;
    }
    assert!(tried * 10 > names.len() * 9, "only {tried} of {} could be tried", names.len());
}

#[test]
fn what_prints_reads_back() {
    let (names, mut dice) = (spellings(), Dice(1959));
    let exact = |base| Engine::builder().units(true).format(Format::Fraction).base(base).build();
    let (engines, mut tried) = ([engine(), exact(10), exact(16)], 0);
    for (round, name) in names.iter().enumerate() {
        let mut source = format!("({} {name})", number(&mut dice));
        for (joint, power) in shape(&mut dice).into_iter().skip(1) {
            source += &format!(" {joint} ({} {}){power}", number(&mut dice), dice.pick(&names));
        }
        let engine = &engines[round % 3];
        // Readings refuse to multiply.
        let Ok(value) = engine.eval(&source) else { continue };
        let shown = value.to_string();
        let compare = engine.compile_with(&format!("y = {shown}; [str(y), x == y]"), ["x"]);
        let is_rounded = value.is_approximate();
        let verdict = compare
            .and_then(|it| it.run([value]))
            .unwrap_or_else(|error| panic!("{shown}: {error}"));
        let wanted = format!("[{shown:?}, true]");
        assert!(verdict.to_string() == wanted || is_rounded, "{source}: {shown}: {verdict}");
        tried += 1;
    }
    assert!(tried * 10 > names.len() * 9, "only {tried} of {} could be tried", names.len());
}

#[test]
fn both_printers_keep_a_scripts_meaning() {
    const PIECES: [&str; 30] = [
        "1", "2", "1/2", "x", "x", "m", "m", "cm", "s", "h", "in", "ft", "to", "->", "*", "/", "/",
        "+", "-", "^2", "^", "(", ")", "(2 m)", "(1/2)", "(s K)", "°C", "°", "min", "hex",
    ];
    let (engine, mut dice, mut tried) = (engine(), Dice(60), 0);
    let outcome =
        |source: &str| engine.eval(source).map(|it| it.to_string()).map_err(|it| it.kind());
    for _ in 0..2500 {
        let mut source = format!("x = 3; {}", dice.pick(&["2", "1/2", "x", "(2", "-6"]));
        for _ in 0..=dice.below(6) {
            source += dice.pick(&[" ", " ", " ", ""]);
            source += dice.pick(&PIECES);
        }
        let Ok(value) = outcome(&source) else { continue };
        for printed in [engine.print(&source), engine.pretty_print(&source)] {
            let printed = printed.unwrap();
            assert_eq!(outcome(&printed).as_ref(), Ok(&value), "{source} as {printed}");
        }
        tried += 1;
    }
    assert!(tried > 200, "only {tried} scripts ran");
}
