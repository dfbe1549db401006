//! The one place that decides whether a free name is a unit.
//!
//! This file looks ahead for one. It lowers nothing, so it may work on a copy of the nodes.
//! `quantities` lowers a number with its unit, `conversions` lowers `->` with its target, and
//! `doubts` has the warnings.

mod conversions;
mod doubts;
mod quantities;

use super::precedence::Infix;
use super::{Lowering, Node, Nodes, Rule};
use crate::error::Span;
use crate::syntax::ast::{BinaryOp, UnitForm};
use crate::units::Named;

/// The deepest that parentheses nest inside one unit.
const DEEPEST_GROUP: usize = 3;

/// A unit of the table, with the power that a word such as `square` gives it.
struct Word {
    unit: Named,
    power: i64,
    span: Span,
}

/// The operator that is next, if it is a binary one.
fn operator(nodes: &Nodes) -> Option<BinaryOp> {
    match Infix::next(nodes)? {
        Infix::Binary(op) => Some(op),
        _ => None,
    }
}

/// The nodes between the parentheses, if `node` is one expression in them.
fn inside<'a>(node: &Node<'a>) -> Option<Nodes<'a>> {
    let mut children =
        matches!(node.rule, Rule::group | Rule::arguments).then(|| node.clone().children())?;
    children.next_if(Rule::expression).filter(|_| children.peek().is_none()).map(Node::children)
}

/// The scale of temperature that `name` stands for after `°` or `degrees`.
fn scale_named(name: &str) -> Option<Named> {
    let spellings = [format!("deg{name}"), name.to_owned(), name.to_lowercase()];
    spellings
        .iter()
        .filter_map(|it| Named::find(it))
        .find(|unit| unit.is_temperature())
        .map(|unit| Named::find(&format!("°{name}")).unwrap_or(unit))
}

impl<'a> Lowering<'a> {
    /// Takes the unit's name that is next. After `None`, the nodes are of no further use.
    fn word(&self, nodes: &mut Nodes<'a>) -> Option<Word> {
        let mut free = self.free_name(nodes);
        let power = match free {
            Some("square" | "sq") => 2,
            Some("cubic") => 3,
            _ => 1,
        };
        let start = nodes.peek()?.span;
        if power > 1 {
            nodes.next();
            free = self.free_name(nodes);
        }
        let first = nodes.next()?;
        let (unit, end) = match first.rule {
            Rule::inch => (Named::find("in"), first.span),
            Rule::degrees => match self.scale(nodes) {
                Some((scale, span)) => (Some(scale), span),
                None => (Named::find("°"), first.span),
            },
            _ if free.is_none() => return None,
            _ if first.text == "Δ" => {
                let (scale, span) = nodes.next_if(Rule::degrees).and_then(|_| self.scale(nodes))?;
                (Some(scale.of_differences()), span)
            }
            _ => match self.two_words(&first, nodes) {
                Some(unit) => (Some(unit), nodes.next()?.span),
                None => (Named::find(first.text), first.span),
            },
        };
        // `2 g(x)` calls a function that was never defined.
        let is_call = nodes.peek().is_some_and(|next| {
            next.rule == Rule::arguments
                && (next.span.start() == end.end() || inside(next).is_none())
        });
        Some(Word { unit: unit.filter(|_| !is_call)?, power, span: start.to(end) })
    }

    /// `fl oz` as `fl_oz`, and `degrees celsius` as `celsius`.
    fn two_words(&self, first: &Node<'a>, nodes: &Nodes<'a>) -> Option<Named> {
        let second = self.free_name(nodes)?;
        if !matches!(first.text, "deg" | "degree" | "degrees") {
            return Named::find(&format!("{}_{second}", first.text));
        }
        scale_named(second)
    }

    /// Takes the name of a scale that follows a `°`. No variable hides a `C` or an `F` there.
    fn scale(&self, nodes: &mut Nodes<'a>) -> Option<(Named, Span)> {
        let name = nodes
            .peek()
            .filter(|it| matches!(it.text, "C" | "F") || self.free_name(nodes).is_some())?;
        Some((scale_named(name.text)?, nodes.next()?.span))
    }

    /// Whether a unit starts here, straight after an operand.
    pub(super) fn starts_unit(&self, nodes: &Nodes<'a>, follows_literal: bool) -> bool {
        if !nodes
            .peek()
            .is_some_and(|it| matches!(it.rule, Rule::name | Rule::inch | Rule::degrees))
        {
            return false;
        }
        let mut rest = nodes.clone();
        let Some(word) = self.word(&mut rest) else { return false };
        match self.source(word.span) {
            "in" => !self.in_converts(nodes, follows_literal) && !self.in_tests_membership(nodes),
            // Alone it is the operator that makes an angle.
            "°" => operator(&rest).is_some() && self.joint(&rest, false).is_some(),
            _ => true,
        }
    }

    /// Whether the `in` that is next converts, and is no inch.
    pub(super) fn in_converts(&self, nodes: &Nodes<'a>, follows_literal: bool) -> bool {
        let mut rest = nodes.after_one();
        let is_operand = |nodes: &Nodes<'a>| {
            nodes
                .peek()
                .is_some_and(|node| matches!(node.rule, Rule::name | Rule::degrees | Rule::group))
                && self.word_operator(nodes).is_none()
                && self.free_name(nodes) != Some("per")
        };
        match rest.peek().map(|node| node.rule) {
            // Of two in a row, the first converts if the second has no target.
            Some(Rule::inch) => {
                rest.next();
                !is_operand(&rest) && rest.peek().is_none_or(|it| it.rule != Rule::inch)
            }
            Some(Rule::number) => self.after_reciprocal(&rest).is_some(),
            _ if !is_operand(&rest) => false,
            // A bare number has nothing to convert but an angle, so `5 in lbf` is a torque.
            _ if follows_literal => self.word(&mut rest).is_none_or(|word| {
                crate::units::Unit::from(word.unit).is_plain() || word.unit.is_length()
            }),
            _ => true,
        }
    }

    /// Whether what is next, after an `in`, is a unit or a word such as `hex`, `per` or `to`.
    pub(super) fn is_fixed_target(&self, nodes: &Nodes<'a>) -> bool {
        let free = self.free_name(nodes);
        self.is_factor(nodes, 0)
            || self.word_operator(nodes).is_some()
            || free == Some("per")
            || UnitForm::TEXT_TARGETS.iter().any(|(word, _)| free == Some(word))
    }

    /// The nodes from the `/` on, if `1/` and a unit are next.
    fn after_reciprocal(&self, nodes: &Nodes<'a>) -> Option<Nodes<'a>> {
        nodes.peek().filter(|node| node.text == "1")?;
        Some(nodes.after_one()).filter(|rest| self.joint(rest, true) == Some((-1, true)))
    }

    /// If a unit goes on here: the sign of the next factor's power, and whether a node joins them.
    /// Where it is `enclosed`, in parentheses or as a target, spaces around a `*` do not end it.
    fn joint(&self, nodes: &Nodes<'a>, enclosed: bool) -> Option<(i64, bool)> {
        let next = nodes.peek()?;
        let sign = match operator(nodes) {
            Some(BinaryOp::Divide) => -1,
            Some(BinaryOp::Multiply) if enclosed || self.is_tight(next.span) => 1,
            None if self.free_name(nodes) == Some("per") => -1,
            None if self.is_unit_group(next, 0) => return Some((1, false)),
            _ => return self.starts_unit(nodes, false).then_some((1, false)),
        };
        self.is_factor(&nodes.after_one(), 0).then_some((sign, true))
    }

    /// Whether no space is on either side of `span`.
    fn is_tight(&self, span: Span) -> bool {
        !self.text[..span.start()].ends_with(char::is_whitespace)
            && !self.text[span.end()..].starts_with(char::is_whitespace)
    }

    /// Whether a unit's name, or units in parentheses, are next.
    fn is_factor(&self, nodes: &Nodes<'a>, depth: usize) -> bool {
        nodes.peek().is_some_and(|node| self.is_unit_group(node, depth))
            || self.word(&mut nodes.clone()).is_some()
    }

    /// Whether `node` is parentheses around nothing but units and their powers.
    fn is_unit_group(&self, node: &Node<'a>, depth: usize) -> bool {
        let Some(mut nodes) = inside(node).filter(|_| depth < DEEPEST_GROUP) else { return false };
        loop {
            if nodes.peek().is_some_and(|node| self.is_unit_group(node, depth + 1)) {
                nodes.next();
            } else if self.word(&mut nodes).is_none() {
                return false;
            }
            if operator(&nodes) == Some(BinaryOp::Power) {
                nodes.next();
                nodes.next_if(Rule::unary);
                nodes.next();
            } else {
                nodes.next_if(Rule::superscript);
            }
            if nodes.peek().is_none() {
                return true;
            }
            if matches!(operator(&nodes), Some(BinaryOp::Multiply | BinaryOp::Divide)) {
                nodes.next();
            }
        }
    }
}
