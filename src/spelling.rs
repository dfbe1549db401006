//! "Did you mean": finding the word that a mistyped one was meant for.

use std::collections::BTreeSet;
use std::fmt::Display;

/// The `known` words that `typed` may be meant for, each after its distance in slips of the hand.
/// Letter case is no slip. Each caller knows best which word `is_likely` at which distance.
pub(crate) fn near<T: Display>(
    typed: &str,
    known: impl IntoIterator<Item = T>,
    is_likely: impl Fn(&str, usize) -> bool,
) -> impl Iterator<Item = (usize, T)> {
    let lower = typed.to_lowercase();
    known.into_iter().filter_map(move |word| {
        let text = Some(word.to_string()).filter(|text| text.len().abs_diff(typed.len()) <= 4)?;
        let distance = distance(&lower, &text.to_lowercase());
        is_likely(&text, distance).then_some((distance, word))
    })
}

/// The one of a short list of `words` that `typed` is most likely a misspelling of.
pub(crate) fn nearest<'a>(typed: &str, words: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let is_likely =
        |word: &str, distance| starts_alike(typed, word) && distance <= typed.len().div_ceil(4);
    near(typed, words, is_likely).min().map(|(_, word)| word)
}

/// How many letters must be added, dropped, changed or swapped.
pub(crate) fn distance(a: &str, b: &str) -> usize {
    strsim::osa_distance(a, b)
}

pub(crate) fn starts_alike(typed: &str, word: &str) -> bool {
    typed.to_lowercase().chars().next() == word.chars().next()
}

/// Whether they differ only in the order, the number or the case of their letters.
pub(crate) fn has_same_letters(a: &str, b: &str) -> bool {
    let letters = |word: &str| word.to_lowercase().chars().collect::<BTreeSet<_>>();
    letters(a) == letters(b)
}

/// The question that offers these `words`, if there are any. `what` may say what they are.
pub(crate) fn did_you_mean(what: &str, words: &[String]) -> Option<String> {
    (!words.is_empty()).then(|| format!("did you mean {what}`{}`?", words.join("` or `")))
}
