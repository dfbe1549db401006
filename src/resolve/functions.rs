//! Resolving function definitions.

use std::collections::HashMap;
use std::mem;

use super::{Resolver, sequence};
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{Expr, Function, Literal, Parameter, Slot};
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::names::spelling;

impl<'a> Resolver<'a> {
    pub(super) fn definition(&mut self, definition: &'a ast::Function, span: Span) -> Result<Expr> {
        let index = self.functions.len();
        self.functions.push(Function::default());
        if let Some(name) = &definition.name {
            self.parameters.insert(&name.text, &definition.parameters);
        }
        let levels_outside = mem::take(&mut self.levels_since_guard);
        self.functions[index] = Function { span, ..self.function(definition)? };
        self.levels_since_guard = levels_outside;
        let closure = Expr::Closure(index as u32, self.sites.add(span, []));
        Ok(match &definition.name {
            Some(name) => Expr::Assign(self.target(&name.text, name.span)?, Box::new(closure)),
            None => closure,
        })
    }

    /// `f'` as the function `x => f'(x)`.
    pub(super) fn derivative_function(
        &mut self,
        function: &'a ast::Expr,
        order: u32,
        span: Span,
    ) -> Result<Expr> {
        self.scopes.enter_function();
        self.after_step();
        let point = Expr::Local(self.scopes.unnamed());
        let arguments = [self.expr(function)?, Expr::Literal(Literal::Int(order.into())), point];
        let operands = [function.span, span, span, function.span];
        let body = self.builtin_call("derivative", arguments, span, operands)?;
        let name = if let ExprKind::Name(name) = &function.kind { spelling(name) } else { "f" };
        let function = Function {
            name: format!("{name}{}", "'".repeat(order as usize)).into(),
            parameters: [Parameter { name: "x".into(), default: None }].into(),
            span,
            required: 1,
            ..self.scopes.leave_function(body)
        };
        self.functions.push(function);
        Ok(Expr::Closure(self.functions.len() as u32 - 1, self.sites.add(span, [])))
    }

    fn function(&mut self, definition: &'a ast::Function) -> Result<Function> {
        let ast::Function { name, parameters, body } = definition;
        check_distinct(parameters)?;
        self.scopes.enter_function();
        self.after_step();
        let slots: Vec<Slot> = parameters.iter().map(|_| self.scopes.unnamed()).collect();
        if let Some(name) = name {
            let mut parts =
                parameters.iter().flat_map(|parameter| &parameter.default).chain([body]);
            self.scopes.declare_itself(&name.text, parts.any(|part| assigns(part, &name.text)));
        }
        let mut defaults = Vec::new();
        for (parameter, slot) in parameters.iter().zip(slots) {
            if let Some(default) = &parameter.default {
                let mark = self.scopes.mark();
                defaults.push(Expr::Default(slot, Box::new(self.expr(default)?)));
                self.scopes.take_back(mark);
            }
            self.scopes.name(slot, &parameter.name.text);
            self.plain_values.insert(&parameter.name.text, false);
        }
        let required = parameters.len() - defaults.len();
        let body = sequence(defaults, self.expr(body)?);
        self.check_unread_writes()?;
        let describe = |parameter: &ast::Parameter| Parameter {
            name: spelling(&parameter.name.text).into(),
            default: parameter.default.as_ref().map(|default| default.span),
        };
        Ok(Function {
            name: name.as_ref().map_or("", |name| spelling(&name.text)).into(),
            parameters: parameters.iter().map(describe).collect(),
            required,
            ..self.scopes.leave_function(body)
        })
    }
}

fn check_distinct(parameters: &[ast::Parameter]) -> Result<()> {
    let mut seen = HashMap::new();
    for ast::Parameter { name, .. } in parameters {
        if let Some(first) = seen.insert(&name.text, name.span) {
            return Err(Error::new(
                ErrorKind::Redefinition,
                format!("two parameters are named `{}`", spelling(&name.text)),
            )
            .with_label(name.span, "named again here")
            .with_label(first, "first named here")
            .with_help("give each parameter a name of its own"));
        }
    }
    Ok(())
}

/// Whether `expr` assigns to `name`. An inner function's body changes only its own copy.
fn assigns(expr: &ast::Expr, name: &str) -> bool {
    match &expr.kind {
        ExprKind::Function(inner) => inner.name.as_ref().is_some_and(|inner| inner.text == name),
        ExprKind::Assign { target, .. } if is_target(target, name) => true,
        _ => expr.any_child(|child| assigns(child, name)),
    }
}

fn is_target(target: &ast::Expr, name: &str) -> bool {
    match &target.kind {
        ExprKind::Name(target) => target == name,
        ExprKind::List(_) => target.any_child(|target| is_target(target, name)),
        _ => false,
    }
}
