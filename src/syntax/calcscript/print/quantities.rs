//! The formatter and units. Spaces and parentheses decide where a unit ends, as in `1/2 cup` and
//! `N*m`, so a quantity is copied as it was written.

use super::parentheses::{Context, Next};
use super::pretty::{Ending, Formatter};
use crate::error::Span;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind};
use crate::syntax::calcscript::precedence::Level;

/// Whether `expr` is a quantity, a run of them such as `5 ft 3 in`, or a conversion.
pub(super) fn has_unit(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Quantity { .. } | ExprKind::Convert { .. } => true,
        ExprKind::Chain { links, .. } => links[0].implicit && links[0].op == BinaryOp::Add,
        _ => false,
    }
}

/// Whether the source has parentheses right around `span`.
pub(super) fn is_parenthesized(span: Span, source: &str) -> bool {
    let (before, after) = (source[..span.start()].trim_end(), source[span.end()..].trim_start());
    // A comment may stand between, and a spare pair does no harm.
    let is_open =
        before.ends_with('(') || source[before.len()..span.start()].contains(['\n', '\r']);
    is_open && (after.starts_with(')') || after.starts_with("//"))
}

impl Formatter<'_> {
    pub(super) fn with_unit(&mut self, expr: &Expr, context: Context) {
        let mut span = expr.span;
        if let ExprKind::Convert { value, target } = &expr.kind
            && self.source[..target.span.start()].trim_end().ends_with("->")
        {
            self.expression(value, context.before(Next::Operator(Level::Conversion)));
            self.layout.offer_break(self.layout.next_token(), self.layout.level() + 1, " ");
            self.layout.write("-> ");
            span = target.span;
        }
        self.layout.copy(span);
        self.close("", Ending::Closed);
    }
}
