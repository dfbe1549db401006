//! The declarations, a file for each group.

mod angles;
mod circular;
mod comparing;
mod complex;
mod constants;
mod exactness;
mod hyperbolic;
mod lists;
mod operands;
mod powers;
mod rounding;
mod scripts;
mod statistics;
mod unlisted;

use super::Builtin;

/// The title of the group that no script can name.
pub(super) const UNLISTED: &str = "";

/// Each group with its title, in the order of the reference page.
pub(super) static GROUPS: &[(&str, &[Builtin])] = &[
    ("Constants", constants::BUILTINS),
    ("Circular", circular::BUILTINS),
    ("Hyperbolic", hyperbolic::BUILTINS),
    ("Angles", angles::BUILTINS),
    ("Powers", powers::BUILTINS),
    ("Complex", complex::BUILTINS),
    ("Rounding", rounding::BUILTINS),
    ("Comparing", comparing::BUILTINS),
    ("Exactness", exactness::BUILTINS),
    ("Lists", lists::BUILTINS),
    ("Statistics", statistics::BUILTINS),
    ("Scripts", scripts::BUILTINS),
    (UNLISTED, unlisted::BUILTINS),
];
