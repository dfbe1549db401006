//! CalcScript's grammar, and the lowering of its parse tree to the syntax tree.
//!
//! Start here, with statements, and go on to `expression.rs`, which applies `precedence.rs` to
//! operators, and `operand.rs`. `units/` decides which names are units, `mistakes/` explains syntax
//! errors, and `print/` turns the tree back into text.

mod assignment;
mod expression;
mod keyword_forms;
mod literal;
mod mistakes;
mod operand;
mod percent;
mod precedence;
mod print;
mod tokens;
pub(super) mod units;

pub(crate) use print::{pretty_print_tree, print_tree};
pub(super) use tokens::KEYWORDS;
pub use tokens::{Token, TokenKind, tokens};
pub(crate) use tokens::{is_name, is_number};

use super::ast::{Block, Expr, Script};
use super::nesting::{Nesting, Nests};
use super::parse_tree::{self, read};
use crate::error::{Result, Span};
use crate::limits::Limits;
use mistakes::Expected;
use units::{Findings, Units};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/calcscript.pest"]
struct Grammar;

type Node<'a> = parse_tree::Node<'a, Rule>;
type Nodes<'a> = parse_tree::Nodes<'a, Rule>;

pub(super) fn parse(text: &str, limits: &Limits) -> Result<Script> {
    Ok(parse_with(text, limits, Units::Off)?.0)
}

/// Reads a script whose length has been checked, with or without units.
pub(crate) fn parse_with(text: &str, limits: &Limits, units: Units) -> Result<(Script, Findings)> {
    let marked = percent::mark_line_ends(text);
    let nesting = Nesting::new(limits);
    let findings = Findings::default();
    let mut lowering =
        Lowering { text, nesting, comments: Vec::new(), last: None, units, findings };
    let mut body = Block { statements: Vec::new(), discards_value: false };
    let mut start = 0;
    if text.starts_with(['\u{FEFF}', '#']) {
        let preamble = read::<Grammar, _>(Rule::preamble, text, 0, limits)?.required();
        start = preamble.span.end();
        lowering.comments.extend(preamble.children().map(|shebang| shebang.span));
    }
    start = after_leading_equals(text, start);
    // A statement at a time, because pest's tree is many times the size of its source.
    while start < text.len() {
        let statement = read::<Grammar, _>(Rule::top_level, &marked, start, limits)?.required();
        start = statement.span.end();
        lowering.statements(statement, None, &mut body)?;
    }
    Ok((Script { body, comments: lowering.comments }, lowering.findings))
}

/// Passes over the `=` that opens a spreadsheet's formula.
fn after_leading_equals(text: &str, start: usize) -> usize {
    match text[start..].trim_start().strip_prefix('=') {
        Some(rest) if !rest.starts_with(['=', '>', '<']) && !rest.trim().is_empty() => {
            text.len() - rest.len()
        }
        _ => start,
    }
}

struct Lowering<'a> {
    text: &'a str,
    nesting: Nesting<'a>,
    comments: Vec<Span>,
    /// The operand or the operator that was lowered last.
    last: Option<(Rule, Span)>,
    units: Units<'a>,
    findings: Findings,
}

/// An expression, with the stretch of source that holds it and its parentheses.
struct Operand {
    expr: Expr,
    extent: Span,
}

impl From<Expr> for Operand {
    fn from(expr: Expr) -> Operand {
        Operand { extent: expr.span, expr }
    }
}

impl Operand {
    fn is_bare(&self) -> bool {
        self.extent == self.expr.span
    }
}

impl<'a> Lowering<'a> {
    /// Adds the statements of `node` to `block`, whose `{` is at `opener`.
    fn statements(
        &mut self,
        node: Node<'a>,
        opener: Option<Span>,
        block: &mut Block,
    ) -> Result<()> {
        for child in node.children() {
            match child.rule {
                Rule::comment => self.comments.push(child.span),
                Rule::semicolon => block.discards_value = !block.statements.is_empty(),
                Rule::expression => {
                    self.last = opener.map(|opener| (Rule::bracket, opener));
                    block.statements.push(self.expression(child)?.expr);
                    block.discards_value = false;
                }
                _ => return Err(self.mistake(child.span, Expected::StatementEnd { opener })),
            }
        }
        Ok(())
    }

    /// The next node that is no comment, without taking it.
    #[inline]
    fn peek<'n>(&mut self, nodes: &'n mut Nodes<'a>) -> Option<&'n Node<'a>> {
        while let Some(comment) = nodes.next_if(Rule::comment) {
            self.comments.push(comment.span);
        }
        nodes.peek()
    }

    fn next(&mut self, nodes: &mut Nodes<'a>) -> Option<Node<'a>> {
        self.peek(nodes);
        nodes.next()
    }

    fn required(&mut self, nodes: &mut Nodes<'a>) -> Node<'a> {
        self.peek(nodes);
        nodes.required()
    }
}

impl<'a> Nests<'a> for Lowering<'a> {
    fn nesting(&mut self) -> &mut Nesting<'a> {
        &mut self.nesting
    }
}
