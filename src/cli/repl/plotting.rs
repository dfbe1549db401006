//! `:plot`: from what was typed to functions of `x`.

use std::cell::RefCell;

use super::calculator::Calculator;
use super::words::{outer_words, words};
use crate::cli::interrupt;
use crate::cli::plot::{self, Function, LARGEST, MOST_CURVES};
use crate::cli::report::Failure;
use crate::cli::screen::Screen;
use crate::{Error, ErrorKind, Limits, Session, Value, ValueKind};

const EXAMPLE: &str = "as in `:plot sin(x), cos(x), -pi..pi`";

/// As many as a hardware float holds.
const DIGITS: u32 = 17;

/// The drawing, or nothing if Ctrl-C stopped it. The session is left as it was.
pub(super) fn plot(
    argument: &str,
    calculator: &mut Calculator,
    screen: Screen,
) -> Result<Option<String>, Failure> {
    if !calculator.is_calcscript() {
        return Err("only CalcScript can be plotted".into());
    }
    let mut expressions = split(argument);
    for expression in &expressions {
        if calculator.engine.parse(expression)?.body.statements.is_empty() {
            return Err(format!("put one expression between commas, {EXAMPLE}").into());
        }
    }
    let bounds = take_bounds(&mut expressions, calculator);
    if !(1..=MOST_CURVES).contains(&expressions.len()) {
        return Err(format!("give from 1 to {MOST_CURVES} expressions in x, {EXAMPLE}").into());
    }

    // In a session of its own, `x` can be set while each expression runs just as it was typed.
    let mut session = calculator.twin()?;
    session.set_digits(DIGITS);
    let sampler = Sampler {
        limits: calculator.options.limits,
        session: RefCell::new(session),
        fault: RefCell::default(),
    };
    let drawing = sampler.draw(&expressions, bounds.unwrap_or(["-10", "10"]), screen);
    if interrupt::is_requested() { Ok(None) } else { drawing.map(Some) }
}

fn split(argument: &str) -> Vec<&str> {
    let commas = outer_words(argument).filter(|word| word.text == ",").map(|comma| comma.start);
    let mut start = 0;
    let piece = |end| argument[std::mem::replace(&mut start, end + 1)..end].trim();
    commas.chain([argument.len()]).map(piece).collect()
}

/// Takes the range off the end: `FROM..TO`, or two numbers that do not depend on `x`.
fn take_bounds<'a>(pieces: &mut Vec<&'a str>, calculator: &mut Calculator) -> Option<[&'a str; 2]> {
    let mut is_number = |piece: &str| {
        words(piece).all(|word| word.text != "x")
            && calculator
                .session
                .preview(piece, calculator.options.limits)
                .is_ok_and(|it| it.as_number().is_some())
    };
    let (found, count) = match pieces[..] {
        [.., last] if bounds(last).is_some() => (bounds(last), 1),
        [_, .., from, to] if is_number(from) && is_number(to) => (Some([from, to]), 2),
        _ => (None, 0),
    };
    pieces.truncate(pieces.len() - count);
    found
}

/// The two sides of `FROM..TO`. The range in `sum k in 1..9 of x^k` is not the plot's.
fn bounds(text: &str) -> Option<[&str; 2]> {
    let word = outer_words(text).find(|word| matches!(word.text, ".." | "..=" | "in"))?;
    let from = text[..word.start].trim();
    // People write `x = 0..1` too.
    let from =
        from.strip_prefix('x').and_then(|rest| rest.trim_start().strip_prefix('=')).unwrap_or(from);
    match word.text {
        "in" if from == "x" => bounds(&text[word.end()..]),
        "in" => None,
        _ => Some([from, &text[word.end()..]]),
    }
}

const NOTHING_REAL: &str = "there is no real value to plot in that range; \
    for a complex one, plot its `re`, `im` or `abs`";

struct Sampler {
    session: RefCell<Session>,
    limits: Limits,
    /// The first error met, or the one that ends the plot.
    fault: RefCell<Option<Error>>,
}

impl Sampler {
    fn draw(
        &self,
        expressions: &[&str],
        [from, to]: [&str; 2],
        screen: Screen,
    ) -> Result<String, Failure> {
        let (from, to) = (self.bound(from)?, self.bound(to)?);
        let (from, to) = (from.min(to), from.max(to));
        if !plot::is_wide_enough(from, to) {
            return Err("the range is too narrow to plot".into());
        }
        let mut functions: Vec<(&str, Function)> = Vec::new();
        for &name in expressions {
            let source = self.applied(name, from)?;
            functions.push((name, Box::new(move |x| self.value(&source, x))));
        }
        match (plot::draw(&functions, from, to, screen), self.fault.take()) {
            (Some(drawing), fault) if !fault.as_ref().is_some_and(ends_plot) => Ok(drawing),
            (_, Some(error)) => Err(error.into()),
            _ => Err(NOTHING_REAL.into()),
        }
    }

    fn preview(&self, source: &str) -> crate::Result<Value> {
        self.session.borrow_mut().preview(source, self.limits)
    }

    fn at(&self, source: &str, x: f64) -> crate::Result<Value> {
        self.session.borrow_mut().set("x", x)?;
        self.preview(source)
    }

    fn bound(&self, source: &str) -> Result<f64, Failure> {
        real(&self.preview(source)?).ok_or_else(|| {
            format!(
                "the ends of the range must be real numbers within ±10^300, and `{}` is not",
                source.trim()
            )
            .into()
        })
    }

    /// The expression, or a call of it if it is a function.
    fn applied(&self, expression: &str, x: f64) -> Result<String, Failure> {
        match self.at(expression, x).map(|value| value.kind()) {
            Ok(ValueKind::Function) if words(expression).count() == 1 => {
                Ok(format!("{expression}(x)"))
            }
            Ok(ValueKind::Function) => Ok(format!("map([x], {expression}\n)[0]")),
            Ok(ValueKind::Bool | ValueKind::Text | ValueKind::List | ValueKind::Range) => {
                Err(format!("`{expression}` is not a number; plot expressions in x, {EXAMPLE}")
                    .into())
            }
            Ok(ValueKind::Quantity) => Err(format!(
                "`{expression}` has a unit; divide by it, as in `:plot height(x) / 1 m`"
            )
            .into()),
            Err(error) if ends_plot(&error) => Err(error.into()),
            _ => Ok(expression.to_owned()),
        }
    }

    fn value(&self, source: &str, x: f64) -> Option<f64> {
        let mut fault = self.fault.borrow_mut();
        if interrupt::is_requested() || fault.as_ref().is_some_and(ends_plot) {
            return None;
        }
        match self.at(source, x) {
            Ok(value) => return real(&value),
            Err(error) if fault.is_none() || ends_plot(&error) => *fault = Some(error),
            Err(_) => {}
        }
        None
    }
}

fn real(value: &Value) -> Option<f64> {
    value.as_number()?.to_f64().filter(|number| number.abs() <= LARGEST)
}

/// Whether the error is more than a point without a value.
fn ends_plot(error: &Error) -> bool {
    use crate::Limit::{CallDepth, Memory, Steps, Time};
    use ErrorKind::{ArgumentCount, Interrupted, Limit, Syntax, UnknownName};

    matches!(
        error.kind(),
        Syntax
            | UnknownName
            | ArgumentCount
            | Interrupted
            | Limit(CallDepth | Memory | Steps | Time)
    )
}
