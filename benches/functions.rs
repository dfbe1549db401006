//! The main functions at 30, 150 and 1,000 digits, each through a compiled script and as a bare
//! call of dashu at the same precision, with its constants cached.

use std::hint::black_box;

use calcscript::Engine;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, Context, FBig, FpResult, Repr};

type Bare = fn(Context<HalfEven>, &Repr<2>, &mut ConstCache) -> FpResult<FBig<HalfEven>>;

const FUNCTIONS: &[(&str, &str, Bare)] = &[
    ("sqrt", "sqrt(x)", |at, x, _| at.sqrt(x)),
    ("exp", "exp(x)", |at, x, cache| at.exp(x, Some(cache))),
    ("ln", "ln(x)", |at, x, cache| at.ln(x, Some(cache))),
    ("pow", "x^x", |at, x, cache| at.powf(x, x, Some(cache))),
    ("sin", "sin(x)", |at, x, cache| at.sin(x, Some(cache))),
    ("tan", "tan(x)", |at, x, cache| at.tan(x, Some(cache))),
    ("asin", "asin(x)", |at, x, cache| at.asin(x, Some(cache))),
    ("atan", "atan(x)", |at, x, cache| at.atan(x, Some(cache))),
    ("sinh", "sinh(x)", |at, x, cache| at.sinh(x, Some(cache))),
];

/// Calls in one run of the script, so that starting the run does not count.
const CALLS: u32 = 20;

fn functions(criterion: &mut Criterion) {
    for (name, call, bare) in FUNCTIONS {
        let mut group = criterion.benchmark_group(*name);
        group.throughput(criterion::Throughput::Elements(CALLS.into()));
        for (digits, bits) in [(30, 128), (150, 527), (1000, 3350)] {
            let engine = Engine::builder().digits(digits).build();
            let x = engine.eval("sqrt(0.4)").unwrap();
            let program =
                engine.compile_with(&format!("for k in 0..{CALLS} then {call}"), ["x"]).unwrap();
            group.bench_function(BenchmarkId::new("calcscript", digits), |bencher| {
                bencher.iter(|| program.run([x.clone()]).unwrap());
            });

            let at = Context::new(bits);
            let x = (at.convert_int::<2>(2.into()).value() / 5u8).sqrt();
            let mut cache = ConstCache::new();
            group.bench_function(BenchmarkId::new("dashu", digits), |bencher| {
                bencher.iter(|| {
                    for _ in 0..CALLS {
                        black_box(bare(at, black_box(x.repr()), &mut cache).unwrap());
                    }
                });
            });
        }
        group.finish();
    }
}

criterion_group!(benches, functions);
criterion_main!(benches);
