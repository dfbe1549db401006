//! Walking and dropping nested values without recursion.

use std::collections::HashSet;
use std::rc::Rc;

use crate::value::Value;

/// Where a value lives and what it holds there itself, if it is on the heap.
pub(super) struct Allocation {
    pub address: *const (),
    pub references: usize,
    pub bytes: usize,
}

pub(super) fn allocation(value: &Value) -> Option<Allocation> {
    fn of<T>(shared: &Rc<T>, bytes: usize) -> Option<Allocation> {
        Some(Allocation {
            address: Rc::as_ptr(shared).cast(),
            references: Rc::strong_count(shared),
            bytes,
        })
    }
    match value {
        Value::Real(real) => {
            let (address, references) = real.identity();
            Some(Allocation { address, references, bytes: 0 })
        }
        Value::Big(number) => of(number, number.held.bytes()),
        Value::Text(text) => of(text, text.bytes()),
        Value::Range(range) => of(range, range.held.bytes()),
        Value::Quantity(quantity) => of(quantity, quantity.held.bytes()),
        Value::List(list) => of(list, list.held.bytes()),
        Value::Closure(closure) => of(closure, closure.held.bytes()),
        _ => None,
    }
}

pub(super) fn for_each_inside(container: &Value, visit: impl FnMut(&Value)) {
    match container {
        Value::List(list) => list.items().iter().for_each(visit),
        Value::Closure(closure) => closure.captured.iter().for_each(visit),
        _ => {}
    }
}

/// The memory that `value` holds itself, without the values inside it.
pub(crate) fn own_bytes(value: &Value) -> usize {
    let reals =
        value.to_quantity().filter(|_| value.is_on_heap()).map_or(0, |it| it.number.real_bytes());
    allocation(value).map_or(0, |found| found.bytes) + reals
}

/// The memory held by `roots` and all that they lead to, with the code of their functions.
pub(crate) fn reachable_bytes<'a>(roots: impl Iterator<Item = &'a Value>) -> usize {
    let (mut bytes, mut scripts) = (0, HashSet::new());
    for_each_reachable(roots, |value| {
        bytes += own_bytes(value);
        if let Value::Closure(closure) = value
            && scripts.insert(Rc::as_ptr(&closure.instance))
        {
            bytes += closure.instance.held.bytes();
        }
    });
    bytes
}

/// Visits `roots` and all that they lead to, and each value on the heap only once.
pub(crate) fn for_each_reachable<'a>(
    roots: impl Iterator<Item = &'a Value>,
    visit: impl FnMut(&Value),
) {
    walk(roots, Value::is_container, visit);
}

/// Visits what printing `root` would show: the items of its lists, and no function's captures.
pub(crate) fn for_each_shown(root: &Value, visit: impl FnMut(&Value)) {
    walk([root].into_iter(), |value| matches!(value, Value::List(_)), visit);
}

fn walk<'a>(
    roots: impl Iterator<Item = &'a Value>,
    opens: fn(&Value) -> bool,
    mut visit: impl FnMut(&Value),
) {
    let mut seen = HashSet::new();
    let mut meet = |value: &Value, unopened: &mut Vec<Value>| {
        if allocation(value).is_none_or(|found| found.references == 1 || seen.insert(found.address))
        {
            visit(value);
            unopened.extend(opens(value).then(|| value.clone()));
        }
    };
    let mut unopened = Vec::new();
    roots.for_each(|root| meet(root, &mut unopened));
    while let Some(container) = unopened.pop() {
        for_each_inside(&container, |value| meet(value, &mut unopened));
    }
}

/// Drops `values`, emptying each container before it goes so that its own `Drop` has nothing to do.
pub(crate) fn drop_flat(mut values: Vec<Value>) {
    let mut waiting: Vec<Vec<Value>> = Vec::new();
    loop {
        let inside = match values.pop() {
            Some(Value::List(list)) => Rc::into_inner(list).map(|list| list.items.take()),
            Some(Value::Closure(closure)) => {
                Rc::into_inner(closure).map(|mut last| last.captured.drain(..).collect())
            }
            Some(other) => {
                other.discard();
                continue;
            }
            None if waiting.is_empty() => return,
            None => waiting.pop(),
        };
        if let Some(inside) = inside {
            let rest = std::mem::replace(&mut values, inside);
            if !rest.is_empty() {
                waiting.push(rest);
            }
        }
    }
}
