//! Lowering `->`, `to` and `in`, with their targets.

use super::operator;
use crate::error::{Error, Result, Span};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, NumberLiteral, Unit, UnitForm};
use crate::syntax::calcscript::mistakes::Expected;
use crate::syntax::calcscript::precedence::Level;
use crate::syntax::calcscript::{Lowered, Lowering, Nodes, Rule};
use crate::syntax::wording::syntax_error;
use crate::units::{self, Named, UnitDefinition};

impl<'a> Lowering<'a> {
    /// `value`, and the conversion that is next.
    pub fn conversion(&mut self, value: Lowered, nodes: &mut Nodes<'a>) -> Result<Lowered> {
        let sign = self.operator(nodes);
        self.nesting.wrap(sign)?;
        if !self.has_units {
            return Err(self.mistake(sign, Expected::Operator));
        }
        self.findings.uses_units = true;
        self.check_inches(&value, sign, nodes);
        let was_sound = self.bad_target.is_none();
        let target = self.target(sign, nodes)?;
        if was_sound && self.bad_target.is_some() && self.is_meant_as_function(&value, sign) {
            let error =
                syntax_error("`->` converts a quantity to a unit", sign, "no unit follows this");
            self.bad_target =
                Some(error.with_help("a function is written with `=>`, as in `x => x^2`"));
        }
        let span = value.extent.to(target.span);
        Ok(ExprKind::Convert { value: Box::new(value.expr), target: Box::new(target) }
            .at(span)
            .into())
    }

    fn refuse_target(&mut self, error: Error, help: &str) {
        self.bad_target.get_or_insert(error.with_help(help));
    }

    /// `5 in cm` has one `in` for two jobs.
    fn check_inches(&mut self, value: &Lowered, sign: Span, nodes: &Nodes<'a>) {
        if self.source(sign) == "in"
            && matches!(value.expr.kind, ExprKind::Number(_))
            && self.word(&mut nodes.clone()).is_some_and(|word| word.unit.is_length())
        {
            let help = "`in` converts here; for inches, write `5 in to cm`";
            let error =
                syntax_error("a number has no unit to convert", value.extent, "this has no unit");
            self.refuse_target(error, help);
        }
    }

    /// `x -> x^2` is a function in other languages.
    fn is_meant_as_function(&self, value: &Lowered, sign: Span) -> bool {
        self.source(sign) == "->"
            && matches!(&value.expr.kind, ExprKind::Name(name) if self.scope.is_free(name, false)
                && UnitDefinition::find(name).is_none_or(|it| !it.is_constant()))
    }

    fn target(&mut self, sign: Span, nodes: &mut Nodes<'a>) -> Result<Unit> {
        self.peek(nodes);
        let free = self.free_name(nodes);
        let text = UnitForm::TEXT_TARGETS.iter().find(|(word, _)| free == Some(word));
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
            self.refuse_sequel(&target, nodes);
        }
        Ok(target)
    }

    /// Refuses what is next, which goes on where `target` should have ended the conversion.
    #[cold]
    fn refuse_sequel(&mut self, target: &Unit, nodes: &Nodes<'a>) {
        let rest = if operator(nodes).is_some() { nodes.after_one() } else { nodes.clone() };
        let place = |nodes: &Nodes| nodes.peek().map_or(target.span, |next| next.span);
        if let Some(name) = self.free_name(&rest).filter(|name| Named::find(name).is_none()) {
            self.bad_target.get_or_insert_with(|| units::unknown(name).at(place(&rest)));
        }
        let own = matches!(target.form, UnitForm::Own { .. })
            .then(|| Named::find(self.source(target.span)));
        let help = match self.hidden_unit(&rest).or(own.flatten().map(|unit| (target.span, unit))) {
            Some((name, unit)) => format!(
                "`{}` is a variable here; the unit is also `{}`",
                self.source(name),
                unit.long_name()
            ),
            None => "to go on with the result, put the conversion in parentheses".to_owned(),
        };
        let error =
            syntax_error("a conversion ends with its target", place(nodes), "this comes after it");
        self.refuse_target(error, &help);
    }

    /// A unit or a variable, and perhaps what divides it: `km/h`, `lap`, `lap/h`, `L/100 km`.
    fn quotient(&mut self, sign: Span, nodes: &mut Nodes<'a>) -> Result<Unit> {
        let head = self.target_part(sign, nodes)?;
        if operator(nodes) != Some(BinaryOp::Divide) && self.free_name(nodes) != Some("per") {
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
                if part.factors().len() > 1 {
                    let help = "give the whole a name of its own, and convert to that";
                    let error =
                        syntax_error("a variable is divided by one unit only", extent, "here");
                    self.refuse_target(error, help);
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
        self.doubt_hidden(nodes, |_| "give the variable another name to convert to it".into());
        let is_called = nodes.after_one().next_if(Rule::arguments).is_some();
        let help = match nodes.peek().map(|next| (next.rule, next.span)) {
            // A free name that is no unit is for the resolver to report.
            Some((Rule::name, span)) if !is_called => {
                let name = nodes.required().text.to_owned();
                return Ok(own_unit(ExprKind::Name(name.clone()).at(span), name));
            }
            Some((Rule::mistake, rest)) => return Err(self.mistake(rest, Expected::Operand)),
            Some((Rule::number, _)) if self.source(sign) == "to" => {
                "a range is written `1..=10`; `to` converts, as in `5 km to mi`"
            }
            _ => "the target is a unit, a variable that holds a quantity, or a word such as `hex`",
        };
        let message = format!("missing unit after `{}`", self.source(sign));
        let error = syntax_error(message, sign, "a unit belongs after this");
        self.refuse_target(error, help);
        Ok(own_unit(ExprKind::Unit.at(sign), String::new()))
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
