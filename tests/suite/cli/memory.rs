//! The memory that the whole process takes under `--untrusted`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::Stdio;

use super::calcscript;

const PROMISED_KIB: u64 = 256 << 10;

const BACKENDS: &[&str] = &[
    "tree",
    #[cfg(feature = "bytecode")]
    "vm",
];

/// Keeps one list in `ratio`, then goes on to lists too long for the holes between those.
fn fragmenting(ratio: u32, first_length: u32) -> String {
    format!(
        "keep = []; n = {first_length}; room = 4050000; while n < room {{ t = []; \
         for k in 0..div(room, n + 9) then push(t, [0; n]); \
         for k in 0..len(t) {{ if k % {ratio} == {ratio} - 1 then push(keep, t[k]) }}; \
         t = []; n = {ratio} (n + 8); room -= div(room, {ratio}) }}; len([0; room])"
    )
}

/// The process's peak memory in KiB, and whether the script gave a value. The REPL keeps the
/// process alive to be asked. An unoptimised build needs more time to take the same memory.
fn peak(source: &str, backend: &str) -> (u64, bool) {
    let flags = ["-i", "--untrusted", "--timeout", "60", "--backend", backend];
    let mut command = calcscript(Path::new("."), &flags);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    writeln!(child.stdin.as_mut().unwrap(), "{source}\n\"done\"").unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let answers = lines.map(Result::unwrap).take_while(|line| line != "done").count();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    assert!(child.wait().unwrap().success());
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    (peak.trim_end_matches("kB").trim().parse().unwrap(), answers > 0)
}

#[test]
fn hostile_scripts_stay_well_within_the_promise() {
    let growing = [
        "a = []; loop push(a, [0; 1000])",
        "s = \"ab\"; a = []; loop { s += s; push(a, s) }",
        "a = []; loop push(a, 1 << 200000)",
        "f(n) = map([[n; 9000]], g(x) = f(n)); f(0)",
        "a = [0; 3000000]; x = sqrt(2); for k in 0..40000 then a[k] = x = x * 1.1 + sqrt(3); a = 0",
    ];
    for source in
        growing.map(String::from).into_iter().chain([fragmenting(12, 2), fragmenting(6, 60)])
    {
        for backend in BACKENDS {
            let (kib, _) = peak(&source, backend);
            assert!(kib < PROMISED_KIB * 7 / 8, "{kib} KiB on {backend}: {source}");
        }
    }
}

#[test]
fn memory_that_was_freed_can_be_used_again() {
    let source =
        "for n in [100, 3000, 90000] { t = [[0; n]; div(3000000, n)]; t = 0 }; len([0; 3900000])";
    for backend in BACKENDS {
        assert!(peak(source, backend).1, "{backend}");
    }
}

/// Compiling wants a large stack of its own, which the machine does not.
#[cfg(feature = "jit")]
#[test]
fn native_code_needs_no_more_addresses_than_the_machine() {
    let answers = |backend: &str, mib: u32| {
        let line = format!("ulimit -v {}; exec \"$0\" \"$@\"", mib << 10);
        let output = std::process::Command::new("sh")
            .args(["-c", &line, env!("CARGO_BIN_EXE_calcscript"), "--backend", backend])
            .args(["-e", "sum k in 1..=9000 of k"])
            .output();
        output.unwrap().stdout == b"40504500\n"
    };
    let least = (8..1000).step_by(4).find(|mib| answers("vm", *mib)).unwrap();
    for mib in (least + 1..least + 32).step_by(3) {
        assert!(answers("jit", mib), "{mib} MiB");
    }
}
