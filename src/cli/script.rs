//! Reading a script in whatever encoding it was saved.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::options::Input;
use super::report::Failure;

/// No encoding takes more than this for a script within the engine's source limit of 8 MiB.
pub(super) const MOST_BYTES: u64 = (16 << 20) + 2;

/// Enough to tell the encoding, and text from other data.
const SAMPLE_BYTES: u64 = 4096;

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
    let mut reader = reader.take(MOST_BYTES + 1);
    let mut bytes = Vec::new();
    reader.by_ref().take(SAMPLE_BYTES).read_to_end(&mut bytes)?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
    }
    if is_binary(&decode(&bytes)) {
        return Err(io::Error::other("it is a binary file, not a script"));
    }
    // After its end-of-input key, a terminal would wait for more.
    if bytes.len() as u64 == SAMPLE_BYTES {
        reader.read_to_end(&mut bytes)?;
    }
    if reader.limit() == 0 {
        return Err(io::Error::other("it is over the source limit"));
    }
    Ok(decode(&bytes))
}

/// Text from bytes in UTF-8, UTF-16 or Windows-1252, without its byte-order mark.
pub(super) fn decode(bytes: &[u8]) -> String {
    let encoding = unmarked_utf16(bytes).unwrap_or_else(|| match str::from_utf8(bytes) {
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    });
    // A byte-order mark overrides the guess.
    encoding.decode(bytes).0.into_owned()
}

/// A script is largely ASCII, which in UTF-16 has a zero for its high byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, []) = bytes.as_chunks::<2>() else { return None };
    let is_ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let count = |high: usize| {
        units.iter().filter(|unit| unit[high] == 0 && is_ascii(unit[1 - high])).count()
    };
    let (big, little) = (count(0), count(1));
    let (encoding, ascii) = if big > little { (UTF_16BE, big) } else { (UTF_16LE, little) };
    (ascii > units.len() / 5).then_some(encoding)
}

/// A stray control character is better reported at its place, as a syntax error.
fn is_binary(sample: &str) -> bool {
    let is_odd = |c: &char| c.is_control() && !c.is_whitespace() && *c != '\x1b';
    let odd = sample.chars().filter(is_odd).count();
    sample.contains('\0') || (odd > 8 && odd > sample.len() / 32)
}
