//! Lowering assignments, and the definitions that are written like them.

use super::precedence::Level;
use super::{KEYWORDS, Lowered, Lowering, Nodes, Rule, is_name, mistakes};
use crate::error::{Error, Result, Span};
use crate::limits::stack::deeper;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Function, Name, Parameter};
use crate::syntax::nesting::Nests;
use crate::syntax::wording::syntax_error;

impl<'a> Lowering<'a> {
    /// The `scope` started before `left`. If that is the head of a function, it is the function's.
    pub(super) fn assignment(
        &mut self,
        left: Lowered,
        op: Option<BinaryOp>,
        scope: usize,
        nodes: &mut Nodes<'a>,
    ) -> Result<Lowered> {
        let sign = self.operator(nodes);
        if let ExprKind::Call { callee, arguments, .. } = &left.expr.kind {
            arguments.iter().chain([&**callee]).for_each(|name| self.declare_all(name));
        }
        // The right side goes first: in `a + b =< c`, the `=<` is what needs explaining.
        let right =
            self.nested(sign, |this| this.above(Level::Assignment.right_operand(), nodes))?;
        let span = left.extent.to(right.extent);
        let place = left.expr.span;
        self.declare_all(&left.expr);
        let assign = |target: ExprKind, value: Expr| ExprKind::Assign {
            target: Box::new(target.at(place)),
            op,
            value: Box::new(value),
        };
        let kind = match left.expr.into_kind() {
            ExprKind::Name(text) => assign(ExprKind::Name(own_name(text, place)?.text), right.expr),
            element @ ExprKind::Index { .. } => assign(element, right.expr),
            ExprKind::List(targets) if op.is_none() => {
                check_targets(&targets, place)?;
                assign(ExprKind::List(targets), right.expr)
            }
            ExprKind::Call { callee, primes: 0, arguments } if op.is_none() => {
                self.scope.end(scope);
                self.declare_all(&callee);
                let name = Some(defined_name(*callee)?);
                let parameters = parameters(arguments)?;
                ExprKind::Function(Box::new(Function { name, parameters, body: right.expr }))
            }
            other => {
                self.last = Some((Rule::infix, sign));
                return Err(self.not_assignable(&other, left.extent, sign));
            }
        };
        Ok(kind.at(span).into())
    }

    /// `parameters => body`
    pub(super) fn arrow(&mut self, left: Lowered, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let sign = self.operator(nodes);
        let (place, extent) = (left.expr.span, left.extent);
        let names = match left.expr.into_kind() {
            ExprKind::Unit => Vec::new(),
            name @ ExprKind::Name(_) => vec![name.at(place)],
            ExprKind::List(names) if self.text[place.range()].starts_with('(') => names,
            _ => {
                return Err(syntax_error(
                    "`=>` makes a function, and needs parameters",
                    extent,
                    "this is not a name, or names in parentheses",
                )
                .with_help(
                    "for a comparison, write `>=`; a function is `x => x^2` or `(a, b) => a + b`",
                ));
            }
        };
        let scope = self.scope.start();
        names.iter().for_each(|name| self.declare_all(name));
        let body = self.nested(sign, |this| this.above(Level::Whole, nodes))?;
        self.scope.end(scope);
        let function = Function { name: None, parameters: parameters(names)?, body: body.expr };
        Ok(ExprKind::Function(Box::new(function)).at(extent.to(body.extent)).into())
    }

    fn not_assignable(&self, target: &ExprKind, span: Span, sign: Span) -> Error {
        if let Some(habit) = self.foreign_word(sign.end()).or_else(|| self.assignment_in_head(sign))
        {
            return habit;
        }
        let last_word = self.text[span.range()].rsplit_once(' ').map(|(_, word)| word);
        let (label, help) = match target {
            ExprKind::Bool(_) | ExprKind::Continue => {
                return mistakes::keyword_as_name(&self.text[span.range()], span);
            }
            ExprKind::Call { primes: 0, .. } => (
                "this is a call",
                "define a function with a plain `=`; an element is written `a[k]`",
            ),
            ExprKind::Call { .. } => (
                "this is a derivative",
                "define the function itself, and `f'(x)` is computed from it",
            ),
            ExprKind::List(_) => {
                ("this is a list", "only a plain `=` unpacks a list: `[a, b] = [a + 1, b + 1]`")
            }
            ExprKind::Chain { first, links }
                if matches!(first.kind, ExprKind::Name(_))
                    && links.iter().all(|link| link.implicit) =>
            {
                (
                    "this is a product",
                    "a name is one word, like `net_price`; two statements on one line need a `;`",
                )
            }
            ExprKind::Chain { links, .. }
                if links.last().is_some_and(|link| link.implicit)
                    && last_word.is_some_and(is_name) =>
            {
                (
                    "this was read as one expression",
                    "two statements on one line need a `;`; compare with `==`",
                )
            }
            _ => (
                "this is not a name, an element or a function's head",
                "compare with `==`; to solve an equation, define `f(x)` and call `solve(f, guess)`",
            ),
        };
        syntax_error("cannot assign to this expression", span, label).with_help(help)
    }
}

/// Refuses a list at `span` that cannot be unpacked into.
fn check_targets(targets: &[Expr], span: Span) -> Result<()> {
    let refuse = |span, label| {
        Err(syntax_error("cannot assign to this expression", span, label)
            .with_help("unpack a list into names, as in `[a, b] = pair`; compare with `==`"))
    };
    if targets.is_empty() {
        return refuse(span, "this list has no names");
    }
    targets.iter().try_for_each(|target| match &target.kind {
        ExprKind::Name(text) => own_name(text.clone(), target.span).map(drop),
        ExprKind::Index { .. } => Ok(()),
        ExprKind::List(inner) => deeper(|| check_targets(inner, target.span)),
        _ => refuse(target.span, "this is not a name or an element"),
    })
}

/// `sum` and `product` read as names, but are not the script's to define.
fn own_name(text: String, span: Span) -> Result<Name> {
    if KEYWORDS.contains(&text.as_str()) {
        return Err(mistakes::keyword_as_name(&text, span));
    }
    Ok(Name { text, span })
}

fn defined_name(expr: Expr) -> Result<Name> {
    let span = expr.span;
    match expr.into_kind() {
        ExprKind::Name(text) => own_name(text, span),
        _ => Err(syntax_error("a parameter must be a name", span, "this is not a name").with_help(
            "write cases with `if`, as in `f(n) = if n == 0 then 1 else n f(n - 1)`; compare with `==`",
        )),
    }
}

fn parameters(arguments: Vec<Expr>) -> Result<Vec<Parameter>> {
    let mut parameters: Vec<Parameter> = Vec::with_capacity(arguments.len());
    for argument in arguments {
        let span = argument.span;
        let (name, default) = match argument.into_kind() {
            ExprKind::Assign { target, op: None, value } => (defined_name(*target)?, Some(*value)),
            other => (defined_name(other.at(span))?, None),
        };
        if let Some(before) = parameters.last().filter(|p| p.default.is_some() && default.is_none())
        {
            return Err(syntax_error(
                "parameters with defaults must come last",
                span,
                "this has no default",
            )
            .with_label(before.name.span, "but this has one")
            .with_help("change their order, or give both a default"));
        }
        parameters.push(Parameter { name, default });
    }
    Ok(parameters)
}
