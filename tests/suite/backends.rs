//! The machine against the tree walker, on generated programs.
//!
//! `CALCSCRIPT_PROGRAMS=1000000 cargo test --release --all-features generated` runs a long sample.

use calcscript::{Arithmetic, Backend, Engine, ErrorKind, Limit, Limits};
use rayon::prelude::*;

use crate::generator::Generator;
use crate::support::{BACKENDS, Console};

const INPUTS_PER_SESSION: u64 = 3;

/// Everything that a host can see of one input.
pub fn observe(console: &mut Console, source: &str) -> (String, Option<ErrorKind>) {
    let result = console.session.eval(source);
    let outcome = match &result {
        Ok(value) => format!("{value:?}"),
        Err(error) => format!("{error:?} in {:?} through {:?}", error.source_text(), error.calls()),
    };
    let variables: Vec<_> = console.session.variables().collect();
    let (printed, steps) = (console.printed(), console.session.steps());
    let warnings = console.warnings();
    (
        format!("{outcome}\nprinted {printed:?}\n{warnings:?}\n{steps} steps\n{variables:?}"),
        result.err().map(|error| error.kind()),
    )
}

#[test]
fn generated_programs_behave_alike() {
    compare_generated(Backend::Vm, 900, |source| source);
}

/// Runs generated programs on `backend` and on the walker. All but the first input of each session
/// go through `rewrite`.
pub fn compare_generated(backend: Backend, sample: u64, rewrite: fn(String) -> String) {
    let programs: u64 =
        std::env::var("CALCSCRIPT_PROGRAMS").map_or(sample, |count| count.parse().unwrap());
    let sessions = (0..programs.div_ceil(INPUTS_PER_SESSION)).into_par_iter();
    let succeeded: u64 = sessions.map(|seed| compare_session(backend, seed, rewrite)).sum();
    let failed = programs.next_multiple_of(INPUTS_PER_SESSION) - succeeded;
    println!("{backend:?}: {succeeded} programs gave a value and {failed} an error");
    assert!(succeeded > programs / 3 && failed > programs / 10);
}

/// Gives the number of inputs that had a value.
fn compare_session(backend: Backend, seed: u64, rewrite: fn(String) -> String) -> u64 {
    let arithmetic = if seed.is_multiple_of(2) { Arithmetic::Bounded } else { Arithmetic::Float };
    let limits = Limits::untrusted()
        .time(None)
        .steps(if seed.is_multiple_of(5) { seed % 40 } else { 3000 })
        .call_depth(12);
    let builder = Engine::builder().units(true).arithmetic(arithmetic);
    let builder = builder.limits(limits.printed_bytes(2000));
    let mut consoles =
        [Backend::Tree, backend].map(|backend| Console::new(builder.clone().backend(backend)));
    let (mut generator, mut history, mut succeeded) = (Generator::new(seed), String::new(), 0);
    for position in 0..INPUTS_PER_SESSION {
        let source = if position == 0 { generator.input() } else { rewrite(generator.input()) };
        history += &format!("> {source}\n");
        let [tree, machine] = consoles.each_mut().map(|console| observe(console, &source));
        assert!(
            tree == machine,
            "seed {seed}:\n{history}\ntree: {}\n\nmachine: {}",
            tree.0,
            machine.0
        );
        assert_ne!(tree.1, Some(ErrorKind::Syntax), "seed {seed}:\n{history}\n{}", tree.0);
        succeeded += u64::from(tree.1.is_none());
        generator.keep_names(|name| consoles[0].session.get(name).is_some());
    }
    succeeded
}

/// Only one of the lists fits in memory at a time, so a spent one that is kept makes it fail.
#[test]
fn a_spent_value_is_freed_at_once() {
    let prelude = "big(k) = [k; 5000]; keeping(a) = f(k = 0) = len(a) + k; n = 0; j = 0; m = 0\n";
    let uses = [
        "n = len(big(k))",
        "n = len([k; 5000])",
        "n = sqrt([big(k)][0][0] + 0.5)",
        "m = abs([big(k), 1][1])",
        "n = big(k)[0]",
        "n = big(k)[j]",
        "n = big(k)[j + 1]",
        "n = big(k)[j + j]",
        "n = [big(k)][j][j]",
        "if big(k)[j] < m then n = 1",
        "if big(k)[j] == m then n = 1",
        "if big(true)[j] then n = 1",
        "big(k)[j] = m",
        "big(k)[j] = 1",
        "big(k)[j] = true",
        "big(k)[0] = m",
        "g = keeping(big(k)); n = g((g = 0))",
        "n = loop { 1 + len([big(k), (break 2)]) }",
        "n = for x in big(k) { break x }",
        "m = loop { break big(k) }; m = 0",
    ];
    for &backend in BACKENDS {
        let limits = Limits::default().memory_bytes(150_000);
        let engine = Engine::builder().backend(backend).limits(limits).build();
        let both = engine.eval("a = [0; 5000]; b = [0; 5000]; 0").unwrap_err();
        assert_eq!(both.kind(), ErrorKind::Limit(Limit::Memory));
        for used in uses {
            // The next list is made in a variable, so that it overwrites no temporary.
            let source = format!("{prelude}for k in 0..3 {{ {used}; next = [0; 5000]; next = 0 }}");
            let result = engine.eval(&source);
            assert!(result.is_ok(), "{used} on {backend:?}: {result:?}");
        }
    }
}
