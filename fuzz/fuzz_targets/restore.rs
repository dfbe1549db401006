//! Any text of a snapshot gives an error, or a session that can be used and stored again.

#![no_main]

use calcscript::{Backend, Engine, Limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // With a wrong checksum the reader would never be reached.
    let checksum = text
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let stored = serde_json::json!({"version": 1, "checksum": checksum, "session": text});
    let backend = [Backend::Tree, Backend::Vm, Backend::JitAtOnce][text.len() % 3];
    let builder = Engine::builder().limits(Limits::untrusted().steps(50_000)).backend(backend);
    let builder = builder.units(true).function("double", |n: i64| n.saturating_mul(2));
    let library = "gross(net) = net + 19%; adder(n) = x => x + n";
    let engine = builder.on_print(|_| {}).build().with_library(library).unwrap();
    let Ok(mut session) = engine.restore(&serde_json::from_value(stored).unwrap()) else { return };
    let names: Vec<String> = session.variables().map(|(name, _)| name.to_owned()).collect();
    for name in names {
        let _ = session.call(&name, [3.into()]).map(|value| value.to_string());
        let _ = session.eval(&format!("[{name} == {name}, {name} * 2]")).map(|it| it.to_string());
    }
    let _ = session.snapshot();
});
