//! Short ways to make the commonest nodes.

use super::{BinaryOp, Expr, ExprKind, Link, UnaryOp};
use crate::error::Span;

impl ExprKind {
    pub(crate) fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }

    pub(crate) fn unary(op: UnaryOp, operand: Expr) -> ExprKind {
        ExprKind::Unary { op, operand: Box::new(operand) }
    }

    pub(crate) fn binary(left: Expr, op: BinaryOp, right: Expr) -> ExprKind {
        let links = vec![Link { op, implicit: false, operand: right }];
        ExprKind::Chain { first: Box::new(left), links }
    }
}

impl Expr {
    /// Moves the kind out, which a pattern cannot do to a type with a destructor.
    pub(crate) fn into_kind(mut self) -> ExprKind {
        std::mem::replace(&mut self.kind, ExprKind::Unit)
    }
}
