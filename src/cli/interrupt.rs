//! Ctrl-C, for the REPL: it stops the work in hand instead of the process.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use crate::InterruptHandle;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    /// Ctrl-C came while there was nothing to stop.
    Cancelled,
    Working,
    Stopping,
}

static STATE: Mutex<State> = Mutex::new(State::Idle);

/// Those of every engine that the REPL has used.
static HANDLES: Mutex<Vec<InterruptHandle>> = Mutex::new(Vec::new());

fn handles() -> MutexGuard<'static, Vec<InterruptHandle>> {
    HANDLES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets Ctrl-C fire one more handle.
pub(super) fn include(handle: InterruptHandle) {
    handles().push(handle);
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on Ctrl-C fires `handle` during [`stoppable`] work, and calls `when_idle` otherwise.
pub(super) fn catch(handle: InterruptHandle, when_idle: impl Fn() + Send + 'static) {
    include(handle);
    let on_signal = move || {
        let mut now = state();
        if matches!(*now, State::Idle | State::Cancelled) {
            *now = State::Cancelled;
            drop(now);
            return when_idle();
        }
        *now = State::Stopping;
        // A handle stops only runs that have begun, and the work may be between two of them.
        while *now == State::Stopping {
            handles().iter().for_each(InterruptHandle::interrupt);
            drop(now);
            thread::sleep(Duration::from_millis(10));
            now = state();
        }
    };
    // Without a handler Ctrl-C ends the process, which is no reason to refuse to start.
    let _ = ctrlc::set_handler(on_signal);
}

pub(super) fn stoppable<T>(work: impl FnOnce() -> T) -> T {
    *state() = State::Working;
    let result = work();
    *state() = State::Idle;
    result
}

/// Whether the work in hand should end.
pub(super) fn is_requested() -> bool {
    *state() == State::Stopping
}

/// Whether Ctrl-C came outside any work since this was last asked.
pub(super) fn take_cancellation() -> bool {
    std::mem::replace(&mut *state(), State::Idle) == State::Cancelled
}
