//! Builtins applied to numbers that vary by row, as each one's fast path says.

use super::{Number, SAFE_LIMIT};
use crate::builtins::{Builtin, Intrinsic, Kernel};
use crate::formula::graph::Graph;
use crate::formula::op::{Id, Op};
use crate::number::float::special as hardware;
use crate::number::{Rounding, Settings};
use crate::syntax::ast::BinaryOp;

impl Graph {
    /// Gives `None` if the builtin's general code has to be called instead.
    pub fn builtin(
        &mut self,
        builtin: &Builtin,
        arguments: &[Number],
        settings: &Settings,
    ) -> Option<Number> {
        let any_float = arguments.iter().any(|argument| argument.is_float());
        Some(match (builtin.fast.intrinsic, arguments) {
            (Some(Intrinsic::Abs), &[x]) => Number { value: self.compute(Op::Abs, [x.value]), ..x },
            (Some(Intrinsic::Round(mode)), &[x]) => self.rounding(rounding_op(mode), x),
            (Some(Intrinsic::Sign), &[x]) => self.rounding(Op::Sign, x),
            (Some(Intrinsic::SquareRoot), &[x]) => self.square_root(x),
            (Some(Intrinsic::Power), &[base, exponent]) => {
                self.arithmetic(BinaryOp::Power, base, exponent)?
            }
            (Some(Intrinsic::Min), _) => self.extreme(Op::Min, arguments)?,
            (Some(Intrinsic::Max), _) => self.extreme(Op::Max, arguments)?,
            (Some(Intrinsic::Clamp), &[a, b, c]) if any_float => {
                self.of_floats(Op::Clamp, [a, b, c])
            }
            (Some(Intrinsic::Lerp), &[a, b, c]) if any_float => self.of_floats(Op::Lerp, [a, b, c]),
            (Some(Intrinsic::Invlerp), &[a, b, c]) if any_float => {
                self.of_floats(Op::Invlerp, [a, b, c])
            }
            _ => {
                let floats = arguments.iter().filter(|argument| argument.is_float()).count();
                let kernel = builtin.fast.kernel(arguments.len(), floats, settings)?;
                let is_vast = arguments.iter().any(|argument| argument.may_exceed_safe_range());
                if is_vast && builtin.fast.kernel(arguments.len(), 0, settings).is_some() {
                    return None;
                }
                let values: Vec<Id> = arguments.iter().map(|argument| argument.value).collect();
                let value = self.kernel(builtin.name(), kernel, &values);
                match (builtin.fast.intrinsic, arguments) {
                    (Some(Intrinsic::Round(_)), [_, step]) => {
                        self.exact_if_whole(value, step.exact)
                    }
                    (Some(Intrinsic::FlooredQuotient), _) => self.exact_if_whole(value, Id::TRUE),
                    _ => Number::float(value),
                }
            }
        })
    }

    pub fn factorial_of_float(&mut self, x: Id) -> Number {
        Number::float(self.kernel("factorial", Kernel::Unary(hardware::factorial), &[x]))
    }

    /// Rounds to an integer. The result is exact if it is in the safe range, or if `x` was exact.
    fn rounding(&mut self, op: Op, x: Number) -> Number {
        let rounded = self.compute(op, [x.value]);
        let value = self.compute(Op::ClearNegativeZero, [rounded, Id::TRUE]);
        let in_safe_range = self.in_safe_range(value);
        let bound = if op == Op::Sign { 1.0 } else { x.bound.max(SAFE_LIMIT - 1.0) };
        Number::new(value, self.or(x.exact, in_safe_range), bound)
    }

    /// `Num::exact_if_whole`, in the rows where `applies` holds.
    fn exact_if_whole(&mut self, value: Id, applies: Id) -> Number {
        let (is_integer, in_safe_range) =
            (self.compute(Op::IsInteger, [value]), self.in_safe_range(value));
        let fits = self.and(is_integer, in_safe_range);
        let exact = self.and(applies, fits);
        Number::new(self.compute(Op::ClearNegativeZero, [value, exact]), exact, SAFE_LIMIT - 1.0)
    }

    fn in_safe_range(&mut self, value: Id) -> Id {
        let (abs, limit) = (self.compute(Op::Abs, [value]), self.constant(SAFE_LIMIT));
        self.compute(Op::Less, [abs, limit])
    }

    fn of_floats(&mut self, op: Op, arguments: [Number; 3]) -> Number {
        Number::float(self.compute(op, arguments.map(|argument| argument.value)))
    }

    /// The root is exact if `x` is an exact integer and a perfect square.
    fn square_root(&mut self, x: Number) -> Number {
        self.require_safe_integer(x, Id::TRUE);
        let root = self.compute(Op::Sqrt, [x.value]);
        let whole = self.compute(Op::Trunc, [root]);
        let square = self.compute(Op::Mul, [whole, whole]);
        let is_square = self.compute(Op::Equal, [square, x.value]);
        Number::new(root, self.and(x.exact, is_square), x.safe_bound())
    }

    fn extreme(&mut self, op: Op, arguments: &[Number]) -> Option<Number> {
        arguments.iter().copied().reduce(|a, b| {
            let value = self.compute(op, [a.value, b.value]);
            // A large integer that is chosen stays exact, even when the other is a float.
            for argument in [a, b] {
                let wins = self.compute(Op::Equal, [value, argument.value]);
                self.require_safe_integer(argument, wins);
            }
            Number::new(value, self.and(a.exact, b.exact), a.safe_bound().max(b.safe_bound()))
        })
    }
}

fn rounding_op(mode: Rounding) -> Op {
    match mode {
        Rounding::Floor => Op::Floor,
        Rounding::Ceil => Op::Ceil,
        Rounding::Nearest => Op::Round,
        Rounding::Trunc => Op::Trunc,
    }
}
