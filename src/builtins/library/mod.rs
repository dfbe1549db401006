//! The declarations of the builtins, with a file for each group. `special.rs` is a short one to
//! read first. `operands.rs` has helpers that the groups share.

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
mod maps;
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

pub(super) struct Group {
    /// Its heading in the reference. A group without one is unlisted: no script can name its members.
    pub title: Option<&'static str>,
    pub members: &'static [Builtin],
}

const fn listed(title: &'static str, members: &'static [Builtin]) -> Group {
    Group { title: Some(title), members }
}

const fn unlisted(members: &'static [Builtin]) -> Group {
    Group { title: None, members }
}

/// Each group with its title, in the order of the reference page.
pub(super) static GROUPS: &[Group] = &[
    listed("Constants", constants::BUILTINS),
    listed("Circular", circular::BUILTINS),
    listed("Hyperbolic", hyperbolic::BUILTINS),
    listed("Angles", angles::BUILTINS),
    listed("Powers", powers::BUILTINS),
    listed("Complex", complex::BUILTINS),
    listed("Rounding", rounding::BUILTINS),
    listed("Comparing", comparing::BUILTINS),
    listed("Integers", integers::BUILTINS),
    listed("Integers", bits::BUILTINS),
    listed("Exactness", exactness::BUILTINS),
    listed("Special", special::BUILTINS),
    listed("Distributions", distributions::BUILTINS),
    listed("Lists", lists::BUILTINS),
    listed("Lists", sequences::BUILTINS),
    listed("Lists", searching::BUILTINS),
    listed("Maps", maps::BUILTINS),
    listed("Statistics", statistics::BUILTINS),
    listed("Matrices", matrices::BUILTINS),
    listed("Polynomials", polynomials::BUILTINS),
    listed("Calculus", calculus::BUILTINS),
    listed("Text", text::BUILTINS),
    listed("Scripts", scripts::BUILTINS),
    unlisted(unlisted::BUILTINS),
    unlisted(units::BUILTINS),
    unlisted(maps::UNLISTED),
];
