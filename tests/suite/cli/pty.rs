//! The command in a pseudo-terminal, with an emulator to read the screen from.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZero;
use std::os::fd::AsFd;
use std::process::{Child, Command};
use std::time::Instant;

use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::PATIENCE;

const ROWS: u16 = 20;

/// The emulator is taller than the command is told, so that nothing scrolls out of sight.
const EMULATED_ROWS: NonZero<u16> = NonZero::new(300).unwrap();

pub struct Terminal {
    child: Child,
    master: File,
    emulator: vt100::Parser,
}

impl Terminal {
    /// Starts a REPL and waits for its prompt.
    pub fn open(mut command: Command, columns: u16) -> Terminal {
        let size = Winsize { ws_row: ROWS, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
        let pty = openpty(&size, None).unwrap();
        let slave = || pty.slave.try_clone().unwrap();
        let child = command.stdin(slave()).stdout(slave()).stderr(slave()).spawn().unwrap();
        let emulator = vt100::Parser::new(EMULATED_ROWS, columns.try_into().unwrap(), 0);
        let mut terminal = Terminal { child, master: pty.master.into(), emulator };
        terminal.wait_until("a prompt", Terminal::is_at_prompt);
        terminal
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn rows(&self) -> Vec<String> {
        let rows = self.screen().rows(0, self.screen().size().1.get()).take(self.row() + 1);
        rows.map(|row| row.trim_end().to_owned()).collect()
    }

    /// The row that the cursor is on.
    pub fn row(&self) -> usize {
        self.screen().cursor_position().0.into()
    }

    pub fn press(&mut self, keys: &str) {
        self.master.write_all(keys.as_bytes()).unwrap();
    }

    /// Presses keys and waits until the cursor's row reads `line`.
    #[track_caller]
    pub fn type_until(&mut self, keys: &str, line: &str) {
        self.press(keys);
        self.wait_until(line, |terminal| terminal.rows()[terminal.row()] == line);
    }

    /// Presses keys and Enter, and gives the rows between this one and the next prompt.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) -> String {
        let start = self.row();
        self.press(&format!("{keys}\r"));
        self.answer_after(start)
    }

    /// Sends the signal that Ctrl-C raises during a calculation, and waits for the prompt.
    #[track_caller]
    pub fn interrupt(&mut self) -> String {
        let start = self.row().saturating_sub(1);
        kill(Pid::from_raw(self.child.id() as i32), Signal::SIGINT).unwrap();
        self.answer_after(start)
    }

    #[track_caller]
    pub fn answer_after(&mut self, start: usize) -> String {
        self.wait_until("a prompt", |terminal| terminal.row() > start && terminal.is_at_prompt());
        self.rows()[start + 1..self.row()].join("\n")
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.wait_until(text, |terminal| terminal.screen().contents().contains(text));
    }

    #[track_caller]
    pub fn wait_for_success(&mut self) {
        let start = Instant::now();
        while self.child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
            self.read();
        }
        assert_eq!(self.child.try_wait().unwrap().and_then(|status| status.code()), Some(0));
    }

    #[track_caller]
    pub fn wait_until(&mut self, wanted: &str, holds: impl Fn(&Terminal) -> bool) {
        let start = Instant::now();
        while !holds(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "wanted {wanted:?} in:\n{}",
                self.screen().contents()
            );
            self.read();
        }
    }

    fn is_at_prompt(&self) -> bool {
        let line = &self.rows()[self.row()];
        matches!(&**line, ">" | "." | ">>>" | "...")
            && usize::from(self.screen().cursor_position().1) == line.len() + 1
    }

    fn read(&mut self) {
        let mut bytes = [0; 4096];
        if poll(&mut [PollFd::new(self.master.as_fd(), PollFlags::POLLIN)], 50u8) == Ok(1) {
            // Reading fails once the command has ended.
            let count = self.master.read(&mut bytes).unwrap_or(0);
            self.emulator.process(&bytes[..count]);
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Types the inputs of a transcript, and checks that the screen then shows all of it.
#[track_caller]
pub fn replay(arguments: &[&str], transcript: &str) {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(super::calcscript(folder.path(), arguments), 72);
    let start = terminal.row();
    for line in transcript.lines() {
        if let Some(input) =
            ["> ", ". ", ">>> ", "... "].iter().find_map(|prompt| line.strip_prefix(prompt))
        {
            terminal.enter(input);
        }
    }
    let shown = terminal.rows()[start..terminal.row()].join("\n");
    assert!(
        shown == transcript.trim_end(),
        "the screen shows:\n{shown}\ninstead of:\n{transcript}"
    );
}
