//! A `Formula` gives, bit for bit, what a `Program` gives with hardware floats.

use calcscript::{Arithmetic, Engine, Error, ErrorKind, Formula, Limits, Program, Result};

use crate::random::Dice;

const INPUTS: [&str; 3] = ["x", "y", "z"];

#[rustfmt::skip]
const VALUES: &[f64] = &[
    0.0, -0.0, 1.0, -1.0, 2.0, 3.0, -3.0, 4.0, 0.5, -0.5, 2.5, 0.1, 30.0, -7.25, 1e-7,
    f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 5e-324, -2e-310, f64::MAX, -1e300, 1e23, 1e300,
    9007199254740992.0, 9007199254740994.0, -9007199254740992.0, 0.49999999999999994,
];

#[rustfmt::skip]
const LITERALS: &[&str] = &[
    "0", "0", "1", "1", "(-1)", "2", "2", "3", "4", "(-2)", "(-3)", "6", "9", "1.0", "0.5", "0.1",
    "(-0.25)", "pi", "(0 * -0.5)", "(1 / 0)", "(0 / 0)", "94906267", "4503599627370497",
    "9007199254740991", "9007199254740993", "(-9007199254740993)", "1e23", "1e300", "1e400", "rate",
];

#[rustfmt::skip]
const CALLS: &[&str] = &[
    "abs(#)", "sqrt(#)", "floor(#)", "ceil(#)", "round(#)", "trunc(#)", "sign(#)", "min(#, #)",
    "max(#, #)", "max(#, #, #)", "min(#)", "clamp(#, #, #)", "lerp(#, #, #)", "invlerp(#, #, #)",
    "sin(#)", "acos(#)", "tanh(#)", "exp(#)", "ln(#)", "log(#, #)", "cbrt(#)", "hypot(#, #)",
    "atan2(#, #)", "round(#, #)", "root(#, #)", "approx(#)", "mod(#, #)", "blend(#, #)", "checked(#)",
];

/// Writes formulas from patterns, in which `#` is a number and `?` is a condition.
struct Generator {
    dice: Dice,
    variables: Vec<String>,
    functions: Vec<String>,
    exits: Vec<&'static str>,
}

impl Generator {
    fn new(seed: u64) -> Generator {
        Generator { dice: Dice(seed), variables: vec![], functions: vec![], exits: vec![] }
    }

    fn fill(&mut self, pattern: &str, depth: u32) -> String {
        let part = |symbol| match symbol {
            '#' => self.number(depth),
            '?' => self.condition(depth),
            '@' => self.dice.pick(LITERALS).to_owned(),
            other => other.to_string(),
        };
        pattern.chars().map(part).collect()
    }

    fn number(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.dice.below(8) {
                0..2 => self.dice.pick(LITERALS).to_owned(),
                2..4 => self.dice.pick(&INPUTS).to_owned(),
                4 | 5 if !self.variables.is_empty() => self.dice.pick(&self.variables.clone()),
                _ => {
                    let pattern =
                        self.dice.pick(&["if x < y then @ else @", "if z > 0 then @ else x"]);
                    format!("({})", self.fill(pattern, 0))
                }
            };
        };
        let text = match self.dice.below(24) {
            0..2 => return self.number(0),
            2..10 => {
                let op = self.dice.pick(&["+", "-", "*", "/", "+", "-", "*", "/", "%"]);
                self.fill(&format!("# {op} #"), depth)
            }
            10..13 => {
                let forms =
                    ["-#", "1 / #", "#^2", "#^3", "#^4", "#^#", "#^(-1)", "1 / -#", "# & 6", "#!"];
                let form = self.dice.pick(&forms);
                self.fill(form, depth)
            }
            13..17 => {
                let call = self.dice.pick(CALLS);
                self.fill(call, depth)
            }
            17 => self.fill("if ? then # else #", depth),
            18 => self.fill("if ? then # else if ? then # else #", depth),
            19 => self.block(depth),
            20 => self.total(depth),
            21 => self.definition(depth),
            22 if !self.functions.is_empty() => {
                let name = self.dice.pick(&self.functions.clone());
                let arguments = self.dice.pick(&["(#)", "(#, #)"]);
                name + &self.fill(arguments, depth)
            }
            _ if self.exits.is_empty() => return self.number(depth),
            _ => {
                let exit = self.dice.pick(&self.exits.clone());
                self.fill(&format!("if ? then ({exit}) else #"), depth)
            }
        };
        format!("({text})")
    }

    fn condition(&mut self, depth: u32) -> String {
        let pattern = match self.dice.below(10) {
            0..3 if depth > 0 => self
                .dice
                .pick(&["? && ?", "? or ?", "not ?", "? & ?", "? | ?", "? == ?", "? < ?"])
                .into(),
            3 => self.dice.pick(&["# < # <= #", "not #", "bool(#)", "is_exact(#)"]).to_owned(),
            4 => self
                .dice
                .pick(&["# in #..=#", "# not in [#, 1]", "# in ({r = 1..3; r})"])
                .to_owned(),
            _ => {
                format!("# {} #", self.dice.pick(&["<", "<=", ">", ">=", "==", "!=", "~==", "~!="]))
            }
        };
        format!("({})", self.fill(&pattern, depth.saturating_sub(1)))
    }

    fn with_variable(&mut self, name: &str, pattern: &str, depth: u32) -> String {
        self.variables.push(name.to_owned());
        let text = self.fill(pattern, depth);
        self.variables.pop();
        text
    }

    fn block(&mut self, depth: u32) -> String {
        let name = format!("v{}", self.variables.len());
        let start = self.dice.pick(&["$ = #", "$ = #", "$ = #", "if ? then $ = #"]);
        let start = self.fill(start, depth);
        let target = self.variables.last().unwrap_or(&name).clone();
        let change = self.dice.pick(&["if ? then £ += #", "if ? then £ = # else $ *= #", "£ -= #"]);
        let rest = self.with_variable(&name, &format!("{change}; $ + #"), depth);
        format!("{{ {start}; {rest} }}").replace('$', &name).replace('£', &target)
    }

    fn total(&mut self, depth: u32) -> String {
        let name = format!("k{}", self.variables.len());
        let (kind, range) = (
            self.dice.pick(&["sum", "product"]),
            self.dice.pick(&["0..3", "-1..=1", "0.5..2", "1..1"]),
        );
        self.exits.extend(["break", "continue", "break #"]);
        let body = self.with_variable(&name, "#", depth);
        self.exits.truncate(self.exits.len() - 3);
        format!("{kind} {name} in {range} of {body}")
    }

    fn definition(&mut self, depth: u32) -> String {
        let name = format!("f{}", self.dice.below(1 << 30));
        let outer_exits = std::mem::replace(&mut self.exits, vec!["return #"]);
        let body = self.with_variable("a", "# - b", depth);
        self.exits = outer_exits;
        self.functions.push(name.clone());
        let rest = self.fill(&format!("{name}(#) * #"), depth);
        self.functions.pop();
        format!("{{ {name}(a, b = a * 2) = {body}; {rest} }}")
    }
}

fn engine(degrees: bool) -> Engine {
    Engine::builder()
        .arithmetic(Arithmetic::Float)
        .degrees(degrees)
        .limits(Limits::default().integer_bits(1 << 13).steps(20_000))
        .constant("rate", 0.05)
        .function("blend", |a: f64, b: f64| a * 0.25 + b)
        .function("checked", |a: f64| if a < 0.0 { Err("it is negative") } else { Ok(a) })
        .build()
}

/// A result in a form that compares: all NaNs are one, and the two zeros differ.
fn outcome(result: Result<f64>) -> String {
    let describe = |error: Error| {
        format!("{:?} at {:?} by {:?}: {error}", error.kind(), error.span(), error.calls())
    };
    result.map_or_else(describe, |value| format!("{value:?}"))
}

fn run(program: &Program, row: &[f64; 3]) -> Result<f64> {
    let value = program.run(row.map(Into::into))?;
    let digits = || calcscript::BigInt::try_from(&value).unwrap().to_string().parse().unwrap();
    Ok(bool::try_from(&value).map(f64::from).or(f64::try_from(&value)).unwrap_or_else(|_| digits()))
}

fn columns_of(formula: &Formula, rows: &[[f64; 3]]) -> Result<Vec<f64>> {
    let [x, y, z] = [0, 1, 2].map(|input| rows.iter().map(|row| row[input]).collect::<Vec<_>>());
    let mut out = vec![0.0; rows.len()];
    formula.eval_columns(&[&x, &y, &z], &mut out).map(|()| out)
}

/// Says whether the source compiled.
fn check(engine: &Engine, source: &str, rows: &[[f64; 3]]) -> bool {
    let program = engine.compile_with(source, INPUTS).unwrap_or_else(|e| panic!("{source}: {e}"));
    let formula = match engine.formula(source, INPUTS) {
        Ok(formula) => formula,
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => return false,
        Err(error) => {
            assert!(rows.iter().all(|row| run(&program, row).is_err()), "{source}: {error}");
            return false;
        }
    };
    let (mut good_rows, mut values, mut first_error) = (Vec::new(), Vec::new(), None);
    for row in rows {
        let expected = run(&program, row);
        if matches!(&expected, Err(error) if matches!(error.kind(), ErrorKind::Limit(_))) {
            return false;
        }
        let (is_good, expected) = (expected.is_ok(), outcome(expected));
        assert_eq!(outcome(formula.eval(row)), expected, "{source} at {row:?}");
        if is_good {
            good_rows.push(*row);
            values.push(expected);
        } else {
            first_error.get_or_insert(expected);
        }
    }
    let found = columns_of(&formula, &good_rows).unwrap();
    for ((found, expected), row) in found.into_iter().zip(values).zip(good_rows) {
        assert_eq!(outcome(Ok(found)), expected, "{source} in a column, at {row:?}");
    }
    let error = columns_of(&formula, rows).err().map(|error| outcome(Err(error)));
    assert_eq!(error, first_error, "{source}");
    true
}

fn rows(generator: &mut Generator, count: usize) -> Vec<[f64; 3]> {
    let mut value = |()| match generator.dice.below(4) {
        0 => generator.dice.below(1 << 30) as f64 / 1e8 - 5.0,
        _ => generator.dice.pick(VALUES),
    };
    (0..count).map(|_| [(); 3].map(&mut value)).collect()
}

/// `FORMULA_CASES` asks for a longer search.
#[test]
fn generated_formulas_agree() {
    let cases: usize = std::env::var("FORMULA_CASES").map_or(1200, |text| text.parse().unwrap());
    let (mut generator, engines) = (Generator::new(1), [engine(false), engine(true)]);
    let mut compiled = 0;
    for case in 0..cases {
        let source = generator.number(1 + case as u32 % 4);
        let rows = rows(&mut generator, if case % 49 == 0 { 300 } else { 24 });
        compiled += usize::from(check(&engines[usize::from(case % 7 == 0)], &source, &rows));
    }
    assert!(compiled > cases * 3 / 4, "only {compiled} of {cases} compiled");
}

#[test]
fn every_builtin_agrees_or_is_refused() {
    let (mut generator, engines) = (Generator::new(2), [engine(false), engine(true)]);
    let arguments =
        ["x", "y", "z", "2", "0", "(if x < y then 8 else 0)", "(if z > 0 then -1 else x)", "1e20"];
    let mut compiled = 0;
    for builtin in calcscript::builtins().filter(|builtin| !builtin.is_constant()) {
        let parameters = builtin.signature().split(',');
        let least = parameters.clone().filter(|text| !text.contains(['=', '?', '.'])).count();
        for round in 0..12 {
            let count = least + generator.dice.below(parameters.clone().count() + 1 - least);
            let mut given: Vec<_> = (0..count).map(|_| generator.dice.pick(&arguments)).collect();
            given.iter_mut().take(1).for_each(|first| *first = arguments[[0, 5, 6][round % 3]]);
            let call = format!("{}({})", builtin.name(), given.join(", "));
            let engine = &engines[round % 2];
            if engine.formula(&call, INPUTS).is_err_and(|e| e.kind() == ErrorKind::Unsupported) {
                continue;
            }
            let rows = rows(&mut generator, 10);
            compiled += usize::from(check(engine, &call, &rows));
            let gives_truth = matches!(builtin.example().1, "true" | "false");
            let kind =
                if gives_truth { format!("not {call}") } else { format!("is_exact({call})") };
            check(engine, &kind, &rows);
        }
    }
    assert!(compiled > 500, "only {compiled} compiled");
}

#[test]
fn every_operator_agrees_on_every_kind_of_operand() {
    let (mut generator, engine) = (Generator::new(3), engine(false));
    for op in ["+", "-", "*", "/", "%", "^", "<", "<=", "==", "!=", ">", ">=", "~==", "|", ">>"] {
        for round in 0..48 {
            let operands = ["x", "@", "(if x < y then @ else @)", "(if z > 0 then @ else y)"];
            let (left, right) = (operands[round % 4], operands[round / 4 % 4]);
            let source = generator.fill(&format!("{left} {op} {right}"), 0);
            check(&engine, &source, &rows(&mut generator, 24));
        }
    }
}
