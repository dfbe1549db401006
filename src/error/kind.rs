//! The kinds of error, and their stable codes.

use super::WarningKind;

/// What went wrong, for a host to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a script.
    Syntax,
    /// A name is not defined, or no branch has set it.
    UnknownName,
    /// A name cannot be defined here: a protected builtin, or a repeated parameter.
    Redefinition,
    /// The source uses something that this engine or a [`Formula`](crate::Formula) does not take.
    Unsupported,
    /// An operand or an argument is of the wrong kind.
    Type,
    /// A call has too few or too many arguments, or a run too few or too many inputs.
    ArgumentCount,
    /// A value is of the right kind but outside what the operation takes.
    Domain,
    /// A division, or a remainder, by zero.
    DivisionByZero,
    /// An index is outside its list.
    Index,
    /// An inexact number is too large to hold.
    Overflow,
    /// An inexact number has too few digits for what was asked of it.
    Precision,
    /// A numerical method did not reach the digits shown.
    Convergence,
    /// An `assert` failed.
    Assertion,
    /// A host function failed.
    Host,
    /// A value does not fit the Rust type that was asked for.
    Conversion,
    /// One of the engine's limits was reached.
    Limit(Limit),
    /// The run was stopped through an [`InterruptHandle`](crate::InterruptHandle).
    Interrupted,
    /// A [`strict`](crate::EngineBuilder::strict) engine met a warning, whose code it keeps.
    Strict(WarningKind),
}

/// Which of the [`Limits`](crate::Limits) was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The length of the source.
    Source,
    /// The depth of nesting in the source.
    Nesting,
    /// The number of calls in progress.
    CallDepth,
    /// The size of one exact integer.
    IntegerBits,
    /// The memory held in values.
    Memory,
    /// The length of printed text.
    Output,
    /// The number of steps.
    Steps,
    /// The time that a run takes.
    Time,
}

impl ErrorKind {
    /// What to write under a place that has no label of its own.
    pub(super) fn label(self) -> &'static str {
        match self {
            ErrorKind::Domain | ErrorKind::DivisionByZero => "this has no value",
            ErrorKind::Overflow => "this is too large",
            ErrorKind::ArgumentCount | ErrorKind::Host | ErrorKind::Convergence => "in this call",
            ErrorKind::Limit(_) | ErrorKind::Interrupted => "stopped here",
            _ => "here",
        }
    }

    pub(super) fn code(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "calcscript::syntax",
            ErrorKind::UnknownName => "calcscript::unknown_name",
            ErrorKind::Redefinition => "calcscript::redefinition",
            ErrorKind::Unsupported => "calcscript::unsupported",
            ErrorKind::Type => "calcscript::type",
            ErrorKind::ArgumentCount => "calcscript::argument_count",
            ErrorKind::Domain => "calcscript::domain",
            ErrorKind::DivisionByZero => "calcscript::division_by_zero",
            ErrorKind::Index => "calcscript::index",
            ErrorKind::Overflow => "calcscript::overflow",
            ErrorKind::Precision => "calcscript::precision",
            ErrorKind::Convergence => "calcscript::convergence",
            ErrorKind::Assertion => "calcscript::assertion",
            ErrorKind::Host => "calcscript::host",
            ErrorKind::Conversion => "calcscript::conversion",
            ErrorKind::Limit(_) => "calcscript::limit",
            ErrorKind::Interrupted => "calcscript::interrupted",
            ErrorKind::Strict(kind) => kind.code(),
        }
    }
}
