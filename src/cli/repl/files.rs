//! The commands that name a file: `:load`, `:data` and `:save`.

use std::fs::{self, File, Metadata};
use std::io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy, Unsupported};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::Repl;
use super::calculator::Calculator;
use super::commands::Outcome;
use crate::cli::screen::{counted, one_line};
use crate::cli::script::{self, Script};
use crate::cli::table::MARKS;
use crate::cli::{directive, output};

/// How many of the inputs that may differ are named.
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
            let before = calculator.options.settings;
            let wanted = directive::settings_for(script, &calculator.options)?;
            // Numbers that were converted could not be converted back.
            let unconverted =
                (wanted.arithmetic != before.arithmetic).then(|| calculator.twin()).transpose()?;
            let value = (calculator.switch(wanted))
                .and_then(|()| calculator.enter(Some(&script.name), &script.text));
            if value.is_err() {
                calculator.switch(before)?;
                unconverted.into_iter().for_each(|session| calculator.session = session);
            } else if wanted != before {
                let flags = wanted.flags().join(" ");
                let flags = if flags.is_empty() { "the usual" } else { &flags };
                self.note(&format!("The settings are now {flags}."));
            }
            let value = value?;
            if value.is_unit() { Ok(()) } else { self.show(&value, calculator) }
        })
    }

    pub(super) fn data(&mut self, argument: &str) -> Outcome {
        if !argument.is_empty() {
            self.load_table(argument)?;
        }
        let table = self.calculator.borrow().options.table.clone();
        let table = table.ok_or("there is no table yet; `:data FILE` loads one")?;
        if argument.is_empty() || self.screen.is_terminal {
            output::line(&table.summary());
        }
        Ok(())
    }

    fn load_table(&self, argument: &str) -> Outcome {
        let (file, mark) = match argument.rsplit_once(" --decimal") {
            None => (argument, None),
            Some((file, word)) => {
                let found = MARKS.iter().find(|mark| mark.0 == word.trim_start_matches([' ', '=']));
                let (_, mark) = found.ok_or("write `--decimal comma` or `--decimal point`")?;
                (file.trim_end(), Some(*mark))
            }
        };
        if file == "-" {
            return Err("standard input is in use here; give a file".into());
        }
        self.working(|calculator| {
            let options = &calculator.options;
            let table = options.read_table(&path(file), mark)?;
            // In a second session, so that a table which does not fit changes nothing.
            let mut session = calculator.twin()?;
            for name in options.table.iter().flat_map(|old| old.names()) {
                session.remove(name);
            }
            table.bind(&mut session)?;
            (calculator.session, calculator.options.table) = (session, Some(table));
            Ok(())
        })
    }

    pub(super) fn save(&mut self, argument: &str) -> Outcome {
        let (path, calculator) = (path(argument), self.calculator.borrow());
        let name = one_line(&path.display().to_string(), usize::MAX);
        let Calculator { journal, engine, options, .. } = &*calculator;
        let (count, text) = (journal.records.len(), journal.script(engine, options.settings));
        drop(calculator);
        if count == 0 {
            return Err("there is nothing to save yet".into());
        }
        if path.is_file() && !self.entries.confirm(&format!("Overwrite {name}? [y/N] "))? {
            output::error_line("Not saved.");
            return Ok(());
        }
        write_whole(&path, &text)
            .map_err(|error| format!("cannot write {name}: {}", script::reason(&error)))?;
        self.note(&format!("Saved {} to {name}.", counted(count, "input")));
        warn_of_differences(&self.calculator.borrow());
        Ok(())
    }
}

fn warn_of_differences(Calculator { options, journal, session, .. }: &Calculator) {
    if let Some(table) = &options.table {
        options.warn(&format!(
            "the script does not hold the table; run it with `--data {}`",
            table.name
        ));
    }
    if journal.mixes_arithmetic {
        options.warn("the script has one arithmetic throughout, so earlier inputs may differ");
    }
    let (digits, angles) = options.settings.precision();
    let mut doubtful = journal.doubtful(options.settings, session).into_iter();
    let mut named: Vec<_> = (doubtful.by_ref().take(MOST_NAMED))
        .map(|record| format!("`{}`", one_line(record.file.as_ref().unwrap_or(&record.source), 40)))
        .collect();
    if let more @ 1.. = doubtful.count() {
        named.push(format!("{more} more"));
    }
    if !named.is_empty() {
        options.warn(&format!(
            "the script has {digits} digits and {angles} throughout, so these inputs, and what \
             uses them, may differ: {}",
            named.join(", ")
        ));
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
    // Made as any file is, and not private as a temporary one would be.
    let mut beside = (tempfile::Builder::new().prefix(".calcscript-"))
        .make_in(path.parent().unwrap_or(path), |name| File::create_new(name))?;
    let file = beside.as_file_mut();
    old.map_or(Ok(()), |old| inherit(file, old))?;
    file.write_all(text.as_bytes())?;
    file.sync_all()?;
    Ok(beside.into_temp_path().persist(path)?)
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
fn path(argument: &str) -> PathBuf {
    let quoted =
        ['"', '\''].iter().find_map(|&quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let escape = (quoted.is_none() && cfg!(unix)).then_some('\\');
    let text = rustyline::completion::unescape(quoted.unwrap_or(argument), escape);
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(&*text),
    }
}
