//! Lines from a standard input that is no terminal.

use std::io::{self, BufRead, BufReader, Read as _, Stdin};

use super::entries::{Lines, Read};
use crate::Language;
use crate::cli::report::Failure;
use crate::cli::script::{self, MOST_BYTES};
use crate::cli::{encoding, output};

pub(super) struct Piped {
    /// Larger than the standard library's own buffer, which is thus passed by and stays empty.
    input: BufReader<Stdin>,
    shows_prompts: bool,
    /// Lines that were decoded along with an earlier one.
    decoded: std::vec::IntoIter<String>,
    is_at_start: bool,
}

impl Piped {
    pub fn new(language: Language) -> Piped {
        Piped {
            input: BufReader::with_capacity(64 << 10, io::stdin()),
            shows_prompts: language == Language::Mfnic,
            decoded: Vec::new().into_iter(),
            is_at_start: true,
        }
    }

    /// The next line or lines, or nothing at the end of the input.
    fn read_text(&mut self) -> io::Result<String> {
        // UTF-16 cannot be split at a byte, and no other text has zeros.
        if std::mem::take(&mut self.is_at_start) && self.input.fill_buf()?.contains(&0) {
            return script::read(&mut self.input);
        }
        let mut bytes = Vec::new();
        if self.input.by_ref().take(MOST_BYTES).read_until(b'\n', &mut bytes)? as u64 == MOST_BYTES
        {
            return Err(io::Error::other("a line is over the source limit"));
        }
        Ok(encoding::decode(&bytes).into_owned())
    }
}

impl Lines for Piped {
    fn read(&mut self, prompt: &str, _: &str) -> Result<Read, Failure> {
        if self.shows_prompts {
            output::prompt(prompt);
        }
        if self.decoded.len() == 0 {
            let text = self
                .read_text()
                .map_err(|error| format!("cannot read stdin: {}", script::reason(&error)))?;
            let lines = text.lines().flat_map(|line| line.split('\r')).map(str::to_owned);
            self.decoded = lines.collect::<Vec<_>>().into_iter();
        }
        let line = self.decoded.next();
        if line.is_none() && self.shows_prompts {
            output::line("");
        }
        Ok(line.map_or(Read::End, Read::Text))
    }

    fn has_more(&mut self) -> bool {
        self.decoded.len() > 0
            || !self.input.buffer().is_empty()
            || arrives_soon(self.input.get_ref())
    }

    fn ask(&mut self, question: &str) -> Result<Read, Failure> {
        output::error_line(question.trim_end());
        self.read("", "")
    }

    fn remember(&mut self, _: &str) {}
}

/// Tells a writer that is sending a script from one that waits for each answer.
#[cfg(unix)]
fn arrives_soon(input: &Stdin) -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    use std::os::fd::AsFd;

    const MILLISECONDS: u8 = 20;
    poll(&mut [PollFd::new(input.as_fd(), PollFlags::POLLIN)], MILLISECONDS) == Ok(1)
}

#[cfg(not(unix))]
fn arrives_soon(_: &Stdin) -> bool {
    false
}
