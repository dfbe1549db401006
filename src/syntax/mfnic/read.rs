//! From mfnic's parse tree to its statements.

use super::mistakes::{Expected, mistake};
use super::{Form, Level, OPERATORS, Operator, Statement, Term};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ast::{Name, UnaryOp};
use crate::syntax::nesting::{Nesting, Nests};
use crate::syntax::parse_tree;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/mfnic.pest"]
struct Grammar;

type Node<'a> = parse_tree::Node<'a, Rule>;
type Nodes<'a> = parse_tree::Nodes<'a, Rule>;

/// Gives `take` the statement of each line.
pub(super) fn read<'a>(
    text: &'a str,
    limits: &'a Limits,
    mut take: impl FnMut(Statement<'a>) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader { text, nesting: Nesting::new(limits) };
    let mut start = 0;
    while start < text.len() {
        let line = parse_tree::read::<Grammar, _>(Rule::line, text, start, limits)?;
        start = line.span.end();
        let mut parts = line.children();
        let statement = match parts.next() {
            None => Statement::Blank,
            Some(node) if node.rule == Rule::quit => {
                return take(Statement::Quit(&text[node.span.start()..]));
            }
            Some(node) => reader.statement(node)?,
        };
        reader.finish(parts, Expected::LineEnd)?;
        take(statement)?;
    }
    Ok(())
}

struct Reader<'a> {
    text: &'a str,
    nesting: Nesting<'a>,
}

impl<'a> Nests<'a> for Reader<'a> {
    fn nesting(&mut self) -> &mut Nesting<'a> {
        &mut self.nesting
    }
}

impl<'a> Reader<'a> {
    fn statement(&mut self, node: Node<'a>) -> Result<Statement<'a>> {
        if node.rule == Rule::expression {
            return self.expression(node).map(Statement::Show);
        }
        let is_definition = node.rule == Rule::definition;
        let mut parts = node.children();
        let name = name_of(&parts.required());
        let mut parameters = Vec::new();
        while let Some(parameter) = parts.next_if(Rule::name) {
            parameters.push(name_of(&parameter));
        }
        let equals = parts.required();
        if equals.rule == Rule::mistake {
            return Err(mistake(self.text, equals.span, Expected::Parameters));
        }
        let value = self.expression(parts.required())?;
        Ok(match is_definition {
            true => Statement::Define { name, parameters, body: value },
            false => Statement::Assign { name, value },
        })
    }

    fn expression(&mut self, node: Node<'a>) -> Result<Term<'a>> {
        let mut nodes = node.children();
        let mut last = self.above(Level::Choice, &mut nodes)?;
        let start = last.span;
        let mut branches = Vec::new();
        while let Some(choice) = nodes.next() {
            let question = choice.opening(1);
            let mut parts = choice.children();
            branches.push((last, self.nested(question, |this| this.expression(parts.required()))?));
            self.finish(parts, Expected::Colon(question))?;
            last = self.above(Level::Choice, &mut nodes)?;
        }
        if branches.is_empty() {
            return Ok(last);
        }
        Ok(Term {
            span: start.to(last.span),
            form: Form::Choice { branches, otherwise: Box::new(last) },
        })
    }

    /// Reads an operand, and the operators after it for as long as they bind tighter than `floor`.
    fn above(&mut self, floor: Level, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let mut left = self.operand(nodes)?;
        while let Some((_, level)) = next_operator(nodes).filter(|&(_, level)| level > floor) {
            let (mut span, mut rest) = (left.span, Vec::new());
            while let Some((operator, _)) = next_operator(nodes).filter(|&(_, next)| next == level)
            {
                nodes.next();
                let right = self.above(level, nodes)?;
                span = span.to(right.span);
                rest.push((operator, right));
            }
            left = Term { form: Form::Run { level, first: Box::new(left), rest }, span };
        }
        Ok(left)
    }

    fn operand(&mut self, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let node = nodes.required();
        let mut span = node.span;
        let form = match node.rule {
            Rule::number => Form::Number(node.text),
            Rule::name => match nodes.next_if(Rule::arguments) {
                None => Form::Variable(node.text),
                Some(arguments) => {
                    span = span.to(arguments.span);
                    Form::Call { name: name_of(&node), arguments: self.bracketed(arguments)? }
                }
            },
            Rule::group => {
                let mut inner = self.bracketed(node)?.remove(0);
                inner.span = span;
                return Ok(inner);
            }
            Rule::prefix => {
                let op = match node.text {
                    "!" => UnaryOp::Not,
                    "-" => UnaryOp::Negate,
                    _ => UnaryOp::Plus,
                };
                let operand = Box::new(self.nested(span, |this| this.operand(nodes))?);
                span = span.to(operand.span);
                Form::Prefix { op, operand }
            }
            _ => return Err(mistake(self.text, span, Expected::Operand)),
        };
        Ok(Term { form, span })
    }

    fn bracketed(&mut self, node: Node<'a>) -> Result<Vec<Term<'a>>> {
        let opener = node.opening(1);
        let (mut parts, mut items) = (node.children(), Vec::new());
        while let Some(item) = parts.next_if(Rule::expression) {
            items.push(self.nested(opener, |this| this.expression(item))?);
        }
        self.finish(parts, Expected::Close(opener))?;
        Ok(items)
    }

    /// All that can be left in `parts` is a mistake.
    fn finish(&self, mut parts: Nodes<'a>, expected: Expected) -> Result<()> {
        parts.next().map_or(Ok(()), |rest| Err(mistake(self.text, rest.span, expected)))
    }
}

fn next_operator(nodes: &Nodes<'_>) -> Option<(Operator, Level)> {
    let symbol = nodes.peek().filter(|node| node.rule == Rule::infix)?.text;
    OPERATORS.into_iter().find(|(operator, _)| operator.symbol() == symbol)
}

fn name_of(node: &Node<'_>) -> Name {
    Name { text: node.text.to_owned(), span: node.span }
}
