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
const LARGE: usize = 1 << 10;

/// About the least that a value on the heap takes.
const SMALLEST: usize = 64;

const CLASSES: usize = usize::BITS as usize;

pub struct Footprint {
    /// The bytes in use in each class of large blocks, and the most that there have been.
    live: [Cell<usize>; CLASSES],
    peak: [Cell<usize>; CLASSES],
    /// The sums of those two.
    large_live: Cell<usize>,
    large_peak: Cell<usize>,
    small_peak: Cell<usize>,
    /// The estimate itself, as of the last large block.
    pub bytes: Cell<usize>,
}

impl Footprint {
    pub const fn new() -> Footprint {
        Footprint {
            live: [const { Cell::new(0) }; CLASSES],
            peak: [const { Cell::new(0) }; CLASSES],
            large_live: Cell::new(0),
            large_peak: Cell::new(0),
            small_peak: Cell::new(0),
            bytes: Cell::new(0),
        }
    }

    /// Notes that a block of `old` bytes now has `new`, which makes `held` in all.
    #[inline]
    pub fn resize(&self, old: usize, new: usize, held: usize) {
        if old | new >= LARGE {
            self.resize_large(old, new, held);
        } else if new > old {
            self.small_peak.update(|peak| peak.max(held - self.large_live.get()));
        }
    }

    #[inline(never)]
    fn resize_large(&self, old: usize, new: usize, held: usize) {
        if old >= LARGE {
            let class = old.ilog2() as usize;
            self.live[class].update(|bytes| bytes - old);
            self.large_live.update(|bytes| bytes - old);
            // A list that grows takes its place with it.
            if new > old {
                self.peak[class].update(|bytes| bytes - old);
                self.large_peak.update(|bytes| bytes - old);
            }
        }
        if new >= LARGE {
            self.bytes.set(self.with_block(new, held - new));
            let class = new.ilog2() as usize;
            self.live[class].update(|bytes| bytes + new);
            self.large_live.update(|bytes| bytes + new);
            let growth = self.live[class].get().saturating_sub(self.peak[class].get());
            self.peak[class].update(|bytes| bytes + growth);
            self.large_peak.update(|bytes| bytes + growth);
        }
    }

    /// Forgets the holes so far.
    #[inline]
    pub fn restart(&self, held: usize) {
        if self.large_peak.replace(self.large_live.get()) != self.large_live.get() {
            self.peak.iter().zip(&self.live).for_each(|(peak, live)| peak.set(live.get()));
        }
        self.small_peak.set(held - self.large_live.get());
        self.bytes.set(held);
    }

    pub fn so_far(&self) -> usize {
        self.bytes.get().max(self.small_peak.get())
    }

    /// What it would be with one more block of `size`, on top of `held`.
    pub fn with_block(&self, size: usize, held: usize) -> usize {
        let small = held.saturating_sub(self.large_live.get());
        let (mut freed, mut survivors) =
            (self.small_peak.get().saturating_sub(small), small / SMALLEST);
        for class in LARGE.ilog2() as usize..size.max(1).ilog2() as usize {
            freed += self.peak[class].get() - self.live[class].get();
            survivors += self.live[class].get() >> class;
        }
        let so_far = self.so_far();
        let holes = freed.min(survivors.saturating_mul(size)).min(so_far.saturating_sub(held));
        so_far.max(held.saturating_add(size).saturating_add(holes))
    }
}
