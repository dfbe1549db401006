//! The warnings where a unit may have been meant as a variable, or a variable as a unit.

use super::{inside, operator};
use crate::error::{Span, Warning, WarningKind};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Unit};
use crate::syntax::calcscript::{Lowered, Lowering, Node, Nodes, Rule};
use crate::units::Named;

/// A run shows no more than this, and a long script need not hold more.
const MOST_KEPT: usize = 20;

impl<'a> Lowering<'a> {
    fn doubt(&mut self, span: Span, message: String, help: String) {
        self.keep_doubt(span, Warning::new(WarningKind::Notation, message).with_help(help));
    }

    fn keep_doubt(&mut self, span: Span, warning: Warning) {
        if self.findings.doubts.len() < MOST_KEPT {
            self.findings.doubts.push((warning, span));
        }
    }

    /// The variable that is next, unless it is called or has a field.
    fn variable(&self, nodes: &Nodes<'a>) -> Option<Node<'a>> {
        let name = nodes
            .peek()
            .filter(|it| it.rule == Rule::name && !self.scope.is_free(it.text, false))?;
        let after = nodes.after_one().peek().map(|next| next.rule);
        (!matches!(after, Some(Rule::arguments | Rule::field))).then(|| name.clone())
    }

    /// The place of the variable that is next, and the unit that it hides.
    pub(super) fn hidden_unit(&self, nodes: &Nodes<'a>) -> Option<(Span, Named)> {
        let name = self.variable(nodes)?;
        Some((name.span, Named::find(name.text)?))
    }

    /// Warns if a variable is next that hides a unit. From its name, `otherwise` says how to keep
    /// its meaning.
    pub(super) fn doubt_hidden(&mut self, nodes: &Nodes<'a>, otherwise: impl Fn(&str) -> String) {
        let Some((span, unit)) = self.hidden_unit(nodes) else { return };
        let name = self.source(span);
        self.keep_doubt(span, unit.hidden_by(name, &otherwise(name)));
    }

    /// Looks at what stands on either side of `unit`, which has just been given to `value`.
    pub(super) fn doubt_unit(&mut self, value: &Lowered, unit: &Unit, nodes: &Nodes<'a>) {
        let letter = unit.alone().filter(|named| named.is_one_letter());
        let is_among_variables = self.variable(nodes).is_some() || ends_in_two_names(value);
        if let Some(letter) = letter.filter(|_| is_among_variables) {
            let long = letter.long_name();
            let message =
                format!("`{letter}` is read as the unit {long}, since no variable has that name");
            let help =
                format!("if it is a variable, set it first; if it is the unit, write `{long}`");
            return self.doubt(unit.span, message, help);
        }
        let is_joined = match operator(nodes) {
            Some(BinaryOp::Divide) => true,
            Some(BinaryOp::Multiply) => nodes.peek().is_some_and(|sign| self.is_tight(sign.span)),
            _ => false,
        };
        let rest = if is_joined { nodes.after_one() } else { nodes.clone() };
        // `(t + 1)` is plainly no unit, but `(m s)` may be one.
        let group =
            rest.peek().and_then(inside).filter(|group| self.is_factor(&group.after_one(), 0));
        self.doubt_hidden(&group.unwrap_or(rest), |_| {
            "put the quantity before it in parentheses".into()
        });
    }

    /// `5 ft 3` and `30 min 1 h` are products, which nobody means. The unit before is `last`, and
    /// if that `is_first` of its row, two lengths may be meant for an area.
    pub(super) fn doubt_next_number(&mut self, last: Named, is_first: bool, nodes: &Nodes<'a>) {
        let Some(number) = nodes.peek().filter(|next| next.rule == Rule::number) else { return };
        let help = match self.lone_unit_of_literal(nodes) {
            Some(unit) if unit.is_like(last) && !(is_first && unit.is_length()) => {
                "only ever smaller units add up by themselves: write the `+`, or the `*`"
            }
            None if self.unit_of_literal(nodes).is_none() => {
                "to add it, give it a unit, as in `5 ft 3 in`; to multiply, write the `*`"
            }
            _ => return,
        };
        self.doubt(
            number.span,
            "this number multiplies the quantity before it".into(),
            help.into(),
        );
    }
}

/// Whether `value` ends like `m g`.
fn ends_in_two_names(value: &Lowered) -> bool {
    let is_name = |expr: &Expr| matches!(expr.kind, ExprKind::Name(_));
    let ExprKind::Chain { first, links } = &value.expr.kind else { return false };
    let Some((last, earlier)) = links.split_last() else { return false };
    let before = earlier.last().map_or(&**first, |link| &link.operand);
    value.is_bare() && last.implicit && is_name(&last.operand) && is_name(before)
}
