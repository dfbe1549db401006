//! Running or printing one script.

use std::collections::BTreeSet;

use super::options::{Mode, Options};
use super::report::Failure;
use super::screen::Screen;
use super::script::{Input, Script};
use super::{directive, output};
use crate::{Engine, Language};

pub(super) fn run(mut options: Options) -> Result<(), Failure> {
    let script = Script::read(options.input.as_ref().unwrap_or(&Input::Stdin))?;
    options.settings = directive::settings_for(&script, &options)?;
    let engine = options.engine().build();
    let listing = match options.mode {
        Mode::Run => {
            let color = options.color;
            let mut work = || {
                options.load_table()?;
                evaluate(&engine, &script, &options).map_err(|failure| options.traced(failure))
            };
            // A spinner would disturb a pager that is reading the output.
            return match Screen::stdout(color).is_terminal {
                true => output::with_spinner(Screen::stderr(color), work),
                false => work(),
            };
        }
        Mode::Print => reader(&mut options)?.print(&script.text),
        Mode::PrettyPrint => reader(&mut options)?.pretty_print(&script.text),
        #[cfg(feature = "bytecode")]
        Mode::Bytecode => {
            let program = engine
                .compile_with(&script.text, given_names(&mut options)?)
                .map_err(|error| Failure::InSource(script.name, error))?;
            output::line(program.bytecode().to_string().trim_end());
            return Ok(());
        }
    };
    match listing.map_err(|error| Failure::InSource(script.name, error))?.trim_end_matches('\n') {
        "" => {}
        text => show_result(text, options.language),
    }
    Ok(())
}

/// The variables that a script is given: those of `-D`, and a table's columns.
fn given_names(options: &mut Options) -> Result<BTreeSet<&str>, Failure> {
    options.load_table()?;
    let columns = options.table.iter().flat_map(|table| table.names());
    let names = options
        .definitions
        .iter()
        .filter(|defined| defined.file.is_none())
        .filter_map(|defined| defined.name.split('(').next());
    Ok(names.map(str::trim).chain(columns).collect())
}

/// An engine that reads a script as a run would, where the given variables hide units.
fn reader(options: &mut Options) -> Result<Engine, Failure> {
    let builder = options.engine();
    Ok(given_names(options)?
        .into_iter()
        .fold(builder, |builder, name| builder.constant(name, ()))
        .build())
}

fn evaluate(engine: &Engine, script: &Script, options: &Options) -> Result<(), Failure> {
    let mut session = engine.session();
    if let Some(table) = &options.table {
        let definitions = options.definitions.iter().map(|definition| &*definition.source);
        table.bind_for(&mut session, definitions.chain([&*script.text]))?;
    }
    for definition in &options.definitions {
        definition.apply(&mut session, options)?;
    }
    let value = options.eval(&mut session, Some(&script.name), &script.text)?;
    if !value.is_unit() {
        show_result(&session.format(&value)?, options.language);
    }
    // The process is about to end, which frees a large heap faster than walking it does.
    std::mem::forget((session, value));
    Ok(())
}

pub(super) fn show_result(text: &str, language: Language) {
    match language {
        Language::MsdScript => output::line(&format!("Result: {text}")),
        _ => output::line(text),
    }
}
