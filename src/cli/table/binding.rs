//! A table's columns as a session's variables.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Field, Table, quoted};
use crate::{EngineBuilder, Result, Session, TokenKind, Value, builtins, tokens};

/// The host function that finds a column by its header.
const COLUMN: &str = "column";

/// The table that `column` looks in, and the lists that the session has of it.
type Bound = (Rc<Table>, Vec<Option<Value>>);

thread_local! {
    /// A host function must be able to cross threads, which a list cannot.
    static BOUND: RefCell<Option<Bound>> = const { RefCell::new(None) };
}

/// Gives scripts `column(header)`.
pub(in crate::cli) fn with_column_function(builder: EngineBuilder) -> EngineBuilder {
    let help = "The column of the table that has this header, as a list.";
    builder.function_with_help(&format!("{COLUMN}(header)"), help, |header: String| {
        BOUND.with_borrow(|bound| {
            let (table, lists) =
                bound.as_ref().ok_or("there is no table; `:data FILE` loads one")?;
            let position = table.position_of(&header).ok_or_else(|| {
                let headers =
                    table.listed(
                        |field| if field.header.is_empty() { &field.name } else { &field.header },
                    );
                format!("{} has no column {}; it has {headers}", table.name, quoted(&header))
            })?;
            let list = lists[position].clone();
            Ok::<_, String>(list.unwrap_or_else(|| table.fields[position].column.to_list()))
        })
    })
}

impl Table {
    /// Sets a variable for each column.
    pub fn bind(self: &Rc<Table>, session: &mut Session) -> Result<()> {
        self.bind_some(session, |_| true)
    }

    /// Like [`bind`](Table::bind) for a session that will run only `sources`. A column that they
    /// do not mention takes no time or memory: its name is there only to be suggested.
    pub fn bind_for<'a>(
        self: &Rc<Table>,
        session: &mut Session,
        sources: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        let text: String = sources.map(|source| source.to_lowercase() + "\n").collect();
        let finds_by_header = text.contains(COLUMN);
        self.bind_some(session, |field| {
            text.contains(&field.plain)
                || (finds_by_header && text.contains(&field.header.to_lowercase()))
        })
    }

    fn bind_some(
        self: &Rc<Table>,
        session: &mut Session,
        is_wanted: impl Fn(&Field) -> bool,
    ) -> Result<()> {
        let mut lists = Vec::new();
        for field in &self.fields {
            let is_wanted = is_wanted(field);
            session.set(&field.name, is_wanted.then(|| field.column.to_list()))?;
            lists.push(session.get(&field.name).filter(|_| is_wanted));
        }
        BOUND.set(Some((Rc::clone(self), lists)));
        Ok(())
    }

    /// Does `work` on `source`, lending it the other spellings of the columns' names: `Unit_Price`,
    /// and `max` for `max_` unless it calls `max` too. One that `source` assigns is its own afterwards.
    pub fn with_spellings<T>(
        &self,
        session: &mut Session,
        source: &str,
        warn: impl Fn(&str),
        work: impl FnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        let words: Vec<_> = tokens(source)
            .into_iter()
            .map(|token| (token.kind, &source[token.span.range()]))
            .collect();
        let names_before = |signs: &[&str]| -> Vec<&str> {
            words
                .windows(2)
                .filter(|pair| signs.contains(&pair[1].1))
                .map(|pair| pair[0].1)
                .collect()
        };
        let (called, assigned) = (names_before(&["(", "'", "in"]), names_before(&["="]));
        let mut names: Vec<&str> =
            words.iter().filter(|word| word.0 == TokenKind::Name).map(|word| word.1).collect();
        names.sort_unstable();
        names.dedup();
        let mut lent = Vec::new();
        for name in names {
            let lower = name.to_lowercase();
            let Some(field) = self.fields.iter().find(|field| field.is_called(&lower)) else {
                continue;
            };
            let is_free = session.get(name).is_none() && !called.contains(&name);
            match session.get(&field.name).filter(|_| is_free).map(|list| session.set(name, list)) {
                Some(Ok(())) => lent.push(name),
                Some(Err(_)) => {
                    warn(&format!("`{name}` is the builtin; the column is `{}`", field.name))
                }
                None => {}
            }
        }
        let result = work(session);
        for name in lent.into_iter().filter(|name| result.is_err() || !assigned.contains(name)) {
            session.remove(name);
        }
        result
    }

    /// The names of its variables.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| &*field.name)
    }

    fn position_of(&self, header: &str) -> Option<usize> {
        let lower = header.trim().to_lowercase();
        let loosely =
            |field: &Field| field.header.to_lowercase() == lower || field.is_called(&lower);
        let exactly = self.fields.iter().position(|field| field.header == header);
        exactly.or_else(|| self.fields.iter().position(loosely))
    }
}

/// `Unit Price ($)` gives `unit_price`, and a header with nothing to go by `c1`, `c2` and so on.
pub(super) fn plain_name(header: &str, position: usize) -> String {
    let lower = header.to_lowercase();
    let is_part =
        |c: char| c.is_ascii_alphanumeric() || (!c.is_ascii() && is_name(&format!("a{c}")));
    let words: Vec<&str> = lower.split(|c| !is_part(c)).filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() => format!("c{}", position + 1),
        // No keyword ends in `_`, so this asks only about the first character.
        name if !is_name(&format!("{name}_")) => format!("_{name}"),
        name => name,
    }
}

/// Whether the language has a use of its own for a name, which therefore gains a `_`.
pub(super) fn is_taken(name: &str) -> bool {
    !is_name(name)
        || [COLUMN, "ans"].contains(&name)
        || builtins().any(|builtin| builtin.name() == name)
}

fn is_name(text: &str) -> bool {
    matches!(&tokens(text)[..], [token] if token.kind == TokenKind::Name && token.span.range() == (0..text.len()))
}
