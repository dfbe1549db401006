//! The printers of MSDScript and mfnic.

use super::{pretty_print, print};
use crate::syntax::Language::{Mfnic, MsdScript};

#[test]
fn msdscript_groups_to_the_right() {
    assert_eq!(
        print("1*2*3 + -04 + f(x)(y) == 5 == 6", MsdScript),
        "(((1*(2*3))+(-4+f(x)(y)))==(5==6))"
    );
    assert_eq!(pretty_print("(1+2)+(3+(4*5))", MsdScript), "(1 + 2) + 3 + 4 * 5");
}

#[test]
fn msdscript_keywords_line_up() {
    let source = "2 * (_let f = _fun (n) _if n == 0 _then 1 _else _let m = n _in m _in f(3))";
    let expected = "\
2 * _let f = _fun (n)
               _if n == 0
               _then 1
               _else _let m = n
                     _in m
    _in f(3)";
    assert_eq!(pretty_print(source, MsdScript), expected);
}

#[test]
fn msdscript_forms_are_closed_off_from_what_follows() {
    assert_eq!(pretty_print("(2 * _fun (x) x) + 1", MsdScript), "2 * (_fun (x)\n       x) + 1");
    assert_eq!(pretty_print("(_fun (x) x)(1)", MsdScript), "(_fun (x)\n   x)(1)");
}

#[test]
fn mfnic_has_its_own_precedence() {
    assert_eq!(
        print("-a^b^c*d+e<f||g&&h?1:j?2:3", Mfnic),
        "(((((((((-a) ^ b) ^ c) * d) + e) < f) || g) && h) ? 1 : (j ? 2 : 3))"
    );
    let source = "\nf:x,y=...\n((x*y)+(x^(y^2)))\n\nk=(1&&2)||!3\nquit\nno script\n";
    assert_eq!(
        pretty_print(source, Mfnic),
        "f : x, y = x * y + x^(y^2)\n\nk = (1 && 2) || !3\nquit\nno script"
    );
}
