//! Lowering `x in a` and `x not in a`, and telling that `in` from the inch and from a conversion.

use super::precedence::{Infix, Level};
use super::{Lowered, Lowering, Nodes, Rule};
use crate::error::Result;
use crate::syntax::ast::{BinaryOp, ExprKind};
use crate::syntax::nesting::Nests;

impl<'a> Lowering<'a> {
    /// `item`, and the `in` or `not in` that is next.
    pub(super) fn membership(&mut self, item: Lowered, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let sign = self.operator(nodes);
        self.nesting.wrap(sign)?;
        let collection = self.nested(sign, |this| {
            let first = this.above(Level::Conversion, nodes)?;
            match Infix::next(nodes) {
                Some(Infix::Range { inclusive }) => {
                    this.range(first, inclusive, Level::Conversion, nodes)
                }
                _ => Ok(first),
            }
        })?;
        let (span, negated) = (item.extent.to(collection.extent), self.source(sign) != "in");
        let (item, collection) = (Box::new(item.expr), Box::new(collection.expr));
        Ok(ExprKind::Membership { item, collection, negated }.at(span).into())
    }

    /// Whether the `inch` that is next asks for membership. Before a variable alone it is taken
    /// to, and converts in the run if that holds a quantity.
    pub(super) fn in_tests_membership(&self, nodes: &Nodes<'a>) -> bool {
        let rest = nodes.after_one();
        let Some(first) = rest.peek().filter(|_| self.has_units) else { return !self.has_units };
        match first.rule {
            Rule::name | Rule::group if self.is_fixed_target(&rest) => false,
            Rule::group => true,
            Rule::name => match Infix::next(&rest.after_one()) {
                // As in `x in lap/h`. Only `+` and `??` could make a collection.
                Some(Infix::Binary(op)) if Level::of_binary(op) > Level::Fallback => {
                    op == BinaryOp::Add || self.opens_range(rest)
                }
                _ => self.free_name(&rest.after_one()) != Some("per"),
            },
            Rule::infix if !matches!(first.text, "-" | "−") => false,
            _ => self.opens_range(rest),
        }
    }

    /// Whether the operand that is next is the start of a range.
    fn opens_range(&self, mut nodes: Nodes<'a>) -> bool {
        while let Some(node) = nodes.peek() {
            match (node.rule, Infix::next(&nodes).or_else(|| self.word_operator(&nodes))) {
                (_, Some(Infix::Range { .. })) => return true,
                (_, Some(infix)) if infix.level() <= Level::Conversion => return false,
                (Rule::inch | Rule::member | Rule::else_word, _) => return false,
                _ => nodes.next(),
            };
        }
        false
    }
}
