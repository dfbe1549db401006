//! The gamma function and the error functions.

use crate::builtins::{Builtin, FastPath};
use crate::number::Num;
use crate::number::float::special as hardware;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("gamma(x)", Num::gamma).fast(FastPath::unary(hardware::gamma)).doc(
        "The gamma function, which is `(x - 1)!` at the positive integers.",
        "gamma(0.5)^2",
        "3.14159265358979323846264338328",
    ),
    Builtin::numeric("erf(x)", Num::erf).fast(FastPath::unary(hardware::erf)).doc(
        "The error function.",
        "erf(1)",
        "0.842700792949714869341220635083",
    ),
    Builtin::numeric("erfc(x)", Num::erfc).fast(FastPath::unary(hardware::erfc)).doc(
        "`1 - erf(x)`, with all its digits however small it is.",
        "erfc(10)",
        "2.08848758376254475700078629496 × 10 ^ -45",
    ),
    Builtin::numeric("inverf(y)", Num::inverse_erf)
        .fast(FastPath::unary(hardware::inverse_erf))
        .doc("The inverse of `erf`, for a `y` between -1 and 1.", "inverf(erf(0.25))", "0.25"),
];
