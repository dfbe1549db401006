//! Tests of parsing and printing, with a file for each subject. Start with `grouping.rs`.

mod dialects;
mod formatting;
mod grouping;
mod mistakes;
mod round_trips;
mod sizes;
mod tokens;

use super::{Language, Reader};
use crate::error::Result;
use crate::limits::Limits;

fn reader(language: Language, limits: &Limits) -> Reader<'_> {
    Reader { language, limits, has_units: false, is_predefined: &|_, _| false }
}

fn parse(text: &str, language: Language) -> Result<super::ast::Script> {
    Ok(reader(language, &Limits::default()).parse(text)?.0)
}

#[track_caller]
fn print(text: &str, language: Language) -> String {
    reader(language, &Limits::default()).print(text).expect(text)
}

#[track_caller]
fn pretty_print(text: &str, language: Language) -> String {
    reader(language, &Limits::default()).pretty_print(text).expect(text)
}
