//! Flags, files and streams.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use super::{calcscript, run, run_in};

#[test]
fn a_script_prints_its_lines_and_then_its_value() {
    run(&[], "print(1, 2)\n6 * 7").prints("1 2\n42\n");
    run(&["-"], "x = 1;").prints("");
    run(&["-e", "-2^2"], "").prints("-4\n");
    run(&["-e", ""], "").prints("");
}

#[test]
fn each_flag_has_its_effect() {
    for (flags, source, shown) in [
        ("--digits 5", "2/3", "0.66667"),
        ("--float", "0.1 + 0.2", "0.30000000000000004"),
        ("--exact", "(1/3)^700 * 3^700 - 1 + 10^-400 > 0", "true"),
        ("--degrees", "sin(30)", "0.5"),
        ("--format fraction", "0.75", "3/4"),
        ("--base 16", "255", "16'ff"),
        ("--separators", "10^6", "1,000,000"),
        ("--backend tree --interp", "1 + 1", "2"),
        ("--print", "1 / 2a", "((1 / 2) * a)"),
        ("--pretty-print", "x=1+2", "x = 1 + 2"),
        ("--lang msd", "2 * 3", "Result: 6"),
        ("--lang msd --print", "1 + 2 * 3", "Result: (1+(2*3))"),
        ("--lang mfnic", "2^3^2\n_ + 1", "64\n65"),
        ("-D a=2 -D b=a+1 -D f(x)=x*b", "f(a)", "6"),
        ("--lang msd -D a=2", "a * a", "Result: 4"),
        ("--lang mfnic -D a=2", "a * a", "4"),
    ] {
        run(&flags.split(' ').collect::<Vec<_>>(), source).prints(&format!("{shown}\n"));
    }
}

#[test]
fn limits_combine() {
    run(&["--untrusted", "--max-steps", "50", "--timeout", "60"], "loop {}")
        .complains(1, "limit of 50 steps");
    run(&["--timeout", "0.01", "--untrusted"], "loop {}").complains(1, "time limit of 10ms");
    run(&["--max-steps", "5000000", "--timeout", "60", "--untrusted"], "f(n) = 1 + f(n); f(0)")
        .complains(1, "1000 calls");
}

#[test]
fn wrong_usage_has_its_own_status() {
    for flags in [
        "--digits 0",
        "--base 65",
        "--timeout -1",
        "--timeout nan",
        "--float --exact",
        "--print --interp",
        "-D x",
        "-e 1 file",
        "--format roman",
        "--unknown",
    ] {
        run(&flags.split(' ').collect::<Vec<_>>(), "").complains(2, "error:");
    }
    assert!(run(&["--help"], "").stdout.contains("Examples:"));
    run(&["--version"], "").prints(&format!("calcscript {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn native_code_needs_its_feature() {
    let result = run(&["--backend", "jit"], "sum k in 1..=10000 of k");
    if cfg!(feature = "jit") {
        result.prints("50005000\n");
    } else {
        result.complains(2, "`jit` feature");
    }
}

#[test]
fn the_machine_needs_its_feature() {
    let (result, listing) =
        (run(&["--backend", "vm"], "1 + 1"), run(&["--bytecode", "-D", "a=1"], "a + 1"));
    if cfg!(feature = "bytecode") {
        result.prints("2\n");
        assert!(listing.stdout.contains("a + 1") && listing.stdout.contains("main"), "{listing:?}");
    } else {
        result.complains(2, "`bytecode` feature");
        listing.complains(2, "`bytecode` feature");
    }
}

#[test]
fn the_extension_chooses_the_language() {
    let folder = tempfile::tempdir().unwrap();
    for (name, shown) in [("a.msd", "Result: 6\n"), ("A.MFN", "6\n")] {
        fs::write(folder.path().join(name), "2 * 3").unwrap();
        run_in(folder.path(), &[name], "").prints(shown);
    }
    run_in(folder.path(), &["--lang", "calc", "a.msd"], "").prints("6\n");
}

#[test]
fn scripts_run_the_same_in_every_encoding() {
    let script = "größe = 6 // in €\nprint(\"€\")\ngröße * 7\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{script}");
    let saved: [Vec<u8>; 8] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(script, u16::to_le_bytes),
        utf16(script, u16::to_be_bytes),
        script.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
        script.replace('\n', "\r\n").into(),
        script.replace('\n', "\r").into(),
    ];
    for bytes in saved {
        run(&[], bytes.clone()).prints("€\n42\n");
        run(&["-i"], bytes).prints("6\n€\n()\n42\n");
    }
}

#[test]
fn what_is_no_script_gets_a_plain_message() {
    run(&["nowhere.calc"], "").complains(1, "cannot read nowhere.calc: no such file");
    run(&["src"], "").complains(1, "cannot read src");
    run(&[], *b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").complains(1, "binary file");
    run(&[], *b"\xff\xfe\0\x001\0\0\0").complains(1, "UTF-32");
    run(&[], vec![b' '; 17 << 20]).complains(1, "over the source limit");
    #[cfg(unix)]
    run(&["/dev/zero"], "").complains(1, "binary file");
}

#[test]
fn output_comes_before_the_error_that_follows_it() {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = calcscript(".".as_ref(), &["-e", "print(7); x = 0; 1 / x"])
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut both = String::new();
    reader.read_to_string(&mut both).unwrap();
    assert!(both.starts_with("7\ncalcscript::division_by_zero"), "{both}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_busy_script_does_not_hold_its_output_back() {
    let mut command = calcscript(".".as_ref(), &["--timeout", "60", "-e", "print(7); loop {}"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    assert_eq!(first, "7");
    #[cfg(unix)]
    assert_eq!(child.wait().unwrap().code(), None, "it should have been running still");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = calcscript(".".as_ref(), &["--timeout", "60", "-e", "loop print(7)"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[test]
fn files_of_definitions_take_their_turn_with_variables() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tax.calc"), "gross(net) = net + vat\n99").unwrap();
    let run = |arguments: &[&str], input| super::run_in(folder.path(), arguments, input);
    run(&["-D", "vat=2", "--load", "tax.calc", "-D", "due=gross(5)", "-e", "due"], "")
        .prints("7\n");
    run(&["-D", "vat=2", "--load", "tax.calc", "-i"], ":reset\ngross(1)").prints("3\n");
    run(&["--load", "tax.calc", "-e", "1"], "").complains(1, "tax.calc:1:20");
    run(&["--load", "none.calc", "-e", "1"], "").complains(1, "cannot read none.calc");
}

#[test]
fn a_script_that_overwrites_its_input_unread_warns() {
    let with_rate = |source| run(&["-D", "rate=5", "-e", source], "");
    with_rate("rate = 3; rate").complains(0, "nothing has read");
    with_rate("rate = rate / 5; rate = 3; rate").prints("3\n");
    with_rate("if false then rate = 3; rate").prints("5\n");
    run(&["-D", "rate=5", "-i"], "rate = 3").prints("3\n");
}

#[test]
fn places_are_fixed_by_a_flag_or_a_command() {
    run(&["--places", "2", "-e", "[1 / 3, 10]"], "").prints("[0.33, 10.00]\n");
    run(&["-i"], ":places 1\n2.25\n:places\n:places off\nans").prints("2.3\n1\n2.25\n");
}
