//! Lowering `[item for x in a if condition]`.
//!
//! The grammar reads each clause as the last factor of the expression before it. The clauses are
//! lowered first, since their variables are in sight in the item.

use super::mistakes::Expected;
use super::precedence::Level;
use super::{Lowered, Lowering, Node, Rule};
use crate::error::{Error, Result};
use crate::syntax::ast::{Clause, ExprKind};
use crate::syntax::nesting::Nests;
use crate::syntax::wording::syntax_error;

/// Whether `node` is the head of a `for` or an `if` that has no body.
pub(super) fn is_clause(node: &Node) -> bool {
    matches!(node.rule, Rule::each_head | Rule::if_head)
        && node.clone().children().last().is_some_and(|last| last.rule == Rule::list_end)
}

/// The clause that `expression` ends in.
fn last_clause<'a>(expression: &Node<'a>) -> Option<Node<'a>> {
    let children = expression.clone().children();
    let [clause, last] = children.fold([None, None], |[_, before], next| [before, Some(next)]);
    last.filter(|last| last.rule == Rule::list_end).and(clause).filter(is_clause)
}

/// The error for a clause that is in no comprehension, or comes too early in one.
pub(super) fn stray_clause(clause: &Node) -> Error {
    let keyword = if clause.rule == Rule::if_head { "if" } else { "for" };
    let label = "no comprehension can have this here";
    syntax_error(format!("`{keyword}` without a body"), clause.opening(keyword.len()), label)
        .with_help(
            "a comprehension has brackets of its own, around one item and its clauses: \
         `[x^2 for x in a if x > 0]`",
        )
}

impl<'a> Lowering<'a> {
    /// The comprehension that the brackets of `list` hold, if they hold one.
    pub(super) fn comprehension(&mut self, list: &Node<'a>) -> Result<Option<ExprKind>> {
        let mut children = list.clone().children().filter(|child| child.rule != Rule::comment);
        let (Some(item), None) = (children.next(), children.next()) else { return Ok(None) };
        let Some(first) = last_clause(&item).filter(|it| it.rule == Rule::each_head) else {
            return Ok(None);
        };
        let comments = list.clone().children().filter(|child| child.rule == Rule::comment);
        self.comments.extend(comments.map(|comment| comment.span));
        let (scope, mut clauses) = (self.scope.start(), Vec::new());
        let item = Box::new(self.clauses(first, item, &mut clauses)?.expr);
        self.scope.end(scope);
        Ok(Some(ExprKind::Comprehension { item, clauses }))
    }

    /// Adds the clauses from `head` on, and gives the `item` that is inside them all.
    fn clauses(
        &mut self,
        head: Node<'a>,
        item: Node<'a>,
        clauses: &mut Vec<Clause>,
    ) -> Result<Lowered> {
        self.nested(head.span, |this| {
            let is_for = head.rule == Rule::each_head;
            let keyword = head.opening(if is_for { 3 } else { 2 });
            let mut parts = head.children();
            let target = match is_for.then(|| this.required(&mut parts)) {
                Some(pattern) if pattern.rule == Rule::list => {
                    let span = pattern.span;
                    Some(this.list(pattern)?.at(span))
                }
                name => name.map(|name| ExprKind::Name(name.text.to_owned()).at(name.span)),
            };
            let operand = this.required(&mut parts);
            let next = last_clause(&operand);
            this.last = Some((Rule::keyword, keyword));
            let operand = this.before_clause(operand)?;
            this.peek(&mut parts);
            clauses.push(match target {
                Some(target) => {
                    this.declare_all(&target);
                    Clause::For { target, items: operand.expr }
                }
                None => {
                    this.check_condition(&operand)?;
                    Clause::If(operand.expr)
                }
            });
            match next {
                Some(next) => this.clauses(next, item, clauses),
                None => this.before_clause(item),
            }
        })
    }

    /// Lowers `expression` up to its clause, if it has one.
    fn before_clause(&mut self, expression: Node<'a>) -> Result<Lowered> {
        let mut nodes = expression.children();
        let whole = self.above(Level::Whole, &mut nodes)?;
        match nodes.next().filter(|next| !is_clause(next)) {
            Some(stray_else) => Err(self.mistake(stray_else.span, Expected::Operator)),
            None => Ok(whole),
        }
    }
}
