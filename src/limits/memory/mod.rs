//! The ledger of the memory that this thread's values hold.
//!
//! A value's `Drop` has no access to the run, and values never leave their thread, so the totals are
//! thread-local. A run compares them with what they were at its start.

mod footprint;

use std::cell::Cell;

use footprint::Footprint;

/// The reference counts, and what an allocator adds to a block and its buffer.
const ALLOCATION_OVERHEAD: usize = 40;

/// No list is made in an earlier epoch.
pub(crate) const FIRST_EPOCH: u64 = 1;

#[derive(Clone, Copy)]
pub(crate) enum Account {
    /// Counts towards the script's memory limit.
    Values,
    /// Counts towards the allowance for recipes and refined balls.
    Recipes,
}

struct Ledger {
    accounts: [Cell<usize>; 2],
    footprint: Footprint,
    /// The runs under way. There are several when a host function starts one.
    runs: Cell<usize>,
    /// The inputs that sessions have begun, which dates a list for the undo journal.
    epoch: Cell<u64>,
}

thread_local! {
    static LEDGER: Ledger = const {
        Ledger {
            accounts: [Cell::new(0), Cell::new(0)],
            footprint: Footprint::new(),
            runs: Cell::new(0),
            epoch: Cell::new(FIRST_EPOCH),
        }
    };
}

/// The estimated size of an `Rc<T>`.
pub(crate) const fn allocation_of<T>() -> usize {
    size_of::<T>() + ALLOCATION_OVERHEAD
}

#[inline(always)]
pub(crate) fn bytes(account: Account) -> usize {
    LEDGER.with(|ledger| ledger.accounts[account as usize].get())
}

#[inline(always)]
pub(crate) fn held_bytes() -> usize {
    bytes(Account::Values)
}

#[inline(always)]
pub(crate) fn add(account: Account, more: usize) {
    LEDGER.with(|ledger| ledger.accounts[account as usize].update(|held| held + more));
}

#[inline(always)]
pub(crate) fn remove(account: Account, fewer: usize) {
    LEDGER.with(|ledger| ledger.accounts[account as usize].update(|held| held - fewer));
}

/// The [`footprint`] as of the last large block.
#[inline]
pub(crate) fn footprint() -> usize {
    LEDGER.with(|ledger| ledger.footprint.bytes.get())
}

/// What the footprint would be with one more block of `size`.
pub(crate) fn footprint_with(size: usize) -> usize {
    LEDGER.with(|ledger| ledger.footprint.with_block(size, held_bytes()))
}

#[inline]
pub(crate) fn epoch() -> u64 {
    LEDGER.with(|ledger| ledger.epoch.get())
}

pub(crate) fn next_epoch() -> u64 {
    LEDGER.with(|ledger| ledger.epoch.update(|epoch| epoch + 1));
    epoch()
}

/// Counts a run as under way until it is dropped.
pub(crate) struct Running(());

impl Running {
    /// It also gives the footprint that is not this run's doing. The holes that finished runs left
    /// are forgotten, so that they refuse no later one.
    #[inline(always)]
    pub fn start() -> (Running, usize) {
        LEDGER.with(|ledger| {
            if ledger.runs.replace(ledger.runs.get() + 1) == 0 {
                ledger.footprint.restart(held_bytes());
            }
            (Running(()), ledger.footprint.so_far().max(held_bytes()))
        })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        LEDGER.with(|ledger| ledger.runs.update(|runs| runs - 1));
    }
}

/// Bytes that count as held until this is dropped.
#[derive(Default)]
pub(crate) struct Held(Cell<usize>);

impl Held {
    #[inline]
    pub fn new(bytes: usize) -> Held {
        let held = Held::default();
        held.resize(bytes);
        held
    }

    pub fn bytes(&self) -> usize {
        self.0.get()
    }

    #[inline]
    pub fn resize(&self, bytes: usize) {
        let old = self.0.replace(bytes);
        LEDGER.with(|ledger| {
            let account = &ledger.accounts[Account::Values as usize];
            account.update(|held| held - old + bytes);
            ledger.footprint.resize(old, bytes, account.get());
        });
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        self.resize(0);
    }
}
