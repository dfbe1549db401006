//! Resolving assignments. A compound one becomes a read, an operator and a plain assignment, and
//! unpacking becomes one assignment for each element.

use super::operators::is_share;
use super::{Resolver, builtin_id, sequence};
use crate::error::{Error, ErrorKind, Result, Span, Warning, WarningKind};
use crate::ir::{Condition, Deep, Expr, Literal, SiteId, Slot, Spelling};
use crate::limits::stack::deeper;
use crate::syntax::ast::{self, BinaryOp, Block, ExprKind};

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
                    None => self.expr(value).inspect(|value| self.note_value(name, value))?,
                    Some(op) => {
                        let old = self.read_name(name, target.span)?;
                        self.updated(old, target.span, op, value, span)?
                    }
                };
                let slot = self.target(name, target.span)?;
                if !self.options.is_dialect && (op.is_none() || self.holds_no_list(name)) {
                    self.scopes.note_write(slot, span, op.is_some());
                }
                Ok(Expr::Assign(slot, Box::new(value)))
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
            ExprKind::List(targets) => {
                let list = self.expr(value)?;
                self.unpack(targets, list, [span, value.span], Resolver::assign_to)
            }
            _ => Err(not_assignable(target)),
        }
    }

    /// Gives each element of `list` to its target through `assign`, and then gives the list.
    /// The `spans` are those of the whole, and of the list.
    pub(super) fn unpack(
        &mut self,
        targets: &'a [ast::Expr],
        list: Expr,
        [span, list_span]: [Span; 2],
        assign: fn(&mut Self, &'a ast::Expr, Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        let is_flat = !targets.iter().any(|target| matches!(target.kind, ExprKind::List(_)));
        let list = match list {
            Expr::List(items, site) if is_flat && items.len() == targets.len() => {
                return self.assign_together(targets, items, site, assign);
            }
            other => other,
        };
        let site = self.sites.add(span, [list_span, span]);
        let count = Expr::Literal(Literal::Int(targets.len() as i64));
        let mut checked = Expr::Builtin(builtin_id("unpack")?, Box::new([list, count]), site);
        // In `[a[1], a[0]] = a`, the first assignment must not change what the second reads.
        if !targets.iter().all(|target| matches!(target.kind, ExprKind::Name(_))) {
            checked = Expr::Builtin(builtin_id("list")?, Box::new([checked]), site);
        }
        let slot = self.scopes.unnamed();
        let mut steps = vec![Expr::Assign(slot, Box::new(checked))];
        for (position, target) in (0..).zip(targets) {
            self.nodes += 4;
            let operands = [Expr::Local(slot), Expr::Literal(Literal::Int(position))];
            let element = Expr::Index(Box::new(operands), site);
            steps.push(match &target.kind {
                ExprKind::List(inner) => {
                    let inner = deeper(|| self.unpack(inner, element, [target.span; 2], assign))?;
                    Expr::Deep(Deep(Box::new(inner)))
                }
                _ => assign(self, target, element)?,
            });
        }
        Ok(sequence(steps, Expr::Local(slot)))
    }

    /// `[a, b] = [b, a]`. The list is made last, so that a statement can do without it.
    fn assign_together(
        &mut self,
        targets: &'a [ast::Expr],
        items: Box<[Expr]>,
        site: SiteId,
        assign: fn(&mut Self, &'a ast::Expr, Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        self.nodes += 4 * targets.len();
        let slots: Vec<Slot> = targets.iter().map(|_| self.scopes.unnamed()).collect();
        let keep = |(item, slot): (Expr, &Slot)| Expr::Assign(*slot, Box::new(item));
        let mut steps: Vec<Expr> = items.into_iter().zip(&slots).map(keep).collect();
        for (target, slot) in targets.iter().zip(&slots) {
            steps.push(assign(self, target, Expr::Local(*slot))?);
        }
        Ok(sequence(steps, Expr::List(slots.into_iter().map(Expr::Local).collect(), site)))
    }

    fn assign_to(&mut self, target: &'a ast::Expr, value: Expr) -> Result<Expr> {
        match &target.kind {
            ExprKind::Name(name) => {
                Ok(Expr::Assign(self.target(name, target.span)?, Box::new(value)))
            }
            ExprKind::Index { list, index } => {
                let site = self.sites.add(target.span, [list.span, index.span]);
                Ok(Expr::Store(Box::new([self.expr(list)?, self.expr(index)?, value]), site))
            }
            _ => Err(not_assignable(target)),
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
            let mask = self.mask(span);
            return self.logic(op, first, std::iter::once(value), mask);
        }
        let site = self.sites.add(span, [old_span, value.span]);
        self.sites.spell(site, Spelling::Compound);
        let mut operands = [old, self.expr(value)?];
        if is_share(op, value) {
            operands = self.base_and_share(operands, [old_span, value.span])?;
        }
        Ok(Expr::Binary(op, Box::new(operands), site))
    }

    /// Two reads of the value of `expr`, which `setup` evaluates once if it must.
    pub(super) fn twice(
        &mut self,
        expr: Expr,
        variables_kept: bool,
        setup: &mut Vec<Expr>,
    ) -> [Expr; 2] {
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

    /// Keeps track of the names that plainly hold no list, for [`Resolver::holds_no_list`].
    fn note_value(&mut self, name: &'a str, value: &Expr) {
        let is_plain = matches!(value, Expr::Literal(literal) if *literal != Literal::Unit);
        self.plain_values.insert(name, is_plain);
    }

    /// Whether a compound assignment to `name` would change the variable, and no list in place.
    fn holds_no_list(&self, name: &str) -> bool {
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

    /// Warns, at the end of a function's body, of assignments that cannot do what they seem to.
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

pub(super) fn not_assignable(target: &ast::Expr) -> Error {
    Error::new(ErrorKind::Syntax, "only a name or an element of a list can be assigned")
        .at(target.span)
}

/// Says yes, too, once it has looked at `nodes_left` nodes.
pub(super) fn assigns_anything(expr: &ast::Expr, nodes_left: &mut u32) -> bool {
    let Some(left) = nodes_left.checked_sub(1) else { return true };
    *nodes_left = left;
    matches!(expr.kind, ExprKind::Assign { .. } | ExprKind::Function(_))
        || expr.any_child(|child| assigns_anything(child, nodes_left))
}
