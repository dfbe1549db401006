//! What the case files cannot say about the special functions and the numerical methods.

mod derivatives;
mod integrals;

use calcscript::{Arithmetic, Engine, EngineBuilder, ErrorKind, Limit, Limits, Number, Value};
use proptest::prelude::*;

use crate::random::seeded;

fn shown(engine: &Engine, source: &str) -> Result<String, ErrorKind> {
    engine.eval(source).and_then(|value| engine.format(&value)).map_err(|error| error.kind())
}

fn with_host(builder: EngineBuilder) -> Engine {
    builder.function("grow", f64::exp).function("rate", || 0.05).build()
}

#[test]
fn a_host_function_gives_only_the_digits_that_an_f64_has() {
    let sources =
        ["grow'(1)", "f(x) = grow(x) + x^2; f'(1) - 2", "solve(f(x) = grow(x) - 2, 0, 1)"];
    let engine = with_host(Engine::builder());
    for source in sources {
        assert_eq!(shown(&engine, source), Err(ErrorKind::Convergence), "{source}");
    }
    let engine = with_host(Engine::builder().digits(8));
    for (source, expected) in sources.into_iter().zip(["2.7182818", "2.7182818", "0.69314718"]) {
        assert_eq!(shown(&engine, source).as_deref(), Ok(expected), "{source}");
    }
    assert_eq!(shown(&engine, "solve(f(x) = grow(x) - 2, 3)").as_deref(), Ok("0.69314718"));
    assert_eq!(shown(&engine, "integrate(grow, 0, 1)").as_deref(), Ok("1.7182818"));
}

#[test]
fn a_constant_from_the_host_costs_no_digits() {
    let source = "f(x) = rate() x^3; [f'(1/3) 60, integrate(f, 0, 2), solve(g(x) = f(x) - 0.4, 1)]";
    assert_eq!(shown(&with_host(Engine::builder()), source).as_deref(), Ok("[1, 0.2, 2]"));
}

#[test]
fn infinity_goes_to_the_host_and_back() {
    let engine = Engine::builder().build();
    let low = engine.eval("-inf").unwrap();
    assert_eq!(f64::try_from(&low).unwrap(), f64::NEG_INFINITY);
    assert!(i64::try_from(&low).is_err());

    let program = engine.compile_with("max(x, 1/3) 3", ["x"]).unwrap();
    let run = |x: Value| program.run([x]).map(|y| y.to_string()).map_err(|error| error.kind());
    assert_eq!(run(low.to_data().unwrap().into()).as_deref(), Ok("1"));
    assert_eq!(run(Number::from(f64::INFINITY).into()), Err(ErrorKind::Domain));
    assert_eq!(run(f64::NEG_INFINITY.into()), Err(ErrorKind::Conversion));

    #[cfg(feature = "serde")]
    {
        let stored = serde_json::to_string(&low).unwrap();
        assert_eq!(stored, r#"{"number":"f:-inf"}"#);
        assert_eq!(run(serde_json::from_str(&stored).unwrap()).as_deref(), Ok("1"));
    }
}

/// The expected values are mpmath's, for the `f64` nearest to each argument.
#[test]
fn hardware_floats_are_right_to_a_few_units() {
    let engine = Engine::builder().arithmetic(Arithmetic::Float).build();
    for (source, expected) in [
        ("gamma(0.1)", 9.51350769866873),
        ("gamma(-20.5)", -2.834656574391335e-19),
        ("factorial(127.3)", 1.290496029888768e214),
        ("erfc(20.5)", 8.450842369572458e-185),
        ("inverf(0.3)", 0.2724627147267543),
        ("inverf(1e-300)", 8.86226925452758e-301),
        ("inverf(-0.999999999999)", -5.042031898572696),
        ("normpdf(30.1)", 7.300259384280611e-198),
        ("normcdf(30.1, 31)", 2.4226672179830634e-199),
        ("normcdf(-1, 2)", 0.8185946141203637),
        ("normcdf(5, 5.000001)", 1.4867157981492673e-12),
        ("invnorm(1e-310)", -37.663060331949524),
        ("invnorm(0.975)", 1.9599639845400538),
        ("poisscdf(4, 2.5)", 0.8911780189141513),
        ("binomcdf(1000000, 0.3, 299000)", 0.014568219219937685),
    ] {
        let value = f64::try_from(&engine.eval(source).unwrap()).unwrap();
        assert!((value / expected - 1.0f64).abs() < 8.0 * f64::EPSILON, "{source} gave {value}");
    }
}

#[test]
fn the_steps_do_not_depend_on_what_is_cached() {
    for (digits, source) in
        [(1000, "gamma(pi)"), (30, "gamma(pi)"), (30, "integrate(f(x) = x, 0, 1)")]
    {
        let fits = move |steps: u64| {
            let limits = Limits::default().steps(steps);
            shown(&Engine::builder().digits(digits).limits(limits).build(), source).is_ok()
        };
        let fits_cold = |steps| std::thread::spawn(move || fits(steps)).join().unwrap();
        let (mut too_few, mut enough) = (0, 1 << 20);
        while enough - too_few > 1 {
            let middle = u64::midpoint(too_few, enough);
            *if fits(middle) { &mut enough } else { &mut too_few } = middle;
        }
        assert!(fits_cold(enough) && !fits_cold(too_few), "{source}");
    }
}

#[test]
fn work_without_end_meets_the_step_limit() {
    let limits = Limits::default().steps(200_000);
    for (digits, source) in [
        (30, "factor(2^128 + 1)"),
        (30, "nextprime(10^2000)"),
        (30, "powmod(3, 10^9000, 10^9000)"),
        (30, "integrate(f(x) = sin(1 / x), 0, 1)"),
        (30_000, "gamma(1/3)"),
        (30_000, "erf(100)"),
    ] {
        let engine = Engine::builder().digits(digits).limits(limits).build();
        assert_eq!(shown(&engine, source), Err(ErrorKind::Limit(Limit::Steps)), "{source}");
    }
}

#[rustfmt::skip]
const PARTS: &[&str] = &[
    "0", "1", "-1", "0.5", "-3", "90", "approx(0)", "approx(1)", "pi / 2", "-2^63", "2^63 - 1",
    "3^900", "1e-900", "0.999999999999", "10^9", "approx(10)^999999999", "approx(10)^-999999999",
    "-approx(10)^-999999999", "1e-310", "1 / 0", "0 / 0", "inf", "-inf",
];

/// Each `#` stands for a number, and each `f` is defined first.
#[rustfmt::skip]
const CALLS: &[&str] = &[
    "#!", "ncr(#, #)", "npr(#, #)", "fib(#)", "gcd(#, #)", "lcm(#, #)", "size(#)", "mod(#, #)",
    "div(#, #)", "powmod(#, #, #)", "isprime(#)", "nextprime(#)", "factor(#)", "gamma(#)", "erf(#)",
    "erfc(#)", "inverf(#)", "normpdf(#, #, #)", "normcdf(#, #, #, #)", "invnorm(#, #, #)",
    "geompdf(#, #)", "geomcdf(#, #)", "binompdf(#, #, #)", "binomcdf(#, #, #)", "poisspdf(#, #)",
    "poisscdf(#, #)", "f'(#)", "f'''(#)", "solve(f, #)", "solve(f, #, #)", "integrate(f, #, #)",
];

const ARITHMETICS: &[Arithmetic] = &[Arithmetic::Bounded, Arithmetic::Exact, Arithmetic::Float];

const BODIES: &[&str] = &["#", "x - #", "# / x", "x^2 - #", "exp(x) - #", "sin(x)", "sqrt(x - #)"];

fn sources() -> impl Strategy<Value = String> {
    let part = || prop::sample::select(PARTS);
    let number = prop_oneof![
        4 => part().prop_map(|x| format!("({x})")),
        1 => (part(), part()).prop_map(|(x, y)| format!("({x} + ({y}) i)")),
    ];
    let (body, call) = (prop::sample::select(BODIES), prop::sample::select(CALLS));
    (body, call, prop::collection::vec(number, 5)).prop_map(|(body, call, numbers)| {
        let fill = |source: String, number: &String| source.replacen('#', number, 1);
        numbers.iter().fold(format!("f(x) = {body}; {call}"), fill)
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn extreme_arguments_end_in_a_value_or_a_placed_error(
        source in sources(),
        arithmetic in prop::sample::select(ARITHMETICS),
    ) {
        let limits = Limits::untrusted().time(None).steps(30_000);
        let engine = Engine::builder().limits(limits).arithmetic(arithmetic).build();
        if let Err(error) = engine.eval(&source) {
            prop_assert!(error.span().is_some(), "{error}");
        }
    }
}
