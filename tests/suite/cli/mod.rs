//! The command and the REPL, run as a user runs them.

mod command;
mod diagnostics;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod piped;
#[cfg(unix)]
mod pty;
mod saved;
mod tables;
#[cfg(unix)]
mod terminal;
mod units;

use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// The built command, kept from the settings and the history of whoever runs the tests.
fn calcscript(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calcscript"));
    command.args(arguments).current_dir(folder).env("CALCSCRIPT_HISTORY", "").env("TERM", "xterm");
    for variable in ["NO_COLOR", "CLICOLOR_FORCE", "COLUMNS", "XDG_STATE_HOME"] {
        command.env_remove(variable);
    }
    command
}

#[derive(Debug)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

fn run_in(folder: &Path, arguments: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
    let mut command = assert_cmd::Command::from_std(calcscript(folder, arguments));
    let output = command.write_stdin(input).timeout(PATIENCE).output().unwrap();
    Outcome {
        status: output.status.code().expect("it should end by itself"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, input)
}

impl Outcome {
    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (0, expected, ""));
    }

    #[track_caller]
    fn complains(&self, status: i32, phrase: &str) -> &Outcome {
        assert!(
            self.status == status && self.stderr.contains(phrase),
            "no `{phrase}` in {self:#?}"
        );
        self
    }
}
