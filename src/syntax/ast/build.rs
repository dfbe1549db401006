//! Short ways to make the commonest nodes.

use super::{BinaryOp, Block, Expr, ExprKind, Foreign, Link, Name, Primitive, UnaryOp};
use crate::error::Span;

impl ExprKind {
    pub(crate) fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }

    pub(crate) fn float(value: f64) -> ExprKind {
        ExprKind::Foreign(Foreign(Primitive::Float(value)))
    }

    pub(crate) fn builtin(name: &'static str) -> ExprKind {
        ExprKind::Foreign(Foreign(Primitive::Builtin(name)))
    }

    pub(crate) fn unbound(name: &str, message: String) -> ExprKind {
        ExprKind::Foreign(Foreign(Primitive::Unbound { name: name.to_owned(), message }))
    }

    pub(crate) fn unary(op: UnaryOp, operand: Expr) -> ExprKind {
        ExprKind::Unary { op, operand: Box::new(operand) }
    }

    pub(crate) fn binary(left: Expr, op: BinaryOp, right: Expr) -> ExprKind {
        let links = vec![Link { op, implicit: false, operand: right }];
        ExprKind::Chain { first: Box::new(left), links }
    }

    pub(crate) fn call(callee: Expr, arguments: Vec<Expr>) -> ExprKind {
        ExprKind::Call { callee: Box::new(callee), primes: 0, arguments }
    }

    pub(crate) fn block(statements: Vec<Expr>) -> ExprKind {
        ExprKind::Block(Block { statements, discards_value: false })
    }
}

impl Expr {
    /// Assigns this to the variable `name`.
    pub(crate) fn assigned_to(self, name: Name) -> Expr {
        let span = name.span.to(self.span);
        let target = Box::new(ExprKind::Name(name.text).at(name.span));
        ExprKind::Assign { target, op: None, value: Box::new(self) }.at(span)
    }

    /// Passes this to the builtin `name`.
    pub(crate) fn passed_to(self, name: &'static str) -> Expr {
        let span = self.span;
        ExprKind::call(ExprKind::builtin(name).at(span), vec![self]).at(span)
    }

    /// The value of a short integer literal, with any sign.
    pub(crate) fn small_integer(&self) -> Option<i64> {
        let (sign, size) = match &self.kind {
            ExprKind::Unary { op: UnaryOp::Negate, operand } => (-1, &**operand),
            _ => (1, self),
        };
        let ExprKind::Number(number) = &size.kind else { return None };
        let digits =
            (number.exponent == 0 && number.digits.len() <= 9).then_some(&number.digits)?;
        let radix = i64::from(number.radix);
        Some(sign * digits.iter().fold(0, |value, digit| value * radix + i64::from(*digit)))
    }

    /// Whether it is an operation that needs parentheses beside `??`. On the right, a sign does not.
    pub(crate) fn is_arithmetic(&self, is_left: bool) -> bool {
        match &self.kind {
            // `5 ft 3 in` is one quantity.
            ExprKind::Chain { links, .. } => !(links[0].implicit && links[0].op == BinaryOp::Add),
            ExprKind::PercentOf { .. } => true,
            ExprKind::Unary { .. } | ExprKind::Symbol { .. } => is_left,
            _ => false,
        }
    }

    /// Moves the kind out, which a pattern cannot do to a type with a destructor.
    pub(crate) fn into_kind(mut self) -> ExprKind {
        std::mem::replace(&mut self.kind, ExprKind::Unit)
    }
}

impl Name {
    /// Reads the variable.
    pub(crate) fn read(&self) -> Expr {
        ExprKind::Name(self.text.clone()).at(self.span)
    }
}
