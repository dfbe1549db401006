//! Literals, and operations on them that can be done before the run.

use foldhash::HashMap;

use super::Resolver;
use crate::error::Result;
use crate::ir::{Expr, Literal};
use crate::number::{Num, SharedNum};
use crate::syntax::ast::{BinaryOp, NumberLiteral, UnaryOp};
use crate::value::{Constant, Value, operators};

#[derive(Default)]
pub(super) struct Pool<'a> {
    constants: Vec<Constant>,
    by_name: HashMap<&'a str, Literal>,
    pub bytes: usize,
}

impl Pool<'_> {
    pub fn into_vec(self) -> Vec<Constant> {
        self.constants
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn number(&mut self, literal: &NumberLiteral) -> Result<Expr> {
        let number =
            Num::from_literal(&literal.digits, literal.radix, literal.exponent, &self.run.cx)?;
        Ok(Expr::Literal(match number {
            Num::Int(value) => Literal::Int(value),
            Num::Ratio(value) => Literal::Ratio(value),
            other => self.constant(Constant::Number(other.shared()))?,
        }))
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Result<Literal> {
        let pool = &mut self.constants;
        match &constant {
            Constant::Number(SharedNum::Int(value)) => return Ok(Literal::Int(*value)),
            Constant::Number(SharedNum::Ratio(value)) => return Ok(Literal::Ratio(*value)),
            Constant::Number(SharedNum::Float(value)) => return Ok(Literal::Float(*value)),
            Constant::Bool(value) => return Ok(Literal::Bool(*value)),
            // A run makes a copy of its own, hence twice.
            Constant::Number(number) => pool.bytes += 2 * number.heap_bytes(),
            Constant::Quantity(number, unit) => {
                pool.bytes += 2 * number.heap_bytes() + unit.heap_bytes()
            }
            Constant::Text(_) | Constant::Keys(_) | Constant::Function(_) => {}
        }
        self.run.heap.allow(pool.bytes)?;
        pool.constants.push(constant);
        Ok(Literal::Constant(pool.constants.len() as u32 - 1))
    }

    /// A constant that is stored once however often it is named.
    pub(super) fn named_constant(
        &mut self,
        name: &'a str,
        make: impl FnOnce() -> Constant,
    ) -> Result<Expr> {
        if let Some(known) = self.constants.by_name.get(name) {
            return Ok(Expr::Literal(*known));
        }
        let literal = match make() {
            Constant::Number(number) => {
                self.constant(Constant::Number(number.to_num().adapt(&self.run.cx)?.shared()))?
            }
            other => self.constant(other)?,
        };
        self.constants.by_name.insert(name, literal);
        Ok(Expr::Literal(literal))
    }

    /// Folds what is cheap and gives a small result, which no precision or angle unit affects.
    /// What fails is left to fail when it is reached.
    pub(super) fn fold_binary(&self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<Expr> {
        let (left, right) = (value_of(left)?, value_of(right)?);
        let cheap = !matches!(op, BinaryOp::Power | BinaryOp::ShiftLeft | BinaryOp::ShiftRight)
            || matches!(right, Value::Int(-64..=64));
        self.folded(cheap.then(|| operators::binary(op, &left, &right, self.run))?)
    }

    pub(super) fn fold_unary(&self, op: UnaryOp, operand: &Expr) -> Option<Expr> {
        let operand = value_of(operand).filter(|_| op != UnaryOp::Factorial)?;
        self.folded(operators::unary(op, &operand, self.run))
    }

    /// What warns is left to warn when it is reached.
    #[inline]
    fn folded(&self, result: Result<Value>) -> Option<Expr> {
        let warnings = &self.run.cx.budget.warnings;
        let is_silent = !warnings.any_pending() || warnings.take_pending().is_empty();
        literal_of(&result.ok().filter(|_| is_silent)?).map(Expr::Literal)
    }
}

pub(super) fn value_of(expr: &Expr) -> Option<Value> {
    match expr {
        Expr::Literal(literal) => Value::inline_literal(*literal),
        _ => None,
    }
}

pub(super) fn literal_of(value: &Value) -> Option<Literal> {
    match value {
        Value::Int(value) => Some(Literal::Int(*value)),
        Value::Ratio(value) => Some(Literal::Ratio(*value)),
        Value::Float(value) => Some(Literal::Float(value.get())),
        _ => value.as_bool().map(Literal::Bool),
    }
}
