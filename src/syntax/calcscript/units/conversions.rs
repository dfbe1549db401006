//! Lowering `->`, `to` and `in`, with their targets.

use super::Units;
use super::words::{after_one, operator};
use crate::error::{Error, Result, Span};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, NumberLiteral, Unit, UnitForm};
use crate::syntax::calcscript::mistakes::Expected;
use crate::syntax::calcscript::precedence::Level;
use crate::syntax::calcscript::{Lowering, Nodes, Operand, Rule};
use crate::syntax::wording::syntax_error;
use crate::units::{self, Named, UnitDefinition};

impl<'a> Lowering<'a> {
    /// Whether a `to` or an `in` is next that converts.
    pub(in crate::syntax::calcscript) fn is_conversion_word(&self, nodes: &Nodes<'a>) -> bool {
        self.is_word(nodes.peek(), "to")
            || nodes.peek().is_some_and(|it| it.rule == Rule::inch)
                && self.in_converts(nodes, false)
    }

    /// Whether the `%` of `50% to fraction` is next, which the grammar takes for a remainder.
    pub(in crate::syntax::calcscript) fn is_percent_before_to(&self, nodes: &Nodes<'a>) -> bool {
        nodes.peek().is_some_and(|sign| sign.text == "%")
            && self.is_word(after_one(nodes).peek(), "to")
    }

    /// `value`, and the conversion that is next.
    pub(in crate::syntax::calcscript) fn conversion(
        &mut self,
        value: Operand,
        nodes: &mut Nodes<'a>,
    ) -> Result<Operand> {
        let sign = self.operator(nodes);
        self.nesting.wrap(sign)?;
        self.findings.uses_units = true;
        let target = match self.units {
            Units::Off => return Err(self.mistake(sign, Expected::Operator)),
            Units::Survey => own_unit(self.above(Level::Conversion, nodes)?.expr, String::new()),
            Units::On(_) => {
                self.check_inches(&value, sign, nodes)?;
                let target = self.target(sign, nodes);
                target.map_err(|error| self.lambda_instead(&value, sign).unwrap_or(error))?
            }
        };
        let span = value.extent.to(target.span);
        Ok(ExprKind::Convert { value: Box::new(value.expr), target: Box::new(target) }
            .at(span)
            .into())
    }

    /// `5 in cm` has one `in` for two jobs.
    fn check_inches(&self, value: &Operand, sign: Span, nodes: &Nodes<'a>) -> Result<()> {
        let is_length = || self.word(&mut nodes.clone()).is_some_and(|word| word.unit.is_length());
        if self.source(sign) != "in"
            || !matches!(value.expr.kind, ExprKind::Number(_))
            || !is_length()
        {
            return Ok(());
        }
        Err(syntax_error("a number has no unit to convert", value.extent, "this has no unit")
            .with_help("`in` converts here; for inches, write `5 in to cm`"))
    }

    /// The error for `x -> x^2`, which is a function in other languages.
    fn lambda_instead(&self, value: &Operand, sign: Span) -> Option<Error> {
        let Units::On(free) = self.units else { return None };
        let is_unknown = matches!(value.expr.kind, ExprKind::Name(_))
            && free.starts.contains(&value.expr.span.start())
            && UnitDefinition::find(self.source(value.expr.span))
                .is_none_or(|it| !it.is_constant());
        (is_unknown && self.source(sign) == "->").then(|| {
            syntax_error("`->` converts a quantity to a unit", sign, "no unit follows this")
                .with_help("a function is written with `=>`, as in `x => x^2`")
        })
    }

    fn target(&mut self, sign: Span, nodes: &mut Nodes<'a>) -> Result<Unit> {
        self.peek(nodes);
        let text = UnitForm::TEXT_TARGETS.iter().find(|(word, _)| self.is_word(nodes.peek(), word));
        let target = if let Some((_, builtin)) = text {
            Unit { span: nodes.required().span, form: UnitForm::Text(builtin) }
        } else if let Some(rest) = self.after_reciprocal(nodes) {
            let one = nodes.required().span;
            *nodes = rest;
            let unit = self.unit(nodes, true)?;
            Unit { span: one.to(unit.span), ..unit }
        } else {
            self.quotient(sign, nodes)?
        };
        self.last = Some((Rule::name, target.span));
        if self.level_of_next(nodes).is_some_and(|level| level > Level::Conversion) {
            let rest = if operator(nodes).is_some() { after_one(nodes) } else { nodes.clone() };
            if let Some(name) = rest.peek().filter(|name| self.is_free(name)) {
                Named::find(name.text).ok_or_else(|| units::unknown(name.text).at(name.span))?;
            }
            let help = match self.hidden_unit(&rest).or_else(|| self.hidden_at(target.span)) {
                Some((name, unit)) => format!(
                    "`{}` is a variable here; the unit is also `{}`",
                    self.source(name),
                    unit.long_name()
                ),
                None => "to go on with the result, put the conversion in parentheses".to_owned(),
            };
            let next = nodes.required().span;
            return Err(syntax_error(
                "a conversion ends with its target",
                next,
                "this comes after it",
            )
            .with_help(help));
        }
        Ok(target)
    }

    /// The unit that the variable at `span` hides.
    fn hidden_at(&self, span: Span) -> Option<(Span, Named)> {
        let Units::On(free) = self.units else { return None };
        let unit =
            Named::find(self.source(span)).filter(|_| !free.starts.contains(&span.start()))?;
        Some((span, unit))
            .filter(|_| !matches!(self.source(span), "in") && !self.source(span).contains('°'))
    }

    /// A unit or a variable, and perhaps what divides it: `km/h`, `lap`, `lap/h`, `L/100 km`.
    fn quotient(&mut self, sign: Span, nodes: &mut Nodes<'a>) -> Result<Unit> {
        let head = self.target_part(sign, nodes)?;
        if operator(nodes) != Some(BinaryOp::Divide) && !self.is_word(nodes.peek(), "per") {
            return Ok(head);
        }
        let slash = self.operator(nodes);
        let (divisor, extent) = match nodes.peek().map(|node| node.rule) {
            Some(Rule::number | Rule::group) if !self.is_factor(nodes, 0) => {
                let divisor = self.operand(nodes)?;
                (divisor.expr, divisor.extent)
            }
            _ => {
                // One factor alone, since `lap/h s` is not `lap/(h s)`.
                let part = self.target_part(slash, nodes)?;
                let extent = part.span;
                if matches!(&part.form, UnitForm::Product(factors) if factors.len() > 1) {
                    return Err(syntax_error(
                        "a variable is divided by one unit only",
                        extent,
                        "here",
                    )
                    .with_help("give the whole a name of its own, and convert to that"));
                }
                (one_of(part), extent)
            }
        };
        let (above, below) = (self.source(head.span), self.source(divisor.span));
        // It must read back, and after a variable a unit needs a number.
        let name = match &divisor.kind {
            ExprKind::Name(_) => format!("{above}/{below}"),
            ExprKind::Quantity { unit, .. } if unit.span == divisor.span => {
                format!("{above}/(1 {below})")
            }
            _ => format!("{above}/({below})"),
        };
        let span = head.span.to(extent);
        Ok(own_unit(ExprKind::binary(one_of(head), BinaryOp::Divide, divisor).at(span), name))
    }

    /// The unit or the variable that is next, after `sign`.
    fn target_part(&mut self, sign: Span, nodes: &mut Nodes<'a>) -> Result<Unit> {
        if self.is_factor(nodes, 0) {
            return self.unit(nodes, true);
        }
        self.doubt_hidden(nodes, "give the variable another name to convert to it");
        let Some(next) = nodes.next() else { return Err(missing_target(self.source(sign), sign)) };
        let is_called = nodes.peek().is_some_and(|it| it.rule == Rule::arguments);
        match next.rule {
            // A free name that is no unit is for the resolver to report.
            Rule::name if !is_called => Ok(own_unit(
                ExprKind::Name(next.text.to_owned()).at(next.span),
                next.text.to_owned(),
            )),
            Rule::number if self.source(sign) == "to" => Err(missing_target("to", sign)
                .with_help("a range is written `1..=10`; `to` converts, as in `5 km to mi`")),
            _ => Err(missing_target(self.source(sign), sign)),
        }
    }
}

fn own_unit(size: Expr, name: String) -> Unit {
    Unit { span: size.span, form: UnitForm::Own { size: Box::new(size), name } }
}

/// The quantity that is one of `unit`.
fn one_of(unit: Unit) -> Expr {
    let span = unit.span;
    if let UnitForm::Own { size, .. } = unit.form {
        return *size;
    }
    let one = ExprKind::Number(NumberLiteral { radix: 10, digits: vec![1], exponent: 0 });
    ExprKind::Quantity { value: Box::new(one.at(span)), unit: Box::new(unit) }.at(span)
}

fn missing_target(word: &str, sign: Span) -> Error {
    syntax_error(format!("missing unit after `{word}`"), sign, "a unit belongs after this")
        .with_help(
            "the target is a unit, a variable that holds a quantity, or a word such as `hex`",
        )
}
