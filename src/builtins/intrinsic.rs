//! The commonest cases of the commonest builtins, for back ends to inline.

use num_integer::Integer;

use crate::number::{Num, float};
use crate::value::operators::quick::Operand;
use crate::value::{Run, Value};

/// What a builtin does to machine numbers or a list, where that takes a few instructions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    Length,
    Push,
    SquareRoot,
    Abs,
    Floor,
    Min,
    Max,
    FlooredQuotient,
    FlooredRemainder,
}

impl Intrinsic {
    /// Gives `None`, having changed nothing, where the builtin's full code must take over.
    #[inline(always)]
    pub(super) fn apply(self, arguments: &[Value], run: &Run) -> Option<Value> {
        use Value::{Float, Int, List};
        let fold = |first: i64, others: &[Value], choose: fn(i64, i64) -> i64| {
            others.iter().try_fold(first, |best, next| Some(choose(best, next.int()?)))
        };
        Some(match (self, arguments) {
            (Intrinsic::Length, [List(list)]) => Int(list.len() as i64),
            (Intrinsic::Push, [List(list), value]) => {
                list.quick_push(value, run)?;
                Value::Unit
            }
            (Intrinsic::SquareRoot, [Float(x)]) => Value::float(float::sqrt(x.get())),
            (Intrinsic::Abs, [Float(x)]) => Value::float(float::abs(x.get())),
            (Intrinsic::Abs, [Int(n)]) => Int(n.checked_abs()?),
            (Intrinsic::Floor, [Int(n)]) => Int(*n),
            (Intrinsic::Floor, [Float(x)]) => {
                Value::number(Num::exact_if_whole(float::floor(x.get())))
            }
            (Intrinsic::Min, [Int(first), others @ ..]) => Int(fold(*first, others, i64::min)?),
            (Intrinsic::Max, [Int(first), others @ ..]) => Int(fold(*first, others, i64::max)?),
            (Intrinsic::FlooredQuotient, [Int(a), Int(b @ 1..)]) => Int(Integer::div_floor(a, b)),
            (Intrinsic::FlooredRemainder, [Int(a), Int(b @ 1..)]) => Int(a.mod_floor(b)),
            _ => return None,
        })
    }
}
