//! Which parentheses the formatter must write for its text to be read back the same.

use super::is_superscript;
use crate::error::Span;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Link, Symbol, UnaryOp};
use crate::syntax::calcscript::precedence::Level;

/// What surrounds an expression in the text.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// The level that an operator must be above, to stay out of what is on the left.
    pub floor: Level,
    pub next: Next,
}

/// What is on the right of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    /// The end of a statement, a bracket or a `,`.
    End,
    /// The body of the form that this is the head of.
    Body,
    /// The same, after an `of`.
    Of,
    Else,
    Operator(Level),
    Ordering,
    Superscript,
}

impl Next {
    fn level(self) -> Level {
        match self {
            Next::End | Next::Body | Next::Of | Next::Else => Level::Whole,
            Next::Operator(level) => level,
            Next::Ordering => Level::Comparison,
            Next::Superscript => Level::Factorial,
        }
    }

    pub fn of_links(links: &[Link], source: &str) -> Next {
        match links[0].op {
            _ if is_superscript(links, source) => Next::Superscript,
            op if op.is_ordering() => Next::Ordering,
            op => Next::Operator(Level::of_binary(op)),
        }
    }
}

impl Context {
    pub const ALONE: Context = Context { floor: Level::Whole, next: Next::End };

    pub fn before(self, next: Next) -> Context {
        Context { next, ..self }
    }

    /// The context of the right operand of an operator at `level`.
    pub fn after(self, level: Level) -> Context {
        Context { floor: level.right_operand(), ..self }
    }

    pub fn needs_parentheses(self, expr: &Expr, source: &str) -> bool {
        let takes_next = |level: Level| self.next.level() > level.right_operand();
        let infix = |level: Level| level <= self.floor || takes_next(level);
        match &expr.kind {
            _ if self.floor == Level::Fallback && expr.is_arithmetic(false) => true,
            _ if self.next.level() == Level::Fallback
                && self.floor != Level::Fallback
                && expr.is_arithmetic(true) =>
            {
                true
            }
            _ if has_unit(expr) => {
                let is_alone = self.floor == Level::Whole && self.next.level() == Level::Whole;
                !is_alone && is_parenthesized(expr.span, source)
            }
            ExprKind::Chain { links, .. } if is_superscript(links, source) => {
                Level::Factorial <= self.floor || self.next == Next::Superscript
            }
            ExprKind::Chain { links, .. } | ExprKind::Orderings { links, .. } => {
                let last = links[links.len() - 1].op;
                infix(Level::of_binary(last)) || last.is_ordering() && self.next == Next::Ordering
            }
            ExprKind::Membership { .. } => {
                infix(Level::Conversion) || self.next.level() == Level::Range
            }
            ExprKind::Range { .. } => infix(Level::Range) || self.next.level() == Level::Range,
            ExprKind::Assign { .. } | ExprKind::Function(_) => infix(Level::Assignment),
            // `(3!)!` without its parentheses would warn.
            ExprKind::Unary { op: UnaryOp::Factorial, .. } => {
                let after = source[expr.span.end()..].trim_start().strip_prefix(')');
                let is_repeated = after.is_some_and(|after| after.trim_start().starts_with('!'));
                Level::Factorial <= self.floor
                    || is_repeated && self.next == Next::Operator(Level::Factorial)
            }
            ExprKind::Unary { op, .. } => takes_next(Level::of_unary(*op)),
            ExprKind::Symbol { symbol, .. } if symbol.follows_operand() => {
                let takes_operand = matches!(self.next, Next::Of | Next::Operator(Level::Index));
                Level::Factorial <= self.floor || *symbol == Symbol::Percent && takes_operand
            }
            ExprKind::Symbol { .. } => takes_next(Level::Sign),
            ExprKind::PercentOf { .. } => {
                Level::Factorial <= self.floor || takes_next(Level::Factor)
            }
            ExprKind::If { otherwise: None, .. } if self.next == Next::Else => true,
            ExprKind::Break(None) | ExprKind::Return(None)
                if matches!(self.next, Next::Body | Next::Of) =>
            {
                true
            }
            ExprKind::If { .. }
            | ExprKind::Loop(_)
            | ExprKind::While(_)
            | ExprKind::Each(_)
            | ExprKind::Break(_)
            | ExprKind::Return(_) => takes_next(Level::Whole),
            _ => false,
        }
    }

    /// The operand that the text of `expr` starts with, or `None` if it starts with a parenthesis.
    pub fn leftmost<'e>(mut self, mut expr: &'e Expr, source: &str) -> Option<&'e Expr> {
        while !self.needs_parentheses(expr, source) {
            (expr, self.next) = match &expr.kind {
                ExprKind::Chain { first, links } | ExprKind::Orderings { first, links } => {
                    (&**first, Next::of_links(links, source))
                }
                ExprKind::Index { list, .. } => (&**list, Next::Operator(Level::Index)),
                ExprKind::Unary { op: UnaryOp::Factorial, operand } => {
                    (&**operand, Next::Operator(Level::Factorial))
                }
                ExprKind::Symbol { symbol, operand } if symbol.follows_operand() => {
                    (&**operand, Next::Operator(Level::Factorial))
                }
                ExprKind::Membership { item, .. } => (&**item, Next::Operator(Level::Conversion)),
                ExprKind::PercentOf { rate, .. } => (&**rate, Next::Operator(Level::Factorial)),
                ExprKind::Quantity { value, .. } => (&**value, Next::End),
                ExprKind::Unit => return None,
                _ => return Some(expr),
            };
        }
        None
    }
}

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
