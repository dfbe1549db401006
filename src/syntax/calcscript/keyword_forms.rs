//! Lowering `if`, the loops, and the jumps that carry a value.

use super::mistakes::Expected;
use super::precedence::Level;
use super::{Lowered, Lowering, Node, Nodes, Rule};
use crate::error::{Result, Span};
use crate::syntax::ast::{Branch, Each, EachKind, Expr, ExprKind, Name};
use crate::syntax::wording::syntax_error;

impl<'a> Lowering<'a> {
    /// Lowers the form that `head` opens; its body is next in `nodes`.
    pub(super) fn keyword_form(
        &mut self,
        head: Node<'a>,
        nodes: &mut Nodes<'a>,
    ) -> Result<Lowered> {
        let mut span = head.span;
        let kind = match head.rule {
            Rule::if_head => self.conditional(head, nodes, &mut span)?,
            Rule::while_head => ExprKind::While(Box::new(self.branch(head, nodes, &mut span)?)),
            Rule::each_head => ExprKind::Each(Box::new(self.each(head, nodes, &mut span)?)),
            _ => {
                let scope = self.scope.start();
                let body = Box::new(self.body(head.span, nodes, &mut span)?);
                match head.text {
                    "loop" => {
                        self.scope.end(scope);
                        ExprKind::Loop(body)
                    }
                    "break" => ExprKind::Break(Some(body)),
                    _ => ExprKind::Return(Some(body)),
                }
            }
        };
        Ok(kind.at(span).into())
    }

    /// Lowers what follows `head`, as far right as it reaches, and stretches `span` over it.
    fn body(&mut self, head: Span, nodes: &mut Nodes<'a>, span: &mut Span) -> Result<Expr> {
        self.last = Some((Rule::keyword, head));
        let body = self.above(Level::Whole, nodes)?;
        *span = span.to(body.extent);
        Ok(body.expr)
    }

    fn conditional(
        &mut self,
        head: Node<'a>,
        nodes: &mut Nodes<'a>,
        span: &mut Span,
    ) -> Result<ExprKind> {
        let mut branches = vec![self.branch(head, nodes, span)?];
        let mut otherwise = None;
        while let Some(else_word) = nodes.next_if(Rule::else_word) {
            self.peek(nodes);
            let Some(head) = nodes.next_if(Rule::if_head) else {
                otherwise = Some(Box::new(self.body(else_word.span, nodes, span)?));
                break;
            };
            branches.push(self.branch(head, nodes, span)?);
        }
        Ok(ExprKind::If { branches, otherwise })
    }

    fn branch(&mut self, head: Node<'a>, nodes: &mut Nodes<'a>, span: &mut Span) -> Result<Branch> {
        let (keyword, whole_head) = (keyword_of(&head), head.span);
        let mut parts = head.children();
        self.last = Some((Rule::keyword, keyword));
        let condition = self.required(&mut parts);
        let condition = self.expression(condition)?;
        self.check_condition(&condition)?;
        self.finish_head(keyword, parts)?;
        let scope = self.scope.start();
        let body = self.body(whole_head, nodes, span)?;
        if self.source(keyword) == "while" {
            self.scope.end(scope);
        }
        Ok(Branch { condition: condition.expr, body })
    }

    pub(super) fn check_condition(&self, condition: &Lowered) -> Result<()> {
        let is_assignment = matches!(
            condition.expr.kind,
            ExprKind::Assign { op: None, .. } | ExprKind::Function(_)
        );
        if !is_assignment || !condition.is_bare() {
            return Ok(());
        }
        if matches!(&condition.expr.kind, ExprKind::Function(function) if function.name.is_none()) {
            let message = "`=>` makes a function, and a condition needs a comparison";
            return Err(syntax_error(message, condition.extent, "this is a function")
                .with_help("write `>=`"));
        }
        Err(syntax_error(
            "`=` assigns, and a condition needs a comparison",
            condition.extent,
            "this is an assignment",
        )
        .with_help("compare with `==`; if the assignment is meant, put it in parentheses"))
    }

    fn each(&mut self, head: Node<'a>, nodes: &mut Nodes<'a>, span: &mut Span) -> Result<Each> {
        let (keyword, whole_head) = (keyword_of(&head), head.span);
        let kind = match &self.text[keyword.range()] {
            "for" => EachKind::For,
            "sum" => EachKind::Sum,
            _ => EachKind::Product,
        };
        let mut parts = head.children();
        let variable = self.required(&mut parts);
        if variable.rule == Rule::mistake {
            return Err(self.mistake(variable.span, Expected::Variable { keyword }));
        }
        let span_of_variable = variable.span;
        let (text, pattern) = match variable.rule {
            Rule::list => (String::new(), Some(self.list(variable)?.at(span_of_variable))),
            _ => (variable.text.to_owned(), None),
        };
        let variable = Name { text, span: span_of_variable };
        let items = self.required(&mut parts);
        if items.rule == Rule::mistake {
            return Err(self.mistake(items.span, Expected::In { keyword, variable: variable.span }));
        }
        self.last = Some((Rule::keyword, Span::new(keyword.start(), items.span.start())));
        let items = self.expression(items)?.expr;
        self.finish_head(keyword, parts)?;
        let scope = self.scope.start();
        match &pattern {
            Some(pattern) => self.declare_all(pattern),
            None => self.declare(variable.span),
        }
        let body = self.body(whole_head, nodes, span)?;
        self.scope.end(scope);
        Ok(Each { kind, variable, pattern, items, body })
    }

    fn finish_head(&mut self, keyword: Span, mut parts: Nodes<'a>) -> Result<()> {
        match self.next(&mut parts) {
            Some(mistake) => Err(self.mistake(mistake.span, Expected::Body { keyword })),
            None => Ok(()),
        }
    }
}

fn keyword_of(head: &Node<'_>) -> Span {
    head.opening(head.text.bytes().take_while(u8::is_ascii_lowercase).count())
}
