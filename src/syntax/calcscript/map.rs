//! Lowering a map's literal, and a field.

use super::mistakes::Expected;
use super::{Lowered, Lowering, Node, Rule};
use crate::error::{Result, Span};
use crate::syntax::ast::{Entry, Expr, ExprKind};
use crate::syntax::wording::syntax_error;

/// Whether what the grammar read as a `block` has a colon after its first expression, or alone.
pub(super) fn is_map(block: &Node) -> bool {
    let children = block.clone().children().filter(|child| child.rule != Rule::comment);
    children.take(2).any(|child| child.rule == Rule::colon)
}

impl<'a> Lowering<'a> {
    pub(super) fn map(&mut self, node: Node<'a>) -> Result<ExprKind> {
        let (opener, mut children) = (node.opening(1), node.children());
        let (mut entries, mut key) = (Vec::new(), None);
        self.last = Some((Rule::bracket, opener));
        while let Some(child) = self.next(&mut children) {
            let part = match child.rule {
                Rule::key => ExprKind::Text(child.text.to_owned()).at(child.span),
                Rule::expression => self.expression(child)?.expr,
                Rule::colon => {
                    self.last = Some((Rule::colon, child.span));
                    continue;
                }
                _ => {
                    let key = key.map(|key: Expr| key.span);
                    return Err(self.mistake(child.span, Expected::Entry { opener, key }));
                }
            };
            match key.take() {
                Some(key) => entries.push(Entry { key, value: part }),
                None => key = Some(part),
            }
        }
        Ok(ExprKind::Map(entries))
    }

    /// `map.name` is `map["name"]`.
    pub(super) fn field(&self, map: Lowered, node: &Node<'a>) -> Result<ExprKind> {
        let (name, span) = (&node.text[1..], Span::new(node.span.start() + 1, node.span.end()));
        if self.text[span.end()..].starts_with('(') {
            let help = format!(
                "there are no methods or modules: write `len(a)` and `sqrt(2)`; give a function in a \
                 field a name first, as in `f = a.{name}`; to multiply, write the `*`"
            );
            return Err(
                syntax_error("only a name can be called", span, "this is a field").with_help(help)
            );
        }
        let index = Box::new(ExprKind::Text(name.to_owned()).at(span));
        Ok(ExprKind::Index { list: Box::new(map.expr), index })
    }
}
