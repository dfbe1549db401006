//! Warnings about CalcScript that parses, but is probably not read as its author meant.
//!
//! They need only the tree and its text, and [`lint`] walks the tree once for all of them.
//! `numbers` finds what was meant as one number or a date, and `operators` the signs that mean
//! something else elsewhere. Warnings that depend on what a name means are in `resolve`.

mod numbers;
mod operators;

use super::ast::{BinaryOp, Block, Expr, ExprKind, Link, Script};
use crate::error::{Span, Warning, WarningKind};
use crate::limits::stack::deeper;

/// More than a run gives.
const MOST_KEPT: usize = 32;

/// The warnings with their places, in the order of the text.
pub(crate) fn lint(script: &Script, text: &str) -> Vec<(Warning, Span)> {
    let is_formula = text.trim_start_matches('\u{feff}').trim_start().starts_with('=');
    let mut linter = Linter { text, is_formula, comments: &script.comments, found: Vec::new() };
    linter.touching_comments();
    linter.statements(&script.body);
    script.body.statements.iter().for_each(|statement| linter.visit(statement));
    linter.found.sort_by_key(|(_, span)| span.start());
    linter.found
}

struct Linter<'a> {
    text: &'a str,
    /// Whether it opens with `=`, as a spreadsheet's formula does.
    is_formula: bool,
    comments: &'a [Span],
    found: Vec<(Warning, Span)>,
}

impl<'a> Linter<'a> {
    #[inline]
    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(_) => {}
            ExprKind::Number(number) if number.digits.first() != Some(&0) => {}
            ExprKind::Number(_) => self.leading_zero(expr),
            _ => self.visit_compound(expr),
        }
    }

    fn visit_compound(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Function(function) => self.assignment_as_equation(function),
            ExprKind::List(items) | ExprKind::Call { arguments: items, .. } => self.commas(items),
            ExprKind::Chain { first, links } => {
                self.dates(first, links);
                let lefts = std::iter::once(&**first).chain(links.iter().map(|link| &link.operand));
                for (left, link) in lefts.zip(links) {
                    self.link(left, link);
                }
            }
            ExprKind::Unary { .. } => {
                self.double_factorial(expr);
                self.increment(expr);
                self.spreadsheet_negation(expr);
            }
            ExprKind::Block(block) => self.statements(block),
            _ => {}
        }
        deeper(|| expr.for_each_child(|child| self.visit(child)));
    }

    /// Looks at one operator, and the operands on either side of it.
    fn link(&mut self, left: &Expr, link: &Link) {
        match link.op {
            BinaryOp::Multiply if link.implicit => self.digits_in_parentheses(left, link),
            BinaryOp::Multiply => {
                self.scientific_notation(left, link);
                self.list_as_repeated(left, link);
            }
            BinaryOp::Remainder => self.remainder(left, link),
            BinaryOp::Add => self.plus_or_minus(left, link),
            BinaryOp::BitAnd => self.spreadsheet_operator(left, link),
            BinaryOp::Power => {
                self.spreadsheet_operator(left, link);
                self.power_as_xor(left, link);
            }
            _ => {}
        }
    }

    fn statements(&mut self, block: &Block) {
        for statement in &block.statements {
            self.comment_as_divisor(statement);
            self.arrow_as_comparison(statement);
        }
    }

    fn warn(&mut self, span: Span, message: &str, help: &str) {
        if self.found.len() < MOST_KEPT {
            self.found.push((Warning::new(WarningKind::Notation, message).with_help(help), span));
        }
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// What stands between two neighbours: their parentheses, and a comma or an operator.
    fn between(&self, left: &Expr, right: &Expr) -> &'a str {
        self.text.get(left.span.end()..right.span.start()).unwrap_or_default()
    }
}

/// Whether it is a power, with or without a sign.
fn is_power(expr: &Expr) -> bool {
    let unsigned = if let ExprKind::Unary { operand, .. } = &expr.kind { operand } else { expr };
    matches!(&unsigned.kind, ExprKind::Chain { links, .. } if links[0].op == BinaryOp::Power)
}
