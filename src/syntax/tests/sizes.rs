//! Deep and long sources, on a test's own 2 MiB thread.

use super::reader;
use crate::error::{ErrorKind, Limit};
use crate::limits::Limits;
use crate::syntax::Language::{self, CalcScript, Mfnic, MsdScript};

/// What goes before and after a `1`, once for each level.
const NESTS: &[(Language, &str, &str)] = &[
    (CalcScript, "(", ")"),
    (CalcScript, "[", "]"),
    (CalcScript, "{", "}"),
    (CalcScript, "f(1, ", ")"),
    (CalcScript, "a[", "]"),
    (CalcScript, "-", ""),
    (CalcScript, "not ", ""),
    (CalcScript, "2^", ""),
    (CalcScript, "a = ", ""),
    (CalcScript, "loop ", ""),
    (CalcScript, "if a then ", ""),
    (CalcScript, "if ", " then 1"),
    (CalcScript, "2\n* sum k in ", " of k"),
    (CalcScript, "a || b && c < d | e & f << g + h * (", ")"),
    (CalcScript, "", "!"),
    (CalcScript, "", "[0]"),
    (CalcScript, "", " ²"),
    (MsdScript, "(", ")"),
    (MsdScript, "_fun (x) ", ""),
    (MsdScript, "_let x = ", " _in x"),
    (MsdScript, "_if x _then ", " _else 2"),
    (MsdScript, "", "(2)"),
    (Mfnic, "(", ")"),
    (Mfnic, "!", ""),
    (Mfnic, "1 && 2 || 3 < 4 + 5 * 6^sin(", ")"),
    (Mfnic, "1 ? ", " : 2"),
];

fn nest(before: &str, after: &str, levels: usize) -> String {
    format!("{}1{}", before.repeat(levels), after.repeat(levels))
}

#[test]
fn nesting_is_read_and_printed_up_to_its_limit() {
    let limits = Limits::default();
    for &(language, before, after) in NESTS {
        let source = nest(before, after, limits.nesting);
        assert!(reader(language, &limits).parse(&source).is_ok(), "{before}1{after}");
        assert!(reader(language, &limits).print(&source).is_ok(), "{before}1{after}");
        assert!(reader(language, &limits).pretty_print(&source).is_ok(), "{before}1{after}");
    }
}

#[test]
fn deeper_nesting_is_refused_at_one_place_however_deep_it_goes() {
    let limits = Limits::default().nesting(50);
    for &(language, before, after) in NESTS {
        let [near, far] = [51, 8_000].map(|levels| {
            reader(language, &limits).parse(&nest(before, after, levels)).unwrap_err()
        });
        assert_eq!(near.kind(), ErrorKind::Limit(Limit::Nesting), "{before}1{after}");
        assert_eq!((far.kind(), far.span()), (near.kind(), near.span()), "{before}1{after}");
    }
}

#[test]
fn postfix_runs_add_up_across_parentheses() {
    let limits = Limits::default().nesting(10);
    assert!(reader(CalcScript, &limits).parse("((1!!!)!!!)!!").is_ok());
    assert!(reader(CalcScript, &limits).parse("((1!!!)!!!)!!!").is_err());
    assert!(reader(CalcScript, &limits).parse(&nest("", " < 1 < 1 == 1", 6)).is_err());
}

#[test]
fn the_limit_can_be_raised() {
    let limits = Limits::default().nesting(usize::MAX);
    assert!(reader(CalcScript, &limits).parse(&nest("[", "]", 10_000)).is_ok());
}

#[test]
fn long_runs_are_not_nesting() {
    let limits = Limits::default().nesting(3);
    let runs = [
        (CalcScript, "a[0]! + "),
        (CalcScript, "a "),
        (CalcScript, "1 < "),
        (CalcScript, "1 == "),
        (CalcScript, "a = 1\n"),
        (CalcScript, "if a then 1 else "),
        (MsdScript, "1 + "),
        (MsdScript, "x == "),
        (MsdScript, "_let x = 1 _in "),
        (MsdScript, "_if x _then 1 _else "),
        (Mfnic, "1 ^ "),
        (Mfnic, "1 <=> "),
        (Mfnic, "1 ? 2 : "),
    ];
    for (language, piece) in runs {
        let source = nest(piece, "", 3_000);
        assert!(reader(language, &limits).parse(&source).is_ok(), "{piece}");
        assert!(reader(language, &limits).print(&source).is_ok(), "{piece}");
    }
}

/// Backtracking would take time exponential in the depth, and a rescan of the blank lines at each
/// level would take minutes.
#[test]
fn failing_inside_deep_nesting_is_quick() {
    let blank_lines = "\n".repeat(20_000);
    for &(language, before, _) in NESTS {
        let source = format!("{}1{blank_lines}@", before.repeat(900));
        let error = reader(language, &Limits::default()).parse(&source).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax, "{before}");
    }
}

#[test]
fn source_and_printed_text_have_limits() {
    let limits = Limits::default().source_bytes(400).printed_bytes(1_000);
    let too_long = reader(CalcScript, &limits).parse(&"1\n".repeat(201)).unwrap_err();
    assert_eq!(too_long.kind(), ErrorKind::Limit(Limit::Source));
    let too_wide = reader(CalcScript, &limits).pretty_print(&nest("{\n", "}", 100)).unwrap_err();
    assert_eq!(too_wide.kind(), ErrorKind::Limit(Limit::Output));
}
