//! A sign of life from work that takes more than a second.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::screen::{DIM, Screen, one_line};
use super::{interrupt, output};

const FRAMES: &str = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const PATIENCE: Duration = Duration::from_secs(1);
const FRAME_TIME: Duration = Duration::from_millis(100);

/// Does `work`, with a spinner on standard error if `screen`, which is that stream's, can show one.
pub(super) fn during<T>(screen: Screen, work: impl FnOnce() -> T) -> T {
    if !screen.is_terminal || screen.is_dumb {
        return work();
    }
    let (working, finished) = mpsc::channel::<()>();
    let spin = move || {
        let (start, mut wait) = (Instant::now(), PATIENCE);
        for frame in FRAMES.chars().cycle() {
            if finished.recv_timeout(wait) != Err(RecvTimeoutError::Timeout) {
                break;
            }
            let note = if interrupt::is_requested() { "stopping" } else { "Ctrl-C stops it" };
            let text = format!("{frame} {:.1} s  {note}", start.elapsed().as_secs_f64());
            output::show_status(&screen.paint(DIM, one_line(&text, screen.width() - 1)));
            wait = FRAME_TIME;
        }
        output::clear_status();
    };
    thread::scope(|scope| {
        // The work matters more than the spinner, should there be no thread to spare.
        let _ = thread::Builder::new().spawn_scoped(scope, spin);
        let _working = working;
        work()
    })
}
