//! From MSDScript's terms to the shared tree, spelling out the rules that differ.

use std::collections::HashMap;

use super::read::read;
use super::{Form, Term, Variable};
use crate::error::{Result, Span};
use crate::limits::Limits;
use crate::limits::stack::deeper;
use crate::syntax::ast::{
    BinaryOp, Block, Branch, Expr, ExprKind, Function, Link, Name, NumberLiteral, Parameter,
    Script, UnaryOp,
};
use crate::syntax::names;

pub fn parse(text: &str, limits: &Limits) -> Result<Script> {
    let statements = vec![Lowering::default().lower(&read(text, limits)?)];
    let body = Block { statements, discards_value: false };
    Ok(Script { body, comments: Vec::new() })
}

#[derive(Default)]
struct Lowering<'a> {
    /// For each name, the variables in scope that have it, innermost last.
    bound: HashMap<&'a str, Vec<String>>,
    /// The variables of the `_let`s whose values are being lowered.
    being_bound: Vec<&'a str>,
    variables_made: usize,
}

impl<'a> Lowering<'a> {
    fn lower(&mut self, term: &Term<'a>) -> Expr {
        deeper(|| self.form(&term.form, term.span)).at(term.span)
    }

    fn form(&mut self, form: &Form<'a>, span: Span) -> ExprKind {
        match form {
            Form::Number(source) => number(source, span),
            Form::Boolean(value) => ExprKind::Bool(*value),
            Form::Variable(name) => match self.bound.get(name).and_then(|bound| bound.last()) {
                Some(variable) => ExprKind::Name(variable.clone()),
                None => self.unbound(name),
            },
            Form::Run { op: BinaryOp::Equal, operands } => self.equalities(operands, span),
            // Sums and products of integers are the same whichever way they group.
            Form::Run { op, operands } => {
                let first = Box::new(self.lower(&operands[0]));
                let link = |term| Link { op: *op, implicit: false, operand: self.lower(term) };
                ExprKind::Chain { first, links: operands[1..].iter().map(link).collect() }
            }
            Form::Call { callee, argument } => {
                ExprKind::call(self.lower(callee), vec![self.lower(argument)])
            }
            Form::Let { bindings, body } => {
                let mut statements = Vec::with_capacity(bindings.len() + 1);
                for (variable, value) in bindings {
                    self.being_bound.push(variable.name);
                    statements.push(self.lower(value).assigned_to(self.bind(*variable)));
                    self.being_bound.pop();
                }
                statements.push(self.lower(body));
                bindings.iter().for_each(|(variable, _)| self.unbind(*variable));
                ExprKind::block(statements)
            }
            Form::If { branches, otherwise } => {
                let branch = |(condition, body): &_| Branch {
                    condition: self.lower(condition),
                    body: self.lower(body),
                };
                let branches = branches.iter().map(branch).collect();
                ExprKind::If { branches, otherwise: Some(Box::new(self.lower(otherwise))) }
            }
            Form::Fun { parameter, body } => {
                let parameters = vec![Parameter { name: self.bind(*parameter), default: None }];
                let body = self.lower(body);
                self.unbind(*parameter);
                ExprKind::Function(Box::new(Function { name: None, parameters, body }))
            }
        }
    }

    fn unbound(&self, name: &str) -> ExprKind {
        let mut message = format!("unknown variable `{name}`");
        if self.being_bound.last() == Some(&name) {
            message += ": a `_let` is not recursive";
        }
        ExprKind::unbound(name, message)
    }

    /// A variable unlike any other, so that assigning to it never changes an outer one.
    fn fresh(&mut self, name: &str, span: Span) -> Name {
        self.variables_made += 1;
        Name { text: names::numbered(name, self.variables_made), span }
    }

    fn bind(&mut self, variable: Variable<'a>) -> Name {
        let name = self.fresh(variable.name, variable.span);
        self.bound.entry(variable.name).or_default().push(name.text.clone());
        name
    }

    fn unbind(&mut self, variable: Variable<'a>) {
        self.bound.entry(variable.name).or_default().pop();
    }

    /// Evaluates the operands from the left, and compares them from the right.
    fn equalities(&mut self, operands: &[Term<'a>], span: Span) -> ExprKind {
        if let [left, right] = operands {
            if is_number(left) && is_number(right) {
                return ExprKind::binary(self.lower(left), BinaryOp::Equal, self.lower(right));
            } else if is_atom(left) && is_atom(right) {
                return equal(self.lower(left), self.lower(right), span);
            }
        }
        let names: Vec<Name> =
            operands.iter().map(|term| self.fresh("operand", term.span)).collect();
        let assign = |(term, name): (_, &Name)| self.lower(term).assigned_to(name.clone());
        let mut statements: Vec<Expr> = operands.iter().zip(&names).map(assign).collect();
        for pair in names.windows(2).rev() {
            let result = equal(pair[0].read(), pair[1].read(), span).at(span);
            statements.push(result.assigned_to(pair[0].clone()));
        }
        ExprKind::block(statements)
    }
}

fn is_number(term: &Term) -> bool {
    matches!(term.form, Form::Number(_) | Form::Run { op: BinaryOp::Add | BinaryOp::Multiply, .. })
}

fn is_atom(term: &Term) -> bool {
    matches!(term.form, Form::Number(_) | Form::Boolean(_) | Form::Variable(_))
}

/// Values of different kinds are unequal, where CalcScript would refuse them. Each operand is
/// evaluated twice.
fn equal(left: Expr, right: Expr, span: Span) -> ExprKind {
    let kinds = ExprKind::binary(
        left.clone().passed_to("kind"),
        BinaryOp::Equal,
        right.clone().passed_to("kind"),
    );
    let values = ExprKind::binary(left, BinaryOp::Equal, right);
    ExprKind::binary(kinds.at(span), BinaryOp::And, values.at(span))
}

fn number(source: &str, span: Span) -> ExprKind {
    let digits = source.trim_start_matches('-').bytes().map(|digit| digit - b'0').collect();
    let size = ExprKind::Number(NumberLiteral { radix: 10, digits, exponent: 0 });
    if source.starts_with('-') { ExprKind::unary(UnaryOp::Negate, size.at(span)) } else { size }
}
