//! Roots, integrals and derivatives of functions on quantities.
//!
//! The numerical methods see plain numbers: counts of the first point's unit going in, and of the
//! unit of the function's first result coming out.

use std::cell::{Cell, OnceCell};

use super::{first_unit, strip, without_angle};
use crate::builtins::Call;
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::units::{Operation, Quantity, Unit};
use crate::value::Value;

/// What a method finds, which decides the unit of its result.
#[derive(Clone, Copy)]
pub(in crate::builtins) enum Finds {
    /// A value of the function's argument.
    Point,
    Integral,
    /// The derivative whose order is the second argument.
    Derivative,
}

/// The units of a function's argument and of its result.
#[derive(Default)]
pub(in crate::builtins) struct Axes {
    input: Option<Unit>,
    output: OnceCell<Unit>,
    /// Whether the method looks for 0, which a reading in `°C` has only by convention.
    seeks_zero: bool,
    has_reading: Cell<bool>,
}

impl Axes {
    /// The function, which is the builtin's first argument, at `x`, with the units taken off both.
    pub fn evaluate(&self, call: &Call, x: Num) -> Result<Value> {
        let x = match &self.input {
            Some(unit) => call.run.quantity(Quantity::new(x, unit))?,
            None => call.run.number(x)?,
        };
        let y = call.run.call(&call.arguments[0], &[x])?;
        let unit = match y.as_quantity() {
            Some(quantity) if self.seeks_zero && quantity.unit.is_reading() => {
                self.has_reading.set(true);
                let kelvin = Unit::parse("K")?;
                self.output.get_or_init(|| kelvin)
            }
            Some(quantity) => self.output.get_or_init(|| quantity.unit.clone()),
            // A plain 0 says nothing about the unit.
            None if matches!(y, Value::Int(0)) => return Ok(y),
            None => self.output.get_or_init(Unit::default),
        };
        match y.to_quantity().filter(|_| !unit.is_none() || y.as_quantity().is_some()) {
            Some(y) => y
                .operand_in(unit, Operation::Call(call.builtin.name()), call.cx())
                .map_err(Error::without_operands)
                .and_then(|y| call.run.number(y)),
            None => Ok(y),
        }
    }
}

/// Runs `method` on the arguments of `call` without their units, and gives its result its own.
pub(in crate::builtins) fn with_units(
    call: &Call,
    finds: Finds,
    method: fn(&Call, &Axes) -> Result<Value>,
) -> Result<Value> {
    let first_point = if matches!(finds, Finds::Derivative) { 2 } else { 1 };
    let mut arguments = call.arguments.to_vec();
    for point in &mut arguments[first_point..] {
        *point = without_angle(point, call.run)?;
    }
    let input = arguments[first_point..].iter().find_map(first_unit);
    let axes = Axes { input, seeks_zero: matches!(finds, Finds::Point), ..Axes::default() };
    if let Some(unit) = &axes.input {
        // `inf` is beyond the end in any unit.
        let is_finite = |point: &&mut Value| point.as_number().is_none_or(|x| x.is_finite());
        for point in arguments[first_point..].iter_mut().filter(is_finite) {
            *point = strip(point, unit, call)?;
        }
    }
    let result = method(&Call { arguments: &arguments, ..*call }, &axes).map_err(|error| {
        match axes.has_reading.get() && error.kind() == ErrorKind::Convergence {
            true => error.with_help(
                "the function gives a temperature, whose zero is 0 K. Subtract the one that it should reach, as in `- 0 °C`",
            ),
            false => error,
        }
    })?;
    let (input, output) =
        (axes.input.unwrap_or_default(), axes.output.into_inner().unwrap_or_default());
    let Some(number) = result.as_number().filter(|_| !input.is_none() || !output.is_none()) else {
        return Ok(result);
    };
    let (number, cx) = (number.into_owned(), call.cx());
    let step = Quantity::new(Num::Int(1), &input.of_differences());
    call.run.quantity(match (finds, &call.arguments[1]) {
        (Finds::Integral, _) => Quantity::new(number, &output).mul(&step, cx)?,
        (Finds::Derivative, Value::Int(order)) => {
            Quantity::new(number, &output.of_differences()).div(&step.powi(*order, cx)?, cx)?
        }
        _ => Quantity::new(number, &input),
    })
}
