//! The one place that decides whether a name is a unit.
//!
//! A name is a unit only if no variable has it, which the resolver knows and the parser does not.
//! So a script is first lowered as if it had no units, for the resolver to survey. Only if it then
//! has a name that nothing defines, or a sign that belongs to units, is it lowered again, knowing
//! its [`FreeNames`].
//!
//! `words` looks ahead for a unit. `quantities` lowers a number with its unit, `conversions` lowers
//! `->` with its target, and `doubts` has the warnings.

mod conversions;
mod doubts;
mod quantities;
mod words;

use std::collections::HashSet;

pub(super) use quantities::negated;

use super::mistakes::Expected;
use super::tokens::tokens_from;
use super::{Lowering, Node, Nodes, Operand, Rule, TokenKind};
use crate::error::{Result, Span, Warning};
use crate::syntax::ast::ExprKind;

/// How units are read.
#[derive(Clone, Copy)]
pub(crate) enum Units<'a> {
    Off,
    /// Every name is a variable, and the signs that belong to units are passed over.
    Survey,
    On(&'a FreeNames),
}

/// The places where a script has a name that no variable has.
#[derive(Default)]
pub(crate) struct FreeNames {
    pub starts: HashSet<usize>,
    /// Where an error stopped the survey. Any name from there on may be free.
    pub unsurveyed: Option<usize>,
}

/// What lowering a script found out about its units.
#[derive(Default)]
pub(crate) struct Findings {
    /// Whether it has a unit or a conversion. A survey sees only those that take a sign.
    pub uses_units: bool,
    /// The warnings to give if the script uses units.
    pub doubts: Vec<(Warning, Span)>,
}

impl<'a> Lowering<'a> {
    fn is_free(&self, node: &Node<'a>) -> bool {
        let (Units::On(free), Rule::name) = (self.units, node.rule) else { return false };
        let start = node.span.start();
        free.starts.contains(&start) || free.unsurveyed.is_some_and(|from| start >= from)
    }

    /// Whether `node` is the free name `word`.
    fn is_word(&self, node: Option<&Node<'a>>, word: &str) -> bool {
        node.is_some_and(|node| node.text == word && self.is_free(node))
    }

    #[inline(always)]
    pub(super) fn reads_units(&self) -> bool {
        matches!(self.units, Units::On(_))
    }

    /// Refuses an `in` after an operand, unless it may be an inch or a conversion.
    pub(super) fn check_in(&self, word: Span) -> Result<()> {
        let mut after =
            tokens_from(self.text, word.end()).map(|it| (it.kind, self.source(it.span)));
        let tests_membership = match after.next() {
            Some((_, "[") | (TokenKind::Text, _)) => true,
            Some((TokenKind::Number, _)) => matches!(after.next(), Some((_, ".." | "..="))),
            _ => false,
        };
        match self.units {
            Units::Survey if !tests_membership => Ok(()),
            _ => Err(self.mistake(word, Expected::Operator)),
        }
    }

    /// An `in` or a `°` where an operand belongs. A survey lets it pass, since it may be a unit.
    pub(super) fn unit_sign(&mut self, node: &Node<'a>, nodes: &Nodes<'a>) -> Result<Operand> {
        let is_assigned = nodes.peek().is_some_and(|next| next.text == "=");
        if !matches!(self.units, Units::Survey) || is_assigned {
            return Err(self.mistake(node.span, Expected::Operand));
        }
        self.findings.uses_units = true;
        self.last = Some((Rule::name, node.span));
        Ok(ExprKind::Unit.at(node.span).into())
    }

    /// Whether a survey lets `number` stand after another, since it may be the `1/2` of `1 1/2 cup`.
    pub(super) fn may_be_fraction(&mut self, number: Span) -> bool {
        let may_be =
            matches!(self.units, Units::Survey) && self.text[number.end()..].starts_with('/');
        self.findings.uses_units |= may_be;
        may_be
    }

    /// Notes, for a survey, a `°` that makes a temperature of the name after it.
    pub(super) fn note_degrees(&mut self, sign: Span) {
        self.findings.uses_units |= self.text[sign.end()..].trim_start().starts_with(['C', 'F']);
    }
}
