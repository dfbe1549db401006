//! From MSDScript's parse tree to its terms.

use super::mistakes::{Expected, mistake};
use super::{Form, OPERATORS, Term, Variable};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::nesting::{Nesting, Nests};
use crate::syntax::parse_tree;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/msdscript.pest"]
struct Grammar;

type Node<'a> = parse_tree::Node<'a, Rule>;
type Nodes<'a> = parse_tree::Nodes<'a, Rule>;

pub(super) fn read<'a>(text: &'a str, limits: &'a Limits) -> Result<Term<'a>> {
    let mut parts = parse_tree::read::<Grammar, _>(Rule::script, text, 0, limits)?.children();
    let term = Reader { text, nesting: Nesting::new(limits) }.expression(parts.required())?;
    match parts.next() {
        Some(rest) => Err(mistake(text, rest.span, Expected::End)),
        None => Ok(term),
    }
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
    fn expression(&mut self, node: Node<'a>) -> Result<Term<'a>> {
        self.run(0, &mut node.children())
    }

    /// Reads operands joined by `OPERATORS[level]`, and by those that bind tighter.
    fn run(&mut self, level: usize, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let Some(&op) = OPERATORS.get(level) else { return self.calls(nodes) };
        let first = self.run(level + 1, nodes)?;
        let continues = |nodes: &Nodes| nodes.peek().is_some_and(|node| node.text == op.symbol());
        if !continues(nodes) {
            return Ok(first);
        }
        let mut span = first.span;
        let mut operands = vec![first];
        while continues(nodes) {
            nodes.next();
            let operand = self.run(level + 1, nodes)?;
            span = span.to(operand.span);
            operands.push(operand);
        }
        Ok(Term { form: Form::Run { op, operands }, span })
    }

    fn calls(&mut self, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let begun = self.nesting.begin_operand();
        let mut term = self.operand(nodes)?;
        while let Some(group) = nodes.next_if(Rule::group) {
            self.nesting.wrap(group.span)?;
            let span = term.span.to(group.span);
            let (callee, argument) = (Box::new(term), Box::new(self.group(group)?));
            term = Term { form: Form::Call { callee, argument }, span };
        }
        self.nesting.end_operand(begun);
        Ok(term)
    }

    fn operand(&mut self, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let node = nodes.required();
        let span = node.span;
        let form = match node.rule {
            Rule::number => Form::Number(node.text),
            Rule::boolean => Form::Boolean(node.text == "_true"),
            Rule::variable => Form::Variable(node.text),
            Rule::group => return self.group(node),
            Rule::let_head => return self.nested(span, |this| this.bindings(node, nodes)),
            Rule::if_head => return self.nested(span, |this| this.conditional(node, nodes)),
            Rule::fun_head => return self.nested(span, |this| this.function(node, nodes)),
            _ => return Err(mistake(self.text, span, Expected::Operand)),
        };
        Ok(Term { form, span })
    }

    fn group(&mut self, node: Node<'a>) -> Result<Term<'a>> {
        let (span, opener) = (node.span, node.opening(1));
        let mut parts = node.children();
        let mut inner = self.nested(span, |this| this.expression(parts.required()))?;
        self.take(&mut parts, Expected::Close(opener))?;
        inner.span = span;
        Ok(inner)
    }

    fn bindings(&mut self, first: Node<'a>, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let start = first.span;
        let (mut bindings, mut next) = (Vec::new(), Some(first));
        while let Some(head) = next {
            let keyword = head.opening("_let".len());
            let mut parts = head.children();
            let variable = self.variable(&mut parts)?;
            self.take(&mut parts, Expected::Part("=", keyword))?;
            bindings.push((variable, self.expression(parts.required())?));
            self.take(&mut parts, Expected::Part("_in", keyword))?;
            next = nodes.next_if(Rule::let_head);
        }
        let body = Box::new(self.run(0, nodes)?);
        Ok(Term { span: start.to(body.span), form: Form::Let { bindings, body } })
    }

    fn conditional(&mut self, first: Node<'a>, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let start = first.span;
        let (mut branches, mut next) = (Vec::new(), Some(first));
        while let Some(head) = next {
            let keyword = head.opening("_if".len());
            let mut parts = head.children();
            let condition = self.expression(parts.required())?;
            self.take(&mut parts, Expected::Part("_then", keyword))?;
            branches.push((condition, self.expression(parts.required())?));
            self.take(&mut parts, Expected::Part("_else", keyword))?;
            next = nodes.next_if(Rule::if_head);
        }
        let otherwise = Box::new(self.run(0, nodes)?);
        Ok(Term { span: start.to(otherwise.span), form: Form::If { branches, otherwise } })
    }

    fn function(&mut self, head: Node<'a>, nodes: &mut Nodes<'a>) -> Result<Term<'a>> {
        let keyword = head.opening("_fun".len());
        let mut parts = head.children();
        let opener = self.take(&mut parts, Expected::Part("(", keyword))?.span;
        let parameter = self.variable(&mut parts)?;
        self.take(&mut parts, Expected::Close(opener))?;
        let body = Box::new(self.run(0, nodes)?);
        Ok(Term { span: keyword.to(body.span), form: Form::Fun { parameter, body } })
    }

    fn variable(&self, parts: &mut Nodes<'a>) -> Result<Variable<'a>> {
        let node = self.take(parts, Expected::Variable)?;
        // `x1` and `größe` start like a variable, and are best refused as one.
        if self.text[node.span.end()..].starts_with(|c: char| c.is_alphanumeric() || c == '_') {
            return Err(mistake(self.text, node.span, Expected::Variable));
        }
        Ok(Variable { name: node.text, span: node.span })
    }

    fn take(&self, parts: &mut Nodes<'a>, expected: Expected) -> Result<Node<'a>> {
        match parts.required() {
            node if node.rule == Rule::mistake => Err(mistake(self.text, node.span, expected)),
            node => Ok(node),
        }
    }
}
