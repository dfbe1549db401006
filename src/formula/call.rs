//! Calls from a formula to a host function, or to an operator or builtin that has no `f64` version.

use std::sync::Arc;

use smallvec::SmallVec;

use super::nearest_float;
use super::op::Id;
use crate::builtins::Builtin;
use crate::error::{Error, Result};
use crate::ir::SiteId;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::{Code, Constant, FloatCode, Run, Value, operators};

/// Arguments up to this many need no allocation, which covers every host function.
const INLINE_ARGUMENTS: usize = 8;

pub(super) struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    /// The calls of helper functions that led here, outermost first, and then this call.
    pub sites: Vec<(Arc<Code>, SiteId)>,
}

pub(super) enum Callee {
    Host(Arc<FloatCode>),
    Language(Operation),
}

/// An operator or a builtin, applied by its general code.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Builtin(&'static Builtin),
}

pub(super) enum Argument {
    Constant(Constant),
    /// A number's value and its exactness flag. These are node ids until `machine` replaces them
    /// with register numbers.
    Varying([Id; 2]),
}

impl Operation {
    pub fn apply(self, arguments: &[Value], run: &Run) -> Result<Value> {
        match self {
            Operation::Unary(op) => operators::unary(op, &arguments[0], run),
            Operation::Binary(op) => operators::binary(op, &arguments[0], &arguments[1], run),
            Operation::Builtin(builtin) => builtin.call(run, arguments),
        }
    }
}

impl Call {
    /// The nodes, or registers, that the call reads.
    pub fn operands(&mut self) -> impl Iterator<Item = &mut Id> {
        self.arguments.iter_mut().flat_map(|argument| match argument {
            Argument::Constant(_) => &mut [][..],
            Argument::Varying(places) => places,
        })
    }

    /// Gives the result and whether it is exact, or `None` if it is not a real number.
    pub fn invoke(&self, registers: &[f64], run: &Run) -> Result<Option<(f64, bool)>> {
        let values = self.arguments.iter().map(|argument| match argument {
            Argument::Constant(constant) => constant.to_value(),
            Argument::Varying(places) => match places.map(|place| registers[place.0 as usize]) {
                [value, 0.0] => Value::float(value),
                [value, _] => Value::Int(value as i64),
            },
        });
        let outcome = match &self.callee {
            Callee::Host(function) => {
                let floats: SmallVec<[f64; INLINE_ARGUMENTS]> =
                    values.filter_map(|value| nearest_float(&value)).collect();
                function(&floats).and_then(|value| {
                    run.cx.budget.poll_now()?;
                    Ok(Some((value, false)))
                })
            }
            Callee::Language(operation) => {
                let values: SmallVec<[Value; INLINE_ARGUMENTS]> = values.collect();
                let value = operation.apply(&values, run);
                value.map(|value| Some((nearest_float(&value)?, !matches!(value, Value::Float(_)))))
            }
        };
        outcome.map_err(|error| self.place(error))
    }

    #[cold]
    fn place(&self, error: Error) -> Error {
        self.sites.iter().rev().fold(error, |error, (code, site)| code.place_call(error, *site))
    }
}
