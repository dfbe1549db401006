//! CalcScript's grammar, and the lowering of its parse tree to the syntax tree.
//!
//! Start here, with statements, and go on to `expression.rs`, which applies `precedence.rs` to
//! a flat row of operands and operators, and `operand.rs`. `scope.rs` knows which names are free to
//! be units or operators, and `units/` reads the units. `mistakes/` explains syntax errors, and
//! `print/` turns the tree back into text.

mod assignment;
mod comprehension;
mod expression;
mod keyword_forms;
mod literal;
mod map;
mod membership;
mod mistakes;
mod operand;
mod percent;
mod precedence;
mod print;
mod scope;
mod tokens;
mod units;
mod words;

pub(super) use print::{pretty_print, print};
pub(super) use tokens::KEYWORDS;
pub use tokens::{Token, TokenKind, tokens};
pub(crate) use tokens::{is_name, number_literal};

use super::Reader;
use super::ast::{Block, Expr, Script};
use super::nesting::{Nesting, Nests};
use super::parse_tree::{self, read, read_marked};
use crate::error::{Error, Result, Span, Warning};
use mistakes::Expected;
use scope::Scope;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/calcscript.pest"]
struct Grammar;

type Node<'a> = parse_tree::Node<'a, Rule>;
type Nodes<'a> = parse_tree::Nodes<'a, Rule>;

/// What lowering a script found out about its units.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// Whether it has a unit or a conversion.
    pub uses_units: bool,
    /// The warnings to give if the script, or its session, uses units.
    pub doubts: Vec<(Warning, Span)>,
}

pub(super) fn parse(text: &str, reader: &Reader) -> Result<(Script, Findings)> {
    let (mut marked, limits) = (percent::mark_line_ends(text), reader.limits);
    words::mark_variables(text, &mut marked, reader.is_predefined);
    let mut lowering = Lowering {
        text,
        nesting: Nesting::new(limits),
        comments: Vec::new(),
        last: None,
        scope: Scope::new(reader.is_predefined),
        has_units: reader.has_units,
        findings: Findings::default(),
        bad_target: None,
    };
    let mut body = Block { statements: Vec::with_capacity(1), discards_value: false };
    let mut start = 0;
    if text.starts_with(['\u{FEFF}', '#']) {
        let preamble = read::<Grammar, _>(Rule::preamble, text, 0, limits)?;
        start = preamble.span.end();
        lowering.comments.extend(preamble.children().map(|shebang| shebang.span));
    }
    start = after_leading_equals(text, start);
    let alias = |rule| if rule == Rule::common_infix { Rule::infix } else { rule };
    // A statement at a time, because pest's tree is many times the size of its source.
    while start < text.len() {
        let statement =
            read_marked::<Grammar, _>(Rule::top_level, [text, &marked], start, limits, alias)?;
        start = statement.span.end();
        lowering.statements(statement, None, &mut body)?;
    }
    // The clauses of a comprehension are lowered before its item.
    lowering.comments.sort_by_key(|comment| comment.start());
    lowering
        .bad_target
        .map_or(Ok((Script { body, comments: lowering.comments }, lowering.findings)), Err)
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
    scope: Scope<'a>,
    has_units: bool,
    findings: Findings,
    /// The first conversion that went wrong. It waits for the end, since any other mistake is the
    /// likelier cause, as in `2 to the power of 8`.
    bad_target: Option<Error>,
}

/// An expression, with the stretch of source that holds it and its parentheses.
struct Lowered {
    expr: Expr,
    extent: Span,
}

impl From<Expr> for Lowered {
    fn from(expr: Expr) -> Lowered {
        Lowered { extent: expr.span, expr }
    }
}

impl Lowered {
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

    #[inline]
    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The next node that is no comment, without taking it.
    #[inline(always)]
    fn peek<'n>(&mut self, nodes: &'n mut Nodes<'a>) -> Option<&'n Node<'a>> {
        if nodes.peek()?.rule == Rule::comment {
            self.take_comments(nodes);
        }
        nodes.peek()
    }

    #[cold]
    fn take_comments(&mut self, nodes: &mut Nodes<'a>) {
        while let Some(comment) = nodes.next_if(Rule::comment) {
            self.comments.push(comment.span);
        }
    }

    #[inline(always)]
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
