//! Tokens and names.

use crate::syntax::TokenKind::*;
use crate::syntax::calcscript::KEYWORDS;
use crate::syntax::{is_name, tokens};

#[test]
fn unfinished_text_has_tokens() {
    let source = "#!x\nif f'(1.5, π]) <= true² ` // c\n\"open";
    let found: Vec<_> =
        tokens(source).iter().map(|token| (token.kind, &source[token.span.range()])).collect();
    #[rustfmt::skip]
    let expected = [
        (Comment, "#!x"), (Keyword, "if"), (Name, "f"), (Operator, "'"), (Bracket, "("), (Number, "1.5"),
        (Separator, ","), (Name, "π"), (Bracket, "]"), (Bracket, ")"), (Operator, "<="), (Boolean, "true"),
        (Operator, "²"), (Unknown, "`"), (Comment, "// c"), (Text, "\"open"),
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_name_is_one_word_and_no_keyword() {
    for name in ["x", "_", "atan2", "θ", "größe", "x₁", "iffy", "संख्या"] {
        assert!(is_name(name), "{name}");
    }
    for other in ["", "2x", "a b", " a", "a#1", "π", "aπ"].iter().chain(&KEYWORDS) {
        assert!(!is_name(other), "{other}");
    }
}
