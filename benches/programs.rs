//! Each program in benches/programs on each back end, with and without step and time limits.

use std::path::Path;
use std::time::Duration;

use calcscript::{Arithmetic, Backend, Engine, EngineBuilder, Limits};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};

fn header<'a>(source: &'a str, key: &str) -> Option<&'a str> {
    source.lines().find_map(|line| line.strip_prefix("// ")?.strip_prefix(key)?.strip_prefix(": "))
}

fn settings(source: &str) -> EngineBuilder {
    match header(source, "flags").map(|flags| flags.split_once(' ').unwrap_or((flags, ""))) {
        None => Engine::builder(),
        Some(("--float", _)) => Engine::builder().arithmetic(Arithmetic::Float),
        Some(("--digits", digits)) => Engine::builder().digits(digits.parse().unwrap()),
        Some((other, _)) => panic!("unknown flag {other}"),
    }
}

fn programs(criterion: &mut Criterion) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "calc"));
    paths.sort();
    let watched = Limits::default().steps(1 << 40).time(Duration::from_secs(3600));
    for path in paths {
        let source = std::fs::read_to_string(&path).unwrap();
        let mut group = criterion.benchmark_group(path.file_stem().unwrap().to_string_lossy());
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        for backend in [
            Backend::Tree,
            Backend::Vm,
            #[cfg(feature = "jit")]
            Backend::Jit,
        ] {
            for (suffix, limits) in [("", Limits::default()), (" limited", watched)] {
                let program = settings(&source)
                    .backend(backend)
                    .limits(limits)
                    .build()
                    .compile(&source)
                    .unwrap();
                let run = || {
                    assert_eq!(
                        Some(&*program.run([]).unwrap().to_string()),
                        header(&source, "expect")
                    )
                };
                group.bench_function(format!("{backend:?}{suffix}"), |bencher| bencher.iter(run));
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(2));
    targets = programs
}
criterion_main!(benches);
