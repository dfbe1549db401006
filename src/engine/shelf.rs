//! What a thread keeps from one run for the next: its copies of the host's lists and maps, and
//! the constants of the code that it ran last.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use super::Data;
use crate::resolve::Resolved;
use crate::value::heap::Held;
use crate::value::{Instance, Value};

/// How many instances a thread keeps, and the most bytes of code that one may keep alive.
const INSTANCES: usize = 127;
const LARGEST_CODE: usize = 64 << 10;

/// The address of a constant, and the arithmetic of the copy.
pub(super) type Key = (usize, u8);

pub(super) struct Loan {
    pub owner: Weak<Data>,
    pub value: Value,
    pub bytes: usize,
}

thread_local! {
    // These are gone only while the thread ends, when nothing needs keeping.
    static RECENT: RefCell<Vec<Option<Rc<Instance>>>> = const { RefCell::new(Vec::new()) };
    static SHELF: RefCell<BTreeMap<Key, Loan>> = const { RefCell::new(BTreeMap::new()) };
}

/// An instance of code that is run many times.
#[inline(always)]
pub(super) fn instance(resolved: &Resolved) -> Rc<Instance> {
    let place = Arc::as_ptr(&resolved.code).addr() % INSTANCES;
    let kept = RECENT.try_with(|recent| recent.borrow().get(place)?.clone()).ok().flatten();
    let kept = kept.filter(|kept| Arc::ptr_eq(&kept.code, &resolved.code));
    kept.unwrap_or_else(|| new_instance(resolved, place))
}

fn new_instance(resolved: &Resolved, place: usize) -> Rc<Instance> {
    let instance = Instance::new(Arc::clone(&resolved.code), Held::default());
    if resolved.bytes <= LARGEST_CODE && resolved.code.may_be_kept() {
        _ = RECENT.try_with(|recent| {
            let mut recent = recent.borrow_mut();
            recent.resize(INSTANCES, None);
            recent[place] = Some(Rc::clone(&instance));
        });
    }
    instance
}

pub(super) fn take(key: Key) -> Option<Loan> {
    SHELF.try_with(|shelf| shelf.borrow_mut().remove(&key)).ok()?
}

pub(super) fn put_back(key: Key, loan: Loan) {
    _ = SHELF.try_with(|shelf| shelf.borrow_mut().insert(key, loan));
}

/// Frees the copies of the constants that no engine has any more.
pub(super) fn sweep() {
    _ = SHELF.try_with(|shelf| shelf.borrow_mut().retain(|_, loan| loan.owner.strong_count() > 0));
}
