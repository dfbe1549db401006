//! A thread's copies of the host's lists and maps, while no run has them on loan.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Weak;

use super::Data;
use crate::value::Value;

/// The address of a constant, and the arithmetic of the copy.
pub(super) type Key = (usize, u8);

pub(super) struct Loan {
    pub owner: Weak<Data>,
    pub value: Value,
    pub bytes: usize,
}

thread_local! {
    // It is gone only while the thread ends, when nothing needs keeping.
    static SHELF: RefCell<BTreeMap<Key, Loan>> = const { RefCell::new(BTreeMap::new()) };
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
