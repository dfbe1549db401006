//! The one thing about `and` and `or` that the grammar cannot see: whether they are variables.
//!
//! The grammar reads both as infix operators. Where the host or the script has a variable of that
//! name, it is given a copy of the source with a capital in the word, and so reads a name. Where
//! that variable is out of sight, `Infix::worded` still makes an operator of it.

use std::borrow::Cow;

use super::TokenKind;
use super::tokens::tokens_from;

pub(super) fn mark_variables(
    text: &str,
    marked: &mut Cow<str>,
    is_predefined: &dyn Fn(&str, bool) -> bool,
) {
    for word in ["and", "or"].into_iter().filter(|word| text.contains(word)) {
        let places = text.match_indices(word).map(|(at, _)| at).filter(|at| {
            !text[..*at].ends_with(char::is_alphabetic)
                && !text[at + word.len()..].starts_with(char::is_alphanumeric)
        });
        // Splitting the text into tokens costs as much as parsing it, so look at it first.
        let may_define = |at: usize| {
            let rest = text[at + word.len()..].trim_start();
            rest.starts_with(['=', ',', ')', ']', '/', '(']) || rest.starts_with("in")
        };
        if is_predefined(word, false) || places.clone().any(may_define) && defines(text, word) {
            places.for_each(|at| marked.to_mut()[at..=at].make_ascii_uppercase());
        }
    }
}

/// Whether `word` stands where only a variable can: with no operand after it, or as `word(..) =`.
fn defines(text: &str, word: &str) -> bool {
    let tokens = tokens_from(text, 0).filter(|token| token.kind != TokenKind::Comment);
    // For each open parenthesis, whether the word is before it.
    let mut open = Vec::new();
    let (mut before, mut is_word, mut is_head) = ("", false, false);
    for token in tokens.map(|token| &text[token.span.range()]) {
        if is_word && matches!(token, "=" | "=>" | "," | ")" | "]" | "in")
            || is_head && token == "="
        {
            return true;
        }
        if token == "(" {
            open.push(is_word);
        }
        is_head = token == ")" && open.pop() == Some(true);
        (is_word, before) = (token == word && before != ".", token);
    }
    false
}
