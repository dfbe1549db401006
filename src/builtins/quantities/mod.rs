//! Builtins on quantities.
//!
//! A builtin is written for plain numbers, and its declaration says what becomes of units, as an
//! [`OnUnits`]. By that, [`call`] takes the units off the arguments and puts them back on the
//! result. `calculus` does the like for the
//! builtins that call a function.

pub(super) mod calculus;

use super::Call;
use crate::error::{Error, Result, Warning, WarningKind};
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::units::{Operation, Quantity, Unit};
use crate::value::operators::{self, map_list};
use crate::value::{Run, Value, deep_copy};

/// What a builtin does with quantities.
#[derive(Clone, Copy)]
pub(super) enum OnUnits {
    /// It takes none, apart from a converted angle, which is a number.
    Refuses,
    /// Its code deals with them.
    Takes,
    /// This many of its first arguments, or the items of those, are brought into one unit.
    Shares(usize, Gives),
    /// Each argument has a unit of its own, and the result has none.
    Ignores,
    /// Like `Ignores`, but the result turns on where zero is, so a reading is warned of.
    Signs,
    /// Each argument has a unit of its own, and the result has their product.
    Multiplies,
    /// It rounds its first argument, to a step that is in that one's unit unless it has its own.
    Rounds,
    /// It raises its first argument to the power that this finds.
    Raises(fn(&Call) -> Result<Num>),
}

/// For [`OnUnits::Shares`]: every argument.
pub(super) const ALL: usize = usize::MAX;

/// What becomes of the unit that a builtin's arguments share.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gives {
    /// A result in that unit, which makes sense for readings too, as a mean does.
    Point,
    /// One of the arguments, which keeps its own unit.
    Choice,
    /// A result in that unit, which is measured from zero and so refuses readings.
    Amount,
    /// A difference in that unit, to this power.
    Spread(i64),
    /// A result with no unit.
    Plain,
    /// A result with no unit, which refuses readings.
    Ratio,
}

/// The result of a call whose arguments have units that the builtin's code is not to see.
#[inline(always)]
pub(super) fn call(call: &Call) -> Option<Result<Value>> {
    let in_lists = match call.builtin.on_units {
        OnUnits::Takes => return None,
        OnUnits::Shares(..) | OnUnits::Ignores | OnUnits::Multiplies => true,
        OnUnits::Refuses | OnUnits::Signs | OnUnits::Rounds | OnUnits::Raises(_) => false,
    };
    let has_unit = |argument: &Value| match argument {
        Value::List(list) if in_lists => list.items().iter().any(|it| it.as_quantity().is_some()),
        _ => argument.as_quantity().is_some(),
    };
    if call.arguments.iter().any(has_unit) { with_units(call) } else { None }
}

#[cold]
#[inline(never)]
fn with_units(call: &Call) -> Option<Result<Value>> {
    let mut quantities = call.arguments.iter().filter_map(Value::as_quantity);
    Some(match (call.builtin.on_units, call.arguments[0].as_quantity()) {
        (OnUnits::Shares(count, gives), _)
            if let Some(unit) = call.arguments.iter().take(count).find_map(first_unit) =>
        {
            shared(call, count, &unit, gives)
        }
        (OnUnits::Ignores, _) => each_stripped(call),
        (OnUnits::Signs, Some(x)) => {
            warn_of_reading(&x.unit, call);
            each_stripped(call)
        }
        (OnUnits::Multiplies, _) => multiplied(call),
        (OnUnits::Rounds, Some(x)) => rounded(call, x),
        (OnUnits::Raises(exponent), Some(x)) if !x.unit.is_plain() => raised(call, x, exponent),
        _ if quantities.any(|quantity| quantity.unit.is_plain()) => {
            again(call, |_, argument| without_angle(argument, call.run))
        }
        _ => return None,
    })
}

fn warn_of_reading(unit: &Unit, call: &Call) {
    if unit.is_reading() {
        let message = format!("this goes by the zero of {unit}, and is not so in other units");
        let help = format!("compare the temperature with `0 {unit}`, or convert it to `K`");
        call.cx().budget.warn(|| Warning::new(WarningKind::Argument, message).with_help(help));
    }
}

fn multiplied(call: &Call) -> Result<Value> {
    let mut units = call.arguments.iter().filter_map(first_unit);
    let times = |one: Quantity, unit| one.mul(&Quantity::new(Num::Int(1), &unit), call.cx());
    let one = Value::quantity(units.try_fold(Num::Int(1).into(), times)?);
    operators::binary(BinaryOp::Multiply, &each_stripped(call)?, &one, call.run)
}

fn raised(call: &Call, x: &Quantity, exponent: fn(&Call) -> Result<Num>) -> Result<Value> {
    let raise = |base: &Num| {
        let base = call.run.number(base.clone())?;
        let power = again(call, |at, it| Ok(if at == 0 { &base } else { it }.clone()))?;
        power.as_number().map(|it| it.into_owned()).ok_or_else(|| call.wrong_number(0, "a number"))
    };
    call.run.quantity(x.pow(&exponent(call)?, raise, call.cx())?)
}

/// Calls the builtin with what `change` makes of each position and argument.
fn again(call: &Call, change: impl Fn(usize, &Value) -> Result<Value>) -> Result<Value> {
    let changed = call.arguments.iter().enumerate().map(|(at, argument)| change(at, argument));
    call.builtin.call(call.run, &changed.collect::<Result<Vec<_>>>()?)
}

/// Calls the builtin with each argument as numbers of its own unit.
fn each_stripped(call: &Call) -> Result<Value> {
    again(call, |_, argument| match first_unit(argument) {
        Some(unit) => strip(argument, &unit, call),
        None => Ok(argument.clone()),
    })
}

/// The unit of a quantity, or of the first one in a list.
fn first_unit(value: &Value) -> Option<Unit> {
    let unit = |value: &Value| value.as_quantity().map(|quantity| quantity.unit.clone());
    match value {
        Value::List(list) => list.items().iter().find_map(unit),
        _ => unit(value),
    }
}

/// A value, or each item of a list, as a number of `unit`. What is no number stays as it is.
fn strip(value: &Value, unit: &Unit, call: &Call) -> Result<Value> {
    let operation = Operation::Call(call.builtin.name());
    let strip_one = |value: &Value| match value.to_quantity() {
        Some(quantity) => call.run.number(quantity.operand_in(unit, operation, call.cx())?),
        None => Ok(value.clone()),
    };
    match value {
        Value::List(list) => map_list(list, call.run, |_, item| strip_one(item)),
        _ => strip_one(value).map_err(Error::without_operands),
    }
}

/// Gives each number in `value` the unit.
fn restore(value: &Value, unit: &Unit, run: &Run) -> Result<Value> {
    deep_copy(value, run, |leaf| match leaf.as_number() {
        Some(number) => run.quantity(Quantity::new(number.into_owned(), unit)),
        None => Ok(leaf.clone()),
    })
}

fn shared(call: &Call, count: usize, unit: &Unit, gives: Gives) -> Result<Value> {
    if matches!(gives, Gives::Amount | Gives::Ratio) {
        unit.refuse_reading(&format!("apply `{}` to", call.builtin.name()))?;
    }
    let result =
        again(call, |at, it| if at < count { strip(it, unit, call) } else { Ok(it.clone()) })?;
    match gives {
        Gives::Point | Gives::Amount => restore(&result, unit, call.run),
        Gives::Choice => match chosen(call, &result, unit)? {
            Some(argument) => Ok(argument),
            None => restore(&result, unit, call.run),
        },
        Gives::Spread(power) => {
            let step = Quantity::new(Num::Int(1), &unit.of_spreads());
            let Some(spread) = result.to_quantity() else { return Ok(result) };
            let step = if power == 1 { step } else { step.powi(power, call.cx())? };
            call.run.quantity(spread.mul(&step, call.cx())?)
        }
        Gives::Plain | Gives::Ratio => Ok(result),
    }
}

/// The first quantity among the arguments and their items that is `result` of `unit`.
fn chosen(call: &Call, result: &Value, unit: &Unit) -> Result<Option<Value>> {
    let Some(result) = result.as_number() else { return Ok(None) };
    let find = |candidates: &[Value]| {
        for candidate in candidates {
            if let Some(quantity) = candidate.as_quantity()
                && quantity
                    .operand_in(unit, Operation::Compare, call.cx())?
                    .compare(&result, call.cx())?
                    .is_some_and(std::cmp::Ordering::is_eq)
            {
                return Ok(Some(candidate.clone()));
            }
        }
        Ok(None)
    };
    match call.arguments {
        [Value::List(list)] => find(&list.items()),
        several => find(several),
    }
}

fn rounded(call: &Call, x: &Quantity) -> Result<Value> {
    let mut arguments = call.arguments.to_vec();
    arguments[0] = call.run.number(x.number.clone())?;
    if let Some(step) = call.arguments.get(1).and_then(Value::as_quantity) {
        let step = Value::quantity(Quantity::new(step.number.clone(), &step.unit.of_differences()));
        arguments[1] = strip(&step, &x.unit.of_differences(), call)?;
        // A step with a unit is no count of places.
        arguments.resize(3, Value::Nothing);
    }
    let result = call.builtin.call(call.run, &arguments)?;
    restore(&result, &x.unit, call.run)
}

/// A converted angle as a number, and any other value as it is.
fn without_angle(value: &Value, run: &Run) -> Result<Value> {
    match value.as_quantity().map(|quantity| quantity.to_plain(&run.cx)).transpose()? {
        Some(Some(plain)) => run.number(plain),
        _ => Ok(value.clone()),
    }
}
