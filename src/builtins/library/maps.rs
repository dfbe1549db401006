//! Maps, and the words `in` and `??`.

use crate::builtins::quantities::OnUnits::Takes;
use crate::builtins::repeats::same;
use crate::builtins::{Builtin, Call, FastPath, Intrinsic};
use crate::error::{Error, ErrorKind, Result, Warning, WarningKind};
use crate::syntax::ast::BinaryOp;
use crate::value::operators::{self, map_list};
use crate::value::{List, Map, Value};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("keys(m)", |call| {
        listed(call, |key, _| Map::key_for_script(&key, call.run))
    })
    .kinds("map -> list")
    .doc(
        "A list of a map's keys, in the order they came.",
        "keys(tally([7, 5, 7]))",
        "[7, 5]",
    ),
    Builtin::on_values("values(m)", |call| listed(call, |_, value| Ok(value)))
        .kinds("map -> values")
        .doc(
            "A list of a map's values, in the order of its keys.",
            "values(tally([7, 5, 7]))",
            "[2, 1]",
        ),
    Builtin::on_values("remove(m, key)", remove)
        .mutates()
        .kinds("map, any -> any")
        .units(Takes)
        .doc(
            "Removes an entry from the map itself, and gives its value.",
            "m = tally([7, 5, 7]); [remove(m, 7), m]",
            "[2, {5: 1}]",
        ),
    Builtin::on_values("merge(a, b, others...)", merge).kinds("map -> map").doc(
        "A new map with the entries of each. Of two with one key, the later gives the value.",
        "merge(tally([7, 7]), tally([5, 7]))",
        "{7: 1, 5: 1}",
    ),
    Builtin::on_values("to_map(pairs)", to_map).kinds("list|map|text -> map").iterates().doc(
        "A new map of a list of `[key, value]` pairs.",
        "to_map(zip([\"x\", \"y\"], [3, 4]))",
        "{x: 3, y: 4}",
    ),
    Builtin::on_values("tally(a)", tally)
        .kinds("list|map|text -> map")
        .iterates()
        .takes_one_list()
        .doc(
            "A map of how often each item occurs.",
            "tally([\"tea\", \"jam\", \"tea\"])",
            "{tea: 2, jam: 1}",
        ),
];

/// What the resolver makes of a map's literal, of `x in a` and of `a ?? b`.
pub(super) static UNLISTED: &[Builtin] = &[
    // It takes a `Constant::Keys`, and a value for each.
    Builtin::on_values("record(keys, values...)", |call| {
        Map::from_items(call.arguments.iter().map(Value::duplicate), call.run).map(Value::Map)
    })
    .units(Takes),
    Builtin::on_values("new_map(keys_and_values...)", new_map).kinds("-> map").units(Takes),
    // With the name of the variable `a`, it converts to a quantity there.
    Builtin::function("in(x, a, name?)", |call| match call.arguments {
        [_, Value::Quantity(_), _] => super::units::convert_to_variable(call),
        _ => is_member(call).map(Value::bool),
    })
    .fast(FastPath::intrinsic(Intrinsic::Member))
    .units(Takes),
    // `a ?? b` is `if has_gap(a) then fill_gaps(a, b) else a`.
    Builtin::function("has_gap(a)", has_gap)
        .kinds("-> bool")
        .fast(FastPath::intrinsic(Intrinsic::HasGap))
        .units(Takes),
    Builtin::function("fill_gaps(a, b)", fill_gaps)
        .fast(FastPath::intrinsic(Intrinsic::FillGaps))
        .units(Takes),
];

fn map_at<'a>(call: &Call<'a>, position: usize) -> Result<&'a Map> {
    match &call.arguments[position] {
        Value::Map(map) => Ok(map),
        _ => Err(call.wrong_type(position, "a map")),
    }
}

/// Points an error about a key at the argument that gave it.
fn at_key(position: usize) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::Type => error.about_operand(position, "this gives that key"),
        _ => error,
    }
}

fn listed(call: &Call, item: impl Fn(Value, Value) -> Result<Value>) -> Result<Value> {
    let map = map_at(call, 0)?;
    let list = List::with_capacity(map.len(), call.run)?;
    call.cx().budget.charge(map.len() as u64 * 16)?;
    map.entries().try_for_each(|(key, value)| list.fill(item(key, value)?, call.run))?;
    Ok(Value::List(list))
}

fn remove(call: &Call) -> Result<Value> {
    let (map, key) = (map_at(call, 0)?, &call.arguments[1]);
    let removed = map.remove(key, call.run).map_err(at_key(1))?;
    removed.ok_or_else(|| map.missing(key).about_operand(1, "it has no such key"))
}

fn merge(call: &Call) -> Result<Value> {
    let merged = map_at(call, 0)?.shallow_copy(call.run)?;
    for position in 1..call.arguments.len() {
        for (key, value) in map_at(call, position)?.entries() {
            call.cx().budget.step()?;
            merged.set(&key, value, call.run)?;
        }
    }
    Ok(Value::Map(merged))
}

fn to_map(call: &Call) -> Result<Value> {
    let map = Map::empty(call.run)?;
    call.for_each(0, |pair| match &pair {
        Value::List(list) if let [key, value] = &list.items()[..] => {
            map.set(key, value.clone(), call.run).map_err(at_key(0))
        }
        _ => Err(call.wrong_element(0, "`[key, value]` pairs", &pair)),
    })?;
    Ok(Value::Map(map))
}

fn tally(call: &Call) -> Result<Value> {
    let (map, run) = (Map::empty(call.run)?, call.run);
    call.for_each(0, |item| {
        let count = if let Some(Value::Int(count)) = map.get(&item, run).map_err(at_key(0))? {
            count
        } else {
            0
        };
        map.set(&item, Value::Int(count + 1), run)
    })?;
    Ok(Value::Map(map))
}

fn new_map(call: &Call) -> Result<Value> {
    let map = Map::empty(call.run)?;
    for (entry, [key, value]) in call.arguments.as_chunks().0.iter().enumerate() {
        call.cx().budget.charge(64)?;
        map.set(key, value.clone(), call.run).map_err(at_key(2 * entry))?;
    }
    Ok(Value::Map(map))
}

fn is_member(call: &Call) -> Result<bool> {
    let (x, whole, run) = (&call.arguments[0], &call.arguments[1], call.run);
    let refuse = |position: usize, message: &str, help: &str| {
        let kind = call.arguments[position].kind();
        Error::new(ErrorKind::Type, format!("{message}, not {kind}"))
            .about_operand(position, format!("this is {kind}"))
            .with_help(help)
    };
    let each = "to ask of each item of a list, write `[x in a for x in list]`";
    match whole {
        Value::Map(map) => Ok(map.keys().find(x, &run.cx.budget).map_err(at_key(0))?.is_some()),
        Value::Text(text) => {
            let help = if x.is_container() { each } else { "`str(x)` turns a value into text" };
            let part =
                x.as_text().ok_or_else(|| refuse(0, "`in` looks for text in a text", help))?;
            run.cx.budget.charge((text.len() + part.len()) as u64 * 2)?;
            Ok(text.as_str().contains(part))
        }
        Value::Range(_) if x.to_quantity().is_none() && !matches!(x, Value::Nothing) => {
            Err(refuse(0, "`in` looks for a number in a range", each))
        }
        Value::Range(range) => {
            let holds = |op, bound: &crate::number::Num| {
                let verdict = operators::binary(op, x, &Value::number(bound.clone()), run);
                verdict.map(|it| matches!(it, Value::True)).map_err(Error::without_operands)
            };
            let below = if range.inner.inclusive { BinaryOp::LessOrEqual } else { BinaryOp::Less };
            Ok(holds(BinaryOp::GreaterOrEqual, &range.inner.start)?
                && holds(below, &range.inner.end)?)
        }
        Value::List(list) => {
            let is_list = |value: &Value| matches!(value, Value::List(_));
            for item in list.items().iter() {
                run.cx.budget.charge(32)?;
                if same(item, x, call)? {
                    return Ok(true);
                }
            }
            if is_list(x) && list.len() > 0 && !list.items().iter().any(is_list) {
                let message = "this looks for a whole list among items that are no lists";
                let help = format!("{each}; `contains(a, list)` keeps this meaning");
                run.cx.budget.warn(|| Warning::new(WarningKind::Argument, message).with_help(help));
            }
            Ok(false)
        }
        _ => Err(refuse(
            1,
            "`in` looks in a list, a map, a text or a range",
            "write a list of the choices, as in `x in [1, 2]`",
        )),
    }
}

fn has_gap(call: &Call) -> Result<Value> {
    let is_gap = |value: &Value| matches!(value, Value::Nothing);
    Ok(Value::bool(match &call.arguments[0] {
        Value::List(list) => {
            call.cx().budget.charge(list.len() as u64).map(|()| list.items().iter().any(is_gap))?
        }
        other => is_gap(other),
    }))
}

fn fill_gaps(call: &Call) -> Result<Value> {
    let (a, b) = (&call.arguments[0], &call.arguments[1]);
    match (a, b) {
        (Value::List(list), Value::List(other)) if list.len() != other.len() => Ok(a.clone()),
        (Value::List(_), _) if matches!(has_gap(call)?, Value::False) => Ok(a.clone()),
        (Value::List(list), _) => map_list(list, call.run, |at, item| {
            Ok(match (item, b) {
                (Value::Nothing, Value::List(other)) => other.get(at).unwrap_or_default(),
                (Value::Nothing, _) => b.clone(),
                _ => item.clone(),
            })
        }),
        (Value::Nothing, _) => Ok(b.clone()),
        _ => Ok(a.clone()),
    }
}
