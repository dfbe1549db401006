//! Resolving assignments. A compound one becomes a read, an operator and a plain assignment.

use super::{Resolver, sequence};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{Condition, Expr};
use crate::syntax::ast::{self, BinaryOp, ExprKind};

impl<'a> Resolver<'a> {
    pub(super) fn assignment(
        &mut self,
        target: &'a ast::Expr,
        op: Option<BinaryOp>,
        value: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        self.levels_since_guard += 1;
        match &target.kind {
            ExprKind::Name(name) => {
                let value = match op {
                    None => self.expr(value)?,
                    Some(op) => {
                        let old = self.read_name(name, target.span)?;
                        self.updated(old, target.span, op, value, span)?
                    }
                };
                Ok(Expr::Assign(self.target(name, target.span)?, Box::new(value)))
            }
            ExprKind::Index { list, index } => {
                let site = self.sites.add(target.span, [list.span, index.span]);
                let (list, index) = (self.expr(list)?, self.expr(index)?);
                let Some(op) = op else {
                    return Ok(Expr::Store(Box::new([list, index, self.expr(value)?]), site));
                };
                let variables_kept = index.keeps_variables() && !assigns_anything(value, &mut 32);
                let mut setup = Vec::new();
                let [list, list_again] = self.twice(list, variables_kept, &mut setup);
                let [index, index_again] = self.twice(index, variables_kept, &mut setup);
                let old = Expr::Index(Box::new([list_again, index_again]), site);
                let new = self.updated(old, target.span, op, value, span)?;
                Ok(sequence(setup, Expr::Store(Box::new([list, index, new]), site)))
            }
            _ => Err(Error::new(
                ErrorKind::Syntax,
                "only a name or an element of a list can be assigned",
            )
            .at(target.span)),
        }
    }

    fn updated(
        &mut self,
        old: Expr,
        old_span: Span,
        op: BinaryOp,
        value: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        if op.short_circuits() {
            let first = Condition { test: old, site: self.condition_site(old_span) };
            return self.logic(op, first, std::iter::once(value));
        }
        let site = self.sites.add(span, [old_span, value.span]);
        self.sites.mark_compound(site);
        Ok(Expr::Binary(op, Box::new([old, self.expr(value)?]), site))
    }

    /// Two reads of the value of `expr`, which `setup` evaluates once if it must.
    fn twice(&mut self, expr: Expr, variables_kept: bool, setup: &mut Vec<Expr>) -> [Expr; 2] {
        let slot = match expr {
            Expr::Literal(literal) => return [Expr::Literal(literal), Expr::Literal(literal)],
            Expr::Local(slot) if variables_kept => slot,
            _ => {
                let slot = self.scopes.unnamed();
                setup.push(Expr::Assign(slot, Box::new(expr)));
                slot
            }
        };
        [Expr::Local(slot), Expr::Local(slot)]
    }
}

/// Says yes, too, once it has looked at `nodes_left` nodes.
fn assigns_anything(expr: &ast::Expr, nodes_left: &mut u32) -> bool {
    let mut found =
        *nodes_left == 0 || matches!(expr.kind, ExprKind::Assign { .. } | ExprKind::Function(_));
    *nodes_left = nodes_left.saturating_sub(1);
    expr.for_each_child(|child| found = found || assigns_anything(child, nodes_left));
    found
}
