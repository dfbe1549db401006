//! Looks at the clock and the interrupt inside long code, which may run far without a step.

use super::{Resolver, sequence};
use crate::builtins;
use crate::error::Result;
use crate::ir::Expr;
use crate::syntax::ast::{self, ExprKind};

/// About the most expressions that run with neither a step nor a poll among them.
const NODES_PER_POLL: usize = 512;

impl Resolver<'_> {
    /// What `resolve` makes of `expr`, after a poll if one is due.
    #[inline]
    pub(super) fn polled(
        &mut self,
        expr: &ast::Expr,
        resolve: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        // Early, lest it fall into a condition that every round tests.
        let is_while = matches!(expr.kind, ExprKind::While(_));
        let is_due = self.unpolled >= if is_while { NODES_PER_POLL / 2 } else { NODES_PER_POLL };
        let (unpolled, nodes) = (if is_due { 0 } else { self.unpolled }, self.nodes);
        (self.unpolled, self.nodes) = (unpolled + 1, nodes + 1);
        let resolved = resolve(self)?;
        // The polls inside it may be jumped over, so all of it counts for what follows.
        self.unpolled = unpolled + (self.nodes - nodes);
        let Some(poll) = is_due.then(|| builtins::find("poll")).flatten() else {
            return Ok(resolved);
        };
        let poll = Expr::Builtin(poll, Box::default(), self.sites.add(expr.span, []));
        Ok(sequence(vec![poll], resolved))
    }

    /// To be told where the body of a loop or a function starts, since a step is taken there.
    pub(super) fn after_step(&mut self) {
        self.unpolled = 0;
    }
}
