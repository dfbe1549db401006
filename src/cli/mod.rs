//! The `calcscript` command and its REPL, built on the public API alone.
//!
//! It is public only so that the binary and the examples can call it. It is no part of the stable
//! API.
//!
//! Start with `arguments.rs`, which reads the command line into `options.rs`. Then `batch.rs` runs
//! one script, or `repl/` starts the calculator. Both write through `output.rs` and `report/`.

mod arguments;
mod batch;
mod directive;
mod encoding;
mod interrupt;
mod options;
mod output;
mod plot;
mod repl;
mod report;
mod screen;
mod script;
mod table;

use std::process::ExitCode;

use crate::Language;
use options::{Mode, Options};
use screen::Screen;

/// Runs the `calcscript` command.
pub fn main() -> ExitCode {
    run(arguments::parse(Language::CalcScript))
}

/// Runs the command as `calcscript -i` would, with `language` as its default.
pub fn repl(language: Language) -> ExitCode {
    let options = arguments::parse(language);
    let runs_script = options.runs_script && options.input.is_some();
    run(Options { interactive: options.mode == Mode::Run, runs_script, ..options })
}

fn run(mut options: Options) -> ExitCode {
    let errors = Screen::stderr(options.color);
    let result = directive::read_loaded_files(&mut options)
        .and_then(|()| if options.interactive { repl::run(options) } else { batch::run(options) });
    output::flush();
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.report(errors);
            ExitCode::FAILURE
        }
    }
}
