//! The declarations, a file for each group.

mod angles;
mod bits;
mod calculus;
mod circular;
mod comparing;
mod complex;
mod constants;
mod distributions;
mod exactness;
mod hyperbolic;
mod integers;
mod lists;
mod matrices;
mod notation;
mod operands;
mod polynomials;
mod powers;
mod rounding;
mod scripts;
mod searching;
mod sequences;
mod special;
mod statistics;
mod text;
mod units;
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
    ("Integers", integers::BUILTINS),
    ("Integers", bits::BUILTINS),
    ("Exactness", exactness::BUILTINS),
    ("Special", special::BUILTINS),
    ("Distributions", distributions::BUILTINS),
    ("Lists", lists::BUILTINS),
    ("Lists", sequences::BUILTINS),
    ("Lists", searching::BUILTINS),
    ("Statistics", statistics::BUILTINS),
    ("Matrices", matrices::BUILTINS),
    ("Polynomials", polynomials::BUILTINS),
    ("Calculus", calculus::BUILTINS),
    ("Text", text::BUILTINS),
    ("Scripts", scripts::BUILTINS),
    (UNLISTED, unlisted::BUILTINS),
    (UNLISTED, units::BUILTINS),
];
