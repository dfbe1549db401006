//! Recursion that cannot overflow the thread's stack.

/// The stack that must be free at each check. It has to cover the frames up to the next check, even
/// in an unoptimised build.
const RED_ZONE: usize = 256 << 10;

/// How much the stack grows by at a time.
pub(crate) const SEGMENT: usize = 2 << 20;

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Whether the next level of a recursion needs [`on_new_segment`].
#[inline]
pub(crate) fn is_low() -> bool {
    stacker::remaining_stack().is_none_or(|bytes| bytes < RED_ZONE)
}

/// A quicker [`is_low`], for as long as the thread stays on one piece of stack.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    /// The stack grows downwards, and is low beneath this address.
    low_address: usize,
}

impl Gauge {
    pub fn new() -> Gauge {
        let remaining = stacker::remaining_stack().unwrap_or(0);
        Gauge { low_address: position().saturating_sub(remaining).saturating_add(RED_ZONE) }
    }

    #[inline(always)]
    pub fn is_low(self) -> bool {
        position() < self.low_address
    }
}

/// Roughly where the stack ends now.
#[inline(always)]
fn position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(&local).addr()
}

/// The bytes of stack that can be used before it [is low](is_low).
#[cfg(feature = "jit")]
#[inline]
pub(crate) fn spare_bytes() -> usize {
    stacker::remaining_stack().map_or(0, |bytes| bytes.saturating_sub(RED_ZONE))
}

pub(crate) fn on_new_segment<T>(level: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT, level)
}
