//! How the command draws errors.

use proptest::prelude::*;

use super::run;
use crate::random::seeded;

#[test]
fn a_report_has_a_code_labels_and_the_calls() {
    run(&[], "f(x) = 1 / x\ng(x) = f(x - 1)\ng(1)")
        .complains(1, "calcscript::division_by_zero")
        .complains(1, "[stdin:1:12]")
        .complains(
            1,
            "in a call of `f` at stdin:2:8: f(x - 1)\n  in a call of `g` at stdin:3:1: g(1)\n",
        );
    run(&["--print"], "1 +").complains(1, "[stdin:1:");
}

#[test]
fn control_characters_are_spelled_out() {
    let script = "f(t) = assert(false, t) // \x07\nf(\"\x1b[2J\u{202e}\u{9b}\")";
    let outcomes = [
        run(&[], script),
        run(&[], "1 \x1b 2"),
        run(&["\x1b[2J.calc"], ""),
        run(&["--lang", "mfnic", "-i"], "1 \x1b"),
    ];
    for outcome in outcomes {
        assert!(
            outcome.stderr.contains("\\u{1b}") || outcome.stderr.contains("U+001B"),
            "{outcome:?}"
        );
        assert!(!outcome.stderr.contains(['\x1b', '\x07', '\u{202e}', '\u{9b}']), "{outcome:?}");
    }
}

#[test]
fn lines_are_counted_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        run(&[], ["a = 1", "b = 2", "\"é\" + oops", "c = 3"].join(end))
            .complains(1, "[stdin:3:7]")
            .complains(1, " 2 │ b = 2\n 3 │ \"é\" + oops\n")
            .complains(1, " 4 │ c = 3\n");
    }
}

#[test]
fn huge_sources_are_shown_through_a_window() {
    let wide = format!("x = 1\n{0}oops + {0}1", "x + ".repeat(3000));
    let tall = format!("\n\nif [\n{}] then 1", "1,\n".repeat(3000));
    let wordy = format!("assert(false, \"{}\")", "a".repeat(100_000));
    for (script, place) in [(wide, "[stdin:2:12001]"), (tall, "[stdin:3:4]"), (wordy, "[stdin:1:")]
    {
        let outcome = run(&[], script);
        assert!(outcome.complains(1, place).stderr.len() < 3000, "{outcome:?}");
    }
}

#[test]
fn colour_comes_only_on_request_when_piped() {
    assert!(!run(&[], "1 +").stderr.contains('\x1b'));
    run(&["--color", "always"], "1 +").complains(1, "\x1b[");
    run(&["--color=always", "--unknown"], "").complains(2, "\x1b[");
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn any_text_gets_a_harmless_report(lines in prop::collection::vec("[-a1(){}\\[\\]\"+=,;!é漢\t \x1b\u{202e}\u{301}]{0,12}|(x\\+){70}[)é]", 100)) {
        let outcome = run(&["-i"], lines.join("\n:degrees\n"));
        prop_assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        prop_assert!(outcome.stderr.contains("[input:"));
        let raw = ['\x1b', '\u{202e}'];
        prop_assert!(!outcome.stderr.contains(raw) && !outcome.stderr.contains("Failed to read"));
    }
}
