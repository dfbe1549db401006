//! What a builtin's declaration tells `Formula` about it.

use crate::number::Rounding;

/// How a formula compiles a call of a builtin whose arguments vary from row to row.
///
/// With hardware floats, integers stay exact. So a builtin's `f64` kernel can replace its general
/// code only where the builtin would turn its integer arguments into floats anyway. The back ends
/// rely on that too.
#[derive(Clone, Copy)]
pub(crate) enum InFormula {
    /// The default, which is right for any function from numbers to a number. The kernel is used
    /// if every argument is a float. Otherwise the general code is called in each row.
    General,
    /// The kernel is also right for integers below 2^53, as for `sin`.
    Transcendental,
    /// The kernel is right as soon as one argument is a float, as for `hypot`.
    FloatIfAnyIs,
    /// It takes a number and gives a boolean. The general code is called in each row.
    Predicate,
    /// A formula cannot use it, because it works on lists, text or functions, or has an effect.
    Refused,
    /// Refused under this description, because scripts do not write its name.
    RefusedAs(&'static str),

    // Each of the rest has code of its own in `formula`.
    Abs,
    Sign,
    Round(Rounding),
    SquareRoot,
    Power,
    Logarithm,
    FlooredQuotient,
    Min,
    Max,
    Clamp,
    Lerp,
    Invlerp,
    ToBool,
    IsExact,
    NamedCall,
}
