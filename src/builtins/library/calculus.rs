//! Roots, integrals and the derivatives of prime notation.

use std::borrow::Cow;

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::quantities::calculus::{Axes, Finds, with_units};
use crate::builtins::{Builtin, Call};
use crate::calculus::{self, SampledFunction};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("solve(f, a, b?)", |call| with_units(call, Finds::Point, solve))
        .kinds("function, number -> any")
        .units(Takes)
        .doc(
            "A root of `f`: near the guess `a`, or between `a` and `b`, where its signs are opposite.",
            "solve(f(x) = x^3 - x - 1, 1)",
            "1.32471795724474602596090885448",
        ),
    Builtin::on_values("integrate(f, a, b)", |call| with_units(call, Finds::Integral, integrate))
        .kinds("function, number -> any")
        .units(Takes)
        .doc(
            "The integral of `f` from `a` to `b`, which may be infinite.",
            "integrate(x => x exp(-x), 0, inf)",
            "1",
        ),
];

fn solve(call: &Call, axes: &Axes) -> Result<Value> {
    let function = call.function(0)?;
    if call.arguments.len() == 3 {
        let (a, b) = (finite_bound(call, 1)?, finite_bound(call, 2)?);
        return apply(call, axes, function, "`solve`", |f| calculus::solve_between(f, &a, &b));
    }
    let guess = Some(call.number(1)?).filter(|guess| guess.is_finite());
    let guess = guess.ok_or_else(|| call.wrong_number(1, "a finite number"))?;
    apply(call, axes, function, "`solve`", |f| calculus::solve_near(f, &guess))
}

fn integrate(call: &Call, axes: &Axes) -> Result<Value> {
    let (function, a, b) = (call.function(0)?, bound(call, 1)?, bound(call, 2)?);
    apply(call, axes, function, "`integrate`", |f| calculus::integrate(f, &a, &b))
}

/// `derivative(f, order, x)`, which a script writes with primes.
pub(super) fn derivative(call: &Call) -> Result<Value> {
    with_units(call, Finds::Derivative, differentiate)
}

fn differentiate(call: &Call, axes: &Axes) -> Result<Value> {
    let (function, point) = (&call.arguments[0], &call.arguments[2]);
    if !function.is_function() {
        let message = format!("only a function has a derivative, not {}", function.kind());
        return Err(Error::new(ErrorKind::Type, message)
            .about_operand(0, format!("this is {}", function.kind())));
    }
    let Some(x) = point.as_number().filter(|x| x.is_finite()) else {
        let (name, given) = (name_of(function), point.brief());
        let kind = if point.as_number().is_some() { ErrorKind::Domain } else { ErrorKind::Type };
        let message = format!("the derivative of `{name}` takes a finite number, not {given}");
        return Err(Error::new(kind, message).about_operand(2, format!("this is {given}")));
    };
    let Value::Int(order @ 1..) = call.arguments[1] else {
        return Err(call.wrong_number(1, "an integer above 0"));
    };
    apply(call, axes, function, "a derivative", |f| calculus::derivative(f, order as u64, &x))
}

fn bound<'a>(call: &Call<'a>, position: usize) -> Result<Cow<'a, Num>> {
    match call.real(position)? {
        x if matches!(*x, Num::Float(x) if x.is_infinite()) => Ok(x),
        _ => finite_bound(call, position),
    }
}

fn finite_bound<'a>(call: &Call<'a>, position: usize) -> Result<Cow<'a, Num>> {
    let x = call.real(position)?;
    let fits = !call.cx().is_float() || x.to_f64().is_some_and(f64::is_finite);
    let is_finite = x.is_finite() && fits;
    if is_finite { Ok(x) } else { Err(call.wrong_number(position, "a finite number")) }
}

/// Hands a script's function to a numerical method, which errors call `title`.
fn apply(
    call: &Call,
    axes: &Axes,
    function: &Value,
    title: &str,
    method: impl FnOnce(&SampledFunction) -> Result<Num>,
) -> Result<Value> {
    let (run, name) = (call.run, name_of(function));
    let evaluate = |x: Num| {
        let value = axes.evaluate(call, x)?;
        value.as_number().map(Cow::into_owned).ok_or_else(|| {
            let kind = value.kind();
            let message = format!("{title} needs `{name}` to give a number, but it gave {kind}");
            Error::new(ErrorKind::Type, message).about_operand(0, format!("this gave {kind}"))
        })
    };
    let subject = SampledFunction::new(name, &evaluate, call.cx(), &run.calculus);
    run.number(method(&subject)?)
}

fn name_of(function: &Value) -> &str {
    match function {
        Value::Closure(closure) if !closure.function().name.is_empty() => closure.name(),
        Value::Native(native) => &native.signature.name,
        _ => "f",
    }
}
