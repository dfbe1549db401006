//! The inputs that succeeded, and a script that replays them.

use std::cell::LazyCell;

use super::words::{ends_with_percent, opens_with_operator, words};
use crate::cli::directive;
use crate::cli::options::Settings;
use crate::cli::screen::one_line;
use crate::{Engine, Language, Session, builtins};

#[derive(Default)]
pub(super) struct Journal {
    pub records: Vec<Record>,
    /// Whether the arithmetic was changed after some input.
    pub mixes_arithmetic: bool,
}

pub(super) struct Record {
    /// The file that it was loaded from.
    pub file: Option<String>,
    pub source: String,
    /// The names that the REPL gave to its value.
    holders: Vec<&'static str>,
    settings: Settings,
}

impl Journal {
    pub fn record(
        &mut self,
        file: Option<&str>,
        source: &str,
        holders: &[&'static str],
        settings: Settings,
    ) {
        let (file, source) = (file.map(str::to_owned), source.to_owned());
        self.records.push(Record { file, source, holders: holders.into(), settings });
    }

    /// Lets the last input stand in for the one before it.
    pub fn replace_previous(&mut self) {
        if let Some(previous) = self.records.len().checked_sub(2) {
            self.records.remove(previous);
        }
    }

    pub fn last_entry(&self) -> Option<&str> {
        self.records.last().filter(|record| record.file.is_none()).map(|record| &*record.source)
    }

    /// A script that does what the inputs did, with these `settings`.
    pub fn script(&self, engine: &Engine, settings: Settings) -> String {
        if engine.language() != Language::CalcScript {
            return self
                .records
                .iter()
                .flat_map(|record| [record.source.trim_end(), "\n"])
                .collect();
        }
        let (mut script, mut precision) = (directive::line_for(settings), settings.precision());
        for (index, record) in self.records.iter().enumerate() {
            if std::mem::replace(&mut precision, record.settings.precision()) != precision {
                let (digits, angles) = precision;
                script += &format!("// Entered with :digits {digits} and :{angles}\n");
            }
            if let Some(file) = &record.file {
                script += &format!("// From {}\n", one_line(file, usize::MAX));
            }
            // Only a script's first statement may open as a spreadsheet's formula does.
            let body = directive::body(&record.source);
            let body = body.trim_start().strip_prefix('=').map_or(body, str::trim_start);
            let source = with_value_named(body, &self.holders_read(index), engine);
            // Otherwise `- 3` would continue the line before it, as anything would after `x%`.
            let continues = opens_with_operator(&source) || ends_with_percent(&script);
            let guard = if index > 0 && continues { "; " } else { "" };
            script.extend([guard, source.trim_end(), "\n"]);
        }
        script
    }

    /// The inputs that were entered under other digits or angles than `settings` has, and that name
    /// a function which may depend on those.
    pub fn doubtful(&self, settings: Settings, session: &Session) -> Vec<&Record> {
        let names = |record: &Record, is_wanted: &dyn Fn(&str) -> bool| {
            words(&record.source).any(|word| is_wanted(word.text))
        };
        let builtin = |name: &str| {
            builtins().find(|it| !it.is_constant() && it.name().eq_ignore_ascii_case(name))
        };
        let is_angular = |name: &str| {
            name == "°"
                || builtin(name).is_some_and(|it| it.group() == "Circular" || it.name() == "circle")
        };
        let is_own = |name: &str| session.get(name).is_some_and(|it| it.signature().is_some());
        let has_angles = LazyCell::new(|| self.records.iter().any(|it| names(it, &is_angular)));
        let is_doubtful = |record: &&Record| match record.settings {
            entered if entered.digits != settings.digits => {
                names(record, &|name| is_own(name) || builtin(name).is_some() || is_angular(name))
            }
            entered if entered.degrees != settings.degrees => {
                names(record, &|name| is_angular(name) || is_own(name) && *has_angles)
            }
            _ => false,
        };
        self.records.iter().filter(is_doubtful).collect()
    }

    /// The names by which later inputs may have read the value of this one.
    fn holders_read(&self, index: usize) -> Vec<&'static str> {
        let is_read = |name: &&str| {
            for later in &self.records[index + 1..] {
                if later.source.contains(name)
                    && words(&later.source).any(|word| word.text == *name)
                {
                    return true;
                }
                if !later.holders.is_empty() {
                    break;
                }
            }
            false
        };
        self.records[index].holders.iter().copied().filter(is_read).collect()
    }
}

/// Makes the last statement assign its value to `names`.
fn with_value_named(source: &str, names: &[&str], engine: &Engine) -> String {
    let mut source = source.replace("\r\n", "\n").replace('\r', "\n");
    if !names.is_empty()
        // Without the session's variables, a `to` among them would be read as a conversion.
        && let Ok(script) = engine.parse(&source).or_else(|_| crate::parse(&source))
        && let Some(last) = script.body.statements.last()
    {
        // A statement's span may leave out the parentheses that it opens with.
        let before: Vec<_> = words(&source[..last.span.start()]).collect();
        let opener = before.iter().rev().take_while(|word| word.text == "(").last();
        let start = opener.map_or(last.span.start(), |word| word.start);
        source.insert_str(start, &(names.join(" = ") + " = "));
    }
    source
}
