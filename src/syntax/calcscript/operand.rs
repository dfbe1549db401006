//! Lowering operands: literals, names, calls, brackets and prefix operators.

use super::mistakes::Expected;
use super::precedence::Level;
use super::{Lowering, Node, Nodes, Operand, Rule, literal, units};
use crate::error::{Result, Span};
use crate::syntax::ast::{Block, Expr, ExprKind, Name, Symbol, UnaryOp};
use crate::syntax::nesting::Nests;
use crate::syntax::wording::syntax_error;

impl<'a> Lowering<'a> {
    pub(super) fn operand(&mut self, nodes: &mut Nodes<'a>) -> Result<Operand> {
        let node = self.required(nodes);
        let (rule, span) = (node.rule, node.span);
        let kind = match rule {
            Rule::number if self.reads_units() => return self.literal_with_units(&node, nodes),
            Rule::inch | Rule::degrees => return self.unit_sign(&node, nodes),
            Rule::number => ExprKind::Number(literal::number(node.text, span)?),
            Rule::text => ExprKind::Text(literal::text(&self.text[span.range()], span)?),
            Rule::boolean => ExprKind::Bool(node.text == "true"),
            Rule::pi => ExprKind::Name("pi".to_owned()),
            Rule::infinity => ExprKind::Name("inf".to_owned()),
            Rule::name | Rule::builtin => match nodes.next_if(Rule::arguments) {
                Some(arguments) => return self.call(&node, arguments),
                None => ExprKind::Name(node.text.to_owned()),
            },
            Rule::jump => match node.text {
                "break" => ExprKind::Break(None),
                "return" => ExprKind::Return(None),
                _ => ExprKind::Continue,
            },
            // Parentheses after a unit are no arguments.
            Rule::group | Rule::arguments => return self.group(node),
            Rule::list => self.list(node)?,
            Rule::parameters => self.parameter_list(node),
            Rule::root => return self.nested(span, |this| this.root(&node, nodes)),
            Rule::block => self.nested(span, |this| this.block(node))?,
            Rule::unary | Rule::complement => {
                return self.nested(span, |this| this.prefixed(&node, nodes));
            }
            Rule::mistake => return Err(self.mistake(span, Expected::Operand)),
            _ => return self.nested(span, |this| this.keyword_form(node, nodes)),
        };
        self.last = Some((rule, span));
        Ok(kind.at(span).into())
    }

    fn prefixed(&mut self, node: &Node<'a>, nodes: &mut Nodes<'a>) -> Result<Operand> {
        let op = match node.text {
            "not" => UnaryOp::Not,
            "~" => UnaryOp::Complement,
            "+" => UnaryOp::Plus,
            _ => UnaryOp::Negate,
        };
        self.check_increment(node.span)?;
        self.last = Some((node.rule, node.span));
        let operand = self.above(Level::of_unary(op), nodes)?;
        if op == UnaryOp::Negate && self.reads_units() {
            return Ok(units::negated(operand, node.span));
        }
        Ok(ExprKind::unary(op, operand.expr).at(node.span.to(operand.extent)).into())
    }

    fn root(&mut self, node: &Node<'a>, nodes: &mut Nodes<'a>) -> Result<Operand> {
        let symbol = if node.text == "√" { Symbol::SquareRoot } else { Symbol::CubeRoot };
        self.last = Some((node.rule, node.span));
        let operand = self.above(Level::Sign, nodes)?;
        let span = node.span.to(operand.extent);
        Ok(ExprKind::Symbol { symbol, operand: Box::new(operand.expr) }.at(span).into())
    }

    /// The names before a `=>`, as a list that the `=>` takes apart.
    fn parameter_list(&mut self, node: Node<'a>) -> ExprKind {
        let (mut names, mut children) = (Vec::new(), node.children());
        while let Some(name) = self.next(&mut children) {
            names.push(ExprKind::Name(name.text.to_owned()).at(name.span));
        }
        ExprKind::List(names)
    }

    fn block(&mut self, node: Node<'a>) -> Result<ExprKind> {
        let mut block = Block { statements: Vec::with_capacity(1), discards_value: false };
        let opener = node.opening(1);
        self.statements(node, Some(opener), &mut block)?;
        Ok(ExprKind::Block(block))
    }

    fn group(&mut self, node: Node<'a>) -> Result<Operand> {
        let extent = node.span;
        let mut inner = None;
        self.bracketed(node, |item| inner = Some(item))?;
        Ok(Operand { expr: inner.unwrap_or_else(|| ExprKind::Unit.at(extent)), extent })
    }

    /// `m[r, c]` is `m[r][c]`, with the span of the whole for each part.
    pub(super) fn index(&mut self, list: Operand, node: Node<'a>) -> Result<ExprKind> {
        let (whole, mut indices) = (list.extent.to(node.span), Vec::with_capacity(1));
        self.bracketed(node, |item| indices.push(item))?;
        let last = Box::new(indices.pop().expect("the grammar puts an index here"));
        let mut list = Box::new(list.expr);
        for index in indices {
            self.nesting.wrap(index.span)?;
            list = Box::new(ExprKind::Index { list, index: Box::new(index) }.at(whole));
        }
        Ok(ExprKind::Index { list, index: last })
    }

    pub(super) fn list(&mut self, node: Node<'a>) -> Result<ExprKind> {
        // An empty `Vec` grows to four at once, which in `[[[1]]]` is most of the tree.
        let mut items = Vec::with_capacity(1);
        let repeats = self.bracketed(node, |item| items.push(item))?.repeats;
        if !repeats {
            return Ok(ExprKind::List(items));
        }
        let (count, value) = (Box::new(items.remove(1)), Box::new(items.remove(0)));
        Ok(ExprKind::Repeat { value, count })
    }

    fn call(&mut self, name: &Node<'a>, node: Node<'a>) -> Result<Operand> {
        let callee = Box::new(ExprKind::Name(name.text.to_owned()).at(name.span));
        let (span, node_span) = (name.span.to(node.span), node.span);
        let mut arguments = Vec::with_capacity(1);
        let primes = self.bracketed(node, |item| arguments.push(item))?.primes;
        if !self.source(node_span).contains('(') {
            self.last = Some((Rule::name, span));
            return Ok(ExprKind::Derivative { function: callee, primes }.at(span).into());
        }
        let is_named = |argument: &Expr| matches!(argument.kind, ExprKind::Named { .. });
        if let Some([named, plain]) =
            arguments.array_windows().find(|[a, b]| is_named(a) && !is_named(b))
        {
            return Err(syntax_error(
                "named arguments must come last",
                plain.span,
                "this has no name",
            )
            .with_label(named.span, "but this has one")
            .with_help("change their order, or name both"));
        }
        Ok(ExprKind::Call { callee, primes, arguments }.at(span).into())
    }

    /// `label: value`, whose value is next in `nodes`.
    fn named(&mut self, label: Operand, colon: Span, nodes: &mut Nodes<'a>) -> Result<Expr> {
        let name = match &label.expr.kind {
            ExprKind::Name(text) if label.is_bare() => {
                Name { text: text.clone(), span: label.extent }
            }
            _ => return Err(self.mistake(colon, Expected::Operator)),
        };
        self.last = Some((Rule::colon, colon));
        let value = self.required(nodes);
        let value = self.nested(colon, |this| this.expression(value))?;
        let span = name.span.to(value.extent);
        Ok(ExprKind::Named { name, value: Box::new(value.expr) }.at(span))
    }

    /// Gives `take` each expression between a pair of round or square brackets.
    fn bracketed(&mut self, node: Node<'a>, mut take: impl FnMut(Expr)) -> Result<Marks> {
        let (rule, span) = (node.rule, node.span);
        let mut opener = node.opening(1);
        let mut marks = Marks { primes: 0, repeats: false };
        self.nested(span, |this| {
            let mut children = node.children();
            while let Some(child) = children.next() {
                match child.rule {
                    Rule::expression => {
                        this.last = Some((Rule::bracket, opener));
                        let item = this.expression(child)?;
                        take(match children.next_if(Rule::colon) {
                            Some(colon) => this.named(item, colon.span, &mut children)?,
                            None => item.expr,
                        });
                    }
                    Rule::comment => this.comments.push(child.span),
                    Rule::semicolon => marks.repeats = true,
                    Rule::primes => {
                        marks.primes = child.text.chars().count() as u32;
                        opener = Span::new(child.span.end(), child.span.end() + 1);
                    }
                    _ => return Err(this.mistake(child.span, Expected::Closer { opener, rule })),
                }
            }
            Ok(())
        })?;
        self.last = Some((rule, span));
        Ok(marks)
    }
}

/// What stands in or before brackets, besides expressions.
struct Marks {
    primes: u32,
    /// Whether a `;` separates a value from its count.
    repeats: bool,
}
