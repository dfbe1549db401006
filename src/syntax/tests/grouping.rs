//! How CalcScript is read, as the explicit printer shows it.

use super::{parse, print};
use crate::syntax::Language::CalcScript;
use crate::syntax::ast::ExprKind;

#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(print(source, CalcScript), *expected, "for {source:?}");
    }
}

#[test]
fn each_level_binds_tighter_than_the_one_before() {
    assert_reads(&[
        (
            "a = b..c || d && not e < f | g & h << j + k * -m^~n[0]!",
            "(a = (b .. (c || (d && (not (e < (f | (g & (h << (j + (k * (-(m ^ ((~n[0])!))))))))))))))",
        ),
        (
            "a^b * c + d << e & f | g == h && j || k",
            "(((((((((a ^ b) * c) + d) << e) & f) | g) == h) && j) || k)",
        ),
        ("a - b - c", "((a - b) - c)"),
        ("a^b^c", "(a ^ (b ^ c))"),
        ("a = b += c", "(a = (b += c))"),
        ("2^-a b", "((2 ^ (-a)) * b)"),
        ("3!!", "((3!)!)"),
        ("3!=6", "(3 != 6)"),
        ("a == not b && c", "((a == (not b)) && c)"),
    ]);
}

#[test]
fn only_orderings_in_a_row_chain() {
    assert_reads(&[
        ("a < b <= c", "(a < b <= c)"),
        ("(a < b) < c", "((a < b) < c)"),
        ("a < b == c < d", "(((a < b) == c) < d)"),
        ("a == b < c < d != e", "(((a == b) < c < d) != e)"),
    ]);
}

#[test]
fn juxtaposition_multiplies_unless_a_name_is_called() {
    assert_reads(&[
        ("1 / 2a", "((1 / 2) * a)"),
        ("f (x)(y)", "(f(x) * y)"),
        ("f''(x)", "f''(x)"),
        ("2πr", "((2 * pi) * r)"),
        ("π(r)", "(pi * r)"),
        ("2e - 3", "((2 * e) - 3)"),
        ("2e-3x", "(2e-3 * x)"),
        ("2exp(1)", "(2 * exp(1))"),
        ("0x", "(0 * x)"),
        ("2~x", "(2 * (~x))"),
        ("iffy format₁", "(iffy * format₁)"),
        ("2 sum(a) + map(b, product)", "((2 * sum(a)) + map(b, product))"),
    ]);
}

#[test]
fn typeset_mathematics_reads_as_meant() {
    assert_reads(&[
        ("a × b·c⋅d ÷ e − f", "(((((a * b) * c) * d) / e) - f)"),
        ("a ≤ b ≠ c ≥ d", "(((a <= b) != c) >= d)"),
        ("−x² + 10⁻¹²", "((-(x ^ 2)) + (10 ^ (-12)))"),
        ("2^x³", "(2 ^ (x ^ 3))"),
        ("a\u{a0}+\u{2009}b", "(a + b)"),
    ]);
}

#[test]
fn keyword_forms_reach_right() {
    assert_reads(&[
        ("1 + if a then b else c + d", "(1 + (if a then b else (c + d)))"),
        ("if a then if b then c else d", "(if a then (if b then c else d))"),
        (
            "if a then x = 1 else if b { 2 } else 3",
            "(if a then (x = 1) else if b then { 2 } else 3)",
        ),
        ("2 sum k in r { k } + 1", "(2 * (sum k in r of ({ k } + 1)))"),
        ("while a break -1", "(while a then (break (-1)))"),
        ("if a return else continue", "(if a then (return) else continue)"),
        ("f(a, b = 2a) = g() = a", "(f(a, b = (2 * a)) = (g() = a))"),
    ]);
}

#[test]
fn a_newline_ends_only_a_complete_statement() {
    assert_reads(&[
        ("a +\n\n b", "(a + b)"),
        ("a // why\n\n - b\n* c", "(a - (b * c))"),
        ("a\n-b\n(c)\n[d]\ne", "a\n(-b)\nc\n[d]\ne"),
        ("[a\n-b]", "[(a - b)]"),
        ("(loop a\n-b)", "(loop (a - b))"),
        ("({a\n-b}\n-c)", "({ a; (-b) } - c)"),
        ("if a\nthen b\n\nelse\nc", "(if a then b else c)"),
        ("for k in r\n{}", "(for k in r then {})"),
        ("return\n1", "(return)\n1"),
        ("(return\n1)", "(return 1)"),
        ("\u{feff}#!/bin/x\r;;a\r\nb\rc;\n", "a\nb\nc;"),
        ("", ""),
    ]);
}

#[test]
fn literals_give_their_digits() {
    let cases: [(&str, u8, &[u8], i64); 8] = [
        ("1_0.25e3", 10, &[1, 0, 2, 5], 1),
        (".5E-2", 10, &[5], -3),
        ("7.", 10, &[7], 0),
        ("1e99999999999999999999", 10, &[1], i64::MAX),
        ("0b1_0", 2, &[1, 0], 0),
        ("0o17", 8, &[1, 7], 0),
        ("0xFe", 16, &[15, 14], 0),
        ("64'aA+/", 64, &[10, 36, 62, 63], 0),
    ];
    for (source, radix, digits, exponent) in cases {
        let script = parse(source, CalcScript).unwrap();
        let ExprKind::Number(number) = &script.body.statements[0].kind else { panic!("{source}") };
        assert_eq!((number.radix, &number.digits[..], number.exponent), (radix, digits, exponent));
    }
    let script = parse(r#""a\n\t\"\\ // b""#, CalcScript).unwrap();
    assert!(
        matches!(&script.body.statements[0].kind, ExprKind::Text(text) if text == "a\n\t\"\\ // b")
    );
}

#[test]
fn a_span_covers_its_operands_parentheses_but_not_its_own() {
    let source = "0 // zero\n((a + b) * (c)) // one";
    let script = parse(source, CalcScript).unwrap();
    let product = &script.body.statements[1];
    let mut spans = vec![product.span];
    product.for_each_child(|child| spans.push(child.span));
    spans.extend(script.comments);
    let texts: Vec<&str> = spans.iter().map(|span| &source[span.range()]).collect();
    assert_eq!(texts, ["(a + b) * (c)", "a + b", "c", "// zero", "// one"]);
}
