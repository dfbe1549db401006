//! Loading a script into the session, and saving the session as one.

use std::fs::{self, File, Metadata};
use std::io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy, Unsupported};
use std::io::{self, Seek, SeekFrom, Write};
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

/// Writes a file so that a failure leaves its old text whole.
fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    match fs::metadata(path) {
        Err(_) if !path.is_symlink() => replace(path, text, None),
        Ok(old) if old.is_file() => {
            // A rename would pass over a file's being read-only, and would replace a link.
            let file = File::options().write(true).open(path)?;
            replace(&fs::canonicalize(path)?, text, Some(&old)).or_else(|error| {
                match error.kind() {
                    PermissionDenied | ReadOnlyFilesystem | ResourceBusy | Unsupported => {
                        overwrite(file, text, old.len())
                    }
                    _ => Err(error),
                }
            })
        }
        _ => fs::write(path, text),
    }
}

/// Writes beside the file and then renames. It fails unless the new file can pass for the `old`.
fn replace(path: &Path, text: &str, old: Option<&Metadata>) -> io::Result<()> {
    let beside = path.with_file_name(format!(".calcscript-{}.tmp", std::process::id()));
    let mut file = File::create_new(&beside)?;
    let written = (old.map_or(Ok(()), |old| inherit(&file, old)))
        .and_then(|()| file.write_all(text.as_bytes()))
        .and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&beside, path)).inspect_err(|_| drop(fs::remove_file(&beside)))
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // A file's other names would keep the old text.
        if old.nlink() > 1 || fchown(file, Some(old.uid()), Some(old.gid())).is_err() {
            return Err(Unsupported.into());
        }
    }
    file.set_permissions(old.permissions())
}

/// Writes in place. What lies past the old end goes first, so that a full disk spoils nothing.
fn overwrite(mut file: File, text: &str, old_length: u64) -> io::Result<()> {
    let (within, past) = text.as_bytes().split_at(old_length.min(text.len() as u64) as usize);
    file.seek(SeekFrom::End(0))?;
    file.write_all(past).inspect_err(|_| drop(file.set_len(old_length)))?;
    file.rewind()?;
    file.write_all(within)?;
    file.set_len(text.len() as u64)?;
    file.sync_all()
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
