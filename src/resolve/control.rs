//! Resolving branches, loops and comprehensions.

use super::assignment::not_assignable;
use super::scopes::Origin;
use super::{Resolver, sequence};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{Branch, Each, Expr, Loop, Slot};
use crate::syntax::ast::{self, Clause, EachKind, ExprKind};

/// The variables that every way through an `if` assigns.
#[derive(Default)]
struct AssignedByAll {
    /// Those of all the branches so far; `None` before the first.
    so_far: Option<Vec<Slot>>,
    /// Those of them that a condition assigns too, so that no later branch need be asked.
    settled: Vec<Slot>,
}

impl<'a> Resolver<'a> {
    /// Afterwards a variable is surely set if every way through has assigned it.
    pub(super) fn conditional(
        &mut self,
        branches: &'a [ast::Branch],
        otherwise: Option<&'a ast::Expr>,
    ) -> Result<Expr> {
        let start = self.scopes.mark();
        let mut assigned = AssignedByAll::default();
        let mut resolved = Vec::with_capacity(branches.len());
        for branch in branches {
            let condition = self.condition(&branch.condition)?;
            self.settle(&mut assigned);
            let (mark, unpolled) = (self.scopes.mark(), self.unpolled);
            resolved.push(Branch { condition, body: self.expr(&branch.body)? });
            self.unpolled = unpolled;
            self.end_branch(start, &mut assigned);
            self.scopes.take_back(mark);
        }
        let otherwise = self.optional(otherwise)?.unwrap_or_default();
        self.end_branch(start, &mut assigned);
        self.scopes.take_back(start);
        let AssignedByAll { so_far, settled } = assigned;
        so_far.into_iter().flatten().chain(settled).for_each(|slot| self.scopes.assign(slot));
        Ok(Expr::If(resolved.into(), Box::new(otherwise)))
    }

    fn settle(&mut self, AssignedByAll { so_far, settled }: &mut AssignedByAll) {
        if let Some(slots) = so_far {
            settled.extend(slots.extract_if(.., |slot| self.scopes.is_assigned(*slot)));
        }
    }

    fn end_branch(&mut self, start: usize, assigned: &mut AssignedByAll) {
        match &mut assigned.so_far {
            Some(slots) => slots.retain(|slot| self.scopes.is_assigned(*slot)),
            None => assigned.so_far = Some(self.scopes.assigned_since(start)),
        }
    }

    pub(super) fn repetition(
        &mut self,
        condition: Option<&'a ast::Expr>,
        body: &'a ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        let site = self.sites.add(header(span, body), []);
        let condition = condition.map(|condition| self.condition(condition)).transpose()?;
        let mark = self.enter_loop();
        let body = self.expr(body)?;
        let mut body = self.leave_loop(mark, body);
        body.discard_value();
        Ok(Expr::Loop(Box::new(Loop { condition, body, site })))
    }

    pub(super) fn each(&mut self, each: &'a ast::Each, span: Span) -> Result<Expr> {
        let site = self.sites.add(header(span, &each.body), [each.items.span]);
        let term_site = self.sites.add(each.body.span, [header(span, &each.body), each.body.span]);
        let items = self.expr(&each.items)?;
        let mark = self.enter_loop();
        let (variable, unpacking) = match &each.pattern {
            Some(pattern) => self.loop_variable(pattern)?,
            None => (self.scopes.declare(&each.variable.text, Origin::Supplied), Vec::new()),
        };
        let body = sequence(unpacking, self.expr(&each.body)?);
        let mut body = self.leave_loop(mark, body);
        if each.kind == EachKind::For {
            body.discard_value();
        }
        Ok(Expr::Each(Box::new(Each { kind: each.kind, variable, items, body, site, term_site })))
    }

    /// The slot for a loop's item, and the statements that unpack it if `target` is a list.
    fn loop_variable(&mut self, target: &'a ast::Expr) -> Result<(Slot, Vec<Expr>)> {
        match &target.kind {
            ExprKind::Name(name) => Ok((self.scopes.declare(name, Origin::Supplied), Vec::new())),
            ExprKind::List(names) => {
                let (item, spans) = (self.scopes.unnamed(), [target.span; 2]);
                Ok((item, vec![self.unpack(names, Expr::Local(item), spans, Resolver::declare)?]))
            }
            _ => Err(not_assignable(target)),
        }
    }

    /// `[item for x in a if c]` as `t = []; for x in a then if c then push(t, item); t`.
    pub(super) fn comprehension(
        &mut self,
        item: &'a ast::Expr,
        clauses: &'a [Clause],
        span: Span,
    ) -> Result<Expr> {
        let list = self.scopes.unnamed();
        let empty = Expr::List(Box::default(), self.sites.add(span, []));
        let fill = self.clauses(item, clauses, list, span)?;
        Ok(sequence(vec![Expr::Assign(list, Box::new(empty)), fill], Expr::Local(list)))
    }

    fn clauses(
        &mut self,
        item: &'a ast::Expr,
        clauses: &'a [Clause],
        list: Slot,
        span: Span,
    ) -> Result<Expr> {
        let Some((clause, rest)) = clauses.split_first() else {
            let arguments = [Expr::Local(list), self.expr(item)?];
            return self.builtin_call("push", arguments, span, [span, item.span]);
        };
        let inner = |this: &mut Self| this.guarded(3, |this| this.clauses(item, rest, list, span));
        Ok(match clause {
            Clause::For { target, items } => {
                let site = self.sites.add(target.span.to(items.span), [items.span]);
                let items = self.expr(items)?;
                let mark = self.enter_loop();
                let (variable, unpacking) = self.loop_variable(target)?;
                let body = sequence(unpacking, inner(self)?);
                let (kind, body) = (EachKind::For, self.leave_loop(mark, body));
                Expr::Each(Box::new(Each { kind, variable, items, body, site, term_site: site }))
            }
            Clause::If(condition) => {
                let branch = Branch { condition: self.condition(condition)?, body: inner(self)? };
                Expr::If([branch].into(), Box::default())
            }
        })
    }

    /// Makes one of the variables of a loop's pattern.
    fn declare(&mut self, target: &'a ast::Expr, value: Expr) -> Result<Expr> {
        let ExprKind::Name(name) = &target.kind else { return Err(not_assignable(target)) };
        Ok(Expr::Assign(self.scopes.declare(name, Origin::Supplied), Box::new(value)))
    }

    fn enter_loop(&mut self) -> usize {
        self.after_step();
        self.scopes.enter_scope();
        *self.scopes.open_loops() += 1;
        self.scopes.mark()
    }

    fn leave_loop(&mut self, mark: usize, body: Expr) -> Expr {
        self.scopes.take_back(mark);
        *self.scopes.open_loops() -= 1;
        self.scopes.leave_scope(body)
    }

    pub(super) fn check_in_loop(&mut self, keyword: &str, span: Span) -> Result<()> {
        if *self.scopes.open_loops() > 0 {
            return Ok(());
        }
        let help = match self.scopes.loop_outside_function() {
            true => {
                "a function cannot leave a loop around its definition; `return` ends the function"
            }
            false => "it belongs in the body of a `loop`, `while`, `for`, `sum` or `product`",
        };
        Err(Error::new(ErrorKind::Syntax, format!("`{keyword}` outside a loop"))
            .with_label(span, "no loop is running here")
            .with_help(help))
    }

    pub(super) fn check_in_function(&self, span: Span) -> Result<()> {
        if self.scopes.in_function() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Syntax, "`return` outside a function")
            .with_label(span, "there is no function to return from")
            .with_help("a script's value is that of its last statement; `break` ends a loop"))
    }
}

/// The part of a loop before its body.
fn header(whole: Span, body: &ast::Expr) -> Span {
    Span::new(whole.start(), body.span.start().saturating_sub(1).max(whole.start()))
}
