//! `Formula` over a million rows, beside exmex, fasteval and a loop written in Rust.

use std::hint::black_box;
use std::time::Duration;

use calcscript::Formula;
use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use exmex::Express;
use fasteval::{Compiler, Evaler};

const ROWS: usize = 1_000_000;

/// One formula in `x`, `y` and `z`, as each contender reads it. All get products where a power
/// would be slower for them.
struct Sources {
    calcscript: &'static str,
    exmex: &'static str,
    fasteval: &'static str,
}

impl Sources {
    fn shared(text: &'static str) -> Sources {
        Sources { calcscript: text, exmex: text, fasteval: text }
    }
}

/// Numbers from -2 to 2, in no order that a branch predictor could learn.
fn column(seed: u64) -> Vec<f64> {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1));
    let states = std::iter::successors(Some(seed), next).skip(1).take(ROWS);
    states.map(|state| (state >> 11) as f64 / (1u64 << 51) as f64 - 2.0).collect()
}

fn each_row([x, y, z]: [&[f64]; 3], out: &mut [f64], value: impl Fn([f64; 3]) -> f64) {
    for (((out, x), y), z) in out.iter_mut().zip(x).zip(y).zip(z) {
        *out = value([*x, *y, *z]);
    }
}

fn compare(
    criterion: &mut Criterion,
    name: &str,
    sources: Sources,
    native: impl Fn(f64, f64, f64) -> f64,
) {
    let columns = [1, 2, 3].map(column);
    let columns = columns.each_ref().map(Vec::as_slice);
    let (mut out, mut expected) = (vec![0.0; ROWS], vec![0.0; ROWS]);
    each_row(columns, &mut expected, |[x, y, z]| native(x, y, z));

    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(ROWS as u64)).sampling_mode(SamplingMode::Flat);
    let mut measure = |contender: &str, fill: &dyn Fn(&mut [f64])| {
        out.fill(f64::NAN);
        fill(&mut out);
        let agrees = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs().max(1.0);
        assert!(out.iter().zip(&expected).all(agrees), "{contender} is wrong about {name}");
        group.bench_function(contender, |bencher| bencher.iter(|| fill(black_box(&mut out))));
    };

    measure("native", &|out| each_row(columns, out, |[x, y, z]| native(x, y, z)));

    let formula = Formula::new(sources.calcscript, ["x", "y", "z"]).unwrap();
    measure("eval_columns", &|out| formula.eval_columns(&columns, out).unwrap());
    measure("eval", &|out| each_row(columns, out, |row| formula.eval(&row).unwrap()));

    let flat = exmex::parse::<f64>(sources.exmex).unwrap();
    measure("exmex", &|out| each_row(columns, out, |row| flat.eval(&row).unwrap()));

    let mut slab = fasteval::Slab::with_capacity(256);
    let parsed = fasteval::Parser::new().parse(sources.fasteval, &mut slab.ps).unwrap();
    let compiled = parsed.from(&slab.ps).compile(&slab.ps, &mut slab.cs);
    measure("fasteval", &|out| {
        each_row(columns, out, |[x, y, z]| {
            let mut names = |name: &str, arguments: Vec<f64>| match name {
                "x" => Some(x),
                "y" => Some(y),
                "z" => Some(z),
                "exp" => Some(arguments[0].exp()),
                "sqrt" => Some(arguments[0].sqrt()),
                _ => None,
            };
            compiled.eval(&slab, &mut names).unwrap()
        })
    });
}

fn formulas(criterion: &mut Criterion) {
    let polynomial = Sources::shared("((2.5*x - 1.5)*x + 0.75)*x + 3*y*y - 4*x*z + 7");
    compare(criterion, "polynomial", polynomial, |x, y, z| {
        ((2.5 * x - 1.5) * x + 0.75) * x + 3.0 * y * y - 4.0 * x * z + 7.0
    });

    let rational = Sources::shared("(x*x + 2*y - 1) / (y*y + z*z + 1) + x / (z + 3)");
    compare(criterion, "rational", rational, |x, y, z| {
        (x * x + 2.0 * y - 1.0) / (y * y + z * z + 1.0) + x / (z + 3.0)
    });

    // Neither peer has an `if` on plain floats.
    let branching = Sources {
        calcscript: "if x < 0 then 0 else if y > z then x*y + 1.5 else x*z - y",
        exmex: "max(signum(x), 0) * (max(signum(y - z), 0) * (x*y + 1.5) \
            + max(signum(z - y), 0) * (x*z - y))",
        fasteval: "x >= 0 && ((y > z && x*y + 1.5) || x*z - y)",
    };
    compare(criterion, "branching", branching, |x, y, z| match (x < 0.0, y > z) {
        (true, _) => 0.0,
        (_, true) => x * y + 1.5,
        _ => x * z - y,
    });

    let distance = Sources::shared("sqrt(x*x + y*y + z*z) - abs(x - y) / 3");
    compare(criterion, "distance", distance, |x, y, z| {
        (x * x + y * y + z * z).sqrt() - (x - y).abs() / 3.0
    });

    let transcendental = Sources::shared("z * sin(x) + cos(2*y) * exp(-x*x)");
    compare(criterion, "transcendental", transcendental, |x, y, z| {
        z * x.sin() + (2.0 * y).cos() * (-x * x).exp()
    });

    let long = Sources::shared(
        "(x + 0.5)*(y - 1.25)*(z + 2.5) + (x*y - z*0.3)*(x*z + y*0.7) - (y*z + 1.1)*(x - y + z) \
        + (((0.1*x + 0.2)*x + 0.3)*x + 0.4)*(((0.5*y - 0.6)*y + 0.7)*y - 0.8) \
        + (x - z)*(y + z)*(x + y) / (x*x + y*y + z*z + 1) - 1.9*x + 2.3*y - 3.7*z",
    );
    compare(criterion, "long", long, |x, y, z| {
        (x + 0.5) * (y - 1.25) * (z + 2.5) + (x * y - z * 0.3) * (x * z + y * 0.7)
            - (y * z + 1.1) * (x - y + z)
            + (((0.1 * x + 0.2) * x + 0.3) * x + 0.4) * (((0.5 * y - 0.6) * y + 0.7) * y - 0.8)
            + (x - z) * (y + z) * (x + y) / (x * x + y * y + z * z + 1.0)
            - 1.9 * x
            + 2.3 * y
            - 3.7 * z
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_millis(1500));
    targets = formulas
}
criterion_main!(benches);
