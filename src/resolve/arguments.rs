//! Resolving calls with named arguments.

use super::calls::builtin_id;
use super::{Resolver, sequence};
use crate::builtins::{self, naming};
use crate::error::{Result, Span, Warning, WarningKind};
use crate::ir::{BuiltinId, Expr, SiteId};
use crate::syntax::ast::{self, ExprKind};
use crate::value::Constant;

/// The names of the named arguments, which come last.
pub(super) fn labels(arguments: &[ast::Expr]) -> Vec<&str> {
    let named = arguments.iter().filter_map(|argument| match &argument.kind {
        ExprKind::Named { name, .. } => Some(name.text.as_str()),
        _ => None,
    });
    named.collect()
}

fn value_of(argument: &ast::Expr) -> &ast::Expr {
    match &argument.kind {
        ExprKind::Named { value, .. } => value,
        _ => argument,
    }
}

impl<'a> Resolver<'a> {
    /// A builtin's parameters are known, so its call becomes one with no names.
    pub(super) fn named_builtin_call(
        &mut self,
        id: BuiltinId,
        arguments: &'a [ast::Expr],
        callee: Span,
        span: Span,
    ) -> Result<Expr> {
        let builtin = builtins::get(id);
        let spans: Vec<Span> = arguments.iter().map(|argument| argument.span).collect();
        let order = naming::arrange(&builtin.header(), &labels(arguments), arguments.len())
            .map_err(|error| error.at_operation(span, &spans))?;
        let mut values = self.values(arguments)?;
        let mut setup = Vec::new();
        // Arguments are evaluated in the order in which they are written.
        if !order.iter().flatten().is_sorted() {
            for value in values.iter_mut().filter(|value| !matches!(value, Expr::Literal(_))) {
                let slot = self.scopes.unnamed();
                setup.push(Expr::Assign(
                    slot,
                    Box::new(std::mem::replace(value, Expr::Local(slot))),
                ));
            }
        }
        let operands = order.iter().map(|given| given.map_or(span, |at| spans[at]));
        let site = self.sites.add(span, operands.chain([callee]));
        let arranged = order.iter().enumerate().map(|(position, given)| match given {
            Some(at) => Ok(std::mem::take(&mut values[*at])),
            None => builtin
                .default_at(position)
                .map_or(Ok(Expr::default()), |it| self.constant(it).map(Expr::Literal)),
        });
        Ok(sequence(setup, Expr::Builtin(id, arranged.collect::<Result<_>>()?, site)))
    }

    /// Any other function is known only in the run, where a builtin arranges its arguments.
    pub(super) fn named_call(
        &mut self,
        callee: Expr,
        arguments: &'a [ast::Expr],
        site: SiteId,
    ) -> Result<Expr> {
        let labels = self.constant(Constant::Text(naming::join(&labels(arguments))))?;
        let mut operands = vec![callee, Expr::Literal(labels)];
        operands.extend(self.values(arguments)?);
        Ok(Expr::Builtin(builtin_id(naming::CALL)?, operands.into(), site))
    }

    fn values(&mut self, arguments: &'a [ast::Expr]) -> Result<Vec<Expr>> {
        self.levels_since_guard += 1;
        arguments.iter().map(|argument| self.expr(value_of(argument))).collect()
    }

    /// Warns of `f(x, step = 2)`, which assigns, where `is_parameter` says that `f` has a `step`.
    pub(super) fn check_assigned_arguments(
        &self,
        arguments: &[ast::Expr],
        is_parameter: impl Fn(&str) -> bool,
    ) -> Result<()> {
        for argument in arguments {
            if let ExprKind::Assign { target, op: None, .. } = &argument.kind
                && let ExprKind::Name(name) = &target.kind
                && !self.is_parenthesized(argument, arguments)
                && is_parameter(name)
            {
                let message = format!(
                    "this assigns to a variable `{name}`, and passes its value by position"
                );
                let help = format!(
                    "name an argument with a colon, as in `{name}: 2`; if the assignment is meant, put it in parentheses"
                );
                self.warn(
                    Warning::new(WarningKind::Notation, message).with_help(help),
                    argument.span,
                )?;
            }
        }
        Ok(())
    }

    /// Whether an argument has parentheses of its own, apart from those of its call.
    fn is_parenthesized(&self, argument: &ast::Expr, all: &[ast::Expr]) -> bool {
        let before = self.source.text[..argument.span.start()].trim_end();
        let Some(outside) = before.strip_suffix('(') else { return false };
        !std::ptr::eq(argument, &all[0]) || outside.trim_end().ends_with('(')
    }
}
