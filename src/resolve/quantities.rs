//! Resolving units and conversions, as calls of unlisted builtins. A unit is passed to those as a
//! quantity of it, which is a constant wherever the unit is known before the run.

use super::Resolver;
use crate::error::{Error, ErrorKind, Result, Span};
use crate::ir::{Expr, Literal};
use crate::number::SharedNum;
use crate::spelling::did_you_mean;
use crate::syntax::ast::{self, ExprKind, UnitFactor, UnitForm};
use crate::units::{self, Unit};
use crate::value::Constant;

impl<'a> Resolver<'a> {
    pub(super) fn quantity(
        &mut self,
        value: &'a ast::Expr,
        unit: &'a ast::Unit,
        span: Span,
    ) -> Result<Expr> {
        let arguments = [self.expr(value)?, self.unit(unit)?];
        self.builtin_call("with_unit", arguments, span, [value.span, unit.span])
    }

    pub(super) fn conversion(
        &mut self,
        value: &'a ast::Expr,
        target: &'a ast::Unit,
        span: Span,
    ) -> Result<Expr> {
        let resolved = self.expr(value)?;
        if let UnitForm::Text(builtin) = target.form {
            return self.builtin_call(builtin, [resolved], span, [value.span]);
        }
        let mut arguments = vec![resolved, self.unit(target)?];
        if target.alone().is_some_and(|unit| Unit::from(unit).counts_turns()) && has_angle(value) {
            arguments.push(Expr::Literal(Literal::Bool(true)));
        }
        self.builtin_call("convert", arguments, span, [value.span, target.span])
    }

    fn unit(&mut self, unit: &'a ast::Unit) -> Result<Expr> {
        self.levels_since_guard += 2;
        let resolved = match &unit.form {
            UnitForm::Product(factors) => self.unit_product(factors, unit.span),
            UnitForm::Own { size, name } => {
                let name = Expr::Literal(self.constant(Constant::Text(name.as_str().into()))?);
                let arguments =
                    [self.expr(size).map_err(|error| self.unknown_target(error))?, name];
                self.builtin_call("own_unit", arguments, unit.span, [unit.span])
            }
            UnitForm::Text(_) => Ok(Expr::default()),
        };
        resolved.map_err(|error| error.at(unit.span))
    }

    /// Rewords the error for a name in a target, where a unit is likelier than a variable.
    #[cold]
    pub(super) fn unknown_target(&self, error: Error) -> Error {
        let span = error.span().filter(|_| error.kind() == ErrorKind::UnknownName);
        let Some(name) = span.map(|span| &self.source.text[span.range()]) else { return error };
        let near = UnitForm::text_target_like(name)
            .map_or_else(|| units::nearest(name, true), |it| vec![it.into()]);
        let error = error.with_message(format!("unknown unit or variable `{name}`"));
        did_you_mean("", &near).into_iter().fold(error, Error::with_help)
    }

    fn unit_product(&mut self, factors: &'a [UnitFactor], span: Span) -> Result<Expr> {
        let times = |unit: Unit, factor: &UnitFactor| unit.times(&factor.unit.into(), factor.power);
        if factors.iter().all(|factor| factor.exponent.is_none()) {
            return self.unit_constant(&factors.iter().try_fold(Unit::default(), times)?);
        }
        let mut arguments = Vec::new();
        for factor in factors {
            arguments.push(self.unit_constant(&times(Unit::default(), factor)?)?);
            let exponent = self.optional(factor.exponent.as_ref())?;
            arguments.push(exponent.unwrap_or(Expr::Literal(Literal::Int(1))));
        }
        self.builtin_call("unit_product", arguments, span, [])
    }

    fn unit_constant(&mut self, unit: &Unit) -> Result<Expr> {
        self.constant(Constant::Quantity(SharedNum::Int(1), unit.clone())).map(Expr::Literal)
    }
}

/// Whether a unit in `expr` has an angle in it.
fn has_angle(expr: &ast::Expr) -> bool {
    let is_angle = |unit: &ast::Unit| unit.factors().iter().any(|factor| factor.unit.has_angle());
    matches!(&expr.kind, ExprKind::Quantity { unit, .. } if is_angle(unit))
        || expr.any_child(has_angle)
}
