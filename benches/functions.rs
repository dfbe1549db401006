//! The main functions at 30, 150 and 1,000 digits, each through a compiled script.

use calcscript::Engine;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

const FUNCTIONS: &[(&str, &str)] = &[
    ("sqrt", "sqrt(x)"),
    ("exp", "exp(x)"),
    ("ln", "ln(x)"),
    ("pow", "x^x"),
    ("sin", "sin(x)"),
    ("tan", "tan(x)"),
    ("asin", "asin(x)"),
    ("atan", "atan(x)"),
    ("sinh", "sinh(x)"),
];

/// Calls in one run of the script, so that starting the run does not count.
const CALLS: u32 = 20;

fn functions(criterion: &mut Criterion) {
    for (name, call) in FUNCTIONS {
        let mut group = criterion.benchmark_group(*name);
        group.throughput(criterion::Throughput::Elements(CALLS.into()));
        for digits in [30, 150, 1000] {
            let engine = Engine::builder().digits(digits).build();
            let x = engine.eval("sqrt(0.4)").unwrap();
            let program =
                engine.compile_with(&format!("for k in 0..{CALLS} then {call}"), ["x"]).unwrap();
            group.bench_function(BenchmarkId::new("calcscript", digits), |bencher| {
                bencher.iter(|| program.run([x.clone()]).unwrap());
            });
        }
        group.finish();
    }
}

criterion_group!(benches, functions);
criterion_main!(benches);
