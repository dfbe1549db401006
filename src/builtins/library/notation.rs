//! The builtins that `°`, a share in percent and unpacking are lowered to.

use crate::builtins::Call;
use crate::error::{Error, ErrorKind, Result, Warning, WarningKind, counted};
use crate::number::{Context, Num};
use crate::syntax::ast::BinaryOp;
use crate::value::{Items, List, Value, operators};

pub(super) fn degrees(angle: &Num, cx: &Context) -> Result<Num> {
    if cx.settings.degrees { angle.pay_for_copy(cx).cloned() } else { angle.to_radians(cx) }
}

/// What `base + rate%` adds to its base.
pub(super) fn share(call: &Call) -> Result<Value> {
    let [base, rate] = [0, 1].map(|position| &call.arguments[position]);
    let size = base.as_number().and_then(|number| number.to_f64()).map(f64::abs);
    if size.is_some_and(|size| size < 1.0) {
        let message = "this percentage is taken as a share of a value that may itself be a rate";
        call.cx().budget.warn(|| {
            Warning::new(WarningKind::Notation, message)
                .about_operand(0, format!("this is {}", base.brief()))
                .with_help(
                    "to add a percentage point, write `rate + 1 / 100`; to change it by a share \
                     of itself, write `rate * (1 + 1%)`",
                )
        });
    }
    operators::binary(BinaryOp::Multiply, base, rate, call.run)
}

/// The first argument as a list, if it has as many items as the second says.
pub(super) fn unpack(call: &Call) -> Result<Value> {
    let (value, Value::Int(wanted)) = (&call.arguments[0], &call.arguments[1]) else {
        return Err(call.wrong_number(1, "an integer"));
    };
    let refuse = |kind, given: &str| {
        Error::new(
            kind,
            format!("cannot unpack {given} into {}", counted(*wanted as usize, "variable")),
        )
        .about_operand(0, format!("this is {given}"))
        .with_help("the right side must be a list with one item for each name on the left")
    };
    let length = match value {
        Value::List(list) if list.len() as i64 == *wanted => return Ok(value.clone()),
        Value::List(list) => Num::Int(list.len() as i64),
        Value::Range(range) => range.inner.length(call.cx())?,
        _ => return Err(refuse(ErrorKind::Type, value.kind())),
    };
    let Some(items) = Items::of(value).filter(|_| matches!(length, Num::Int(n) if n == *wanted))
    else {
        return Err(refuse(
            ErrorKind::Index,
            &format!("{} of length {}", value.kind(), length.brief()),
        ));
    };
    let list = List::with_capacity(*wanted as usize, call.run)?;
    call.go_through(items, |item| list.fill(item, call.run))?;
    Ok(Value::List(list))
}
