//! Warnings about assignments that cannot do what they seem to.

use super::Resolver;
use crate::error::{Result, Span, Warning, WarningKind};
use crate::ir::{Expr, Literal};
use crate::syntax::ast::{Block, ExprKind};

impl<'a> Resolver<'a> {
    /// Keeps track of the names that plainly hold no list, for [`Resolver::holds_no_list`].
    pub(super) fn note_value(&mut self, name: &'a str, value: &Expr) {
        let is_plain = matches!(value, Expr::Literal(literal) if *literal != Literal::Unit);
        self.plain_values.insert(name, is_plain);
    }

    /// Whether a compound assignment to `name` would change the variable, and no list in place.
    pub(super) fn holds_no_list(&self, name: &str) -> bool {
        self.plain_values.get(name).copied().unwrap_or_else(|| self.environment.holds_number(name))
    }

    /// Forgets the overwriting of an import where it may not run, or changes only a function's copy.
    pub(super) fn keep_sure_overwrites(&mut self, Block { statements, .. }: &Block) {
        let is_statement = |target: &Span| {
            let at = statements.partition_point(|statement| statement.span.end() < target.end());
            statements.get(at).is_some_and(|statement| {
                matches!(&statement.kind, ExprKind::Assign { target: own, .. } if own.span == *target)
            })
        };
        for import in &mut self.imports {
            import.overwritten_at = import.overwritten_at.filter(is_statement);
        }
    }

    /// To be called at the end of a function's body.
    pub(super) fn check_unread_writes(&mut self) -> Result<()> {
        self.scopes.unread_writes().into_iter().try_for_each(|(name, span): (&str, Span)| {
            let message = format!("this changes the function's own copy of `{name}`, which nothing reads");
            let help = format!(
                "give the new value back, as in `{name} = f({name})`, or keep it in a list, which is \
                 shared; a variable that is the function's own needs a name of its own"
            );
            self.warn(Warning::new(WarningKind::NoEffect, message).with_help(help), span)
        })
    }
}
