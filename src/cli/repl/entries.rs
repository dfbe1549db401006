//! Grouping lines into entries.

use std::collections::VecDeque;

use super::words::{ends_with_percent, is_blank, opens_with_else, opens_with_operator, words};
use crate::cli::report::Failure;
use crate::{Engine, Language};

/// Parsing after every line of a long list or sum would take quadratic time.
const MOST_LINES_PARSED_EACH: usize = 50;

pub(super) enum Read {
    /// A line without its line end, or all the lines that were pasted.
    Text(String),
    Cancelled,
    /// A line that was typed after a Ctrl-C which did not end the reading.
    Afresh(String),
    End,
}

/// Where lines come from.
pub(super) trait Lines {
    fn read(&mut self, prompt: &str, entry_so_far: &str) -> Result<Read, Failure>;

    /// Whether a further line has been sent without waiting for an answer.
    fn has_more(&mut self) -> bool;

    /// Shows a question and reads the reply.
    fn ask(&mut self, question: &str) -> Result<Read, Failure>;

    fn remember(&mut self, entry: &str);
}

pub(super) struct Entries {
    lines: Box<dyn Lines>,
    engine: Engine,
    /// Text that has been read but belongs to no entry yet.
    ahead: VecDeque<String>,
    has_ended: bool,
}

#[derive(Default)]
struct Entry {
    text: String,
    lines: usize,
    /// For each bracket that is open, whether it ended its line, as the start of a block does.
    open_brackets: Vec<bool>,
    /// Whether its last word cannot be the last.
    ends_open: bool,
}

/// The prompts for an entry's first line and for its further ones.
pub(super) fn prompts(language: Language) -> [&'static str; 2] {
    if language == Language::Mfnic { [">>> ", "... "] } else { ["> ", ". "] }
}

impl Entries {
    pub fn new(lines: Box<dyn Lines>, engine: Engine) -> Entries {
        Entries { lines, engine, ahead: VecDeque::new(), has_ended: false }
    }

    /// The next entry, for a session whose variables `is_variable` knows.
    pub fn next(&mut self, is_variable: impl Fn(&str) -> bool) -> Result<Option<String>, Failure> {
        let mut entry = Entry::default();
        loop {
            if self.ahead.is_empty() && !self.has_ended {
                let prompt = prompts(self.engine.language())[usize::from(entry.lines > 0)];
                match self.lines.read(prompt, &entry.text)? {
                    Read::Cancelled => {
                        self.lines.remember(&std::mem::take(&mut entry).text);
                        continue;
                    }
                    read @ Read::Afresh(_) => {
                        entry = Entry::default();
                        self.accept(read);
                    }
                    read => self.accept(read),
                }
            }
            let Some(line) = self.ahead.pop_front() else { break };
            if entry.lines > 0 && self.is_calcscript() && is_command(&line) {
                self.ahead.push_front(line);
                break;
            }
            entry.push(&line, self.is_calcscript());
            if is_command(&entry.text)
                || !(self.goes_on(&entry)? || self.is_unfinished(&entry, &is_variable))
            {
                break;
            }
        }
        self.lines.remember(&entry.text);
        Ok((entry.lines > 0).then_some(entry.text))
    }

    /// Asks a question of yes or no. A reply that is neither counts as no, and is the next entry.
    pub fn confirm(&mut self, question: &str) -> Result<bool, Failure> {
        let Read::Text(reply) = self.lines.ask(question)? else { return Ok(false) };
        match &*reply.trim().to_lowercase() {
            "y" | "yes" => return Ok(true),
            "n" | "no" | "" => {}
            _ => self.accept(Read::Text(reply)),
        }
        Ok(false)
    }

    fn is_calcscript(&self) -> bool {
        self.engine.language() == Language::CalcScript
    }

    /// Queues what was read. A pasted script stays whole, apart from any commands in it.
    fn accept(&mut self, read: Read) {
        let (Read::Text(text) | Read::Afresh(text)) = read else {
            self.has_ended = true;
            return;
        };
        let lines: Vec<&str> = text.split('\n').collect();
        let is_mfnic = self.engine.language() == Language::Mfnic;
        let pieces = lines.chunk_by(|a, b| !(is_mfnic || is_command(a) || is_command(b)));
        self.ahead.extend(pieces.map(|piece| piece.join("\n")));
    }

    /// Whether the lines that have already been sent continue the entry, as they would a script.
    fn goes_on(&mut self, entry: &Entry) -> Result<bool, Failure> {
        if !self.is_calcscript() || is_blank(&entry.text) {
            return Ok(false);
        }
        for index in 0.. {
            if index == self.ahead.len() && !self.has_ended && self.lines.has_more() {
                let read = self.lines.read("", "")?;
                self.accept(read);
            }
            let Some(line) = self.ahead.get(index) else { break };
            if !is_blank(line) {
                let is_continued = opens_with_else(line)
                    || opens_with_operator(line)
                    || line.starts_with([' ', '\t']) && ends_with_percent(&entry.text);
                // A line that follows `;` starts a statement, whatever it opens with.
                return Ok(is_continued && !entry.text.trim_end().ends_with(';'));
            }
        }
        Ok(false)
    }

    fn is_unfinished(&self, entry: &Entry, is_variable: impl Fn(&str) -> bool) -> bool {
        // A block is read to its end even after a mistake, lest the rest run as entries.
        let brackets = &entry.open_brackets;
        if brackets.contains(&true)
            || ((entry.ends_open || !brackets.is_empty()) && entry.lines > MOST_LINES_PARSED_EACH)
        {
            return true;
        }
        let lead = if self.is_calcscript() && opens_with_else(&entry.text) {
            "if true then 0 "
        } else {
            ""
        };
        // A variable of such a name is no operator, so a line may end in it.
        let taken =
            ["and", "or"].into_iter().filter(|word| self.is_calcscript() && is_variable(word));
        let definitions: String = taken.map(|word| format!("{word} = 0; ")).collect();
        let parsed = self.engine.parse(&format!("{definitions}{lead}{}", entry.text));
        !entry.text.trim().is_empty() && parsed.is_err_and(|error| error.is_incomplete())
    }
}

impl Entry {
    fn push(&mut self, text: &str, tracks_brackets: bool) {
        if self.lines > 0 {
            self.text.push('\n');
        }
        self.text.push_str(text);
        self.lines += 1;
        for line in text.lines().filter(|_| tracks_brackets) {
            let mut words = words(line).peekable();
            while let Some(word) = words.next() {
                self.ends_open = matches!(
                    word.text,
                    "+" | "-" | "*" | "/" | "&&" | "||" | "and" | "or" | "then" | "else"
                );
                if word.opens() {
                    self.open_brackets.push(word.text != "(" && words.peek().is_none());
                } else if word.closes() {
                    self.open_brackets.pop();
                }
            }
        }
    }
}

pub(super) fn is_command(line: &str) -> bool {
    line.trim_start().starts_with(':')
}
