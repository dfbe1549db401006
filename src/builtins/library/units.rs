//! What the resolver makes of units and conversions. No script can name these.

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Format, Num, Numeral, Style};
use crate::units::{Named, Quantity, Unit};
use crate::value::Value;

const SPARE_DIGITS: u32 = 12;

const CONVERT: Builtin =
    Builtin::function("convert(x, unit, is_angle?)", convert).maps_lists().units(Takes);

/// A unit is passed as a quantity of it.
pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::function("with_unit(x, unit)", with_unit).maps_lists().units(Takes),
    CONVERT,
    Builtin::function("unit_product(units_and_powers...)", unit_product)
        .kinds("-> any")
        .units(Takes),
    Builtin::function("own_unit(size, name)", own_unit).units(Takes),
    Builtin::function("to_hex(x)", |call| in_base(call, 16, "0x")).maps_lists(),
    Builtin::function("to_octal(x)", |call| in_base(call, 8, "0o")).maps_lists(),
    Builtin::function("to_binary(x)", |call| in_base(call, 2, "0b")).maps_lists(),
    Builtin::function("to_decimal(x)", |call| in_format(call, Format::Decimal)).maps_lists(),
    Builtin::function("to_words(x)", |call| in_format(call, Format::Words)).maps_lists(),
    Builtin::function("to_fraction(x)", fraction).maps_lists(),
];

fn unit_at(call: &Call, position: usize) -> Unit {
    call.arguments[position].as_quantity().map(|it| it.unit.clone()).unwrap_or_default()
}

/// The first argument, or an error that says what cannot be `done` to it.
fn subject(call: &Call, done: &str) -> Result<Quantity> {
    let value = &call.arguments[0];
    value.to_quantity().map(|quantity| quantity.into_owned()).ok_or_else(|| {
        Error::new(ErrorKind::Type, format!("{} cannot be {done}", value.kind()))
            .about_operand(0, format!("this is {}", value.kind()))
    })
}

fn with_unit(call: &Call) -> Result<Value> {
    let (unit, cx) = (unit_at(call, 1), call.cx());
    let x = subject(call, "given a unit")
        .map_err(|error| unit.as_variable().into_iter().fold(error, Error::with_help))?;
    call.run.quantity(match x.is_number() {
        true => Quantity::written(x.number, &unit, cx)?,
        false => x.mul(&Quantity::written(Num::Int(1), &unit, cx)?, cx)?,
    })
}

/// A third argument says that `x` is written as an angle, which its value no longer shows.
fn convert(call: &Call) -> Result<Value> {
    let (x, unit) = (subject(call, "converted")?, unit_at(call, 1));
    if unit.counts_turns() && call.arguments.len() == 2 {
        x.doubt_as_turns(call.cx());
    }
    call.run.quantity(x.convert(&unit, call.cx())?)
}

/// `x in variable`, from `x`, the variable's quantity and its name.
pub(super) fn convert_to_variable(call: &Call) -> Result<Value> {
    let (x, run) = (&call.arguments[0], call.run);
    let name = call.arguments[2].as_text().unwrap_or_default();
    if let Some(unit) = Named::find(name) {
        run.cx
            .budget
            .warn(|| unit.hidden_by(name, "give the variable another name to convert to it"));
    }
    let unit = own_unit(&Call { arguments: &call.arguments[1..], ..*call })?;
    CONVERT.call(run, &[x.clone(), unit])
}

/// A unit with a power that is known only when it runs.
fn unit_product(call: &Call) -> Result<Value> {
    let mut product = Unit::default();
    for position in (1..call.arguments.len()).step_by(2) {
        let power = match call.arguments[position].to_integer(call.run)? {
            Some(Num::Int(power)) => power,
            Some(_) => i64::MAX,
            None => {
                let given = call.arguments[position].brief();
                let message = format!("a unit's power must be an integer, not {given}");
                return Err(Error::new(ErrorKind::Type, message));
            }
        };
        product = product.times(&unit_at(call, position - 1), power)?;
    }
    call.run.quantity(Quantity::new(Num::Int(1), &product))
}

/// The unit that a conversion to a variable counts in.
fn own_unit(call: &Call) -> Result<Value> {
    let name = call.arguments[1].as_text().unwrap_or_default();
    let Some(size) = call.arguments[0].as_quantity() else {
        let kind = call.arguments[0].kind();
        let help = "a variable can be the target if it holds a quantity, as after `lap = 400 m`";
        return Err(Error::new(ErrorKind::Type, format!("`{name}` is {kind}, not a unit"))
            .about_operand(0, format!("this is {kind}"))
            .with_help(help));
    };
    size.unit.refuse_reading("make a unit of")?;
    let Quantity { number, unit } = size.unlabelled(call.cx())?;
    // A unit keeps no recipe by which to refine its size, so that is done now, with digits to spare.
    let digits = call.cx().settings.digits + SPARE_DIGITS;
    number.settle(&Style { digits, ..Style::default() }, &call.cx().budget)?;
    call.run.quantity(Quantity::new(Num::Int(1), &unit.labelled(name, number)))
}

/// `x` as text, with its number as `write` gives it.
fn text(call: &Call, x: &Quantity, write: impl Fn(&mut String) -> Result<()>) -> Result<Value> {
    let mut number = String::new();
    write(&mut number)?;
    call.run.text(if x.is_number() { number } else { x.after(&number) })
}

fn in_format(call: &Call, format: Format) -> Result<Value> {
    let style = Style { format, base: 10, ..call.run.notation.style };
    let x = subject(call, "written as a number")?;
    text(call, &x, |out| x.number.write(out, &style, &call.cx().budget))
}

fn in_base(call: &Call, base: u8, prefix: &str) -> Result<Value> {
    let x = subject(call, &format!("written in base {base}"))?;
    let Some(number) = x.number.to_integer(call.cx())? else {
        let message =
            format!("only an integer is written with `{prefix}`, not {}", x.number.brief());
        return Err(Error::new(ErrorKind::Domain, message)
            .with_help(format!("round it first; `--base {base}` shows any number")));
    };
    let mut numeral = Numeral::of(&number, &Style { base, ..Style::default() }, &call.cx().budget)?;
    numeral.prefix = prefix.to_owned();
    text(call, &x, |out| numeral.write(out, &call.cx().budget))
}

fn fraction(call: &Call) -> Result<Value> {
    let mut x = subject(call, "written as a fraction")?;
    if let Some(fraction) = x.number.to_rational().filter(|_| call.cx().is_float()) {
        x.number = fraction.into();
    }
    if !x.number.is_exact() {
        let message = format!("{} is inexact, so it has no fraction", x.number.brief());
        return Err(Error::new(ErrorKind::Domain, message)
            .with_help("round it to a step first, as in `round(x, 1/64)`"));
    }
    let style = Style::default().plain(Format::Fraction);
    text(call, &x, |out| x.number.write(out, &style, &call.cx().budget))
}
