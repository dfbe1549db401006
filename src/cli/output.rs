//! Standard output: buffered when it is no terminal, but never for long.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

const BUFFER_BYTES: usize = 32 << 10;
const LONGEST_DELAY: Duration = Duration::from_millis(20);

static PENDING: Mutex<Vec<u8>> = Mutex::new(Vec::new());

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

/// Writes a line of a script's, which may be followed by millions more.
pub(super) fn line(text: &str) {
    let mut pending = pending();
    pending.extend_from_slice(text.as_bytes());
    pending.push(b'\n');
    if pending.len() >= BUFFER_BYTES || !*MAY_WAIT {
        send(&mut pending);
    }
}

pub(super) fn flush() {
    send(&mut pending());
}

fn pending() -> MutexGuard<'static, Vec<u8>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process if nobody is reading, since nothing else that it does can be seen.
fn send(pending: &mut Vec<u8>) {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(pending).and_then(|()| stdout.flush()) {
        Ok(()) => pending.clear(),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
            process::exit(1)
        }
    }
}
