//! Reading a script in whatever encoding it was saved.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::encoding;
use super::report::Failure;

/// No encoding takes more than this for a script within the engine's source limit of 8 MiB.
pub(super) const MOST_BYTES: u64 = (16 << 20) + 2;

#[derive(Clone)]
pub(super) enum Input {
    File(PathBuf),
    Source(String),
    Stdin,
}

pub(super) struct Script {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
}

impl Script {
    pub fn read(input: &Input) -> Result<Script, Failure> {
        match input {
            Input::File(path) => Script::from_file(path),
            Input::Source(text) => Ok(Script { name: "-e".to_owned(), text: text.clone() }),
            Input::Stdin => Script::named("stdin".to_owned(), read(io::stdin().lock())),
        }
    }

    pub fn from_file(path: &Path) -> Result<Script, Failure> {
        let text = File::open(path).and_then(|file| match file.metadata()? {
            about if about.is_dir() => Err(ErrorKind::IsADirectory.into()),
            _ => read(file),
        });
        Script::named(path.display().to_string(), text)
    }

    fn named(name: String, text: io::Result<String>) -> Result<Script, Failure> {
        match text {
            Ok(text) => Ok(Script { name, text }),
            Err(error) => Err(Failure::Plain(format!("cannot read {name}: {}", reason(&error)))),
        }
    }
}

/// An input or output error in plain words.
pub(super) fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or directory".to_owned(),
        ErrorKind::IsADirectory => "it is a directory".to_owned(),
        ErrorKind::PermissionDenied => "permission denied".to_owned(),
        _ => error.to_string(),
    }
}

pub(super) fn read(reader: impl Read) -> io::Result<String> {
    let text = encoding::read(reader, MOST_BYTES, encoding::refusal)?;
    text.ok_or_else(|| io::Error::other("it is over the source limit"))
}
