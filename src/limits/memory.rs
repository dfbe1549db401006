//! Counts the memory that this thread's inexact reals hold.
//!
//! A real's `Drop` has no access to the run, and reals never leave their thread, so the totals are
//! thread-local. A run compares them with what they were at its start.

use std::cell::Cell;

#[derive(Clone, Copy)]
pub(crate) enum Account {
    /// Counts towards the script's memory limit.
    Values,
    /// Counts towards the allowance for recipes and refined balls.
    Recipes,
}

thread_local! {
    static BYTES: [Cell<usize>; 2] = const { [Cell::new(0), Cell::new(0)] };
}

#[inline(always)]
pub(crate) fn bytes(account: Account) -> usize {
    BYTES.with(|bytes| bytes[account as usize].get())
}

#[inline(always)]
pub(crate) fn add(account: Account, more: usize) {
    BYTES.with(|bytes| bytes[account as usize].update(|held| held + more));
}

#[inline(always)]
pub(crate) fn remove(account: Account, fewer: usize) {
    BYTES.with(|bytes| bytes[account as usize].update(|held| held - fewer));
}
