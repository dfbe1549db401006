//! Whatever is typed ends in a value or in an error that can be drawn.

use calcscript::{Arithmetic, Engine, Language, Limits, builtins};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use crate::random::seeded;
use crate::support::{EAGER_BACKENDS, files, report};

const ARITHMETICS: [Arithmetic; 3] = [Arithmetic::Bounded, Arithmetic::Exact, Arithmetic::Float];

/// Each back end in turn, with every arithmetic.
fn engines(language: Language) -> Vec<Engine> {
    let builder = Engine::builder()
        .language(language)
        .limits(Limits::untrusted().steps(3000).time(None))
        .units(true)
        .on_print(|_| {});
    let on =
        |backend| ARITHMETICS.map(|it| builder.clone().arithmetic(it).backend(backend).build());
    EAGER_BACKENDS.iter().copied().flat_map(on).collect()
}

fn ends_well(engines: &[Engine], source: &str) {
    for engine in engines {
        match engine.eval(source) {
            Ok(value) => assert!(value.to_string().len() <= (1 << 20) + '…'.len_utf8()),
            Err(error) => {
                let place = error
                    .span()
                    .zip(error.source_text())
                    .and_then(|(span, text)| text.get(span.range()));
                assert!(
                    place.is_some() && report(&error).contains("calcscript::"),
                    "{source:?}: {error:?}"
                );
            }
        }
    }
}

const TOKENS: &str = "x y f ( ) ( ) [ ] { } , ; \n = += + - * / ^ ! % < <= == && || not ~ .. ..= ' \" \\ 0 1 2 1.5 1e9 16'f ² π é \
    if then else for in while loop sum product of break continue return true false // f(x) f(x)= x=1; push print \
    m km/h °C ° -> to \
    _let _in _if _then _else _fun _true : ? ... <=> \r \0";

#[test]
fn token_soup() {
    for language in [Language::CalcScript, Language::MsdScript, Language::Mfnic] {
        let engines = engines(language);
        let token = (select(TOKENS.split(' ').collect::<Vec<_>>()), select(&["", " "][..]));
        let soup =
            prop::collection::vec(token.prop_map(|(token, gap)| [token, gap].concat()), 0..12);
        let check = |tokens: Vec<String>| {
            ends_well(&engines, &tokens.concat());
            Ok(())
        };
        TestRunner::new(seeded(300)).run(&soup, check).unwrap();
    }
}

const ARGUMENTS: &[&str] = &[
    "0",
    "1",
    "-1",
    "2",
    "7",
    "0.5",
    "-2.5",
    "1/3",
    "2^63",
    "-2^63",
    "10^400",
    "1e-400",
    "sqrt(2)",
    "-pi",
    "exp(10^8)",
    "exp(-10^8)",
    "i",
    "2 - 3.5i",
    "1e308 * 1.5 * 1.5",
    "3 m",
    "0 kg",
    "-40 °C",
    "1e400 km/h",
    "[1 m, 2 s]",
    "[1 ft, 2 m]",
    "(g(x) = x * 1 m)",
    "true",
    "()",
    "\"text\"",
    "[]",
    "[1, 2.5]",
    "[[1], true]",
    "1..4",
    "0.5..=10^30",
    "sqrt",
    "(g(x) = x^2 - 2)",
    "(g(x) = [x])",
    "(g(x, y) = x)",
    "({ a = [0]; a[0] = a; a })",
];

#[test]
fn every_builtin_with_any_kinds_of_argument() {
    let engines = engines(Language::CalcScript);
    let mut runner = TestRunner::new(seeded(1));
    for builtin in builtins().filter(|builtin| !builtin.is_constant()) {
        let most = builtin.signature().matches(',').count() + 1;
        let calls =
            prop::collection::vec(prop::collection::vec(select(ARGUMENTS), most - 1..=most), 12);
        let check = |calls: Vec<Vec<&str>>| {
            // The back ends share a builtin's code, so they take turns.
            for (arguments, engines) in calls.iter().zip(engines.chunks(ARITHMETICS.len()).cycle())
            {
                ends_well(engines, &format!("{}({})", builtin.name(), arguments.join(", ")));
            }
            Ok(())
        };
        runner = TestRunner::new_with_rng(runner.config().clone(), runner.new_rng());
        runner.run(&calls, check).unwrap();
    }
}

#[test]
fn every_operator_with_any_kinds_of_operand() {
    let engines = engines(Language::CalcScript);
    let operators: Vec<_> =
        "+ - * / % ^ & | << >> == != ~== < >= && || .. ..= @ -> !+ +~ *-".split(' ').collect();
    let check = |(left, operator, right)| {
        ends_well(&engines, &format!("({left}) {operator} ({right})"));
        Ok(())
    };
    TestRunner::new(seeded(600))
        .run(&(select(ARGUMENTS), select(operators), select(ARGUMENTS)), check)
        .unwrap();
}

#[test]
fn what_fuzzing_has_found() {
    let engines =
        [Language::CalcScript, Language::MsdScript, Language::Mfnic].map(engines).concat();
    for path in files("tests/data/fuzzed", "txt") {
        ends_well(&engines, &std::fs::read_to_string(path).unwrap());
    }
}
