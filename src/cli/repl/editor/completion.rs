//! What Tab offers.

use std::collections::BTreeMap;

use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair};

use super::Assistant;
use crate::cli::options::FORMATS;
use crate::cli::repl::commands::{COMMANDS, Command};
use crate::cli::repl::{help, units};
use crate::{Value, builtins};

/// Names, each with what follows it once it is complete.
type Names = BTreeMap<String, &'static str>;

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        // The digits of `2sq` are a factor, and no part of the name.
        let run =
            &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
        let word = run.trim_start_matches(char::is_numeric);
        let bare = |name: &str| (name.to_owned(), "");
        let names: Names = match before
            .trim_start()
            .strip_prefix(':')
            .map(|rest| rest.split_once(' '))
        {
            Some(None) => COMMANDS
                .iter()
                .map(|command| {
                    (command.name.to_owned(), if command.argument.is_empty() { "" } else { " " })
                })
                .collect(),
            Some(Some((name, _))) => match Command::find(name).map(|command| command.name) {
                Ok("data" | "load" | "save") => {
                    return FilenameCompleter::new().complete_path(line, cursor);
                }
                Ok("format") => FORMATS.iter().map(|(name, _)| bare(name)).collect(),
                Ok("help") => help::topics().map(bare).collect(),
                Ok("units") => units::names().map(bare).collect(),
                Ok("plot") => self.names_in_scope(),
                _ => Names::new(),
            },
            None if let Some(fields) = self.fields(&before[..cursor - run.len()]) => fields,
            // Tab indents, which also keeps the tabs of pasted text from completing anything.
            None if word.is_empty() => {
                return Ok((
                    cursor,
                    vec![Pair { display: String::new(), replacement: "    ".to_owned() }],
                ));
            }
            None if self.calculator.borrow().has_units()
                && units::may_follow(&before[..cursor - word.len()]) =>
            {
                let mut names = self.names_in_scope();
                // Units come in only where they take no other completion away.
                if !names.keys().any(|name| name.starts_with(word)) {
                    names.extend(units::names().map(bare));
                }
                names
            }
            None => self.names_in_scope(),
        };
        let is_followed = line[cursor..].starts_with(['(', ' ']);
        let offers =
            names.into_iter().filter(|(name, _)| name.starts_with(word)).map(|(name, after)| {
                Pair {
                    replacement: if is_followed { name.clone() } else { format!("{name}{after}") },
                    display: name,
                }
            });
        Ok((cursor - word.len(), offers.collect()))
    }
}

impl Assistant {
    /// The fields of the map that `text` ends in, with a `.` after it: `order.customer.`
    fn fields(&self, text: &str) -> Option<Names> {
        let text = text.strip_suffix('.')?;
        let start = text.trim_end_matches(|c: char| c.is_alphanumeric() || "_.".contains(c)).len();
        let mut path =
            text[start..].rsplit("..").next()?.trim_start_matches(char::is_numeric).split('.');
        let variable = self.calculator.borrow().session.get(path.next()?)?;
        let map = path.try_fold(variable, |map, name| map.field(name))?;
        let entries = BTreeMap::<String, Value>::try_from(&map).ok()?;
        let is_word = |key: &String| {
            key.starts_with(|c: char| !c.is_numeric())
                && key.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        Some(entries.into_keys().filter(is_word).map(|key| (key, "")).collect())
    }

    fn names_in_scope(&self) -> Names {
        let opening = |is_function| if is_function { "(" } else { "" };
        let calculator = self.calculator.borrow();
        let mut names = Names::new();
        if calculator.is_calcscript() {
            names.extend(
                builtins()
                    .map(|builtin| (builtin.name().to_owned(), opening(!builtin.is_constant()))),
            );
            names.extend(help::keywords().map(|keyword| (keyword.to_owned(), "")));
        }
        if calculator.has_units() {
            names.extend(units::constants().map(|name| (name.to_owned(), "")));
        }
        names.extend(calculator.engine.functions().into_iter().map(|it| (it.name, opening(true))));
        let variables = calculator.session.variables();
        names.extend(
            variables.map(|(name, value)| (name.to_owned(), opening(value.signature().is_some()))),
        );
        names
    }
}
