//! Visiting, copying, showing and dropping trees of any depth.

use std::{fmt, mem};

use super::{Clause, Expr, ExprKind};
use crate::limits::stack::{self, deeper};

impl Expr {
    /// Calls `visit` on each expression directly inside this one, in source order.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        let mut both = |first: &'a Expr, second: &'a Expr| {
            visit(first);
            visit(second);
        };
        match &self.kind {
            ExprKind::Unit
            | ExprKind::Bool(_)
            | ExprKind::Number(_)
            | ExprKind::Text(_)
            | ExprKind::Name(_)
            | ExprKind::Continue
            | ExprKind::Foreign(_) => {}
            ExprKind::List(items) => items.iter().for_each(visit),
            ExprKind::Comprehension { item, clauses } => {
                visit(item);
                for clause in clauses {
                    match clause {
                        Clause::For { target, items } => {
                            [target, items].into_iter().for_each(&mut visit)
                        }
                        Clause::If(condition) => visit(condition),
                    }
                }
            }
            ExprKind::Map(entries) => entries.iter().for_each(|it| both(&it.key, &it.value)),
            ExprKind::Membership { item, collection, .. } => both(item, collection),
            ExprKind::Repeat { value, count } => both(value, count),
            ExprKind::Unary { operand: inner, .. }
            | ExprKind::Symbol { operand: inner, .. }
            | ExprKind::Derivative { function: inner, .. }
            | ExprKind::Named { value: inner, .. }
            | ExprKind::Loop(inner) => visit(inner),
            ExprKind::Quantity { value, unit } | ExprKind::Convert { value, target: unit } => {
                visit(value);
                unit.for_each_child(visit);
            }
            ExprKind::PercentOf { rate, whole } => both(rate, whole),
            ExprKind::Chain { first, links } | ExprKind::Orderings { first, links } => {
                visit(first);
                links.iter().for_each(|link| visit(&link.operand));
            }
            ExprKind::Range { start, end, .. } => both(start, end),
            ExprKind::Call { callee, arguments, .. } => {
                visit(callee);
                arguments.iter().for_each(visit);
            }
            ExprKind::Index { list, index } => both(list, index),
            ExprKind::Assign { target, value, .. } => both(target, value),
            ExprKind::Function(function) => {
                function
                    .parameters
                    .iter()
                    .flat_map(|parameter| &parameter.default)
                    .for_each(&mut visit);
                visit(&function.body);
            }
            ExprKind::Block(block) => block.statements.iter().for_each(visit),
            ExprKind::If { branches, otherwise } => {
                branches.iter().for_each(|branch| both(&branch.condition, &branch.body));
                otherwise.as_deref().into_iter().for_each(visit);
            }
            ExprKind::While(branch) => both(&branch.condition, &branch.body),
            ExprKind::Each(each) => {
                each.pattern.iter().chain([&each.items, &each.body]).for_each(visit)
            }
            ExprKind::Break(value) | ExprKind::Return(value) => {
                value.as_deref().into_iter().for_each(visit)
            }
        }
    }

    /// Whether `test` holds for an expression directly inside this one. It may recurse.
    pub(crate) fn any_child(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        deeper(|| self.for_each_child(|child| found = found || test(child)));
        found
    }
}

impl Clone for Expr {
    fn clone(&self) -> Expr {
        deeper(|| Expr { kind: self.kind.clone(), span: self.span })
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deeper(|| {
            f.debug_struct("Expr")
                .field("kind", &self.kind)
                .field("span", &self.span.range())
                .finish()
        })
    }
}

impl Drop for Expr {
    #[inline]
    fn drop(&mut self) {
        if !matches!(self.kind, ExprKind::Number(_) | ExprKind::Name(_)) && stack::is_low() {
            let kind = mem::replace(&mut self.kind, ExprKind::Unit);
            stack::on_new_segment(|| drop(kind));
        }
    }
}
