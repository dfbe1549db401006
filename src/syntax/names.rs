//! Names that no source can spell, for a lowering whose scopes differ from CalcScript's.
//!
//! Such a name is the written one, a `#` and a tag. Only this module knows that.

const FUNCTION_TAG: &str = "#function";

/// A variable apart from every other of the same spelling and another `serial`.
pub(super) fn numbered(name: &str, serial: usize) -> String {
    format!("{name}#{serial}")
}

/// A function's name, where functions and variables may share a spelling.
pub(crate) fn of_function(name: &str) -> String {
    format!("{name}{FUNCTION_TAG}")
}

/// Whether it was made by [`of_function`].
pub(crate) fn is_of_function(name: &str) -> bool {
    name.ends_with(FUNCTION_TAG)
}

/// A name as the user wrote it.
pub(crate) fn spelling(name: &str) -> &str {
    name.split_once('#').map_or(name, |(written, _)| written)
}
