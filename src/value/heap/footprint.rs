//! An estimate of what the allocator holds for this thread's values, holes included.
//!
//! Freeing most of many small blocks leaves holes between the survivors, which a larger block
//! cannot use. A script that does so with ever larger blocks makes the process grow while its
//! values stay within the limit. So blocks are counted by size class, a power of two each. When a
//! block is made, the holes that are too small for it can come to no more than
//!
//! - what the classes below its own have freed;
//! - its size for each survivor in those classes, since holes side by side merge;
//! - the footprint so far, less what is in use.
//!
//! It follows from sizes alone, so a script meets the limit at the same place on any allocator.

use std::cell::Cell;

/// Blocks below this size are one class, which is counted without a call.
pub(super) const LARGE: usize = 1 << 10;

/// About the least that a value on the heap takes.
const SMALLEST: usize = 64;

const CLASSES: usize = usize::BITS as usize;

struct Footprint {
    /// The bytes in use in each class of large blocks, and the most that there have been.
    live: [Cell<usize>; CLASSES],
    peak: [Cell<usize>; CLASSES],
    /// The sums of those two.
    large_live: Cell<usize>,
    large_peak: Cell<usize>,
    small_peak: Cell<usize>,
    /// The estimate itself, as of the last large block.
    bytes: Cell<usize>,
}

thread_local! {
    static FOOTPRINT: Footprint = const {
        Footprint {
            live: [const { Cell::new(0) }; CLASSES],
            peak: [const { Cell::new(0) }; CLASSES],
            large_live: Cell::new(0),
            large_peak: Cell::new(0),
            small_peak: Cell::new(0),
            bytes: Cell::new(0),
        }
    };
}

/// Notes that a block of `old` bytes now has `new`, which makes `held` in all.
#[inline]
pub(super) fn resize(old: usize, new: usize, held: usize) {
    if old | new >= LARGE {
        resize_large(old, new, held);
    } else if new > old {
        FOOTPRINT.with(|all| raise(&all.small_peak, held - all.large_live.get()));
    }
}

#[inline(never)]
fn resize_large(old: usize, new: usize, held: usize) {
    FOOTPRINT.with(|all| {
        if old >= LARGE {
            let class = old.ilog2() as usize;
            all.live[class].update(|bytes| bytes - old);
            all.large_live.update(|bytes| bytes - old);
            // A list that grows takes its place with it.
            if new > old {
                all.peak[class].update(|bytes| bytes - old);
                all.large_peak.update(|bytes| bytes - old);
            }
        }
        if new >= LARGE {
            all.bytes.set(all.with_block(new, held - new));
            let class = new.ilog2() as usize;
            all.live[class].update(|bytes| bytes + new);
            all.large_live.update(|bytes| bytes + new);
            let growth = all.live[class].get().saturating_sub(all.peak[class].get());
            all.peak[class].update(|bytes| bytes + growth);
            all.large_peak.update(|bytes| bytes + growth);
        }
    });
}

/// The footprint as of the last large block.
#[inline]
pub(super) fn bytes() -> usize {
    FOOTPRINT.with(|all| all.bytes.get())
}

/// What the footprint would be with one more block of `size`, on top of `held`.
pub(super) fn with_block(size: usize, held: usize) -> usize {
    FOOTPRINT.with(|all| all.with_block(size, held))
}

/// Forgets the holes that earlier runs left, so that they refuse no later one.
#[inline]
pub(super) fn restart(held: usize) {
    FOOTPRINT.with(|all| {
        if all.large_peak.replace(all.large_live.get()) != all.large_live.get() {
            all.peak.iter().zip(&all.live).for_each(|(peak, live)| peak.set(live.get()));
        }
        all.small_peak.set(held - all.large_live.get());
        all.bytes.set(held);
    });
}

impl Footprint {
    fn with_block(&self, size: usize, held: usize) -> usize {
        let small = held.saturating_sub(self.large_live.get());
        let (mut freed, mut survivors) =
            (self.small_peak.get().saturating_sub(small), small / SMALLEST);
        for class in LARGE.ilog2() as usize..size.max(1).ilog2() as usize {
            freed += self.peak[class].get() - self.live[class].get();
            survivors += self.live[class].get() >> class;
        }
        let so_far = self.bytes.get().max(self.small_peak.get());
        let holes = freed.min(survivors.saturating_mul(size)).min(so_far.saturating_sub(held));
        so_far.max(held.saturating_add(size).saturating_add(holes))
    }
}

#[inline]
fn raise(peak: &Cell<usize>, bytes: usize) {
    peak.set(peak.get().max(bytes));
}
