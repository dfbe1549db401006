//! The commonest cases of the commonest builtins, for back ends to inline.

use num_integer::Integer;

use crate::number::{Num, Rounding, float};
use crate::value::operators::quick::Operand;
use crate::value::{Run, Value};

/// Below this, the `f64` square root of an integer is whole only if the true root is.
pub(crate) const EXACT_SQUARES: i64 = 1 << (f64::MANTISSA_DIGITS - 1);

/// What a builtin does to machine numbers or a list, where that takes a few instructions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    Length,
    Push,
    Pop,
    SquareRoot,
    Abs,
    Round(Rounding),
    Min,
    Max,
    FlooredQuotient,
    FlooredRemainder,
    Xor,
}

impl Intrinsic {
    /// Gives `None`, having changed nothing, where the builtin's full code must take over.
    #[inline(always)]
    pub(super) fn apply(self, arguments: &[Value], run: &Run) -> Option<Value> {
        use Value::{Float, Int, List, Ratio};
        let exact_if_whole = |x: f64| Num::as_whole(x).map_or(Value::float(x), Int);
        Some(match (self, arguments) {
            (Intrinsic::Length, [List(list)]) => Int(list.len() as i64),
            (Intrinsic::Push, [List(list), value]) => {
                list.quick_push(value, run)?;
                Value::Unit
            }
            (Intrinsic::Pop, [List(list)]) => list.quick_pop(run)?,
            (Intrinsic::SquareRoot, [Float(x)]) => Value::float(float::sqrt(x.get())),
            (Intrinsic::SquareRoot, [Int(n @ 0..EXACT_SQUARES)]) if run.cx.is_float() => {
                exact_if_whole(float::sqrt(*n as f64))
            }
            (Intrinsic::Abs, [Float(x)]) => Value::float(float::abs(x.get())),
            (Intrinsic::Abs, [Int(n)]) => Int(n.checked_abs()?),
            (Intrinsic::Round(_), [Int(n)]) => Int(*n),
            (Intrinsic::Round(mode), [Float(x)]) => exact_if_whole(mode.of_float(x.get())),
            (Intrinsic::Round(mode), [Ratio(q)]) => Int(mode.of_ratio(*q)),
            (Intrinsic::Min, _) => extreme(arguments, i64::min, float::min)?,
            (Intrinsic::Max, _) => extreme(arguments, i64::max, float::max)?,
            (Intrinsic::FlooredQuotient, [Int(a), Int(b @ 1..)]) => Int(Integer::div_floor(a, b)),
            (Intrinsic::FlooredRemainder, [Int(a), Int(b @ 1..)]) => Int(a.mod_floor(b)),
            (Intrinsic::Xor, [Int(a), Int(b)]) => Int(a ^ b),
            _ => return None,
        })
    }
}

/// The least or the greatest of machine numbers. It is a float if any of them is.
#[inline(always)]
fn extreme(
    arguments: &[Value],
    of_ints: fn(i64, i64) -> i64,
    of_floats: fn(f64, f64) -> f64,
) -> Option<Value> {
    let (first, others) = arguments.split_first()?;
    let ints = |first| others.iter().try_fold(first, |best, it| Some(of_ints(best, it.int()?)));
    if let Some(best) = first.int().and_then(ints) {
        return Some(Value::Int(best));
    }
    let choose = |best, next: &Value| Some(of_floats(best, next.exactly_widened()?));
    others.iter().try_fold(first.exactly_widened()?, choose).map(Value::float)
}
