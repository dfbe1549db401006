//! The special functions and the numerical methods at 30, 150 and 1,000 digits, and the integer
//! functions, each through a compiled script.

use calcscript::Engine;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

/// Each is given an inexact `x` of about 0.63.
const INEXACT: &[(&str, &str)] = &[
    ("gamma", "gamma(x)"),
    ("gamma_complex", "gamma(x + i)"),
    ("erf", "erf(x)"),
    ("erfc_tail", "erfc(10x)"),
    ("inverf", "inverf(x)"),
    ("normcdf", "normcdf(x, 2)"),
    ("binomcdf_million", "binomcdf(10^6, x, 632400)"),
    ("derivative", "sin''(x)"),
    ("solve_guess", "solve(f(t) = cos(t) - t, x)"),
    ("solve_bracket", "solve(f(t) = cos(t) - t, x, 2)"),
    ("integrate", "integrate(f(t) = exp(-t^2), 0, x)"),
];

const INTEGER: &[(&str, &str)] = &[
    ("factorial", "100000!"),
    ("ncr", "ncr(10^6, 500000)"),
    ("fib", "fib(10^6)"),
    ("isprime_words", "for n in 10^18..10^18 + 10000 then isprime(n)"),
    ("isprime_long", "isprime(2^2203 - 1)"),
    ("factor", "factor(1000000007 * 1000000009 * 1000000021)"),
    ("powmod_words", "for n in 1..10000 then powmod(n, 1000000005, 1000000007)"),
];

fn inexact(criterion: &mut Criterion) {
    for (name, source) in INEXACT {
        let mut group = criterion.benchmark_group(*name);
        group.sample_size(10);
        for digits in [30, 150, 1000] {
            let engine = Engine::builder().digits(digits).build();
            let x = engine.eval("sqrt(0.4)").unwrap();
            let program = engine.compile_with(source, ["x"]).unwrap();
            group.bench_function(BenchmarkId::from_parameter(digits), |bencher| {
                bencher.iter(|| program.run([x.clone()]).unwrap());
            });
        }
        group.finish();
    }
}

fn integer(criterion: &mut Criterion) {
    let engine = Engine::builder().build();
    for (name, source) in INTEGER {
        criterion.bench_function(name, |bencher| bencher.iter(|| engine.eval(source).unwrap()));
    }
}

criterion_group!(benches, inexact, integer);
criterion_main!(benches);
