//! Probability distributions.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::builtins::{Builtin, Call, FastPath};
use crate::error::{Result, Warning, WarningKind};
use crate::number::float::special as hardware;
use crate::number::special::{Binomial, Geometric, Normal, Poisson};
use crate::number::{Context, Num};
use crate::value::Value;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("normpdf(x, m = 0, s = 1)", normpdf)
        .fast(FastPath::unary(hardware::normal_density))
        .maps_lists()
        .doc(
            "The density of the normal distribution with mean `m` and standard deviation `s`.",
            "normpdf(0)",
            "0.398942280401432677939946059934",
        ),
    Builtin::function("normcdf(a, b?, m = 0, s = 1)", normcdf)
        .fast(FastPath::binary(hardware::normal_between))
        .doc(
            "The probability that a normal variable lies between `a` and `b`, or without `b`, below `a`.",
            "normcdf(85, 115, 100, 15)",
            "0.682689492137085897170465091264",
        ),
    Builtin::function("invnorm(p, m = 0, s = 1)", invnorm)
        .fast(FastPath::unary(hardware::normal_quantile))
        .maps_lists()
        .doc(
            "The value that a normal variable stays below with probability `p`.",
            "invnorm(0.95)",
            "1.64485362695147271486384890799",
        ),
    Builtin::function("geompdf(p, n)", |call| geometric(call, |of, n, cx| of.at(n, cx))).doc(
        "The probability that the first success comes at trial `n`, if each has probability `p`.",
        "geompdf(0.2, 3)",
        "0.128",
    ),
    Builtin::function("geomcdf(p, n)", |call| geometric(call, |of, n, cx| of.up_to(n, cx))).doc(
        "The probability of a success within `n` trials.",
        "geomcdf(0.2, 3)",
        "0.488",
    ),
    Builtin::function("binompdf(n, p, k)", |call| binomial(call, |of, k, cx| of.at(k, cx))).doc(
        "The probability of exactly `k` successes in `n` trials, if each has probability `p`.",
        "binompdf(4, 0.1, 1)",
        "0.2916",
    ),
    Builtin::function("binomcdf(n, p, k)", |call| binomial(call, |of, k, cx| of.up_to(k, cx))).doc(
        "The probability of at most `k` successes in `n` trials.",
        "binomcdf(4, 0.1, 1)",
        "0.9477",
    ),
    Builtin::function("poisspdf(k, mean)", |call| poisson(call, |of, k, cx| of.at(k, cx))).doc(
        "The probability of exactly `k` events in a Poisson distribution.",
        "poisspdf(0, 1)",
        "0.367879441171442321595523770161",
    ),
    Builtin::function("poisscdf(k, mean)", |call| poisson(call, |of, k, cx| of.up_to(k, cx))).doc(
        "The probability of at most `k` events in a Poisson distribution.",
        "poisscdf(1, 1)",
        "0.735758882342884643191047540323",
    ),
];

fn normpdf(call: &Call) -> Result<Value> {
    let x = call.real(0)?;
    normal(call, 1, |normal| normal.density(&x, call.cx()))
}

fn normcdf(call: &Call) -> Result<Value> {
    let (a, cx) = (call.real(0)?, call.cx());
    if !call.is_given(1) {
        return normal(call, 2, |normal| normal.between(&Num::Float(f64::NEG_INFINITY), &a, cx));
    }
    let b = call.real(1)?;
    normal(call, 2, |normal| {
        check_bounds(call, [&a, &b, normal.mean]);
        normal.between(&a, &b, cx)
    })
}

/// Elsewhere `normcdf(x, mean, deviation)` is usual. Read as bounds and a mean, those are
/// reversed, or else lie far out in one tail.
fn check_bounds(call: &Call, numbers: [&Num; 3]) {
    const FAR: f64 = 10.0;
    let [a, b, mean] = numbers.map(|number| number.to_f64().unwrap_or(f64::NAN));
    let message = if a > b {
        "the bounds of `normcdf` are reversed, so the probability is negative"
    } else if call.arguments.len() == 3 && a - mean > FAR {
        "`normcdf` takes two bounds and then the mean, so this probability is next to 0"
    } else {
        return;
    };
    call.cx().budget.warn(|| {
        Warning::new(WarningKind::Argument, message).with_help(
        "the probability below `x` is `normcdf(x, m: 100, s: 15)`; the one between two bounds is \
         `normcdf(low, high, mean, deviation)`",
    )
    });
}

fn invnorm(call: &Call) -> Result<Value> {
    let (p, cx) = (decided(call, 0)?, call.cx());
    let is_inside =
        !p.is_negative() && !p.is_zero() && p.compare(&Num::Int(1), cx)? == Some(Ordering::Less);
    if !is_inside && !cx.is_float() {
        return Err(call.wrong_number(0, "a probability above 0 and below 1"));
    }
    normal(call, 1, |normal| normal.quantile(&p, cx))
}

/// Applies `function` to the distribution whose mean, if given, is at `position`.
fn normal(
    call: &Call,
    position: usize,
    function: impl FnOnce(Normal) -> Result<Num>,
) -> Result<Value> {
    let real_or = |position, default| match position < call.arguments.len() {
        true => call.real(position),
        false => Ok(Cow::Owned(Num::Int(default))),
    };
    let (mean, deviation) = (real_or(position, 0)?, real_or(position + 1, 1)?);
    let deviation = deviation.decided(call.cx())?;
    if deviation.is_negative() || deviation.is_zero() {
        return Err(call.wrong_number(position + 1, "a number above 0"));
    }
    call.run.number(function(Normal { mean: &mean, deviation: &deviation })?)
}

/// A real argument whose sign is known.
fn decided(call: &Call, position: usize) -> Result<Num> {
    Ok(call.real(position)?.decided(call.cx())?.into_owned())
}

fn probability(call: &Call, position: usize) -> Result<Num> {
    let p = decided(call, position)?;
    if p.is_negative() || p.compare(&Num::Int(1), call.cx())?.is_none_or(Ordering::is_gt) {
        return Err(call.wrong_number(position, "a probability from 0 to 1"));
    }
    Ok(p)
}

fn geometric(call: &Call, mass: fn(&Geometric, &Num, &Context) -> Result<Num>) -> Result<Value> {
    let chance = &probability(call, 0)?;
    call.run.number(mass(&Geometric { chance }, &call.integer(1)?, call.cx())?)
}

fn binomial(call: &Call, mass: fn(&Binomial, &Num, &Context) -> Result<Num>) -> Result<Value> {
    let (trials, chance) = (&call.natural(0)?, &probability(call, 1)?);
    call.run.number(mass(&Binomial { trials, chance }, &call.integer(2)?, call.cx())?)
}

fn poisson(call: &Call, mass: fn(&Poisson, &Num, &Context) -> Result<Num>) -> Result<Value> {
    let (k, mean) = (call.integer(0)?, &decided(call, 1)?);
    if mean.is_negative() || !mean.is_finite() {
        return Err(call.wrong_number(1, "a finite number from 0 up"));
    }
    call.run.number(mass(&Poisson { mean }, &k, call.cx())?)
}
