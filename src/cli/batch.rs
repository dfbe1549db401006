//! Running or printing one script.

use super::options::{Input, Mode, Options};
use super::report::Failure;
use super::screen::Screen;
use super::script::Script;
use super::{directive, output, spinner};
use crate::{Engine, Language};

pub(super) fn run(mut options: Options) -> Result<(), Failure> {
    let script = Script::read(options.input.as_ref().unwrap_or(&Input::Stdin))?;
    directive::obey(&script, &mut options)?;
    let options = &options;
    let engine = options.engine().build();
    let listing = match options.mode {
        Mode::Run => {
            let work = || evaluate(&engine, &script, options);
            // A spinner would disturb a pager that is reading the output.
            return match Screen::stdout(options.color).is_terminal {
                true => spinner::during(Screen::stderr(options.color), work),
                false => work(),
            };
        }
        Mode::Print => engine.print(&script.text),
        Mode::PrettyPrint => engine.pretty_print(&script.text),
        #[cfg(feature = "bytecode")]
        Mode::Bytecode => {
            let names =
                options.definitions.iter().filter_map(|defined| defined.name.split('(').next());
            let inputs: std::collections::BTreeSet<_> = names.map(str::trim).collect();
            let program = engine
                .compile_with(&script.text, inputs)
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

fn evaluate(engine: &Engine, script: &Script, options: &Options) -> Result<(), Failure> {
    let mut session = engine.session();
    for definition in &options.definitions {
        definition.apply(&mut session, options.language)?;
    }
    let value = session.eval_named(&script.name, &script.text)?;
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
