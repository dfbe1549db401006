//! Resolving any expression, by its form.

use super::constants::value_of;
use super::{Resolver, sequence};
use crate::error::{Error, ErrorKind, Result, Span, Warning, WarningKind};
use crate::ir::{Deep, Expr, Literal};
use crate::limits::stack::deeper;
use crate::syntax::ast::{self, BinaryOp, ExprKind, Foreign, Primitive};
use crate::value::{Constant, operators};

/// Levels of the tree between two checks of the stack.
const LEVELS_PER_GUARD: usize = 24;

/// About the most expressions that run with neither a step nor a poll among them.
const NODES_PER_POLL: usize = 512;

impl<'a> Resolver<'a> {
    pub(super) fn expr(&mut self, expr: &'a ast::Expr) -> Result<Expr> {
        self.options.check_form(expr)?;
        let resolved = self.polled(expr, |resolver| match &expr.kind {
            ExprKind::Number(literal) => resolver.number(literal),
            ExprKind::Name(name) => resolver.read_name(name, expr.span),
            _ => resolver.guarded(1, |resolver| resolver.form(expr)),
        });
        if resolved.is_ok() && !self.run.cx.budget.warnings.any_pending() {
            return resolved;
        }
        self.placed(resolved, expr.span)
    }

    /// Points the error or the pending warnings of an expression at its `span`.
    #[cold]
    fn placed(&self, resolved: Result<Expr>, span: Span) -> Result<Expr> {
        let resolved = resolved.map_err(|error| error.at(span))?;
        let warnings = &self.run.cx.budget.warnings;
        warnings.emit_pending(|warning| warning.placed(span, &[], self.source))?;
        Ok(resolved)
    }

    pub(super) fn exprs(&mut self, exprs: &'a [ast::Expr]) -> Result<Vec<Expr>> {
        let mut resolved = Vec::with_capacity(exprs.len());
        for expr in exprs {
            resolved.push(self.expr(expr)?);
        }
        Ok(resolved)
    }

    /// The statements of a block, in the current scope.
    pub(super) fn block(&mut self, block: &'a ast::Block) -> Result<Expr> {
        Ok(match block.statements.split_last().filter(|_| !block.discards_value) {
            Some((last, earlier)) => sequence(self.exprs(earlier)?, self.expr(last)?),
            None => sequence(self.exprs(&block.statements)?, Expr::default()),
        })
    }

    /// What `resolve` gives, so many `levels` further down the tree.
    #[inline(never)]
    pub(super) fn guarded(
        &mut self,
        levels: usize,
        resolve: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let above = self.levels_since_guard;
        let guarded = above >= LEVELS_PER_GUARD;
        self.levels_since_guard = if guarded { 0 } else { above + levels };
        let resolved = deeper(|| resolve(self))?;
        self.levels_since_guard = above;
        Ok(match resolved {
            Expr::Literal(_) | Expr::Local(_) => resolved,
            _ if guarded => Expr::Deep(Deep(Box::new(resolved))),
            _ => resolved,
        })
    }

    fn form(&mut self, expr: &'a ast::Expr) -> Result<Expr> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Unit => Expr::Literal(Literal::Unit),
            ExprKind::Bool(value) => Expr::Literal(Literal::Bool(*value)),
            ExprKind::Text(text) => {
                Expr::Literal(self.constant(Constant::Text(text.as_str().into()))?)
            }
            ExprKind::Number(_) | ExprKind::Name(_) => self.expr(expr)?,
            ExprKind::Foreign(Foreign(primitive)) => self.primitive(primitive, span)?,
            ExprKind::List(items) => {
                Expr::List(self.exprs(items)?.into(), self.sites.add(span, []))
            }
            ExprKind::Comprehension { item, clauses } => self.comprehension(item, clauses, span)?,
            ExprKind::Map(entries) => self.map(entries, span)?,
            ExprKind::Membership { item, collection, negated } => {
                self.membership(item, collection, *negated, span)?
            }
            ExprKind::Repeat { value, count } => Expr::Repeat(
                self.pair(value, count)?,
                self.sites.add(span, [value.span, count.span]),
            ),
            ExprKind::Range { start, end, inclusive } => {
                let bounds = self.pair(start, end)?;
                self.check_range(&bounds, *inclusive, span)?;
                let site = self.sites.add(span, [start.span, end.span]);
                Expr::Range { bounds, inclusive: *inclusive, site }
            }
            ExprKind::Index { list, index } => {
                Expr::Index(self.pair(list, index)?, self.sites.add(span, [list.span, index.span]))
            }
            ExprKind::Unary { op, operand } => self.unary(*op, operand, span)?,
            ExprKind::Symbol { symbol, operand } => self.symbol(*symbol, operand, span)?,
            ExprKind::Quantity { value, unit } => self.quantity(value, unit, span)?,
            ExprKind::Convert { value, target } => self.conversion(value, target, span)?,
            ExprKind::PercentOf { rate, whole } => self.percent_of(rate, whole, span)?,
            ExprKind::Named { .. } => {
                return Err(Error::new(ErrorKind::Syntax, "a derivative's argument has no name"));
            }
            ExprKind::Chain { first, links } => self.chain(first, links, span)?,
            ExprKind::Orderings { first, links } => self.orderings(first, links, span)?,
            ExprKind::Call { callee, primes: 0, arguments } => {
                self.call(callee, arguments, span)?
            }
            ExprKind::Call { callee, primes, arguments } => {
                self.derivative(callee, *primes, arguments, span)?
            }
            ExprKind::Derivative { function, primes } => {
                self.derivative_function(function, *primes, span)?
            }
            ExprKind::Assign { target, op, value } => self.assignment(target, *op, value, span)?,
            ExprKind::Function(function) => self.definition(function, span)?,
            ExprKind::Block(block) => {
                self.scopes.enter_scope();
                let body = self.block(block)?;
                self.scopes.leave_scope(body)
            }
            ExprKind::If { branches, otherwise } => {
                self.conditional(branches, otherwise.as_deref())?
            }
            ExprKind::Loop(body) => self.repetition(None, body, span)?,
            ExprKind::While(branch) => {
                self.repetition(Some(&branch.condition), &branch.body, span)?
            }
            ExprKind::Each(each) => self.each(each, span)?,
            ExprKind::Break(value) => {
                self.check_in_loop("break", span)?;
                Expr::Break(self.optional(value.as_deref())?.map(Box::new))
            }
            ExprKind::Continue => {
                self.check_in_loop("continue", span)?;
                Expr::Continue
            }
            ExprKind::Return(value) => {
                self.check_in_function(span)?;
                Expr::Return(Box::new(self.optional(value.as_deref())?.unwrap_or_default()))
            }
        })
    }

    /// Warns of a range of constants that has no items.
    pub(super) fn check_range(
        &self,
        [start, end]: &[Expr; 2],
        inclusive: bool,
        span: Span,
    ) -> Result<()> {
        let (Some(start), Some(end)) = (value_of(start), value_of(end)) else { return Ok(()) };
        let op = if inclusive { BinaryOp::Greater } else { BinaryOp::GreaterOrEqual };
        let is_empty = start.as_bool().is_none()
            && operators::binary(op, &start, &end, self.run)
                .is_ok_and(|it| it.as_bool() == Some(true));
        if !is_empty {
            return Ok(());
        }
        let help = "a range only counts up: `range(10, 0, -1)` counts down, `..=` takes the end in, \
                    and `[]` has no items";
        self.warn(Warning::new(WarningKind::NoEffect, "this range is empty").with_help(help), span)
    }

    fn primitive(&mut self, primitive: &'a Primitive, span: Span) -> Result<Expr> {
        match primitive {
            Primitive::Float(value) => Ok(Expr::Literal(Literal::Float(*value))),
            Primitive::Builtin(name) => self.read(self.foreign_builtin(name, span)?, name, span),
            Primitive::Unbound { name, .. }
                if self.options.import_unknown || self.environment.find(name).is_some() =>
            {
                self.read_name(name, span)
            }
            Primitive::Unbound { message, .. } => {
                let site = self.sites.add(span, []);
                Ok(Expr::Fail(ErrorKind::UnknownName, message.as_str().into(), site))
            }
        }
    }

    pub(super) fn optional(&mut self, expr: Option<&'a ast::Expr>) -> Result<Option<Expr>> {
        expr.map(|expr| self.expr(expr)).transpose()
    }

    fn pair(&mut self, first: &'a ast::Expr, second: &'a ast::Expr) -> Result<Box<[Expr; 2]>> {
        Ok(Box::new([self.expr(first)?, self.expr(second)?]))
    }

    /// What `resolve` makes of `expr`, after a poll if one is due. Long code may run far without a
    /// step, and a poll looks at the clock and the interrupt.
    #[inline]
    fn polled(
        &mut self,
        expr: &ast::Expr,
        resolve: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        // Early, lest it fall into a condition that every round tests.
        let is_while = matches!(expr.kind, ExprKind::While(_));
        let is_due = self.unpolled >= if is_while { NODES_PER_POLL / 2 } else { NODES_PER_POLL };
        let (unpolled, nodes) = (if is_due { 0 } else { self.unpolled }, self.nodes);
        (self.unpolled, self.nodes) = (unpolled + 1, nodes + 1);
        let resolved = resolve(self);
        // The polls inside it may be jumped over, so all of it counts for what follows.
        self.unpolled = unpolled + (self.nodes - nodes);
        if !is_due {
            return resolved;
        }
        self.after_poll(resolved, expr.span)
    }

    #[cold]
    fn after_poll(&mut self, resolved: Result<Expr>, span: Span) -> Result<Expr> {
        Ok(sequence(vec![self.builtin_call("poll", [], span, [])?], resolved?))
    }

    /// To be told where the body of a loop or a function starts, since a step is taken there.
    pub(super) fn after_step(&mut self) {
        self.unpolled = 0;
    }
}
