//! A session as text. It is a stored format: it may grow, and never changes.
//!
//! The text is a row of words, each followed by a space or a line end. A `TEXT` is its length in
//! bytes, a `:`, and then the bytes. Nothing nests, so that neither `write.rs` nor `read.rs` recurses
//! over what a script has shaped.
//!
//! ```text
//! LANGUAGE ARITHMETIC DIGITS DEGREES FORMAT PLACES BASE SEPARATORS RAND HAD_UNITS
//! COUNT TEXT...            the variables that are expected to be read
//! COUNT (TEXT VALUE)...    the variables
//! VALUE...                 the items of each list and map, in the order in which they were made
//! ```
//!
//! A `VALUE` is an integer, `true`, `false`, `nothing`, `unset`, or an *object*. Objects are numbered
//! from 0 as they are made, and `#3` is one that was made before.
//!
//! | Object | Form |
//! |---|---|
//! | number | `number NUMBER`, as in `number/text/encoding.rs` |
//! | text | `text TEXT` |
//! | range | `range NUMBER NUMBER INCLUSIVE` |
//! | quantity | `quantity NUMBER UNIT`, or `labelled NUMBER UNIT NAME NUMBER` |
//! | list | `list COUNT` |
//! | map | `map COUNT KEY...`, where a list is `tuple COUNT KEY...`; or `like 3`, with that object's keys |
//! | function by name | `builtin TEXT`, or `host TEXT` for the host's or a library's |
//!
//! These may stand before a value. Scripts and definitions have numbers of their own.
//!
//! | Form | What it makes |
//! |---|---|
//! | `script NAME TEXT COUNT TEXT...` | an input, with the variables that it found |
//! | `library TEXT` | the script of the library's statement that reads so |
//! | `definition SCRIPT START END COUNT TEXT...` | the function at these offsets, and the names of its captures |
//! | `function DEFINITION VALUE...` | an object: that function, with a value for each name |

mod read;
#[cfg(feature = "serde")]
mod serde;
mod words;
mod write;

use std::fmt;
use std::sync::Arc;

use super::{Engine, Session};
use crate::error::{Error, ErrorKind, Result};

/// It goes up when the format grows, so that an earlier release knows what it cannot read.
const VERSION: u32 = 1;

/// All that a [`Session`] holds, as data that can cross threads and, with the `serde` feature, be
/// stored. It is cheap to clone.
///
/// ```
/// let engine = calcscript::Engine::new();
/// let mut session = engine.session();
/// session.eval("fee = 2; cost(n) = 10n + fee; fee = 50")?;
/// let snapshot = session.snapshot()?;
///
/// let worker = std::thread::spawn(move || i64::try_from(engine.restore(&snapshot)?.eval("cost(3)")?));
/// assert_eq!(worker.join().unwrap()?, 32);
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Snapshot {
    version: u32,
    checksum: u32,
    text: Arc<str>,
}

impl Session {
    /// Copies its variables, its functions with what they captured, its settings and the state of
    /// `rand`. It fails if that takes longer than the time limit, or is interrupted.
    pub fn snapshot(&self) -> Result<Snapshot> {
        let text = write::session(self)?;
        Ok(Snapshot { version: VERSION, checksum: checksum(&text), text: text.into() })
    }
}

impl Engine {
    /// A session that goes on from `snapshot`. No input of the old one is run again.
    ///
    /// It fails for a snapshot that is damaged, that passes this engine's limits, that is of another
    /// language or arithmetic, or that holds a function which this engine would not compile.
    pub fn restore(&self, snapshot: &Snapshot) -> Result<Session> {
        let Snapshot { version, text, .. } = snapshot;
        if !(1..=VERSION).contains(version) {
            let message = format!("this release cannot read a snapshot of version {version}");
            return Err(Error::new(ErrorKind::Unsupported, message)
                .with_help("restore it with the release that made it, or a later one"));
        }
        words::check_length(text.len(), &self.config.limits)?;
        if checksum(text) != snapshot.checksum {
            return Err(words::damaged("its checksum differs"));
        }
        read::session(self, text)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Snapshot { version, text, .. } = self;
        f.debug_struct("Snapshot").field("version", version).field("bytes", &text.len()).finish()
    }
}

/// FNV-1a of 32 bits, which changes with any one byte.
fn checksum(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
