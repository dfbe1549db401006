//! What must hold of every operator and builtin where two features meet.
//!
//! Each is called with every mix of numbers, lists, matrices and functions that it takes, so a new
//! builtin is covered without being named. A refusal or a warning satisfies an invariant. A
//! different value does not.

use std::sync::LazyLock;

use crate::support::{Console, builder_for};

const OPERATORS: &str = "+ - * / % ^ @ & | << >> == != < <= > >= ~== ~!=";

/// Their results are text about their arguments, or have nothing to do with them.
const NOT_MATHEMATICS: &str = "print str format join json assert rand";

/// These take none of the arguments below.
const UNREACHED: &str = "lower upper trim replace starts_with ends_with ord from_json count filter fold any all number split cross keys values remove merge to_map";

/// The values that an argument may have, by its position.
const NUMBERS: [[&str; 3]; 2] = [["7", "2", "3"], ["0.3", "0.8", "0.6"]];
const LISTS: [&str; 3] = ["[3, 1.5, 7, 4]", "[2, 5, 11, 1]", "[1, 2, 0, 6]"];
const MATRIX: &str = "[[4, 1, 2, 0], [1, 3, 0, 1], [2, 0, 5, 1], [0, 1, 1, 7]]";
const FUNCTION: &str = "(t => t * t - 2)";

#[derive(Clone)]
struct Call {
    name: &'static str,
    group: &'static str,
    arguments: Vec<String>,
}

impl Call {
    fn source(&self) -> String {
        match (self.group, &self.arguments[..]) {
            ("operator", [left, right]) => format!("(({left}) {} ({right}))", self.name),
            ("operator", [operand]) if self.name == "!" => format!("(({operand})!)"),
            ("operator", [operand]) => format!("({}({operand}))", self.name),
            _ => format!("{}({})", self.name, self.arguments.join(", ")),
        }
    }

    /// The call with `change` made to the arguments that hold numbers, at these positions.
    fn changed(&self, positions: impl Fn(usize) -> bool, change: impl Fn(&str) -> String) -> Call {
        let argument =
            |(at, argument): (usize, &String)| match positions(at) && argument != FUNCTION {
                true => change(argument),
                false => argument.clone(),
            };
        Call { arguments: self.arguments.iter().enumerate().map(argument).collect(), ..*self }
    }

    fn is_among(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.name)
    }
}

/// Every call that gives a value in silence.
static CALLS: LazyLock<Vec<Call>> = LazyLock::new(|| {
    let functions = calcscript::builtins().filter(|builtin| !builtin.is_constant()).map(|it| {
        let more = usize::from(it.signature().contains("..."));
        (it.name(), it.group(), 1..=(it.signature().split(',').count() + more).min(3))
    });
    let binary = OPERATORS.split(' ').map(|symbol| (symbol, "operator", 2..=2));
    let unary = ["-", "~", "!"].map(|symbol| (symbol, "operator", 1..=1));
    let (mut checker, mut calls, mut unreached) = (Checker::new(""), Vec::new(), Vec::new());
    for (name, group, counts) in functions.chain(binary).chain(unary) {
        let before = calls.len();
        for count in counts {
            let mixes = (0..5usize.pow(count as u32)).map(|mix| {
                let argument = |at: usize| match mix / 5usize.pow(at as u32) % 5 {
                    kind @ (0 | 1) => NUMBERS[kind][at],
                    2 => LISTS[at],
                    3 => MATRIX,
                    _ => FUNCTION,
                };
                Call { name, group, arguments: (0..count).map(|at| argument(at).into()).collect() }
            });
            let works = |call: &Call| checker.silent(&call.source()).is_some();
            calls.extend(
                mixes
                    .filter(|call| !call.is_among(NOT_MATHEMATICS))
                    .filter(works)
                    .take(if group == "Calculus" { 1 } else { 4 }),
            );
        }
        if calls.len() == before && !NOT_MATHEMATICS.split(' ').any(|it| it == name) {
            unreached.push(name);
        }
    }
    assert!(
        unreached.iter().all(|name| UNREACHED.split(' ').any(|it| it == *name)),
        "{unreached:?}"
    );
    calls
});

struct Checker {
    console: Console,
    agreed: usize,
    failures: Vec<String>,
}

impl Checker {
    fn new(flags: &str) -> Checker {
        Checker { console: Console::new(builder_for(flags)), agreed: 0, failures: Vec::new() }
    }

    /// What `source` shows, unless it is refused or warned of.
    fn silent(&mut self, source: &str) -> Option<String> {
        let (shown, warnings) = (self.console.show(source), self.console.warnings());
        shown.ok().filter(|_| warnings.is_empty())
    }

    fn agree(&mut self, what: &str, results: Option<(String, String)>) {
        match results {
            Some((a, b)) if a != b => self.failures.push(format!("{what}\n    {a}\n    {b}")),
            Some(_) => self.agreed += 1,
            None => {}
        }
    }

    /// Two sources show the same, as far as `view` keeps it.
    fn alike(&mut self, a: &str, b: &str, view: fn(&str) -> String) {
        let results = self.silent(b).and_then(|b| Some((view(&self.silent(a)?), view(&b))));
        self.agree(&format!("{a} beside {b}"), results);
    }

    /// Refusals alone would pass, so at least so many calls must have agreed.
    fn finish(self, least: usize) {
        assert!(self.failures.is_empty(), "{}", self.failures.join("\n"));
        assert!(self.agreed >= least, "only {} calls agreed", self.agreed);
    }
}

/// The digits and truths that a text shows, without units and powers of ten.
fn digits(shown: &str) -> String {
    let words = shown.split([' ', ',', '[', ']', '(', ')']);
    let is_value = |word: &&str| {
        word.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit())
            || ["true", "false"].contains(word)
    };
    let mantissa = |word: &str| word.split_once('e').map_or(word, |(digits, _)| digits).to_owned();
    words.filter(is_value).map(mantissa).collect::<Vec<_>>().join(" ")
}

#[test]
fn another_unit_gives_the_same_quantity() {
    let mut checker = Checker::new("");
    // These go by steps of the unit itself, or tell how a number is held.
    let exempt = "round floor ceil trunc siground range is_exact";
    let is_light = |call: &&Call| call.group == "Matrices" || call.arguments[0] != MATRIX;
    for call in CALLS.iter().filter(is_light).filter(|call| !call.is_among(exempt)) {
        for (unit, other) in [("m", "inch"), ("K", "°C"), ("rad", "deg")] {
            for with_units in 1..=call.arguments.len() {
                let plain = call.changed(|at| at < with_units, |it| format!("({it} * 1 {unit})"));
                if checker.silent(&plain.source()).is_none() {
                    continue;
                }
                for position in 0..with_units {
                    let converted =
                        plain.changed(|at| at == position, |it| format!("({it} -> {other})"));
                    let source = format!("[{}] == [{}]", plain.source(), converted.source());
                    let result = checker.silent(&source).map(|it| (it, "true".to_owned()));
                    checker.agree(&source, result);
                }
            }
        }
    }
    checker.finish(300);
}

#[test]
fn quantities_have_the_order_and_the_ties_of_plain_numbers() {
    let mut checker = Checker::new("--format e");
    checker.console.show("x = sum k in 1..50 of sqrt(k); y = x + 1e-80; z = x + 2e-80").unwrap();
    for call in CALLS.iter().filter(|call| !call.arguments.iter().any(|it| it == MATRIX)) {
        let near = call.changed(
            |_| true,
            |it| match it {
                "7" | "0.3" => "y".to_owned(),
                "2" | "0.8" => "x".to_owned(),
                "3" | "0.6" => "z".to_owned(),
                _ => "[y, z, x]".to_owned(),
            },
        );
        let with_units = near.changed(|_| true, |it| format!("({it} * 1 m)")).source();
        checker.alike(&near.source(), &with_units, digits);
        // The digits that tell the three apart are far past those shown.
        checker.alike(
            &format!("{} - x", near.source()),
            &format!("{with_units} - x * 1 m"),
            digits,
        );
    }
    checker.finish(200);
}

#[test]
fn an_argument_made_inexact_gives_the_same_digits() {
    let mut checker = Checker::new("--digits 20");
    let ones = "[approx(1), solve(t => t^3 + t - 2, 5), integrate(t => 2t, 0, 1), sin'(2pi) * solve(t => t - 1, 3)]";
    checker.console.show(&format!("one = {ones}")).unwrap();
    for call in CALLS.iter().filter(|call| !call.is_among("is_exact")) {
        for (way, position) in
            (0..4).flat_map(|way| (0..call.arguments.len()).map(move |at| (way, at)))
        {
            let inexact = call.changed(|at| at == position, |it| format!("({it} * one[{way}])"));
            checker.alike(&call.source(), &inexact.source(), str::to_owned);
        }
    }
    checker.finish(2000);
}

#[test]
fn more_digits_begin_with_the_same_ones() {
    let (mut few, mut many) = (Checker::new(""), Checker::new("--digits 70"));
    for call in CALLS.iter() {
        let source = format!(
            "format(\"{{:.24e}}\", {})",
            call.changed(|_| true, |it| format!("approx({it})")).source()
        );
        let results = few.silent(&source).zip(many.silent(&source));
        few.agree(&source, results);
    }
    few.finish(400);
}

#[test]
fn a_matrix_or_a_polynomial_scales() {
    let mut checker = Checker::new("--digits 20 --format e");
    let is_linear = |call: &&Call| {
        ["Matri", "Polynom"].iter().any(|it| call.group.contains(it)) || call.name == "@"
    };
    for call in CALLS.iter().filter(is_linear).filter(|call| call.arguments[0].starts_with('[')) {
        let inexact = call.changed(|at| at == 0, |it| format!("({it} * sqrt(2))"));
        for (call, scale) in
            [call, &inexact].into_iter().flat_map(|call| [(call, "1e50"), (call, "1e-50")])
        {
            let scaled = call.changed(|at| at == 0, |it| format!("({it} * {scale})"));
            checker.alike(&call.source(), &scaled.source(), digits);
        }
    }
    checker.finish(100);
}

#[test]
fn a_list_gives_the_list_of_the_results() {
    let mut checker = Checker::new("");
    for call in CALLS.iter().filter(|call| !call.arguments.iter().any(|it| it.starts_with('['))) {
        let with = |first: &str| call.changed(|at| at == 0, |_| first.to_owned()).source();
        let first = &call.arguments[0];
        for other in ["5", "sqrt(0.5)", "2 m"] {
            let whole = with(&format!("[{first}, {other}]"));
            if checker.silent(&whole).is_some_and(|it| it.starts_with('[')) && first != FUNCTION {
                checker.alike(
                    &format!("[{}, {}]", with(first), with(other)),
                    &whole,
                    str::to_owned,
                );
            }
        }
    }
    checker.finish(300);
}
