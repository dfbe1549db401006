//! Walking and dropping nested values without recursion.

use std::collections::HashSet;
use std::rc::Rc;

use crate::value::{Contents, Kind, Value, with_kind};

pub(super) fn for_each_inside(container: &Value, visit: impl FnMut(&Value)) {
    match container.contents() {
        Contents::Items(list, _) => list.items().iter().for_each(visit),
        Contents::Captures(_, values) => values.iter().for_each(visit),
        Contents::Nothing | Contents::Number | Contents::Numbers(..) => {}
    }
}

/// The memory that `value` holds itself, without the values inside it.
fn own_bytes(value: &Value) -> usize {
    let mut bytes = value.allocation().map_or(0, |found| found.bytes);
    value.for_each_number(|number| bytes += number.real_bytes());
    bytes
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

/// Whether a copy of so many `levels` of `root` that shares nothing takes at most `room` bytes.
pub(crate) fn copy_fits(root: &Value, item_bytes: usize, levels: usize, mut room: usize) -> bool {
    let mut unopened = vec![(root.clone(), levels)];
    let mut take = |bytes: usize| room.checked_sub(bytes).map(|left| room = left).is_some();
    while let Some((value, levels)) = unopened.pop() {
        let mut fits = value.is_container() || take(own_bytes(&value));
        if levels > 0 && value.items_address().is_some() {
            for_each_inside(&value, |item| {
                fits &= take(item_bytes);
                unopened.extend((fits && item.is_on_heap()).then(|| (item.clone(), levels - 1)));
            });
        }
        if !fits {
            return false;
        }
    }
    true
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
    walk([root].into_iter(), |value| value.items_address().is_some(), visit);
}

pub(super) fn walk<'a>(
    roots: impl Iterator<Item = &'a Value>,
    opens: impl Fn(&Value) -> bool,
    mut visit: impl FnMut(&Value),
) {
    let mut seen = HashSet::new();
    let mut meet = |value: &Value, unopened: &mut Vec<Value>| {
        if value
            .allocation()
            .is_none_or(|found| found.references == 1 || seen.insert(found.address))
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
            Some(value) => with_kind!(value, kind => kind.into_inner_values(), {
                // Forgetting a value that owns nothing spares a call.
                std::mem::forget(value);
                continue;
            }),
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
