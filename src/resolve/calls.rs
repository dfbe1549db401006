//! Resolving calls. Those of a builtin, and of a function by itself, need no look-up later.

use super::names::Meaning;
use super::{Resolver, builtin_id, sequence};
use crate::builtins::{self, Builtin, Written, naming};
use crate::error::{Error, ErrorKind, Result, Span, Warning, WarningKind};
use crate::ir::{BuiltinId, Call, Expr, Literal, SiteId};
use crate::syntax::ast::{self, ExprKind, Foreign, Primitive};
use crate::value::Constant;

/// The names of the named arguments, which come last.
fn labels(arguments: &[ast::Expr]) -> Vec<&str> {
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
    pub(super) fn call(
        &mut self,
        callee: &'a ast::Expr,
        arguments: &'a [ast::Expr],
        span: Span,
    ) -> Result<Expr> {
        let site =
            self.sites.add(span, arguments.iter().chain([callee]).map(|operand| operand.span));
        let unnamed = arguments.len() - labels(arguments).len();
        let named = match &callee.kind {
            ExprKind::Name(name) => {
                Some((self.meaning(name, Some(unnamed), callee.span)?, name.as_str()))
            }
            ExprKind::Foreign(Foreign(Primitive::Builtin(name))) => {
                Some((self.foreign_builtin(name, callee.span)?, *name))
            }
            _ => None,
        };
        match named {
            Some((Meaning::Builtin(id), name)) => {
                self.check_assigned_arguments(arguments, |it| builtins::get(id).header().has(it))?;
                let check = builtins::get(id).check.filter(|_| !self.options.is_dialect);
                let is_in_formula = self.options.is_formula && name != "FLOOR";
                check
                    .and_then(|check| check(&Written { name, arguments, is_in_formula }))
                    .into_iter()
                    .try_for_each(|it| self.warn(it, span))?;
            }
            Some((_, name)) => {
                self.check_assigned_arguments(arguments, |it| self.has_parameter(name, it))?
            }
            None => {}
        }
        let has_names = unnamed < arguments.len();
        let callee = match named {
            Some((Meaning::Builtin(id), _)) if has_names && !builtins::get(id).is_constant() => {
                return self.named_builtin_call(id, arguments, callee.span, span);
            }
            // A spreadsheet's `PI()`.
            Some((
                meaning @ (Meaning::Builtin(_) | Meaning::Constant(Constant::Number(_))),
                name @ "PI",
            )) if arguments.is_empty() => {
                return self.read(meaning, name, span);
            }
            Some((Meaning::Builtin(id), name)) if takes(builtins::get(id), arguments.len()) => {
                let resolved = self.exprs(arguments);
                let mut resolved =
                    resolved.map_err(|error| advise_on_formula(error, id, arguments))?;
                // A spreadsheet's `FLOOR` takes a step too, so that is surely meant.
                if name == "FLOOR" && resolved.len() == 2 {
                    resolved.push(Expr::default());
                }
                return Ok(Expr::Builtin(id, resolved.into(), site));
            }
            Some((Meaning::Variable(slot), _)) if !has_names && self.scopes.is_itself(slot) => None,
            Some((meaning, name)) => Some(self.read(meaning, name, callee.span)?),
            None => Some(self.expr(callee)?),
        };
        match callee {
            Some(callee) if has_names => self.named_call(callee, arguments, site),
            _ => Ok(Expr::Call(Box::new(Call {
                callee,
                arguments: self.exprs(arguments)?.into(),
                site,
            }))),
        }
    }

    /// Whether the function that `name` most likely holds has this `parameter`.
    fn has_parameter(&self, name: &str, parameter: &str) -> bool {
        match self.parameters.get(name) {
            Some(parameters) => parameters.iter().any(|known| known.name.text == parameter),
            None => self.environment.has_parameter(name, parameter),
        }
    }

    /// `f''(x)` as a call of the unlisted builtin `derivative(f, 2, x)`.
    pub(super) fn derivative(
        &mut self,
        callee: &'a ast::Expr,
        order: u32,
        arguments: &'a [ast::Expr],
        span: Span,
    ) -> Result<Expr> {
        let [point] = arguments else {
            let message =
                format!("a derivative takes 1 argument, but was given {}", arguments.len());
            return Err(Error::new(ErrorKind::ArgumentCount, message).with_help(
                "fix the other arguments in a function of one: `g(x) = f(x, 2); g'(1)`",
            ));
        };
        let arguments =
            [self.expr(callee)?, Expr::Literal(Literal::Int(order.into())), self.expr(point)?];
        self.builtin_call(
            "derivative",
            arguments,
            span,
            [callee.span, span, point.span, callee.span],
        )
    }

    /// A builtin's parameters are known, so its call becomes one with no names.
    fn named_builtin_call(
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
    fn named_call(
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
    fn check_assigned_arguments(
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

/// Any other call of a builtin is an ordinary call, which fails if it is reached.
fn takes(builtin: &Builtin, argument_count: usize) -> bool {
    !builtin.is_constant() && builtin.arity.accepts(argument_count)
}

/// For `solve(x^2 - 2, 1)`, where a formula in an unknown name stands in place of a function.
#[cold]
fn advise_on_formula(error: Error, id: BuiltinId, arguments: &[ast::Expr]) -> Error {
    let builtin = builtins::get(id);
    let formula = arguments.iter().enumerate().find(|(position, argument)| {
        builtin.parameter(*position) == "f"
            && matches!(
                argument.kind,
                ExprKind::Chain { .. } | ExprKind::Unary { .. } | ExprKind::Call { .. }
            )
    });
    let in_formula = formula.zip(error.span()).is_some_and(|((_, formula), unknown)| {
        unknown.range().len() == 1 && formula.span.range().contains(&unknown.start())
    });
    if error.kind() != ErrorKind::UnknownName || !in_formula {
        return error;
    }
    error.with_help(format!(
        "`{}` takes a function, which can be written where it stands: `x => x^2` in place of `x^2`",
        builtin.name()
    ))
}
