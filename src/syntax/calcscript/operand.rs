//! Lowering operands: literals, names, calls, brackets and prefix operators.

use super::map::is_map;
use super::mistakes::Expected;
use super::precedence::Level;
use super::{Lowered, Lowering, Node, Nodes, Rule, literal};
use crate::error::{Result, Span};
use crate::syntax::ast::{Block, Expr, ExprKind, Name, Symbol, UnaryOp};
use crate::syntax::nesting::Nests;
use crate::syntax::wording::syntax_error;

impl<'a> Lowering<'a> {
    pub(super) fn operand(&mut self, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        // To the grammar a word such as `in` is an operand, so anything or nothing may follow it.
        let Some(node) = self.next(nodes) else {
            let end = self.last.map_or(0, |(_, word)| word.end());
            return Err(self.mistake(Span::new(end, end), Expected::Operand));
        };
        let (rule, span) = (node.rule, node.span);
        let kind = match rule {
            Rule::number if self.has_units => return self.literal_with_units(&node, nodes),
            Rule::number => ExprKind::Number(literal::number(node.text, span)?),
            Rule::text => ExprKind::Text(literal::text(&self.text[span.range()], span)?),
            Rule::boolean => ExprKind::Bool(node.text == "true"),
            Rule::pi => ExprKind::Name("pi".to_owned()),
            Rule::infinity => ExprKind::Name("inf".to_owned()),
            Rule::name | Rule::builtin => match nodes.next_if(Rule::arguments) {
                Some(arguments) => return self.call(&node, arguments, nodes),
                None => ExprKind::Name(node.text.to_owned()),
            },
            Rule::jump => match node.text {
                "break" => ExprKind::Break(None),
                "return" => ExprKind::Return(None),
                _ => ExprKind::Continue,
            },
            // Parentheses after a unit are no arguments.
            Rule::group | Rule::arguments => return self.group(node),
            Rule::list | Rule::index => match self.comprehension(&node)? {
                Some(comprehension) => comprehension,
                None => self.list(node)?,
            },
            Rule::parameters => self.parameter_list(node),
            Rule::root => return self.nested(span, |this| this.root(&node, nodes)),
            Rule::block if is_map(&node) => self.nested(span, |this| this.map(node))?,
            Rule::block => self.nested(span, |this| this.block(node))?,
            Rule::unary | Rule::complement => {
                return self.nested(span, |this| this.prefixed(&node, nodes));
            }
            Rule::infix if matches!(node.text, "-" | "−" | "+") => {
                return self.nested(span, |this| this.prefixed(&node, nodes));
            }
            Rule::if_head
            | Rule::each_head
            | Rule::while_head
            | Rule::loop_head
            | Rule::jump_head => {
                return self.nested(span, |this| this.keyword_form(node, nodes));
            }
            _ => return Err(self.mistake(span, Expected::Operand)),
        };
        self.last = Some((rule, span));
        Ok(kind.at(span).into())
    }

    fn prefixed(&mut self, node: &Node<'a>, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let op = match node.text {
            "not" => UnaryOp::Not,
            "~" => UnaryOp::Complement,
            "+" => UnaryOp::Plus,
            _ => UnaryOp::Negate,
        };
        self.check_increment(node.span)?;
        self.last = Some((node.rule, node.span));
        let mut operand = self.above(Level::of_unary(op), nodes)?;
        let (span, is_bare) = (node.span.to(operand.extent), operand.is_bare());
        let kind = match operand.expr.kind {
            // `-6 °C` is a reading of -6, since a reading cannot be negated.
            ExprKind::Quantity { ref mut value, .. } if op == UnaryOp::Negate && is_bare => {
                let (place, signed) = (value.span, node.span.to(value.span));
                let number = std::mem::replace(&mut value.kind, ExprKind::Unit).at(place);
                **value = ExprKind::unary(op, number).at(signed);
                operand.expr.into_kind()
            }
            _ => ExprKind::unary(op, operand.expr),
        };
        Ok(kind.at(span).into())
    }

    fn root(&mut self, node: &Node<'a>, nodes: &mut Nodes<'a>) -> Result<Lowered> {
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
        let (opener, scope) = (node.opening(1), self.scope.start());
        self.statements(node, Some(opener), &mut block)?;
        self.scope.end(scope);
        Ok(ExprKind::Block(block))
    }

    fn group(&mut self, node: Node<'a>) -> Result<Lowered> {
        let extent = node.span;
        let (mut inner, mut count) = (None, 0);
        let marks = self.bracketed(node, |_, item| (inner, count) = (Some(item), count + 1))?;
        if count > 1 || marks.primes > 0 {
            return Err(syntax_error(
                "parentheses hold one value",
                extent,
                "these follow no function",
            )
            .with_help("a list is written `[1, 2]`; only a name can be called"));
        }
        Ok(Lowered { expr: inner.unwrap_or_else(|| ExprKind::Unit.at(extent)), extent })
    }

    /// `m[r, c]` is `m[r][c]`, with the span of the whole for each part.
    pub(super) fn index(&mut self, list: Lowered, node: Node<'a>) -> Result<ExprKind> {
        let (whole, mut indices) = (list.extent.to(node.span), Vec::with_capacity(1));
        self.bracketed(node, |_, item| indices.push(item))?;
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
        let repeats = self.bracketed(node, |_, item| items.push(item))?.repeats;
        if !repeats {
            return Ok(ExprKind::List(items));
        }
        let (count, value) = (Box::new(items.remove(1)), Box::new(items.remove(0)));
        Ok(ExprKind::Repeat { value, count })
    }

    fn call(&mut self, name: &Node<'a>, node: Node<'a>, nodes: &Nodes<'a>) -> Result<Lowered> {
        let callee = Box::new(ExprKind::Name(name.text.to_owned()).at(name.span));
        let (span, node_span) = (name.span.to(node.span), node.span);
        let mut arguments = Vec::with_capacity(1);
        // In the head of a definition, a default sees the function and the earlier parameters.
        let is_head = nodes.peek().is_some_and(|next| next.text == "=");
        if is_head {
            self.declare(name.span);
        }
        let take = |this: &mut Self, item| {
            if is_head {
                this.declare_all(&item);
            }
            arguments.push(item);
        };
        let primes = self.bracketed(node, take)?.primes;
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
    fn named(&mut self, label: Lowered, colon: Span, nodes: &mut Nodes<'a>) -> Result<Expr> {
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
    fn bracketed(
        &mut self,
        node: Node<'a>,
        mut take: impl FnMut(&mut Self, Expr),
    ) -> Result<Marks> {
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
                        let item = match children.next_if(Rule::colon) {
                            Some(colon) => this.named(item, colon.span, &mut children)?,
                            None => item.expr,
                        };
                        take(this, item);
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
