//! From mfnic's statements to the shared tree, spelling out the rules that differ.

use std::collections::HashMap;

use super::read::read;
use super::{Form, Level, Operator, Statement, Term, builtins};
use crate::error::{Result, Span};
use crate::limits::Limits;
use crate::limits::stack::deeper;
use crate::syntax::ast::{
    BinaryOp, Block, Branch, Expr, ExprKind, Function, Link, Name, Parameter, Script, UnaryOp,
};
use crate::syntax::names;

pub fn parse(text: &str, limits: &Limits) -> Result<Script> {
    let mut lowering = Lowering::default();
    let mut statements = Vec::new();
    read(text, limits, |statement| {
        statements.extend(lowering.statement(statement)?);
        Ok(())
    })?;
    let body = Block { statements, discards_value: true };
    Ok(Script { body, comments: Vec::new() })
}

#[derive(Default)]
struct Lowering {
    /// How many parameters each function has that this source has defined so far.
    arities: HashMap<String, usize>,
    temporaries_made: usize,
}

impl Lowering {
    fn statement(&mut self, statement: Statement) -> Result<Option<Expr>> {
        Ok(Some(match statement {
            Statement::Blank | Statement::Quit(_) => return Ok(None),
            Statement::Show(term) => {
                let last_value = Name { text: "_".to_owned(), span: term.span };
                self.number(&term)?.assigned_to(last_value).passed_to("print")
            }
            Statement::Assign { name, value } => {
                let name = variable(name)?;
                self.number(&value)?.assigned_to(name)
            }
            Statement::Define { name, parameters, body } => {
                if builtins::function(&name.text).is_some() {
                    return Err(builtins::redefinition(&name, "function"));
                }
                self.arities.insert(name.text.clone(), parameters.len());
                let parameter = |name| Ok(Parameter { name: variable(name)?, default: None });
                let parameters = parameters.into_iter().map(parameter).collect::<Result<_>>()?;
                let function =
                    Function { name: Some(function(&name)), parameters, body: self.number(&body)? };
                ExprKind::Function(Box::new(function)).at(name.span.to(body.span))
            }
        }))
    }

    /// Lowers a term to its value, a float.
    fn number(&mut self, term: &Term) -> Result<Expr> {
        Ok(deeper(|| self.number_kind(term))?.at(term.span))
    }

    fn number_kind(&mut self, term: &Term) -> Result<ExprKind> {
        Ok(match &term.form {
            // The grammar's numbers are all in the form that Rust reads.
            Form::Number(source) => ExprKind::float(source.parse().unwrap_or(f64::NAN)),
            Form::Variable(name) => match builtins::constant(name) {
                Some(value) => ExprKind::float(value),
                None => ExprKind::Name((*name).to_owned()),
            },
            Form::Call { name, arguments } => self.call(name, arguments, term.span)?,
            Form::Prefix { op: UnaryOp::Not, .. }
            | Form::Run { level: Level::And | Level::Or, .. } => one_if(self.truth(term)?),
            Form::Prefix { op, operand } => ExprKind::unary(*op, self.number(operand)?),
            Form::Run { level: Level::Comparison, first, rest } => match rest[..] {
                [(Operator::Shared(_), _)] => one_if(self.truth(term)?),
                _ => self.comparisons(first, rest, term.span)?,
            },
            Form::Run { first, rest, .. } => self.chain(first, rest, Self::number)?,
            Form::Choice { branches, otherwise } => {
                let branch = |(condition, result): &_| {
                    Ok(Branch { condition: self.truth(condition)?, body: self.number(result)? })
                };
                let branches = branches.iter().map(branch).collect::<Result<_>>()?;
                ExprKind::If { branches, otherwise: Some(Box::new(self.number(otherwise)?)) }
            }
        })
    }

    /// Lowers a term to a boolean: whether its value is not zero.
    fn truth(&mut self, term: &Term) -> Result<Expr> {
        let kind = deeper(|| match &term.form {
            Form::Prefix { op: UnaryOp::Not, operand } => {
                Ok(ExprKind::unary(UnaryOp::Not, self.truth(operand)?))
            }
            Form::Run { level: Level::And | Level::Or, first, rest } => {
                self.chain(first, rest, Self::truth)
            }
            Form::Run { level: Level::Comparison, first, rest }
                if matches!(rest[..], [(Operator::Shared(_), _)]) =>
            {
                self.chain(first, rest, Self::number)
            }
            _ => Ok(ExprKind::binary(
                self.number(term)?,
                BinaryOp::NotEqual,
                ExprKind::float(0.0).at(term.span),
            )),
        })?;
        Ok(kind.at(term.span))
    }

    /// Lowers a run of the operators that CalcScript has too.
    fn chain(
        &mut self,
        first: &Term,
        rest: &[(Operator, Term)],
        lower: fn(&mut Self, &Term) -> Result<Expr>,
    ) -> Result<ExprKind> {
        let first = Box::new(lower(self, first)?);
        let mut links = Vec::with_capacity(rest.len());
        for (operator, term) in rest {
            if let Operator::Shared(op) = *operator {
                links.push(Link { op, implicit: false, operand: lower(self, term)? });
            }
        }
        Ok(ExprKind::Chain { first, links })
    }

    /// Each comparison gives a number to the next. A variable carries it, to keep the tree flat.
    fn comparisons(
        &mut self,
        first: &Term,
        rest: &[(Operator, Term)],
        span: Span,
    ) -> Result<ExprKind> {
        let (left, right) = (self.temporary(span), self.temporary(span));
        let holds = |op| ExprKind::binary(left.read(), op, right.read()).at(span);
        let case =
            |op, result| Branch { condition: holds(op), body: ExprKind::float(result).at(span) };
        let mut statements = vec![self.number(first)?.assigned_to(left.clone())];
        for (operator, term) in rest {
            statements.push(self.number(term)?.assigned_to(right.clone()));
            let branches = match *operator {
                Operator::Shared(op) => vec![case(op, 1.0)],
                Operator::Compare => vec![case(BinaryOp::Less, -1.0), case(BinaryOp::Greater, 1.0)],
            };
            statements.push(zero_unless(branches, span).at(span).assigned_to(left.clone()));
        }
        Ok(ExprKind::block(statements))
    }

    fn temporary(&mut self, span: Span) -> Name {
        self.temporaries_made += 1;
        Name { text: names::numbered("operand", self.temporaries_made), span }
    }

    fn call(&mut self, name: &Name, arguments: &[Term], span: Span) -> Result<ExprKind> {
        let arguments: Vec<Expr> =
            arguments.iter().map(|term| self.number(term)).collect::<Result<_>>()?;
        if let Some(builtin) = builtins::function(&name.text) {
            return builtin.call(name, arguments, span);
        }
        if let Some(&arity) = self.arities.get(&name.text) {
            builtins::check_arity(name, arity, arguments.len(), span)?;
        }
        Ok(ExprKind::call(function(name).read(), arguments))
    }
}

fn variable(name: Name) -> Result<Name> {
    match builtins::constant(&name.text) {
        Some(_) => Err(builtins::redefinition(&name, "constant")),
        None => Ok(name),
    }
}

/// A function's name, spelled as no variable's can be.
fn function(name: &Name) -> Name {
    Name { text: names::of_function(&name.text), span: name.span }
}

fn one_if(condition: Expr) -> ExprKind {
    let span = condition.span;
    zero_unless(vec![Branch { condition, body: ExprKind::float(1.0).at(span) }], span)
}

fn zero_unless(branches: Vec<Branch>, span: Span) -> ExprKind {
    ExprKind::If { branches, otherwise: Some(Box::new(ExprKind::float(0.0).at(span))) }
}
