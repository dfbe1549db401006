//! The declarations, a file for each group.

mod lists;
mod scripts;
mod statistics;
mod unlisted;

use super::Builtin;

/// The title of the group that no script can name.
pub(super) const UNLISTED: &str = "";

/// Each group with its title, in the order of the reference page.
pub(super) static GROUPS: &[(&str, &[Builtin])] = &[
    ("Lists", lists::BUILTINS),
    ("Statistics", statistics::BUILTINS),
    ("Scripts", scripts::BUILTINS),
    (UNLISTED, unlisted::BUILTINS),
];
