//! Resolving a map's literal, `in` and `??`, as calls of unlisted builtins.

use std::collections::HashMap;

use super::assignment::assigns_anything;
use super::constants::value_of;
use super::{Resolver, sequence};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{Branch, Condition, Deep, Expr, Spelling};
use crate::syntax::ast::{self, BinaryOp, Entry, ExprKind, Link, UnaryOp};
use crate::value::Constant;

impl<'a> Resolver<'a> {
    pub(super) fn map(&mut self, entries: &'a [Entry], span: Span) -> Result<Expr> {
        let names: Option<Box<[Box<str>]>> =
            entries.iter().map(|it| text_of(&it.key).map(Box::from)).collect();
        let names = names.filter(|names| !names.is_empty());
        let (is_record, mut seen) = (names.is_some(), HashMap::new());
        let (mut arguments, mut spans) = (Vec::new(), Vec::new());
        if let Some(names) = names {
            arguments.push(Expr::Literal(self.constant(Constant::Keys(names))?));
            spans.push(span);
        }
        for Entry { key, value } in entries {
            let mut known = text_of(key).map(|text| format!("{text:?}"));
            if !is_record {
                let resolved = self.expr(key)?;
                known = known.or_else(|| Some(value_of(&resolved)?.brief()));
                arguments.push(resolved);
                spans.push(key.span);
            }
            if let Some(first) = known.and_then(|known| seen.insert(known, key.span)) {
                return Err(Error::new(
                    ErrorKind::Redefinition,
                    "a key is written twice in this map",
                )
                .with_label(key.span, "written again here")
                .with_label(first, "first written here")
                .with_help("keep one of the two entries"));
            }
            arguments.push(self.expr(value)?);
            spans.push(value.span);
        }
        self.builtin_call(if is_record { "record" } else { "new_map" }, arguments, span, spans)
    }

    pub(super) fn membership(
        &mut self,
        item: &'a ast::Expr,
        collection: &'a ast::Expr,
        negated: bool,
        span: Span,
    ) -> Result<Expr> {
        self.levels_since_guard += 3;
        let mut arguments = vec![self.expr(item)?];
        let test = match &collection.kind {
            ExprKind::Range { start, end, inclusive } => {
                let spans = [span, item.span, collection.span];
                self.between(arguments.remove(0), [start, end], *inclusive, spans)?
            }
            // The variable may hold a quantity to convert to, which prints under its name.
            ExprKind::Name(name) if self.options.units && !negated => {
                arguments.push(self.expr(collection).map_err(|error| self.unknown_target(error))?);
                arguments.push(Expr::Literal(self.constant(Constant::Text(name.as_str().into()))?));
                self.builtin_call("in", arguments, span, [item.span, collection.span])?
            }
            _ => {
                arguments.push(self.expr(collection)?);
                self.builtin_call("in", arguments, span, [item.span, collection.span])?
            }
        };
        if !negated {
            return Ok(test);
        }
        Ok(Expr::Unary(UnaryOp::Not, Box::new(test), self.condition_site(span)))
    }

    /// `item in start..end` as `item >= start && item < end`, which makes no range.
    fn between(
        &mut self,
        item: Expr,
        [start, end]: [&'a ast::Expr; 2],
        inclusive: bool,
        [span, item_span, range_span]: [Span; 3],
    ) -> Result<Expr> {
        let is_kept = !assigns_anything(start, &mut 32) && !assigns_anything(end, &mut 32);
        let mut setup = Vec::new();
        let [item, again] = self.twice(item, is_kept, &mut setup);
        let (low, mark) = (self.expr(start)?, self.scopes.mark());
        let bounds = [low, self.expr(end)?];
        self.scopes.take_back(mark);
        self.check_range(&bounds, inclusive, range_span)?;
        let mut compare = |op, operands, bound: Span| Condition {
            test: Expr::Binary(op, Box::new(operands), self.sites.add(span, [item_span, bound])),
            site: self.condition_site(span),
        };
        let [low, high] = bounds;
        let below = if inclusive { BinaryOp::LessOrEqual } else { BinaryOp::Less };
        let operands = [
            compare(BinaryOp::GreaterOrEqual, [sequence(setup, item), low], start.span),
            compare(below, [again, high], end.span),
        ];
        Ok(Expr::Logic { decided_by: false, operands: operands.into(), mask: None })
    }

    /// `a ?? b` as `t = a; if has_gap(t) then fill_gaps(t, b) else t`.
    pub(super) fn fallback(&mut self, first: &'a ast::Expr, links: &'a [Link]) -> Result<Expr> {
        self.levels_since_guard += 3;
        let mut value = self.expr(first)?;
        self.make_optional(&value);
        let (mark, mut steps, mut slot) = (self.scopes.mark(), Vec::new(), None);
        for (position, Link { operand, .. }) in links.iter().enumerate() {
            let other = self.expr(operand)?;
            self.scopes.take_back(mark);
            if position + 1 < links.len() {
                self.make_optional(&other);
            }
            let (span, spans) = (first.span.to(operand.span), [first.span, operand.span]);
            // It does no harm to read this too early, and that saves a variable and a branch.
            if links.len() == 1 && matches!(other, Expr::Literal(_) | Expr::Local(_)) {
                return self.builtin_call("fill_gaps", [value, other], span, spans);
            }
            let slot = *slot.get_or_insert_with(|| self.scopes.unnamed());
            steps.push(Expr::Assign(slot, Box::new(value)));
            let (test, body) = match &other {
                // No list is changed by it, so none need be searched for gaps.
                Expr::List(items, site) if items.is_empty() => {
                    let operands = Box::new([Expr::Local(slot), Expr::default()]);
                    (Expr::Binary(BinaryOp::Equal, operands, *site), other)
                }
                _ => (
                    self.builtin_call("has_gap", [Expr::Local(slot)], span, spans)?,
                    self.builtin_call("fill_gaps", [Expr::Local(slot), other], span, spans)?,
                ),
            };
            let condition = Condition { test, site: self.condition_site(span) };
            value = Expr::If([Branch { condition, body }].into(), Box::new(Expr::Local(slot)));
        }
        Ok(sequence(steps, value))
    }

    /// Lets each index on the path to `value` give `()` for a missing key.
    fn make_optional(&mut self, mut value: &Expr) {
        loop {
            value = match value {
                Expr::Index(operands, site) => {
                    self.sites.spell(*site, Spelling::Optional);
                    &operands[0]
                }
                Expr::Deep(Deep(inner)) | Expr::Sequence(_, inner) => inner,
                _ => return,
            };
        }
    }
}

fn text_of(key: &ast::Expr) -> Option<&str> {
    if let ExprKind::Text(text) = &key.kind { Some(text) } else { None }
}
