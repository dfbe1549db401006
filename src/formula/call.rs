//! Calls that leave a formula's own code: to the host, and to what has no form on `f64`s.

use std::sync::Arc;

use smallvec::SmallVec;

use super::nearest_float;
use super::node::Id;
use crate::builtins::Builtin;
use crate::error::{Error, Result};
use crate::ir::SiteId;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::value::{Code, Constant, FloatCode, Run, Value, operators};

/// The most that a host function takes. More than this many go on the heap.
const USUAL_ARGUMENTS: usize = 8;

pub(super) struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    pub code: Arc<Code>,
    /// The calls of helper functions that led here, outermost first, and then this call.
    pub sites: Vec<SiteId>,
}

pub(super) enum Callee {
    Host(Arc<FloatCode>),
    Language(Operation),
}

/// Something that the language defines on values.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Builtin(&'static Builtin),
}

pub(super) enum Argument {
    Constant(Constant),
    /// Where to find a number, and whether it is exact: nodes at first, and registers later.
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
    /// The places that it reads.
    pub fn operands(&mut self) -> impl Iterator<Item = &mut Id> {
        self.arguments.iter_mut().flat_map(|argument| match argument {
            Argument::Constant(_) => &mut [][..],
            Argument::Varying(places) => places,
        })
    }

    /// Its value and whether that is exact, or `None` if no `f64` stands for it.
    pub fn make(&self, registers: &[f64], run: &Run) -> Result<Option<(f64, bool)>> {
        let values = self.arguments.iter().map(|argument| match argument {
            Argument::Constant(constant) => constant.to_value(),
            Argument::Varying(places) => match places.map(|place| registers[place.0 as usize]) {
                [value, 0.0] => Value::float(value),
                [value, _] => Value::Int(value as i64),
            },
        });
        let outcome = match &self.callee {
            Callee::Host(function) => {
                let floats: SmallVec<[f64; USUAL_ARGUMENTS]> =
                    values.filter_map(|value| nearest_float(&value)).collect();
                function(&floats).and_then(|value| {
                    run.cx.budget.poll_now()?;
                    Ok(Some((value, false)))
                })
            }
            Callee::Language(operation) => {
                let values: SmallVec<[Value; USUAL_ARGUMENTS]> = values.collect();
                let value = operation.apply(&values, run);
                value.map(|value| Some((nearest_float(&value)?, !matches!(value, Value::Float(_)))))
            }
        };
        outcome.map_err(|error| self.place(error))
    }

    #[cold]
    fn place(&self, error: Error) -> Error {
        self.sites.iter().rev().fold(error, |error, site| self.code.place_call(error, *site))
    }
}
