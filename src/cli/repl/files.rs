//! Loading a script into the session, and saving the session as one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::calculator::Calculator;
use super::commands::Outcome;
use super::{Repl, replay};
use crate::cli::options::Options;
use crate::cli::screen::one_line;
use crate::cli::script::{self, Script};
use crate::cli::{directive, interrupt, output};

/// How many of the inputs that will differ are named.
const MOST_NAMED: usize = 8;

impl Repl {
    pub(super) fn load_file(&mut self, argument: &str) -> Outcome {
        let script = Script::from_file(&path(argument))?;
        self.load(&script)?;
        self.note(&format!("Loaded {}.", script.name));
        Ok(())
    }

    /// The settings that a script asks for stay, since its functions need them too.
    pub(super) fn load(&self, script: &Script) -> Outcome {
        self.working(|calculator| {
            let (before, mut options) = (calculator.options.clone(), calculator.options.clone());
            directive::obey(script, &mut options)?;
            // Numbers that were converted could not be converted back.
            let unconverted =
                (options.arithmetic != before.arithmetic).then(|| calculator.twin()).transpose()?;
            let flags = options.flags();
            let value = switch(calculator, options)
                .and_then(|()| calculator.enter(Some(&script.name), &script.text));
            if value.is_err() {
                switch(calculator, before)?;
                unconverted.into_iter().for_each(|session| calculator.session = session);
            } else if flags != before.flags() {
                let flags = if flags.is_empty() { "the usual".to_owned() } else { flags.join(" ") };
                self.note(&format!("The settings are now {flags}."));
            }
            let value = value?;
            if value.is_unit() { Ok(()) } else { self.show(&value, calculator) }
        })
    }

    pub(super) fn save(&mut self, argument: &str) -> Outcome {
        let (path, calculator) = (path(argument), self.calculator.borrow());
        let name = one_line(&path.display().to_string(), usize::MAX);
        let Calculator { journal, engine, options, .. } = &*calculator;
        let (count, text) = (journal.len(), journal.script(engine, options));
        drop(calculator);
        if count == 0 {
            return Err("there is nothing to save yet".to_owned().into());
        }
        if path.is_file() && !self.entries.confirm(&format!("Overwrite {name}? [y/N] "))? {
            output::error_line("Not saved.");
            return Ok(());
        }
        write_whole(&path, &text)
            .map_err(|error| format!("cannot write {name}: {}", script::reason(&error)))?;
        self.note(&format!("Saved {count} input{} to {name}.", if count == 1 { "" } else { "s" }));
        self.working(|calculator| warn_of_differences(calculator));
        Ok(())
    }
}

fn switch(calculator: &mut Calculator, options: Options) -> crate::Result<()> {
    calculator.set_arithmetic(options.arithmetic)?;
    let old = std::mem::replace(&mut calculator.options, options);
    let Options { separators, seed, .. } = calculator.options;
    if (separators, seed) != (old.separators, old.seed) {
        calculator.engine = calculator.options.engine().build();
        interrupt::include(calculator.engine.interrupt_handle());
    }
    if let Some(seed) = seed.filter(|_| seed != old.seed) {
        calculator.session.set_seed(seed);
    }
    calculator.session.set_separators(separators);
    calculator.adjust(|_| {});
    Ok(())
}

fn warn_of_differences(calculator: &Calculator) {
    let options = &calculator.options;
    if let Some(table) = &options.table {
        options.warn(&format!(
            "the script does not hold the table; run it with `--data {}`",
            table.name
        ));
    }
    if calculator.journal.mixes_arithmetic {
        options.warn("the script has one arithmetic throughout, so earlier inputs may differ");
    }
    let differences = replay::differences(calculator.journal.records(), options);
    let angles = if options.settings.degrees { "degrees" } else { "radians" };
    let script =
        format!("the script has {} digits and {angles} throughout", options.settings.digits);
    for (verb, inputs) in [("will", differences.certain), ("may", differences.unchecked)] {
        let mut named: Vec<_> = (inputs.iter().take(MOST_NAMED))
            .map(|record| {
                format!("`{}`", one_line(record.file.as_ref().unwrap_or(&record.source), 40))
            })
            .collect();
        if inputs.len() > MOST_NAMED {
            named.push(format!("{} more", inputs.len() - MOST_NAMED));
        }
        if !named.is_empty() {
            options.warn(&format!("{script}, so these {verb} differ: {}", named.join(", ")));
        }
    }
}

/// Writes beside the file and then renames, so that a failure leaves the old text whole.
fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|about| !about.is_file()) || (old.is_none() && path.is_symlink()) {
        return fs::write(path, text);
    }
    let mut path = path.to_owned();
    if old.is_some() {
        // A rename would replace a link, and pass over a file's being read-only.
        path = fs::canonicalize(path)?;
        File::options().write(true).open(&path)?;
    }
    let beside = path.with_file_name(format!(".calcscript-{}.tmp", std::process::id()));
    let mut file = File::create_new(&beside)?;
    let written = (old.map_or(Ok(()), |about| file.set_permissions(about.permissions())))
        .and_then(|()| file.write_all(text.as_bytes()))
        .and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&beside, path)).inspect_err(|_| drop(fs::remove_file(&beside)))
}

/// A path as a shell would take it: quoted, with escapes as Tab writes them, or under `~`.
pub(super) fn path(argument: &str) -> PathBuf {
    let quoted =
        ['"', '\''].iter().find_map(|&quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let escape = (quoted.is_none() && cfg!(unix)).then_some('\\');
    let text = rustyline::completion::unescape(quoted.unwrap_or(argument), escape);
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(&*text),
    }
}
