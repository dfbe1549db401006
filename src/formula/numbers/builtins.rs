//! The builtins on numbers that vary.

use super::{LONG, Number};
use crate::builtins::{Builtin, InFormula, Kernel};
use crate::formula::graph::Graph;
use crate::formula::node::Id;
use crate::formula::op::Op;
use crate::number::float::special as hardware;
use crate::number::{Rounding, Settings, float, number_theory};
use crate::syntax::ast::BinaryOp;

impl Graph {
    /// `None` where only the builtin's general code knows the answer.
    pub fn builtin(
        &mut self,
        builtin: &Builtin,
        arguments: &[Number],
        settings: &Settings,
    ) -> Option<Number> {
        let any_float = arguments.iter().any(|argument| argument.is_float());
        Some(match (builtin.in_formula, arguments) {
            (InFormula::Abs, &[x]) => Number { value: self.compute(Op::Abs, [x.value]), ..x },
            (InFormula::Round(mode), &[x]) => self.rounding(rounding_op(mode), x),
            (InFormula::Sign, &[x]) => self.rounding(Op::Sign, x),
            (InFormula::SquareRoot, &[x]) => self.square_root(x),
            (InFormula::Power, &[base, exponent]) => {
                self.arithmetic(BinaryOp::Power, base, exponent)?
            }
            (InFormula::Min, _) => self.extreme(Op::Min, arguments)?,
            (InFormula::Max, _) => self.extreme(Op::Max, arguments)?,
            (InFormula::Clamp, &[a, b, c]) if any_float => self.of_floats(Op::Clamp, [a, b, c]),
            (InFormula::Lerp, &[a, b, c]) if any_float => self.of_floats(Op::Lerp, [a, b, c]),
            (InFormula::Invlerp, &[a, b, c]) if any_float => self.of_floats(Op::Invlerp, [a, b, c]),
            _ => {
                let kernel = kernel_for(builtin, arguments.len(), settings)?;
                if !gives_kernel_value(builtin, arguments) {
                    return None;
                }
                let values: Vec<Id> = arguments.iter().map(|argument| argument.value).collect();
                let value = self.kernel(builtin.name(), kernel, &values);
                match (builtin.in_formula, arguments) {
                    (InFormula::Round(_), [_, step]) => self.exact_if_whole(value, step.exact),
                    (InFormula::FlooredQuotient, _) => self.exact_if_whole(value, Id::TRUE),
                    _ => Number::float(value),
                }
            }
        })
    }

    pub fn factorial_of_float(&mut self, x: Id) -> Number {
        Number::float(self.kernel("factorial", Kernel::Unary(hardware::factorial), &[x]))
    }

    /// An operation whose result is whole, and exact if it is short or came from an integer.
    fn rounding(&mut self, op: Op, x: Number) -> Number {
        let rounded = self.compute(op, [x.value]);
        let value = self.compute(Op::MendZero, [rounded, Id::TRUE]);
        let is_short = self.is_short(value);
        let bound = if op == Op::Sign { 1.0 } else { x.bound.max(LONG - 1.0) };
        Number::new(value, self.or(x.exact, is_short), bound)
    }

    /// `Num::exact_if_whole`, in the rows where `applies` holds.
    fn exact_if_whole(&mut self, value: Id, applies: Id) -> Number {
        let (is_whole, is_short) = (self.compute(Op::IsWhole, [value]), self.is_short(value));
        let fits = self.and(is_whole, is_short);
        let exact = self.and(applies, fits);
        Number::new(self.compute(Op::MendZero, [value, exact]), exact, LONG - 1.0)
    }

    fn is_short(&mut self, value: Id) -> Id {
        let (size, least_long) = (self.compute(Op::Abs, [value]), self.constant(LONG));
        self.compute(Op::Less, [size, least_long])
    }

    fn of_floats(&mut self, op: Op, arguments: [Number; 3]) -> Number {
        Number::float(self.compute(op, arguments.map(|argument| argument.value)))
    }

    /// Exact for an integer that is a square.
    fn square_root(&mut self, x: Number) -> Number {
        self.require_short(x, Id::TRUE);
        let root = self.compute(Op::Sqrt, [x.value]);
        let whole = self.compute(Op::Trunc, [root]);
        let square = self.compute(Op::Mul, [whole, whole]);
        let is_square = self.compute(Op::Equal, [square, x.value]);
        Number::new(root, self.and(x.exact, is_square), x.short_bound())
    }

    fn extreme(&mut self, op: Op, arguments: &[Number]) -> Option<Number> {
        arguments.iter().copied().reduce(|a, b| {
            let value = self.compute(op, [a.value, b.value]);
            // A long integer that wins stays exact, even against a float.
            for argument in [a, b] {
                let wins = self.compute(Op::Equal, [value, argument.value]);
                self.require_short(argument, wins);
            }
            Number::new(value, self.and(a.exact, b.exact), a.short_bound().max(b.short_bound()))
        })
    }
}

fn kernel_for(builtin: &Builtin, count: usize, settings: &Settings) -> Option<Kernel> {
    match (builtin.kernel(settings), builtin.in_formula, count) {
        (kernel @ Some(Kernel::Unary(_)), _, 1) | (kernel @ Some(Kernel::Binary(_)), _, 2) => {
            kernel
        }
        (_, InFormula::Logarithm, 2) => Some(Kernel::Binary(float::log)),
        (_, InFormula::FlooredQuotient, 2) => Some(Kernel::Binary(number_theory::float_div)),
        (_, InFormula::Round(Rounding::Floor), 2) => Some(Kernel::Binary(float::floor_to)),
        (_, InFormula::Round(Rounding::Ceil), 2) => Some(Kernel::Binary(float::ceil_to)),
        (_, InFormula::Round(Rounding::Nearest), 2) => Some(Kernel::Binary(float::round_to)),
        (_, InFormula::Round(Rounding::Trunc), 2) => Some(Kernel::Binary(float::trunc_to)),
        _ => None,
    }
}

/// Whether the builtin takes any integers among these arguments as floats.
fn gives_kernel_value(builtin: &Builtin, arguments: &[Number]) -> bool {
    let floats = arguments.iter().filter(|argument| argument.is_float()).count();
    let are_short = !arguments.iter().any(|argument| argument.may_be_long());
    match builtin.in_formula {
        _ if floats == arguments.len() => true,
        InFormula::Transcendental | InFormula::Logarithm => are_short,
        InFormula::FloatIfAnyIs | InFormula::Round(_) | InFormula::FlooredQuotient => floats > 0,
        _ => false,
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
