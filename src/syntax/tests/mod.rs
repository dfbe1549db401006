//! Tests of parsing and printing, with a file for each subject. Start with `grouping.rs`.

mod dialects;
mod formatting;
mod grouping;
mod mistakes;
mod round_trips;
mod sizes;
mod tokens;

use super::Language;
use crate::error::Result;
use crate::limits::Limits;

fn parse(text: &str, language: Language) -> Result<super::ast::Script> {
    super::parse(text, language, &Limits::default())
}

#[track_caller]
fn print(text: &str, language: Language) -> String {
    super::print(text, language, &Limits::default()).expect(text)
}

#[track_caller]
fn pretty_print(text: &str, language: Language) -> String {
    super::pretty_print(text, language, &Limits::default()).expect(text)
}
