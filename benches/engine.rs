//! Parsing, one-shot `eval`, compiled programs, how time grows with size, and snapshots.

use std::hint::black_box;
use std::time::Duration;

use calcscript::{Backend, Engine};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

const FORMULA: &str = "(12.5 + 7) * 3 - 144 / (2 + 4) * 1.25";

fn one_shot(criterion: &mut Criterion) {
    assert_eq!(calcscript::eval(FORMULA).unwrap().to_string(), "28.5");
    let mut group = criterion.benchmark_group("one-shot");
    group.bench_function("parse", |bencher| bencher.iter(|| calcscript::parse(black_box(FORMULA))));
    group.bench_function("eval", |bencher| bencher.iter(|| calcscript::eval(black_box(FORMULA))));
    group.bench_function("fasteval", |bencher| {
        bencher.iter(|| fasteval::ez_eval(black_box(FORMULA), &mut fasteval::EmptyNamespace))
    });
}

fn compiled(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("compiled");
    for backend in [Backend::Tree, Backend::Vm] {
        let engine = Engine::builder().backend(backend).build();
        let program =
            engine.compile_with("unit quantity * (1 - 0.15)", ["unit", "quantity"]).unwrap();
        group.bench_function(format!("{backend:?}"), |bencher| {
            bencher.iter(|| program.run([black_box(19.99).into(), 3.into()]))
        });
    }
}

/// Each line defines a name from the one before, so that none can be skipped.
fn lines() -> impl Iterator<Item = String> {
    let later = (1..).map(|k| match k % 2 {
        0 => format!("v{k} = if v{0}(2) > 9 then 1 else v{0}(3) % 7\n", k - 1),
        _ => format!("v{k}(x) = 2x^2 + v{} // a comment\n", k - 1),
    });
    std::iter::once("v0 = 1\n".to_owned()).chain(later)
}

fn growth(criterion: &mut Criterion) {
    let engine = Engine::new();
    let mut group = criterion.benchmark_group("growth");
    group.sample_size(10).sampling_mode(criterion::SamplingMode::Flat);
    for bytes in [100_000, 1_000_000] {
        let (mut script, mut lines) = (String::new(), lines());
        while script.len() < bytes {
            script.extend(lines.next());
        }
        group.throughput(Throughput::Bytes(bytes as u64));
        group.bench_function(BenchmarkId::new("parse", bytes), |bencher| {
            bencher.iter(|| engine.parse(&script).unwrap())
        });
        group.bench_function(BenchmarkId::new("script", bytes), |bencher| {
            bencher.iter(|| engine.eval(&script).unwrap())
        });
    }
    for count in [10_000, 100_000] {
        let inputs: Vec<String> = lines().take(count).collect();
        let run_all = || {
            let mut session = engine.session();
            inputs.iter().for_each(|input| drop(session.eval(input).unwrap()));
        };
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(BenchmarkId::new("session", count), |bencher| bencher.iter(run_all));
    }
}

/// A session of 100 variables of every kind and 20 functions, each from an input of its own.
fn snapshots(criterion: &mut Criterion) {
    let engine = Engine::builder().units(true).build();
    let mut session = engine.session();
    let values = [
        "_",
        "_.99",
        "sqrt(_ + 0.5)",
        "_ km/h",
        "\"item _\"",
        "[1, 2.5, _]",
        "{qty: _, price: 4.5}",
    ];
    for (k, value) in (0..100).zip(values.iter().cycle()) {
        session.eval(&format!("v{k} = {}", value.replace('_', &k.to_string()))).unwrap();
    }
    for k in 0..20 {
        let body = format!("if n > 10 then n * v{} * (1 - rate) else n + v1", 7 * (k % 14));
        session.eval(&format!("f{k}(n, rate = 5%) = {body}")).unwrap();
    }
    let snapshot = session.snapshot().unwrap();
    let mut group = criterion.benchmark_group("snapshots");
    group.bench_function("snapshot", |bencher| bencher.iter(|| session.snapshot().unwrap()));
    group.bench_function("restore", |bencher| bencher.iter(|| engine.restore(&snapshot).unwrap()));
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_secs(1)).measurement_time(Duration::from_secs(3));
    targets = one_shot, compiled, growth, snapshots
}
criterion_main!(benches);
