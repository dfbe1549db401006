//! The languages that an engine can read.

/// The language that source text is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// CalcScript.
    #[default]
    CalcScript,
    /// MSDScript: integers, booleans, `_let`, `_if` and `_fun`.
    MsdScript,
    /// mfnic: a calculator of 64-bit floats, with functions defined as `f : x, y = x * y`.
    Mfnic,
}
