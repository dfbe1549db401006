//! Lowering a number and its unit.

use super::{inside, operator};
use crate::error::{Result, Span};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Link, Unit, UnitFactor, UnitForm};
use crate::syntax::calcscript::mistakes::Expected;
use crate::syntax::calcscript::precedence::Level;
use crate::syntax::calcscript::{Lowered, Lowering, Node, Nodes, Rule, literal};
use crate::syntax::nesting::Nests;
use crate::syntax::wording::syntax_error;
use crate::units::{Doubt, Named};

impl<'a> Lowering<'a> {
    /// The literal `number`, which has been taken, with any units and smaller literals after it.
    pub fn literal_with_units(
        &mut self,
        number: &Node<'a>,
        nodes: &mut Nodes<'a>,
    ) -> Result<Lowered> {
        let first = self.measured(number, nodes)?;
        let (mut links, mut span, mut last) = (Vec::new(), first.span, unit_alone(&first));
        while last.is_some_and(|last| {
            self.lone_unit_of_literal(nodes).is_some_and(|it| it.is_smaller_than(last))
        }) {
            let number = nodes.required();
            let operand = self.measured(&number, nodes)?;
            (span, last) = (span.to(operand.span), unit_alone(&operand));
            links.push(Link { op: BinaryOp::Add, implicit: true, operand });
        }
        if let Some(last) = last {
            self.doubt_next_number(last, links.is_empty(), nodes);
        }
        if links.is_empty() {
            return Ok(first.into());
        }
        Ok(ExprKind::Chain { first: Box::new(first), links }.at(span).into())
    }

    /// One literal, or a fraction such as `1/2` or `1 1/2`, with the unit after it if there is one.
    pub(super) fn measured(&mut self, number: &Node<'a>, nodes: &mut Nodes<'a>) -> Result<Expr> {
        let lower = |node: &Node| {
            literal::number(node.text, node.span).map(|it| ExprKind::Number(it).at(node.span))
        };
        let value = lower(number)?;
        self.last = Some((Rule::number, number.span));
        if self.is_exponent(number.span) {
            return Ok(value);
        }
        let Some((fraction, rest)) = self.rest_of_numeral(number, nodes) else {
            self.doubt_hidden(nodes, |name| format!("`{} * {name}` for the variable", number.text));
            return Ok(value);
        };
        *nodes = rest;
        let join = |left: Expr, op, right: Expr| {
            let span = left.span.to(right.span);
            ExprKind::binary(left, op, right).at(span)
        };
        let value = match &fraction[..] {
            [below] => join(value, BinaryOp::Divide, lower(below)?),
            [above, below] => {
                join(value, BinaryOp::Add, join(lower(above)?, BinaryOp::Divide, lower(below)?))
            }
            _ => value,
        };
        self.with_unit(value.into(), nodes).map(|quantity| quantity.expr)
    }

    fn is_exponent(&self, number: Span) -> bool {
        let is_sign = |c: char| c.is_whitespace() || "-+−".contains(c);
        let before = self.text[..number.start()].trim_end_matches(is_sign);
        before.ends_with('^') || before.ends_with("**")
    }

    /// If a unit follows the literal `first`: the other integers of a fraction with no spaces, as
    /// in `1/2` or `1 1/2`, and the nodes from the unit on.
    fn rest_of_numeral(
        &self,
        first: &Node<'a>,
        nodes: &Nodes<'a>,
    ) -> Option<(Vec<Node<'a>>, Nodes<'a>)> {
        if self.starts_unit(nodes, true) {
            return Some((Vec::new(), nodes.clone()));
        }
        let mut rest = nodes.clone();
        let above = rest.next_if(Rule::number);
        rest.next().filter(|slash| slash.text == "/" && self.is_tight(slash.span))?;
        let others: Vec<_> = above.into_iter().chain([rest.next_if(Rule::number)?]).collect();
        let is_one =
            is_integer(first) && others.iter().all(is_integer) && self.starts_unit(&rest, true);
        is_one.then_some((others, rest))
    }

    /// The unit of the literal that is next, if it is one name with no power.
    pub(super) fn lone_unit_of_literal(&self, nodes: &Nodes<'a>) -> Option<Named> {
        let mut rest = self.unit_of_literal(nodes)?;
        let word = self.word(&mut rest).filter(|word| word.power == 1)?;
        let is_alone = operator(&rest) != Some(BinaryOp::Power)
            && rest.peek().is_none_or(|next| next.rule != Rule::superscript)
            && self.joint(&rest, false).is_none();
        is_alone.then_some(word.unit)
    }

    /// The nodes from its unit on, if a literal with a unit is next.
    pub(super) fn unit_of_literal(&self, nodes: &Nodes<'a>) -> Option<Nodes<'a>> {
        let number = nodes.peek().filter(|next| next.rule == Rule::number)?;
        Some(self.rest_of_numeral(number, &nodes.after_one())?.1)
    }

    /// `value` with the unit that is next.
    pub fn with_unit(&mut self, value: Lowered, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let unit = self.unit(nodes, false)?;
        self.nesting.wrap(unit.span)?;
        self.doubt_unit(&value, &unit, nodes);
        let span = value.extent.to(unit.span);
        Ok(ExprKind::Quantity { value: Box::new(value.expr), unit: Box::new(unit) }.at(span).into())
    }

    /// Lowers a unit, as far as it goes. It may open with a `/`.
    pub(super) fn unit(&mut self, nodes: &mut Nodes<'a>, enclosed: bool) -> Result<Unit> {
        let mut factors = Vec::new();
        let mut span = nodes.peek().map_or(Span::default(), |first| first.span);
        let divides = operator(nodes) == Some(BinaryOp::Divide);
        let mut joint = Some(if divides { (-1, true) } else { (1, false) });
        let mut has_divisor = false;
        while let Some((sign, has_node)) = joint {
            if has_node {
                nodes.next();
            }
            let start = factors.len();
            span = span.to(self.unit_factor(nodes, sign, &mut factors)?);
            has_divisor |= sign < 0;
            for factor in
                factors[start..].iter_mut().filter(|it| has_divisor && sign > 0 && it.power > 0)
            {
                factor.unit = factor.unit.doubted(Some(Doubt::AfterDivisor));
            }
            joint = self.joint(nodes, enclosed);
        }
        self.findings.uses_units = true;
        self.last = Some((Rule::name, span));
        Ok(Unit { span, form: UnitForm::Product(factors) })
    }

    /// Adds the name or the group that is next to `factors`, with its power, and gives its place.
    fn unit_factor(
        &mut self,
        nodes: &mut Nodes<'a>,
        sign: i64,
        factors: &mut Vec<UnitFactor>,
    ) -> Result<Span> {
        let start = factors.len();
        let mut span = nodes.peek().map_or(Span::default(), |first| first.span);
        if let Some(mut group) = nodes.peek().and_then(inside) {
            nodes.next();
            if let UnitForm::Product(inner) = self.unit(&mut group, true)?.form {
                factors.extend(inner);
            }
            if let Some(stray) = group.next() {
                return Err(self.mistake(stray.span, Expected::Operator));
            }
        } else {
            let word = self.word(nodes).ok_or_else(|| self.mistake(span, Expected::Operand))?;
            factors.push(UnitFactor { unit: word.unit, power: word.power, exponent: None });
            span = word.span;
        }
        let mut power = sign;
        if let Some(exponent) = self.unit_exponent(nodes)? {
            span = span.to(exponent.extent);
            match (exponent.expr.small_integer(), &mut factors[start..]) {
                (Some(literal), _) => power *= literal,
                (None, [only @ UnitFactor { exponent: None, .. }]) => {
                    only.exponent = Some(exponent.expr)
                }
                (None, _) => {
                    return Err(syntax_error(
                        "this power must be an integer literal",
                        exponent.extent,
                        "here",
                    )
                    .with_help("raise a quantity instead, as in `(1 m/s)^n`"));
                }
            }
        }
        factors[start..].iter_mut().for_each(|it| it.power = it.power.saturating_mul(power));
        Ok(span)
    }

    fn unit_exponent(&mut self, nodes: &mut Nodes<'a>) -> Result<Option<Lowered>> {
        if let Some(raised) = nodes.next_if(Rule::superscript) {
            return Ok(Some(literal::superscript(raised.text, raised.span).into()));
        }
        if operator(nodes) != Some(BinaryOp::Power) {
            return Ok(None);
        }
        let caret = self.operator(nodes);
        self.nested(caret, |this| this.above(Level::Power.right_operand(), nodes)).map(Some)
    }
}

fn is_integer(number: &Node) -> bool {
    number.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
}

fn unit_alone(expr: &Expr) -> Option<Named> {
    let ExprKind::Quantity { unit, .. } = &expr.kind else { return None };
    unit.alone()
}
