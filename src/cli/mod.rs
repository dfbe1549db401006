//! The `calcscript` command and its REPL, built on the public API alone.
//!
//! It is public only so that the binary and the examples can call it.

mod arguments;
mod failure;
mod options;
mod output;
mod script;

use std::process::ExitCode;

use crate::{Language, Session};
use failure::Failure;
use options::{Input, Mode, Options};
use script::Script;

/// Runs the `calcscript` command.
pub fn main() -> ExitCode {
    let options = arguments::parse();
    let result = run(&options);
    output::flush();
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.report(options.color);
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<(), Failure> {
    let script = match &options.input {
        Some(Input::File(path)) => Script::from_file(path)?,
        Some(Input::Source(text)) => Script { name: "-e".to_owned(), text: text.clone() },
        Some(Input::Stdin) | None => Script::from_stdin()?,
    };
    let engine = options.engine().on_print(output::line).build();
    let shown = match options.mode {
        Mode::Print => Some(engine.print(&script.text)?),
        Mode::PrettyPrint => Some(engine.pretty_print(&script.text)?),
        Mode::Run => {
            let mut session = engine.session();
            define(&mut session, &options.definitions)?;
            let value = session.eval_named(&script.name, &script.text)?;
            (!value.is_unit()).then(|| session.format(&value)).transpose()?
        }
    };
    match shown.as_deref() {
        Some(text) if options.language == Language::MsdScript => {
            output::line(&format!("Result: {text}"));
        }
        Some(text) if options.mode == Mode::Run => output::line(text),
        Some("") | None => {}
        Some(text) => output::line(text.trim_end_matches('\n')),
    }
    Ok(())
}

fn define(session: &mut Session, definitions: &[(String, String)]) -> Result<(), Failure> {
    for (name, source) in definitions {
        let value = session.eval_named(&format!("-D {name}"), source)?;
        session.set(name, value)?;
    }
    Ok(())
}
