//! Recursion that cannot overflow the thread's stack.

/// What may be used between two checks, by unoptimised frames and by the libraries below them.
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

pub(crate) fn on_new_segment<T>(level: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT, level)
}
