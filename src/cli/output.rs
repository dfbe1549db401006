//! Standard output and standard error, kept in order. Output waits in a buffer when it goes to no
//! terminal, but never for long.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, process, thread};

use super::interrupt;
use super::screen::{DIM, Screen, one_line};

const BUFFER_BYTES: usize = 32 << 10;
const LONGEST_DELAY: Duration = Duration::from_millis(20);
const ERASE_LINE: &str = "\r\x1b[K";

/// The spinner, which shows once work has outlasted the patience.
const FRAMES: &str = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const PATIENCE: Duration = Duration::from_secs(1);
const FRAME_TIME: Duration = Duration::from_millis(100);

struct Streams {
    waiting: String,
    /// Whether the spinner is on the screen, to be erased before anything else is written.
    shows_status: bool,
}

static STREAMS: Mutex<Streams> =
    Mutex::new(Streams { waiting: String::new(), shows_status: false });

/// Whether lines may wait, because a thread sends them on while the script is busy.
static MAY_WAIT: LazyLock<bool> = LazyLock::new(|| {
    let send_regularly = || {
        loop {
            thread::sleep(LONGEST_DELAY);
            flush();
        }
    };
    !io::stdout().is_terminal() && thread::Builder::new().spawn(send_regularly).is_ok()
});

/// Writes a line that a script prints, which may be one of millions.
pub(super) fn printed_line(text: &str) {
    let mut streams = streams();
    streams.waiting.extend([text, "\n"]);
    if streams.waiting.len() >= BUFFER_BYTES || !*MAY_WAIT {
        streams.send();
    }
}

pub(super) fn line(text: &str) {
    let mut streams = streams();
    streams.waiting.extend([text, "\n"]);
    streams.send();
}

pub(super) fn prompt(text: &str) {
    let mut streams = streams();
    streams.waiting.push_str(text);
    streams.send();
}

pub(super) fn error_line(text: &str) {
    let mut streams = streams();
    streams.send();
    streams.clear_status();
    write_error(&format!("{text}\n"));
}

pub(super) fn flush() {
    streams().send();
}

/// Does `work`, with a spinner on standard error if `screen`, which is that stream's, can show one.
pub(super) fn with_spinner<T>(screen: Screen, work: impl FnOnce() -> T) -> T {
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
            let (line, mut streams) = (one_line(&text, screen.width() - 1), streams());
            streams.shows_status = true;
            write_error(&format!("{ERASE_LINE}{}", screen.paint(DIM, line)));
            wait = FRAME_TIME;
        }
        streams().clear_status();
    };
    thread::scope(|scope| {
        // The work matters more than the spinner, should there be no thread to spare.
        let _ = thread::Builder::new().spawn_scoped(scope, spin);
        let _working = working;
        work()
    })
}

fn streams() -> MutexGuard<'static, Streams> {
    STREAMS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn write_error(text: &str) {
    // There is nowhere left to report that this failed.
    let _ = io::stderr().write_all(text.as_bytes());
}

impl Streams {
    fn clear_status(&mut self) {
        if mem::take(&mut self.shows_status) {
            write_error(ERASE_LINE);
        }
    }

    /// Ends the process if nobody is reading, since nothing more that it does could be seen.
    fn send(&mut self) {
        if self.waiting.is_empty() {
            return;
        }
        self.clear_status();
        match write_until_interrupted(&self.waiting) {
            Ok(()) => self.waiting.clear(),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
            Err(error) => {
                write_error(&format!("error: cannot write the output: {error}\n"));
                process::exit(1)
            }
        }
        self.waiting.shrink_to(4 * BUFFER_BYTES);
    }
}

fn write_until_interrupted(mut text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(2 * BUFFER_BYTES));
        stdout.write_all(piece.as_bytes())?;
        text = if !rest.is_empty() && interrupt::is_requested() { "\n" } else { rest };
    }
    stdout.flush()
}
