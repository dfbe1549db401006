//! Suggestions for a mistyped command or help topic.

/// The one of `names` that `name` is most likely a misspelling of.
pub(super) fn nearest<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let names = names.filter(|other| other.chars().next() == name.chars().next());
    let distances = names.map(|other| (strsim::damerau_levenshtein(&name, other), other));
    distances
        .min()
        .filter(|(distance, _)| *distance <= name.len().div_ceil(4))
        .map(|(_, found)| found)
}
