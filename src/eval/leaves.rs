//! Reading variables and literals where they lie. Most operands are such leaves of the tree, and
//! an operation that finds machine numbers there needs no recursion and no copy.

use super::{Env, Walker};
use crate::ir::{Expr, Literal};
use crate::syntax::ast::BinaryOp;
use crate::value::Value;
use crate::value::operators::quick::{self, Operand};

/// A machine number.
#[derive(Clone, Copy)]
pub(super) enum Leaf {
    Int(i64),
    Float(u64),
}

impl Operand for Leaf {
    #[inline(always)]
    fn int(self) -> Option<i64> {
        if let Leaf::Int(value) = self { Some(value) } else { None }
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        if let Leaf::Float(bits) = self { Some(f64::from_bits(bits)) } else { None }
    }
}

impl From<Leaf> for Value {
    #[inline(always)]
    fn from(leaf: Leaf) -> Value {
        match leaf {
            Leaf::Int(value) => Value::Int(value),
            Leaf::Float(bits) => Value::float(f64::from_bits(bits)),
        }
    }
}

impl Walker<'_> {
    #[inline(always)]
    pub(super) fn leaf(&self, expr: &Expr, env: &Env) -> Option<Leaf> {
        match expr {
            Expr::Local(slot) => match self.stack.slots.get(env.base + *slot as usize)? {
                Value::Int(value) => Some(Leaf::Int(*value)),
                Value::Float(value) => Some(Leaf::Float(value.get().to_bits())),
                _ => None,
            },
            Expr::Literal(Literal::Int(value)) => Some(Leaf::Int(*value)),
            Expr::Literal(Literal::Float(value)) => Some(Leaf::Float(value.to_bits())),
            _ => None,
        }
    }

    /// An index that is an integer leaf, or a sum or a difference of two.
    #[inline(always)]
    pub(super) fn simple_index(&self, expr: &Expr, env: &Env) -> Option<i64> {
        let Expr::Binary(op, operands, _) = expr else { return self.leaf(expr, env)?.int() };
        let left = self.leaf(&operands[0], env)?.int()?;
        let right = self.leaf(&operands[1], env)?.int()?;
        match op {
            BinaryOp::Add => quick::integers(BinaryOp::Add, left, right),
            BinaryOp::Subtract => quick::integers(BinaryOp::Subtract, left, right),
            _ => None,
        }
    }
}
