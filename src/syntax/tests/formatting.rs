//! The formatter's style.

use super::pretty_print;
use crate::syntax::Language::CalcScript;

#[track_caller]
fn assert_formats(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(pretty_print(source, CalcScript), *expected, "for {source:?}");
    }
}

#[test]
fn only_needed_parentheses_stay() {
    assert_formats(&[
        ("((a*b))+(c*(d+e))", "a * b + c * (d + e)"),
        ("(a-b)-(c-d)", "a - b - (c - d)"),
        ("(a^b)^(c^(-d))", "(a^b)^c^-d"),
        ("(-a)^2+(-(a^2))", "(-a)^2 + -a^2"),
        ("(if a then b else c)+(if a then b else c)", "(if a then b else c) + if a then b else c"),
        ("if a then (if b then c) else (if d then e)", "if a then (if b then c) else if d then e"),
        ("(a<b)<c", "(a < b) < c"),
        ("(x²)³", "(x²)³"),
    ]);
}

#[test]
fn products_stay_implicit_where_they_can() {
    assert_formats(&[
        ("2x y+2 (a+b)(c)", "2x y + 2(a + b) c"),
        ("(6)(7)", "6 * 7"),
        ("(a)(b+c)", "a * (b + c)"),
        ("2(e3)", "2 e3"),
        ("2(-x)", "2 * -x"),
    ]);
}

#[test]
fn literals_keep_their_spelling() {
    assert_formats(&[
        (
            "[0xFF,1_000,16'ff,1.,.5,1E6,2πr²,\"a\\t\"]",
            "[0xFF, 1_000, 16'ff, 1., .5, 1E6, 2πr², \"a\\t\"]",
        ),
        ("(1.)..(.5)", "1. .. .5"),
    ]);
}

#[test]
fn lines_break_where_the_source_breaks_them() {
    let source = "#!/bin/x\r\n// head  \r\n\r\nf(n,k=2)={ // why\n\n  a=1;b=2\n\n\n // next\n\
        if a then{b}\nelse if b\n{\nc;\n}\nif a\nthen b\nelse c\nt=a\n+ b // plus\n*c\n // last\n}\n\
        m=[\n1,2, // row\n3,4]\ng(x)=\nx\n\n";
    let expected = "\
#!/bin/x
// head

f(n, k = 2) = { // why
    a = 1
    b = 2


    // next
    if a { b } else if b {
        c;
    }
    if a
    then b
    else c
    t = a
        + b // plus
            * c
    // last
}
m = [
    1, 2, // row
    3, 4,
]
g(x) =
    x";
    assert_formats(&[(source, expected)]);
}
