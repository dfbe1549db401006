//! Ordering a flat run of operands and operators into a tree.

use super::comprehension::{is_clause, stray_clause};
use super::mistakes::Expected;
use super::precedence::{Infix, Level};
use super::{Lowered, Lowering, Node, Nodes, Rule, literal};
use crate::error::{LINE_ENDS, Result, Span};
use crate::syntax::ast::{BinaryOp, ExprKind, Link, Symbol, UnaryOp};
use crate::syntax::nesting::Nests;
use crate::syntax::wording::syntax_error;

/// What stands after an operand.
#[derive(Clone, Copy)]
enum Sequel {
    Infix(Infix),
    /// Another operand, to multiply by.
    Factor,
    Postfix(Level),
    PercentOf,
    Unit,
}

impl Sequel {
    fn level(self) -> Level {
        match self {
            Sequel::Infix(infix) => infix.level(),
            Sequel::Factor | Sequel::Unit => Level::Factor,
            Sequel::Postfix(level) => level,
            Sequel::PercentOf => Level::Factorial,
        }
    }

    fn binary_op(self) -> Option<BinaryOp> {
        match self {
            Sequel::Infix(Infix::Binary(op)) => Some(op),
            Sequel::Factor => Some(BinaryOp::Multiply),
            _ => None,
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, node: Node<'a>) -> Result<Lowered> {
        let mut nodes = node.children();
        let whole = self.above(Level::Whole, &mut nodes)?;
        match nodes.next() {
            Some(clause) if is_clause(&clause) => Err(stray_clause(&clause)),
            Some(stray_else) => Err(self.mistake(stray_else.span, Expected::Operator)),
            None => Ok(whole),
        }
    }

    /// Lowers an operand, and the operators after it for as long as they bind tighter than `floor`.
    pub(super) fn above(&mut self, floor: Level, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let (begun, scope) = (self.nesting.begin_operand(), self.scope.start());
        let mut left = self.operand(nodes);
        while let Some(sequel) = self.sequel(nodes).filter(|sequel| sequel.level() > floor) {
            left = self.extend(left?, sequel, scope, nodes);
        }
        self.nesting.end_operand(begun);
        left
    }

    /// `left` with the `sequel` that is next. The `scope` started before it.
    #[inline(never)]
    fn extend(
        &mut self,
        left: Lowered,
        sequel: Sequel,
        scope: usize,
        nodes: &mut Nodes<'a>,
    ) -> Result<Lowered> {
        match sequel {
            Sequel::Postfix(_) => self.postfix(left, nodes.required()),
            Sequel::Unit => self.with_unit(left, nodes),
            Sequel::Infix(Infix::Convert) => self.conversion(left, nodes),
            Sequel::Infix(Infix::Membership) => self.membership(left, nodes),
            Sequel::PercentOf => self.percent_of(left, nodes),
            Sequel::Infix(Infix::Arrow) => self.arrow(left, nodes),
            Sequel::Infix(Infix::Assign(op)) => self.assignment(left, op, scope, nodes),
            Sequel::Infix(Infix::Range { inclusive }) => {
                self.range(left, inclusive, Level::Range, nodes)
            }
            Sequel::Infix(Infix::Binary(BinaryOp::Power)) => self.power(left, nodes),
            _ => self.chain(left, sequel, nodes),
        }
    }

    /// How tightly what is next binds.
    pub(super) fn level_of_next(&mut self, nodes: &mut Nodes<'a>) -> Option<Level> {
        self.sequel(nodes).map(Sequel::level)
    }

    /// The operator that is next, if it is written as a word.
    pub(super) fn word_operator(&self, nodes: &Nodes<'a>) -> Option<Infix> {
        Infix::worded(nodes.peek()?.text, self.has_units)
            .filter(|_| self.free_name(nodes).is_some())
    }

    fn sequel(&mut self, nodes: &mut Nodes<'a>) -> Option<Sequel> {
        let Node { rule, text, span, .. } = *self.peek(nodes)?;
        Some(match rule {
            Rule::infix if text == "%" && self.is_percent_sign(span, nodes.after_one()) => {
                Sequel::Postfix(Level::Factorial)
            }
            Rule::infix => Sequel::Infix(Infix::next(nodes)?),
            Rule::name | Rule::inch | Rule::degrees if let Some(word) = self.word_sequel(nodes) => {
                word
            }
            Rule::member => Sequel::Infix(Infix::Membership),
            Rule::index | Rule::field => Sequel::Postfix(Level::Index),
            Rule::factorial | Rule::superscript | Rule::percent | Rule::degrees => {
                Sequel::Postfix(Level::Factorial)
            }
            Rule::percent_of => Sequel::PercentOf,
            Rule::else_word => return None,
            _ if nodes.peek().is_some_and(is_clause) => return None,
            _ => Sequel::Factor,
        })
    }

    /// The grammar takes the `%` of `50% to fraction` and of `[5% for x in a]` for a remainder.
    fn is_percent_sign(&self, sign: Span, mut rest: Nodes<'a>) -> bool {
        while rest.next_if(Rule::comment).is_some() {}
        let touches = || !self.text[..sign.start()].ends_with(char::is_whitespace);
        self.word_operator(&rest).is_some() || rest.peek().is_some_and(is_clause) && touches()
    }

    /// What the word that is next does, if it is no operand.
    fn word_sequel(&self, nodes: &Nodes<'a>) -> Option<Sequel> {
        let rule = nodes.peek()?.rule;
        if let Some(infix) = self.word_operator(nodes) {
            Some(Sequel::Infix(infix))
        } else if rule == Rule::name && matches!(self.last, Some((Rule::block, _))) {
            None
        } else if rule == Rule::inch && self.in_tests_membership(nodes) {
            Some(Sequel::Infix(Infix::Membership))
        } else if self.has_units && rule == Rule::inch && self.in_converts(nodes, false) {
            Some(Sequel::Infix(Infix::Convert))
        } else {
            (self.has_units && self.starts_unit(nodes, false)).then_some(Sequel::Unit)
        }
    }

    /// Takes the operator that is next.
    #[inline]
    pub(super) fn operator(&mut self, nodes: &mut Nodes<'a>) -> Span {
        self.last = nodes.peek().map(|node| (node.rule, node.span));
        nodes.advance();
        self.last.map(|(_, span)| span).unwrap_or_default()
    }

    /// Lowers a run of operators of one level that group to the left.
    fn chain(&mut self, first: Lowered, sequel: Sequel, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let level = sequel.level();
        let mut links = Vec::with_capacity(2);
        let mut ends = Vec::new();
        let mut span = first.extent;
        let mut next = Some(sequel);
        while let Some((sequel, op)) = next.and_then(|next| Some((next, next.binary_op()?))) {
            let implicit = matches!(sequel, Sequel::Factor);
            if implicit {
                self.check_factor(nodes)?;
            } else {
                self.operator(nodes);
            }
            let right = self.above(level, nodes)?;
            if op == BinaryOp::Fallback {
                check_beside_fallback(&first, true)?;
                check_beside_fallback(&right, false)?;
            }
            span = span.to(right.extent);
            links.push(Link { op, implicit, operand: right.expr });
            next = self.sequel(nodes).filter(|next| next.level() == level);
            if level == Level::Comparison && (next.is_some() || !ends.is_empty()) {
                ends.push(span);
            }
        }
        if !ends.is_empty() {
            return self.comparisons(first, links, &ends);
        }
        Ok(ExprKind::Chain { first: Box::new(first.expr), links }.at(span).into())
    }

    /// Groups comparisons from the left, taking orderings that stand in a row together.
    /// `ends` holds the span from the first operand to the end of each link.
    fn comparisons(&mut self, first: Lowered, links: Vec<Link>, ends: &[Span]) -> Result<Lowered> {
        let orders = |at: usize| links.get(at).is_some_and(|link| link.op.is_ordering());
        let in_row = |at: usize| orders(at) && (orders(at + 1) || at > 0 && orders(at - 1));
        let in_rows: Vec<bool> = (0..links.len()).map(in_row).collect();
        let (mut left, mut links, mut taken) = (first.expr, links.into_iter(), 0);
        for run in in_rows.chunk_by(|a, b| a == b) {
            let (first, links) = (Box::new(left), Vec::from_iter(links.by_ref().take(run.len())));
            if taken > 0 {
                self.nesting.wrap(links[0].operand.span)?;
            }
            taken += run.len();
            let kind = match run[0] {
                true => ExprKind::Orderings { first, links },
                false => ExprKind::Chain { first, links },
            };
            left = kind.at(ends[taken - 1]);
        }
        Ok(left.into())
    }

    fn check_factor(&self, nodes: &Nodes<'a>) -> Result<()> {
        let is_blank = |c: char| c.is_whitespace() && !LINE_ENDS.contains(&c);
        match (self.last, nodes.peek()) {
            (last, Some(next))
                if next.rule == Rule::inch || matches!(last, Some((Rule::block, _))) =>
            {
                Err(self.mistake(next.span, Expected::Operator))
            }
            // The grammar lets these open a line in brackets, where they may be clauses.
            (_, Some(next))
                if matches!(next.rule, Rule::if_head | Rule::each_head)
                    && self.text[..next.span.start()]
                        .trim_end_matches(is_blank)
                        .ends_with(LINE_ENDS) =>
            {
                Err(self.missing_comma())
            }
            (Some((Rule::number, before)), Some(next)) if next.rule == Rule::number => {
                Err(literal::adjacent_numbers(self.text, before, next.span))
            }
            (Some((Rule::degrees, _)), Some(next)) if next.rule == Rule::number => {
                Err(syntax_error("a number after `°`", next.span, "this follows an angle")
                    .with_help("write minutes and seconds as fractions: `(30 + 15 / 60)°`"))
            }
            _ => Ok(()),
        }
    }

    fn power(&mut self, base: Lowered, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let caret = self.operator(nodes);
        let exponent =
            self.nested(caret, |this| this.above(Level::Power.right_operand(), nodes))?;
        let span = base.extent.to(exponent.extent);
        Ok(ExprKind::binary(base.expr, BinaryOp::Power, exponent.expr).at(span).into())
    }

    fn percent_of(&mut self, rate: Lowered, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let sign = self.operator(nodes);
        self.nesting.wrap(sign)?;
        let whole = self.nested(sign, |this| this.above(Level::Factor, nodes))?;
        let span = rate.extent.to(whole.extent);
        Ok(ExprKind::PercentOf { rate: Box::new(rate.expr), whole: Box::new(whole.expr) }
            .at(span)
            .into())
    }

    /// The range from `start`, whose end takes the operators above `floor`.
    pub(super) fn range(
        &mut self,
        start: Lowered,
        inclusive: bool,
        floor: Level,
        nodes: &mut Nodes<'a>,
    ) -> Result<Lowered> {
        self.operator(nodes);
        let end = self.above(floor, nodes)?;
        if let Some(Sequel::Infix(Infix::Range { .. })) = self.sequel(nodes) {
            return Err(syntax_error(
                "a range has only two ends",
                nodes.required().span,
                "a third",
            )
            .with_help("a range goes in steps of one; `range(from, to, step)` takes others"));
        }
        let span = start.extent.to(end.extent);
        let (start, end) = (Box::new(start.expr), Box::new(end.expr));
        Ok(ExprKind::Range { start, end, inclusive }.at(span).into())
    }

    fn postfix(&mut self, left: Lowered, node: Node<'a>) -> Result<Lowered> {
        let (rule, span, whole) = (node.rule, node.span, left.extent.to(node.span));
        self.nesting.wrap(span)?;
        let kind = match rule {
            Rule::factorial => ExprKind::unary(UnaryOp::Factorial, left.expr),
            Rule::percent | Rule::infix => {
                ExprKind::Symbol { symbol: Symbol::Percent, operand: Box::new(left.expr) }
            }
            Rule::degrees => {
                ExprKind::Symbol { symbol: Symbol::Degrees, operand: Box::new(left.expr) }
            }
            Rule::superscript => {
                ExprKind::binary(left.expr, BinaryOp::Power, literal::superscript(node.text, span))
            }
            Rule::field => self.field(left, &node)?,
            _ => self.index(left, node)?,
        };
        self.last = Some((rule, span));
        Ok(kind.at(whole).into())
    }
}

/// Refuses `price ?? 0 + fee`, which half of its readers would take for `(price ?? 0) + fee`.
fn check_beside_fallback(operand: &Lowered, is_left: bool) -> Result<()> {
    if !(operand.is_bare() && operand.expr.is_arithmetic(is_left)) {
        return Ok(());
    }
    let message = "arithmetic beside `??` needs parentheses";
    Err(syntax_error(message, operand.extent, "this could be grouped in two ways")
        .with_help("write `(price ?? 0) + fee`, or `price ?? (0 + fee)`"))
}
