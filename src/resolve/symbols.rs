//! Resolving root signs, degrees and percentages.

use super::Resolver;
use super::calls::builtin_id;
use crate::error::{Result, Span, Warning, WarningKind};
use crate::ir::{Expr, Literal};
use crate::limits::stack::deeper;
use crate::syntax::ast::{self, BinaryOp, ExprKind, Link, Symbol, UnaryOp};

impl<'a> Resolver<'a> {
    pub(super) fn symbol(
        &mut self,
        symbol: Symbol,
        operand: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        let builtin = match symbol {
            Symbol::Percent => return self.hundredth(operand, span),
            Symbol::SquareRoot => "sqrt",
            Symbol::CubeRoot => "cbrt",
            Symbol::Degrees => "°",
        };
        let site = self.sites.add(span, [operand.span, span]);
        Ok(Expr::Builtin(builtin_id(builtin)?, Box::new([self.expr(operand)?]), site))
    }

    /// `rate% of whole`
    pub(super) fn percent_of(
        &mut self,
        rate: &'a ast::Expr,
        whole: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        self.levels_since_guard += 1;
        let operands = [self.hundredth(rate, rate.span)?, self.expr(whole)?];
        Ok(self.operation(BinaryOp::Multiply, operands, span, [rate.span, whole.span]))
    }

    fn hundredth(&mut self, operand: &'a ast::Expr, span: Span) -> Result<Expr> {
        let operands = [self.expr(operand)?, Expr::Literal(Literal::Int(100))];
        Ok(self.operation(BinaryOp::Divide, operands, span, [operand.span]))
    }

    fn operation<const N: usize>(
        &mut self,
        op: BinaryOp,
        operands: [Expr; 2],
        span: Span,
        spans: [Span; N],
    ) -> Expr {
        self.fold_binary(op, &operands[0], &operands[1])
            .unwrap_or_else(|| Expr::Binary(op, Box::new(operands), self.sites.add(span, spans)))
    }

    /// The operands of `base + rate%` or `base - rate%`: the base, and that share of it.
    pub(super) fn base_and_share(
        &mut self,
        [base, rate]: [Expr; 2],
        spans: [Span; 2],
    ) -> Result<[Expr; 2]> {
        let slot = self.scopes.unnamed();
        let whole = spans[0].to(spans[1]);
        let site = self.sites.add(whole, [spans[0], spans[1], whole]);
        let share = Expr::Builtin(builtin_id("%")?, Box::new([Expr::Local(slot), rate]), site);
        Ok([Expr::Assign(slot, Box::new(base)), share])
    }

    /// Warns of `1 + 5% - 2%`, where the `base` is what stands before the last link.
    pub(super) fn check_growth_factor(
        &self,
        first: &ast::Expr,
        base: &[Link],
        span: Span,
    ) -> Result<()> {
        let (one, links) = match (&first.kind, base) {
            (ExprKind::Chain { first, links }, []) => (&**first, &links[..]),
            _ => (first, base),
        };
        let is_one =
            matches!(&one.kind, ExprKind::Number(it) if it.digits == [1] && it.exponent == 0);
        if !(is_one && matches!(links, [only] if is_share(only.op, &only.operand))) {
            return Ok(());
        }
        let message = "this percentage is taken as a share of what stands before it, rate and all";
        let help = "to add rates, group them: `1 + (5% - 2%)`; to apply one after the other, \
                    write `(1 + 5%) * (1 - 2%)`";
        self.warn(Warning::new(WarningKind::Notation, message).with_help(help), span)
    }
}

/// Whether `op` and its right `operand` read as on a desk calculator, as the end of `80 + 15%` does.
pub(super) fn is_share(op: BinaryOp, operand: &ast::Expr) -> bool {
    matches!(op, BinaryOp::Add | BinaryOp::Subtract) && is_percentage(operand)
}

/// Whether it is written `x%`, with or without a sign.
fn is_percentage(mut expr: &ast::Expr) -> bool {
    while let ExprKind::Unary { op: UnaryOp::Negate | UnaryOp::Plus, operand } = &expr.kind {
        expr = operand;
    }
    matches!(expr.kind, ExprKind::Symbol { symbol: Symbol::Percent, .. })
}

/// Whether it is written as a percentage, or as a sum of them.
pub(super) fn is_rate(expr: &ast::Expr) -> bool {
    match &expr.kind {
        ExprKind::Chain { first, links } => {
            deeper(|| links.iter().all(adds_rate) && is_rate(first))
        }
        _ => is_percentage(expr),
    }
}

pub(super) fn adds_rate(link: &Link) -> bool {
    matches!(link.op, BinaryOp::Add | BinaryOp::Subtract) && is_rate(&link.operand)
}
