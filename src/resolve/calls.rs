//! Resolving calls. Those of a builtin, and of a function by itself, need no look-up later.

use super::Resolver;
use super::arguments::labels;
use super::names::Meaning;
use crate::builtins::{self, Builtin, Written};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{BuiltinId, Call, Expr, Literal};
use crate::syntax::ast::{self, ExprKind, Foreign, Primitive};
use crate::value::Constant;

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
                Some((builtin_named(name)?, *name))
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
        let id = builtin_id("derivative")?;
        let site = self.sites.add(span, [callee.span, span, point.span, callee.span]);
        let arguments =
            [self.expr(callee)?, Expr::Literal(Literal::Int(order.into())), self.expr(point)?];
        Ok(Expr::Builtin(id, Box::new(arguments), site))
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

/// The builtin that a lowering asks for.
pub(super) fn builtin_named(name: &str) -> Result<Meaning> {
    builtin_id(name).map(Meaning::Builtin)
}

pub(super) fn builtin_id(name: &str) -> Result<BuiltinId> {
    builtins::find(name)
        .ok_or_else(|| Error::new(ErrorKind::UnknownName, format!("unknown builtin `{name}`")))
}
