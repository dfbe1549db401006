//! The rendered reports for the mistakes that people make.

use std::fmt::Write;

use miette::{GraphicalReportHandler, GraphicalTheme};

use super::parse;
use crate::error::Source;
use crate::syntax::Language::{self, CalcScript, Mfnic, MsdScript};

fn reports(language: Language, sources: &[&str]) -> String {
    let handler =
        GraphicalReportHandler::new_themed(GraphicalTheme::unicode_nocolor()).with_width(200);
    let mut text = String::new();
    for source in sources {
        let error =
            parse(source, language).expect_err(source).in_source(&Source::new(None, source));
        handler.render_report(&mut text, &error).unwrap();
        writeln!(text, "{}", if error.is_incomplete() { "  (incomplete)\n" } else { "" }).unwrap();
    }
    text
}

macro_rules! snapshot_tests {
    ($($name:ident: $language:ident $sources:expr;)*) => {$(
        #[test]
        fn $name() {
            let text = reports($language, &$sources);
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(stringify!($name), text);
            });
        }
    )*};
}

snapshot_tests! {
    brackets: CalcScript [
        "2 * (3 + 4", "f(", "[1, ", "f(x) = {\n  x + 1\n", "a = (1 + 2\nb = 3", "(1 + 2]", "{ f(1 }", "{ 1 )",
        "1 + 2)", "}", "(1, 2)", "(a; b)", "a[1; 2]", "a[]", "a[1:2]", "[1, 2; 3, 4]", "f(1; 2)", "[1\n 2]",
        "(2\n x)", "f(1,, 2)", "f(, 2)", "[0;]",
    ];
    operands: CalcScript [
        "1 +", "(1 + )", "* 2", "2 * / 3", "x =", "1..", "1..2..3", "-", "a, b = 1, 2", "print \"hi\"",
        "f(x) { x }", "if a { 1 } b", "x = 1 return x",
    ];
    literals: CalcScript [
        "2' + 3", "2'+ 3", "8'1989", "16'FF", "1'000", "0b102", "12,500", "2 * (1,5)", "12 500", "1.000.000",
        "4e1.5", "\"open", "\"C:\\dir\"", "'hi'",
    ];
    keywords: CalcScript [
        "if x > 1", "if x > 1 print(x)\ny", "if x > 1 y = 2", "if x = 1 then 2", "if a && b = 1 then 2",
        "if x then", "if x then 1 else", "if then 1", "if a then b; else c", "a = 1 else 2", "x then 1",
        "a if c else b", "for k in r of k", "sum k in r then k", "sum k = 1..3 of k", "sum(k in r of k)", "for k in",
        "for (k = 0; k < 3; k += 1) {}", "for of in r {}", "loop then 1", "if x not r then 1", "sum = 0",
        "f(product) = 1", "of = 1", "loop = 1", "true = 1", "break = 1",
    ];
    assignments: CalcScript [
        "2x = 4", "x + 1 = 4", "net price = 3", "a = 1 b = 2", "f(0) = 1", "f(x) += 1", "f'(x) = 1",
        "[a, 1] = c", "[a, b] += c", "f(a: 1, 2)", "f(1: 2)", "f(a = 1, b) = a",
    ];
    habits: CalcScript [
        "a === b", "a !== b", "a =< b", "a + 1 => b", "if a => b then 1", "a <> b", "x -> x^2", "x := 1", "1...5", "x++\ny",
        "x--", "!x", "a && !b", "|x|", "2|x|", "5 %", "1/2 of 20", "# note", "/* note */", "if x > 1:\n  y",
        "if x then 1 else: 2", "a ? b : c", "math.sqrt(2)", "f'x + 1", "let x = 1", "def f(x):",
        "function f(x) { x }", "map(a, lambda x: x)", "if a { 1 } elif b { 2 }", "if a then 1\nelif b then 2",
        "while x do\n  x -= 1\nend", "30° 15", "“hi”", "5 – 3",
        "$5", "a\u{200b}b", "1 ` 2",
    ];
    words: CalcScript [
        "{a: 1, b}", "{a: 1; b: 2}", "{a: 1,", "{a:", "{a: 1]", "{1, 2}", "x in {1, 2}", "a.", "a?.b", "a.f(1)",
        "a and", "a ?? 0 + b", "x not in", "[1, k for k in a]", "[k if k > 0 for k in a]", "[k for k in a, 1]",
        "[k for k in a", "a[k for k in b]", "[1\n if a then 2 else 3]",
    ];
    msdscript: MsdScript [
        "", "2 * (3 + 4", "(1 2)", "1 + #", "1 +", "1)", "_lot a = 1 _in a", "let a = 1 in a", "_let 9 = 1 _in 2",
        "_let a1 = 1 _in 2", "_let a 1 _in a", "_let a = 1 _on a", "_if _true _then 1", "_fun x x", "_fun (a, b) a",
        "3 =* 3", "4 - 1", "1.5", "x2", "2 x",
    ];
    mfnic: Mfnic [
        "1 +", "1 + ...", "1 ... 2", "(1\n)", "1 ? 2", "2 pi", "f(x) = x", "f : = 1", "f : x y = 1", "sin()", ".5",
        "2**3", "a = b = 1", "e = 3", "f : pi = 1", "sin : x = x", "atan2(1)", "f : x = f(x, x)",
    ];
}
