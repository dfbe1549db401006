//! Any script ends within the untrusted limits, and alike on every back end.

#![no_main]

use calcscript::{Arithmetic, Backend, Engine, ErrorKind, Limit, Limits};

/// The source's length picks the settings, so that an input stays a plain script.
fn engine(source: &str, backend: Backend) -> Engine {
    let (arithmetic, digits, degrees) = match source.len() % 8 {
        0 | 1 => (Arithmetic::Float, 30, false),
        2 => (Arithmetic::Exact, 30, false),
        3 => (Arithmetic::Bounded, 60, true),
        _ => (Arithmetic::Bounded, 30, false),
    };
    // Fewer steps let an endless loop end sooner, and so let more inputs be tried.
    let steps = if source.len().is_multiple_of(61) { 10_000_000 } else { 50_000 };
    let builder = Engine::builder().limits(Limits::untrusted().steps(steps)).backend(backend);
    let builder = builder.units(true);
    builder.arithmetic(arithmetic).digits(digits).degrees(degrees).seed(1).on_print(|_| {}).build()
}

/// `None` where the outcome depends on the clock or on a back end's own memory.
fn outcome(source: &str, backend: Backend) -> Option<(String, u64)> {
    let mut session = engine(source, backend).session();
    let shown = match session.eval(source).and_then(|value| session.format(&value)) {
        Err(error) if matches!(error.kind(), ErrorKind::Limit(Limit::Time | Limit::Memory)) => {
            return None;
        }
        result => format!("{result:?}"),
    };
    Some((shown, session.steps()))
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    if let Some(tree) = outcome(source, Backend::Tree) {
        for backend in [Backend::Vm, Backend::JitAtOnce, Backend::JitAfterOnce] {
            if let Some(other) = outcome(source, backend) {
                assert_eq!(tree, other, "{backend:?}");
            }
        }
    }
    if let Ok(formula) = engine(source, Backend::Tree).formula(source, ["x"]) {
        let _ = formula.eval(&[0.75]);
    }
});
